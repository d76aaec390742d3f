-- Whatever descends into nested exparrays checks the stack on the way.
--
-- Enough types to fill a stack would take minutes to create. So the stack is filled first, until a
-- value of depth 1 only just gets through, and a deep one must then be stopped.
SET jit = off;
SET max_stack_depth = '200kB';

-- Each level doubles the length of the text form.
\set depth 18

CREATE TABLE levels (depth int, type text, value text);
INSERT INTO levels VALUES (1, 'exparray_int4', 'exparray_fill(1, 1)');
SELECT format($$INSERT INTO levels SELECT depth + 1, exparray_create_type(type::regtype, %L),
                                          format('exparray_fill(%%s, 1)', value)
                FROM levels WHERE depth = %s$$, 'nest' || depth, depth - 1)
FROM generate_series(2, :depth) AS depth \gexec

CREATE FUNCTION with_little_stack(operation text, depth int) RETURNS text LANGUAGE plpgsql AS $try$
DECLARE
    shallow levels := (SELECT l FROM levels AS l WHERE l.depth = 1);
    deep levels := (SELECT l FROM levels AS l WHERE l.depth = with_little_stack.depth);
    outcome text;
BEGIN
    EXECUTE format($$
        CREATE FUNCTION descend(shallow %1$s, deep %2$s, shallow_text text, deep_text text,
                                is_top bool) RETURNS text LANGUAGE plpgsql AS $body$
        DECLARE
            ignored bool;
        BEGIN
            -- With room to spare it works, and is planned.
            FOR is_warm IN (NOT is_top)::int..1 LOOP
                IF is_warm = 1 THEN
                    BEGIN
                        RETURN descend(shallow, deep, shallow_text, deep_text, false);
                    EXCEPTION WHEN statement_too_complex THEN
                    END;
                END IF;
                ignored := (%3$s) IS NULL;
                BEGIN
                    ignored := (%4$s) IS NULL;
                EXCEPTION WHEN statement_too_complex THEN
                    RETURN CASE WHEN is_top THEN 'stopped at the top' ELSE 'stopped' END;
                END;
            END LOOP;
            RETURN 'not stopped';
        END$body$
    $$, shallow.type, deep.type, format(operation, 'shallow', shallow.type),
        format(operation, 'deep', deep.type));
    EXECUTE format('SELECT descend(%1$s, %2$s, %1$s::text, %2$s::text, true)', shallow.value,
                   deep.value) INTO outcome;
    DROP FUNCTION descend;
    RETURN outcome;
END
$try$;

CREATE TABLE operations AS SELECT unnest(ARRAY[
    '%1$s::text', '%1$s_text::%2$s', '%2$s_send(%1$s)', '%1$s::json', '%1$s::jsonb',
    '%1$s = %1$s', '%1$s < %1$s', '%1$s @> %1$s', 'exparray_hash(%1$s)',
    'exparray_hash_extended(%1$s, 1)', 'exparray_sort(%1$s || %1$s)'
]) AS operation;

SELECT plan(count(*)::int) FROM operations;
SELECT is(with_little_stack(operation, :depth), 'stopped', format(operation, 'a', 'type'))
FROM operations;
SELECT * FROM finish();
