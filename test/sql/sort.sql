-- Sorting, and searching a sorted array.
\pset null (null)

-- The order is that of ORDER BY. Equal elements keep theirs in exparray_argsort.
SELECT descending, nulls_first, exparray_sort(a, descending, nulls_first),
       exparray_argsort(a, descending, nulls_first)
FROM (VALUES ('[0:4]={2,NULL,1,3,1}'::exparray_int4)) AS v (a),
     (VALUES (false, NULL), (false, true), (true, NULL), (true, false))
         AS options (descending, nulls_first);

SELECT exparray_sort('{NaN,1,-inf,NULL,inf,-0,-1}'::exparray_float8) AS floats,
       exparray_sort('{10,9.5,NaN,-1}'::exparray_numeric, descending => true) AS numerics;
SELECT exparray_sort('{b,B,"",a}'::exparray_text COLLATE "C") AS words,
       exparray_sort('{t,NULL,f}'::exparray_bool, nulls_first => true) AS bools,
       exparray_sort('{}'::exparray_date) AS empty, exparray_sort(NULL::exparray_uuid) AS "null";
SELECT exparray_sort('{1}'::exparray_int4, NULL);

-- One array in the order of another
SELECT exparray_take(names, exparray_argsort(ages)) AS youngest_first
FROM (VALUES ('{Ann,Bo,Cy}'::exparray_text, '{41,7,23}'::exparray_int4)) AS v (names, ages);

-- NULL is the greatest element.
SELECT x, exparray_bsearch(a, x), exparray_bisect(a, x), exparray_insert_sorted(a, x)
FROM (VALUES ('[0:4]={10,20,20,30,NULL}'::exparray_int4)) AS v (a),
     unnest(ARRAY[5, 10, 20, 25, 35, NULL]) AS x;

SELECT a, exparray_bsearch(a, 'm'), exparray_bisect(a, 'm'), exparray_insert_sorted(a, 'm')
FROM (VALUES ('{a,b}'::exparray_text), ('{m,z}'), ('{}'), (NULL)) AS v (a);
