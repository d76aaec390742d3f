-- Fails each allocation in turn, in the edits of rows and in the statements that share a value.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int8', 'grid_int8'), exparray_create_type('exparray_text', 'grid_text'),
       expmap_create_type('int8', 'expmap_int8_int8', 'book_int8'), expmap_create_type('int8', 'expmap_int8_text', 'book_text') \gset
SELECT no_plan();

CREATE TABLE statements (statement text);
INSERT INTO statements VALUES
    ('g[1][2] := 1000000'), ('g[1][2] := NULL'), ('g[1][2000] := x'), ('g[3][1] := x'), ('g[1] := g[1] || x'),
    ('g[1] := g[2]'), ('g := exparray_append(g, g[1])'), ('g := g[2:]'),
    ('kept := g; kept := g; kept := g'), ('g := coalesce(h, g)'), ('PERFORM g::text'),
    ('FOR x IN SELECT g[1][n] FROM generate_series(1, 2) AS n LOOP END LOOP'),
    ('g := exparray_insert(g, 2, g[2])'), ('g := exparray_swap(g, 1, 2)'),
    ('FOR n IN 1..10 LOOP q := g[1]; END LOOP'), ('PERFORM m::text'),
    ('m[1][2] := 1000000'), ('m[1][0] := x'), ('m[2][1] := x'), ('m[2] := m[1]'), ('m[1] := expmap_delete(m[1], 5)'),
    ('FOR n IN 1..10 LOOP q := exparray_last(g); END LOOP');

CREATE TABLE scenes (scene text);
INSERT INTO scenes VALUES ('NULL'), ('g[2][1] := x'), ('g[2][1] := x; h := g'), ('g[1] := g[1] || x'),
                          ('g[2][1] := x; h := g; g[1] := g[1] || x'), ('g[1] := (g[1])[:3]; h := g'),
                          ('m[1][1] := x; g[2][0] := x; g[2][-1] := x'), ('m[1][1] := x; copy := m; PERFORM m::text');

CREATE TABLE outcomes (statement text, failures int, problems text[]);

-- Each try has a transaction of its own, as in faults.sql.
SELECT format($code$DO $$
    DECLARE
        start %1$s[] := array_fill('1'::%1$s, '{2,600}');
        g grid_%1$s := start; h grid_%1$s; kept grid_%1$s; q exparray_%1$s;
        first_book text := jsonb_build_object(1, (SELECT jsonb_object_agg(n, '1'::%1$s) FROM generate_series(1, 300) AS n));
        m book_%1$s := first_book; copy book_%1$s;
        x %1$s := 7;
        before text; wanted text;
        step int := 0;
        has_failed bool;
        problems text[] := '{}';
    BEGIN
        %2$s;
        before := concat(g, h, m, copy);
        %3$s;
        wanted := concat(g, h, m, copy, kept, q);
        LOOP
            COMMIT;
            g := NULL; h := NULL; kept := NULL; q := NULL; m := NULL; copy := NULL; x := 7;
            IF probe_contexts() <> 0 THEN
                problems := problems || format('step %%s: a context is left', step);
            END IF;
            EXIT WHEN NOT has_failed;
            g := start; m := first_book;
            %2$s;
            step := step + 1;
            has_failed := false;
            BEGIN
                PERFORM probe_fail_at(step);
                %3$s;
                PERFORM probe_fail_at(0);
            EXCEPTION WHEN out_of_memory THEN
                has_failed := true;
            END;
            IF has_failed THEN
                IF concat(g, h, m, copy) <> before THEN
                    problems := problems || format('step %%s: a value changed', step);
                END IF;
                %3$s;
            END IF;
            IF concat(g, h, m, copy, kept, q) <> wanted THEN
                problems := problems || format('step %%s: the result is wrong', step);
            END IF;
        END LOOP;
        INSERT INTO outcomes VALUES (%3$L, step - 1, problems);
    END $$ $code$, element, scene, statement)
FROM statements, scenes, unnest('{text,int8}'::text[]) AS element WHERE element = 'text' OR NOT :slow \gexec

SELECT is(ARRAY(SELECT unnest(problems) FROM outcomes AS o WHERE o.statement = s.statement LIMIT 5), '{}', statement)
FROM statements AS s;
SELECT is_empty('SELECT statement FROM outcomes GROUP BY 1 HAVING sum(failures) = 0',
                'an allocation failed in every statement');
SELECT diag(format('%s allocations failed', sum(failures))) FROM outcomes;

SELECT finish();
