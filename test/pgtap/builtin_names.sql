-- The built-in names, and operators that mix the two kinds of array or two number types.
-- property_functions.sql compares their answers on random input.
\ir include/oracle.sql
SELECT no_plan();

-- Drivers look the I/O functions up by name, and the rest take an argument that SQL cannot give.
SELECT is_empty($$
    SELECT b.oid::regprocedure FROM pg_proc AS b
    WHERE b.pronamespace = 'pg_catalog'::regnamespace AND 'anyarray'::regtype = ANY (proargtypes)
      AND 'internal'::regtype <> ALL (proargtypes)
      AND proname !~ '^(any)?array_(out|send)$|^array_agg$'
      AND NOT EXISTS (
          SELECT FROM pg_proc AS p
          WHERE p.proname = b.proname AND (p.provolatile, p.proisstrict) = (b.provolatile, b.proisstrict)
            AND p.proargtypes::oid[] = array_replace(b.proargtypes::oid[], 'anyarray'::regtype::oid,
                                                     'exparray_text'::regtype::oid))$$,
    'every function that takes anyarray has a twin');
SELECT is_empty($$
    SELECT proname FROM pg_proc WHERE 'exparray_text'::regtype = ANY (proargtypes) AND proname !~ '^exp(array|map)'
    EXCEPT SELECT proname FROM pg_proc WHERE oid < 16384$$, 'and no other name is taken');

CREATE TABLE builtin_lists (id int, a int4[]);
INSERT INTO builtin_lists VALUES (1, '{}'), (2, '{3,NULL,1}'), (3, '[-1:0]={5,6}'), (4, NULL);
CREATE TABLE exp_lists (id int, a exparray_int4);
INSERT INTO exp_lists TABLE builtin_lists;

SELECT all_like_builtin(ARRAY(
    SELECT format('SELECT %s FROM exp_lists ORDER BY id', format(call, dimension))
    FROM unnest(ARRAY['array_length(a, %s)', 'array_lower(a, %s)', 'array_upper(a, %s)',
                      'generate_subscripts(a, %s)', 'generate_subscripts(a, %s, true)',
                      'array_dims(a), array_ndims(a)',
                      $$array_to_string(a, ',', '%s')$$, 'array_to_json(a, %s > 0)::text']) AS call,
         unnest('{-1,0,1,2,NULL::int}'::text[]) AS dimension), 'empty arrays, bounds and dimensions');
SELECT all_like_builtin(ARRAY(
    SELECT format('SELECT trim_array(a || 7, %s) FROM exp_lists WHERE id = %s', n, id)
    FROM unnest('{-1,0,1,2,NULL}'::int[]) AS given, coalesce(given::text, 'NULL') AS n, builtin_lists),
    'trim_array', errors => '{2202E}');
SELECT like_builtin('SELECT min(a), max(a) FROM exp_lists', 'min and max');
SELECT is(array_to_json(exparray(a), true)::text, array_to_json(a, true)::text, 'a long pretty array')
FROM (SELECT array_agg(i) FROM generate_series(1, 3000) AS i) AS s (a);

-- Comparisons with a built-in array

CREATE TABLE builtin_tags AS
SELECT id, ARRAY[id % 100, id / 100]::int8[] AS a FROM generate_series(1, 5000) AS id;
CREATE TABLE exp_tags AS SELECT id, exparray(a) AS a FROM builtin_tags;
CREATE INDEX by_order ON exp_tags (a);
CREATE INDEX by_element ON exp_tags USING gin (a);
ANALYZE exp_tags;

SELECT like_builtin_by_plan(format('SELECT count(*) FROM exp_tags WHERE %s',
                                   format(form, 'ARRAY[7, 3]::int8[]')), index, form)
FROM (VALUES ('a = %s', 'by_order'), ('%s = a', 'by_order'), ('a < %s', 'by_order'),
             ('%s >= a', 'by_order'), ('a @> %s', 'by_element'), ('%s <@ a', 'by_element'),
             ('a && %s', 'by_element'), ('a IN (%s, ARRAY[1, 1]::int8[])', 'by_order'),
             ('a <> %s', 'Seq Scan'), ('a IS DISTINCT FROM %s', 'Seq Scan'),
             ('nullif(a, %s) IS NULL', 'Seq Scan')) AS cases (form, index);
SELECT like_builtin_by_plan('SELECT max(a) FROM exp_tags', 'by_order', 'max');
SELECT matches(plan_of('SELECT FROM exp_tags AS e JOIN builtin_tags AS b ON e.a = b.a'),
               '(Hash|Merge) Cond', 'a join of the two kinds needs no nested loop');

