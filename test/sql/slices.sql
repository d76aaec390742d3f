-- Reading and assigning a[i:j].
\pset null (null)

-- A slice is cut to the bounds, and starts at 1.
SELECT i, j, ('[0:3]={a,b,NULL,d}'::exparray_text)[i:j]
FROM (VALUES (1, 2), (0, 0), (-5, 1), (2, 9), (2, 1), (7, 9), (NULL, 1), (1, NULL),
             (-2147483648, 2147483647)) AS v (i, j);

SELECT a, a[2:] AS from_2, a[:1] AS to_1, a[:] AS whole
FROM (VALUES ('[0:3]={0,1,2,3}'::exparray_int4), ('{}'), (NULL)) AS v (a);

DO $$
DECLARE
    queue exparray_int4 := '{1,2,3}';
BEGIN
    WHILE cardinality(queue) > 0 LOOP
        RAISE NOTICE 'taking % from %', queue[1], queue;
        queue := queue[2:];
    END LOOP;
END
$$;

DO $$
DECLARE
    a exparray_int4;
BEGIN
    a[2:4] := '{2,3,4}';
    RAISE NOTICE 'a NULL variable takes the bounds: %', a;
    a[4:5] := ARRAY[40, 50];
    RAISE NOTICE 'across the end: %', a;
    a[-1:0] := '{-1,0,99}';
    RAISE NOTICE 'before the front, from a longer source: %', a;
    a[:0] := '{7,8}';
    a[5:] := '{9}';
    RAISE NOTICE 'open-ended: %', a;
    a[0:5] := a;
    RAISE NOTICE 'from itself: %', a;
    a[1:2] := NULL;
    RAISE NOTICE 'a NULL source changes nothing: %', a;
END
$$;

CREATE TEMP TABLE lists (id int, a exparray_text);
INSERT INTO lists VALUES (1, '{a,b,c}'), (2, '{}'), (3, NULL);
UPDATE lists SET a[2:3] = '{x,NULL}', a[5:5] = ARRAY['z'] RETURNING *;

-- Errors
UPDATE lists SET a[1:3] = '{x}';
UPDATE lists SET a[3:1] = '{x}';
UPDATE lists SET a[1:NULL] = '{x}';
INSERT INTO lists (a[1:]) VALUES ('{x}');
SELECT a[1:2][1:2] FROM lists;
