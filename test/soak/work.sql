-- What the clients do. Each transaction starts from a stored value, and ends in one of five ways.
CREATE EXTENSION exparray;

SELECT exparray_create_type('exparray_text', 'grid'), expmap_create_type('text', 'exparray_int8', 'groups') \gset

CREATE TABLE lists AS
SELECT id, exparray_agg(i::int8)::exparray_int8(packed) AS numbers, exparray_agg(md5(i::text)) AS words,
       expmap_agg(md5(i::text), i::int8) AS places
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
        CASE floor(random() * 23)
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
            WHEN 19 THEN a := CASE WHEN i = 1 THEN coalesce(other, a) ELSE a END;
            WHEN 20 THEN a := exparray_fill_forward(a);
            WHEN 21 THEN x := coalesce((exparray_top(a, 3))[1], x);
            WHEN 22 THEN
                FOR x IN SELECT coalesce(a[i], x) FROM generate_series(1, 11) LOOP
                    a[1] := x;
                END LOOP;
        END CASE;
    END LOOP;
END
$$;

-- The same for a map, which keeps its size, beside a grid and a map of lists.
CREATE FUNCTION edit(INOUT a expmap_text_int8, x int8, turns int, depth int DEFAULT 0)
LANGUAGE plpgsql AS $$
DECLARE
    keys CONSTANT text[] := expmap_keys(a);
    other expmap_text_int8;
    rows grid := ARRAY[keys, keys];
    saved grid;
    lists groups;
    key text;
BEGIN
    FOR turn IN 1..turns LOOP
        key := keys[1 + floor(random() * cardinality(keys))];
        CASE floor(random() * 12)
            WHEN 0 THEN a[key] := x;
            WHEN 1 THEN a := expmap_put(expmap_delete(a, key), key, turn);
            WHEN 2 THEN ASSERT expmap_first_key(a) = keys[1], 'a walk missed';
            WHEN 3 THEN other := a;
            WHEN 4 THEN other := expmap_delete(other, expmap_next_key(other, key));
            WHEN 5 THEN a := a || coalesce(other, a);
            WHEN 6 THEN a := edit(a, x, CASE WHEN depth < 3 THEN 4 ELSE 0 END, depth + 1);
            WHEN 7 THEN rows[1 + turn % 2][turn] := key || turn;
            WHEN 8 THEN rows[2] := rows[2] || key;
            WHEN 9 THEN saved := rows;
            WHEN 10 THEN lists[left(key, 1)] := lists[left(key, 1)] || expmap_values(a);
            WHEN 11 THEN x := cardinality(exparray_moving(expmap_values(a)::exparray_int8, 5));
        END CASE;
    END LOOP;
END
$$;

CREATE FUNCTION edit_too_far(a anyelement, x anycompatible) RETURNS void
LANGUAGE plpgsql AS 'BEGIN a[2000000000] := x; END';
CREATE FUNCTION edit_too_far(a expmap_text_int8, x int8) RETURNS void
LANGUAGE plpgsql AS $$BEGIN a['new'] := x; a[NULL] := x; END$$;

-- Edits a version of the caller's value, and then fails while both are alive.
CREATE FUNCTION edit_and_fail(a anyelement, x anycompatible, ending text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    a := edit(a, x, 10);
    IF ending = 'error' THEN
        PERFORM edit_too_far(a, x);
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
    hash text;
BEGIN
    a := edit(a, x, 20);
    hash := md5(a::text);
    IF ending = 'abort' THEN
        PERFORM edit_and_fail(a, x, ending);
    ELSIF ending IN ('error', 'cancel', 'cancel and abort') THEN
        BEGIN
            PERFORM edit_and_fail(a, x, ending);
        EXCEPTION
            WHEN program_limit_exceeded OR null_value_not_allowed THEN
                PERFORM nextval('caught_errors');
            WHEN query_canceled THEN
                ASSERT SQLERRM LIKE '%user request', 'no cancel came';
        END;
    END IF;
    ASSERT md5(a::text) = hash, 'a failed edit changed the caller''s value';
    IF ending = 'cancel and abort' THEN
        RAISE serialization_failure;
    END IF;
END
$$;

-- The session's collection follows its model through every ending. The transaction's is left to be freed.
CREATE FUNCTION edit_references(words exparray_text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    recent exparray_text_ref := 'session:recent';
    seen expmap_text_int8_ref := exparray_new_ref();
    word text;
BEGIN
    ASSERT md5(coalesce(recent[:], '{}')::text) = coalesce(nullif(current_setting('soak.recent', true), ''), md5('{}')),
           'a reference did not follow the transaction';
    FOR i IN 1 .. 10 LOOP
        word := coalesce(words[i], '');
        BEGIN
            recent[:] := recent || word;
            recent[:] := recent[cardinality(recent) - 99:];
            recent[1] := word;
            seen[word] := 1 / (i % 5);
        EXCEPTION WHEN division_by_zero THEN
        END;
    END LOOP;
    PERFORM set_config('soak.recent', md5(recent[:]::text), false);
END
$$;

CREATE PROCEDURE work(list int, ending text) LANGUAGE plpgsql AS $$
DECLARE
    some_numbers exparray_int8 := (SELECT numbers FROM lists WHERE id = list);
    some_words exparray_text := (SELECT words FROM lists WHERE id = list);
    some_places expmap_text_int8 := (SELECT places FROM lists WHERE id = list);
BEGIN
    PERFORM edit_references(some_words);
    CASE floor(random() * 3)
        WHEN 0 THEN some_numbers := edit_and_end(some_numbers, list::int8, ending);
        WHEN 1 THEN some_words := edit_and_end(some_words, coalesce(some_words[list], repeat('x', list * 10)), ending);
        WHEN 2 THEN some_places := edit_and_end(some_places, list::int8, ending);
    END CASE;

    -- Without the NULLs, which would otherwise take over.
    UPDATE lists SET numbers = exparray_replace(some_numbers, NULL, (random() * 1e9)::int8),
                     words = exparray_replace(some_words, NULL, md5(random()::text)), places = some_places
    WHERE id = list;
    PERFORM nextval('commits');
END
$$;
