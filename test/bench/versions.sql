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
