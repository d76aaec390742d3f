-- Fails each step of an operation on a map in turn: every allocation, hash and comparison.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;

\ir ../fixtures/key.sql
CREATE CAST (int4 AS key) WITHOUT FUNCTION;
CREATE FUNCTION key_cmp(a key, b key) RETURNS int4 LANGUAGE sql STABLE STRICT
AS 'SELECT btint4cmp(a::int4, b::int4) FROM pg_class LIMIT 1';
CREATE FUNCTION key_eq(a key, b key) RETURNS bool LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN probe_step() AND a::int4 = b::int4; END';
CREATE FUNCTION key_lt(a key, b key) RETURNS bool LANGUAGE sql STRICT RETURN a::int4 < b::int4;
CREATE FUNCTION key_hash(a key) RETURNS int4 LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN probe_step()::int * a::int4 % 30; END';
CREATE OPERATOR = (LEFTARG = key, RIGHTARG = key, FUNCTION = key_eq);
CREATE OPERATOR < (LEFTARG = key, RIGHTARG = key, FUNCTION = key_lt);
CREATE OPERATOR CLASS key_ops DEFAULT FOR TYPE key USING hash AS OPERATOR 1 =, FUNCTION 1 key_hash;
CREATE OPERATOR CLASS key_ops DEFAULT FOR TYPE key USING btree AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 key_cmp;
SELECT expmap_create_type('key', 'exparray_int8', 'by_key'), expmap_create_type('text', 'exparray_int8', 'by_text'),
       expmap_create_type('key', 'numeric', 'sums_by_key') \gset

-- A comparison in SQL needs a snapshot, and a procedure's result is made flat without one.
CREATE PROCEDURE fill(INOUT m by_key, INOUT done bool) LANGUAGE plpgsql AS $$
BEGIN
    m['2'] := '{2}';
    m['1'] := '{1}';
    COMMIT;
END $$;
CALL fill(NULL, true) \gset
\connect
SET client_min_messages = warning;
SELECT no_plan();
SELECT is(:'m'::text, '{"1": [1], "2": [2]}', 'a map is sorted just after a COMMIT');

CREATE OR REPLACE FUNCTION key_cmp(a key, b key) RETURNS int4 LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN probe_step()::int * btint4cmp(a::int4, b::int4); END';

CREATE TABLE statements (statement text);
INSERT INTO statements VALUES
    ($$m['99'] := '{1}'$$), ($$m['99'] := NULL$$), ($$m['7'] := NULL$$), ($$m['7'] := m['7'] || 1$$),
    ($$m['99'][2] := 1$$), ($$m := expmap_delete(m, '7')$$), ($$m := m || '{"7": null, "98": [], "99": [1]}'$$),
    ($$m := expmap_put(expmap_delete(m, '8'), '99', m['8'])$$),
    ($$m := expmap_delete(m, '31', '34')$$), ($$seen := m['7':'9']$$), ($$seen := expmap_take(m, '{7,9,99}')$$),
    ($$seen := expmap_next_key(m, '8')$$), ('SELECT m INTO kept FROM generate_series(1, 1)'),
    ($$SELECT m::MAP(packed) INTO kept; seen := kept['8']; kept['8'] := NULL$$);

-- These have maps of numbers. A 0 stands in for each array of the scenes.
ALTER TABLE statements ADD adds bool DEFAULT false;
INSERT INTO statements VALUES
    ($$m := m + '{"7": 1.5, "8": null, "98": null, "99": 1}'$$, true), ('m := m + m', true),
    ('SELECT expmap_sum_agg(e) INTO kept FROM unnest(ARRAY[m, start]) AS e', true);

CREATE TABLE scenes (scene text);
INSERT INTO scenes VALUES
    ('NULL'), ($$m['7'] := array_fill(1, '{200}'); m['7'][1] := 2$$),
    ($$FOR i IN 1..20 LOOP seen := m['0']; END LOOP; seen := expmap_last_key(m); n := m;
       m := expmap_delete(m, '9'); m['41'] := '{}'; seen := NULL$$),
    ($$FOR i IN 1..20 LOOP seen := m['0']; END LOOP; seen := expmap_last_key(m);
       n := expmap_delete(m, '9'); n['41'] := '{}'; n['8'] := NULL; seen := NULL$$);

CREATE TABLE outcomes (statement text, allocations int, callbacks int, problems text[]);

-- Each try has a transaction of its own, as in faults.sql. A long run of comparisons is sampled.
SELECT format($code$DO $do$
    DECLARE
        start %1$s := (SELECT jsonb_object_agg(i, %4$s) FROM generate_series(1, 35) AS i);
        m %1$s := start; n %1$s; kept %1$s;
        seen text; before text; wanted text;
        step int := 0; allocations int := 0; callbacks int := 0;
        has_failed bool;
        problems text[] := '{}';
    BEGIN
        m['1'] := %5$s; %2$s;
        before := concat(m, n);
        %3$s;
        wanted := concat(m, n, kept, seen);
        LOOP
            COMMIT;
            m := NULL; n := NULL; kept := NULL; seen := NULL;
            IF probe_contexts() <> 0 THEN
                problems := problems || format('step %%s: a context is left', step);
            END IF;
            EXIT WHEN NOT has_failed;
            m := start;
            m['1'] := %5$s; %2$s;
            step := step + 1 + callbacks / 12;
            has_failed := true;
            BEGIN
                PERFORM probe_fail_at(step);
                %3$s;
                PERFORM probe_fail_at(0);
                has_failed := false;
            EXCEPTION
                WHEN out_of_memory THEN allocations := allocations + 1;
                WHEN external_routine_exception THEN callbacks := callbacks + 1;
            END;
            IF has_failed THEN
                IF concat(m, n) <> before THEN
                    problems := problems || format('step %%s: a value changed', step);
                END IF;
                %3$s;
            END IF;
            IF concat(m, n, kept, seen) <> wanted THEN
                problems := problems || format('step %%s: the result is wrong', step);
            END IF;
        END LOOP;
        INSERT INTO outcomes VALUES (%6$L, allocations, callbacks, problems);
    END $do$ $code$, type, CASE WHEN adds THEN replace(scene, $$'{}'$$, '0') ELSE scene END,
              replace(statement, 'MAP', type), element, first, statement)
FROM statements JOIN (VALUES (false, 'by_text', 'ARRAY[i]', $$'{0}'$$), (false, 'by_key', 'ARRAY[i]', $$'{0}'$$),
                             (true, 'expmap_text_numeric', 'i', '0'), (true, 'sums_by_key', 'i', '0'))
                    AS types (adds, type, element, first) USING (adds), scenes
WHERE NOT (adds AND scene ~ 'array_fill') AND (type !~ 'key' OR NOT :slow) \gexec

SELECT is(ARRAY(SELECT unnest(problems) FROM outcomes AS o WHERE o.statement = s.statement LIMIT 5), '{}', statement)
FROM statements AS s;
SELECT is_empty(format('SELECT statement FROM outcomes GROUP BY 1 HAVING sum(allocations) = 0 OR (sum(callbacks) = 0 AND NOT %s)',
                       :'slow'), 'an allocation and a callback failed in every statement');
SELECT diag(format('%s allocations and %s callbacks failed', sum(allocations), sum(callbacks))) FROM outcomes;

SELECT finish();
