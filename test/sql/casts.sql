-- Casts to and from built-in arrays, and between exparrays.
\pset null (null)
\set SHOW_CONTEXT never

SELECT exparray(ARRAY[1, 2]), pg_typeof(exparray(ARRAY[1, 2])), pg_typeof(exparray(ARRAY['a']));

-- NULLs and the lower bound survive both ways.
SELECT builtin, builtin::exparray_text AS there, builtin::exparray_text::text[] AS back
FROM (VALUES ('[0:2]={a,NULL,c}'::text[]), ('{}'), (NULL)) AS v (builtin);

-- They are assignment casts, so variables, results and columns need no written cast.
CREATE FUNCTION pg_temp.with_three(builtin int4[]) RETURNS int4[] LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := builtin;
BEGIN
    a[3] := 3;
    RETURN a;
END
$$;
SELECT pg_temp.with_three(ARRAY[1, 2]);

CREATE TEMP TABLE lists (wide exparray_int8, words exparray_text, builtin int4[]);
INSERT INTO lists VALUES (ARRAY[1, 2], ARRAY['a'::varchar], '{3}'::exparray_int4) RETURNING *;
ALTER TABLE lists ALTER builtin TYPE exparray_int4, ALTER words TYPE text[];
SELECT builtin, pg_typeof(builtin), words, pg_typeof(words) FROM lists;

-- Numbers convert as the elements of a built-in array do.
SELECT '[0:2]={1.5,NULL,2.5}'::exparray_numeric::exparray_int4 AS rounded,
       '{1,2}'::exparray_int2::exparray_float8 AS widened;
SELECT '{70000}'::exparray_int4::exparray_int2;

-- What only takes a built-in array needs the cast.
SELECT 2 = ANY ('{1,2}'::exparray_int4::int4[]) AS found,
       concat_ws('-', VARIADIC '{a,b}'::exparray_text::text[]) AS joined;
SELECT 2 = ANY ('{1,2}'::exparray_int4);

-- A domain over an exparray checks every new value.
CREATE DOMAIN pg_temp.pair AS exparray_int4 CHECK (cardinality(VALUE) = 2);
SELECT (ARRAY[1, 2]::exparray_int4::pg_temp.pair)[2];
SELECT '{1}'::pg_temp.pair;

SELECT exparray(ARRAY[[1, 2], [3, 4]]);
