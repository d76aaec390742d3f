-- Calls every function on random arguments, in random forms, and compares it with its model.

CREATE EXTENSION exparray_compat;
\ir forms.sql
\ir function_list.sql
\ir arithmetic_list.sql

-- The kernels that this processor can run.
CREATE FUNCTION property.usable_kernels() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    best text;
    variant text;
BEGIN
    PERFORM cardinality('{}'::exparray_int4); -- loads the library
    best := current_setting('exparray.kernels');
    FOR variant IN SELECT unnest(enumvals) FROM pg_settings WHERE name = 'exparray.kernels' LOOP
        BEGIN
            RETURN NEXT set_config('exparray.kernels', variant, true);
        EXCEPTION WHEN invalid_parameter_value THEN
        END;
    END LOOP;
    PERFORM set_config('exparray.kernels', best, true);
END $$;

CREATE FUNCTION property.or_null(value anyelement) RETURNS anyelement LANGUAGE plpgsql AS $$
BEGIN
    RETURN CASE WHEN random() < 0.94 THEN value END;
END $$;

CREATE FUNCTION property.subscript_near(m anyarray) RETURNS int LANGUAGE sql
AS 'SELECT or_null(lower_of(m) - 2 + below(coalesce(cardinality(m), 0) + 4))';

-- Comparisons are decided at once by unrelated arrays, so most second operands resemble the first.
CREATE FUNCTION property.relative_of(m anyarray, stranger anyarray) RETURNS anyarray
LANGUAGE plpgsql AS $$
DECLARE
    at int := lower_of(m) + below(coalesce(cardinality(m), 0));
BEGIN
    RETURN CASE below(9)
        WHEN 0 THEN m
        WHEN 1 THEN with_lower(m, random_lower())
        WHEN 2 THEN with_lower(m[:at], lower_of(m))
        WHEN 3 THEN assigned(m, at, stranger[1])
        WHEN 4 THEN without_nulls(model_reverse(m[at:]))
        WHEN 5 THEN stranger || m[at:at]
        ELSE with_lower(stranger, random_lower()) END;
END $$;

CREATE FUNCTION property.without_nulls(m anyarray) RETURNS anyarray LANGUAGE sql
AS 'SELECT ARRAY(SELECT value FROM entries(m) WHERE num_nulls(value) = 0)';

-- The branches of a CASE that leave each call's answer in got, or its model's in wanted.
CREATE FUNCTION property.function_branches(calls function_list[], side text) RETURNS text
LANGUAGE sql AS $$
    SELECT string_agg(format(CASE WHEN ties_are_open THEN 'WHEN %s THEN %s_array := %s;'
                                  ELSE 'WHEN %s THEN %s := (%s)::text;' END,
                             ordinality, side, CASE side WHEN 'got' THEN real_code
                                 ELSE format('CASE WHEN num_nulls(%s) = 0 THEN %s END',
                                             coalesce(strict_in, '0'), model_code) END), E'\n')
    FROM unnest(calls) WITH ORDINALITY, LATERAL (SELECT
        -- A variable is passed read-only, and the result of an edit read-write.
        regexp_replace(call, '\{([ab])\}',
                       '(CASE WHEN \1_is_writable THEN exparray_pop(\1, 0) ELSE \1 END)', 'g'),
        coalesce(model, regexp_replace(as_model(call), '\{([ab])\}', 'm\1', 'g'))
    ) AS code (real_code, model_code)
$$;

CREATE FUNCTION property.is_asked_error(call_id int, kind text, state text) RETURNS bool LANGUAGE sql
RETURN EXISTS (SELECT FROM function_list, asked_errors
               WHERE id = call_id AND call ~ calls AND kind ~ kinds AND state = ANY (states));

-- A call that always failed, as its model did, or was always NULL would show nothing.
CREATE TABLE property.answered_calls (id int PRIMARY KEY);

-- The C functions that have run on no type, if track_functions is on. The server does not count its
-- own calls of input and support functions, and the planner replaces four others. Matrices are
-- property_rows.sql's.
CREATE VIEW property.uncalled_functions AS
SELECT prosrc, pronargs
FROM pg_proc
WHERE probin LIKE '%exparray' AND 'internal'::regtype <> ALL (proargtypes)
      AND (proargtypes::oid[] || prorettype) && ARRAY(SELECT type::oid FROM exparray_types())
      AND prosrc NOT IN ('exparray_in', 'exparray_out', 'exparray_concat', 'exparray_compare_mixed',
                         'exparray_plus', 'exparray_minus', 'exparray_from_matrix', 'exparray_to_matrix')
      -- Maps and references have properties of their own.
      AND prosrc !~ '^(expmap_|exparray_ref_|exparray_store$)'
