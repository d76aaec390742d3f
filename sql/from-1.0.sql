-- What changes in the objects that version 1.0 made. finish.sql adds the new ones.

SELECT exparray_extend_type(type, VARIADIC ARRAY[
    'ALTER FUNCTION {schema}.exparray_concat({type}, anynonarray) {concat volatility}',
    'ALTER FUNCTION {schema}.exparray_concat(anynonarray, {type}) {concat volatility}',
    'ALTER FUNCTION {schema}.exparray_concat({type}, anyarray) {concat volatility}',
    'ALTER FUNCTION {schema}.exparray_concat(anyarray, {type}) {concat volatility}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat({type}, text) {concat volatility}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat(text, {type}) {concat volatility}'])
FROM exparray_types();

