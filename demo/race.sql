-- The same search on built-in arrays: only the type changes.
SELECT replace(pg_get_functiondef('search'::regproc), 'exparray_int4', 'int4[]') \gexec

-- The best that built-in arrays can do: never shorten the queue, and move an index along it.
CREATE FUNCTION search_with_head(ends int4[], neighbours int4[], first_root int4, last_root int4)
RETURNS int4[] LANGUAGE plpgsql AS $$
DECLARE
    came_from int4[] := array_fill(0, ARRAY[cardinality(ends) - 1]);
    queue int4[] := '{}';
    head int4 := 1;
    here int4;
    there int4;
BEGIN
    FOR root IN first_root .. last_root LOOP
        CONTINUE WHEN came_from[root] <> 0;
        came_from[root] := root;
        queue := queue || root;
        WHILE head <= cardinality(queue) LOOP
            here := queue[head];
            head := head + 1;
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

-- Takes the best of five turns each, in rotation, and checks that the answers agree.
CREATE FUNCTION race() RETURNS TABLE (way text, ms numeric) LANGUAGE plpgsql AS $$
DECLARE
    ends int4[] := (SELECT ends FROM graph);
    neighbours int4[] := (SELECT neighbours FROM graph);
    our_ends exparray_int4 := ends;
    our_neighbours exparray_int4 := neighbours;
    words int4 := cardinality(ends) - 1;
    expected int4[] := search_with_head(ends, neighbours, 1, words);
    answer int4[];
    started timestamptz;
BEGIN
    FOR turn IN 0 .. 14 LOOP
        started := clock_timestamp();
        CASE turn % 3
        WHEN 0 THEN
            way := 'exparray';
            answer := search(our_ends, our_neighbours, 1, words);
        WHEN 1 THEN
            way := 'built-in arrays, the same code';
            answer := search(ends, neighbours, 1, words);
        WHEN 2 THEN
            way := 'built-in arrays, a head index';
            answer := search_with_head(ends, neighbours, 1, words);
        END CASE;
        ms := 1000 * extract(epoch FROM clock_timestamp() - started);
        ASSERT answer = expected, format('%s gave another answer', way);
        RETURN NEXT;
    END LOOP;
END $$;

\pset format unaligned
\pset tuples_only on
SELECT format(E'\nSearching the whole graph (%s words, %s links), best of five:',
              (SELECT count(*) FROM word), (SELECT count(*) / 2 FROM step));
SELECT format('  %-32s%8s ms', way, round(min(ms), 1))
FROM race() WITH ORDINALITY
GROUP BY way
ORDER BY min(ordinality);
