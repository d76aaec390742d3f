-- +, -, * and /, against the same SQL on each element. The property tests have random input.
\ir include/oracle.sql
SELECT no_plan();

CREATE TABLE edges (type text, value text);
INSERT INTO edges SELECT type, unnest('{NULL,0,1,-1,7}' || values) FROM (VALUES
    ('int2', '{-32768,32767,182}'::text[]),
    ('int4', '{-2147483648,2147483647,46341,40000}'),
    ('int8', '{-9223372036854775808,9223372036854775807,3037000500}'),
    ('float4', '{-0,NaN,Infinity,-Infinity,3.4028235e38,-3e38,1e-45,0.1,1.0141205e31}'),
    ('float8', '{-0,NaN,Infinity,-Infinity,1.7976931348623157e308,5e-324,1e-60,0.1,
                 9.9792015476736e291}'),
    ('numeric', '{NaN,Infinity,-Infinity,1.50,1e-30}')
) AS types (type, values);

-- A value or an error. Overflow and underflow share an SQLSTATE, so their messages count too.
CREATE FUNCTION answer(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text', expression) INTO result;
    RETURN result;
EXCEPTION WHEN data_exception THEN
    RETURN 'error ' || SQLSTATE || substring(SQLERRM FROM 'overflow|underflow|$');
END $$;

-- Long enough for the vector loops.
SELECT is(string_agg(ours, E'\n') FILTER (WHERE differs(answer(ours), answer(sql), '{22003,22012}')), NULL,
          format('every pair of edge values of %s, in two arrays', l.type))
FROM edges AS l JOIN edges AS r USING (type), unnest('{+,-,*,/}'::text[]) AS op,
     format('(exparray_fill(%2$L::%1$s, 128) %3$s exparray_fill(%4$L::%1$s, 128))[128]',
            type, l.value, op, r.value) AS ours,
     format('%2$L::%1$s %3$s %4$L::%1$s', type, l.value, op, r.value) AS sql
WHERE NOT :slow OR l.value = '-1'
GROUP BY l.type ORDER BY l.type;

SELECT is(string_agg(ours, E'\n') FILTER (WHERE differs(answer(ours), answer(sql), '{22003,22012}')), NULL,
          format('an array of %s, and a number of any type that fits on either side', e.type))
FROM edges AS e, edges AS x, unnest('{+,-,*,/}'::text[]) AS op,
     unnest(ARRAY['%1$s %2$s %3$s', '%3$s %2$s %1$s']) AS sides,
     format('(%L::%s)', x.value, x.type) AS number,
     format('(' || sides || ')[128]', format('exparray_fill(%L::%s, 128)', e.value, e.type), op,
            number) AS ours,
     format('(' || sides || ')::%4$s', format('%L::%s', e.value, e.type), op, number, e.type) AS sql
WHERE (x.type LIKE 'int%' OR e.type LIKE 'float%' OR e.type = x.type)
  AND (NOT :slow OR (e.value, op) = ('-1', '/'))
GROUP BY e.type ORDER BY e.type;

SELECT is(string_agg(ours, E'\n') FILTER (WHERE differs(answer(ours), answer(sql), '{22003}')), NULL,
          'the prefix -')
FROM edges, format('(-exparray_fill(%L::%s, 128))[128]', value, type) AS ours,
     format('-(%L::%s)', value, type) AS sql;

SELECT is(answer(format($$pg_typeof('{1}'::exparray_%s * 2)$$, type)), 'exparray_' || type,
          format('a * 2 keeps the type %s', type))
FROM edges GROUP BY type ORDER BY type;

SELECT throws_ok(format('SELECT %s', expression), code, NULL, expression) FROM (VALUES
    ($$'{2}'::exparray_int4 * 1.5$$, '42883'),
    ($$1.5::float8 * '{2}'::exparray_int8$$, '42883'),
    ($$'{2}'::exparray_numeric * 1.5::float8$$, '42883'),
    ($$'{2}'::exparray_int4 + NULL::date$$, '42883'),
    ($$'{2}'::exparray_float8 + '1'::text$$, '42883'),
    ($$'{2}'::exparray_int4 + '{2}'::exparray_float8$$, '42883'),
    ($$'{1,2}'::exparray_int4 + '{1}'$$, '2202E'),
    ($$'{}'::exparray_numeric / '{1}'$$, '2202E'),
    ($$'{1,-2147483648,1}'::exparray_int4 / '{1,-1,0}'$$, '22003'),
    ($$'{1,-2147483648,1}'::exparray_int4 / '{0,-1,1}'$$, '22012')
) AS errors (expression, code);

CREATE DOMAIN weight AS int2;
CREATE DOMAIN series AS exparray_float8;
SELECT is(answer(expression), wanted, expression) FROM (VALUES
    ($$'[0:1]={1,2}'::exparray_int4 + '[5:6]={10,20}'$$, '[0:1]={11,22}'),
    ($$'[0:1]={1,2}'::exparray_int4 - exparray_reverse('[5:6]={10,20}'::exparray_int4)$$,
     '[0:1]={-19,-8}'),
    ($$'{NULL,6,5}'::exparray_int4 / '{0,3,NULL}'$$, '{NULL,2,NULL}'),
    ($$'[0:1]={1,2}'::exparray_int4 / NULL::int4$$, '[0:1]={NULL,NULL}'),
    ($$NULL::exparray_int4 * 2$$, NULL),
    ($$'{}'::exparray_int4 / 0$$, '{}'),
    ($$'{1.5}'::series * 2::weight + '{1}'::series$$, '{4}')
) AS answers (expression, wanted);

-- In place.

CREATE FUNCTION after_failure(type text, last text, statement text) RETURNS text
LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($$DO $do$
        DECLARE
            a exparray_%1$s := ARRAY(SELECT generate_series(1, 20000));
            b exparray_%1$s := exparray_fill(2::%1$s, 20000);
            before text;
        BEGIN
            a[20000] := %2$L;
            b[20000] := %2$L;
            before := a;
            BEGIN
                %3$s;
            EXCEPTION WHEN data_exception THEN
                PERFORM set_config('test.outcome', (a::text = before)::text, true);
                RETURN;
            END;
            PERFORM set_config('test.outcome', 'no error', true);
        END $do$ $$, type, last, statement);
    RETURN current_setting('test.outcome');
END $outer$;

SELECT is(array_agg(DISTINCT after_failure(type, last, statement)), '{true}',
          format('a failure at the last %s leaves a as it was', type))
FROM (VALUES ('int2', '32767'), ('int4', '2147483647'), ('int8', '9223372036854775807'),
             ('float4', '3e38'), ('float8', '1.7e308'), ('numeric', '9e131071')) AS t (type, last),
     unnest(ARRAY['a := a + b', 'a := b + a', 'a := a + a', 'a := a - -b', 'a := -b - a',
                  'a := a * 2', 'a := a * b', 'b[20000] := 0; a := a / b', 'a := a * 1 + b',
                  'b[1] := NULL; a := a + b', 'a := a + 2', 'a := -2 - a']) AS statement
WHERE type LIKE 'int%' OR statement NOT IN ('a := a + 2', 'a := -2 - a')
GROUP BY type ORDER BY type;

CREATE EXTENSION probe;
CREATE FUNCTION stays_in_place(type text, statement text) RETURNS bool LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($$DO $do$
        DECLARE
            a exparray_%1$s := exparray_fill(6::%1$s, 1000);
            b exparray_%1$s := exparray_fill(2::%1$s, 1000);
            before int8;
            after int8;
        BEGIN
            a[1] := 8;
            before := probe_address(a);
            %2$s;
            after := probe_address(a);
            PERFORM set_config('test.outcome', (after = before)::text, true);
        END $do$ $$, type, statement);
    RETURN current_setting('test.outcome');
END $outer$;

SELECT is(array_agg(statement) FILTER (WHERE NOT stays_in_place(type, statement)), NULL,
          format('a variable of %s is edited in place', type))
FROM unnest('{int2,int4,int8,float4,float8}'::text[]) AS type,
     unnest(ARRAY['a := a + b', 'a := b - a', 'a := a * 2', 'a := 9 / a', 'a := -a', 'a := a * a',
                  'b[2] := NULL; a := a / b']) AS statement
GROUP BY type ORDER BY type;
SELECT ok(NOT stays_in_place('int8', 'a := b + b'), 'a new value would be noticed');

CREATE FUNCTION with_other_versions() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 600);
    older exparray_int8;
    part exparray_int8;
    holes exparray_int8;
