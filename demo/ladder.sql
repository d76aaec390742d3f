-- Searches breadth-first from each of the words first_root to last_root that is not yet visited.
-- For every word, returns the word that it was reached from: itself for a root, 0 if unvisited.
CREATE FUNCTION search(ends exparray_int4, neighbours exparray_int4, first_root int4, last_root int4)
RETURNS exparray_int4 LANGUAGE plpgsql AS $$
DECLARE
    came_from exparray_int4 := array_fill(0, ARRAY[cardinality(ends) - 1]);
    queue exparray_int4 := '{}';
    here int4;
    there int4;
BEGIN
    FOR root IN first_root .. last_root LOOP
        CONTINUE WHEN came_from[root] <> 0;
        came_from[root] := root;
        queue := queue || root;
        WHILE cardinality(queue) > 0 LOOP
            here := queue[1];
            queue := queue[2:];
            FOR i IN ends[here] + 1 .. ends[here + 1] LOOP
                there := neighbours[i];
                IF came_from[there] = 0 THEN
                    came_from[there] := here;
                    queue := queue || there;
                END IF;
            END LOOP;
        END LOOP;
    END LOOP;
    RETURN came_from;
END $$;

CREATE FUNCTION ladder(from_word text, to_word text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    root int4 := (SELECT id FROM word WHERE spelling = from_word);
    here int4 := (SELECT id FROM word WHERE spelling = to_word);
    came_from exparray_int4;
    rungs exparray_text := ARRAY[to_word];
BEGIN
    IF root IS NULL OR here IS NULL THEN
        RETURN format('"%s" is not in the word list.',
                      CASE WHEN root IS NULL THEN from_word ELSE to_word END);
    END IF;

    SELECT search(ends, neighbours, root, root) INTO came_from FROM graph;
    IF came_from[here] = 0 THEN
        RETURN format('No ladder leads from "%s" to "%s".', from_word, to_word);
    END IF;

    WHILE here <> root LOOP
        here := came_from[here];
        rungs := exparray_prepend((SELECT spelling FROM word WHERE id = here), rungs);
    END LOOP;
    RETURN format('%s (%s %s)', exparray_to_string(rungs, ' -> '), cardinality(rungs) - 1,
                  CASE cardinality(rungs) WHEN 2 THEN 'step' ELSE 'steps' END);
END $$;

SELECT ladder(:'from', :'to') \gset
\echo :ladder
