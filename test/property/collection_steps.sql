-- Steps for edit_list.sql on the map and the grid that go with each variable. at is a key or a subscript.
--
-- The model of {s}_map is an array of its values, by key, and {s}_has says which keys it has. That of
-- {s}_grid is its two rows, {s}_row1 and {s}_row2.

INSERT INTO property.edit_list
SELECT 'maps', weight, false, statement || '; {read} := {s}_map[at]', model || '; {read} := {s}_map[at]'
FROM (VALUES
    (14, '{s}_map[at] := x', '{s}_map[at] := x; {s}_has[at] := true'),
    (3, '{s}_map[at] := {s}[i]', '{s}_map[at] := {s}[i]; {s}_has[at] := true'),
    (3, '{s}_map[at] := {s}_map[at / 2]', '{s}_map[at] := {s}_map[at / 2]; {s}_has[at] := true'),
    (14, '{s}_map := expmap_delete({s}_map, at)', '{s}_map[at] := NULL; {s}_has[at] := false'),
    (3, '{s}_map := expmap_delete({s}_map, expmap_first_key({s}_map))',
     'at := coalesce(array_position({s}_has, true), at); {s}_map[at] := NULL; {s}_has[at] := false'),
    (3, '{t}_map := {s}_map', '{t}_map := {s}_map; {t}_has := {s}_has'),
    (4, '{t}_map := expmap_put({s}_map, at, x)',
     '{t}_map := {s}_map; {t}_has := {s}_has; {t}_map[at] := x; {t}_has[at] := true'),
    (4, '{t}_map := with_entry({s}_map, at, x, false)',
     '{t}_map := {s}_map; {t}_has := {s}_has; {t}_map[at] := x; {t}_has[at] := true'),
    (0.3, 'BEGIN {t}_map := with_entry({s}_map, at, x, true); EXCEPTION WHEN division_by_zero THEN END', 'NULL'),
    (0.3, 'SELECT {s}_map INTO {s}_map', 'NULL'),
    (0.1, 'FOR turn IN 1..turns LOOP {s}_map := expmap_put(expmap_delete({s}_map, at), at, x); END LOOP; {s}_map[at] := y',
     '{s}_map[at] := y; {s}_has[at] := true'),
    (20, 'NULL', 'NULL')
) AS steps (weight, statement, model);

INSERT INTO property.edit_list SELECT 'maps', * FROM (VALUES
    (12, false, '{answer} := expmap_has({s}_map, at)', '{answer} := {s}_has[at]'),
    (3, false, '{answer} := cardinality({s}_map)', '{answer} := cardinality(array_positions({s}_has, true))'),
    (4, false, '{answer} := expmap_first_key({s}_map)', '{answer} := array_position({s}_has, true)'),
    (3, false, '{answer} := expmap_last_key({s}_map)', '{answer} := last_true({s}_has)'),
    (8, false, '{answer} := expmap_next_key({s}_map, at)', '{answer} := array_position({s}_has, true, at + 1)'),
    (6, false, '{answer} := expmap_prev_key({s}_map, at)', '{answer} := last_true({s}_has[:at - 1])'),
    (0.5, false, '{answer} := expmap_keys({s}_map)', '{answer} := array_positions({s}_has, true)')
) AS steps;

CREATE FUNCTION property.last_true(flags bool[]) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    places int[] := array_positions(flags, true);
BEGIN
    RETURN places[cardinality(places)];
END $$;

