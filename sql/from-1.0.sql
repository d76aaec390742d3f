-- What changes in the objects that version 1.0 made. finish.sql adds the new ones.

SELECT exparray_extend_type(type, VARIADIC ARRAY[
    'ALTER FUNCTION {schema}.exparray_concat({type}, anynonarray)
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat(anynonarray, {type})
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat({type}, anyarray)
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat(anyarray, {type})
         {cast volatility} PARALLEL {cast safety}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat({type}, text)
         {cast volatility} PARALLEL {cast safety}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat(text, {type})
         {cast volatility} PARALLEL {cast safety}']::pg_catalog.text[])
FROM exparray_types();

