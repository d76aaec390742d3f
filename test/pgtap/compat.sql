-- The extension exparray_compat. untouched.sql has what it does to other queries.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TYPE early AS ENUM ('a', 'b');
CREATE TYPE late AS (p int, q text);
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
SELECT exparray_create_type('early') \gset
SELECT count(*) AS functions_before FROM pg_proc \gset
CREATE EXTENSION exparray_compat;
SELECT exparray_create_type('late'), exparray_create_type('positive') AS other \gset

CREATE TABLE calls AS SELECT unnest(ARRAY[
    'array_append(a, %s)', 'array_prepend(%s, a)', 'array_position(a, %s)',
    'array_position(a, %s, 2)', 'array_positions(a, %s) || 0', 'array_remove(a, %s)',
    'array_replace(a, %s, a[1])', 'array_replace(a, a[1], %s)']) AS call;

-- Once with a constant array, which the planner folds, and once with a column.
CREATE FUNCTION agrees(type text, builtin text, literal text, expressions text[]) RETURNS text
LANGUAGE sql RETURN (
    SELECT is(string_agg(format('%s: %s, built-in %s', expression, ours, theirs), E'\n'), NULL,
              format('%s: %s and the like', type, expressions[1]))
    FROM unnest(expressions) AS expression, unnest('{"", OFFSET 0}'::text[]) AS fence,
         concat('SELECT %s FROM (SELECT %L::%s AS a ', fence, ') AS s') AS query,
         outcome(format(query, expression, literal, type)) AS ours,
         outcome(format(query, expression, literal, builtin)) AS theirs
    WHERE differs(ours, theirs));

SELECT agrees(type, builtin, literal,
              ARRAY(SELECT format(call, value) FROM calls, unnest(arguments) AS value))
FROM (VALUES
    ('exparray_int4', 'int4[]', '[0:3]={5,NULL,7,5}',
     ARRAY['5', $$'7'$$, 'NULL', '5::int2', '7::int8', '5::positive', '(SELECT 5::int8)']),
    ('exparray_int8', 'int8[]', NULL, ARRAY['5', 'NULL', $$'5'$$]),
    ('exparray_float8', 'float8[]', '{1.5,2}', ARRAY['2', '1.5', $$'NaN'$$, '2::float4']),
    ('exparray_text', 'text[]', '{a,NULL,b}',
     ARRAY[$$'b'$$, 'NULL', $$'a'::varchar$$, $$'a'::name::text$$]),
    ('exparray_date', 'date[]', '{2001-02-03}', ARRAY[$$'2001-02-03'$$, 'NULL']),
    ('exparray_timestamptz', 'timestamptz[]', '{2001-02-03}', ARRAY[$$date '2001-02-03'$$]),
    ('exparray_early', 'early[]', '{a,b}', ARRAY[$$'b'$$, $$'a'::early$$]),
    ('exparray_late', 'late[]', '{"(1,x)"}', ARRAY[$$ROW(1, 'x')::late$$, $$'(2,y)'$$])
) AS cases (type, builtin, literal, arguments);
SELECT agrees('exparray_int4', 'int4[]', '{1,2}', ARRAY[
    'array_cat(a, a)', 'array_cat(a, ARRAY[3])', 'array_cat(ARRAY[3::int2], a)',
    $$array_cat(a, '{3}')$$, 'array_cat(NULL, a)', 'array_cat(a, NULL::int8[])',
    'array_position(a, 4294967297)', 'array_position(a, 2.0)', 'array_remove(a, 1.5)',
    'pg_typeof(array_positions(a, 1))']);
SELECT agrees('exparray_positive', 'positive[]', '{1,2}', ARRAY['array_position(a, 0)']);

SELECT is(outcome('SELECT ' || expression), wanted, expression) FROM (VALUES
    ($$array_cat('{1}'::exparray_int4, '{5000000000}'::exparray_int8)$$, '("{1,5000000000}")'),
    ($$array_append('{}'::exparray_late, ROW(1, 'x'))$$, ROW('{"(1,x)"}')::text),
    ($$array_append('{1}'::exparray_int4, 5000000000)$$, 'error 22003'),
    ($$array_append('{1}'::exparray_int4, 1.5)$$, 'error 42883'),
    ($$array_append('{1}'::exparray_int4, ARRAY[1])$$, 'error 42883'),
    ($$array_append('{1}'::exparray_int4, 'x')$$, 'error 22P02'),
    ($$array_append('{1}'::exparray_int4, version())$$, 'error 42883'),
    ($$array_append('{1}'::exparray_positive, 0)$$, 'error 23514'),
    ($$array_position('{1}'::exparray_int4, true)$$, 'error 42883'),
    ($$array_position('{calls}'::exparray_text, 'calls'::regclass)$$, 'error 42883')
) AS cases (expression, wanted);

SET TimeZone = 'UTC';
PREPARE midnight AS SELECT array_position('{2001-02-03}'::exparray_date, timestamptz '2001-02-03 00:00+00');
SELECT is(outcome('EXECUTE midnight'), '(1)', 'a date is found by its first moment');
SET TimeZone = 'Asia/Tokyo';
SELECT is(outcome('EXECUTE midnight'), '()', 'which a kept plan works out in the zone of the day');
RESET TimeZone;

PREPARE untyped AS SELECT array_append('{1}'::exparray_int4, $1);
SELECT is(outcome($$EXECUTE untyped ('2')$$), '("{1,2}")', 'an untyped parameter');

CREATE FUNCTION edits_in_place() RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := exparray_fill(1, 5000);
    address int8;
BEGIN
    a[1] := 0;
    address := probe_address(a);
    a := array_append(a, 2::int8);
    a := array_prepend('3', a);
    a := array_cat(a, ARRAY[4]);
    a := trim_array(a, 1);
    RETURN probe_address(a) = address AND (a[1], a[5002], cardinality(a)) = (3, 2, 5002);
END
$$;
SELECT ok(edits_in_place(), 'a variable is edited in place');

SELECT lives_ok($$CREATE TABLE ranked (word text, rank int GENERATED ALWAYS AS
                                           (array_position('{low,high}', word)) STORED)$$,
                'the built-in call with a literal is still immutable');
INSERT INTO ranked VALUES ('high');
SELECT is(rank, 2, 'and works') FROM ranked;
DROP TABLE ranked;

SELECT lives_ok($$SELECT exparray_drop_type('exparray_late'), exparray_drop_type('exparray_positive')$$,
                'a type can be dropped with these functions');
SELECT count(*) - :functions_before - 2 AS added FROM pg_proc \gset
DROP FUNCTION agrees, edits_in_place;
DROP EXTENSION exparray_compat;
SELECT ok(:added > 100 AND count(*) = :functions_before, 'and they go with the extension') FROM pg_proc;

SELECT * FROM finish();
