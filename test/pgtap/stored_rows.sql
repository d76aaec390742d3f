-- A stored or packed value that is read often gets one twin, whatever reads it and from where.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SELECT exparray_create_type('exparray_int8', 'grid'),
       expmap_create_type('int4', 'exparray_int8', 'groups') \gset
SELECT no_plan();

-- The element j of row i is 10000 * i + j + id.
CREATE TABLE source AS
SELECT id, array_agg(row ORDER BY i) AS rows
FROM generate_series(0, 39) AS id, generate_series(1, 3) AS i,
     LATERAL (SELECT exparray_agg((10000 * i + j + id)::int8) FROM generate_series(1, 2000) AS j) AS r (row)
GROUP BY id;
CREATE TABLE plain (id int, g grid(plain), m groups(plain), a exparray_int8(plain));
INSERT INTO plain SELECT id, rows::grid, expmap('{1,2,3}'::int[], rows)::groups, rows[1] FROM source;
CREATE TABLE compressed (LIKE plain);
ALTER TABLE compressed ALTER g SET STORAGE extended, ALTER m SET STORAGE extended, ALTER a SET STORAGE main;
CREATE TABLE packed (id int, g grid(packed), m groups, a exparray_int8(packed));
INSERT INTO compressed SELECT id, g[:], m || m, a[:] FROM plain;
INSERT INTO packed TABLE plain;
SELECT cmp_ok(max(pg_column_size(a)), '<', 1000, 'the packed arrays stay in their rows') FROM packed;

