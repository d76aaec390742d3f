-- Random edits of three levels of arrays and maps, in every mix. The model is jsonb.
\ir ../property/harness.sql

-- A shape has a letter for each level, outermost first. Its type is named for it.
CREATE TABLE shapes AS
SELECT x || y || z AS shape FROM unnest('{a,m}'::text[]) AS x, unnest('{a,m}'::text[]) AS y, unnest('{a,m}'::text[]) AS z
WHERE NOT :slow OR x || y || z IN ('ama', 'mam');
CREATE TABLE passed (shape text, compared int8);
SELECT plan(count(*)::int) FROM shapes;

CREATE FUNCTION type_of(shape text) RETURNS text LANGUAGE sql
RETURN CASE shape WHEN '' THEN 'text' WHEN 'a' THEN 'exparray_text' ELSE 'nest_' || shape END;

SELECT format(CASE left(shape, 1) WHEN 'a' THEN 'DO $$ BEGIN PERFORM exparray_create_type(%L, %L); END $$'
                                  ELSE 'DO $$ BEGIN PERFORM expmap_create_type(''int4'', %L, %L); END $$' END,
              type_of(substr(shape, 2)), type_of(shape))
FROM (SELECT DISTINCT right(shape, levels) AS shape FROM shapes, generate_series(1, 3) AS levels) AS parts
WHERE shape <> 'a' ORDER BY length(shape) \gexec

CREATE FUNCTION model_get(model jsonb, VARIADIC path int[]) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    k int;
BEGIN
    FOREACH k IN ARRAY path LOOP
        model := CASE jsonb_typeof(model) WHEN 'array' THEN model -> k - 1 ELSE model -> k::text END;
    END LOOP;
    RETURN nullif(model, 'null');
END $$;

CREATE FUNCTION model_set(model jsonb, shape text, value jsonb, VARIADIC path int[]) RETURNS jsonb
LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(path) > 1 THEN
        value := model_set(model_get(model, path[1]), substr(shape, 2), value, VARIADIC path[2:]);
    END IF;
    IF shape LIKE 'm%' THEN
        RETURN coalesce(model, '{}') || jsonb_build_object(path[1], value);
    END IF;
    model := coalesce(model, '[]');
    WHILE jsonb_array_length(model) < path[1] LOOP model := model || '[null]'; END LOOP;
    RETURN jsonb_set(model, ARRAY[(path[1] - 1)::text], coalesce(value, 'null'));
END $$;

CREATE FUNCTION model_delete(model jsonb, k int) RETURNS jsonb LANGUAGE sql
RETURN CASE jsonb_typeof(model) WHEN 'array' THEN model - (k - 1) ELSE model - k::text END;

-- The first subscript of an empty array would become its lower bound, which jsonb does not have.
CREATE FUNCTION some_key(model jsonb, most int) RETURNS int LANGUAGE sql
RETURN CASE WHEN model IS NULL OR model = '[]' THEN 1
            WHEN jsonb_typeof(model) = 'array' THEN 1 + below(least(jsonb_array_length(model) + 1 + below(9) / 8, most))
            ELSE 1 + below(most) END;

CREATE FUNCTION some_text(width int) RETURNS text LANGUAGE sql
RETURN rpad(below(1000)::text, width + below(3) * 4, '.');

