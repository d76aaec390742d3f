-- A case is the body of a PL/pgSQL loop, written for exparrays ("ours"), the usual way for built-in
-- arrays, and perhaps the best way for them. Each is timed in a procedure of its own.

CREATE EXTENSION exparray;
CREATE EXTENSION exparray_compat;
CREATE EXTENSION hstore;
CREATE EXTENSION intarray;
SET statement_timeout = '2min';
SET client_min_messages = warning;
SET max_stack_depth = '7MB';
SET work_mem = '256MB';
SET temp_buffers = '256MB';
SET max_parallel_workers_per_gather = 0;
SET jit = off;

-- In the code, TYPE is the array type, GRID that of a matrix, and ELEMENT the element type. The
-- variables are a, which holds n random elements, b (empty), x (an element), and k (an integer);
-- i counts the turns. In the setup, WAY is ours, usual or best.
CREATE TABLE cases (
    id serial,
    section text NOT NULL,
    name text NOT NULL,
    element text NOT NULL,
    size int NOT NULL,
    turns int NOT NULL DEFAULT 1,
    usual_turns int,             -- fewer, where a turn copies the array
    best_turns int,
    per_turn int NOT NULL DEFAULT 1, -- the rows or look-ups that a time is divided by
    variables text NOT NULL DEFAULT '',
    setup text NOT NULL DEFAULT '',
    ours text NOT NULL,
    usual text,                  -- if it differs from ours
    best text,
    best_name text,
    best_is_limit bool NOT NULL DEFAULT false, -- where it misses, 1.25 times its time will do
    usual_name text NOT NULL DEFAULT 'built-in',
    usual_is_exparray bool NOT NULL DEFAULT false,
    atomic bool NOT NULL DEFAULT true,
    target float8,               -- the least speed-up over usual
    best_target float8,
    most_bytes int               -- for each element
);

CREATE FUNCTION random_element(element text) RETURNS text LANGUAGE sql
RETURN CASE element
    WHEN 'text' THEN 'left(md5(random()::text), 12)'
    WHEN 'uuid' THEN 'md5(random()::text)::uuid'
    WHEN 'numeric' THEN 'round((random() * 1e6)::numeric, 2)'
    WHEN 'float8' THEN 'random()'
    WHEN 'float4' THEN 'random()::float4'
    WHEN 'int4' THEN '(random() * 2e9)::int4'
    ELSE '(random() * 9e18)::int8'
END;

-- A table named for the element and size, with one random built-in array.
CREATE FUNCTION source_table(element text, size int) RETURNS regclass LANGUAGE plpgsql AS $$
DECLARE
    name text := format('source_%s_%s', element, size);
BEGIN
    IF to_regclass(name) IS NULL THEN
        PERFORM setseed(0.5);
        EXECUTE format('CREATE UNLOGGED TABLE %1$I (v %2$s[]); ALTER TABLE %1$I ALTER v SET STORAGE '
                       'external; INSERT INTO %1$I SELECT array_agg(%3$s) FROM generate_series(1, %4$s)',
                       name, element, random_element(element), size);
    END IF;
    RETURN name::regclass;
END $$;

CREATE FUNCTION memory_in_use() RETURNS int8 LANGUAGE sql
RETURN (SELECT sum(total_bytes) FROM pg_backend_memory_contexts);

CREATE FUNCTION specialise(code text, element text, is_exparray bool) RETURNS text LANGUAGE sql
RETURN replace(replace(replace(replace(code,
    'GRID', CASE WHEN is_exparray THEN 'grid_ELEMENT' ELSE 'ELEMENT[]' END),
    'TYPE', CASE WHEN is_exparray THEN 'exparray_ELEMENT' ELSE 'ELEMENT[]' END),
    'KIND', CASE WHEN is_exparray THEN 'ours' ELSE 'builtin' END), 'ELEMENT', element);

-- Creates a function for both kinds of array, of int8 and of text.
CREATE PROCEDURE define_for_each_type(definition text) LANGUAGE plpgsql AS $$
DECLARE
    code text;
BEGIN
    FOR code IN SELECT specialise(definition, element, is_exparray)
                FROM unnest('{int8,text}'::text[]) AS element, unnest('{t,f}'::bool[]) AS is_exparray
    LOOP
        EXECUTE code;
    END LOOP;
END $$;

CALL define_for_each_type($$
    CREATE FUNCTION helper(a TYPE, x ELEMENT) RETURNS TYPE LANGUAGE plpgsql
    AS 'BEGIN a[7] := x; RETURN a; END'$$);

CREATE FUNCTION define_timer(c cases, way text, body text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    name text := format('time_%s_%s', c.id, way);
    -- Going over all the memory contexts takes longer than most runs.
    memory text := CASE WHEN c.section = 'versions' OR c.most_bytes > 0 THEN 'memory_in_use()' ELSE '0' END;
BEGIN
    -- A SET clause makes a procedure run as a function does, unable to commit.
    EXECUTE specialise(format($timer$
        CREATE PROCEDURE %I(OUT ns float8, OUT bytes int8) LANGUAGE plpgsql %s AS $body$
        DECLARE
            n CONSTANT int := %s;
            turns CONSTANT int := %s;
            a TYPE;
            b TYPE := '{}';
            x ELEMENT;
            k int := 1;
            %s
            started timestamptz;
            memory_before int8 := %s;
        BEGIN
            SELECT v INTO a FROM %s;
            x := a[n / 2];
            a[n / 2] := x;
            %s
            started := clock_timestamp();
            FOR i IN 1 .. turns LOOP
                %s
            END LOOP;
            ns := date_part('epoch', clock_timestamp() - started) * 1e9 / turns;
            bytes := coalesce(bytes, %s) - memory_before;
        END $body$ $timer$,
        name, CASE WHEN c.atomic THEN 'SET jit = off' ELSE '' END, c.size,
        coalesce(CASE way WHEN 'usual' THEN c.usual_turns WHEN 'best' THEN c.best_turns END, c.turns),
        c.variables, memory, source_table(c.element, c.size), replace(c.setup, 'WAY', way), body, memory),
        c.element, way = 'ours' OR c.usual_is_exparray);
    RETURN name;
END $$;
