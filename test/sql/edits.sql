-- The functions that add, drop and move elements.
\pset null (null)

CREATE TEMP TABLE lists (a exparray_text);
INSERT INTO lists VALUES ('{a,b,c}'), ('[0:2]={a,NULL,c}'), ('{}'), (NULL);
CREATE TEMP VIEW filled AS SELECT a FROM lists WHERE a IS NULL OR cardinality(a) > 0;

-- Adding treats a NULL array as an empty one.
SELECT a, exparray_append(a, 'x'), exparray_prepend('x', a), exparray_append(a, NULL) AS with_null
FROM lists;
SELECT a, exparray_cat(a, '[5:5]={x}') AS before_x, exparray_cat('[5:5]={x}', a) AS after_x,
       exparray_cat(a, a) AS twice
FROM lists;
SELECT a, exparray_insert(a, 1, 'x') AS at_1,
       exparray_insert(a, coalesce(exparray_upper(a), 0) + 1, 'x') AS after_last
FROM lists;

-- The lower bound stays, until the array is empty.
SELECT a, exparray_pop(a), exparray_pop(a, 0) AS none, exparray_pop(a, 3) AS all FROM filled;
SELECT a, exparray_shift(a), exparray_shift(a, 2) AS two,
       exparray_append(exparray_shift(a, 3), 'x') AS refilled
FROM filled;
SELECT a, exparray_delete(a, 1), exparray_delete(a, 1, 2) AS two, exparray_delete(a, 1, 0) AS none
FROM filled;
SELECT a, exparray_swap(a, 1, 2), exparray_swap(a, 1, 1) AS with_itself FROM filled;

SELECT exparray_fill(7, 3), exparray_fill('ab'::text, 2) AS words,
       exparray_fill(NULL::bool, 2) AS nulls, exparray_fill(7, 0) AS empty;

DO $$
DECLARE
    deque exparray_int8;
BEGIN
    FOR i IN 1..1000 LOOP
        deque := exparray_append(deque, i);
        deque := exparray_prepend(-i, deque);
    END LOOP;
    WHILE cardinality(deque) > 4 LOOP
        deque := exparray_shift(exparray_pop(deque));
    END LOOP;
    RAISE NOTICE '%', deque;
END
$$;

-- Errors
\set three '''{1,2,3}''::exparray_int4'
SELECT exparray_pop('{}'::exparray_int4);
SELECT exparray_pop(:three, 4);
SELECT exparray_shift(:three, -1);
SELECT exparray_shift(:three, NULL);
SELECT exparray_insert(:three, 0, 9);
SELECT exparray_insert(:three, 5, 9);
SELECT exparray_insert(:three, NULL, 9);
SELECT exparray_delete(:three, 4);
SELECT exparray_delete(:three, 2, 3);
SELECT exparray_delete(:three, 2, -1);
SELECT exparray_delete('{}'::exparray_int4, 1);
SELECT exparray_swap(:three, 1, 4);
SELECT exparray_fill(1, -1);
SELECT exparray_fill(1, NULL);
SELECT exparray_prepend(1, '[-2147483648:-2147483648]={2}'::exparray_int4);