SELECT render($template$
    -- The rows must not change with the value that they were lent from.
    CREATE FUNCTION edited(c {outer}, p {middle}, q {inner}, i int, j int, k int, x text) RETURNS {outer}
    LANGUAGE plpgsql AS $$
    DECLARE
        before text := concat(p[j][k], q[k]);
    BEGIN
        c[i][j][k] := x;
        IF k % 3 = 0 THEN PERFORM c::text; END IF;
        c[i][j][k] := x;
        ASSERT concat(p[j][k], q[k]) = before;
        IF k % 4 = 0 THEN RAISE division_by_zero; END IF;
        RETURN c;
    END $$;

    CREATE TABLE stored_{shape} AS SELECT NULL::{outer} AS v, NULL::jsonb AS model;

    CREATE PROCEDURE run_{shape}(INOUT compared int8) LANGUAGE plpgsql AS $$
    DECLARE
        width int := one_of(4, 90, 450, 450);
        c {outer}; d {outer}; e {outer}; p {middle}; q {inner};
        mc jsonb; md jsonb; me jsonb; mp jsonb; mq jsonb;
        held refcursor; mheld jsonb;
        i int; j int; k int; n int; x text; step int;
    BEGIN
        FOR i IN 1..3 LOOP FOR j IN 1..2 LOOP FOR k IN 1..11 LOOP
            x := some_text(width);
            c[i][j][k] := x; mc := model_set(mc, '{shape}', to_jsonb(x), i, j, k);
        END LOOP; END LOOP; END LOOP;
        d := c; e := c; md := mc; me := mc;
        FOR turn IN 1..200 LOOP
            i := some_key(mc, 4);
            j := some_key(model_get(mc, i), 3);
            k := some_key(model_get(mc, i, j), 14);
            x := some_text(width);
            step := below(51);
            CASE step
            WHEN 0, 1 THEN d := c; md := mc;
            WHEN 2 THEN e := c; me := mc;
            WHEN 3 THEN IF md IS NOT NULL THEN c := d; mc := md; END IF;
            WHEN 4 THEN IF me IS NOT NULL THEN c := e; mc := me; END IF;
            WHEN 5, 6 THEN d := NULL; e := NULL; md := NULL; me := NULL;
            WHEN 7 THEN d[1][1][1] := x; md := model_set(md, '{shape}', to_jsonb(x), 1, 1, 1);
            WHEN 8 THEN e := c; e[i][j][k] := x; me := model_set(mc, '{shape}', to_jsonb(x), i, j, k);
            WHEN 9 THEN p := c[i]; mp := model_get(mc, i);
            WHEN 10 THEN q := c[i][j]; mq := model_get(mc, i, j);
            WHEN 11 THEN
                q := c[i][j]; q[k] := x; c[i][j] := q;
                mc := model_set(mc, '{shape}', to_jsonb(x), i, j, k); mq := model_get(mc, i, j);
            WHEN 12 THEN
                p := c[i]; p[j][k] := x; c[i] := p;
                mc := model_set(mc, '{shape}', to_jsonb(x), i, j, k); mp := model_get(mc, i);
            WHEN 13 THEN c[i] := p; mc := model_set(mc, '{shape}', mp, i);
            WHEN 14 THEN c[i][j] := q; mc := model_set(mc, '{shape}', mq, i, j);
            WHEN 15 THEN q[1] := x; mq := model_set(mq, right('{shape}', 1), to_jsonb(x), 1);
            WHEN 16 THEN c[i] := c[1]; mc := model_set(mc, '{shape}', model_get(mc, 1), i);
            WHEN 17 THEN c[i][j] := c[1][1]; mc := model_set(mc, '{shape}', model_get(mc, 1, 1), i, j);
            WHEN 18 THEN c[i][j][k] := c[i][j][2]; mc := model_set(mc, '{shape}', model_get(mc, i, j, 2), i, j, k);
            WHEN 19 THEN c[i][j][k] := NULL; mc := model_set(mc, '{shape}', NULL, i, j, k);
            WHEN 20 THEN
                CONTINUE WHEN model_get(mc, i) IS NULL;
                c := {delete_outer}(c, i); mc := model_delete(mc, i);
            WHEN 21 THEN
                CONTINUE WHEN model_get(mc, i, j) IS NULL;
                c[i] := {delete_middle}(c[i], j); mc := model_set(mc, '{shape}', model_delete(model_get(mc, i), j), i);
            WHEN 22, 23 THEN
                CONTINUE WHEN model_get(mc, i, j, k) IS NULL;
                c[i][j] := {delete_inner}(c[i][j], k);
                mc := model_set(mc, '{shape}', model_delete(model_get(mc, i, j), k), i, j);
            WHEN 24 THEN
                CONTINUE WHEN md IS NULL OR cardinality(c) + cardinality(d) > 8;
                c := c || d; mc := mc || md;
            WHEN 25 THEN
                CONTINUE WHEN mq IS NULL OR coalesce(cardinality(c[i][j]) + cardinality(q) > 30, true);
                c[i][j] := c[i][j] || q; mc := model_set(mc, '{shape}', model_get(mc, i, j) || mq, i, j);
            WHEN 26, 27 THEN CONTINUE WHEN model_get(mc, i) IS NULL; {reorder}
            WHEN 28 THEN CONTINUE WHEN model_get(mc, i, j) IS NULL; {slice}
            WHEN 29 THEN c := c::text;
            WHEN 30 THEN IF held IS NULL THEN COMMIT; END IF;
            WHEN 31, 32, 33 THEN
                BEGIN
                    c := edited(c, c[i], c[i][j], i, j, k, x);
                    mc := model_set(mc, '{shape}', to_jsonb(x), i, j, k);
                EXCEPTION WHEN division_by_zero THEN
                END;
            WHEN 34, 35 THEN
                IF held IS NULL THEN
                    OPEN held FOR SELECT g, c[1][1][g] FROM generate_series(1, 3) AS g; mheld := mc;
                ELSE
                    FETCH held INTO n, x;
                    ASSERT NOT found OR to_jsonb(x) IS NOT DISTINCT FROM model_get(mheld, 1, 1, n);
                    IF NOT found THEN CLOSE held; held := NULL; END IF;
                END IF;
            WHEN 36, 37 THEN
                -- Often enough for flat rows to get twins.
                x := model_get(mc, i, j, k) #>> '{}';
                FOR n IN 1..20 LOOP ASSERT x IS NULL OR {has}; END LOOP;
            WHEN 38, 39 THEN
                -- Two branches of one value, of which one is kept now and then.
                CONTINUE WHEN model_get(mc, i, j, k) IS NULL;
                d := c; d[i][j] := {delete_inner}(d[i][j], k);
                md := model_set(mc, '{shape}', model_delete(model_get(mc, i, j), k), i, j);
                e := {delete_outer}(c, i); me := model_delete(mc, i);
                IF k % 3 = 0 THEN c := d; mc := md; END IF;
            WHEN 40 THEN
                CONTINUE WHEN model_get(mc, i, j) IS NULL;
                p := {delete_middle}(c[i], j); mp := model_delete(model_get(mc, i), j);
                n := CASE WHEN '{shape}' LIKE '%m' THEN k ELSE cardinality(c[i][j]) + 1 END;
                q := {branch}; mq := model_set(model_get(mc, i, j), right('{shape}', 1), to_jsonb(x), n);
            WHEN 41 THEN
                UPDATE stored_{shape} SET v = c, model = mc;
                SELECT v, model INTO d, md FROM stored_{shape};
            WHEN 42 THEN
                -- Often enough for the stored value and its rows to get twins.
                FOR n IN 1..(k % 3) * 12 + 1 LOOP
                    ASSERT (SELECT to_jsonb(v[i][j][k]) IS NOT DISTINCT FROM model_get(model, i, j, k) FROM stored_{shape});
                    q := (SELECT v[i][j] FROM stored_{shape});
                END LOOP;
                mq := (SELECT model_get(model, i, j) FROM stored_{shape});
            WHEN 43 THEN CONTINUE WHEN model_get(mc, i, j, 2) IS NULL; {splice}
            WHEN 44 THEN {last}
            ELSE c[i][j][k] := x; mc := model_set(mc, '{shape}', to_jsonb(x), i, j, k);
            END CASE;

            -- Reading the whole closes the rows, so most turns read only a part.
            IF jsonb_build_array(c[i][j][k], d[i][j][k], e[1][1][1], p[j][k], q[k])
                   <> jsonb_build_array(model_get(mc, i, j, k), model_get(md, i, j, k), model_get(me, 1, 1, 1),
                                        model_get(mp, j, k), model_get(mq, k))
               OR (turn % 50 = 0 AND jsonb_build_array(to_jsonb(c), to_jsonb(d), to_jsonb(e), to_jsonb(p), to_jsonb(q))
                                     <> jsonb_build_array(mc, md, me, mp, mq)) THEN
                PERFORM fail(format('{shape}, step %s on [%s][%s][%s]', step, i, j, k), to_jsonb(c)::text, mc::text);
            END IF;
            compared := compared + 1;
        END LOOP;
        IF held IS NOT NULL THEN CLOSE held; END IF;

        -- The sizes that were kept up to date on the way are those of the elements.
        ASSERT pg_column_size(ROW(c)) = pg_column_size(ROW(c::text::{outer})) AND to_jsonb(c) = mc;
    END $$;
$template$, jsonb_build_object(
    'shape', shape, 'outer', type_of(shape), 'middle', type_of(right(shape, 2)), 'inner', type_of(right(shape, 1)),
    'delete_outer', deletes[1], 'delete_middle', deletes[2], 'delete_inner', deletes[3],
    'has', CASE WHEN shape LIKE '%m' THEN 'expmap_has(c[i][j], k)'
                ELSE 'exparray_has(c[i][j], x) AND x = ANY (c[i][j]::text[])' END,
    'reorder', CASE WHEN shape LIKE 'm%' THEN $$
                    c := expmap_put(expmap_delete(c, i), j, c[i]);
                    mc := model_set(model_delete(mc, i), 'm', model_get(mc, i), j);$$ ELSE $$
                    IF k % 3 = 0 THEN
                        c := exparray_swap(c, 1, i);
                        mc := model_set(model_set(mc, 'a', model_get(mc, i), 1), 'a', model_get(mc, 1), i);
                    ELSIF k % 3 = 1 THEN
                        c := exparray_append(exparray_shift(c), c[1]);
                        mc := (mc - 0) || jsonb_build_array(mc -> 0);
                    ELSE
                        c := exparray_insert(exparray_pop(c), 1, c[i]);
                        mc := jsonb_build_array(mc -> i - 1) || (mc - -1);
                    END IF;$$ END,
    'branch', CASE WHEN shape LIKE '%m' THEN 'expmap_put(c[i][j], k, x)' ELSE 'c[i][j] || x' END,
    'splice', CASE WHEN shape LIKE '%ma' THEN format($$
                    c[i][j][1:2] := exparray_fill(x, 2);
                    mc := model_set(model_set(mc, %1$L, to_jsonb(x), i, j, 1), %1$L, to_jsonb(x), i, j, 2);$$, shape) ELSE '' END,
    'last', CASE WHEN shape LIKE 'a%' THEN $$p := exparray_last(c); mp := nullif(mc -> -1, 'null');$$ ELSE '' END,
    'slice', CASE WHEN shape LIKE '%m' THEN ''
                  ELSE format($$c[i][j] := %s[2:]; mc := model_set(mc, %L, model_get(mc, i, j) - 0, i, j);$$,
                              CASE WHEN shape LIKE '%ma' THEN 'c[i][j]' ELSE '(c[i][j])' END, shape) END))
FROM shapes, LATERAL (SELECT array_agg(CASE substr(shape, level, 1) WHEN 'a' THEN 'exparray_delete' ELSE 'expmap_delete' END)
                      FROM generate_series(1, 3) AS level) AS names (deletes) \gexec

\set ON_ERROR_STOP off
SELECT render($template$
    DO $$
    DECLARE
        compared int8 := 0;
    BEGIN
        PERFORM start_stream('nesting of {shape}');
        FOR trial IN 1..greatest(scaled(12), 3) LOOP
            PERFORM set_config('exparray.rewrites', (trial % 4 <> 3)::text, false),
                    set_config('plan_cache_mode', one_of('force_custom_plan'::text, 'auto'), false);
            CALL run_{shape}(compared);
        END LOOP;
        INSERT INTO passed VALUES ('{shape}', compared);
    END $$
$template$, jsonb_build_object('shape', shape)) FROM shapes \gexec
\set ON_ERROR_STOP on

SELECT ok(compared > 0 AND NOT EXISTS (TABLE leftover_contexts),
          format('shape %s, and no memory context left (%s comparisons)', shape, compared))
FROM shapes LEFT JOIN passed USING (shape);

SELECT * FROM finish();
