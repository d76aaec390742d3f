-- What the clients do. Each transaction starts from a stored value, and ends in one of five ways.
CREATE EXTENSION exparray;

CREATE TABLE lists AS
SELECT id, exparray_agg(i::int8) AS numbers, exparray_agg(md5(i::text)) AS words
FROM generate_series(1, 8) AS id, generate_series(1, 16 << (id % 4 * 2)) AS i GROUP BY id;

-- Sequences count what a rollback would undo.
CREATE SEQUENCE commits;
CREATE SEQUENCE caught_errors;
CREATE SEQUENCE aborts;
CREATE SEQUENCE cancels;

-- The edits keep the length as it began.
CREATE FUNCTION edit(INOUT a anyelement, x anycompatible, turns int, depth int DEFAULT 0)
LANGUAGE plpgsql AS $$
DECLARE
    length CONSTANT int := cardinality(a);
    other a%TYPE;
    i int;
BEGIN
    FOR turn IN 1..turns LOOP
        i := 1 + floor(random() * length);
        CASE floor(random() * 19)
            WHEN 0 THEN a[i] := x;
            WHEN 1 THEN a[i] := NULL;
            WHEN 2 THEN a := a[2:] || a[i];
            WHEN 3 THEN a := exparray_pop(x || a);
            WHEN 4 THEN a := exparray_delete(exparray_insert(a, i, x), 1);
            WHEN 5 THEN a[1:i] := a[length - i + 1:];
            WHEN 6 THEN a := a[i + 1:] || a[:i];
            WHEN 7 THEN a := exparray_heap_pop(exparray_heap_push(a, x));
            WHEN 8 THEN a := exparray_shuffle(exparray_sort(a));
            WHEN 9 THEN other := exparray_swap(a, 1, i);
            WHEN 10 THEN a := exparray_reverse(coalesce(other, a));
            WHEN 11 THEN other := a;
            WHEN 12 THEN x := coalesce(other[i], x);
            WHEN 13 THEN a := (SELECT exparray_agg(e) FROM unnest(a) AS e);
            WHEN 14 THEN a := edit(a, x, CASE WHEN depth < 3 THEN 4 ELSE 0 END, depth + 1);
            WHEN 15 THEN
                BEGIN
                    other := exparray_pop(exparray_append(a, x), length + 2);
                EXCEPTION WHEN array_subscript_error THEN
                END;
            WHEN 16 THEN
                -- Often enough to pay for an index.
                FOR search IN 1..40 LOOP
                    ASSERT exparray_has(exparray_positions(a, a[i]), i), 'a look-up missed';
                END LOOP;
            WHEN 17 THEN ASSERT exparray_position(a, a[i]) <= i, 'a look-up missed';
            WHEN 18 THEN
                ASSERT other IS NULL OR exparray_position(other, other[i]) <= i, 'a look-up missed';
        END CASE;
    END LOOP;
END
$$;

-- Edits a version of the caller's value, and then fails while both are alive.
CREATE FUNCTION edit_and_fail(a anyelement, x anycompatible, ending text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    a := edit(a, x, 10);
    IF ending = 'error' THEN
        a[2000000000] := x;
    ELSIF ending = 'abort' THEN
        PERFORM nextval('aborts');
        -- The one kind of error after which pgbench carries on.
        RAISE serialization_failure;
    END IF;

    -- The lock asks canceller.sql for one cancel, which comes at a moment of its own.
    PERFORM pg_advisory_xact_lock(nextval('cancels'));
    LOOP
        a := edit(a, x, 10);
    END LOOP;
END
$$;

CREATE FUNCTION edit_and_end(INOUT a anyelement, x anycompatible, ending text)
LANGUAGE plpgsql AS $$
DECLARE
    hash int;
BEGIN
    x := coalesce(a[cardinality(a) / 2], x);
    a := edit(a, x, 20);
    hash := exparray_hash(a);
    IF ending = 'abort' THEN
        PERFORM edit_and_fail(a, x, ending);
    ELSIF ending IN ('error', 'cancel', 'cancel and abort') THEN
        BEGIN
            PERFORM edit_and_fail(a, x, ending);
        EXCEPTION
            WHEN program_limit_exceeded THEN
                PERFORM nextval('caught_errors');
            WHEN query_canceled THEN
                ASSERT SQLERRM LIKE '%user request', 'no cancel came';
        END;
    END IF;
    ASSERT exparray_hash(a) = hash, 'a failed edit changed the caller''s value';
    IF ending = 'cancel and abort' THEN
        RAISE serialization_failure;
    END IF;
END
$$;

CREATE PROCEDURE work(list int, ending text) LANGUAGE plpgsql AS $$
DECLARE
    some_numbers exparray_int8 := (SELECT numbers FROM lists WHERE id = list);
    some_words exparray_text := (SELECT words FROM lists WHERE id = list);
BEGIN
    IF random() < 0.5 THEN
        some_numbers := edit_and_end(some_numbers, list::int8, ending);
    ELSE
        some_words := edit_and_end(some_words, repeat('x', list * 10), ending);
    END IF;

    -- Without the NULLs, which would otherwise take over.
    UPDATE lists SET numbers = exparray_replace(some_numbers, NULL, (random() * 1e9)::int8),
                     words = exparray_replace(some_words, NULL, md5(random()::text))
    WHERE id = list;
    PERFORM nextval('commits');
END
$$;
