-- One edit or read for each turn of a loop.

INSERT INTO cases (section, name, element, size, turns, usual_turns, ours, usual, best, best_name,
                   target)
SELECT 'loops', name, element, size, size / 2, CASE WHEN copies THEN 4000000 / size END,
       ours, usual, best, best_name, CASE WHEN size = 100000 THEN target END
FROM (SELECT CASE WHEN current_setting('server_version_num')::int >= 180000 THEN 1 ELSE 0.9 END,
             -- 18 moves a built-in array into the helper too.
             CASE WHEN current_setting('server_version_num')::int >= 180000 THEN 1 ELSE 25 END)
         AS server (level, helper_level),
     LATERAL (VALUES
    (1, 'get', false, 'x := a[i];', NULL, NULL, NULL, level),
    (2, 'set', false, 'a[i] := x;', NULL, NULL, NULL, level),
    (3, 'append', false, 'a := a || x;', NULL, NULL, NULL, level),
    (4, 'pop', true, 'a := exparray_pop(a);', 'a := trim_array(a, 1);',
     'k := k - 1;', 'top index', 2000),
    (5, 'shift', true, 'a := exparray_shift(a);', 'a := a[2:];',
     'k := k + 1;', 'head index', 2000),
    (6, 'a := a[2:]', true, 'a := a[2:];', NULL, 'k := k + 1;', 'head index', 2000),
    (7, 'a := a[1:n-1]', true, 'a := a[1:n - i];', NULL, 'k := k - 1;', 'top index', 2000),
    (8, 'prepend', true, 'a := x || a;', NULL, 'a[n - i] := x;', 'fill backwards', 50),
    (9, 'a := helper(a, x)', true, 'a := helper(a, x);', NULL, 'a[7] := x;', 'inline', helper_level)
) AS operations (place, name, copies, ours, usual, best, best_name, target),
    unnest('{int8,text}'::text[]) AS element,
    unnest('{10000,100000,1000000}'::int[]) AS size
ORDER BY place, element, size;

-- Assigning a bytea to a variable is a palloc and a memcpy. Without the rewrites, assigning an exparray
-- flattens it.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name,
                   usual_is_exparray, target)
SELECT 'copies', name, 'int8', size, 20000000 / size, 'flat TYPE; data bytea; copy bytea;',
       $$SET LOCAL exparray.rewrites = off; flat := a; data := convert_to(repeat('12345678', n), 'UTF8');$$,
       ours, 'copy := data;', 'memcpy', true, 0.5
FROM (VALUES ('flatten', 'b := a;'), ('expand', 'b := exparray_pop(flat, 0);')) AS copies (name, ours),
     unnest('{10000,100000,1000000}'::int[]) AS size
ORDER BY name DESC, size;

-- What a call costs beyond one that passes a number.
CALL define_for_each_type($$
    CREATE OR REPLACE FUNCTION helper(a int8, x ELEMENT) RETURNS int8 LANGUAGE plpgsql
    AS 'BEGIN a := a + 1; RETURN a; END'$$);
INSERT INTO cases (section, name, element, size, turns, variables, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'calls', 'a := helper(a, x)', element, 100000, 10000, 'number int8 := 0;', 'a := helper(a, x);',
       'number := helper(number, x);', 'passing an int8', true, 1 / 1.15
FROM unnest('{int8,text}'::text[]) AS element;
