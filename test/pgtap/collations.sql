-- Everything that compares text obeys the collation, deterministic or not.
\ir include/oracle.sql
\ir ../fixtures/icu.sql

SELECT no_plan();

CREATE TABLE collations AS SELECT '"C"' AS name;
\if :has_icu
    CREATE COLLATION english (provider = icu, locale = 'en');
    CREATE COLLATION caseless (
        provider = icu, locale = '@colStrength=secondary', deterministic = false);
    INSERT INTO collations VALUES ('english'), ('caseless');
\endif

-- Long enough for @> and && to hash their elements.
CREATE TABLE builtin_words (id int, a text[]);
INSERT INTO builtin_words VALUES
    (1, '{a,B}'), (2, '{A,b}'), (3, '{b,a,A,NULL}'), (4, '{B}'), (5, '{é,E,f,É}'), (6, '{}'),
    (7, '{a,b,c,d,e,f,g,h,i,j}'), (8, '{J,I,H,G,F,E,D,C,B,A}');
CREATE TABLE exp_words (id int, a exparray_text);
INSERT INTO exp_words TABLE builtin_words;

CREATE FUNCTION over_pairs(form text, collation_name text) RETURNS text LANGUAGE sql
RETURN format('SELECT %s FROM (SELECT id, a COLLATE %s FROM exp_words) AS l, '
              '(SELECT id, a COLLATE %2$s AS b FROM exp_words) AS r ORDER BY l.id, r.id',
              form, collation_name);

SELECT all_like_builtin(array_agg(over_pairs(form, name)), 'operators and searches: ' || name)
FROM collations, unnest(ARRAY[
    'a = b', 'a <> b', 'a < b', 'a >= b', 'a @> b', 'a <@ b', 'a && b', 'a[1] < b[1]',
    'a[1:1] = b[1:1]', $$a || 'x'::varchar = b || 'X'::text$$, 'exparray_position(a, b[1])',
    'exparray_positions(a, b[1])', 'exparray_remove(a, b[1])', $$exparray_replace(a, b[1], '-')$$,
    'pg_collation_for(a[1])', 'dense_rank() OVER (ORDER BY a)']) AS form
GROUP BY name;

-- Which of two equal spellings is kept is not defined, so these compare under the collation.
SELECT is(array_agg(form) FILTER (WHERE outcome(over_pairs(form, name)) !~ '^(\(t\))+$'), NULL,
          'sorts, heaps and sets: ' || name)
FROM collations, unnest(ARRAY[
    'exparray_sort(a)::text[] = ARRAY(SELECT unnest(a) ORDER BY 1)',
    'exparray_sort(a, true)::text[] = ARRAY(SELECT unnest(a) ORDER BY 1 DESC)',
    'exparray_argsort(a)::int[] '
        '= ARRAY(SELECT i FROM exparray_subscripts(a) AS i ORDER BY a[i], i)',
    'exparray_min(a) IS NOT DISTINCT FROM (SELECT min(x) FROM unnest(a) AS x)',
    'exparray_max(a) IS NOT DISTINCT FROM (SELECT max(x) FROM unnest(a) AS x)',
    'exparray_first(exparray_heap_push(exparray_heapify(a), b[1])) '
        'IS NOT DISTINCT FROM exparray_min(a || b[1])',
    'exparray_first(exparray_heap_pop(exparray_heapify(a || b || a[1]))) '
        'IS NOT DISTINCT FROM (exparray_sort(a || b || a[1]))[2]',
    'exparray_bsearch(exparray_sort(a), b[1]) '
        'IS NOT DISTINCT FROM exparray_position(exparray_sort(a), b[1])',
    'exparray_insert_sorted(exparray_sort(a), b[1]) = exparray_sort(a || b[1])',
    'exparray_distinct(a)::text[] = ARRAY(SELECT DISTINCT unnest(a) ORDER BY 1)',
    'exparray_union(a, b)::text[] = ARRAY(SELECT unnest(a) UNION SELECT unnest(b) ORDER BY 1)',
    'exparray_except(a, b)::text[] = ARRAY(SELECT unnest(a) EXCEPT SELECT unnest(b) ORDER BY 1)',
    'exparray_intersect(a, b)::text[] '
        '= ARRAY(SELECT unnest(a) INTERSECT SELECT unnest(b) ORDER BY 1)']) AS form