BEGIN
    a[1] := 5;
    older := exparray_pop(a, 0);
    part := a[2:];
    a := a + older;
    part := part * 7;
    older := older - 1;
    a := a + (a[2:] || 100::int8);
    holes := exparray_pop(a, 0);
    holes[2] := NULL;
    a := a + holes;
    a[3] := 0;
    RETURN concat(a[1:3], a[600], older[1:2], part[1:2], holes[1:3], exparray_sum(a));
END $$;
SELECT is(with_other_versions(), '{24,NULL,0}204{4,0}{7,7}{12,NULL,4}4996',
          'versions that share a store keep their values');

-- The searches before the edit are enough to give the array a look-up index.
CREATE FUNCTION found_after_edit() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := ARRAY(SELECT generate_series(1, 5000));
    place int;
BEGIN
    a[1] := 1;
    FOR i IN 1..5000 LOOP
        place := exparray_position(a, i::int8);
    END LOOP;
    a := a * 2;
    RETURN format('%s,%s', exparray_position(a, 9000::int8), exparray_position(a, 4001::int8));
END $$;
SELECT is(found_after_edit(), '4500,', 'a search sees the new values');

CREATE AGGREGATE total(exparray_int4) (SFUNC = exparray_add, STYPE = exparray_int4);
SELECT is(array_agg(running::text), ARRAY['{1,1}', '{3,3}', '{6,6}'],
          'exparray_add serves as a transition function, and changes no earlier result')
FROM (SELECT total(exparray_fill(i, 2)) OVER (ORDER BY i) AS running
      FROM generate_series(1, 3) AS i) AS rows;

SELECT * FROM finish();
