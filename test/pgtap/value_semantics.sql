-- No edit shows through anything but its own result.
\ir include/oracle.sql
SELECT no_plan();

-- Each takes an array a that is ascending, and so also a heap.
CREATE TABLE edits AS SELECT unnest(ARRAY[
    'a[2] := a[4]', 'a[2] := NULL', 'a[9] := a[1]', 'a[-3] := a[1]', 'a[1:3] := a[2:4]',
    'a[3:6] := a', 'a := a[2:]', 'a := a[:3]', 'a := a || a[1]', 'a := a[4] || a', 'a := a || a',
    'a := exparray_pop(a) || a[1]', 'a := a[4] || exparray_shift(a)', 'a := a[1:1] || a',
    'a := exparray_insert(a, 2, a[4])', 'a := exparray_delete(a, 2)', 'a := exparray_pop(a, 4)',
    'a := exparray_swap(a, 1, 4)', 'a := exparray_insert_sorted(a, a[2])',
    'a := exparray_heap_push(a, a[1])', 'a := exparray_heap_pop(a)', 'a := exparray_reverse(a)',
    'a := exparray_sort(a, true)', 'a := exparray_remove(a, a[2])',
    'a := exparray_replace(a, a[2], a[3])', 'a := exparray_except(a, a[1:1])']) AS edit;

-- By value, of variable width, and of fixed width by reference.
CREATE TABLE samples (type regtype, literal text);
INSERT INTO samples VALUES
    ('exparray_int8', '{1,2,3,4}'), ('exparray_text', '{a,bb,ccc,dddd}'),
    ('exparray_uuid', ARRAY(SELECT repeat(i::text, 32)::uuid FROM generate_series(1, 4) AS i));
DELETE FROM samples WHERE :'slow' AND type <> 'exparray_text'::regtype;

