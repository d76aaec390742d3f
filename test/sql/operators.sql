-- Concatenation, comparison and containment.
\pset null (null)

SELECT a, a || a AS twice, a || 9 AS appended, 9 || a AS prepended, a || NULL::int8 AS with_null
FROM (VALUES ('[0:1]={1,2}'::exparray_int8), ('{}'), (NULL)) AS v (a);

-- As beside a built-in array, an untyped operand is an array.
SELECT a || '{3}' AS literal, a || NULL AS "null", a || ARRAY[3] AS builtin, ARRAY[0] || a AS first
FROM (VALUES ('{1,2}'::exparray_int8)) AS v (a);

-- The other operand is cast to the element type.
SELECT '{a}'::exparray_text || 'b'::varchar || 'c'::text || 'd'::name AS words,
       '{1.5}'::exparray_float8 || 2 || 2.5 AS floats,
       '{1}'::exparray_int2 || 2::int8 AS narrowed;

CREATE TEMP TABLE lists (a exparray_int8, n int4);
EXPLAIN (VERBOSE, COSTS OFF) SELECT a || n, n || a FROM lists;

SELECT '{1}'::exparray_int2 || 70000;
SELECT '{1}'::exparray_int4 || 1.5;
SELECT ARRAY[true] || '{1}'::exparray_int4;

-- Arrays compare by their elements, NULL last; then by length; then by lower bound.
SELECT a, b, a = b AS "=", a <> b AS "<>", a < b AS "<", a <= b AS "<=", a > b AS ">",
       a >= b AS ">="
FROM (VALUES ('{1,2}'::exparray_int4, '{1,2}'::exparray_int4), ('{1,2}', '{1,3}'), ('{2}', '{1,3}'),
             ('{1}', '{1,2}'), ('{1,NULL}', '{1,NULL}'), ('{NULL}', '{9}'), ('[0:0]={1}', '{1}'),
             ('{}', '{}'), ('{}', NULL)) AS v (a, b);

SELECT '{NaN,0}'::exparray_float8 = '{NaN,-0}' AS floats,
       '{1.0}'::exparray_numeric = '{1}' AS numerics;

-- Containment ignores order, repeats and bounds. A NULL element matches nothing.
SELECT a, b, a @> b AS "@>", a <@ b AS "<@", a && b AS "&&"
FROM (VALUES ('{a,b,c}'::exparray_text, '{c,a,a}'::exparray_text), ('{a}', '[0:1]={b,a}'),
             ('{a}', '{b}'), ('{a}', '{}'), ('{}', '{}'), ('{a,NULL}', '{a}'),
             ('{NULL}', '{NULL}'), ('{a}', NULL)) AS v (a, b);
