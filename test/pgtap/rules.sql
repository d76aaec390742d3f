-- The seven rules of an expanded type, as C code sees them. faults.sql goes deeper into rule 6.
CREATE EXTENSION probe;
SELECT no_plan();

-- Small enough for a short header, and repetitive enough to compress. The filler pushes them out.
CREATE TABLE stored (filler text, numbers exparray_int4, words exparray_text);
ALTER TABLE stored ALTER filler SET STORAGE plain;
INSERT INTO stored
VALUES (repeat('-', 3000), '[0:15]={0,0,0,0,0,0,0,0,0,0,0,0,1,2,3,NULL}',
        format('[0:3]={c,%s,NULL,b}', repeat('a', 50))::exparray_text);

CREATE TABLE forms AS
SELECT form, form LIKE 'read-%' AS is_expanded
FROM unnest('{flat, short, compressed, external, indirect, read-only, read-write}'::text[]) AS form;

SELECT is(ARRAY[probe_form(probe_as(numbers, form)), probe_form(probe_as(words, form))],
          ARRAY[form, form], 'the probe makes a value ' || form)
FROM stored, forms;

-- Every function with an exparray argument, called with the stored values. @ stands for the form.
CREATE TABLE calls AS
SELECT oid::regprocedure AS function, prorettype AS result,
       format('%s(%s)', proname, string_agg(argument, ', ' ORDER BY place)) AS call
FROM pg_proc, unnest(proargtypes::oid[]::regtype[]) WITH ORDINALITY AS arguments (type, place),
     LATERAL (VALUES (CASE type::text
         WHEN 'exparray_int4' THEN 'probe_as(numbers, @)'
         WHEN 'exparray_text' THEN 'probe_as(words, @)'
         WHEN 'integer' THEN '1' WHEN 'bigint' THEN '1::int8' WHEN 'boolean' THEN 'true'
         WHEN 'text' THEN CASE WHEN proname IN ('exparray_filter', 'exparray_where') AND place = 2 THEN $$'<'$$
                               WHEN proname IN ('exparray_moving', 'exparray_downsample') THEN $$'avg'$$
                               ELSE $$'b'::text$$ END END)) AS chosen (argument)
WHERE proargtypes::oid[] && '{exparray_int4, exparray_text}'::regtype[]::oid[]
  AND (probin = '$libdir/exparray' OR prokind = 'a')
  AND proname <> 'exparray_divide' -- the numbers have zeros
  -- Most element types refuse these words.
  AND (prosrc <> 'exparray_cast_elements' OR proargtypes[0] = 'exparray_int4'::regtype)
GROUP BY oid HAVING every(argument IS NOT NULL);
SELECT cmp_ok(count(*), '>', 100::int8, 'the catalog yields the calls') FROM calls;

