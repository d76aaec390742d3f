-- Values whose blocks repeat one another get one dictionary, and no series outgrows a built-in array.
\ir ../fixtures/storage.sql
SELECT no_plan();

SELECT CASE WHEN :slow THEN 6000 ELSE 20000 END AS count \gset
CREATE TABLE draws AS SELECT i, abs(hashint4(i) % 1000000) AS r FROM generate_series(1, :count) AS i;
SELECT exparray_create_type('timetz') \gset

CREATE TABLE kinds (id serial, element text, expression text, has_dictionary bool);
INSERT INTO kinds (element, expression, has_dictionary) VALUES
    ('text', $$'service/' || md5((r % 900)::text)$$, true),
    ('text', $$CASE WHEN r % 7 > 0 THEN repeat(md5((r % 300)::text), r % 300 % 5) END$$, true),
    ('text', $$left(md5((r % 700)::text), 8)$$, true),
    ('text', $$CASE WHEN i % 999 = 0 THEN 'stray ' || i WHEN i / 1500 <> 2 THEN md5((i % 50)::text) END$$, true),
    ('jsonb', $$jsonb_build_object('host', md5((r % 200)::text))$$, true),
    ('uuid', 'md5((r % 200)::text)', true),
    ('timetz', $$timetz '00:00+01' + abs(hashint4(r % 300)) * interval '37 us'$$, true),
    ('int8', 'hashint8extended(i % 100, 0)', true),
    ('int8', 'CASE WHEN r % 11 > 0 THEN hashint8extended(r % 300, 0) END', true),
    ('int8', 'hashint8extended(hashint4(i / 20) % 10 * 20 + i % 20, 0)', true),
    ('int4', 'hashint4(i % 700)', true),
    ('int2', 'hashint4(i % 1440) % 100', true),
    ('float8', 'sin(i % 288 / 45.8)', true),
    ('float8', '(r % 100000) / 3::float8', false),
    ('float8', 'round(20 + 5 * sin(i / 100.0)::numeric + r / 1e6, 2)', false),
    ('int8', '(hashint4(i)::int8 >> 16 << 48) | i % 5', false),
    ('int8', 'CASE WHEN r % 100 = 0 THEN r END', false),
    ('int8', 'CASE WHEN i < 0.6 * (SELECT count(*) FROM draws) THEN hashint8extended(i, 0) ELSE i END', false),
    ('bool', 'r % 10 = 0', false),
    ('text', 'md5(i::text)', false);

-- Each table has the series with the least lower bound that there is. In a second row, padding pushes it out of line.
SELECT format($$CREATE TABLE kind_%1$s (builtin %2$s[] COMPRESSION pglz, a exparray_%2$s, moved exparray_%2$s, padding text);
                ALTER TABLE kind_%1$s ALTER padding SET STORAGE plain;
                INSERT INTO kind_%1$s (builtin) SELECT ('[-2147483648:%4$s]=' || array_agg((%3$s)::%2$s ORDER BY i)::text)::%2$s[] FROM draws;
                UPDATE kind_%1$s SET a = builtin;
                INSERT INTO kind_%1$s SELECT builtin, a, a, repeat('-', 2100) FROM kind_%1$s$$,
              id, element, expression, -2147483649 + :count) FROM kinds \gexec

CREATE FUNCTION holds(kind kinds, condition text) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    result bool;
BEGIN
    EXECUTE format('SELECT bool_and(%s) FROM kind_%s', replace(condition, 'ELEMENT', kind.element), kind.id) INTO result;
    RETURN result;
END $$;

SELECT ok(holds(kinds, condition), what || ': ' || expression) FROM kinds, LATERAL (VALUES
    ('its form', format($$EXISTS (SELECT FROM exparray_storage(a) WHERE encoding = 'indexes') = %L$$, has_dictionary)),
    ('its size', 'pg_column_size(a) <= pg_column_size(builtin)'),
    ('all of it', 'a::text = builtin::text'),
    ('its elements', $$NOT EXISTS (
        SELECT FROM unnest(builtin) WITH ORDINALITY AS e (wanted, n), CAST(n - 2147483649 AS int4) AS i
        WHERE n % 97 < 3 AND (a[i] IS DISTINCT FROM wanted OR (coalesce(moved, a))[i] IS DISTINCT FROM wanted)) AND a[0] IS NULL$$),
    ('its slices', $$NOT EXISTS (
        SELECT FROM (VALUES (0, 0), (1, 5), (1020, 1030), (700, 5000), (5990, 99999)) AS s (first, last),
                    CAST(first - 2147483648 AS int4) AS i, CAST(last - 2147483648 AS int4) AS j
        WHERE a[i:j]::text <> builtin[i:j]::text OR (coalesce(moved, a))[i:j]::text <> builtin[i:j]::text)$$)
) AS checks (what, condition);

-- In memory, two values can have the same block of indexes.
SELECT is(ARRAY(SELECT a[3] FROM generate_series(1, 2) AS salt,
                     LATERAL (SELECT exparray_agg(md5((salt * (i % 50))::text) ORDER BY i)::exparray_text(packed) FROM draws) AS made (a)),
          ARRAY[md5('3'), md5('6')], 'each reads its own entries');

SELECT cmp_ok(chunks_read_by('kind_1', format('SELECT %s FROM kind_1 WHERE moved IS NULL', expression)), '<=', most::int8, expression)
FROM (VALUES ('cardinality(a)', 1), ('a[-2147480000]', 9)) AS cases (expression, most);

SELECT finish();
