-- Random edits of an exparray of exparrays. The model is a built-in array of records, each with a row.
\ir ../property/harness.sql
\ir ../property/kinds.sql

DELETE FROM kinds WHERE kind <> 'text' AND (:slow OR kind NOT IN ('int8', 'uuid'));
CREATE TABLE passed (kind text, compared int8);
SELECT plan(count(*)::int) FROM kinds;

SELECT render($template$
    DO $$ BEGIN PERFORM exparray_create_type('{exparray}', 'grid_{kind}'); END $$;
    CREATE TYPE row_{kind} AS (items {builtin});

    CREATE FUNCTION printed(m row_{kind}[]) RETURNS text LANGUAGE sql
    RETURN ARRAY(SELECT items::text FROM unnest(m))::text;

    -- The row must not change with the grid that it was lent from.
    CREATE FUNCTION edited(g grid_{kind}, lent {exparray}, i int, j int, x {element}) RETURNS grid_{kind}
    LANGUAGE plpgsql AS $$
    DECLARE
        before text := lent[j];
    BEGIN
        g[i][j] := x;
        ASSERT lent[j]::text IS NOT DISTINCT FROM before;
        IF j % 5 = 0 THEN RAISE division_by_zero; END IF;
        RETURN g;
    END $$;

    CREATE PROCEDURE run_{kind}(INOUT compared int8) LANGUAGE plpgsql AS $$
    DECLARE
        width int := one_of(3, 60, 100, 700);
        pool {builtin} := random_{kind}(width, random() < 0.5);
        matrix {builtin} := ARRAY[pool, pool, pool];
        g grid_{kind} := matrix;
        h grid_{kind} := g;
        mg row_{kind}[] := array_fill(ROW(pool)::row_{kind}, '{3}');
        mh row_{kind}[] := mg;
        r {exparray};
        mr {builtin};
        fetched record;
        i int; j int; x {element}; step int;
    BEGIN
        ASSERT exparray_to_matrix(g)::text = matrix::text;
        FOR turn IN 1..150 LOOP
            i := 1 + below(cardinality(mg) + below(20) / 19);
            j := one_of(1, 2, below(width + 4) - 1);
            x := pool[1 + below(width)];
            step := below(30);
            CASE step
            WHEN 0 THEN h := g; mh := mg;
            WHEN 1 THEN g := h; mg := mh;
            WHEN 2 THEN h[1][j] := x; mh[1].items[j] := x;
            WHEN 3 THEN r := g[i]; mr := mg[i].items;
            WHEN 4 THEN r[j] := x; g[i] := r; mr[j] := x; mg[i].items := mr;
            WHEN 5 THEN g[i] := g[1]; mg[i].items := mg[1].items;
            WHEN 6 THEN g := exparray_append(g[2:], g[1]); mg := mg[2:] || mg[1];
            WHEN 7 THEN g := exparray_append(g, g[i]); mg := mg || ROW(mg[i].items)::row_{kind};
            WHEN 8 THEN g := g[:2]; mg := mg[:2];
            WHEN 9 THEN g[i][j] := g[1][2]; mg[i].items[j] := mg[1].items[2];
            WHEN 10 THEN g[i][j] := NULL; mg[i].items[j] := NULL;
            WHEN 11 THEN g[i] := (g[i])[2:]; mg[i].items := mg[i].items[2:];
            WHEN 12 THEN COMMIT;
            WHEN 13, 14 THEN
                BEGIN
                    g := edited(g, g[i], i, j, x);
                    mg[i].items[j] := x;
                EXCEPTION WHEN division_by_zero THEN
                END;
            WHEN 15 THEN
                FOR fetched IN SELECT g[1][n] AS x, n FROM generate_series(1, 14) AS n LOOP
                    mr[fetched.n] := mg[1].items[fetched.n];
                    r[fetched.n] := fetched.x;
                    g[1][15 - fetched.n] := fetched.x;
                END LOOP;
                FOR n IN 1..14 LOOP mg[1].items[15 - n] := mr[n]; END LOOP;
            WHEN 16, 17, 18, 19, 20 THEN g[i] := g[i] || x; mg[i].items := mg[i].items || x;
            ELSE g[i][j] := x; mg[i].items[j] := x;
            END CASE;

            -- Reading the whole closes the rows, so most turns read only a part.
            IF concat(g[i][j], array_dims(g[i]), h[1][j], r[j])
                   <> concat(mg[i].items[j], array_dims(mg[i].items), mh[1].items[j], mr[j])
               OR (turn % 25 = 0 AND concat(g, h, r) <> concat(printed(mg), printed(mh), mr)) THEN
                PERFORM fail(format('{kind}, step %s on [%s][%s]', step, i, j), g::text, printed(mg));
            END IF;
            compared := compared + 1;
        END LOOP;
    END $$;
$template$, prepare_kind(kind)) FROM kinds \gexec

\set ON_ERROR_STOP off
SELECT render($template$
    DO $$
    DECLARE
        compared int8 := 0;
    BEGIN
        PERFORM start_stream('rows of {kind}');
        FOR trial IN 1..scaled(30) LOOP
            PERFORM set_config('exparray.rewrites', (trial % 3 <> 2)::text, false),
                    set_config('plan_cache_mode', one_of('force_custom_plan'::text, 'auto'), false);
            CALL run_{kind}(compared);
        END LOOP;
        INSERT INTO passed VALUES ('{kind}', compared);
    END $$
$template$, prepare_kind(kind)) FROM kinds \gexec
\set ON_ERROR_STOP on

SELECT ok(compared > 0 AND NOT EXISTS (TABLE leftover_contexts),
          format('rows of %s, and no memory context left (%s comparisons)', kind, compared))
FROM kinds LEFT JOIN passed USING (kind);

SELECT * FROM finish();
