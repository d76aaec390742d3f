-- Runs each scenario with random edits, on exparrays and built-in arrays, and compares the traces.

\ir forms.sql
\ir scenario_list.sql
\ir query_list.sql

-- Edits that succeed on any array {a}, even NULL. Each names {a} once, so that a read-write
-- pointer passes straight to it. {x} is an element, and {k} a natural number.
CREATE TABLE property.total_edits AS SELECT * FROM (VALUES
    ('exparray_append({a}, {x})', NULL),
    ('exparray_prepend({x}, {a})', NULL),
    ('({a} || {x})', 'array_append({a}, {x})'),
    ('exparray_cat({a}, ARRAY[{x}, NULL]::{type})', NULL),
    ('({a})[2:]', NULL),
    ('({a})[:3 + {k} % 300]', NULL),
    ('exparray_shift(exparray_append({a}, {x}), 1)', NULL),
    ('exparray_pop(exparray_prepend({x}, {a}), 1)', NULL),
    ('exparray_insert((exparray_append({a}, NULL::{element}))[:], 2, {x})', NULL),
    ('exparray_delete((exparray_cat({a}, ARRAY[{x}, {x}]::{type}))[:], 2, 1)', NULL),
    ('exparray_swap((exparray_cat({a}, ARRAY[NULL, {x}]::{type}))[:], 1, 2)', NULL),
    ('assigned({a}, 1, {x})', NULL),
    ('{here}.edited({a}, {k})', NULL)
) AS edits (edit, model);

CREATE FUNCTION property.roll() RETURNS int LANGUAGE sql RETURN below(1000000);

-- The server hands some read-write pointers to two users, which would corrupt the model too.
CREATE FUNCTION property.flat_copy(anyarray) RETURNS anyarray
LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'byteasend';

-- Turns change<> and see<> into statements.
CREATE FUNCTION property.spell_out(code text) RETURNS text LANGUAGE sql
RETURN regexp_replace(regexp_replace(code,
    'change<([^<>]*)>', $$
        k := roll();
        CASE k / 8 % 4
        WHEN 0 THEN \1[1] := item_{kind}(k); \1[1 + k % 8] := \1[1 + k % 3];
        WHEN 1 THEN \1 := edit<\1, k>;
        WHEN 2 THEN \1 := edit<\1, k>;
        ELSE \1 := edit<edit<\1, k>, k + 1>;
        END CASE$$, 'g'),
    'see<([^;]*)>;', $$
        trace := trace || CASE WHEN random() < 0.5 THEN (\1)::text
                               ELSE (\1)[1 + below(8)]::text END;$$, 'g');

-- Fills each edit<>, innermost first. The same choices give the same edits on both sides.
CREATE FUNCTION property.fill_edits(code text, choices int, is_model bool) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    pattern text := 'edit<([^<>]*), ([^<>,]*)>';
    hole text[];
    chosen text;
BEGIN
    LOOP
        hole := regexp_match(code, pattern);
        EXIT WHEN hole IS NULL;
        choices := hashint4(choices);

        SELECT CASE WHEN is_model THEN format('flat_copy(%s)', replace(
                        coalesce(model, edit), '{a}', 'flat_copy({a})')) ELSE edit END
        INTO chosen FROM total_edits
        ORDER BY hashtextextended(edit, choices) LIMIT 1;

        code := regexp_replace(code, pattern, render(
            replace(chosen, '{x}', 'item_{kind}({k})'),
            jsonb_build_object('a', hole[1], 'k', '(' || hole[2] || ')')));
    END LOOP;
    RETURN CASE WHEN is_model THEN as_model(code) ELSE code END;
END $$;

CREATE FUNCTION property.prepare_lifetimes(kind text) RETURNS void LANGUAGE plpgsql AS $prepare$
BEGIN
    PERFORM prepare_forms(prepare_kind(kind));
    EXECUTE render($$
        CREATE FUNCTION property.item_{kind}(v int) RETURNS {element}
        LANGUAGE sql STABLE PARALLEL SAFE
        RETURN CASE WHEN v % 11 <> 0 THEN ({ordinary})::{element} END$$, prepare_kind(kind));
END $prepare$;

