-- A read, a search or a rearrangement runs no check of the elements' domain.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);
CREATE DOMAIN price AS numeric(10, 2);
CREATE DOMAIN code AS varchar(3) NOT NULL;
SELECT count(exparray_create_type(name::regtype)) FROM unnest('{positive,price,code}'::text[]) AS name \gset

SELECT is(outcome('SELECT ' || call), wanted, call)
FROM (VALUES
    ($$exparray_has('{1}'::exparray_positive, -1)$$, '(f)'),
    ($$exparray_has('{1}'::exparray_positive, '-1')$$, '(f)'),
    ($$exparray_has('{1}'::exparray_positive, 1::positive)$$, '(t)'),
    ($$exparray_position('{1}'::exparray_positive, -1)$$, '()'),
    ($$exparray_position('{1}'::exparray_positive, -1, 1)$$, '()'),
    ($$exparray_positions('{1}'::exparray_positive, -1)$$, '({})'),
    ($$exparray_remove('{1}'::exparray_positive, -1)$$, '({1})'),
    ($$exparray_replace('{1}'::exparray_positive, -1, 2)$$, '({1})'),
    ($$exparray_replace('{1}'::exparray_positive, 1, -2)$$, 'error 23514'),
    ($$exparray_filter('{1}'::exparray_positive, '>', 0)$$, '({1})'),
    ($$exparray_where('{5}'::exparray_positive, '>', 0)$$, '({1})'),
    ($$exparray_bsearch('{1}'::exparray_positive, -1)$$, '()'),
    ($$exparray_bisect('{1}'::exparray_positive, -1)$$, '(1)'),
    ($$exparray_insert_sorted('{1}'::exparray_positive, -1)$$, 'error 23514'),
    ($$exparray_has('{1.23}'::exparray_price, 1.234)$$, '(f)'),
    ($$exparray_has('{abc}'::exparray_code, 'abcd')$$, '(f)'),
    ($$exparray_has('{abc}'::exparray_code, NULL)$$, '()'),
    ($$exparray_take('{abc}'::exparray_code, '{2}')$$, 'error 23502')
) AS cases (call, wanted);

PREPARE sought (exparray_positive, int4) AS SELECT $2 = ANY ($1::positive[]);
SET plan_cache_mode = force_generic_plan;
SELECT matches(plan_of($$EXECUTE sought ('{1}', -1)$$), 'exparray_has', 'ANY is a look-up');
SELECT is(outcome($$EXECUTE sought ('{1}', -1)$$), '(f)', 'which checks nothing');
RESET plan_cache_mode;

CREATE TABLE tagged AS SELECT i AS id, ARRAY[i]::positive[]::exparray_positive AS tags FROM generate_series(1, 5000) AS i;
CREATE INDEX ON tagged USING gin (tags);
ANALYZE tagged;
SELECT matches(plan_of('SELECT FROM tagged WHERE exparray_has(tags, -1)'), 'Index Cond', 'an index is searched');
SELECT is(ARRAY(SELECT id FROM tagged WHERE exparray_has(tags, -1) OR exparray_has(tags, 7)), '{7}',
          'for a value that the domain refuses');

-- These domains refuse every value once the gate is shut.
CREATE FUNCTION is_open() RETURNS bool LANGUAGE plpgsql AS $$ BEGIN RETURN current_setting('test.gate'); END $$;
SET test.gate = on;
CREATE DOMAIN gated_number AS int8 CHECK (is_open());
CREATE DOMAIN gated_text AS text CHECK (is_open());
SELECT exparray_create_type('gated_number'), exparray_create_type('gated_text'),
       expmap_create_type('gated_number', 'gated_text', 'gated_map') \gset
CREATE TABLE numbers AS SELECT '{3,NULL,1,3}'::exparray_gated_number AS a, 3::int8 AS x;
CREATE TABLE texts AS SELECT '{3,NULL,1,3}'::exparray_gated_text AS a, '3'::text AS x;
CREATE TABLE maps AS SELECT '{"1": "a", "2": null}'::gated_map AS m;
SET test.gate = off;
SELECT is(outcome('SELECT a || NULL::int8 FROM numbers'), 'error 23514', 'the gate is shut');

-- The same call on a plain type is the oracle.
SELECT is(ARRAY(
    SELECT call
    FROM (VALUES ('numbers', 'int8'), ('texts', 'text')) AS kinds (source, base),
         unnest('{flat,read-write}'::text[]) AS form,
         outcome(format('SELECT %s FROM (SELECT probe_as(a, %L) AS a, x FROM %s) AS s', call, form, source)) AS got,
         outcome(format('SELECT %s FROM (SELECT a::text::exparray_%s AS a, x FROM %s) AS s', call, base, source)) AS wanted
    WHERE got <> wanted OR wanted LIKE 'error%'), '{}', call)
FROM unnest(ARRAY[
    'a[2]', 'a[9]', 'a[1:3]', 'unnest(a)', 'exparray_first(a)', 'exparray_last(a)', 'to_json(a)', 'to_jsonb(a)',
    'exparray_has(a, x)', 'exparray_position(a, NULL)', 'exparray_positions(a, x)', 'exparray_remove(a, x)',
    'exparray_remove(a, NULL)', $$exparray_filter(a, '<', x)$$, $$exparray_where(a, '=', x)$$,
    'exparray_bsearch(exparray_sort(a), x)', 'exparray_bisect(exparray_sort(a), NULL)',
    'exparray_reverse(a)', 'exparray_sort(a)', 'exparray_sort(a, true)', 'exparray_argsort(a)',
    'exparray_sort(exparray_shuffle(a))', 'exparray_sort(exparray_sample(a, 4))', $$exparray_take(a, '{2,1}')$$,
    'exparray_fill_forward(a[2:])', 'exparray_unique(a)', 'exparray_distinct(a)', 'exparray_union(a, a)',
    'exparray_intersect(a, a)', 'exparray_except(a, a[:1])', 'exparray_heap_pop(exparray_heapify(a))',
    'exparray_top(a, 2)', 'exparray_min(a)', 'exparray_pop(a)', 'exparray_shift(a)', 'exparray_swap(a, 1, 2)',
    'exparray_delete(a, 1)', 'a || a', 'exparray_cat_agg(a)', 'a @> a', 'a = a'
]) AS call;

SELECT is(outcome(format('SELECT %s FROM maps', call)), wanted, call)
FROM (VALUES
    ('m[1]', '(a)'), ('m[7]', '()'), ('expmap_has(m, 2)', '(t)'), ('expmap_next_key(m, 1)', '(2)'),
    ('expmap_values(m)', '("{a,NULL}")'), ('expmap_keys(expmap_delete(m, 1))', '({2})')
) AS cases (call, wanted);

SELECT * FROM finish();
