-- Maps as columns: their order, sums, casts, indexes and estimates.
\ir include/oracle.sql
\ir ../fixtures/icu.sql
SELECT no_plan();

CREATE DOMAIN small AS int4 NOT NULL CHECK (VALUE < 10);
CREATE DOMAIN tenths AS numeric(3, 1);
CREATE TYPE spot AS (x int4, label text);
SELECT expmap_create_type('text', 'int2'), expmap_create_type('text', 'small'), expmap_create_type('date', 'json', 'diary'),
       expmap_create_type('int4', 'int8'), expmap_create_type('uuid', 'int8'), expmap_create_type('spot', 'int8'),
       expmap_create_type('text', 'tenths'),
       exparray_create_type('spot'), expmap_create_type('int8', 'spot'), expmap_create_type('expmap_text_int8', 'int8', 'by_map') \gset
CREATE VIEW given AS
SELECT '{"a": 1, "b": 2, "n": null}'::expmap_text_int8 AS m, NULL::expmap_text_int8 AS nothing,
       '{"a": 9223372036854775807}'::expmap_text_int8 AS largest;

SELECT is(outcome(format('SELECT (%s)::text FROM given', expression)),
          CASE WHEN wanted LIKE 'error %' THEN wanted ELSE ROW(wanted)::text END, regexp_replace(expression, '\s+', ' ', 'g'))
FROM (VALUES
    ($$ARRAY[m < '{"b": 0}', m < '{"a": 2}', m < '{"a": null}', m > '{"a": 1}', m > '{"B": 9}', m > '{}', m <= m, m > nothing]$$,
     '{t,t,t,t,t,t,t,NULL}'),
    ($$'{}'::diary < '{}'::diary$$, 'error 42883'),
    ($$expmap_count(ARRAY[m, largest, m]) = expmap(ARRAY[largest, m], '{1,2}'::int8[])$$, 'true'),

    ($$m + '{"b": 5, "n": 1, "y": null, "z": -1}'$$, '{"a": 1, "b": 7, "n": 1, "y": null, "z": -1}'),
    ('ARRAY[m + nothing = m, nothing + m = m, nothing + nothing IS NULL]', '{t,t,t}'),
    ('m + largest', 'error 22003'), ($$expmap_put(m, 'c', 1) + largest$$, 'error 22003'),
    ($$'{"a": 32767}'::expmap_text_int2 + '{"a": 1}'$$, 'error 22003'),
    ($$'{"a": 5}'::expmap_text_small + '{"a": 5}'$$, 'error 23514'),
    ($$'{"a": 99}'::expmap_text_tenths + '{"a": 0.9}'$$, '{"a": 99.9}'),
    ($$'{"a": 99}'::expmap_text_tenths + '{"a": 1}'$$, 'error 22003'),
    ($$expmap_put(NULL::expmap_text_tenths, 'a', 99) + '{"a": 1}'$$, 'error 22003'),
    ($$'{}'::expmap_text_text + '{}'$$, 'error 42883'),
    ('(SELECT expmap_sum_agg(e) FROM unnest(ARRAY[nothing, m, m]) AS e)', '{"a": 2, "b": 4, "n": null}'),
    ('(SELECT expmap_sum_agg(e) FROM unnest(ARRAY[nothing]) AS e)', NULL),
    ($$(SELECT expmap_sum_agg(e) FROM unnest('{"{}"}'::expmap_text_int8[]) AS e)$$, '{}'),
    ('(SELECT expmap_sum_agg(e) FROM unnest(ARRAY[largest, m]) AS e)', 'error 22003'),
    ($$(SELECT expmap_sum_agg(e) = largest FROM unnest(ARRAY[largest, '{"a": 1}', '{"a": -1}']) AS e)$$, 'true'),
    ($$(SELECT expmap_sum_agg('{"a": 5}'::expmap_text_small) FROM generate_series(1, 2))$$, 'error 23514'),
    ($$ARRAY(SELECT (expmap_sum_agg(e) OVER (ROWS 1 PRECEDING))['a'] FROM unnest(ARRAY[m, m, nothing]) AS e)$$, '{1,2,1}'),

    ($$expmap_count('{{b,a},{NULL,b}}'::text[])$$, '{"a": 1, "b": 2}'),
    ($$concat(expmap_count('{}'::exparray_text), expmap_count('{NULL}'::int8[]), expmap_count(NULL::text[]))$$, '{}{}'),
    ($$concat(expmap_count('{-1,2,-1}'::exparray_int2), pg_typeof(expmap_count(ARRAY[1])), expmap_count(ARRAY['a'::varchar]))$$,
     '{"-1": 2, "2": 1}expmap_int8_int8{"a": 1}'),
    ($$pg_typeof(expmap_count('{}'::exparray_uuid))$$, 'expmap_uuid_int8'),
    ($$concat(expmap_count('{"(1,a)","(1,a)"}'::exparray_spot), expmap('{"(1,a)"}'::exparray_spot))$$, '{"(1,a)": 2}{"1": "(1,a)"}'),
    ($$concat(expmap('[0:1]={a,NULL}'::text[]), expmap('{1.5}'::exparray_float4), pg_typeof(expmap(ARRAY[1])))$$,
     '{"0": "a", "1": null}{"1": 1.5}expmap_int8_int8'),
    ($$expmap('{{1}}'::int8[])$$, 'error 2202E'),
    ($$expmap_count_as('{a}'::exparray_text, NULL::expmap_int8_int8)$$, 'error 42804'),
    ($$expmap_by_subscript_as(1, m)$$, 'error 42804'),

    ($$'{"10": 1.5, "9": null}'::expmap_text_numeric::expmap_int8_int8$$, '{"9": null, "10": 2}'),
    ($$'{"1": 1, "01": 2}'::expmap_text_int8::expmap_int8_int8$$, 'error 23505'),
    ($$'{"1": 1}'::expmap_int4_int8::expmap_text_small::expmap_text_int2$$, '{"1": 1}'),
    ('m::expmap_text_small', 'error 23502'), ('m::expmap_text_bool', 'error 42846'),
    ('expmap_text_int8_cast(1)', 'error 42804'), ('exparray_convert(1, m)', 'error 42804'),
    ($$exparray_convert(m, NULL::exparray_int8)$$, 'error 42804'),

    ($$ARRAY[m @> '{}', m @> '{"n": null}', m @> '{"z": null}', m @> '{"a": 2}', '{"b": 2}' <@ m, m <@ m, m @> nothing]$$,
     '{t,t,f,f,t,t,NULL}')
) AS cases (expression, wanted);

