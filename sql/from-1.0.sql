-- What changes in the objects that version 1.0 made. finish.sql adds the new ones.

SELECT exparray_extend_type(type, VARIADIC ARRAY(
    SELECT format('%sALTER FUNCTION {schema}.exparray_concat(%s) {cast volatility} PARALLEL {cast safety}',
                  condition, arguments)
    FROM (VALUES ('', '{type}, anynonarray'), ('', 'anynonarray, {type}'),
                 ('', '{type}, anyarray'), ('', 'anyarray, {type}'),
                 ('{if string} ', '{type}, text'), ('{if string} ', 'text, {type}')
    ) AS overloads (condition, arguments)))
FROM exparray_types();
