-- Fails each step of a look-up in turn: every allocation, and every call of the element's hash and
-- equality. Afterwards the answers must be right, and no memory context may remain.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT no_plan();

-- Keys with the same last digit collide. A negative key searches the held array while it is hashed.
\ir ../fixtures/key.sql
CREATE CAST (int4 AS key) WITHOUT FUNCTION;
CREATE FUNCTION key_eq(a key, b key) RETURNS bool LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN probe_step() AND a::int4 = b::int4; END';
CREATE FUNCTION key_hash(a key) RETURNS int4 LANGUAGE plpgsql STRICT AS $$
BEGIN
    IF a::int4 < 0 THEN
        FOR i IN 1..10 LOOP
            ASSERT probe_find(probe_held_value(1, NULL::exparray_key), 40::key) = 40;
        END LOOP;
    END IF;
    RETURN probe_step()::int * a::int4 % 30;
END
$$;
CREATE OPERATOR = (LEFTARG = key, RIGHTARG = key, FUNCTION = key_eq);
CREATE OPERATOR CLASS key_ops DEFAULT FOR TYPE key USING hash AS OPERATOR 1 =, FUNCTION 1 key_hash;
SELECT exparray_create_type('key') \gset

CREATE TABLE outcomes (element text, scene text, allocations int, callbacks int, problems text[]);

-- A scene starts with 1 to 40 in a, and scans that have paid for an index.
SELECT format($code$DO $$
    DECLARE
        a exparray_%1$s;
        m int4[];
        x %1$s := 37;
        paid int := CASE '%1$s' WHEN 'key' THEN 7 ELSE 33 END;
        found text;
        step int := 0;
        has_failed bool := true;
        allocations int := 0;
        callbacks int := 0;
        problems text[] := '{}';
    BEGIN
        WHILE has_failed LOOP
            COMMIT;
            step := step + 1;
            a := ARRAY(SELECT generate_series(1, 40))::text;
            a[1] := 1;
            FOR i IN 1..paid LOOP
                found := exparray_position(a, 99::%1$s);
            END LOOP;
            %3$s;
            BEGIN
                PERFORM probe_fail_at(step);
                found := concat(exparray_position(a, x), exparray_positions(a, x));
                PERFORM probe_fail_at(0);
                has_failed := false;
                ASSERT probe_contexts('exparray index') = 1;
            EXCEPTION
                WHEN out_of_memory THEN allocations := allocations + 1;
                WHEN external_routine_exception THEN callbacks := callbacks + 1;
            END;
            m := a::text;
            FOR sought IN 1..45 BY 4 LOOP
                IF exparray_positions(a, sought::%1$s)::text <> array_positions(m, sought)::text THEN
                    problems := problems || format('step %%s: %%s', step, sought);
                END IF;
            END LOOP;
            a := NULL;
            IF probe_contexts() > 0 THEN
                problems := problems || format('step %%s: a context is left', step);
            END IF;
        END LOOP;
        INSERT INTO outcomes VALUES ('%1$s', %2$L, allocations, callbacks, problems);
    END $$ $code$, element, scene, statements)
FROM unnest('{int4,key}'::text[]) AS element, (VALUES
    ('building', 'a[3] := 37; a[5] := 37'),
    ('catching up', 'found := exparray_position(a, x); a[3] := x; a[3] := 1; a[4] := x; a[41] := x'),
    ('rebuilding', 'FOR i IN 1..60 LOOP found := exparray_position(a, x); a[i % 30 + 1] := 50 + i; '
                   'END LOOP; FOR i IN 1..15 LOOP a[i] := 200 + i; END LOOP')
) AS scenes (scene, statements)
WHERE NOT :'slow' OR scene = 'catching up' \gexec

SELECT is(problems, '{}', format('%s, %s', element, scene)) FROM outcomes;
SELECT is_empty($$SELECT * FROM outcomes WHERE allocations = 0 OR element = 'key' AND callbacks = 0$$,
                'allocations and calls failed in every scene');
SELECT diag(format('%s allocations and %s calls failed', sum(allocations), sum(callbacks)))
FROM outcomes;

CREATE FUNCTION from_within() RETURNS int[] LANGUAGE plpgsql AS $$
DECLARE
    a exparray_key := ARRAY(SELECT generate_series(1, 40))::text;
    held int;
    found int[];
BEGIN
    a[41] := 1;
    held := probe_hold(a);
    FOR i IN 1..30 LOOP
        found := ARRAY[exparray_position(a, (-1)::key), exparray_position(a, 39::key)];
    END LOOP;
    found := found || probe_contexts('exparray index');
    PERFORM probe_release();
    RETURN found;
END
$$;
SELECT is(from_within(), '{NULL,39,1}', 'a hash function may search the same array');

SELECT finish();