SELECT ok(expmap_count(ARRAY(SELECT md5((i % 70000)::text) FROM generate_series(0, 79999) AS i))
          = (SELECT expmap_agg(md5(i::text), 1 + (i < 10000)::int4) FROM generate_series(0, 69999) AS i),
          'expmap_count of elements that are mostly distinct');

-- As for any function, the parser casts an argument that no overload takes. The result's type shows it.
SELECT expmap_create_type('float8', 'int8') \gset
\set counted 'SELECT concat(pg_typeof(m), m) FROM expmap_count(ARRAY[1, 1.00000000000000000001]) AS m'
SELECT is((:counted), 'expmap_float8_int8{"1": 2}', 'numerics are counted as floats while only those have a map');
SELECT expmap_create_type('numeric', 'int8') \gset
SELECT is((:counted), 'expmap_numeric_int8{"1": 1, "1.00000000000000000001": 1}', 'and as themselves once they have one');

-- Casts

CREATE FUNCTION context_of(source regtype, target regtype) RETURNS "char" LANGUAGE sql
RETURN CASE WHEN source = target THEN 'a' ELSE (SELECT castcontext FROM pg_cast WHERE (castsource, casttarget) = (source, target)) END;
CREATE VIEW standard AS
SELECT m.type, k.type AS keys, v.type AS items FROM expmap_types() AS m JOIN exparray_types() AS k ON k.element = key
JOIN exparray_types() AS v ON v.element = value WHERE m.type::text ~ '^expmap_(int8|text)_(bool|int8|float8|numeric|text|jsonb)$';
SELECT is(array_agg(context_of(s.type, t.type)),
          array_agg(CASE WHEN k IS NOT NULL AND v IS NOT NULL THEN greatest(k, v) END), 'maps have the casts of their arrays')
FROM standard AS s, standard AS t, context_of(s.keys, t.keys) AS k, context_of(s.items, t.items) AS v;

CREATE TABLE totals (name text, m expmap_text_int8, UNIQUE (name, m));
INSERT INTO totals SELECT 'sums', expmap_agg(key, total)
FROM (SELECT key, sum(value) AS total FROM given, expmap_entries(m), generate_series(1, 2) GROUP BY key) AS sums;
SELECT is(m, '{"a": 2, "b": 4, "n": null}', 'a sum of int8 is stored by assignment') FROM totals;
SELECT throws_ok($$INSERT INTO totals SELECT name, m || '{}' FROM totals$$, '23505', NULL, 'a map can be unique');
SELECT lives_ok('CREATE INDEX ON totals ((m::expmap_text_numeric))', 'an immutable cast can be indexed');
SELECT throws_ok('CREATE INDEX ON totals ((m::expmap_text_text))', '42P17', NULL, 'and one by way of text cannot');

