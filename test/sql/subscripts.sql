-- Reading and assigning a[i].
\pset null (null)

SELECT i, ('[0:2]={a,NULL,c}'::exparray_text)[i]
FROM unnest(ARRAY[-2147483648, -1, 0, 1, 2, 3, 2147483647, NULL]) AS i;

SELECT (NULL::exparray_int4)[1] AS of_null, ('{}'::exparray_int4)[1] AS of_empty,
       ('{7,8}'::exparray_int4)[1.6] AS rounded, pg_typeof(('{7}'::exparray_int2)[1]);

DO $$
DECLARE
    a exparray_int8;
BEGIN
    a[5] := 50;
    RAISE NOTICE 'a NULL variable starts at the subscript: %', a;
    a[5] := a[5] + 1;
    RAISE NOTICE 'overwritten: %', a;
    a[8] := 80;
    RAISE NOTICE 'padded at the end: %', a;
    a[3] := 30;
    RAISE NOTICE 'padded at the front: %', a;
    a[3] := NULL;
    a[4] := '40';
    a[6] := 59.5;
    RAISE NOTICE 'values are cast: %', a;
END
$$;

DO $$
DECLARE
    a exparray_text := '{short,"a much longer element"}';
BEGIN
    a[1] := a[2] || ' still';
    a[2] := '';
    RAISE NOTICE 'elements change their length: %', a;
END
$$;

-- UPDATE and INSERT
CREATE TEMP TABLE lists (id int, a exparray_int4);
INSERT INTO lists VALUES (1, '{1,2,3}'), (2, '{}'), (3, NULL);
INSERT INTO lists (id, a[0], a[2]) VALUES (4, 0, 2);
UPDATE lists SET a[2] = 20 RETURNING *;

-- Each right side sees the old row.
UPDATE lists SET a[1] = a[3], a[3] = a[1] WHERE id = 1 RETURNING a;

CREATE TEMP VIEW second_elements AS SELECT a[2], a[2:] AS rest FROM lists;
SELECT pg_get_viewdef('second_elements') ~ 'a\[2\] AS a,\s+(lists\.)?a\[2:\] AS rest' AS is_printed;

-- Errors
UPDATE lists SET a[NULL] = 1;
UPDATE lists SET a[200000000] = 1 WHERE id = 1;
INSERT INTO lists (a[2147483647]) VALUES (1);
UPDATE lists SET a[1] = true;
SELECT a[true] FROM lists;
SELECT a[1][1] FROM lists;
