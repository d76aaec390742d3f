-- Natural spellings that must not copy, grids, and three whole programs.

SELECT exparray_create_type('exparray_int8', 'grid_int8'),
       exparray_create_type('exparray_text', 'grid_text') \gset
CREATE TABLE keyed AS SELECT generate_series(1, 1000)::int8 AS id;
CREATE INDEX ON keyed (id);
ANALYZE keyed;
CALL define_for_each_type($$
    CREATE FUNCTION is_in(a TYPE, x ELEMENT) RETURNS bool LANGUAGE plpgsql STABLE
    AS 'BEGIN RETURN x = ANY (a::ELEMENT[]); END'$$);

-- The setup pays for what happens once, such as building the look-up index.
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours)
SELECT 'spellings', name, 'int8', size, turns, 2000000 / size, 'c TYPE; r record; cur refcursor;',
       format('SET LOCAL plan_cache_mode = %s; FOR i IN 1 .. CASE WHEN ''KIND'' = ''ours'' THEN 300 ELSE 1 END '
              'LOOP %s END LOOP;', mode, code), code
FROM (VALUES
    (1, 'b := a', 100000, 'auto', 'b := a;'),
    (2, 'DECLARE', 100000, 'auto', 'DECLARE d TYPE := a; BEGIN x := d[1]; END;'),
    (3, 'a swap', 100000, 'auto', 'c := a; a := b; b := c;'),
    (4, 'save, edit, restore', 100000, 'auto', 'b := a; a[7] := i; a := b;'),
    (5, 'CASE', 100000, 'auto', 'a := CASE WHEN i % 64 = 0 THEN a || x ELSE a END;'),
    (6, 'coalesce', 100000, 'auto', $$a := coalesce(a, '{}'); a[7] := i;$$),
    (7, '= ANY', 100000, 'auto', 'k := (i % 1000 = ANY (a::ELEMENT[]))::int;'),
    (8, '<> ALL', 100000, 'auto', 'k := (i % 1000 <> ALL (a::ELEMENT[]))::int;'),
    (9, 'a[i] in a custom plan', 1000, 'force_custom_plan',
     'PERFORM FROM keyed WHERE id BETWEEN a[i] AND a[i] + cardinality(a);'),
    (10, 'a[i] in FOR', 3000, 'auto', 'FOR r IN SELECT * FROM keyed WHERE id = a[i] LOOP END LOOP;'),
    (11, 'a[i] in OPEN', 3000, 'auto', 'OPEN cur FOR SELECT * FROM keyed WHERE id = a[i]; CLOSE cur;'),
    (12, 'is_in(a, id) in a custom plan', 1000, 'force_custom_plan',
     'PERFORM FROM keyed WHERE id < 20 AND is_in(a, id);'),
    (13, 'a[i] := (SELECT ...)', 10000, 'auto', 'a[i] := (SELECT id FROM keyed WHERE id = i % 1000);'),
    (14, 'a := a || (SELECT ...)', 10000, 'auto', 'a := a || (SELECT id FROM keyed WHERE id = 7);')
) AS spellings (place, name, turns, mode, code), unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, size;

INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours)
SELECT 'spellings', 'look-ups in 12 flat variables', 'int8', size, 10000, 1, string_agg(format('v%s TYPE;', v), ' '),
       string_agg(format($$SELECT a || %1$s::int8 INTO v%1$s FROM keyed LIMIT 1;$$, v), ' ')
       || format($$FOR i IN 1 .. CASE 'KIND' WHEN 'ours' THEN 300 ELSE 0 END LOOP %s END LOOP;$$,
                 string_agg(format('k := array_position(v%s, -i::int8);', v), ' ')),
       string_agg(format('k := array_position(v%s, (i %% 100)::int8);', v), ' ')
FROM generate_series(1, 12) AS v, unnest('{10000,1000000}'::int[]) AS size GROUP BY size ORDER BY size;

-- A built-in matrix cannot grow a row, so appending is beside a plain array.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, target)
SELECT 'grids', name, element, size, 200000,
       format('g GRID; height int := %s; width int := n / height;', height),
       format('g := array_fill(%s, ARRAY[height, width]);', filling)
       || CASE WHEN usual IS NULL THEN 'FOR i IN 1 .. height LOOP g[i][1] := x; END LOOP;'
               ELSE $$IF 'KIND' = 'ours' THEN FOR i IN 1 .. 2 LOOP $$ || code || ' END LOOP; END IF;' END,
       code, usual, CASE WHEN usual IS NULL THEN 0.9 END
FROM (VALUES
    (1, 'set, two rows', 'int8', '2', 'x', NULL),
    (2, 'set, square', 'int8', 'sqrt(n)', 'x', NULL),
    (3, 'set, rows of four', 'int8', 'n / 4', 'x', NULL),
    (4, 'set, square of NULLs', 'int8', 'sqrt(n)', 'NULL::int8', NULL),
    (5, 'set, two rows', 'text', '2', 'x', NULL),
    (6, 'set, square', 'text', 'sqrt(n)', 'x', NULL),
    (7, 'set, rows of four', 'text', 'n / 4', 'x', NULL),
    (8, 'set to other lengths, two rows', 'text', '2', 'x', NULL),
    (9, 'set to other lengths, square', 'text', 'sqrt(n)', 'x', NULL),
    (10, 'set to other lengths, rows of four', 'text', 'n / 4', 'x', NULL),
    (11, 'append, two rows', 'int8', '2', 'x', 'a := a || x;'),
    (12, 'append, two rows', 'text', '2', 'x', 'a := a || x;')
) AS shapes (place, name, element, height, filling, usual), unnest('{10000,1000000}'::int[]) AS size,
    LATERAL (SELECT CASE WHEN usual IS NOT NULL THEN 'g[1 + i % 2] := g[1 + i % 2] || x;'
                         ELSE 'g[1 + i / width % height][1 + i % width] := '
                              || CASE WHEN name LIKE '%lengths%' THEN 'left(x, i % 13);' ELSE 'x;' END END) AS turn (code)
