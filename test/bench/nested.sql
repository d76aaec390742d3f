-- An array or a map inside another, beside the same edit of a variable. The size is the inner one's.

SELECT exparray_create_type('grid_int8', 'cube_int8'), expmap_create_type('int8', 'expmap_int8_int8', 'books_int8') \gset
CREATE FUNCTION looks_at(g grid_int8) RETURNS int8 LANGUAGE plpgsql AS 'BEGIN RETURN g[1][1]; END';
CREATE FUNCTION looks_at(a exparray_int8) RETURNS int8 LANGUAGE plpgsql AS 'BEGIN RETURN a[1]; END';
CREATE FUNCTION edits(g grid_int8) RETURNS grid_int8 LANGUAGE plpgsql AS 'BEGIN g[1][7] := 1; RETURN g; END';
CREATE FUNCTION edits(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql AS 'BEGIN a[7] := 1; RETURN a; END';

-- Each side has the only copy of its elements. The first turns pay for what happens once.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name,
                   usual_is_exparray, target)
SELECT CASE WHEN is_map OR ours ~ 'has|ANY' THEN 'inner look-ups' ELSE 'inner arrays' END, name, 'int8', size, 100000,
       'g grid_int8; h grid_int8; c cube_int8; qs groups_int8; other groups_int8; mm books_int8; m expmap_int8_int8; '
       'cur refcursor;',
       format($$%s IF 'WAY' = 'ours' THEN %s a := NULL; m := NULL; FOR i IN 1 .. 300 LOOP %s END LOOP;
                ELSE FOR i IN 1 .. 300 LOOP %s END LOOP; END IF;$$,
              CASE WHEN is_map THEN 'FOR i IN 1 .. n LOOP m[i] := i; END LOOP;' END,
              CASE WHEN is_map THEN 'mm[1] := m;' WHEN ours LIKE '%qs[%' THEN $$qs[1] := a; other[2] := '{1}';$$
                   WHEN ours LIKE 'c[%' THEN 'c[1][1] := a;' ELSE 'g[1] := a;' END, ours, usual),
       ours, usual, 'a variable', true, 0.5
FROM (VALUES
    (1, 'm[a][b]', true, 'x := mm[1][1 + i % 1000];', 'x := m[1 + i % 1000];'),
    (2, 'm[a][b] := v', true, 'mm[1][1 + i % 1000] := i;', 'm[1 + i % 1000] := i;'),
    (3, 'delete and add', true, 'mm[1] := expmap_delete(mm[1], 1 + i % 1000); mm[1][1 + i % 1000] := i;',
     'm := expmap_delete(m, 1 + i % 1000); m[1 + i % 1000] := i;'),
    (4, 'exparray_has', false, 'k := exparray_has(qs[1], (i % 1000)::int8)::int;', 'k := exparray_has(a, (i % 1000)::int8)::int;'),
    (5, '= ANY', false, 'k := (i % 1000 = ANY (g[1]::int8[]))::int;', 'k := (i % 1000 = ANY (a::int8[]))::int;'),
    (6, 'm[k][i] := x', false, 'qs[1][1 + i % 1000] := x;', 'a[1 + i % 1000] := x;'),
    (7, 'a queue', false, 'qs[1] := qs[1] || x; qs[1] := qs[1][2:];', 'a := a || x; a := a[2:];'),
    (8, 'out, edit, back', false, 'b := qs[1]; b[7] := i; qs[1] := b;', 'b := a; b[7] := i; a := b;'),
    (9, 'after a copy', false, 'h := g; g[1][7] := i;', 'b := a; a[7] := i;'),
    (10, 'after a reader', false, 'x := looks_at(g); g[1][7] := i;', 'x := looks_at(a); a[7] := i;'),
    (11, 'in a function', false, 'g := edits(g);', 'a := edits(a);'),
    (12, 'beside a cursor', false, 'OPEN cur FOR SELECT g[1][1] FROM keyed; g[1][7] := i; CLOSE cur;',
     'OPEN cur FOR SELECT a[1] FROM keyed; a[7] := i; CLOSE cur;'),
    (13, 'beside a pop', false, 'g[2] := b; g := exparray_pop(g); g[1][7] := i;',
     'b[1] := x; b := exparray_pop(b); a[7] := i;'),
    (14, 'beside m || other', false, 'qs := qs || other; qs[1][7] := i;', 'qs := qs || other; a[7] := i;'),
    (15, 'c[i][j][k] := x, appending', false, 'c[1][1][cardinality(c[1][1]) + 1] := x;', 'a[cardinality(a) + 1] := x;'),
    (16, 'm[k][i:j] := a', false, 'qs[1][7:8] := qs[1][1:2];', 'a[7:8] := a[1:2];'),
    (17, 'exparray_first', false, 'b := exparray_first(g); g[1][7] := i;', 'b := a; a[7] := i;')
) AS spellings (place, name, is_map, ours, usual), unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, size;

UPDATE cases SET turns = 3000 WHERE name = 'beside a cursor';
UPDATE cases SET setup = $$other[2] := '{1}';$$ || setup WHERE name = 'beside m || other';

-- The most memory in use during ten million turns, with the 8 bytes of each element. Those that add
-- elements for good or run a query are left out.
INSERT INTO cases (section, name, element, size, variables, setup, ours, usual, usual_name, usual_is_exparray, most_bytes)
SELECT 'memory of ten million turns', name, element, size, variables, replace(setup, 'KIND', 'WAY'),
       format($$FOR i IN 1 .. 10000000 LOOP
                    %s IF i %% 99991 = 0 THEN bytes := greatest(bytes, memory_in_use()); END IF;
                END LOOP;$$, ours), 'NULL;', '', true, CASE WHEN setup LIKE '%m[i] := i%' THEN 256 ELSE 96 END
FROM cases
WHERE section IN ('inner arrays', 'inner look-ups', 'branches') AND (element, size) = ('int8', 10000)
  AND name !~ 'cursor|appending'
ORDER BY id;

-- Release 1.2 took as much.
INSERT INTO cases (section, name, element, size, variables, setup, ours, usual, usual_name, usual_is_exparray, most_bytes)
SELECT 'memory of short rows', name, 'int8', 1000000, 'g grid_int8;', 'memory_before := memory_in_use();', code, 'NULL;', '',
       true, bytes
FROM (VALUES
    ('rows of four, assigned', $$b := '{1,2,3,4}'; FOR j IN 1 .. n LOOP g[j] := b; END LOOP;$$, 68),
    ('rows of four, grown', 'FOR j IN 1 .. n LOOP FOR k IN 1 .. 4 LOOP g[j][k] := j; END LOOP; END LOOP;', 116)
) AS ways (name, code, bytes);
