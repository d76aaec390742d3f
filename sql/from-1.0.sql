-- What changes in the objects that version 1.0 made. finish.sql adds the new ones.

SELECT exparray_extend_type(type, VARIADIC ARRAY[
    'ALTER FUNCTION {schema}.exparray_concat({type}, anynonarray) {cast volatility}',
    'ALTER FUNCTION {schema}.exparray_concat(anynonarray, {type}) {cast volatility}',
    'ALTER FUNCTION {schema}.exparray_concat({type}, anyarray) {cast volatility}',
    'ALTER FUNCTION {schema}.exparray_concat(anyarray, {type}) {cast volatility}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat({type}, text) {cast volatility}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat(text, {type}) {cast volatility}'])
FROM exparray_types();