ORDER BY place, size;

INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, target)
SELECT 'grids', name, element, size, 200000, format('g GRID; height int := %s; width int := n / height;', height),
       'g := array_fill(x, ARRAY[height, width]); FOR i IN 1 .. height LOOP g[i][1] := x; END LOOP;',
       'x := g[1 + i / width % height][1 + i % width];', 0.9
FROM (VALUES (1, 'read, two rows', '2'), (2, 'read, square', 'sqrt(n)'), (3, 'read, rows of four', 'n / 4'))
         AS shapes (place, name, height),
     unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, element, size;

-- The programs of docs/examples.md. The edges lead upwards, and reach every node from the first.
CREATE TABLE edge AS
SELECT (dst * share)::int8 AS src, dst::int8
FROM generate_series(2, 20000) AS dst, unnest('{0.3,0.5,0.7}'::numeric[]) AS share;
CREATE INDEX ON edge (src);
ANALYZE edge;

INSERT INTO cases (section, name, element, size, variables, ours, usual, best, best_name) VALUES
('programs', 'breadth-first search', 'int8', 20000, 'r record; seen bool[];', $$
    b := '{1}';
    WHILE k <= cardinality(b) LOOP
        FOR r IN SELECT dst FROM edge WHERE src = b[k] LOOP
            IF r.dst <> ALL (b::int8[]) THEN b := b || r.dst; END IF;
        END LOOP;
        k := k + 1;
    END LOOP;
    ASSERT cardinality(b) = n;$$, NULL, $$
    b := '{1}';
    seen := array_fill(false, ARRAY[n]);
    WHILE k <= cardinality(b) LOOP
        x := b[k];
        FOR r IN SELECT dst FROM edge WHERE src = x LOOP
            IF NOT seen[r.dst] THEN b := b || r.dst; seen[r.dst] := true; END IF;
        END LOOP;
        k := k + 1;
    END LOOP;
    ASSERT cardinality(b) = n;$$, 'flags'),
('programs', 'knapsack', 'int8', 200000, 'g GRID;', $$
    g := array_fill(0::int8, ARRAY[101, n / 100 + 1], ARRAY[0, 0]);
    FOR item IN 1 .. 100 LOOP
        FOR w IN 0 .. n / 100 LOOP
            g[item][w] := g[item - 1][w];
            IF item <= w THEN
                g[item][w] := greatest(g[item][w], g[item - 1][w - item] + a[item] % 1000);
            END IF;
        END LOOP;
    END LOOP;$$, NULL, NULL, NULL);

-- Built-in arrays need a record around each list.
CREATE TYPE neighbours AS (nodes int8[]);
INSERT INTO cases (section, name, element, size, variables, ours, usual)
SELECT 'programs', 'topological sort', 'int8', 20000, 'g GRID; lists neighbours[]; waiting TYPE; r record;',
       format(code, $$g := exparray_fill('{}'::TYPE, n)$$, 'g[r.src]', 'g[b[k]]'),
       format(code, $$lists := array_fill(ROW('{}')::neighbours, ARRAY[n])$$, 'lists[r.src].nodes',
              'lists[b[k]].nodes')
FROM CAST($$
    %1$s;
    waiting := array_fill(0::int8, ARRAY[n]);
    FOR r IN SELECT src, dst FROM edge WHERE src < dst LOOP
        %2$s := %2$s || r.dst;
        waiting[r.dst] := waiting[r.dst] + 1;
    END LOOP;
    b := '{1}';
    WHILE k <= cardinality(b) LOOP
        FOR j IN 1 .. cardinality(%3$s) LOOP
            x := %3$s[j];
            waiting[x] := waiting[x] - 1;
            IF waiting[x] = 0 THEN b := b || x; END IF;
        END LOOP;
        k := k + 1;
    END LOOP;
    ASSERT cardinality(b) = n;$$ AS text) AS code;

-- Changing the setting discards every cached plan, which must not be timed.
INSERT INTO cases (section, name, element, size, turns, setup, ours, usual_name, usual_is_exparray, target)
SELECT 'planning', name, 'int8', 10, turns, $$PERFORM set_config('exparray.rewrites', ('WAY' = 'ours')::text, true);$$,
       format('EXECUTE %L;', query), 'rewrites off', true, 0.97
FROM (VALUES ('no exparray, one value', 3000, 'SELECT 1'),
             ('no exparray, a join', 300, 'SELECT 1 FROM keyed JOIN edge ON src = id WHERE id IN (-1, -2) AND dst > 0'))
         AS queries (name, turns, query);
