-- Text and binary input and output are those of a built-in array.
\pset null (null)

SELECT '{1,2,3}'::exparray_int4 AS plain, ' { 1 , null } '::exparray_int4 AS spaced,
       '{}'::exparray_int4 AS empty, '[-1:0]={7,8}'::exparray_int4 AS with_bounds;

-- Quoting
SELECT $${plain,"two words","",NULL,"NULL","a,b","\"","\\","{}",żółw}$$::exparray_text;

-- Every standard type
\x on
SELECT '{t,no,NULL}'::exparray_bool,
       '{-32768,32767}'::exparray_int2,
       '{-2147483648,2147483647}'::exparray_int4,
       '{-9223372036854775808,9223372036854775807}'::exparray_int8,
       '{1.5,-0,NaN,inf}'::exparray_float4,
       '{1e308,5e-324,-inf}'::exparray_float8,
       '{1.50,1e20,NaN}'::exparray_numeric,
       '{a,NULL}'::exparray_text,
       '{"\\x00ff",""}'::exparray_bytea,
       '{A0EEBC999C0B4EF8BB6D6BB9BD380A11}'::exparray_uuid,
       '{2024-02-29,infinity}'::exparray_date,
       '{"2024-02-29 12:00"}'::exparray_timestamp,
       '{-infinity,infinity}'::exparray_timestamptz,
       '{"{\"a\":1}",NULL,"null"}'::exparray_jsonb;
\x off

-- Elements obey the session's settings.
SET datestyle = German;
SELECT '{2024-02-29}'::exparray_date;
RESET datestyle;

-- Binary output
SELECT a, exparray_int2_send(a), exparray_int2_send(a) = array_send(a::int2[]) AS as_builtin
FROM (VALUES ('{}'::exparray_int2), ('[0:1]={5,NULL}')) AS v (a);

-- COPY
CREATE TEMP TABLE lists (a exparray_text);
COPY lists FROM stdin;
{a,"b c"}
\N
[0:0]={NULL}
\.
COPY lists TO stdout (FORMAT csv, NULL none);

-- Bad input
SELECT '{{1,2},{3,4}}'::exparray_int4;
SELECT '{1,two}'::exparray_int4;
SELECT '{32768}'::exparray_int2;
SELECT '[2:1]={}'::exparray_int4;
SELECT '{1}'::exparray_int4(3);

-- The details of these differ between server versions.
\set VERBOSITY terse
SELECT '1,2'::exparray_int4;
SELECT '{1,2'::exparray_int4;
SELECT '[1:3]={1,2}'::exparray_int4;