GROUP BY name;

CREATE TABLE mixed AS SELECT a COLLATE "C" AS a, a COLLATE "POSIX" AS b FROM exp_words;
SELECT throws_ok(format('SELECT %s FROM mixed', form), '42P22', NULL, 'two collations: ' || form)
FROM unnest(ARRAY['a = b', 'a < b', 'a @> b', 'exparray_union(a, b)', 'exparray_sort(a || b)',
                  'exparray_position(a, b[1])']) AS form;
SELECT throws_ok($$SELECT '{1}'::exparray_int4 COLLATE "C"$$, '42804', NULL,
                 'numbers have no collation');

\if :has_icu
\else
    SELECT skip('this server has no ICU: linguistic and nondeterministic collations');
    SELECT * FROM finish();
    \quit
\endif

SELECT is(exparray_sort('{b,A,B,a}'::exparray_text COLLATE english)::text, '{a,A,b,B}',
          'a language''s order is not that of the bytes');
SELECT is(exparray_positions('{a,b,A}'::exparray_text COLLATE caseless, 'a')::text, '{1,3}',
          'different bytes can be equal');

DO $$
DECLARE
    a exparray_text COLLATE caseless := '{b,A}';
BEGIN
    a := a || 'C'::varchar;
    CREATE TABLE from_variable AS SELECT concat(exparray_sort(a), a @> '{c}') COLLATE "C" AS seen;
END
$$;
SELECT is(seen, '{A,b,C}t', 'a variable has its collation') FROM from_variable;

-- A column's collation

ALTER TABLE exp_words ALTER a TYPE exparray_text COLLATE caseless;
ALTER TABLE builtin_words ALTER a TYPE text[] COLLATE caseless;
ANALYZE exp_words;

SET enable_sort = off;
SELECT like_builtin_by_plan('SELECT sum(id) FROM exp_words GROUP BY a ORDER BY min(id)', 'HashAgg',
                            'equal values hash alike');
RESET enable_sort;

SET enable_seqscan = off;
SELECT format('CREATE INDEX by_words ON exp_words USING %s (a)', method),
       format($$SELECT like_builtin_by_plan(%L, 'Index Cond', %L)$$,
              format($$SELECT id FROM exp_words WHERE a %s '{A,B}' ORDER BY id$$, operator),
              method),
       'DROP INDEX by_words'
FROM (VALUES ('btree', '<='), ('hash', '='), ('gin', '@>')) AS v (method, operator) \gexec
RESET enable_seqscan;
SELECT throws_ok('CREATE UNIQUE INDEX ON exp_words (a)', '23505', NULL, 'a unique index');

-- Some collations are taken for byte order. These words have another order in any that is not.
SELECT is(rows_of(format($$SELECT exparray_sort(a)::text[], exparray_min(a), exparray_max(a), exparray_filter(a, '<', 'b')::text[]
                           FROM (SELECT %L::exparray_text COLLATE %s) AS s (a)$$, words, name)),
          rows_of(format($$SELECT array_agg(w ORDER BY w), min(w), max(w), array_agg(w ORDER BY place) FILTER (WHERE w < 'b')
                           FROM unnest(%L::text[] COLLATE %s) WITH ORDINALITY AS s (w, place)$$, words, name)),
          'words in ' || name)
FROM (SELECT oid::regcollation FROM pg_collation
      WHERE collname IN ('default', 'C', 'POSIX', 'C.utf8', 'ucs_basic', 'pg_c_utf8', 'pg_unicode_fast', 'en_US.utf8', 'en-x-icu')
        AND collencoding IN (-1, pg_char_to_encoding(getdatabaseencoding()))
        AND (collprovider <> 'i' OR :'has_icu')) AS collations (name),
     (SELECT array_agg(prefix || suffix) FROM unnest(ARRAY['b', 'B', 'a', 'Z', '_', U&'\00E9', U&'\FFFD', U&'\+01F600', '']) AS prefix,
                                               unnest('{"",a,A,longer than a lead,longer than a Lead}'::text[]) AS suffix) AS list (words);

SELECT * FROM finish();
