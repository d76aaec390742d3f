-- Extremes, sums and means, with the types, NULLs and errors of the SQL aggregates.
\pset null (null)

SELECT a, exparray_min(a) AS min, exparray_max(a) AS max, exparray_sum(a) AS sum,
       exparray_avg(a) AS avg, exparray_cumsum(a) AS cumsum
FROM (VALUES ('{3,-1,2}'::exparray_int4), ('[0:3]={NULL,1,NULL,2}'), ('{NULL}'), ('{}'), (NULL))
    AS v (a);

SELECT a, exparray_min(a) AS min, exparray_max(a) AS max, exparray_sum(a) AS sum,
       exparray_avg(a) AS avg, exparray_cumsum(a) AS cumsum
FROM (VALUES ('{0.5,NULL,2}'::exparray_float8), ('{1,NaN}'), ('{1,inf}'), ('{inf,-inf}')) AS v (a);

SELECT exparray_sum(a), exparray_avg(a), exparray_cumsum(a)
FROM (VALUES ('{1.10,NULL,2.2}'::exparray_numeric)) AS v (a);
SELECT exparray_sum(a), exparray_avg(a), exparray_cumsum(a)
FROM (VALUES ('{0.5,NULL,2}'::exparray_float4)) AS v (a);

SELECT exparray_min(a), exparray_max(a) FROM (VALUES ('{fig,NULL,apple}'::exparray_text)) AS v (a);

SELECT proargtypes[0]::regtype AS input,
       max(prorettype::regtype::text) FILTER (WHERE proname = 'exparray_sum') AS sum,
       max(prorettype::regtype::text) FILTER (WHERE proname = 'exparray_avg') AS avg,
       max(prorettype::regtype::text) FILTER (WHERE proname = 'exparray_cumsum') AS cumsum
FROM pg_proc WHERE proname IN ('exparray_sum', 'exparray_avg', 'exparray_cumsum')
GROUP BY 1 ORDER BY proargtypes[0]::regtype::text;

-- Integer sums are exact.
SELECT exparray_sum('{32767,32767}'::exparray_int2) AS int2,
       exparray_sum('{2147483647,2147483647}'::exparray_int4) AS int4,
       exparray_sum('{9223372036854775807,9223372036854775807}'::exparray_int8) AS int8;
SELECT exparray_cumsum('{-9223372036854775808,-1}'::exparray_int8);

-- Float sums overflow.
SELECT exparray_sum('{3e38,3e38}'::exparray_float4);
SELECT exparray_sum('{1e308,1e308}'::exparray_float8);
SELECT exparray_avg('{1e308,1e308}'::exparray_float8);
SELECT exparray_cumsum('{1e308,1e308}'::exparray_float8);
