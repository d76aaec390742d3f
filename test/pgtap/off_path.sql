-- With the type's schema off the search path, = and || give the right answer or an error.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE DOMAIN tags AS exparray_text;
SELECT exparray_create_type('mood'), expmap_create_type('mood', 'int4', 'tally') \gset
CREATE TABLE t (a exparray_text, b exparray_text(packed), d tags, moods exparray_mood, m expmap_text_int8, n tally);
INSERT INTO t VALUES ('{a}', '{b}', '{a}', '{sad}', '{"a": 1}', '{"sad": 1}');
CREATE INDEX ON t (a);

CREATE FUNCTION off_path(query text) RETURNS text SET search_path = '' RETURN public.outcome(query);
CREATE FUNCTION both_ways(expression text, OUT usual text, OUT off text) LANGUAGE sql AS $$
    SELECT outcome(query), off_path(query)
    FROM format('SELECT %1$s, pg_typeof(%1$s)::oid FROM public.t', expression) AS query
$$;

SELECT ok(usual = off AND usual NOT LIKE 'error%', format('%s: %s and %s', expression, usual, off))
FROM unnest(ARRAY[
    'a = b', 'a IS DISTINCT FROM b', 'a IS NOT DISTINCT FROM d', 'd IS DISTINCT FROM d', $$a IS DISTINCT FROM '{a}'$$,
    $$a IS DISTINCT FROM ARRAY['a']$$, $$ARRAY['b'] IS DISTINCT FROM a$$, '(a, m) IS DISTINCT FROM (b, m)',
    'nullif(a, b)', $$nullif(a, '{a}')$$, $$nullif(a, ARRAY['b'])$$, $$CASE a WHEN b THEN 1 WHEN '{a}' THEN 2 END$$,
    $$nullif(moods, '{}')$$, $$nullif(m, '{}')$$, $$CASE n WHEN '{"sad": 1}' THEN 1 END$$,
    'a || b', $$a || '{x}'$$, $$'{x}' || a$$, $$a || 'x'::varchar$$, $$moods || 'glad'::public.mood$$,
    $$m || '{"b": 2}'$$, $$'{"glad": 2}' || n$$, $$m || 'x'::text$$]) AS expression, both_ways(expression);

SELECT matches(off, '^error 42', expression || ' is never text')
FROM unnest(ARRAY[$$a || 'x'::text$$, $$'x'::text || a$$, $$d || 'x'::text$$, $$moods || 'x'::text$$, $$a || ARRAY['x']$$,
                  'a = moods', 'a = 1', 'm = n']) AS expression, both_ways(expression);

SET enable_seqscan = off;
SELECT matches(off_path($$EXPLAIN SELECT FROM public.t WHERE a = '{a}'$$), 'Index Cond', 'that = uses an index');
SELECT is(off_path('SELECT a FROM public.t FULL JOIN public.t AS u USING (a, m)'), '({a})', 'and can join');

-- An exparray has its element's collation, as a built-in array does.
CREATE DOMAIN code AS text COLLATE "C";
SELECT exparray_create_type('code'), exparray_create_type('name'), exparray_create_type('exparray_code', 'codes') \gset
SELECT is(typcollation::regcollation::text, '"C"', typname || ' has its element''s collation')
FROM pg_type WHERE typname IN ('exparray_code', '_exparray_code', 'exparray_name', 'codes');
\ir ../fixtures/icu.sql
\if :has_icu
CREATE COLLATION ci (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE DOMAIN email AS text COLLATE ci;
SELECT exparray_create_type('email') \gset
CREATE TABLE people (a email[] UNIQUE, exact exparray_email COLLATE "C", lower exparray_email COLLATE "C");
INSERT INTO people VALUES ('{Bob}', '{Bob}', '{bob}');
ALTER TABLE people ALTER a TYPE exparray_email;
SELECT is(outcome($$SELECT a = '{bob}', a[1] = 'bob', exparray_has(a, 'BOB') FROM people$$), '(t,t,t)', 'a converted column ignores case');
SELECT throws_ok($$INSERT INTO people VALUES ('{bob}')$$, '23505');
SELECT is(off_path($$SELECT nullif(a, '{bob}'), nullif(exact, lower) FROM public.people$$), '(,{Bob})',
          'off the path a column keeps its own collation');
\else
SELECT skip('the server has no ICU');
\endif

SELECT finish();