-- Declares the scenario as the procedures subject.run and model.run, with random edits. Only the
-- seed varies those: the plans of dropped functions stay, and slow each later DDL of the session.
CREATE FUNCTION property.build_scenario(scenario scenario_list, kind text) RETURNS void
LANGUAGE plpgsql AS $build$
DECLARE
    bindings jsonb := prepare_kind(kind);
    choices int := roll();
    code text := spell_out(render($template$
        DROP SCHEMA IF EXISTS {here} CASCADE;
        CREATE SCHEMA {here};

        CREATE FUNCTION {here}.edited(a {type}, k int) RETURNS {type}
        LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
        BEGIN
            CASE k % 3
            WHEN 0 THEN a[1] := item_{kind}(k); a[2 + k % 7] := a[1];
            WHEN 1 THEN a := exparray_append(a[2:], item_{kind}(k));
            ELSE a := exparray_prepend(a[2], a);
            END CASE;
            RETURN a;
        END $$;

        {setup};

        CREATE PROCEDURE {here}.run(ma {builtin}, a_form form, checks_plan bool, OUT trace text[])
        LANGUAGE plpgsql AS $run$
        DECLARE
            k int := roll();
            x {element} := item_{kind}(k); y {element} := item_{kind}(k + 1);
            a {type}; a_newer {type}; b {type}; c {type};
        BEGIN
            {start}
            {body}
            trace := trace || a::text || b::text || c::text;
        END $run$
    $template$, to_jsonb(scenario)));
BEGIN
    EXECUTE render(render(fill_edits(code, choices, false), jsonb_build_object(
        'here', 'subject', 'type', '{exparray}', 'agg', 'exparray_agg', 'start', take_form('a'))),
        bindings);
    EXECUTE render(render(fill_edits(code, choices, true), jsonb_build_object(
        'here', 'model', 'type', '{builtin}', 'agg', 'array_agg', 'start', 'a := ma;')), bindings);
END $build$;

CREATE FUNCTION property.compare_traces(what text, got text[], wanted text[], input text)
RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    IF got IS DISTINCT FROM wanted THEN
        PERFORM fail(format('%s, entry %s of %s', what, place, cardinality(wanted)), got[place],
                     wanted[place], input)
        FROM generate_series(1, greatest(cardinality(got), cardinality(wanted))) AS place
        WHERE got[place:place] IS DISTINCT FROM wanted[place:place] LIMIT 1;
    END IF;
    RETURN cardinality(wanted);
END $$;

CREATE TABLE property.passed_scenarios (name text, kind text, compared int8);

-- A scenario may COMMIT, so it cannot run in holds(), nor through EXECUTE. This is a statement for
-- psql to run, which adds a row to passed_scenarios unless it fails.
CREATE FUNCTION property.scenario_statement(name text, kind text) RETURNS text
LANGUAGE sql RETURN render($template$
    DO $$
    DECLARE
        scenario scenario_list := (SELECT s FROM scenario_list AS s WHERE name = {name});
        m {builtin};
        a_form form;
        seed float8;
        got text[];
        wanted text[];
        compared int8 := 0;
    BEGIN
        PERFORM start_stream({name} || ' {kind}');
        PERFORM build_scenario(scenario, '{kind}');
        FOR trial IN 1..scaled(scenario.trials) LOOP
            m := random_{kind}(below(least(one_of(3, 12, 40, 300), scenario.longest))
                               + one_of(0, scenario.added, scenario.added), random() < 0.4);
            a_form := random_form();
            PERFORM store_{kind}('a', m::{exparray}), set_config('plan_cache_mode', one_of(
                'force_generic_plan'::text, 'auto', 'force_custom_plan'), false),
                set_config('exparray.rewrites', (trial % 3 <> 2)::text, false);
            COMMIT;

            seed := random();
            PERFORM setseed(seed);
            CALL model.run(m, a_form, false, wanted);
            PERFORM setseed(seed);
            CALL subject.run(m, a_form, trial = 1, got);
            compared := compared + compare_traces({name} || ', {kind}', got, wanted,
                                                  format('a (%s) %L', a_form, m));
        END LOOP;
        INSERT INTO passed_scenarios VALUES ({name}, '{kind}', compared);
    END $$
$template$, prepare_kind(kind) || jsonb_build_object('name', quote_literal(name)));

CREATE FUNCTION property.scenario_verdict(name text, kind text) RETURNS text LANGUAGE sql AS $$
    SELECT ok(sum(compared) > 0 AND NOT EXISTS (TABLE leftover_contexts),
              format('%s, with %s, and no memory context left (%s comparisons)',
                     $1, $2, sum(compared)))
    FROM passed_scenarios WHERE name = $1 AND kind = $2
$$;
