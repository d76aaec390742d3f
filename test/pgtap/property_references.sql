-- Random edits through references, among callees, roles, caught errors, savepoints and commits.
-- The model is a temporary table, which the same transactions govern.
\ir ../property/harness.sql
SELECT plan(3);

SELECT format('ref_model_%s', pg_backend_pid()) AS other \gset
CREATE ROLE :other;
GRANT USAGE ON SCHEMA property TO :other;
SELECT expmap_create_type('int8', 'exparray_text', 'lists') \gset

-- A row for each list of a map, and one with no key for an array.
CREATE TEMP TABLE model (who name DEFAULT current_user, name text, key int8, items text[]);
GRANT ALL ON model TO :other;
CREATE SEQUENCE compared;
GRANT ALL ON compared TO :other;

CREATE FUNCTION check_names(array_name text, map_name text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    got text := concat(array_name::exparray_text_ref::exparray_text, ' ',
                       (SELECT string_agg(concat(key, value), '') FROM expmap_entries(map_name::lists_ref)));
    wanted text := concat((SELECT items FROM model WHERE (who, name) = (current_user, array_name)), ' ',
                          (SELECT string_agg(concat(key, items), '' ORDER BY key) FROM model
                           WHERE (who, name) = (current_user, map_name)));
BEGIN
    IF got <> wanted THEN
        PERFORM fail(concat_ws(', ', current_user, array_name, map_name), got, wanted);
    END IF;
    PERFORM nextval('compared');
END $$;

CREATE FUNCTION set_model(whose text, which int8, list text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM model WHERE (who, name) = (current_user, whose) AND key IS NOT DISTINCT FROM which;
    INSERT INTO model (name, key, items) SELECT whose, which, list WHERE list IS NOT NULL;
END $$;

CREATE FUNCTION steps(turns int, depth int) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    scope text;
    q exparray_text_ref;
    m lists_ref;
    list text[];
    held exparray_text;
    held_list text[];
    k int8;
    i int;
    x text;
BEGIN
    FOR turn IN 1 .. turns LOOP
        scope := one_of('session:', 'session:', 'transaction:');
        q := scope || 'q';
        m := scope || 'm';
        k := CASE WHEN below(2) = 0 THEN below(4) END;
        x := repeat(below(1000)::text, one_of(1, 1, 40));
        list := (SELECT items FROM model WHERE who = current_user AND key IS NOT DISTINCT FROM k
                                           AND name = CASE WHEN k IS NULL THEN q::text ELSE m::text END);
        i := 1 + below(coalesce(cardinality(list), 0));
        CASE below(CASE WHEN depth < 4 THEN 16 ELSE 12 END)
            WHEN 0, 1 THEN
                IF k IS NULL THEN q[i] := x; ELSE m[k][i] := x; END IF;
                list[i] := x;
            WHEN 2 THEN
                IF k IS NULL THEN q[:] := q || x; ELSE m[k] := m[k] || x; END IF;
                list := list || x;
            WHEN 3 THEN
                CONTINUE WHEN list IS NULL;
                IF k IS NULL THEN q[:] := q[2:]; ELSE m[k] := m[k][2:]; END IF;
                list := list[2:];
            WHEN 4 THEN
                CONTINUE WHEN below(3) > 0;
                IF k IS NULL THEN q[:] := NULL; ELSE m[:] := expmap_delete(m, k); END IF;
                list := NULL;
            WHEN 5 THEN
                list := ARRAY(SELECT generate_series(1, one_of(0, 3, 400))::text);
                IF k IS NULL THEN PERFORM exparray_store(q, list::exparray_text); ELSE m[k] := list; END IF;
            WHEN 6 THEN
                held := CASE WHEN k IS NULL THEN q ELSE m[k] END;
                held_list := list;
            WHEN 7 THEN
                CONTINUE WHEN held IS NULL;
                IF k IS NULL THEN q[:] := held; ELSE PERFORM expmap_store(m, expmap_put(m, k, held)); END IF;
                list := held_list;
            WHEN 8 THEN
                held[1] := x;
                held_list[1] := x;
            WHEN 9 THEN
                -- Enough to move the collection to a store of its own.
                FOR again IN 1 .. 300 LOOP
                    IF k IS NULL THEN q[i] := again; ELSE m[k][i] := again; END IF;
                END LOOP;
                list[i] := 300;
            WHEN 10, 11 THEN
                -- Often enough to pay for an index.
                FOR again IN 1 .. 20 LOOP
                    IF (CASE WHEN k IS NULL THEN concat(exparray_position(q, list[i]), q[i])
                             ELSE concat(exparray_position(m[k], list[i]), m[k][i]) END)
                       <> concat(array_position(list, list[i]), list[i]) THEN
                        PERFORM fail('a look-up', x, list[i]);
                    END IF;
                END LOOP;
            WHEN 12 THEN
                PERFORM steps_as_other(3, depth + 1);
                CONTINUE;
            ELSE
                BEGIN
                    PERFORM steps(3, depth + 1);
                    PERFORM 1 / below(2);
                EXCEPTION WHEN division_by_zero THEN
                END;
                PERFORM check_names(q::text, m::text);
                CONTINUE;
        END CASE;
        PERFORM set_model(CASE WHEN k IS NULL THEN q::text ELSE m::text END, k, list);
        PERFORM check_names(q::text, m::text);
        IF held::text IS DISTINCT FROM held_list::text THEN
            PERFORM fail('a value that was read', held::text, held_list::text);
        END IF;
    END LOOP;
END $$;

CREATE FUNCTION steps_as_other(turns int, depth int) RETURNS void SECURITY DEFINER LANGUAGE plpgsql
AS 'BEGIN PERFORM steps(turns, depth); END';
ALTER FUNCTION steps_as_other OWNER TO :other;

CREATE PROCEDURE transactions(turns int) LANGUAGE plpgsql AS $$
BEGIN
    FOR turn IN 1 .. turns LOOP
        PERFORM steps(one_of(1, 5, 30), 0);
        DELETE FROM model WHERE name LIKE 'transaction:%';
        IF below(3) = 0 THEN ROLLBACK; ELSE COMMIT; END IF;
        PERFORM check_names('session:q', 'session:m'), check_names('transaction:q', 'transaction:m');
    END LOOP;
END $$;

SELECT start_stream('references'), scaled(150) AS turns \gset
CALL transactions(:turns);
SELECT ok(currval('compared') > :turns, format('commits and rollbacks (%s comparisons)', currval('compared')));

-- Only a client can set savepoints. The name a is always there, and b is set again once it is gone.
ALTER SEQUENCE compared RESTART;
BEGIN;
SAVEPOINT a;
SAVEPOINT b;
SELECT one_of('SAVEPOINT b', 'SAVEPOINT b', 'ROLLBACK TO b', 'RELEASE b; SAVEPOINT b', 'SAVEPOINT c; SELECT FROM steps(2, 2); RELEASE c',
              'ROLLBACK TO a; SAVEPOINT b', 'RELEASE a; SAVEPOINT a; SAVEPOINT b'),
       'DO $$BEGIN PERFORM steps(3, 1); END$$'
FROM generate_series(1, :turns) \gexec
COMMIT;
SELECT ok(currval('compared') > :turns, format('savepoints (%s comparisons)', currval('compared')));

DROP OWNED BY :other;
DROP ROLE :other;
SELECT is(ARRAY(SELECT name FROM exparray_refs() WHERE name NOT LIKE 'session:%'), '{}', 'only the session''s are left');
SELECT finish();
