-- What would pass a limit is refused before memory is taken for it, and leaves the variable alone.
\ir ../fixtures/slow.sql
\if :slow
    \set capped false
\else
    SELECT version() ~ 'linux' AS capped \gset
\endif

SET jit = off;

-- Caps this backend's address space. An attempt that went ahead would fail with 53200.
\if :capped
    SELECT format('COPY (SELECT WHERE false) TO PROGRAM ''prlimit --pid %s --as=%s''',
                  pg_backend_pid(), 1 << 30) \gexec
\endif

-- The most address space that this backend has ever had, in bytes.
CREATE FUNCTION peak_memory() RETURNS int8 LANGUAGE sql
RETURN substring(pg_read_file('/proc/self/status') FROM 'VmPeak:\s*(\d+) kB')::int8 * 1024;

-- The SQLSTATE of a statement on the variable a, and whether a is then as it was.
CREATE FUNCTION attempt(type text, literal text, statement text, preparation text) RETURNS text
LANGUAGE plpgsql AS $attempt$
BEGIN
    EXECUTE format($$
        CREATE OR REPLACE FUNCTION attempted() RETURNS text LANGUAGE plpgsql AS $body$
        DECLARE
            a %1$s := %2$L;
            max CONSTANT int := 2147483647;
            min CONSTANT int := -2147483648;
        BEGIN
            %4$s
            %3$s;
            RETURN a::text;
        EXCEPTION WHEN OTHERS THEN
            RETURN concat_ws(' and ', SQLSTATE, nullif(a::text, %2$L));
        END$body$
    $$, type, literal, statement, preparation);
    RETURN attempted();
END
$attempt$;

-- On a flat value and on an expanded one, of fixed and of variable width.
CREATE FUNCTION outcomes(literal text, statement text, elements text[] DEFAULT '{int8,text}')
RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(DISTINCT attempt('exparray_' || element, literal, statement, preparation),
                          ' or ')
        FROM unnest(elements) AS element,
             unnest(ARRAY['', 'a := exparray_cat(a, NULL);']) AS preparation);

\set top '[2147483644:2147483646]={1,2,3}'
\set bottom '[-2147483648:-2147483646]={1,2,3}'