-- Runs a block of assertions for every edit and type. The variable a starts out expanded. In the
-- block, EDIT is the edit, edited(a) makes it in a function, and LITERAL is a's first value.
CREATE FUNCTION holds(description text, block text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    trial record;
    failures text;
BEGIN
    FOR trial IN SELECT * FROM samples, edits LOOP
        BEGIN
            EXECUTE format($run$
                CREATE FUNCTION pg_temp.edited(a %1$s) RETURNS %1$s LANGUAGE plpgsql
                    AS 'BEGIN %3$s; RETURN a; END';
                DO $do$
                DECLARE
                    original CONSTANT text := %2$L;
                    result CONSTANT text := pg_temp.edited(%2$L);
                    a %1$s := %2$L;
                    b %1$s;
                BEGIN
                    ASSERT result <> original, 'the edit changes nothing';
                    a[1] := a[1];
                    %4$s;
                END
                $do$ $run$, trial.type, trial.literal, trial.edit,
                replace(replace(replace(block, 'edited(', 'pg_temp.edited('), 'EDIT', trial.edit),
                        'LITERAL', format('%L::%s', trial.literal, trial.type)));
            RAISE SQLSTATE 'UNDO0';
        EXCEPTION
            WHEN SQLSTATE 'UNDO0' THEN NULL;
            WHEN assert_failure OR OTHERS THEN
                failures := concat(failures, trial.type, ', ', trial.edit, ': ', SQLERRM, E'\n');
        END;
    END LOOP;
    RETURN NEXT is(failures, NULL, description);
END
$$;

SELECT holds('another variable', $$
    b := a; EDIT;
    ASSERT b::text = original AND a::text = result$$);

SELECT holds('another variable that shares the elements', $$
    b := a[:]; EDIT;
    ASSERT a::text = result AND b::text = original AND a::text = result$$);

SELECT holds('a caller''s argument', $$
    b := edited(a);
    ASSERT a::text = original AND b::text = result$$);

SELECT holds('a caller''s argument, when the result is dropped', $$
    PERFORM edited(a);
    ASSERT a::text = original;
    EDIT;
    ASSERT a::text = result$$);

SELECT holds('two edits of one value in one expression', $$
    ASSERT concat(edited(a), a, edited(a)) = result || original || result$$);

SELECT holds('an element that was read before', $$
    ASSERT concat(a[2], edited(a), a[4]) = concat((LITERAL)[2], result, (LITERAL)[4])$$);

SELECT holds('a constant in a cached plan', $$
    FOR i IN 1..3 LOOP
        a := exparray_pop(LITERAL, 0);
        ASSERT a::text = original;
        EDIT;
        ASSERT a::text = result;
    END LOOP$$);

SELECT holds('a variable in a query of several rows', $$
    ASSERT (SELECT bool_and(edited(a)::text = result) FROM generate_series(1, 3));
    ASSERT a::text = original$$);

SELECT holds('a column of a subquery that is used twice', $$
    ASSERT (SELECT concat(edited(c), c) FROM (SELECT a[:] AS c OFFSET 0) AS s)
           = result || original$$);

SELECT holds('an open cursor', $$
    DECLARE
        elements CURSOR FOR SELECT unnest(a)::text;
        element text;
    BEGIN
        OPEN elements;
        FETCH elements INTO element;
        EDIT;
        FETCH elements INTO element;
        ASSERT element = (LITERAL)[2]::text AND a::text = result;
        CLOSE elements;
    END$$);

SELECT holds('an error after the edit, in the same statement', $$
    BEGIN
        a := (edited(a))[1:1 / (cardinality(a) - 4)];
        ASSERT false, 'no error';
    EXCEPTION WHEN division_by_zero THEN
        ASSERT a::text = original;
    END$$);

SELECT holds('an error in a later statement keeps the edit, as for any variable', $$
    BEGIN
        b := a[:]; EDIT;
        RAISE division_by_zero;
    EXCEPTION WHEN division_by_zero THEN
        ASSERT a::text = result AND b::text = original;
    END$$);

-- The argument of EXECUTE arrives read-write. array_append($1, i) grows from row to row here.

SET plan_cache_mode = force_generic_plan;
PREPARE appended(exparray_int4) AS
SELECT exparray_append($1, i)::text FROM generate_series(7, 9) AS i;
SELECT results_eq($$EXECUTE appended(exparray_fill(1, 2))$$, ARRAY['{1,1,7}', '{1,1,8}', '{1,1,9}'],
                  'a parameter of a generic plan, over several rows');

PREPARE reused(exparray_text) AS
SELECT concat(exparray_shift($1), exparray_swap($1, 1, 2), $1[1:1], $1 || $1, $1);
SELECT results_eq($$EXECUTE reused(exparray(ARRAY['a', 'b']))$$,
                  ARRAY['{b}{b,a}{a}{a,b,a,b}{a,b}'], 'a parameter that is used several times');

CREATE TABLE stored AS EXECUTE appended(exparray_fill(1, 1));
SELECT results_eq('TABLE stored', ARRAY['{1,7}', '{1,8}', '{1,9}'], 'CREATE TABLE AS EXECUTE');
RESET plan_cache_mode;

-- Other places where the executor uses one value twice.

CREATE TABLE numbers AS SELECT 1 AS n;
CREATE FUNCTION twice(a exparray_int4) RETURNS text LANGUAGE sql STRICT SET jit = off
RETURN concat(exparray_append(a, 8), exparray_append(a, 9), a);
CREATE FUNCTION each_of(a exparray_int4) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE 'SELECT ($1 || i)::text FROM generate_series(8, 9) AS i' USING a || 2;
END
$$;
CREATE DOMAIN checked AS exparray_int4 CHECK (cardinality(exparray_shift(VALUE)) >= 0);

SELECT is(outcome(format('SELECT %s FROM numbers', replace(form, 'FRESH', 'exparray_fill(n, 1)'))),
          format('("%s")', expected), description)
FROM (VALUES
    ('twice(FRESH)', '{1,8}{1,9}{1}', 'the argument of an SQL function'),
    ($$(SELECT string_agg(e, '') FROM each_of(FRESH) AS e)$$, '{1,2,8}{1,2,9}', 'EXECUTE USING'),
    ('(FRESH || 2)::checked', '{1,2}', 'the value under a domain''s check'),
    ($$nullif(FRESH || 2, '{}')$$, '{1,2}', 'the first argument of NULLIF'),
    ($$(SELECT string_agg((a || i)::text, '')
        FROM (SELECT FRESH AS a OFFSET 0) AS s, generate_series(8, 9) AS i)$$, '{1,8}{1,9}',
     'the outer row of a join'),
    ($$(SELECT string_agg(((SELECT FRESH) || i)::text, '') FROM generate_series(8, 9) AS i)$$,
     '{1,8}{1,9}', 'the result of a subquery'),
    ($$(SELECT string_agg(a::text, '')
        FROM (SELECT FRESH || generate_series(8, 9) AS a) AS s)$$, '{1,8}{1,9}',
     'a value beside a set-returning function'),
    ($$(SELECT string_agg((column1 || 8)::text || column1::text, '')
        FROM (VALUES (FRESH), (FRESH)) AS v)$$, '{1,8}{1}{1,8}{1}', 'a column of VALUES'),
    ($$(WITH RECURSIVE paths (a) AS (
            SELECT FRESH UNION ALL
            SELECT a || i FROM paths, generate_series(8, 9) AS i WHERE cardinality(a) < 2)
        SELECT string_agg(a::text, '' ORDER BY a) FROM paths)$$, '{1}{1,8}{1,9}',
     'a row of a recursive query')
) AS cases (form, expected, description);

CREATE TABLE lists AS SELECT '{1,2}'::exparray_int4 AS a, NULL::text AS seen;
CREATE FUNCTION edit_new() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.a[1] := 9;
    NEW.seen := OLD.a;
    RETURN NEW;
END
$$;
CREATE TRIGGER edit_new BEFORE UPDATE ON lists FOR EACH ROW EXECUTE FUNCTION edit_new();
UPDATE lists SET a = a;
SELECT is(concat(a, seen), '{9,2}{1,2}', 'OLD, when a trigger edits NEW') FROM lists;

CREATE PROCEDURE across_transactions(INOUT seen text) LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := exparray_fill('a'::text, 2);
    b exparray_text := a || 'b'::text;
BEGIN
    COMMIT;
    a[1] := 'c';
    ROLLBACK;
    b[2] := 'd';
    seen := concat(a, b);
END
$$;
CALL across_transactions(NULL) \gset
SELECT is(:'seen'::text, '{c,a}{a,d,b}', 'two variables, across COMMIT and ROLLBACK');

-- PL/pgSQL frees a read-write argument, and the executor passes this one twice.
CREATE FUNCTION consume(a exparray_int4) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    a[1] := a[1] + 10;
    RETURN a;
END
$$;
CREATE FUNCTION consume_twice(a exparray_int4) RETURNS text LANGUAGE plpgsql
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN (SELECT concat(consume(x), consume(x), x)
            FROM (SELECT exparray_append(a, 2), generate_series(1, 1)) AS s (x));
END
$$;
SELECT is(consume_twice('{1}'), '{11,2}{11,2}{1,2}', 'an edit in a subquery that has no table');

CREATE FUNCTION consumes_to(a exparray_int4, printed text) RETURNS bool LANGUAGE plpgsql AS $$
BEGIN
    a[1] := a[1] + 10;
    RETURN a::text = printed;
END
$$;
CREATE OPERATOR === (LEFTARG = exparray_int4, RIGHTARG = text, FUNCTION = consumes_to);
CREATE FUNCTION consumes_to_any(a exparray_int4, printed text[]) RETURNS bool
RETURN a === ANY (printed);
CREATE FUNCTION under_any(a exparray_int4) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    by_slice bool := a[2:] === ANY ('{"","","{12,3}"}');
    by_edit bool := exparray_shift(a) === ANY ('{"","","{12,3}"}');
    inlined bool := consumes_to_any(exparray_shift(a), '{"","","{12,3}"}');
    in_having bool;
BEGIN
    SELECT true INTO in_having
    HAVING exparray_shift(a, (1 + 0 * random())::int) === ANY ('{"","","{12,3}"}');
    RETURN concat(by_slice, by_edit, inlined, in_having);
END
$$;
SELECT is(under_any('{1,2,3}'), 'tttt', 'the left operand of ANY, for each comparison');

CREATE FUNCTION handed_back(a exparray_int4) RETURNS exparray_int4 LANGUAGE plpgsql AS $$
BEGIN
    RETURN a;
END
$$;
SELECT is(concat(handed_back(x) || 9, x), '{1,1,9}{1,1}', 'an argument that a function hands back')
FROM (SELECT handed_back(exparray_fill(i, 2)), generate_series(1, 1)
      FROM generate_series(1, 1) AS i) AS s (x);

CREATE FUNCTION drop_oldest(a exparray_int4, x int) RETURNS exparray_int4 LANGUAGE plpgsql AS $$
BEGIN
    IF x <> 2 THEN
        a := exparray_shift(a);
    END IF;
    RETURN a;
END
$$;
CREATE AGGREGATE recent(int) (SFUNC = exparray_append, STYPE = exparray_int4,
    MSFUNC = exparray_append, MINVFUNC = drop_oldest, MSTYPE = exparray_int4);
SELECT is(string_agg(frame::text, ''), '{1}{1,2}{2,3}{2,3,4}{3,4,5}',
          'the state of a moving aggregate whose inverse is in PL/pgSQL')
FROM (SELECT recent(i) OVER (ROWS 1 PRECEDING), exparray_fill(-i, 2)
      FROM generate_series(1, 5) AS i) AS s (frame, other)
WHERE other IS NOT NULL;

-- From 19 on, these run as simple expressions, and no longer as queries.
CREATE FUNCTION selected_into(count int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := '{1}';
    b exparray_int4;
    past_end int4;
    last int4;
BEGIN
    FOR i IN 2..count LOOP
        SELECT a || i INTO b;
        SELECT coalesce(past_end, a[i]) INTO past_end;
        SELECT handed_back(a) || -i INTO a;
        SELECT drop_oldest(b, 0) INTO b;
        SELECT b[i - 1] INTO last;
    END LOOP;
    RETURN concat_ws(' ', past_end, last, exparray_sum(a), exparray_sum(b));
END
$$;
SELECT is(selected_into(2000), '2000 -2000998 -1996999', 'SELECT INTO one variable');

CREATE FUNCTION after_empty_slice(a anyelement, first int) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    a[first:first - 1] := '{}';
    RETURN concat(a, array_lower(a, 1), a || 7);
END
$$;
SELECT is(after_empty_slice('{}'::exparray_int4, first), after_empty_slice('{}'::int4[], first),
          'assigning no elements to an empty array leaves it so, at ' || first)
FROM unnest('{-5,1,5}'::int[]) AS first;

SELECT * FROM finish();
