-- Min-heaps. The top is the first element.
\pset null (null)

DO $$
DECLARE
    heap exparray_int4 := exparray_heapify('{5,NULL,3,8,3}'::exparray_int4);
BEGIN
    heap := exparray_heap_push(heap, 1);
    heap := exparray_heap_push(heap, 6);
    WHILE cardinality(heap) > 0 LOOP
        RAISE NOTICE 'top: %', exparray_first(heap);
        heap := exparray_heap_pop(heap);
    END LOOP;
END
$$;

SELECT a, exparray_heapify(a), exparray_heap_push(exparray_heapify(a), 'a')
FROM (VALUES ('[0:1]={c,b}'::exparray_text), ('{NULL,b}'), ('{}'), (NULL)) AS v (a);

SELECT a, exparray_heap_pop(a)
FROM (VALUES ('[0:2]={a,c,b}'::exparray_text), ('[0:0]={a}'), (NULL)) AS v (a);
SELECT exparray_heap_pop('{}'::exparray_text);

-- A composite element is a priority with a payload.
CREATE TYPE task AS (priority int, name text);
SELECT exparray_create_type('task');
DO $$
DECLARE
    agenda exparray_task;
BEGIN
    agenda := exparray_heap_push(agenda, (2, 'cook')::task);
    agenda := exparray_heap_push(agenda, (3, 'eat')::task);
    agenda := exparray_heap_push(agenda, (1, 'shop')::task);
    WHILE cardinality(agenda) > 0 LOOP
        RAISE NOTICE '%', (exparray_first(agenda)).name;
        agenda := exparray_heap_pop(agenda);
    END LOOP;
END
$$;
SELECT exparray_drop_type('exparray_task');
DROP TYPE task;