CREATE TABLE cases (literal text, statement text, outcome text);
INSERT INTO cases VALUES
    -- Too many elements
    ('{1,2,3}', 'a[2000000000] := 1', '54000'),
    ('{1,2,3}', 'a[-2000000000] := 1', '54000'),
    ('{1,2,3}', 'a[2000000000] := NULL', '54000'),
    ('{1,2,3}', 'a[134217728] := 1', '54000'),
    ('{1,2,3}', 'a[max] := 1', '54000'),
    ('{1,2,3}', 'a[min] := 1', '54000'),
    ('{1,2,3}', 'a[2000000000:2000000002] := a', '54000'),
    ('{1,2,3}', 'a[min:max] := a', '54000'),
    ('{1,2,3}', 'a := exparray_fill(a[1], 134217728)', '54000'),
    ('{1,2,3}', 'a := exparray_fill(a[1], max)', '54000'),
    ('{1,2,3}', 'a := exparray_fill(a[0], max)', '54000'),
    ('{1,2,3}', 'a := exparray_fill(a[1], -1)', '54000'),
    ('{1,2,3}', 'a := exparray_fill(a[1], min)', '54000'),
    (:'top', 'a[min] := 1', '54000'),
    (:'bottom', 'a[max] := 1', '54000'),
    (:'bottom', 'a[0] := 1', '54000'),

    -- Few enough elements, but too many bytes
    ('{1,2,3}', 'a := exparray_fill(a[1], 134217727)', '54000'),

    -- As in a built-in array, the last subscript is 2147483646.
    (:'top', 'a[max] := 4', '54000'),
    (:'top', 'a[max:max] := a', '54000'),
    (:'top', 'a := exparray_append(a, a[max - 1])', '54000'),
    (:'top', 'a := exparray_append(a, NULL)', '54000'),
    (:'top', 'a := exparray_prepend(a[max - 1], a)', '54000'),
    (:'top', 'a := a || a', '54000'),
    (:'top', 'a := exparray_insert(a, max, a[max - 1])', '54000'),
    (:'top', 'a := exparray_insert_sorted(a, a[max - 2])', '54000'),
    (:'top', 'a := exparray_heap_push(a, a[max - 2])', '54000'),
    (:'top', 'a := (SELECT exparray_cat_agg(a) FROM generate_series(1, 2))', '54000'),
    ('{}', 'a[max] := 1', '54000'),
    (:'bottom', 'a := exparray_prepend(a[min], a)', '22003'),

    -- Positions and counts far outside
    (:'top', 'a := exparray_insert(a, min, NULL)', '2202E'),
    (:'bottom', 'a := exparray_insert(a, max, NULL)', '2202E'),
    (:'top', 'a := exparray_delete(a, max - 1, max)', '2202E'),
    (:'bottom', 'a := exparray_delete(a, min, min)', '2202E'),
    (:'top', 'a := exparray_swap(a, min, max)', '2202E'),
    (:'top', 'a := exparray_pop(a, max)', '2202E'),
    (:'bottom', 'a := exparray_shift(a, min)', '2202E'),
    ('{1,2,3}', 'a[max:min] := a', '2202E'),
    ('{1,2,3}', 'a[1:100000000] := a', '2202E'),
    ('{1,2,3}', 'a := exparray_sample(a, max)', '22023'),

    -- What is just within the limits works.
    ('{}', 'a[max - 1] := 1', '[2147483646:2147483646]={1}'),
    ('{}', 'a[min] := 1', '[-2147483648:-2147483648]={1}'),
    (:'top', 'a[max - 5] := 0', '[2147483642:2147483646]={0,NULL,1,2,3}'),
    (:'bottom', 'a[min + 4] := 5', '[-2147483648:-2147483644]={1,2,3,NULL,5}'),
    (:'top', 'a := a[min:max]', '{1,2,3}'),
    (:'bottom', 'a := a[min:max]', '{1,2,3}'),
    (:'top', 'a := a[max:]', '{}'),
    (:'bottom', 'a := a[max:min]', '{}'),
    (:'bottom', 'a := a[:min]', '{1}'),
    (:'top', 'a := ARRAY[a[min], a[max - 1], a[max]]', '{NULL,3,NULL}'),
    (:'bottom', 'a := ARRAY[a[min], a[max]]', '{1,NULL}'),
    (:'top', 'a := exparray_take(a, exparray(ARRAY[min, max - 1, max]))', '{NULL,3,NULL}'),
    (:'bottom', 'a := exparray_take(a, exparray(ARRAY[min, max]))', '{1,NULL}'),
    (:'top', 'a := exparray_shift(a)', '[2147483644:2147483645]={2,3}'),
    (:'top', 'a := exparray_reverse(a)', '[2147483644:2147483646]={3,2,1}'),
    (:'top', 'RETURN exparray_bisect(a, NULL)', '2147483647'),
    (:'top', 'RETURN exparray_bsearch(a, a[max - 1])', '2147483646'),
    (:'top', 'RETURN exparray_position(a, a[max - 1], min)', '2147483646'),
    (:'bottom', 'RETURN exparray_position(a, a[min], max) IS NULL', 'true'),
    (:'top', 'RETURN exparray_argsort(a, true)', '{2147483646,2147483645,2147483644}'),
    (:'bottom', 'RETURN ARRAY(SELECT exparray_subscripts(a, true))',
     '{-2147483646,-2147483647,-2147483648}'),
    (:'top', 'RETURN ARRAY[exparray_first(a), exparray_last(a)]', '{1,3}'),
    (:'top', 'RETURN exparray_to_array(a)', :'top');

