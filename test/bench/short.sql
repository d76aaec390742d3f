-- Short arrays in the rows of a table. Times are for one row.

-- Each row has two arrays, a value that the first may hold, and a subscript. The values repeat, as
-- tags do. Both kinds have their default storage.
CREATE PROCEDURE make_rows(name text, element text, length text, count int) LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass(name || '_ours') IS NOT NULL THEN
        RETURN;
    END IF;
    PERFORM setseed(0.5);
    EXECUTE format($make$
        CREATE UNLOGGED TABLE %1$s_builtin AS
        WITH pool AS MATERIALIZED (SELECT array_agg(%3$s) AS pool FROM generate_series(1, 1000))
        SELECT g AS id, 1 + g %% 10 AS place, pool[1 + g %% 1000] AS value,
               ARRAY(SELECT pool[1 + floor(random() * 1000)] FROM generate_series(1, %4$s + 0 * g)) AS one,
               ARRAY(SELECT pool[1 + floor(random() * 1000)] FROM generate_series(1, %4$s + 0 * g)) AS other
        FROM pool, generate_series(1, %5$s) AS g;
        CREATE UNLOGGED TABLE %1$s_ours AS
        SELECT id, place, value, exparray(one) AS one, exparray(other) AS other FROM %1$s_builtin$make$,
        name, element, random_element(element), length, count);
    EXECUTE format('ANALYZE %1$s_builtin, %1$s_ours', name);
END $$;

SELECT specialise($$
    CREATE FUNCTION picked_KIND(x ELEMENT, y ELEMENT, i int) RETURNS ELEMENT LANGUAGE plpgsql AS '
    DECLARE
        a TYPE := ARRAY[x, y, x];
    BEGIN
        a[2] := x;
        a := a || y;
        a[1] := y;
        RETURN a[1 + i % 4];
    END';
    CREATE FUNCTION gathered_KIND(x ELEMENT, y ELEMENT) RETURNS ELEMENT LANGUAGE plpgsql AS '
    DECLARE
        a TYPE := ''{}'';
    BEGIN
        a := a || x;
        RETURN a[1];
    END';
    CREATE FUNCTION chosen_KIND(x ELEMENT, y ELEMENT, i int) RETURNS ELEMENT LANGUAGE plpgsql AS '
    DECLARE
        a TYPE := ARRAY[x, y, x];
    BEGIN
        RETURN a[1 + i % 3];
    END'$$, element, is_exparray)
FROM unnest('{int8,text,uuid,numeric}'::text[]) AS element, unnest('{t,f}'::bool[]) AS is_exparray
\gexec

-- ROWS is the table. count() does not make the built-in functions flatten what they return.
CREATE TABLE short_work AS
SELECT place, name, is_swept,
       CASE WHEN code LIKE '%ROWS%' THEN code ELSE format('PERFORM count(%s) FROM ROWS;', code) END AS code
FROM (VALUES
    (1, 'x || a', true, 'value || one'),
    (2, 'a || x', true, 'one || value'),
    (3, 'a || b', true, 'one || other'),
    (4, 'a slice', true, 'one[2:]'),
    (5, '@>', true, $$EXECUTE format('SELECT count(*) FROM ROWS WHERE one @> %L', ARRAY[x]);$$),
    (6, '&&', true, $$EXECUTE format('SELECT count(*) FROM ROWS WHERE one && %L', a[:3]);$$),
    (7, 'unnest', true, 'PERFORM count(*) FROM (SELECT unnest(one) FROM ROWS) AS s;'),
    (8, 'text output', true, 'one::text'),
    (9, 'to_jsonb', true, 'to_jsonb(one)'),
    (10, 'ORDER BY', true, 'PERFORM count(*) FROM (SELECT one FROM ROWS ORDER BY one OFFSET 0) AS s;'),
    (11, 'GROUP BY', true, 'PERFORM count(*) FROM (SELECT count(*) FROM ROWS GROUP BY one) AS s;'),
    (12, 'DISTINCT', false, 'DISTINCT one'),
    (13, 'a[i]', true, 'one[place]'),
    (14, 'array_length', true, 'array_length(one, 1)'),
    (15, 'array_position', true, 'array_position(one, value)'),
    (16, 'array_to_string', true, $$array_to_string(one, ',')$$),
    (17, 'a function, three edits', false, 'picked_KIND(value, value, id)'),
    (18, 'a function, one edit', false, 'gathered_KIND(value, value)'),
    (19, 'a function, no edit', false, 'chosen_KIND(value, value, id)'),
    (20, 'ARRAY[x, y]', false, 'ARRAY[value, value]::TYPE')
) AS work (place, name, is_swept, code);

INSERT INTO cases (section, name, element, size, per_turn, setup, ours, target)
SELECT 'short', name, element, 20, 50000,
       $$CALL make_rows('short_ELEMENT', 'ELEMENT', 'g % 21', 50000);$$,
       replace(code, 'ROWS', 'short_ELEMENT_KIND'), 0.95
FROM short_work, unnest('{int8,text,uuid,numeric}'::text[]) AS element
ORDER BY place, element;

INSERT INTO cases (section, name, element, size, per_turn, setup, ours)
SELECT 'sweep', format('%s @%s', name, length), element, 20, count,
       format($$CALL make_rows('sweep_%1$s_ELEMENT', 'ELEMENT', '%1$s', %2$s);$$, length, count),
       replace(code, 'ROWS', format('sweep_%s_ELEMENT_KIND', length))
FROM short_work, unnest('{int8,text}'::text[]) AS element,
     unnest('{0,1,4,16,32,64,128,256,512,1024,2048,4096}'::int[]) AS length,
     least(10000, 100000 / (length + 1)) AS count
WHERE is_swept
ORDER BY place, element, length;
