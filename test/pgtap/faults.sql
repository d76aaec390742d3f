-- Fails each step of each edit in turn: every allocation, comparison and domain check. Afterwards
-- every version must hold its old elements, the edit must work, and no memory context may remain.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SELECT no_plan();

-- An element type whose comparisons and domain checks are steps.
SET client_min_messages = warning;
CREATE TYPE word;
CREATE FUNCTION word_in(cstring) RETURNS word AS 'textin' LANGUAGE internal IMMUTABLE STRICT;
CREATE FUNCTION word_out(word) RETURNS cstring AS 'textout' LANGUAGE internal IMMUTABLE STRICT;
CREATE FUNCTION word_recv(internal) RETURNS word AS 'textrecv' LANGUAGE internal IMMUTABLE STRICT;
CREATE TYPE word (INPUT = word_in, OUTPUT = word_out, RECEIVE = word_recv, LIKE = text);
CREATE CAST (word AS text) WITHOUT FUNCTION;
CREATE FUNCTION word_cmp(a word, b word) RETURNS int4 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN probe_step()::int * bttextcmp(a::text COLLATE "C", b::text);
END
$$;
DO $$
DECLARE
    operator record;
BEGIN
    FOR operator IN VALUES ('<', 'lt'), ('=', 'eq'), ('>', 'gt') LOOP
        EXECUTE format('CREATE FUNCTION word_%2$s(a word, b word) RETURNS bool LANGUAGE plpgsql '
                       'AS ''BEGIN RETURN word_cmp(a, b) %1$s 0; END''; CREATE OPERATOR %1$s '
                       '(LEFTARG = word, RIGHTARG = word, FUNCTION = word_%2$s)',
                       operator.column1, operator.column2);
    END LOOP;
END
$$;
CREATE OPERATOR CLASS word_ops DEFAULT FOR TYPE word USING btree AS
    OPERATOR 1 <, OPERATOR 3 =, OPERATOR 5 >, FUNCTION 1 word_cmp(word, word);
CREATE DOMAIN touchy AS word CHECK (probe_step());
SELECT exparray_create_type('touchy') \gset

-- How to spell the number %s as an element.
CREATE TABLE elements (element text, spelling text);
INSERT INTO elements VALUES ('touchy', repeat('w', 40) || '%s');
\if :slow
\else
INSERT INTO elements VALUES ('int4', '%s'), ('uuid', '00000000-0000-0000-0000-0000000000%s');
\endif

-- @ is the variable a, passed in a chosen form. x is an element, b a flat array, c a longer one.
CREATE TABLE edits (edit text, calls_user_code bool);
INSERT INTO edits VALUES
    ('a[2] := x', false),
    ('a[2] := a[3]', false),
    ('a[2] := NULL', false),
    ('a[40] := x', true),
    ('a[-30] := x', true),
    ('a[2:4] := b', true),
    ('a[5:10] := a', false),
    ('a[-1:3] := a[2:]', false),
    ('a := (@)[2:]', false),
    ('a := (@)[2:2]', false),
    ('a := exparray_append(@, x)', false),
    ('a := exparray_append(@, a[1])', false),
    ('a := exparray_prepend(x, @)', false),
    ('a := exparray_insert(@, 2, x)', false),
    ('a := exparray_insert(@, 5, nothing)', true),
    ('a := exparray_cat(@, b)', false),
    ('a := exparray_cat(@, a)', false),
    ('a := exparray_cat(@, c)', false),
    ('a := exparray_cat(b[1:1], @)', false),
    ('a := exparray_pop(@)', false),
    ('a := exparray_shift(@, 2)', false),
    ('a := exparray_delete(@, 2)', false),
    ('a := exparray_delete(@, 4, 2)', false),
    ('a := exparray_swap(@, 1, 6)', false),
    ('a := exparray_insert_sorted(@, x)', true),
    ('a := exparray_heap_push(@, x)', true),
    ('a := exparray_heap_push(@, nothing)', true),
    ('a := exparray_heap_pop(@)', true),
    ('a := exparray_heapify(@)', true),
    ('a := exparray_sort(@, true)', true),
    ('a := exparray_reverse(@)', false),
    ('a := exparray_remove(@, x)', true),
    ('a := exparray_replace(@, a[2], nothing)', true),
    ('a := exparray_union(@, b)', true),
    ('a := probe_set(@, 2, x)', false),
    ('a := probe_set(@, -30, x)', true),
    ('a := probe_append(@, nothing)', true),
    ('a := probe_insert(@, 3, x)', false),
    ('a := probe_remove(@, 2, 1)', false);

-- The states that an edit may find. Each leaves a with the elements of start.
CREATE FUNCTION arrange(scene text, start anyelement) RETURNS anyelement LANGUAGE plpgsql AS $$
DECLARE
    a start%TYPE := probe_as(start, 'read-write');
    later start%TYPE;
    held int;
BEGIN
    CASE scene
    WHEN 'flat' THEN
        RETURN start;
    WHEN 'alone' THEN
        NULL;
    WHEN 'once had a NULL' THEN
        a[1] := NULL;
        a[1] := start[1];
    WHEN 'shared' THEN
        held := probe_hold(a);
    WHEN 'ahead' THEN
        a[1] := start[6];
        held := probe_hold(a);
        a[1] := start[1];
    WHEN 'behind' THEN
        held := probe_hold(exparray_swap(a, 1, 6));
    WHEN 'taken over' THEN
        later := exparray_swap(a, 2, 5);
        held := probe_hold(exparray_swap(a, 1, 6));
        later[1] := NULL;
    WHEN 'to be undone' THEN
        later := exparray_swap(a, 1, 6);
    WHEN 'wasteful' THEN
        held := probe_hold(a);
        later := exparray_cat(a, exparray_fill(start[1], 100));
    END CASE;
    RETURN a;
