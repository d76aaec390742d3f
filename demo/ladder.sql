-- A shortest ladder between two listed words of one length, changing a letter at each step; NULL if
-- there is none. The search is breadth-first, and visited[i] was reached from came_from[i].
CREATE FUNCTION ladder(from_word text, to_word text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    words exparray_text := words_as_long_as(from_word);
    queue exparray_text := ARRAY[from_word];
    visited exparray_text := ARRAY[from_word];
    came_from exparray_text := ARRAY[NULL::text];
    rungs exparray_text := '{}';
    here text;
    there text;
    prefix text;
    suffix text;
    letter text;
BEGIN
    WHILE NOT exparray_has(visited, to_word) LOOP
        IF cardinality(queue) = 0 THEN
            RETURN NULL;
        END IF;
        here := queue[1];
        queue := queue[2:];
        FOR i IN 1 .. length(here) LOOP
            prefix := left(here, i - 1);
            suffix := substr(here, i + 1);
            FOREACH letter IN ARRAY alphabet() LOOP
                there := prefix || letter || suffix;
                IF exparray_has(words, there) AND NOT exparray_has(visited, there) THEN
                    queue := queue || there;
                    visited := visited || there;
                    came_from := came_from || here;
                END IF;
            END LOOP;
        END LOOP;
    END LOOP;

    here := to_word;
    WHILE here IS NOT NULL LOOP
        rungs := here || rungs;
        here := came_from[exparray_position(visited, here)];
    END LOOP;
    RETURN rungs;
END $$;