INSERT INTO property.edit_list
SELECT 'inner rows', weight / 2.0, false, format(statement, own, 3 - own), format(model, own, 3 - own)
FROM generate_series(1, 2) AS own, (VALUES
    (22, '{read} := {s}_grid[%s][at]', '{read} := {s}_row%s[at]'),
    (6, '{answer} := ROW(array_lower({s}_grid[%1$s], 1), array_length({s}_grid[%1$s], 1))',
     '{answer} := ROW(array_lower({s}_row%1$s, 1), array_length({s}_row%1$s, 1))'),
    (4, '{answer} := exparray_position({s}_grid[%s], x)', '{answer} := array_position({s}_row%s, x)'),
    (22, '{s}_grid[%1$s][at] := x; {read} := {s}_grid[%1$s][at + 1]', '{s}_row%1$s[at] := x; {read} := {s}_row%1$s[at + 1]'),
    (4, '{s}_grid[%1$s][at] := {s}_grid[%2$s][at]; {read} := {s}_grid[%1$s][at]',
     '{s}_row%1$s[at] := {s}_row%2$s[at]; {read} := {s}_row%1$s[at]'),
    (10, '{s}_grid[%1$s] := exparray_append({s}_grid[%1$s], x); {read} := exparray_last({s}_grid[%1$s])',
     '{s}_row%1$s := array_append({s}_row%1$s, x); {read} := x'),
    (3, '{s}_grid[%1$s] := ({s}_grid[%1$s])[2:]; {read} := {s}_grid[%1$s][at]',
     '{s}_row%1$s := {s}_row%1$s[2:]; {read} := {s}_row%1$s[at]'),
    (2, '{s}_grid[%1$s] := {s}[:]; {read} := {s}_grid[%1$s][at]', '{s}_row%1$s := {s}[:]; {read} := {s}_row%1$s[at]'),
    (2, '{t} := {s}_grid[%s]', '{t} := {s}_row%s'),
    (2, '{t}_grid := {s}_grid; {read} := {t}_grid[%s][at]',
     '{t}_row1 := {s}_row1; {t}_row2 := {s}_row2; {read} := {t}_row%s[at]'),
    (3, '{t}_grid := with_cell({s}_grid, %1$s, at, x); {read} := {s}_grid[%1$s][at]',
     '{t}_row1 := {s}_row1; {t}_row2 := {s}_row2; {t}_row%1$s[at] := x; {read} := {s}_row%1$s[at]')
) AS steps (weight, statement, model);

-- Declares the two types and the helpers, and gives a program's variables and their last check.
CREATE FUNCTION property.prepare_collections(bindings jsonb) RETURNS jsonb LANGUAGE plpgsql AS $prepare$
DECLARE
    element regtype := bindings ->> 'element';
    row_type regtype := bindings ->> 'exparray';
BEGIN
    bindings := bindings || jsonb_build_object(
        'map', coalesce((SELECT type FROM expmap_types() WHERE (key, value) = ('int8'::regtype, element)),
                        expmap_create_type('int8', element)),
        'grid', coalesce((SELECT type FROM exparray_types() AS known WHERE known.element = row_type),
                         exparray_create_type(row_type)));
    EXECUTE render($template$
        CREATE FUNCTION property.with_entry(m {map}, at int, x {element}, fails bool) RETURNS {map}
        LANGUAGE plpgsql AS $$
        BEGIN
            m[at] := x;
            IF fails THEN RAISE division_by_zero; END IF;
            RETURN m;
        END $$;

        CREATE FUNCTION property.with_cell(g {grid}, own int, at int, x {element}) RETURNS {grid}
        LANGUAGE plpgsql AS 'BEGIN g[own][at] := x; RETURN g; END';

        CREATE FUNCTION property.check_collections(
            m {map}, items {builtin}, has bool[], g {grid}, row1 {builtin}, row2 {builtin})
        RETURNS void LANGUAGE plpgsql AS $$
        DECLARE
            keys int8[] := array_positions(has, true);
            got text := ROW(expmap_keys(m), expmap_values(m), g[1], g[2]);
            wanted text := ROW(keys, model_take(items, keys::int[]), row1, row2);
        BEGIN
            IF got <> wanted THEN
                PERFORM fail('{kind}: a map or a grid has changed', got, wanted);
            END IF;
        END $$$template$, bindings);

    RETURN (SELECT jsonb_build_object(
        'collections', render($$
            first_map {map} := expmap(ARRAY(SELECT generate_series(1, cardinality(start))::int8), start[:]);
            first_grid {grid} := ARRAY[start[:]::{exparray}, pool::{exparray}];$$ || string_agg(format($$
            %1$s_map {map} := first_map;
            m%1$s_map {builtin} := start[:];
            m%1$s_has bool[] := array_fill(true, ARRAY[cardinality(start)]) || array_fill(false, ARRAY[longest]);
            %1$s_grid {grid} := first_grid;
            m%1$s_row1 {builtin} := start[:];
            m%1$s_row2 {builtin} := pool;$$, variable), ''), bindings),
        'check collections', string_agg(format(
            'PERFORM check_collections(%1$s_map, m%1$s_map, m%1$s_has, %1$s_grid, m%1$s_row1, m%1$s_row2);',
            variable), ' '))
        FROM unnest('{a,b,c}'::text[]) AS variable);
END $prepare$;
