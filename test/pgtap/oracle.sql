-- The helpers that compare with a built-in array can fail.
\ir include/oracle.sql
SELECT plan(6);

SELECT is(difference_from_builtin(query, errors) IS NOT NULL, is_difference, description)
FROM (VALUES
    ($$SELECT '{1}'::exparray_int4$$, '{}'::text[], false, 'the same rows'),
    ($$SELECT pg_typeof('{1}'::exparray_int4)$$, '{}', true, 'other rows'),
    ($$SELECT '{x}'::exparray_int4$$, '{}', true, 'the same error'),
    ($$SELECT '{x}'::exparray_int4$$, '{22003}', true, 'the same error, where another was asked for'),
    ($$SELECT '{x}'::exparray_int4$$, '{22P02}', false, 'the error that was asked for'),
    ('SELECT 1', '{}', true, 'a query that has no exparray')
) AS cases (query, errors, is_difference, description);

SELECT * FROM finish();
