-- Access patterns chosen to hurt versions. Neither time nor memory may be twice the built-in's.

-- Every level keeps its version alive, and reads it before and after going deeper. Returns the
-- memory in use at the bottom.
CALL define_for_each_type($$
    CREATE FUNCTION recurse(a TYPE, x ELEMENT, depth int) RETURNS int8 LANGUAGE plpgsql AS '
    DECLARE
        bytes int8;
    BEGIN
        IF depth = 0 THEN
            RETURN memory_in_use();
        END IF;
        a[depth % 100 + 1] := x;
        bytes := recurse(a, a[depth % 97 + 1], depth - 1);
        x := a[depth % 100 + 1];
        RETURN bytes;
    END'$$);

INSERT INTO cases (section, name, element, size, turns, setup, ours, usual, target)
SELECT 'versions', name, element, size, turns, setup, ours, usual, 0.5
FROM (VALUES
    (1, 'two edited in turn', 100000, 50000, 'b := helper(a, x);', 'a[i] := x; b[i] := x;', NULL),
    (2, 'branch, then edit both', 100000, 20, '', 'b := helper(a, x); a[i] := x; b[i] := x;', NULL),
    (3, 'old one read between edits', 100000, 50000, 'b := helper(a, x);',
     'b[i] := x; x := a[i];', NULL),
    (4, 'branch, then scan the old one', 100000, 20, '',
     'b := helper(a, x); k := exparray_position(a, x);',
     'b := helper(a, x); k := array_position(a, x);'),
    (5, 'branch a short one, edit both', 100, 20000, '',
     'b := helper(a, x); a[1] := x; b[2] := x;', NULL),
    (6, '2,000 alive by recursion', 10000, 1, '', 'bytes := recurse(a, x, 2000);', NULL),
    (7, '2,000 short ones by recursion', 100, 1, '', 'bytes := recurse(a, x, 2000);', NULL)
) AS patterns (place, name, size, turns, setup, ours, usual),
    unnest('{int8,text}'::text[]) AS element
ORDER BY place, element;

-- A search tries a neighbour and drops it. Built-in arrays copy on each turn.
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, usual)
SELECT 'branches', name, element, size, 100000, 2000000 / size, 'c TYPE;',
       format($$c := a; c[1] := x; FOR i IN 1 .. CASE 'KIND' WHEN 'ours' THEN 100 ELSE 0 END LOOP %s END LOOP;$$,
              CASE WHEN name LIKE '%search%' THEN 'k := array_position(a, a[n]);' ELSE 'NULL;' END),
       ours, usual
FROM (VALUES
    (1, 'swap', 'b := exparray_swap(a, 1 + i % 97, 100 + i % 89);',
     'b := a; b[1 + i % 97] := a[100 + i % 89]; b[100 + i % 89] := a[1 + i % 97];'),
    (2, 'append', 'b := a || x;', NULL),
    (3, 'set, and keep one in 16', 'b := a; b[1 + i % 97] := x; IF i % 16 = 0 THEN a := b; END IF;', NULL),
    (4, 'two neighbours', 'b := a; b[1 + i % 97] := x; c := a; c[1 + i % 89] := x;', NULL),
    (5, 'append, and search the old one', 'b := a || x; k := array_position(a, a[n - i % 97]);', NULL)
) AS patterns (place, name, ours, usual),
    unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, element, size;