SET plan_cache_mode = force_generic_plan;
PREPARE tagged (int4[]) AS SELECT count(*) FROM exp_tags WHERE a @> $1;
SELECT matches(plan_of($$EXECUTE tagged ('{7,3}')$$), 'by_element', 'a narrower parameter uses an index');
SELECT is(outcome($$EXECUTE tagged ('{7,3}')$$), '(2)', 'and finds the rows');
RESET plan_cache_mode;

SELECT is(outcome('SELECT ' || expression), wanted, expression) FROM (VALUES
    ($$'{a}'::exparray_text @> ARRAY['a'::varchar]$$, '(t)'),
    ($$'{1}'::exparray_int4 = ARRAY[1::int8]$$, '(t)'),
    ($$'{1}'::exparray_int4 = ARRAY[1.5]$$, 'error 42883'),
    ($$'{1}'::exparray_int4 && ARRAY[[1]]$$, 'error 2202E'),
    ($$'{1}'::exparray_int4 = NULL::int4[]$$, '()')) AS cases (expression, wanted);

-- Numbers

CREATE TABLE numbers AS SELECT unnest('{int2,int4,int8,numeric,float4,float8}'::text[]) AS type;
SELECT all_like_builtin(ARRAY(
    SELECT format($$SELECT l || r, pg_typeof((l || r)[1]), l::%2$s[]
                    FROM (SELECT '[0:1]={1,NULL}'::exparray_%1$s, '{2}'::exparray_%2$s OFFSET 0)
                        AS s (l, r)$$, one.type, other.type)
    FROM numbers AS one, numbers AS other), '|| and casts between number types');
SELECT all_like_builtin(ARRAY(
    SELECT format($$SELECT exparray_position(a, x), exparray_position(a, x, 2),
                           exparray_positions(a, x), cardinality(exparray_remove(a, x))
                    FROM (SELECT '{7,NULL,3,7}'::exparray_%s, %s::%s OFFSET 0) AS s (a, x)$$,
                  one.type, value, other.type)
    FROM numbers AS one, numbers AS other, unnest('{7,3.4,65543,4294967303,"NULL"}'::text[]) AS value
    WHERE (value, other.type) NOT IN (('65543', 'int2'), ('4294967303', 'int2'), ('4294967303', 'int4'))),
    'a search for another number type');
SELECT is(concat(exparray_position('{a,b}', 'b'), exparray_position('{1,2}', 2::int8),
                 exparray_position('{1,2}'::exparray_int8, '2'),
                 exparray_position('{1,2}'::exparray_int8, 2::int2),
                 exparray_position('{1,NULL}'::exparray_int4, NULL)), '22222',
          'untyped and narrower arguments go to the functions that they went to in 1.0');
PREPARE sought AS SELECT exparray_position('{1}'::exparray_int4, $1), exparray_has('{1}'::exparray_int2, $2);
SELECT is(parameter_types, '{int4,int2}', 'and so do parameters')
FROM pg_prepared_statements WHERE name = 'sought';

-- exparray_diff

CREATE TABLE long AS SELECT exparray_agg(i) AS a FROM generate_series(1, 100000) AS i;
SELECT is(outcome(format('SELECT coalesce(exparray_diff(%s), ''same'') FROM long', arguments)),
          ROW(wanted)::text, arguments)
FROM (VALUES
    ('a, a', 'same'),
    ('a, a::int8[]', 'same'),
    ('a, exparray_swap(a, 70000, 70001)', $$at subscript 70000: have '70000', want '70001'$$),
    ('a, exparray_pop(a)', 'have bounds [1:100000], want bounds [1:99999]'),
    ($$a[1:2], '[0:1]={1,2}'$$, 'have bounds [1:2], want bounds [0:1]'),
    ('a[1:2], ARRAY[1, NULL]', $$at subscript 2: have '2', want NULL$$),
    ('a[1:2], ARRAY[[1, 2]]', 'have bounds [1:2], want bounds [1:1][1:2]'),
    ('a[1:0], NULL::int4[]', 'have an empty array, want NULL'),
    ('NULL::exparray_int4, NULL::int4[]', 'same'),
    ($$'{1.0,NULL}'::exparray_numeric, ARRAY[1.00, NULL]$$, 'same'),
    ($$'{NULL}'::exparray_text, ARRAY['NULL']$$, $$at subscript 1: have NULL, want 'NULL'$$)
) AS cases (arguments, wanted);
SELECT throws_ok($$SELECT exparray_diff('{2}'::exparray_int4, ARRAY[1.5])$$, '42883', NULL,
                 'nothing is rounded to agree');
SELECT ok(length(words) BETWEEN 250 AND 300 AND words ~ 'have \.\.\.''ż+a.*want \.\.\.''ż+b',
          'long values are cut to where they part')
FROM repeat('ż', 5000) AS start,
     exparray_diff(exparray(ARRAY[start || 'a' || start]), ARRAY[start || 'b' || start]) AS words;

SELECT * FROM finish();
