-- Set operations follow SQL's: NULLs are equal, and repeats go. Results ascend from subscript 1.
\pset null (null)

SELECT a, exparray_distinct(a)
FROM (VALUES ('[0:4]={b,NULL,a,b,NULL}'::exparray_text), ('{}'), (NULL)) AS v (a);

SELECT a, b, exparray_union(a, b), exparray_intersect(a, b), exparray_except(a, b)
FROM (VALUES ('{3,1,2,1}'::exparray_int4, '{4,3,3}'::exparray_int4), ('{NULL,1}', '{NULL,2}'),
             ('[0:1]={NULL,1}', '{1}'), ('{2,1}', '{}'), ('{}', '{2,1}'), ('{1}', NULL))
    AS v (a, b);

SELECT exparray_union(a, b), exparray_intersect(a, b), exparray_except(a, b)
FROM (VALUES ('{pear,fig,apple}'::exparray_text, '{plum,fig}'::exparray_text)) AS v (a, b);

-- Equal values count once, however they are written.
SELECT cardinality(exparray_distinct('{0,-0,NaN,NaN}'::exparray_float8)) AS floats,
       cardinality(exparray_distinct('{1,1.0,1.00}'::exparray_numeric)) AS numerics;
