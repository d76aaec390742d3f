-- Loops over maps take bounded memory.
\ir ../fixtures/slow.sql
\set turns 100000
\getenv turns EXPARRAY_TEST_TURNS
SELECT CASE WHEN :slow THEN 3000 ELSE :turns END AS turns, CASE WHEN :slow THEN 2000 ELSE 50000 END AS count \gset
CREATE EXTENSION probe;
SELECT no_plan();

CREATE FUNCTION edited(m expmap_int8_int8, k int8) RETURNS expmap_int8_int8 LANGUAGE plpgsql
AS 'BEGIN m := expmap_delete(m, k); m[k] := k; RETURN m; END';

-- m or w starts with count entries. Gives the most that exparray contexts held.
CREATE FUNCTION run(statement text, count int, turns int, OUT peak int8) LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($code$
        CREATE OR REPLACE FUNCTION looped(count int, turns int, OUT peak int8) LANGUAGE plpgsql AS $$
        DECLARE
            m expmap_int8_int8; w expmap_text_text; x int8;
        BEGIN
            FOR i IN 1..count LOOP
                %s;
            END LOOP;
            FOR i IN 1..turns LOOP
                %s;
                IF i %% 97 = 0 THEN peak := greatest(peak, probe_memory()); END IF;
            END LOOP;
        END $$ $code$, CASE WHEN statement LIKE 'w%' THEN 'w[i::text] := i' ELSE 'm[i] := i' END, statement);
    peak := looped(count, turns);
END
$outer$;

SELECT cmp_ok(peak, '<=', bytes * :count::int8 + 100000, format('%s bytes an entry: %s', bytes, statement))
       || E'\n' || diag(format('%s bytes an entry', peak / :count))
FROM (VALUES
    (64, 'x := m[i]'),
    (64, 'm := expmap_delete(m, i); m[count + i] := i'),
    (64, 'm := expmap_delete(m, 1 + i % count); m[1 + i % count] := i'),
    (68, 'm := expmap_delete(m, expmap_first_key(m)); m[count + i] := i'),
    (96, 'm := expmap_delete(m, coalesce(expmap_next_key(m, hashint4(i)), expmap_last_key(m))); m[hashint4(-i)] := i'),
    (96, 'm := expmap_delete(m, i); m[count + i] := i; x := expmap_last_key(m)'),
    (96, 'IF i = 1 THEN x := expmap_last_key(m); END IF; m := expmap_delete(m, i); m[count + i] := i; '
         'IF i % 999 = 0 THEN PERFORM pg_column_size(ROW(m)); END IF'),
    (96, 'm := expmap_delete(m, 0, i); m[count + i] := i; x := cardinality(m[i:i + 9])'),
    (128, 'm := edited(m, 1 + i % count)'),
    (256, 'w := expmap_delete(w, i::text); w[(count + i)::text] := i; x := expmap_first_key(w)')
) AS cases (bytes, statement), run(statement, :count, :turns);

SELECT is(probe_memory(), 0::int8, 'and all of it is given back');

SELECT finish();
