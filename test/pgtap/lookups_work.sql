-- A look-up takes constant time: counted in calls of the element's hash and equality, not by a clock.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT no_plan();

CREATE SEQUENCE calls;
\ir ../fixtures/key.sql
CREATE CAST (int4 AS key) WITHOUT FUNCTION AS IMPLICIT;
CREATE FUNCTION key_eq(a key, b key) RETURNS bool LANGUAGE plpgsql STRICT
AS $$BEGIN RETURN nextval('calls') > 0 AND a::int4 = b::int4; END$$;
CREATE FUNCTION key_hash(a key) RETURNS int4 LANGUAGE plpgsql STRICT
AS $$BEGIN RETURN hashint4(a::int4) + 0 * nextval('calls') / (a::int4 + 2); END$$;
CREATE OPERATOR = (LEFTARG = key, RIGHTARG = key, FUNCTION = key_eq);
CREATE OPERATOR CLASS key_ops DEFAULT FOR TYPE key USING hash AS OPERATOR 1 =, FUNCTION 1 key_hash;
SELECT exparray_create_type('key') \gset

-- Call it outside a query, whose plan could get a copy of the array.
CREATE FUNCTION pay_for_index(a exparray_key) RETURNS bool LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN 1..10 LOOP
        ASSERT NOT exparray_has(a, (-1)::key);
    END LOOP;
    RETURN true;
END
$$;

-- Each turn looks for an absent key and for the last one, and then edits. b is another version.
CREATE FUNCTION calls_per_turn(length int, key text, edit text) RETURNS float8
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.trial(n int) RETURNS float8 LANGUAGE plpgsql AS $trial$
        DECLARE
            a exparray_key := ARRAY(SELECT (%1$s)::key FROM generate_series(1, n) AS i);
            b exparray_key;
            x key;
            before int8;
        BEGIN
            a[1] := a[1];
            ASSERT pay_for_index(a);
            before := nextval('calls');
            FOR i IN n + 1..5 * n LOOP
                ASSERT NOT exparray_has(a, (-1)::key) AND exparray_has(a, exparray_last(a));
                x := %1$s;
                %2$s;
            END LOOP;
            RETURN (nextval('calls') - before) / (4.0 * n);
        END $trial$ $make$, key, edit);
    RETURN pg_temp.trial(length);
END
$$;

-- The look-ups take three calls, and each written element one. The rest is for rebuilding.
SELECT ok(calls <= most, format('%s, on %s keys %s: %s calls', edit, length, key, calls::numeric(9, 2)))
FROM unnest(CASE WHEN :'slow' THEN '{50}' ELSE '{50,300}' END::int[]) AS length,
     unnest(ARRAY['i', 'i / 2', 'i % 7']) AS key,
     (VALUES ('NULL', 3.1), ('a[1] := a[1]', 4.1),
             ('a := a || x', 10), ('a := x || a', 10), ('a := a[2:] || x', 9),
             ('a := x || exparray_pop(a)', 9), ('a[i % n + 1] := x', 9),
             ('a := exparray_swap(a, 1, i % n + 1)', 12),
             ('a := exparray_pop(a); a := a || x', 9),
             ('b := a || x; ASSERT exparray_has(b, x); b := NULL', 14)) AS edits (edit, most),
     calls_per_turn(length, key, edit) AS calls;

SELECT ok(calls <= 3 + most + 0.1, format('%s: %s calls', search, (calls - 3)::numeric(9, 2)))
FROM (VALUES ('exparray_positions(a, x) = ''{}''', 1), ('exparray_positions(a, a[n])::text > ''''', 2),
             ('exparray_position(a, a[n], 2) = n', 2), ('exparray_position(a, a[1], 2) IS NULL', 1),
             ('cardinality(exparray_remove(a, x)) = n', 1),
             ('cardinality(exparray_replace(a, x, x)) = n', 1),
             ('a @> ARRAY[a[n]]', 2), ('NOT a && ARRAY[x]', 1)) AS searches (search, most),
     calls_per_turn(100, 'i', 'ASSERT ' || search) AS calls;

-- Hashing -2 fails. An index that stayed in its store could be freed by a search within that call.
CREATE FUNCTION indexes_around_failure() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_key := ARRAY(SELECT i::key FROM generate_series(1, 50) AS i);
    before int;
BEGIN
    a[1] := a[1];
    ASSERT pay_for_index(a);
    before := probe_contexts('exparray index');
    ASSERT exparray_has(a, (-2)::key);
EXCEPTION WHEN division_by_zero THEN
    RETURN concat(before, probe_contexts('exparray index'));
END
$$;
SELECT is(indexes_around_failure(), '10', 'the index is away while the element''s functions run');

SELECT * FROM finish();
