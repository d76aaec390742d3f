-- References, beside a temporary table and a variable. This uses the tables and the variables of maps.sql.

CALL define_for_each_type($$
    CREATE OR REPLACE FUNCTION count_by_reference(x ELEMENT) RETURNS int8 LANGUAGE plpgsql AS $f$
    DECLARE counts expmap_ELEMENT_int8_ref := 'session:counts of ELEMENT';
    BEGIN counts[x] := coalesce(counts[x], 0) + 1; RETURN counts[x]; END $f$;

    CREATE OR REPLACE FUNCTION count_in_table(x ELEMENT) RETURNS int8 LANGUAGE plpgsql AS $f$
    DECLARE total int8;
    BEGIN
        INSERT INTO keyed_ELEMENT AS t VALUES (x, 1) ON CONFLICT (key) DO UPDATE SET value = t.value + 1
        RETURNING value INTO total;
        RETURN total;
    END $f$;

    CREATE OR REPLACE FUNCTION read_by_reference(x ELEMENT) RETURNS int8 STABLE LANGUAGE plpgsql AS $f$
    DECLARE counts expmap_ELEMENT_int8_ref := 'session:counts of ELEMENT';
    BEGIN RETURN counts[x]; END $f$;

    CREATE OR REPLACE FUNCTION read_from_table(x ELEMENT) RETURNS int8 STABLE LANGUAGE plpgsql
    AS 'BEGIN RETURN (SELECT value FROM keyed_ELEMENT WHERE key = x); END';

    CREATE OR REPLACE PROCEDURE push(INOUT q exparray_ELEMENT_ref, x ELEMENT) LANGUAGE plpgsql
    AS 'BEGIN q[:] := q || x; END';

    CREATE OR REPLACE FUNCTION push_step(q exparray_ELEMENT_ref, x ELEMENT) RETURNS exparray_ELEMENT_ref
    LANGUAGE plpgsql AS $f$ BEGIN q := coalesce(q, 'transaction:q'); q[:] := q || x; RETURN q; END $f$;

    CREATE OR REPLACE AGGREGATE pushed(ELEMENT) (sfunc = push_step, stype = exparray_ELEMENT_ref)$$);
CREATE TYPE holder_int8 AS (q exparray_int8_ref);
CREATE TYPE holder_text AS (q exparray_text_ref);

\set variables :variables ' counts expmap_ELEMENT_int8_ref := ''session:counts of ELEMENT''; holder holder_ELEMENT;'
\set variables :variables ' q exparray_ELEMENT_ref := ''transaction:q''; rows groups_ELEMENT_ref := ''transaction:rows'';'
\set fill_counts 'counts[:] := NULL; FOR j IN 1 .. n LOOP counts[a[j]] := j; END LOOP;'

INSERT INTO cases (section, name, element, size, turns, usual_turns, per_turn, atomic, variables, setup, ours, usual,
                   usual_name, target, usual_is_exparray)
SELECT 'references', name, element, 100000, turns, usual_turns, per_turn, name !~ 'commit', :'variables',
       by_way(:'fill_counts', CASE usual_name WHEN 'table' THEN :'fill_table' ELSE :'fill' END),
       replace(around, '%s', ours), replace(around, '%s', usual), usual_name, target, true
FROM (VALUES
    (1, 'a call that counts a key', 100000, 20000, 1, :'pick' || 'got := %s(x);',
     'count_by_reference', 'count_in_table', 'table', 7),
    (2, 'the same, with a commit each', 20000, 20000, 1, :'pick' || 'got := %s(x); COMMIT;',
     'count_by_reference', 'count_in_table', 'table', 3),
    (3, 'the same, in an EXCEPTION block', 100000, 20000, 1,
     :'pick' || 'BEGIN got := %s(x); EXCEPTION WHEN division_by_zero THEN END;',
     'count_by_reference', 'count_in_table', 'table', 5),
    (4, 'a read for each row', 1, 1, 100000, 'got := (SELECT sum(%s) FROM unnest(a) AS key);',
     'counts[key]', 'read_from_table(key)', 'table', 7),
    (5, 'the same, by a function', 1, 1, 100000, 'got := (SELECT sum(%s(key)) FROM unnest(a) AS key);',
     'read_by_reference', 'read_from_table', 'table', 7),
    (6, 'r[k] := v', 200000, 200000, 1, :'pick' || '%s[x] := i;', 'counts', 'm', 'variable', 1 / 1.5)
) AS works (place, name, turns, usual_turns, per_turn, around, ours, usual, usual_name, target),
  unnest('{int8,text}'::text[]) AS element
