-- Composites and strings are sorted by keys and compared without the server's functions. The oracle is SQL.
\ir include/oracle.sql
\ir ../fixtures/icu.sql
SELECT no_plan();
SELECT setseed(0.37) \gset

CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text RETURN choices[1 + floor(random() * cardinality(choices))];

-- Strings that share prefixes around the length of a key, are prefixes of each other, or differ in case alone.
CREATE FUNCTION word() RETURNS text
RETURN repeat(pick('a', 'a', 'B', 'é'), pick('0', '1', '6', '7', '8', '14', '15', (random() * 150)::int::text)::int)
       || pick('', '', 'a', 'A', 'b', ' ', (random() * 30)::int::text);

CREATE TYPE mood AS ENUM ('sad', 'glad');
ALTER TYPE mood ADD VALUE 'calm' BEFORE 'glad';
CREATE DOMAIN amount AS numeric;
CREATE TYPE inside AS (flag bool, word text COLLATE "C");

-- A composite with a class of its own.
CREATE TYPE backwards AS (n int4);
CREATE FUNCTION backwards_cmp(a backwards, b backwards) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp(coalesce(b.n, 0), coalesce(a.n, 0));
SELECT format('CREATE FUNCTION backwards_%1$s(a backwards, b backwards) RETURNS bool IMMUTABLE STRICT RETURN backwards_cmp(a, b) %2$s 0;
               CREATE OPERATOR %2$s (LEFTARG = backwards, RIGHTARG = backwards, FUNCTION = backwards_%1$s)', name, sign)
FROM (VALUES ('lt', '<'), ('le', '<='), ('eq', '='), ('ge', '>='), ('gt', '>')) AS o (name, sign) \gexec
CREATE OPERATOR CLASS backwards_ops DEFAULT FOR TYPE backwards USING btree
AS OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >, FUNCTION 1 backwards_cmp(backwards, backwards);

\if :has_icu
CREATE COLLATION ignoring_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
\endif

CREATE TABLE fields (type text, value text);
INSERT INTO fields VALUES
    ('int2', $$pick('-32768', '-1', '0', '7')$$), ('int4', '(random() * 40 - 20)::int'), ('bool', 'random() < 0.5'),
    ('int8', $$pick('-9223372036854775808', '9223372036854775807', '-1', '0', (random() * 1e15)::int8::text)$$),
    ('float4', $$pick('NaN', '-0', '0', '-Infinity', '-1.5', '2')$$), ('float8', $$pick('NaN', '-0', '0', 'Infinity', '-1.5', '1e-300')$$),
    ('date', $$pick('-infinity', '1999-12-31', '2000-01-02')$$), ('timestamptz', $$pick('infinity', '1999-12-31', '2000-01-02')$$),
    ('amount', $$pick('NaN', '1.0', '1.00', '-1e40', '0', '1.' || repeat('0', 30) || (random() * 50)::int, repeat('12', 6000), round(random()::numeric, 2)::text)$$), ('interval', $$pick('1 mon', '30 days', '-1 h')$$),
    ('text', 'word()'), ('text COLLATE "C"', 'word()'), ('varchar', $$pick('x', 'X', 'xy')$$), ('bpchar', $$pick('x', 'x ', 'y')$$),
    ('bytea', $$convert_to(word(), 'UTF8') || pick('\x', '\x00', '\x0000', '\xff')::bytea$$),
    ('uuid', $$repeat(pick('0', 'f'), 14) || pick('00', '80') || repeat(pick('1', '9'), 15) || pick('0', '1')$$),
    ('mood', $$pick('sad', 'calm', 'glad')$$), ('int4[]', $$pick('{}', '{1}', '{1,NULL}', '{0}')$$),
    ('inside', $$ROW(nullif(random() < 0.5, random() < 0.1), nullif(word(), 'a'))$$), ('backwards', 'ROW((random() * 9)::int)');
INSERT INTO fields SELECT format('text COLLATE %I', collname), 'word()' FROM pg_collation
WHERE collname IN ('und-x-icu', 'ignoring_case') AND :has_icu;

-- Each leads a composite, and follows a field with ties. Those that are no number also stand alone.
CREATE TABLE shapes AS
WITH numbered AS (SELECT row_number() OVER () AS n, count(*) OVER () AS total, type,
                         format('(CASE WHEN random() > 0.05 THEN (%s)::%s END)', value, split_part(type, ' COLLATE', 1)) AS value FROM fields)
SELECT 'shape_' || a.n AS name, format('first %s, gone int2, second %s, third %s', a.type, b.type, c.type) AS columns,
       format('ROW(%s, %s, %s)::shape_%s', a.value, b.value, c.value, a.n) AS value, '' AS collated
FROM numbered AS a JOIN numbered AS b ON b.n = 1 + (a.n + 6) % a.total JOIN numbered AS c ON c.n = 1 + (a.n + 12) % a.total
WHERE NOT :slow OR a.n % 5 = 1
UNION ALL
SELECT split_part(type, ' COLLATE', 1), NULL, value, coalesce(substring(type FROM 'COLLATE.*'), '')
FROM numbered WHERE type ~ '^(text|bytea|uuid|amount|mood|bool|backwards)';
SELECT format('CREATE TYPE %1$s AS (%2$s); ALTER TYPE %1$s DROP ATTRIBUTE gone', name, columns) FROM shapes WHERE columns IS NOT NULL \gexec
SELECT count(exparray_create_type(name)) FROM (SELECT DISTINCT name FROM shapes) AS names \gset

CREATE FUNCTION mistakes(shape shapes, size int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    mistakes text;
BEGIN
    EXECUTE format($q$
        WITH rows AS MATERIALIZED (SELECT i, (%1$s) %2$s AS e FROM generate_series(1, %3$s) AS i),
             given AS MATERIALIZED (SELECT exparray_agg(e ORDER BY i) AS a, array_agg(e ORDER BY i) AS plain,
                                           (array_agg(e) FILTER (WHERE num_nulls(e) = 0))[1] AS x FROM rows),
             popped AS (WITH RECURSIVE pops (h, n) AS (SELECT exparray_heapify(a), 1 FROM given
                                                       UNION ALL SELECT exparray_heap_pop(h), n + 1 FROM pops WHERE n < least(%3$s, 30))
                        SELECT array_agg(h[1] ORDER BY n) AS tops FROM pops)
        SELECT string_agg(name, ', ') FROM given, popped, LATERAL (VALUES
            ('ascending', exparray_argsort(a) = ARRAY(SELECT i FROM rows ORDER BY e, i)),
            ('descending', exparray_argsort(a, true) = ARRAY(SELECT i FROM rows ORDER BY e DESC, i)),
            ('heap', tops = ARRAY(SELECT e FROM rows ORDER BY e LIMIT 30)),
            ('argmin', exparray_argmin(a) = (SELECT i FROM rows ORDER BY e, i LIMIT 1)),
            ('where', exparray_where(a, '<', x) = ARRAY(SELECT i FROM rows WHERE e < x ORDER BY i)),
            ('positions', exparray_positions(a, x) = array_positions(plain, x)),
            ('unique', cardinality(exparray_unique(a)) = (SELECT count(*) FROM (SELECT DISTINCT e FROM rows) AS d)),
            ('distinct', exparray_distinct(a) = ARRAY(SELECT DISTINCT e FROM rows ORDER BY e))) AS checks (name, is_right)
        WHERE is_right IS NOT TRUE$q$, shape.value, shape.collated, size) INTO mistakes;
    RETURN size || ': ' || mistakes;
END $$;
SELECT is(string_agg(mistakes(shapes, size), '; '), NULL, coalesce(columns, name || ' ' || collated))
FROM shapes, unnest('{9,50,700}'::int[]) AS size GROUP BY name, columns, collated;

-- Rows that are not as their type now is.
CREATE TYPE growing AS (n int4);
SELECT exparray_create_type('growing') \gset
CREATE TABLE grown AS SELECT exparray_agg(ROW(i % 3)::growing) AS a FROM generate_series(1, 60) AS i;
ALTER TYPE growing ADD ATTRIBUTE word text;
UPDATE grown SET a = a || ARRAY(SELECT ROW(i % 3, nullif(i % 2, 0))::growing FROM generate_series(1, 60) AS i);
SELECT is(exparray_distinct(a)::text, '{"(0,1)","(0,)","(1,1)","(1,)","(2,1)","(2,)"}', 'an older row has NULL for a new field')
FROM grown;
SELECT is(cardinality(exparray_unique(a)), 6, 'also in a hash') FROM grown;

CREATE TABLE compressed (word text, n int4);
INSERT INTO compressed SELECT repeat('ab', 3000) || i % 20, i % 2 FROM generate_series(1, 40) AS i;
SELECT exparray_create_type('compressed') \gset
SELECT ok(bool_and(pg_column_size(word) < 200), 'a row of a table keeps its fields compressed') FROM compressed;
SELECT results_eq($$SELECT md5(word), n FROM unnest((SELECT exparray_unique(exparray_sort(exparray_agg(c) || ARRAY(
                        SELECT ROW(word || '', n)::compressed FROM compressed))) FROM compressed AS c))$$,
                  'SELECT md5(word), n FROM compressed GROUP BY word, n ORDER BY word', 'and those compare as plain ones');

SELECT * FROM finish();
