-- An edit that is assigned to its own variable changes it in place. Nothing else can tell.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

-- An edit through a read-only pointer shares the store, which moves it to the top context.
CREATE FUNCTION is_store_shared() RETURNS bool LANGUAGE sql
RETURN EXISTS (SELECT FROM pg_backend_memory_contexts
               WHERE name = 'exparray store' AND level = (SELECT min(level) + 1
                                                          FROM pg_backend_memory_contexts));

-- The exception block keeps the server from simply handing the variable over.
CREATE FUNCTION run(statement text, OUT result text, OUT was_in_place bool) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.trial(OUT result text, OUT was_in_place bool)
        LANGUAGE plpgsql AS $trial$
        DECLARE
            a exparray_text := '{a,b,c,d}';
            zero int := 0;
        BEGIN
            a[1] := 'a';
            BEGIN
                %s;
            EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
                result := SQLSTATE || ' ';
            END;
            was_in_place := NOT is_store_shared();
            result := concat(result, a);
        END
        $trial$ $make$, statement);
    SELECT * INTO result, was_in_place FROM pg_temp.trial();
END
$$;

SELECT is(ROW(result, was_in_place)::text, ROW(expected, true)::text, statement)
FROM (VALUES
    ($$a[2] := 'x'$$, '{a,x,c,d}'),
    ('a[1] := a[2] || a[1]', '{ba,b,c,d}'),
    ('a[cardinality(a) + 2] := a[1]', '{a,b,c,d,NULL,a}'),
    ($$a[2:3] := '{x,y}'$$, '{a,x,y,d}'),
    ('a := exparray_append(a, a[1])', '{a,b,c,d,a}'),
    ('a := exparray_prepend(a[4], a)', '{d,a,b,c,d}'),
    ($$a := exparray_cat(a, '{x}')$$, '{a,b,c,d,x}'),
    ($$a := exparray_cat('{x}', a)$$, '{x,a,b,c,d}'),
    ('a := a || a[1]', '{a,b,c,d,a}'),
    ($$a := a || 'x'::varchar$$, '{a,b,c,d,x}'),
    ($$a := 'x'::varchar || a$$, '{x,a,b,c,d}'),
    ($$a := a || ARRAY['x']$$, '{a,b,c,d,x}'),
    ('a := a[2:]', '{b,c,d}'),
    ('a := a[:cardinality(a) - 1]', '{a,b,c}'),
    ('a := exparray_pop(a)', '{a,b,c}'),
    ('a := exparray_shift(a)', '{b,c,d}'),
    ('a := exparray_insert(a, 2, a[4])', '{a,d,b,c,d}'),
    ('a := exparray_delete(a, 2)', '{a,c,d}'),
    ('a := exparray_swap(a, 1, 4)', '{d,b,c,a}'),
    ('a := exparray_insert_sorted(a, a[2])', '{a,b,b,c,d}'),
    ('a := exparray_heap_push(a, a[1])', '{a,a,c,d,b}'),
    ('a := exparray_heap_pop(a)', '{b,d,c}')
) AS cases (statement, expected), run(statement);

SELECT is(result, expected, 'the variable is also another argument: ' || statement)
FROM (VALUES
    ('a := a || a', '{a,b,c,d,a,b,c,d}'),
    ('a[2:5] := a', '{a,a,b,c,d}'),
    ('a[-1:2] := a', '[-1:4]={a,b,c,d,c,d}'),
    ('a[1:3] := a[2:4]', '{b,c,d,d}'),
    ('a := a || exparray_shift(a)', '{a,b,c,d,b,c,d}'),
    ('a := exparray_swap(a, 1, 2) || a', '{b,a,c,d,a,b,c,d}'),
    ('a := a[4:] || a', '{d,a,b,c,d}'),
    ('a := exparray_append(exparray_pop(a), a[4] || a[1])', '{a,b,c,da}'),
    ('a[1] := exparray_last(exparray_append(a, a[2]))', '{b,b,c,d}')
) AS cases (statement, expected), run(statement);

SELECT is(result, state || ' {a,b,c,d}', 'a failed edit leaves the variable alone: ' || statement)
FROM (VALUES
    ($$a[nullif(zero, 0)] := 'x'$$, '22004'),
    ($$a[200000000] := 'x'$$, '54000'),
    ($$a[3:6] := '{x,y}'$$, '2202E'),
    ('a := exparray_pop(a, 5)', '2202E'),
    ($$a := exparray_insert(a, 6, 'x')$$, '2202E'),
    ('a := exparray_delete(a, 3, 3)', '2202E'),
    ('a := exparray_swap(a, 1, 5)', '2202E'),
    ('a := exparray_append(a, (1 / zero)::text)', '22012'),
    ('a := exparray_pop(exparray_swap(a, 1, 2), 5)', '2202E'),
    ($$a := a || 'x'::text || (1 / zero)::text$$, '22012')
) AS cases (statement, state), run(statement);

SELECT is(ROW(result, was_in_place)::text, ROW(expected, false)::text,
          'the variable is not what is assigned: ' || statement)
FROM (VALUES
    ($$result := exparray_append(a, 'x')$$, '{a,b,c,d,x}{a,b,c,d}'),
    ('result := a[2:]', '{b,c,d}{a,b,c,d}'),
    ($$DECLARE b exparray_text; BEGIN b := exparray_swap(a, 1, 2); result := b; END$$,
     '{b,a,c,d}{a,b,c,d}'),
    ($$DECLARE b exparray_text := exparray_pop(a); BEGIN result := b; END$$, '{a,b,c}{a,b,c,d}'),
    ($$IF exparray_shift(a) IS NULL THEN END IF$$, '{a,b,c,d}')
) AS cases (statement, expected), run(statement);

CREATE FUNCTION zeroed(a exparray_int4, depth int) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    a[depth] := CASE WHEN depth < 3 THEN length(zeroed(a, depth + 1)) ELSE 0 END;
    a[depth] := a[depth] + 1;
    RETURN a;
END
$$;
DO $$
DECLARE
    a exparray_int4 := '{5,5}';
BEGIN
    a[3] := 5;
    PERFORM set_config('test.seen', zeroed(a, 1) || a::text, false);
END
$$;
SELECT is(current_setting('test.seen'), '{8,5,5}{5,5,5}', 'an argument is never edited in place');

-- A domain's check comes after the edit.
CREATE DOMAIN short_list AS exparray_int4 CHECK (cardinality(VALUE) < 3);
CREATE FUNCTION after_refusals() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a short_list := '{1}';
BEGIN
    a[2] := 2;
    BEGIN a[3] := 3; EXCEPTION WHEN check_violation THEN END;
    BEGIN a := a || 3; EXCEPTION WHEN check_violation THEN END;
    RETURN a;
END
$$;
SELECT is(after_refusals(), '{1,2}', 'a value that its domain refuses is not kept');

-- A version that was forked would still be there, until the row is done.
SELECT is(ARRAY[cardinality(exparray_pop(exparray_swap(exparray_fill(i, 5000) || i, 1, 2))),
                probe_contexts()], '{5000,2}', 'each call in a query edits the result of the last')
FROM generate_series(1, 1) AS i;

SELECT is(ROW(result, was_in_place)::text, ROW('{a,b,c}{x,b,c,d}', true)::text,
          'a store is taken back once it is no longer shared')
FROM run($$result := exparray_pop(a); a[1] := 'x'$$);

SELECT * FROM finish();
