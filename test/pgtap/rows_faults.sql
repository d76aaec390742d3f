-- Fails each allocation in turn, in the edits of rows and in the statements that share a value.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int8', 'grid_int8'), exparray_create_type('exparray_text', 'grid_text') \gset
SELECT no_plan();

CREATE TABLE statements (statement text);
INSERT INTO statements VALUES
    ('g[1][2] := 1000000'), ('g[1][2] := NULL'), ('g[1][2000] := x'), ('g[3][1] := x'), ('g[1] := g[1] || x'),
    ('g[1] := g[2]'), ('g := exparray_append(g, g[1])'), ('g := g[2:]'),
    ('kept := g; kept := g; kept := g'), ('g := coalesce(h, g)'), ('PERFORM g::text'),
    ('FOR x IN SELECT g[1][n] FROM generate_series(1, 2) AS n LOOP END LOOP');

CREATE TABLE scenes (scene text);
INSERT INTO scenes VALUES ('NULL'), ('g[2][1] := x'), ('g[2][1] := x; h := g'), ('g[1] := g[1] || x'),
                          ('g[2][1] := x; h := g; g[1] := g[1] || x'), ('g[1] := (g[1])[:3]; h := g');

CREATE TABLE outcomes (statement text, failures int, problems text[]);

-- Each try has a transaction of its own, as in faults.sql.
SELECT format($code$DO $$
    DECLARE
        start %1$s[] := array_fill('1'::%1$s, '{2,600}');
        g grid_%1$s := start; h grid_%1$s; kept grid_%1$s;
        x %1$s := 7;
        before text; wanted text;
        step int := 0;
        has_failed bool;
        problems text[] := '{}';
    BEGIN
        %2$s;
        before := concat(g, h);
        %3$s;
        wanted := concat(g, h, kept);
        LOOP
            COMMIT;
            g := NULL; h := NULL; kept := NULL; x := 7;
            IF probe_contexts() <> 0 THEN
                problems := problems || format('step %%s: a context is left', step);
            END IF;
            EXIT WHEN NOT has_failed;
            g := start;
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
                IF concat(g, h) <> before THEN
                    problems := problems || format('step %%s: a value changed', step);
                END IF;
                %3$s;
            END IF;
            IF concat(g, h, kept) <> wanted THEN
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