CREATE FUNCTION cell(g grid, i int, j int) RETURNS int8 LANGUAGE plpgsql AS 'BEGIN RETURN g[i][j]; END';
CREATE FUNCTION is_in(a exparray_int8, x int8) RETURNS bool LANGUAGE plpgsql AS 'BEGIN RETURN exparray_has(a, x); END';
CREATE FUNCTION twins() RETURNS int LANGUAGE sql
RETURN (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray store');

CREATE TABLE reads (test text);
INSERT INTO reads VALUES
    ('g[i][j] = wanted'), ('m[i][j] = wanted'), ('cell(g, i, j) = wanted'),
    ('(exparray_last(g))[j] = 30007 + j'),
    ('exparray_position(m[i], wanted) = j'), ('exparray_has(a, wanted) = (i = 1)'), ('is_in(a, wanted) = (i = 1)');

-- Every read is right, and the value has a twin by the last one.
CREATE FUNCTION joined(tab text, test text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format($q$
        SELECT concat(count(*) FILTER (WHERE %s), ' ', max(CASE WHEN j = 60 THEN twins() END) > 0)
        FROM %I, LATERAL (SELECT 1 + j %% 3, j, 10000 * (1 + j %% 3) + j + id::int8 FROM generate_series(1, 60) AS j)
                 AS s (i, j, wanted)
        WHERE id = 7$q$, test, tab) INTO result;
    RETURN result;
END $$;
SELECT format($$SELECT is(joined(%L, %L), '60 t', %L)$$, tab, test, tab || ': ' || test)
FROM unnest('{plain,compressed,packed}'::text[]) AS tab, reads \gexec
SELECT is(split_part(joined('plain', 'g[i][j] = wanted AND ((g[i:])[1])[j] = wanted'), ' ', 1), '60', 'a slice of a twin');

SELECT is(max(twins()), 0, 'a table scan makes no twin') FROM packed WHERE exparray_has(a, 10100) AND g[1][1] > 0 AND m[2][1] > 0;

-- The row that a twin has lent is still in use when all the other values push that twin out.
CREATE FUNCTION crowd_out() RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    PERFORM g[1][1] FROM plain;
    RETURN 5;
END $$;
SELECT is(count(*) FILTER (WHERE (g[2])[CASE WHEN j % 20 = 0 THEN crowd_out() ELSE 5 END] = 20012
                             AND exparray_position(m[2], 20007 + CASE WHEN j % 20 = 0 THEN crowd_out() ELSE 5 END) = 5),
          60::int8, 'a lent row outlasts its twin')
FROM plain, generate_series(1, 60) AS j WHERE id = 7;

-- Each value takes 48 kB three times over: as bytes, as a twin, and as the twins of its rows.
CREATE FUNCTION most_cached() RETURNS int8 SET exparray.read_cache_size = '1MB' LANGUAGE sql AS $$
    SELECT max(CASE WHEN j = 90 THEN probe_memory() END)
    FROM plain, LATERAL (SELECT j FROM generate_series(1, 90) AS j WHERE cardinality(exparray_pop(g[1 + j % 3])) > 0 OFFSET 0) AS s
$$;
SELECT ok(bytes BETWEEN 500000 AND 1250000, 'the cache counts the twins of rows: ' || bytes) FROM most_cached() AS bytes;

CREATE PROCEDURE in_variables(INOUT wrong int, INOUT forms text) LANGUAGE plpgsql AS $$
DECLARE
    g grid; m groups; h grid;
BEGIN
    SELECT t.g, t.m INTO g, m FROM plain AS t WHERE id = 7;
    FOR j IN 1..1500 LOOP
        BEGIN
            wrong := wrong + (g[1 + j % 3][j] <> 10000 * (1 + j % 3) + j + 7 OR m[2][j] <> 20007 + j)::int;
            IF j % 100 = 0 THEN h := g; h[1][j + 2] := 0; RAISE division_by_zero; END IF;
        EXCEPTION WHEN division_by_zero THEN
        END;
    END LOOP;
    forms := probe_form(g) || ' ' || probe_form(m);
END $$;
BEGIN;
CALL in_variables(0, NULL) \gset
COMMIT;
SELECT is(:wrong, 0, 'rows are read from variables');
SELECT is(:'forms'::text, 'read-only read-only', 'which have been expanded');

-- The cursor's query keeps reading while its twin is pushed out, and is run to its end by a commit.
CREATE PROCEDURE through_cursor(INOUT matches int) LANGUAGE plpgsql AS $$
DECLARE
    r record;
BEGIN
    FOR r IN SELECT j, g[2] AS row, m[3][j] AS cell FROM plain, generate_series(1, 120) AS j WHERE id = 7 LOOP
        IF r.j % 25 = 0 THEN PERFORM crowd_out(); END IF;
        IF r.j > 80 THEN COMMIT; END IF;
        matches := matches + (r.row[r.j] = 20007 + r.j AND r.cell = 30007 + r.j)::int;
    END LOOP;
END $$;
CALL through_cursor(0) \gset
SELECT is(:matches, 120, 'rows are read through a cursor, among commits');

-- Fails each allocation in turn, until the query gets through.
CREATE PROCEDURE fail_in_turn(tab text, test text, INOUT failures int, INOUT result text) LANGUAGE plpgsql AS $$
BEGIN
    LOOP
        COMMIT;
        EXIT WHEN probe_contexts() <> 0;
        BEGIN
            PERFORM probe_fail_at(1 + failures + failures * failures / 30);
            result := joined(tab, test);
            PERFORM probe_fail_at(0);
            RETURN;
        EXCEPTION WHEN out_of_memory THEN
            failures := failures + 1;
            EXIT WHEN joined(tab, test) <> '60 t';
        END;
    END LOOP;
    result := 'a wrong value or a leak';
END $$;
CALL fail_in_turn('plain', 'g[i][j] = wanted AND m[i][j] = wanted', 0, NULL) \gset
SELECT is(:'result' || (:failures > 10), '60 ttrue', 'failures while rows get their twins');
CALL fail_in_turn('packed', 'exparray_has(a, wanted) = (i = 1)', 0, NULL) \gset
SELECT is(:'result' || (:failures > 10), '60 ttrue', 'failures while a packed value gets its twin');

SELECT finish();