-- A binary COPY hands the bytes of a bytea to the column's receive function.
CREATE TABLE received (a exparray_int8);
CREATE FUNCTION receive(VARIADIC words int[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    file text := format('%s/limits.%s', current_setting('data_directory'), pg_backend_pid());
BEGIN
    EXECUTE format('COPY (SELECT %L::bytea) TO %L (FORMAT binary)',
                   (SELECT string_agg(int4send(word), '') FROM unnest(words) AS word), file);
    TRUNCATE received;
    EXECUTE format('COPY received FROM %L (FORMAT binary)', file);
    RETURN (SELECT a::text FROM received);
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END
$$;

SELECT plan(count(*)::int + 27) FROM cases;

\if :capped
    SELECT peak_memory() AS peak_at_start \gset
\endif

SELECT is(outcomes(literal, statement), outcome, format('%s on %s', statement, literal)) FROM cases;

SELECT is(outcomes('{1,2,3}', 'a[134217727] := 1', '{int8}'), '54000', 'padding past 1 GB');
SELECT is(outcomes('{}', 'a := exparray_fill(gen_random_uuid(), 70000000)', '{uuid}'), '54000',
          'wide elements past 1 GB');
SELECT is(outcomes('{}', statement, '{text}'), '54000', statement)
FROM unnest(ARRAY[
    $$a := exparray_fill(repeat('x', 100000), 11000)$$,
    $$a := exparray_fill(repeat('x', 100000), 43000)$$,
    $$a := exparray_take(exparray_fill(repeat('x', 100000), 1), exparray_fill(1, 11000))$$,
    $$a := exparray_replace(exparray_fill(''::text, 11000), '', repeat('x', 100000))$$
]) AS statement;

SELECT is(outcomes('{}', format('a := %L::text', literal)), outcome, literal)
FROM (VALUES
    ('[1:2000000000]={1}', '22P02'),
    ('[2147483647:2147483647]={1}', '54000')
) AS inputs (literal, outcome);

-- Dimensions, flags, element type, a length and a lower bound for each dimension, elements.
SELECT is(receive(VARIADIC words), outcome, description)
FROM (VALUES
    ('{1,0,20, 1,5, 8,0,7}'::int[], '[5:5]={7}', 'a true binary value'),
    ('{1,0,20, 2,1, 8,0,7}', '08P01', 'one element short'),
    ('{1,0,20, 134217727,1, 8,0,7}', '22P03', 'a claim of the most elements'),
    ('{1,0,20, 20000000,1, 8,0,7}', '22P03', 'a claim that would fit under the cap'),
    ('{1,0,20, 134217727,1}', '22P03', 'and none carried'),
    ('{2,0,20, 11585,1, 11585,1, 8,0,7}', '22P03', 'the same claim in two dimensions'),
    ('{1,0,20, 2147483647,1, 8,0,7}', '54000', 'a claim past the limit'),
    ('{1,0,20, -1,1}', '54000', 'a negative claim'),
    ('{1,0,20, 1,2147483647, 8,0,7}', '54000', 'a bound past the limit'),
    ('{1,0,20, 1,1, 2147483647,0,7}', '22P03', 'an element that claims 2 GB'),
    ('{2147483647,0,20}', '54000', 'too many dimensions')
) AS messages (words, outcome, description);

\if :capped
    -- "At once", without a clock: to start on any of those would take a hundred megabytes or more.
    SELECT cmp_ok(peak_memory() - :peak_at_start, '<', 32::int8 << 20, 'no refusal took memory');

    -- These are within the limits. That they fail shows that the cap is in force.
    SELECT is(outcomes('{1,2,3}', statement), '53200', statement || ' runs out of memory')
    FROM unnest(ARRAY['a[130000000] := 1', 'a[-130000000] := 1',
                      'a := exparray_fill(a[0], 130000000)']) AS statement;
\else
    SELECT skip('no memory cap', 4);
\endif

-- An array that is really full. Both ends are marked, to show a shift.
CREATE FUNCTION grow_full_array() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    most CONSTANT int := 134217727;
    a exparray_bool := exparray_fill(false, most);
    way text;
    outcome text;
BEGIN
    a[1] := true;
    a[most] := true;
    FOREACH way IN ARRAY '{append,prepend,insert,cat}'::text[] LOOP
        BEGIN
            CASE way
                WHEN 'append' THEN a := exparray_append(a, false);
                WHEN 'prepend' THEN a := exparray_prepend(false, a);
                WHEN 'insert' THEN a := exparray_insert(a, 2, true);
                WHEN 'cat' THEN a := exparray_cat(a, a);
            END CASE;
            outcome := 'grown';
        EXCEPTION WHEN OTHERS THEN
            outcome := SQLSTATE;
        END;
        RETURN NEXT is(concat_ws(' ', outcome, cardinality(a), a[1], a[2], a[most - 1], a[most]),
                       '54000 134217727 t f f t', way || ' on a full array');
    END LOOP;
END
$$;
\if :slow
    SELECT skip('too slow', 4);
\else
    SELECT grow_full_array();
\endif

SELECT * FROM finish();
