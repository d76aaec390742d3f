-- Composites and strings are sorted by keys and compared without the server's functions. The oracle is SQL.
\ir include/oracle.sql
\ir ../fixtures/icu.sql
SELECT no_plan();
SELECT setseed(0.37) \gset

CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text RETURN choices[1 + floor(random() * cardinality(choices))];

-- Strings that share prefixes around the length of a key, are prefixes of each other, or differ in case alone.
CREATE FUNCTION word() RETURNS text
RETURN repeat(pick('a', 'a', 'B', 'é'), pick('0', '1', '6', '7', '8', '14', '15', (random() * 150)::int::text)::int)
       || pick('', '', 'a', 'A', 'b', ' ', '"', '\', ',', '(', E'\n', chr(1), chr(65533), chr(128512), (random() * 30)::int::text);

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
    ('amount', $$pick('NaN', '1.0', '1.00', '-1e40', '0', '1.' || repeat('0', 30) || (random() * 50)::int, repeat('12', 6000), round(random()::numeric, 2)::text)$$), ('interval', $$pick('1 mon', '30 days', '-1 h', '400000 years', '400001 years', '-400000 years', '-400001 years')$$),
    ('text', 'word()'), ('text COLLATE "C"', 'word()'), ('varchar', $$pick('x', 'X', 'xy')$$), ('bpchar', $$pick('x', 'x ', 'y', '', ' ', 'x' || chr(1), word())$$),
    ('bytea', $$convert_to(word(), 'UTF8') || pick('\x', '\x00', '\x0000', '\xff')::bytea$$),
    ('uuid', $$repeat(pick('0', 'f'), 14) || pick('00', '80') || repeat(pick('1', '9'), 15) || pick('0', '1')$$),
    ('jsonb', $$pick('null', '1.0', '1', '{"a": [1]}')$$), ('time', $$pick('00:00', '24:00')$$), ('mood', $$pick('sad', 'calm', 'glad')$$), ('int4[]', $$pick('{}', '{1}', '{1,NULL}', '{0}')$$),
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
FROM numbered WHERE type ~ '^(text|bytea|uuid|amount|mood|bool|backwards|bpchar|interval|varchar)';
SELECT format('CREATE TYPE %1$s AS (%2$s); ALTER TYPE %1$s DROP ATTRIBUTE gone', name, columns) FROM shapes WHERE columns IS NOT NULL \gexec
INSERT INTO shapes SELECT 'dropped_first', NULL, 'ROW(word())::dropped_first', '' UNION ALL SELECT 'checked', NULL, value || '::checked', '' FROM shapes WHERE name = 'shape_1';
CREATE TYPE dropped_first AS (gone text, "a ""name" text);
ALTER TYPE dropped_first DROP ATTRIBUTE gone;
CREATE DOMAIN checked AS shape_1 CHECK (num_nulls(VALUE) < 2);
SELECT count(exparray_create_type(name)) FROM (SELECT DISTINCT name FROM shapes) AS names \gset

CREATE FUNCTION mistakes(shape shapes, size int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    mistakes text;
BEGIN
    EXECUTE format($q$
        WITH rows AS MATERIALIZED (SELECT i, (%1$s) %2$s AS e FROM generate_series(1, %3$s) AS i),
             given AS MATERIALIZED (SELECT exparray_agg(e ORDER BY i) AS a, array_agg(e ORDER BY i) AS plain,
                                           (array_agg(e) FILTER (WHERE num_nulls(e) = 0))[1] AS x,
                                           exparray_agg(e) FILTER (WHERE i %% 3 > 0) AS l, exparray_agg(e) FILTER (WHERE i %% 2 > 0) AS r,
                                           array_agg(e) FILTER (WHERE i %% 3 > 0) AS pl, array_agg(e) FILTER (WHERE i %% 2 > 0) AS pr FROM rows),
             popped AS (WITH RECURSIVE pops (h, n) AS (SELECT exparray_heapify(a), 1 FROM given
                                                       UNION ALL SELECT exparray_heap_pop(h), n + 1 FROM pops WHERE n < least(%3$s, 30))
                        SELECT array_agg(h[1] ORDER BY n) AS tops FROM pops)
        SELECT string_agg(name, ', ') FROM given, popped, LATERAL (VALUES
            ('ascending', exparray_argsort(a) = ARRAY(SELECT i FROM rows ORDER BY e, i)),
            ('descending', exparray_argsort(a, true) = ARRAY(SELECT i FROM rows ORDER BY e DESC, i)),
            ('heap', tops = ARRAY(SELECT e FROM rows ORDER BY e LIMIT 30)),
            ('argmin', exparray_argmin(a) = (SELECT i FROM rows ORDER BY e, i LIMIT 1)),
            ('argmax', exparray_argmax(a) = (SELECT i FROM rows ORDER BY e DESC NULLS LAST, i LIMIT 1)),
            ('min', exparray_min(a)::text = (SELECT e::text FROM rows ORDER BY rows.e, i DESC LIMIT 1)),
            ('top', exparray_top(a, 5) = ARRAY(SELECT e FROM rows WHERE num_nulls(e) = 0 ORDER BY e DESC LIMIT 5)),
            ('filter', exparray_filter(a, '>=', x) = ARRAY(SELECT e FROM rows WHERE e >= x ORDER BY i)),
            ('unequal', exparray_filter(a, '<>', x) = ARRAY(SELECT e FROM rows WHERE e <> x ORDER BY i)),
            ('union', exparray_union(l, r) = ARRAY(SELECT DISTINCT e FROM rows WHERE i %% 6 > 0 ORDER BY e)),
            ('except', exparray_except(l, r) = ARRAY(SELECT DISTINCT e FROM rows WHERE i %% 3 > 0 AND array_position(pr, e) IS NULL ORDER BY e)),
            ('contains', (l @> r, l && r, a @> exparray_remove(r, NULL), exparray_unique(a) @> exparray_remove(a || a, NULL))
                         = (pl @> pr, pl && pr, true, true)),
            ('order', (a || l < a || r, a || l = a || r, a || l = a || l) = (plain || pl < plain || pr, plain || pl = plain || pr, true)),
            ('hash', CASE WHEN %4$L THEN exparray_hash(a) = hash_array(plain) ELSE true END),
            ('text', a::text = plain::text COLLATE "C" AND array_to_string(a, '|') = array_to_string(plain, '|') COLLATE "C"),
            ('json', to_json(a)::text = to_json(plain)::text COLLATE "C" AND to_jsonb(a)::text = to_jsonb(plain)::text COLLATE "C"),
            ('jsonb', to_jsonb(a) = to_jsonb(plain)),
            ('input', plain::text::%5$I::text = plain::text COLLATE "C"),
            ('bisect', exparray_bisect(exparray_sort(a), x) = 1 + (SELECT count(*) FROM rows WHERE e < x)),
            ('where', exparray_where(a, '<', x) = ARRAY(SELECT i FROM rows WHERE e < x ORDER BY i)),
            ('positions', exparray_positions(a, x) = array_positions(plain, x)),
            ('unique', cardinality(exparray_unique(a)) = (SELECT count(*) FROM (SELECT DISTINCT e FROM rows) AS d)),
            ('distinct', exparray_distinct(a) = ARRAY(SELECT DISTINCT e FROM rows ORDER BY e))) AS checks (name, is_right)
        WHERE is_right IS NOT TRUE$q$, shape.value, shape.collated, size,
        concat(shape.name, shape.columns) !~ 'backwards', 'exparray_' || shape.name) INTO mistakes;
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

SELECT is(exparray_agg(c)::text, array_agg(c)::text, 'are printed as plain ones') FROM compressed AS c;
SELECT is(exparray_min(exparray_agg(c))::text, (SELECT c::text FROM compressed AS c ORDER BY c LIMIT 1), 'and have the same lead')
FROM compressed AS c;

-- A record variable is flattened where it is read, into room that a long one does not fit.
SELECT expmap_create_type('compressed', 'int4') \gset
CREATE FUNCTION found_by_variable() RETURNS int4 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_compressed := '{}';
    m expmap_compressed_int4 := '{}';
    key compressed;
    hits int4 := 0;
BEGIN
    FOR i IN 1 .. 600 LOOP
        key := ROW(repeat('k', i % 200), i % 200);
        hits := hits + exparray_has(a, key)::int + coalesce(m[key] = i - 200, false)::int;
        a := a || key;
        m[key] := i;
    END LOOP;
    RETURN hits;
END $$;
SELECT is(found_by_variable(), 800, 'a record variable of any size is stored and found');

-- The index of such records is used without a call, so it has to notice that their type has changed.
CREATE TYPE shrinking AS (n int4, extra int4);
SELECT exparray_create_type('shrinking') \gset
CREATE FUNCTION found_after_drop() RETURNS int4 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_shrinking := ARRAY(SELECT ROW(i, i)::shrinking FROM generate_series(1, 100) AS i);
    hits int4 := 0;
BEGIN
    FOR i IN 1 .. 200 LOOP
        IF i = 101 THEN
            ALTER TYPE shrinking DROP ATTRIBUTE extra;
        END IF;
        hits := hits + exparray_has(a, a[1 + i % 100])::int;
    END LOOP;
    RETURN hits;
END $$;
SELECT is(found_after_drop(), 200, 'an index is not trusted once a field is dropped');

CREATE TYPE judged AS (mood mood);
SELECT exparray_create_type('judged') \gset
CREATE FUNCTION mood_as_json(mood) RETURNS json RETURN '7'::json;
CREATE CAST (mood AS json) WITH FUNCTION mood_as_json;
SELECT is(to_jsonb(exparray_fill(ROW('sad')::judged, 20)) -> 19, '{"mood": 7}', 'a field''s cast to json is used');

SELECT * FROM finish();
