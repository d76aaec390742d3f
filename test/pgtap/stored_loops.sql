-- A loop over a stored value fetches and decompresses it a few times at most, not on every turn.
\ir ../fixtures/storage.sql

\set n 6000

CREATE TABLE forms (name text, element text, storage text, compression text);
INSERT INTO forms
SELECT concat_ws('_', element, storage, compression), *
FROM unnest('{int8,text}'::text[]) AS element,
     (VALUES ('external', 'pglz') UNION SELECT 'extended', unnest(ARRAY['pglz', :'other_compression']))
         AS settings (storage, compression);
DELETE FROM forms WHERE :slow AND (element, compression) <> ('text', 'pglz');

SELECT format('CALL create_stored(%L, %L, %L, %L)', name, 'exparray_' || element, storage,
              compression),
       format('INSERT INTO %I SELECT 1, exparray_agg(nullif(i, 7)::%s) '
              'FROM generate_series(1, %s) AS i', name, element, :n)
FROM forms \gexec

CREATE TABLE results (total int8, chunks int8, loaded int8);
CREATE PROCEDURE note(total int8, chunks int8) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO results SELECT total, chunks, loaded FROM read_cache;
END;

-- Each loop sums the elements of the one row of the table %1$s.
CREATE TABLE loops (name text, body text);
INSERT INTO loops VALUES
    ('after SELECT INTO', $$
        SELECT t.a INTO a FROM %1$s AS t;
        FOR i IN 1..cardinality(a) LOOP total := total + coalesce(a[i]::int8, 0); END LOOP;$$),
    ('with the bounds on every turn', $$
        a := (SELECT t.a FROM %1$s AS t);
        WHILE at <= exparray_upper(a) AND exparray_last(a) IS NOT NULL LOOP
            total := total + coalesce(exparray_first(a[at:at + 1])::int8, 0);
            at := at + 1;
        END LOOP;$$),
    ('through a record', $$
        FOR r IN TABLE %1$s LOOP
            FOR i IN 1..cardinality(r.a) LOOP
                total := total + coalesce(r.a[i]::int8, 0);
            END LOOP;
        END LOOP;$$),
    ('as f(col)', $$SELECT sum_of(t.a) INTO total FROM %1$s AS t;$$),
    ('as f(col, i)', $$
        SELECT sum(element_of(t.a, i)) INTO total
        FROM %1$s AS t, generate_series(1, cardinality(t.a)) AS i;$$),
    ('joined to generate_series', $$
        SELECT sum(t.a[i]::int8) INTO total
        FROM %1$s AS t, generate_series(1, cardinality(t.a)) AS i;$$),
    ('in exception blocks', $$
        SELECT t.a INTO a FROM %1$s AS t;
        FOR i IN 1..cardinality(a) LOOP
            BEGIN
                total := total + coalesce(a[i]::int8, 0);
                IF i %% 100 = 1 THEN RAISE division_by_zero; END IF;
            EXCEPTION WHEN division_by_zero THEN NULL;
            END;
        END LOOP;$$);

SELECT format($f$
    CREATE FUNCTION sum_of(a %1$s) RETURNS int8 LANGUAGE plpgsql AS $$
    DECLARE
        total int8 := 0;
    BEGIN
        FOR i IN 1..cardinality(a) LOOP total := total + coalesce(a[i]::int8, 0); END LOOP;
        RETURN total;
    END$$;
    CREATE FUNCTION element_of(a %1$s, i int) RETURNS int8 LANGUAGE plpgsql AS $$
    BEGIN
        RETURN a[i];
    END$$
$f$, 'exparray_' || element)
FROM forms GROUP BY element \gexec

CREATE VIEW blocks AS
SELECT forms.name AS relation, loops.name AS loop, format($$
    DECLARE
        a exparray_%2$s;
        r record;
        at int := 1;
        total int8 := 0;
        before int8 := chunks_read(%1$L);
    BEGIN
        %3$s
        CALL note(total, chunks_read(%1$L) - before);
    END$$, forms.name, element, format(body, forms.name)) AS block
FROM forms, loops;

-- A compressed value must have left its image in the cache. Otherwise each turn decompressed it.
CREATE FUNCTION was_cheap(relation regclass, n int, description text) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    got results;
    size int;
BEGIN
    DELETE FROM results RETURNING * INTO STRICT got;
    EXECUTE format('SELECT pg_column_size(a) FROM %s', relation) INTO size;
    RETURN ok(got.total = n * (n + 1) / 2 - 7 AND got.chunks BETWEEN 1 AND 4 * size / 2000
                  AND (got.loaded = 1 OR form_of(relation, 1) = 'out of line'),
              format('%s, %s: %s chunks for %s bytes, %s loaded', relation, description,
                     got.chunks, size, got.loaded));
END
$$;

SELECT plan(3 * count(*)::int + (SELECT count(*)::int FROM forms) + 2) FROM blocks;

SELECT is(form_of(name, 1),
          CASE storage WHEN 'external' THEN 'out of line' ELSE 'compressed out of line' END, name)
FROM forms;

-- Functions keep a TOAST pointer. DO blocks and procedures fetch it, but leave it compressed.
SELECT format(definition, block), run,
       format('SELECT was_cheap(%L, %s, %L)', relation, :n, loop || ', in ' || place)
FROM blocks, (VALUES
    ('a function', 'CREATE OR REPLACE FUNCTION f() RETURNS void LANGUAGE plpgsql AS %L',
     'DO $$BEGIN PERFORM f(); END$$'),
    ('a procedure', 'CREATE OR REPLACE PROCEDURE p() LANGUAGE plpgsql AS %L', 'CALL p()'),
    ('a DO block', 'DO %L', NULL)
) AS places (place, definition, run) \gexec

-- Functions that need the whole value share it too.
SELECT cmp_ok(chunks_read_by('text_external_pglz', $$
                  SELECT exparray_position(a, i::text)
                  FROM text_external_pglz, generate_series(1, 50) AS i$$),
              '<=', 2 * (pg_column_size(a) / 1900)::int8, 'fifty searches fetch a value twice')
FROM text_external_pglz;

SELECT cmp_ok(chunks_read_by('text_external_pglz', $$
                  SELECT x.a[i] = y.a[i] FROM text_external_pglz AS x, text_external_pglz AS y,
                                              generate_series(1, 1000) AS i$$),
              '<=', 2 * (pg_column_size(a) / 1900)::int8, 'two scans of a row share its value')
FROM text_external_pglz;

SELECT * FROM finish();