SELECT lives_ok($$SELECT exparray_drop_type('exparray_spot'), expmap_drop_type('expmap_text_int2')$$,
                'what two declared types share goes with either');
SELECT is(expmap_count('{"(1,a)"}'::spot[])::text, '{"(1,a)": 1}', 'and the other stays');

-- Indexes and estimates

CREATE TABLE series AS
SELECT i, CASE WHEN i % 50 > 0 THEN expmap(ARRAY['job', 'host', 'k' || i % 10], ARRAY['j' || i % 4, 'h' || i % 500, NULL]) END AS labels
FROM generate_series(1, 5000) AS i;
INSERT INTO series VALUES (0, '{}'), (-1, expmap(ARRAY[repeat('k', 9000)], ARRAY[repeat('v', 9000)]));
CREATE TABLE conditions AS
SELECT condition, rows_of('SELECT count(*) FROM series WHERE ' || condition) AS scanned
FROM unnest(ARRAY[$$labels @> '{"job": "j1"}'$$, $$'{"host": "h7", "job": "j3"}' <@ labels$$, $$labels @> '{"k3": null}'$$,
                  $$labels @> '{}'$$, $$labels = '{}'$$, $$labels = '{"host": "h7", "job": "j3", "k7": null}'$$,
                  $$expmap_has(labels, 'k3')$$, $$expmap_has(labels, repeat('k', 9000))$$,
                  $$expmap_has(labels, (SELECT NULL::text))$$]) AS condition;
CREATE INDEX by_label ON series USING gin (labels);
ANALYZE series;
SELECT cmp_ok(abs(estimate('SELECT FROM series WHERE ' || condition) - wanted), '<=', 10, 'the estimate for ' || condition)
FROM (VALUES ($$labels @> '{"job": "j1"}'$$, 1250), ($$labels @> '{"job": "j1", "k1": null}'$$, 125), ($$labels @> '{"job": "x"}'$$, 1),
             ($$expmap_has(labels, 'k3')$$, 500), ($$expmap_has(labels, 'job')$$, 4900), ($$NOT expmap_has(labels, 'job')$$, 102)
) AS cases (condition, wanted);
SELECT is(estimate('SELECT expmap_entries(labels) FROM series WHERE i = 1'), 3, 'and for the entries of a row');
SET enable_seqscan = off;
SELECT matches(plan_of('SELECT FROM series WHERE ' || condition), 'Index Scan on by_label', 'GIN serves ' || condition) FROM conditions;
SELECT is(rows_of('SELECT count(*) FROM series WHERE ' || condition), scanned, 'and finds the rows of ' || condition) FROM conditions;
CREATE TABLE diaries AS SELECT '{"2001-02-03": []}'::diary AS d;
CREATE INDEX by_day ON diaries USING gin (d);
SELECT matches(plan_of($$SELECT FROM diaries WHERE expmap_has(d, '2001-02-03')$$), 'by_day', 'it serves keys whose values have no equality');
SELECT is(count(*), 1::int8, 'and finds them') FROM diaries WHERE expmap_has(d, '2001-02-03');
RESET enable_seqscan;
SELECT is_empty($$SELECT opcname FROM pg_opclass WHERE opcintype IN (SELECT type FROM expmap_types()) AND NOT amvalidate(oid)$$,
                'the classes are valid');

SET enable_hashjoin = off;
SET enable_nestloop = off;
SELECT matches(plan_of('SELECT FROM series AS a JOIN series AS b USING (labels)'), 'Merge Join', 'a join can merge');
RESET ALL;
SET client_min_messages = warning;
SELECT is(count(*), 492::int8, 'GROUP BY goes with an ordered aggregate')
FROM (SELECT array_agg(i ORDER BY i) FROM series GROUP BY labels HAVING labels IS NOT NULL) AS groups;

-- Labels have quick ways of their own, for which a map that has just been edited is the oracle.
SELECT setseed(0.5) \gset
CREATE TABLE labelled AS
SELECT i, (SELECT coalesce(expmap_agg(repeat('k', j * j / 3), CASE WHEN random() > 0.1 THEN
                      left(repeat(translate(floor(random() * spread)::text, '012', 'aBé'), 99), (random() ^ 9 * 300)::int4 + j * 2 - 2) END), '{}')
           FROM generate_series(1, 7) AS j WHERE random() < 0.7) AS m
FROM generate_series(1, 3000) AS i, CAST(CASE i % 3 WHEN 0 THEN 5000 ELSE 2 END AS int4) AS spread;
INSERT INTO labelled SELECT -i, m || '{}' FROM labelled WHERE i % 5 = 0;
SELECT is_empty($$
    SELECT m FROM labelled, LATERAL (SELECT m || '{}' AS edited) AS e
    WHERE (expmap_hash(m), m[''], m['kkkkkkkk'], m @> '{"": "", "k": "aa"}', m @> '{"kkk": null}') IS DISTINCT FROM
          (expmap_hash(edited), edited[''], edited['kkkkkkkk'], edited @> '{"": "", "k": "aa"}', edited @> '{"kkk": null}')$$,
    'stored labels are hashed and searched as any map is');
