-- Casts to json and jsonb, and from jsonb.
\pset null (null)

SELECT a, a::json AS json, a::jsonb AS jsonb
FROM (VALUES ('[0:2]={a,NULL,"\"b\""}'::exparray_text), ('{}'), (NULL)) AS v (a);

SELECT '{1.5,NaN}'::exparray_float8::jsonb AS floats, '{2024-02-29}'::exparray_date::jsonb AS dates,
       '{"{\"a\": [1]}"}'::exparray_jsonb::jsonb AS documents;

-- A row shows a JSON array, not a string.
SELECT to_jsonb(r), row_to_json(r), jsonb_build_object('a', a)
FROM (VALUES (1, '{1,2}'::exparray_int4)) AS r (id, a);

SELECT j, j::exparray_int4
FROM (VALUES ('[1, null, "3"]'::jsonb), ('[]'), ('null'), (NULL)) AS v (j);

SELECT '["a", 1.50, true, {"b": 1}, [2]]'::jsonb::exparray_text AS words,
       '[true, false]'::jsonb::exparray_bool AS bools;
SELECT unnest('["a", 1, null, [2]]'::jsonb::exparray_jsonb);

SELECT '{"a": 1}'::jsonb::exparray_int4;
SELECT '1'::jsonb::exparray_int4;
SELECT '[1.5]'::jsonb::exparray_int4;
SELECT '[[1], [2]]'::jsonb::exparray_int4;
