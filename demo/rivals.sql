-- The search of ladder.sql without the extension. Each function has the contract of ladder().

-- The same code: only the names change, and exparray_has(a, x) becomes x = ANY (a).
SELECT regexp_replace(
    replace(replace(replace(pg_get_functiondef('ladder'::regproc),
                            '.ladder(', '.ladder_with_arrays('),
                    'exparray_text', 'text[]'),
            'exparray_position', 'array_position'),
    'exparray_has\((\w+), (\w+)\)', '(\2 = ANY (\1))', 'g') \gexec

-- The queue is never shortened: an index moves along it. The sets are jsonb objects, which find a
-- key by binary search, but are copied to add one.
CREATE FUNCTION ladder_with_jsonb(from_word text, to_word text) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
    words jsonb := (SELECT jsonb_object(list, list) FROM words_as_long_as(from_word) AS list);
    queue text[] := ARRAY[from_word];
    head int4 := 1;
    came_from jsonb := jsonb_build_object(from_word, NULL);
    found_here jsonb;
    rungs text[] := '{}';
    here text;
    there text;
    prefix text;
    suffix text;
    letter text;
BEGIN
    WHILE NOT came_from ? to_word LOOP
        IF head > cardinality(queue) THEN
            RETURN NULL;
        END IF;
        here := queue[head];
        head := head + 1;
        found_here := '{}';
        FOR i IN 1 .. length(here) LOOP
            prefix := left(here, i - 1);
            suffix := substr(here, i + 1);
            FOREACH letter IN ARRAY alphabet() LOOP
                there := prefix || letter || suffix;
                IF words ? there AND NOT came_from ? there THEN
                    queue := queue || there;
                    found_here := found_here || jsonb_build_object(there, here);
                END IF;
            END LOOP;
        END LOOP;
        IF found_here <> '{}' THEN
            came_from := came_from || found_here;
        END IF;
    END LOOP;

    here := to_word;
    WHILE here IS NOT NULL LOOP
        rungs := here || rungs;
        here := came_from ->> here;
    END LOOP;
    RETURN rungs;
END $$;

-- The visited set is a table with a primary key, and one statement adds a whole level of the search.
-- Two words are neighbours if they are equal with the same letter blanked out.
CREATE FUNCTION ladder_with_table(from_word text, to_word text) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
    steps int4 := 0;
    rungs text[] := '{}';
    here text := to_word;
BEGIN
    IF to_regclass('pg_temp.reached') IS NULL THEN
        CREATE TEMPORARY TABLE reached (
            spelling text COLLATE "C" PRIMARY KEY, came_from text, depth int4);
    END IF;
    TRUNCATE reached;
    INSERT INTO reached VALUES (from_word, NULL, 0);
    WHILE NOT EXISTS (SELECT FROM reached WHERE spelling = to_word) LOOP
        INSERT INTO reached
        SELECT there.spelling, min(frontier.spelling), steps + 1
        FROM (SELECT spelling, overlay(spelling PLACING '_' FROM i) AS pattern
              FROM reached, generate_series(1, length(from_word)) AS i
              WHERE depth = steps) AS frontier
        JOIN (SELECT spelling, overlay(spelling PLACING '_' FROM i) AS pattern
              FROM word, generate_series(1, length(from_word)) AS i
              WHERE length(spelling) = length(from_word)) AS there USING (pattern)
        GROUP BY there.spelling
        ON CONFLICT DO NOTHING;
        IF NOT FOUND THEN
            RETURN NULL;
        END IF;
        steps := steps + 1;
    END LOOP;

    WHILE here IS NOT NULL LOOP
        rungs := here || rungs;
        here := (SELECT came_from FROM reached WHERE spelling = here);
    END LOOP;
    RETURN rungs;
END $$;

-- Words become numbers, so that a subscript takes the place of each look-up. The neighbours of word
-- w are targets[ends[w] + 1 : ends[w + 1]], and include w.
CREATE TYPE graph AS (words text[], ends int4[], targets int4[]);

CREATE FUNCTION graph_of(words text[]) RETURNS graph LANGUAGE sql STABLE AS $$
    WITH blanked AS (
        SELECT id::int4, overlay(spelling PLACING '_' FROM i) AS pattern
        FROM unnest(words) WITH ORDINALITY AS list (spelling, id),
             generate_series(1, length(words[1])) AS i
    ), link AS (
        SELECT a.id AS source, b.id AS target
        FROM blanked AS a JOIN blanked AS b USING (pattern)
    )
    SELECT words,
           0 || ARRAY(SELECT (sum(count(*)) OVER (ORDER BY source))::int4
                      FROM link GROUP BY source ORDER BY source),
           ARRAY(SELECT target FROM link ORDER BY source)
$$;

CREATE FUNCTION search_graph(graph graph, from_word text, to_word text) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
    words text[] := graph.words;
    ends int4[] := graph.ends;
    targets int4[] := graph.targets;
    root int4 := array_position(words, from_word);
    goal int4 := array_position(words, to_word);
    queue int4[] := ARRAY[root];
    head int4 := 1;
    came_from int4[] := array_fill(0, ARRAY[cardinality(words)]); -- 0: not visited
    rungs text[] := ARRAY[to_word];
    here int4;
    there int4;
BEGIN
    came_from[root] := root;
    WHILE came_from[goal] = 0 LOOP
        IF head > cardinality(queue) THEN
            RETURN NULL;
        END IF;
        here := queue[head];
        head := head + 1;
        FOR i IN ends[here] + 1 .. ends[here + 1] LOOP
            there := targets[i];
            IF came_from[there] = 0 THEN
                came_from[there] := here;
                queue := queue || there;
            END IF;
        END LOOP;
    END LOOP;

    here := goal;
    WHILE here <> root LOOP
        here := came_from[here];
        rungs := words[here] || rungs;
    END LOOP;
    RETURN rungs;
END $$;

CREATE FUNCTION ladder_with_numbers(from_word text, to_word text) RETURNS text[] LANGUAGE sql
RETURN search_graph(graph_of(words_as_long_as(from_word)), from_word, to_word);