GROUP BY prosrc, pronargs HAVING count(pg_stat_get_function_calls(oid)) = 0;

CREATE FUNCTION property.prepare_functions(name text) RETURNS void LANGUAGE plpgsql AS $prepare$
DECLARE
    bindings jsonb := prepare_kind(name);
    is_ordered bool := (SELECT 'order' = ANY (abilities) FROM kinds WHERE kind = name);
    calls function_list[] := ARRAY(
        SELECT f FROM function_list AS f, kinds
        WHERE kind = name AND (needs IS NULL OR needs = ANY (abilities)
                               OR needs LIKE 'not %' AND substr(needs, 5) <> ALL (abilities))
        ORDER BY call COLLATE "C");
BEGIN
    PERFORM prepare_forms(bindings);
    EXECUTE render('CREATE TABLE property.indexed_{kind} (
        id int, value {exparray} {collate}, model {builtin} {collate})', bindings);
    IF is_ordered THEN
        EXECUTE render('CREATE INDEX ON indexed_{kind} USING gin (value)', bindings);
    END IF;
    EXECUTE render(render($template$
        CREATE TYPE property.cell_{kind} AS (value {element});
        CREATE TABLE property.outbox_{kind} (value {builtin});
        CREATE TABLE property.inbox_{kind} (value {exparray});

        -- From SQL, only COPY reaches a receive function.
        CREATE FUNCTION property.received_{kind}(m {builtin}) RETURNS {exparray}
        LANGUAGE plpgsql AS $$
        DECLARE
            result {exparray};
        BEGIN
            INSERT INTO outbox_{kind} VALUES (m);
            EXECUTE format('COPY (DELETE FROM outbox_{kind} RETURNING *) TO %L (FORMAT binary)',
                           copy_file());
            EXECUTE format('COPY inbox_{kind} FROM %L (FORMAT binary)', copy_file());
            DELETE FROM inbox_{kind} RETURNING value INTO STRICT result;
            RETURN result;
        END $$;

        -- Makes each call once.
        CREATE FUNCTION property.call_all_{kind}(first {builtin}, second {builtin},
                                                 pool {builtin}, is_sorted bool) RETURNS int8
        LANGUAGE plpgsql SET enable_seqscan = off AS $$
        DECLARE
            ma {builtin} {collate} := first;
            mb {builtin} {collate} := second;
            a {exparray} {collate}; a_newer {exparray}; a_form form; a_is_writable bool;
            b {exparray} {collate}; b_newer {exparray}; b_form form; b_is_writable bool;
            x {element} {collate}; y {element} {collate};
            i int; j int; n int; down bool; nulls_first bool;
            picks int[] := ARRAY(SELECT subscript_near(ma) FROM generate_series(1, below(40)));
            got text; got_array {builtin} {collate}; got_error text;
            wanted text; wanted_array {builtin} {collate};
            calls function_list[] := {calls};
            entry function_list;
            number int := 0;
            answered int[];
            compared int8 := 0;
        BEGIN
            PERFORM store_{kind}('a', ma::{exparray}), store_{kind}('b', mb::{exparray});
            DELETE FROM indexed_{kind};
            INSERT INTO indexed_{kind}
            SELECT id, relative, relative
            FROM (SELECT id, relative_of(ma, pool) AS relative
                  FROM generate_series(1, 4) AS id) AS relatives;
            FOREACH entry IN ARRAY calls LOOP
                number := number + 1;
                CONTINUE WHEN entry.needs_sorted AND NOT is_sorted;
                x := CASE WHEN random() < 0.6 THEN ma[subscript_near(ma)]
                          ELSE pool[1 + below(8)] END;
                y := pool[1 + below(8)];
                i := subscript_near(ma);
                j := subscript_near(ma);
                n := or_null(below(coalesce(cardinality(ma), 0) + 3) - 1);
                down := or_null(random() < 0.5);
                nulls_first := one_of(true, false, NULL);
                a_form := random_form(); a_is_writable := random() < 0.3;
                b_form := random_form(); b_is_writable := random() < 0.3;
                {form a}
                IF entry.call LIKE '%{b}%' THEN
                    {form b}
                END IF;

                got := NULL; got_array := NULL; got_error := NULL;
                wanted := NULL; wanted_array := NULL;
                BEGIN
                    CASE number {wanted branches} END CASE;
                EXCEPTION WHEN OTHERS THEN
                    IF NOT is_asked_error(entry.id, '{kind}', SQLSTATE COLLATE "C") THEN
                        PERFORM fail('{kind}: the model of ' || entry.call, SQLSTATE || ' ' || SQLERRM,
                                     'an answer, or one of asked_errors');
                    END IF;
                    wanted := 'error ' || SQLSTATE;
                END;
                BEGIN
                    CASE number {got branches} END CASE;
                EXCEPTION WHEN OTHERS THEN
                    got := 'error ' || SQLSTATE;
                    got_error := SQLERRM;
                END;

                IF got_error IS NULL AND num_nulls(got, got_array) < 2 THEN
                    answered := answered || entry.id;
                END IF;

                IF got IS NOT DISTINCT FROM wanted AND {arrays agree} THEN
                    -- No call may change its arguments.
                    got := a::text; wanted := ma::text; got_error := 'changed an argument';
                    IF got IS NOT DISTINCT FROM wanted AND entry.call LIKE '%{b}%' THEN
                        got := b::text; wanted := mb::text;
                    END IF;
                END IF;
                IF got IS DISTINCT FROM wanted OR NOT {arrays agree} THEN
                    PERFORM fail(
                        concat_ws(': ', '{kind}', entry.call, got_error),
                        coalesce(got, got_array::text), coalesce(wanted, wanted_array::text),
                        format(E'i %L, j %L, n %L, down %L, nulls_first %L, x %L, y %L\n'
                               'a (%s, writable: %s) %L\nb (%s, writable: %s) %L',
                               i, j, n, down, nulls_first, left(x::text, 50), left(y::text, 50),
                               a_form, a_is_writable, left(ma::text, 500),
                               b_form, b_is_writable, left(mb::text, 500)));
                END IF;
                compared := compared + 1;
            END LOOP;
            INSERT INTO answered_calls SELECT unnest(answered) ON CONFLICT DO NOTHING;
            RETURN compared;
        END $$;

        CREATE FUNCTION property.run_functions_{kind}(kernels text, shortest int, longest int,
                                                      trials int) RETURNS int8
        LANGUAGE plpgsql AS $$
        DECLARE
            m {builtin} {collate};
            stranger {builtin} {collate};
            is_sorted bool;
            compared int8 := 0;
        BEGIN
            PERFORM set_config('exparray.kernels', kernels, true);
            FOR trial IN 1..trials LOOP
                m := random_{kind}(shortest + below(one_of(3, longest - shortest,
                                                           longest - shortest)), random() < 0.4);
                is_sorted := {is ordered} AND trial % 3 = 0;
                IF is_sorted THEN
                    m := model_sort(m);
                END IF;
                m := with_lower(m, CASE WHEN random() < 0.9 THEN random_lower()
                                        ELSE one_of(-2147483645, 2147483643 - cardinality(m)) END);
                stranger := random_{kind}(below(one_of(4, longest)), random() < 0.3);
                compared := compared + call_all_{kind}(
                    CASE WHEN shortest > 0 THEN m ELSE or_null(m) END,
                    or_null(relative_of(m, stranger)), random_{kind}(8, true), is_sorted);
            END LOOP;
            RETURN compared;
        END $$
    $template$, jsonb_build_object(
        'form a', take_form('a'), 'form b', take_form('b'),
        'got branches', function_branches(calls, 'got'),
        'wanted branches', function_branches(calls, 'wanted'),
        'calls', quote_literal(ARRAY(
            SELECT ROW(NULL, call, NULL, NULL, NULL, needs_sorted, id)::function_list
            FROM unnest(calls))),
        'is ordered', is_ordered,
        'arrays agree', '(NOT coalesce(got_array <> wanted_array, '
                        'num_nulls(got_array, wanted_array) = 1))')), bindings);
END $prepare$;