ORDER BY place, element;

-- At a million elements beside ten thousand.
INSERT INTO cases (section, name, element, size, turns, per_turn, variables, setup, ours, usual, usual_name, usual_is_exparray)
SELECT 'reference costs', name, element, size, turns, CASE turns WHEN 1 THEN 100000 ELSE 1 END, :'variables',
       by_way(CASE WHEN code ~ 'counts' THEN :'fill_counts'
                   WHEN code ~ 'rows' THEN $$rows[x] := exparray_fill(1::int8, n); y := x;$$
                   ELSE 'q[:] := a; q[1] := x; holder.q := q;' END, 'NULL;'),
       :'pick' || code, :'pick', 'picking the key', true
FROM (VALUES
    (1, 'r[i]', 200000, 'y := q[1 + i % n];'),
    (2, 'r[i] := x', 200000, 'q[1 + i % n] := x;'),
    (3, 'r[k]', 200000, 'got := counts[x];'),
    (4, 'r[k] := v', 200000, 'counts[x] := i;'),
    (5, 'r[k][j] := x', 200000, 'rows[y][1 + i % n] := i;'),
    (6, 'q[:] := q || x, and q[:] := q[2:]', 100000, 'q[:] := q || x; q[:] := q[2:];'),
    (7, 'm[:] := expmap_delete(m, k), and put back', 100000, 'counts[:] := expmap_delete(counts, x); counts[x] := i;'),
    (8, 'exparray_store', 20000, 'PERFORM exparray_store(q, a);'),
    (9, 'r::T, and an edit', 100000, 'b := q; q[1 + i % n] := x;'),
    (10, 'expmap_has', 200000, 'k := expmap_has(counts, x)::int;'),
    (11, 'x = ANY', 200000, 'k := (x = ANY (q::ELEMENT[]))::int;'),
    (12, 'exparray_new_ref', 100000, 'q := exparray_new_ref(); q[:] := a; q[:] := NULL;'),
    (13, 'exparray_refs', 20000, 'PERFORM FROM exparray_refs();'),
    (14, 'INOUT', 20000, 'CALL push(q, x);'),
    (15, 'a record''s field', 200000, 'holder.q[1 + i % n] := x;'),
    (16, 'an aggregate''s step', 1, 'q := (SELECT pushed(x) FROM generate_series(1, 100000));'),
    (17, 'a rollback', 20000,
     'BEGIN counts[x] := i; RAISE division_by_zero; EXCEPTION WHEN division_by_zero THEN END;')
) AS operations (place, name, turns, code), unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, element, size;

-- The collection was there before the transaction, which so has to keep its first state too.
-- The bound is 2.5 times what the data takes in a variable: 8 bytes for an element, and 31 for an entry.
INSERT INTO cases (section, name, element, size, atomic, variables, setup, ours, usual, usual_name, usual_is_exparray, most_bytes)
SELECT 'reference memory', name, 'int8', 100000, false, :'variables',
       $$q := 'session:q'; q[:] := NULL; counts[:] := NULL; COMMIT; memory_before := memory_in_use();$$ || fill || 'COMMIT;',
       format('FOR i IN 1 .. 10000000 LOOP %s %s IF i %% 9973 = 0 THEN bytes := greatest(bytes, memory_in_use()); END IF;
               END LOOP; %s', :'pick', edit, after), 'NULL;', '', true, bytes
FROM (VALUES ('an array, over ten million edits', 'q[:] := exparray_reverse(a);', 'q[1 + i % n] := x;', '', 20),
             ('a map, over ten million edits', :'fill_counts', 'counts[x] := i;', '', 2.5 * 31),
             ('a map, once it is freed', :'fill_counts', 'counts[x] := i;',
              $$counts[:] := NULL; COMMIT; a := NULL;
                bytes := memory_before + (SELECT sum(total_bytes) FROM pg_backend_memory_contexts WHERE name ~ 'exparray');$$, 1))
    AS stages (name, fill, edit, after, bytes);
