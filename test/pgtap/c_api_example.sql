-- The extension in test/modules/example, which the manual offers as a model.
CREATE EXTENSION exparray_example;
CREATE EXTENSION probe;
SELECT plan(20);

CREATE TABLE stored AS
SELECT exparray_agg(i::float8) AS numbers, exparray_agg('w' || i) AS words,
       exparray_agg(i::int8) AS counts
FROM generate_series(1, 1000) AS i;

SELECT is(example_dot('{1,2,3}', '[0:2]={4,5,6}'), 32::float8, 'flat only: flat arguments');
SELECT is(example_dot(probe_as(a, 'read-write'), probe_as(a, 'short')), 14::float8,
          'flat only: expanded and short arguments')
FROM CAST('{1,2,3}' AS exparray_float8) AS a;
SELECT is(example_dot(numbers, numbers), 333833500::float8, 'flat only: stored arguments')
FROM stored;
SELECT is(example_dot('{}', '{}'), 0::float8, 'flat only: empty arrays');
SELECT throws_ok($$SELECT example_dot('{1,NULL}', '{1,2}')$$, '22004');
SELECT throws_ok($$SELECT example_dot('{1}', '{1,2}')$$, '2202E');

CREATE FUNCTION from_bytes(bytea) RETURNS exparray_float8 AS 'byteasend' LANGUAGE internal STRICT;
SELECT throws_ok($$SELECT example_dot(from_bytes('\x01'), '{}')$$, 'XX001');
SELECT throws_ok($$SELECT example_dot(from_bytes(substr(probe_bytes(a), 1, 28)), a)
                   FROM CAST('{1,2}' AS exparray_float8) AS a$$, 'XX001');

SELECT is(example_middle('[-4:-2]={a,b,c}'), 'b', 'either format: flat');
SELECT is(example_middle(exparray_append('{a,b,c,d}'::exparray_text, random()::text)), 'c',
          'either format: expanded');
SELECT is(example_middle(words), 'w501', 'either format: stored') FROM stored;
SELECT is(example_middle('{}'), NULL, 'either format: empty');
SELECT is(example_middle('{a,NULL,c}'), NULL, 'either format: a NULL');

SELECT is(example_increment('{1,2}', 2, 40), '{1,42}', 'edit: adds');
SELECT is(example_increment('{1,2}', 4), '{1,2,NULL,1}', 'edit: grows the array');
SELECT is((example_increment(counts, 1000))[999:], '{999,1001}', 'edit: stored') FROM stored;

CREATE FUNCTION edits() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_append('{1,2}'::exparray_int8, 3);
    b exparray_int8;
    address int8;
    is_same bool;
BEGIN
    a[1] := 10;
    b := example_increment(a, 1);
    RETURN NEXT is(a::text || b::text, '{10,2,3}{11,2,3}', 'edit: spares a read-only argument');

    address := probe_address(a);
    is_same := probe_address(example_increment(probe_as(a, 'read-write'), 2)) = address;
    RETURN NEXT ok(is_same AND a = '{10,3,3}' AND b = '{11,2,3}', 'edit: in place if read-write');

    BEGIN
        a := example_increment(a, 3);
        is_same := probe_address(a) = address;
        a := example_increment(a, 1, 9223372036854775807);
    EXCEPTION WHEN numeric_value_out_of_range THEN
        RETURN NEXT is(a, '{10,3,4}', 'edit: an overflow changes nothing');
    END;
    RETURN NEXT is(is_same, current_setting('server_version_num')::int >= 180000,
                   'edit: from 18 on, PL/pgSQL passes its variable read-write');
END
$$;
SELECT edits();

SELECT finish();
