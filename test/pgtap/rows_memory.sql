-- Loops over inner arrays and maps take bounded memory, and short rows stay flat.
\ir ../fixtures/slow.sql
\set turns 30000
\getenv turns EXPARRAY_TEST_TURNS
SELECT CASE WHEN :slow THEN 300 ELSE :turns END AS turns, CASE WHEN :slow THEN 2000 ELSE 20000 END AS count \gset
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int8', 'grid'), exparray_create_type('grid', 'cube'),
       expmap_create_type('int8', 'exparray_int8', 'queues'), expmap_create_type('int8', 'expmap_int8_int8', 'books') \gset
SELECT no_plan();

CREATE FUNCTION edited(g grid, x int8) RETURNS grid LANGUAGE plpgsql AS 'BEGIN g[1][1] := x; RETURN g; END';

-- The setup makes one row of count elements. Gives the most that exparray contexts held.
CREATE FUNCTION run(setup text, statement text, count int, turns int, OUT peak int8) LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($code$
        CREATE OR REPLACE FUNCTION looped(count int, turns int, OUT peak int8) LANGUAGE plpgsql AS $$
        DECLARE
            g grid; h grid; first grid; c cube; m queues; other queues := '{"2": [1]}'; mm books;
            q exparray_int8; x int8 := 1;
        BEGIN
            FOR i IN 1..count LOOP %s; END LOOP;
            first := CASE WHEN %2$L LIKE '%%first%%' THEN g END;
            FOR i IN 1..turns LOOP
                %2$s;
                IF i %% 97 = 0 THEN peak := greatest(peak, probe_memory()); END IF;
            END LOOP;
        END $$ $code$, setup, statement);
    peak := looped(count, turns);
END
$outer$;

SELECT cmp_ok(peak, '<=', bytes * :count::int8 + 100000, format('%s bytes an element: %s', bytes, statement))
       || E'\n' || diag(format('%s bytes an element', peak / :count))
FROM (VALUES
    (96, 'mm[1][i] := i', 'mm[1] := expmap_delete(mm[1], i); mm[1][count + i] := i'),
    (48, 'm[1][i] := i', 'm[1] := m[1] || x; m[1] := m[1][2:]'),
    (48, 'm[1][i] := i', 'q := m[1]; q[1] := i; m[1] := q'),
    (48, 'm[1][i] := i', 'm := m || other; m[1][1] := i'),
    (48, 'm[1][i] := i', 'm[1][1] := i; x := exparray_has(m[1], i::int8)::int'),
    (48, 'm[1][i] := i', 'm[i + 1] := m[i]; m := expmap_delete(m, i); m[i + 1][1] := i'),
    (48, 'm[1][i] := i', 'm[1][1:2] := m[1][3:4]'),
    (48, 'g[1][i] := i', 'q := exparray_first(g); g[1][1] := i'),
    (48, 'g[1][i] := i', 'h := g; g[1][1] := i'),
    (48, 'g[1][i] := i', 'g := edited(g, i)'),
    (48, 'g[1][i] := i', 'PERFORM edited(g, i) IS NULL'),
    (48, 'g[1][i] := i', 'g := exparray_append(g, g[1]); g := exparray_shift(g); g[1][1] := i'),
    (48, 'c[1][1][i] := i', 'c[1][1][count + 1] := i; c[1][1] := exparray_shift(c[1][1])'),
    (96, 'g[1][i] := i', 'h := g; g[1][1] := first[1][2]'),
    (96, 'g[1][i] := i', 'h := g; IF i % 50 = 0 THEN g[1] := exparray_reverse(first[1]); END IF; g[1][1] := i'),
    (96, 'g[1][i] := i', 'h := g; g := exparray_shift(exparray_append(g, g[1])); g[1][1] := i'),
    (96, 'g[1][i] := i', 'IF i % 50 = 0 THEN PERFORM pg_column_size(ROW(g)); END IF; g[1][1] := i'),
    (96, 'g[1][i] := i', 'IF i % 50 = 0 THEN PERFORM pg_column_size(ROW(g)); END IF; q := g[1]'),

    -- A slot, a header and two elements take 48 bytes, and the row was once shorter.
    (128, 'g[i][1] := i; g[i][2] := i', 'q := g[1 + i % count]; g[1 + i % count] := q')
) AS cases (bytes, setup, statement), run(setup, statement, :count, :turns);

SELECT is(probe_memory(), 0::int8, 'and all of it is given back');

SELECT finish();