CREATE FUNCTION evaluate(expression text, form text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    PERFORM setseed(0.5);
    EXECUTE format('SELECT ARRAY(SELECT v::text FROM (SELECT %s FROM stored) AS s (v))',
                   replace(expression, '@', quote_literal(form)))
    INTO result;
    RETURN result;
END
$$;

-- Rule 1: two formats, and a context of its own.

SELECT is(probe_bytes(probe_as(numbers, form)) || probe_bytes(probe_as(words, form)),
          probe_bytes(numbers) || probe_bytes(words), 'rule 1: expanding and flattening ' || form)
FROM stored, forms WHERE is_expanded;

SELECT is(probe_transfer(probe_as(words, form))::text, words::text,
          format('rule 1: a value made from a %s one survives its first parent', form))
FROM stored, forms;

SELECT is(probe_dispose(probe_as(words, form), how), 0,
          format('rule 1: %s frees a value made from a %s one', how, form))
FROM stored, unnest('{flat, read-only}'::text[]) AS form,
     unnest('{delete, delete parent, reset, reset parent, fill and delete}'::text[]) AS how;

CREATE FUNCTION outlive_source() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := probe_as('{a,b}'::exparray_text, 'read-write');
    held int := probe_hold(a);
BEGIN
    a[1] := 'changed';
    a := NULL;
    RETURN probe_held(held);
END
$$;
SELECT is(outlive_source(), '{a,b}', 'rule 1: a version outlives the one that made its store');
SELECT probe_release() \gset

-- Rule 2: every function takes every form.

SELECT is_empty(format($$SELECT function FROM calls
                         WHERE evaluate(call, %L) IS DISTINCT FROM evaluate(call, 'flat')$$, form),
                format('rule 2: every function takes %s arguments', form))
FROM forms WHERE form <> 'flat';

SELECT is(evaluate(expression, form), evaluate(replace(expression, '@)', '@)::text[]'), 'flat'),
          format('rule 2: %s of a %s value', name, form))
FROM forms, (VALUES ('an element', '(probe_as(words, @))[1]'),
                    ('a slice', '(probe_as(words, @))[1:3]')) AS reads (name, expression);

SELECT is(probe_flat_nulls(probe_as(words, form)), '..N.',
          format('rule 2: flat-only code reads a %s value', form))
FROM stored, forms;

-- Rule 3: the two fetchers.

SELECT is(probe_form(probe_fetch_writable(probe_as(words, form))) ||
              probe_fetch_writable(probe_as(words, form))::text,
          'read-write' || words::text, format('rule 3: fetch_writable of a %s value', form))
FROM stored, forms;

SELECT is(probe_form(probe_fetch_any(probe_as(words, form))) ||
              probe_fetch_any(probe_as(words, form))::text,
          CASE WHEN is_expanded THEN 'read-only' ELSE 'flat' END || words::text,
          format('rule 3: fetch_any of a %s value', form))
FROM stored, forms;

CREATE FUNCTION is_same_object(fetcher text, form text) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := probe_as('{1,2}'::exparray_int4, replace(form, 'only', 'write'));
BEGIN
    RETURN probe_address(a) = probe_address(CASE fetcher
        WHEN 'any' THEN probe_fetch_any(probe_as(a, form))
        ELSE probe_fetch_writable(probe_as(a, form)) END);
END
$$;
SELECT is(is_same_object(fetcher, form), fetcher = 'any' OR form = 'read-write',
          format('rule 3: whether fetch_%s returns a %s argument itself', fetcher, form))
FROM unnest('{any, writable}'::text[]) AS fetcher,
     unnest('{flat, read-only, read-write}'::text[]) AS form;

-- An expansion would last until the row is done.
CREATE FUNCTION expands(expression text, form text) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    stores int;
BEGIN
    -- Searching one stored value several times in a statement would give it a twin.
    SET LOCAL exparray.read_cache_size = 0;
    EXECUTE format($q$SELECT num_nulls(%s) * 0 + probe_contexts('exparray store') FROM stored$q$,
                   replace(expression, '@', quote_literal(form)))
    INTO stores;
    RETURN stores > 0;
END
$$;
SELECT ok(expands('exparray_swap(probe_as(words, @), 0, 1)', 'flat'), 'an expansion shows');
SELECT is_empty(
    format($$SELECT call FROM (
                 SELECT call FROM calls JOIN pg_proc ON oid = function
                 WHERE result NOT IN (SELECT type FROM exparray_types()) AND NOT proretset
                 UNION VALUES ('(probe_as(words, @))[1]'), ('probe_get(probe_as(words, @), 1)')
                 OFFSET 0) AS readers
             WHERE expands(call, %L)$$, form),
    format('rule 3: no reader expands a %s value', form))
FROM forms WHERE NOT is_expanded;

-- Rule 4: only a read-write pointer lets a function change the value.

CREATE FUNCTION argument_after(call text, form text) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($code$DO $$
        DECLARE
            numbers exparray_int4 := (SELECT numbers FROM stored);
            words exparray_text := (SELECT words FROM stored);
            result_is_null bool;
        BEGIN
            numbers := probe_as(numbers, 'read-write');
            words := probe_as(words, 'read-write');
            result_is_null := %s IS NULL;
            PERFORM set_config('test.arguments', numbers::text || words::text, true);
        END $$ $code$, replace(call, '@', quote_literal(form)));
    RETURN current_setting('test.arguments');
END
$outer$;
SELECT is_empty($$SELECT function FROM calls JOIN pg_proc ON oid = function, stored
                  WHERE CASE WHEN prokind = 'f' AND NOT proretset
                             THEN argument_after(call, 'read-only') <> concat(numbers, words) END$$,
                'rule 4: no function changes a read-only argument');

SELECT is(argument_after(call, 'read-only') || argument_after(call, 'read-write'),
          numbers::text || words::text || numbers::text || edited,
          format('rule 4: %s changes only a read-write argument', call))
FROM stored, (VALUES
    ($$probe_set(probe_as(words, @), 1, 'x'::text)$$, '[0:3]={c,x,NULL,b}'),
    ('probe_remove(probe_as(words, @), 1, 2)', '[0:1]={c,b}')) AS edits (call, edited);

-- Rule 5: what is newly built comes read-write. PL/pgSQL would flatten anything else.

CREATE FUNCTION form_once_assigned(expression text, type regtype, form text) RETURNS text
LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($code$DO $$
        DECLARE
            numbers exparray_int4 := (SELECT numbers FROM stored);
            words exparray_text := (SELECT words FROM stored);
            result %s := %s;
            form text := probe_form(result);
        BEGIN
            PERFORM set_config('test.form', form, true);
        END $$ $code$, type, replace(expression, '@', quote_literal(form)));
    RETURN current_setting('test.form');
END
$outer$;
SELECT is(form_once_assigned($$probe_as(words, @)$$, 'exparray_text', 'read-only'), 'flat',
          'a read-only result shows');
SELECT is_empty(
    format($$SELECT call FROM (
                 SELECT call, result FROM calls JOIN pg_proc ON oid = function
                 WHERE result IN (SELECT type FROM exparray_types()) AND prokind = 'f'
                       AND proname NOT IN ('array_smaller', 'array_larger') -- they build nothing
                 UNION VALUES ('(probe_as(words, @))[1:]', 'exparray_text'::regtype),
                              ('exparray_fill(words[0], 3)', 'exparray_text'),
                              ('exparray(words::text[] || repeat(''-'', 5000))', 'exparray_text'),
                              ('probe_create(words, NULL)', 'exparray_text')
                 OFFSET 0) AS builders
             WHERE form_once_assigned(call, result, %L) <> 'read-only'$$, form),
    format('rule 5: what is built from a %s value stays expanded in a variable', form))
FROM unnest('{flat, read-only, read-write}'::text[]) AS form;

-- Rule 6: a function that fails changes nothing.

CREATE FUNCTION after_failure(edit text, form text) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($code$DO $$
        DECLARE
            a exparray_text := probe_as('[2147483643:2147483646]={a,b,c,d}'::exparray_text,
                                        'read-write');
            x text := 'x';
        BEGIN
            PERFORM set_config('test.after', 'no error', true);
            BEGIN
                %s;
            EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
                PERFORM set_config('test.after', a::text, true);
            END;
        END $$ $code$, replace(edit, '@', format('probe_as(a, %L)', form)));
    RETURN current_setting('test.after');
END
$outer$;
SELECT is(ARRAY[after_failure(edit, 'read-only'), after_failure(edit, 'read-write')],
          array_fill('[2147483643:2147483646]={a,b,c,d}'::text, '{2}'), 'rule 6: ' || edit)
FROM unnest(ARRAY[
    'a := exparray_append(@, x)', 'a := exparray_prepend(x, @)', 'a := exparray_cat(@, a)',
    'a := exparray_insert(@, 2147483644, x)', 'a := exparray_insert_sorted(@, x)',
    'a := exparray_heap_push(@, a[2147483643])', 'a := exparray_pop(@, 5)',
    'a := exparray_shift(@, NULL)', 'a := exparray_delete(@, 2147483644, 4)',
    'a := exparray_swap(@, 2147483643, 1)', 'a := probe_set(@, 1, x)', 'a[1] := x',
    'a[2147483647] := x', $$a[2147483643:2147483645] := '{x,y}'$$,
    $$a[2147483646:2147483647] := '{x,y}'$$]) AS edit;

-- Rule 7: the bytes depend on the elements alone.

SELECT exparray_create_type('timetz') AS a, exparray_create_type('macaddr') AS b \gset

-- Leaves stale elements, payloads and NULL flags on both sides of the wanted ones, and among them.
CREATE FUNCTION by_detour(wanted anyelement, other anyelement) RETURNS anyelement
LANGUAGE plpgsql AS $$
DECLARE
    a other%TYPE := other || other || other;
    length int := cardinality(wanted);
BEGIN
    a[-3] := other[1];
    a[length + 9] := other[1];
    FOR i IN REVERSE length..1 LOOP
        a[i] := other[1];
        a[i] := wanted[i];
    END LOOP;
    a := a[1:length];
    RETURN a;
END
$$;

CREATE FUNCTION has_one_image(wanted anyelement, other anyelement) RETURNS bool LANGUAGE sql AS $$
    SELECT probe_bytes(by_detour(wanted, other), 0) = probe_bytes(wanted)
       AND probe_bytes(by_detour(wanted, other), 255) = probe_bytes(wanted)
$$;

CREATE FUNCTION lengths_that_differ(type regtype, elements text[], other text) RETURNS SETOF int
LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format(
        'SELECT length FROM unnest($3) AS length
         WHERE NOT has_one_image(ARRAY(SELECT $1[i %% cardinality($1) + 1]
                                       FROM generate_series(1, length) AS i)::text::%1$s,
                                 ARRAY[$2]::text::%1$s)', type)
    USING elements, other, '{0, 1, 2, 3, 7, 8, 9, 63, 64, 65, 130}'::int[];
END
$$;

SELECT is(ARRAY(SELECT lengths_that_differ(('exparray_' || element)::regtype,
                                           elements || with_null, other)),
          '{}', format('rule 7: %s %s', element, description))
FROM (VALUES
    ('bool', '{f,t}'::text[], 't'),
    ('int2', '{1,2}', '-1'),
    ('int4', '{1,2}', '-1'),
    ('int8', '{1,2}', '-1'),
    ('uuid', '{00000000-0000-0000-0000-000000000001}', 'ffffffff-ffff-ffff-ffff-ffffffffffff'),
    ('macaddr', '{00:00:00:00:00:01}', 'ff:ff:ff:ff:ff:ff'),
    ('timetz', '{01:00+01}', '23:59:59.999999-11'),
    ('text', '{"",a,ab,abc,abcde}', 'zzzzzzzzzzzzzzzz'),
    ('numeric', '{1,1.5,NaN}', '-99999999999999.9999')) AS types (element, elements, other),
    (VALUES ('{}'::text[], 'without NULLs'), ('{NULL}', 'with NULLs'))
        AS variants (with_null, description);

SELECT is(probe_bytes(probe_set(probe_as('{-1,-1,-1}'::exparray_int2, 'read-write'), 2, NULL), 255),
          probe_bytes('{-1,NULL,-1}'::exparray_int2), 'rule 7: a NULL written over a value');
SELECT is(substr(probe_bytes('{-1,NULL,-1}'::exparray_int2), 21),
          '\x0200000000000000ffff0000ffff', 'rule 7: its slot and the padding are zero');

CREATE FUNCTION not_a_set(exparray_int4) RETURNS int4
AS '$libdir/exparray', 'exparray_unnest' LANGUAGE c STRICT;
SELECT throws_ok($$SELECT not_a_set('{1}')$$, '0A000', NULL, 'unnest needs a caller that takes a set');

SELECT finish();