CREATE TYPE label AS (key text COLLATE "C", value text);
CREATE TABLE in_order AS
SELECT array_agg(i ORDER BY entries, i) AS wanted, count(DISTINCT entries) AS kinds
FROM labelled, LATERAL (SELECT ARRAY(SELECT e::label FROM (SELECT * FROM expmap_entries(m)) AS e)) AS listed (entries);
SELECT format($$SET work_mem = %1$L; SELECT ok(ARRAY(SELECT i FROM labelled ORDER BY m, i) = wanted
                                               AND (SELECT count(DISTINCT m) FROM labelled) = kinds,
                                               'labels are sorted in %1$s') FROM in_order$$, memory)
FROM unnest('{64kB,4MB}'::text[]) AS memory \gexec

-- Indexes and partitions keep these.
SELECT is(ARRAY[expmap_hash(m), expmap_hash(m::expmap_text_text), expmap_hash_extended(m, 7)], '{1553693022,-457661717,-2981699295690288102}',
          'the hashes never change') FROM given;

\if :has_icu
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE DOMAIN loose AS text COLLATE caseless;
SELECT expmap_create_type('text', 'loose', 'names') \gset
CREATE TABLE named AS SELECT unnest(ARRAY['{"k": "B"}', '{"k": "a"}', '{"k": "b"}', '{"K": "c"}']::names[]) AS m;
CREATE INDEX ON named USING gin (m);
SET enable_seqscan = off;
SELECT is(concat(lower(array_agg(DISTINCT m['k'] || '')::text COLLATE "C"), count(DISTINCT m), min(m['k']) FILTER (WHERE m > '{"k": "A"}') = 'b',
                 (SELECT count(*) FROM named WHERE m @> '{"k": "b"}')), '{a,b,null}3t2', 'values have the collation of their type') FROM named;
RESET enable_seqscan;
\endif

-- Parts that change

CREATE TYPE reading AS (n int4, unit text);
SELECT expmap_create_type('text', 'reading', 'readings'), exparray_create_type('readings', 'many_readings') \gset
ALTER TYPE reading ADD ATTRIBUTE source xid;
SELECT is(outcome(format('SELECT NULL::%s ORDER BY 1', type)), 'error 42883', type || ' loses its order with its value')
FROM unnest('{readings,many_readings}'::text[]) AS type;
SELECT is(oprcanmerge, false, 'and = cannot merge') FROM pg_operator WHERE oid = '=(readings,readings)'::regoperator;
ALTER TYPE reading DROP ATTRIBUTE source;
SELECT lives_ok('SELECT NULL::readings, NULL::many_readings ORDER BY 1, 2', 'and gets it back');

CREATE FUNCTION beside(holder text, change text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE holder;
    EXECUTE change;
    RAISE 'allowed';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLERRM;
END $$;
\set partitioned 'CREATE TABLE h (m readings) PARTITION BY HASH (m); CREATE TABLE p PARTITION OF h FOR VALUES WITH (MODULUS 1, REMAINDER 0);'
SELECT is(ARRAY(SELECT replace(replace(beside(holder, 'ALTER TYPE reading ' || change), 'cannot change the ', ''), ' of type reading', '')
                FROM unnest(ARRAY['DROP ATTRIBUTE n', 'ADD ATTRIBUTE w int4', 'ADD ATTRIBUTE w xid']) AS change), wanted::text[], holder)
FROM (VALUES ('CREATE TABLE h (n int4, m readings, UNIQUE (n, m))', '{order,allowed,order}'),
             ('CREATE TABLE h (n int4, m readings); CREATE INDEX ON h (n) INCLUDE (m)', '{allowed,allowed,allowed}'),
             ('CREATE TABLE h (m readings); CREATE INDEX ON h ((m IS NULL), (ARRAY[m]))', '{order,allowed,order}'),
             ('CREATE TABLE h (m readings); CREATE INDEX ON h USING gin (m)', '{hash,hash,hash}'),
             (:'partitioned', '{allowed,allowed,allowed}'),
             (:'partitioned' || $$INSERT INTO h VALUES ('{}')$$, '{hash,hash,hash}'),
             ($$CREATE TABLE h (m readings) PARTITION BY RANGE (m); CREATE TABLE p PARTITION OF h DEFAULT; INSERT INTO h VALUES ('{}')$$,
              '{order,allowed,order}')) AS cases (holder, wanted);

SELECT finish();