END
$$;

-- What arrange leaves in probe_hold's first place.
CREATE FUNCTION held_in(scene text, start anyelement) RETURNS text LANGUAGE sql AS $$
    SELECT CASE WHEN scene IN ('shared', 'wasteful') THEN start::text
                WHEN scene = 'ahead' THEN probe_set(start, 1, start[6])::text
                WHEN scene IN ('behind', 'taken over') THEN exparray_swap(start, 1, 6)::text END
$$;

CREATE TABLE outcomes (edit text, element text, form text, allocations int, callbacks int,
                       problems text[]);

-- Each try has a transaction of its own. Once an expression has failed, PL/pgSQL runs it as a query
-- until the transaction ends, and that would flatten the array.
CREATE FUNCTION fail_in_turn(edit text, element text, spelling text, form text, scenes text[])
RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    RETURN format($code$DO $$
    DECLARE
        start exparray_%1$s := ARRAY(SELECT format(%2$L, i) FROM generate_series(21, 26) i)::text;
        b exparray_%1$s := ARRAY[format(%2$L, 31), NULL, format(%2$L, 32)]::text;
        x %1$s := format(%2$L, 10);
        nothing %1$s;
        c exparray_%1$s;
        a exparray_%1$s := start;
        wanted text;
        held text;
        scene text;
        step int;
        has_failed bool;
        allocations int := 0;
        callbacks int := 0;
        problems text[] := '{}';
        contexts int;
    BEGIN
        c := exparray_fill(x, 200);
        contexts := probe_contexts();
        %3$s;
        wanted := a::text;

        FOREACH scene IN ARRAY %5$L::text[] LOOP
            held := held_in(scene, start);
            step := 0;
            LOOP
                COMMIT;
                step := step + 1;
                a := arrange(scene, start);
                has_failed := true;
                BEGIN
                    PERFORM probe_fail_at(step);
                    %3$s;
                    PERFORM probe_fail_at(0);
                    has_failed := false;
                EXCEPTION
                    WHEN out_of_memory THEN allocations := allocations + 1;
                    WHEN external_routine_exception THEN callbacks := callbacks + 1;
                END;
                IF has_failed THEN
                    IF a::text IS DISTINCT FROM start::text THEN
                        problems := problems || format('%%s, step %%s: a is %%s', scene, step, a);
                    END IF;
                    %3$s;
                END IF;
                IF a::text IS DISTINCT FROM wanted THEN
                    problems := problems || format('%%s, step %%s: result %%s', scene, step, a);
                END IF;
                IF held IS NOT NULL AND probe_held(1) <> held THEN
                    problems := problems || format('%%s, step %%s: another changed', scene, step);
                END IF;
                a := NULL;
                PERFORM probe_release();
                IF probe_contexts() <> contexts THEN
                    problems := problems || format('%%s, step %%s: a context is left', scene, step);
                END IF;
                EXIT WHEN NOT has_failed;
            END LOOP;
        END LOOP;
        INSERT INTO outcomes VALUES (%6$L, %1$L, %4$L, allocations, callbacks, problems);
    END $$ $code$,
    element, spelling,
    replace(edit, '@', CASE form WHEN 'variable' THEN 'a' ELSE format('probe_as(a, %L)', form) END),
    form, scenes, edit);
END
$outer$;

-- The bare variable is edited in place.
\if :slow
\set scenes '{alone, behind, wasteful}'
\set forms '{variable}'
\else
\set scenes '{flat, alone, shared, ahead, behind, taken over, to be undone, wasteful, once had a NULL}'
\set forms '{variable, read-only, read-write}'
\endif
SELECT fail_in_turn(edit, element, spelling, form, :'scenes')
FROM edits, elements, unnest(:'forms'::text[]) AS form
WHERE form = 'variable' OR edit LIKE '%@%' \gexec

SELECT is(ARRAY(SELECT format('%s, %s, %s', element, form, problem)
                FROM outcomes, unnest(problems) AS problem
                WHERE outcomes.edit = edits.edit LIMIT 5),
          '{}', edit)
FROM edits;

SELECT is_empty('SELECT edit, element, form FROM outcomes WHERE allocations = 0',
                'an allocation failed in every edit');
SELECT is_empty($$SELECT edit, form FROM outcomes JOIN edits USING (edit)
                  WHERE element = 'touchy' AND calls_user_code AND callbacks = 0$$,
                'a comparison or a domain check failed in every edit that makes one');
SELECT diag(format('%s allocations and %s calls failed', sum(allocations), sum(callbacks)))
FROM outcomes;

-- A store outlives a failed edit, so what the edit allocated in it must not pile up there.
CREATE PROCEDURE fail_to_grow(INOUT failures int, INOUT growth int8) LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := probe_as(exparray_fill(NULL::int8, 5000), 'read-write');
    before int8 := probe_memory();
BEGIN
    LOOP
        COMMIT;
        growth := probe_memory() - before;
        BEGIN
            PERFORM probe_fail_at(failures / 20 + 1);
            a[0] := 1;
            PERFORM probe_fail_at(0);
            RETURN;
        EXCEPTION WHEN out_of_memory THEN
            failures := failures + 1;
        END;
    END LOOP;
END
$$;
CALL fail_to_grow(0, NULL) \gset
SELECT ok(:failures >= 60 AND :growth < 4096, 'failing to grow at the front leaks nothing');

SELECT finish();
