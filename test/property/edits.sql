-- Random programs that edit and read three exparrays, and three built-in arrays in step with them.
--
-- PL/pgSQL cannot choose a variable at run time, and an array of arrays would flatten them. So the
-- program is generated, with a branch for each step and each choice of variables. A step compares
-- only what it wrote or read, because a look at an old version would bring it up to date.

CREATE EXTENSION exparray_compat;
\ir forms.sql
\ir edit_list.sql
\ir feature_steps.sql
\ir collection_steps.sql

-- A row for each run of a program: how many steps of each topic it took on arrays of up to 32
-- elements, and then on longer ones.
CREATE TABLE property.tallies (tally int[]);

CREATE FUNCTION property.tally_place(topic topic) RETURNS int LANGUAGE sql
RETURN 2 * array_position(enum_range(NULL::topic), topic) - 1;

CREATE VIEW property.shares AS
SELECT topic, sum(tally[tally_place]) AS short, sum(tally[tally_place + 1]) AS long
FROM unnest(enum_range(NULL::topic)) AS topic, tally_place(topic), tallies GROUP BY topic;

CREATE FUNCTION property.wild(usual int) RETURNS int LANGUAGE sql
RETURN CASE WHEN random() < 0.75 THEN usual
            ELSE one_of(NULL, -1, 0, 1, -2147483648, -2147483647, 2147483646, 2147483647,
                        least(usual, 2147483644) + 3, greatest(usual, -2147483645) - 3) END;

-- One step on the given variables. A wild step may fail, but then as its model does.
CREATE FUNCTION property.edit_branch(step edit_list, source text, target text, is_wild bool)
RETURNS text LANGUAGE plpgsql AS $branch$
DECLARE
    other text := translate(source, 'abc', 'bca');
    real_code text := render(step.statement, jsonb_build_object(
        's', source, 't', target, 'o', other, 'read', 'got', 'answer', 'got_answer',
        'type', '{exparray}', 'twin', 'm' || other, 'stored', 'stored', 'packed', 'packed'));
    model_code text := render(coalesce(step.model, as_model(step.statement)), jsonb_build_object(
        's', 'm' || source, 't', 'm' || target, 'o', 'm' || other, 'read', 'wanted',
        'answer', 'wanted_answer', 'type', '{builtin}', 'twin', 'm' || other, 'stored', 'start',
        'packed', 'start'));
    -- What the step may fail with. No handler catches any other error, on either side.
    errors text := concat_ws(' OR ', 'numeric_value_out_of_range',
        CASE WHEN is_wild OR step.topic = 'arithmetic' THEN $$SQLSTATE '2202E'$$ END,
        CASE WHEN step.topic = 'arithmetic' THEN 'division_by_zero' END,
        CASE WHEN is_wild THEN 'null_value_not_allowed OR program_limit_exceeded' END);
    code text;
BEGIN
    -- Only what the step uses is drawn, to keep it cheap.
    SELECT string_agg(format('%s := %s;', name, value), ' ' ORDER BY place) INTO code
    FROM (VALUES
        (1, 'lower', 'lower|i|j|n', 'lower_of(m{s})'),
        (2, 'length', '.', 'coalesce(cardinality(m{s}), 0)'),
        (3, 'i', 'i|n', 'lower + below(length)'),
        (4, 'j', 'j', 'lower + below(length)'),
        (5, 'n', 'n', 'least(length - (i - lower), below(CASE WHEN random() < 0.9 THEN 4 '
                      'ELSE length + 2 END))'),
        (6, 'x', 'x', 'pool[1 + below(32)]'),
        (7, 'y', 'y', 'pool[1 + below(32)]'),
        (8, 'turns', 'turns', 'below(400)'),
        (9, 'k', 'k', 'lower_of(start) + below(cardinality(start) + 1)'),
        (10, 'at', 'at', '1 + below(longest)')
    ) AS arguments (place, name, users, value)
    WHERE name = 'length' OR step.statement ~ format('\m(%s)\M', users);

    IF is_wild THEN
        model_code := replace(model_code, 'array_prepend', 'model_prepend');
        code := code || format($$
            i := wild(i); j := wild(j); n := wild(n); got_state := NULL; wanted_state := NULL;
            BEGIN %s; EXCEPTION WHEN {errors} THEN
                wanted_state := SQLSTATE; END;
            BEGIN %s; EXCEPTION WHEN {errors} THEN
                got_state := SQLSTATE; END;
            IF got_state IS DISTINCT FROM wanted_state THEN
                PERFORM fail({label}, got_state, wanted_state, {input});
            END IF;$$, model_code, real_code);
    ELSIF step.topic IN ('arithmetic', 'series') THEN
        -- An assignment that has failed no longer edits in place, so failures get one of their own.
        code := code || format($$
            wanted_state := NULL;
            BEGIN %s; EXCEPTION WHEN {errors} THEN wanted_state := SQLSTATE; END;
            IF wanted_state IS NULL THEN
                %2$s;
            ELSE
                got_state := NULL;
                BEGIN %2$s; EXCEPTION WHEN {errors} THEN got_state := SQLSTATE; END;
                IF got_state IS DISTINCT FROM wanted_state THEN
                    PERFORM fail({label}, got_state, wanted_state, {input});
                END IF;
            END IF;$$, model_code, real_code);
    ELSE
        code := code || format('%s %s; %s;',
            CASE WHEN step.needs_elements THEN 'CONTINUE WHEN length = 0;' END,
            model_code, real_code);
    END IF;

    code := code || CASE WHEN step.statement LIKE '%{read}%' THEN $$
        IF got IS DISTINCT FROM wanted THEN
            PERFORM fail({label}, got::text, wanted::text, {input});
        END IF;$$
    WHEN step.statement LIKE '%{answer}%' THEN $$
        IF got_answer IS DISTINCT FROM wanted_answer THEN
            PERFORM fail({label}, got_answer, wanted_answer, {input});
        END IF;$$
    ELSE $$
        IF (CASE WHEN cardinality(m{t}) > 64 AND random() < 0.9
                 THEN exparray_lower({t}) IS DISTINCT FROM array_lower(m{t}, 1)
                      OR cardinality({t}) <> cardinality(m{t}) OR {t}[i] IS DISTINCT FROM m{t}[i]
                 ELSE {t}::{builtin} IS DISTINCT FROM m{t} END) THEN
            PERFORM fail({label}, {t}::text, m{t}::text, {input});
        ELSIF cardinality(m{t}) > longest THEN
            {t} := ({t}[:])[:longest / 2];
            m{t} := (m{t}[:])[:longest / 2];
        END IF;$$ END || format('place := %s + (length > 32)::int;', tally_place(step.topic));
    RETURN render(code, jsonb_build_object(
        'errors', errors, 's', source, 't', target, 'label', quote_literal('{kind}: ' || real_code),
        'input', $$format('i %L, j %L, n %L, lower %s, length %s', i, j, n, lower, length)$$));
END $branch$;

-- A tree of IFs that takes each branch as often as its weight says. Ends are running totals.
CREATE FUNCTION property.dispatch(branches text[], ends float8[]) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    half int := cardinality(branches) / 2;
BEGIN
    IF half = 0 THEN
        RETURN branches[1];
    END IF;
    RETURN format(E'IF choice < float8 %L THEN\n%s\nELSE\n%s\nEND IF;', ends[half],
                  dispatch(branches[:half], ends[:half]),
                  dispatch(branches[half + 1:], ends[half + 1:]));
END $$;

CREATE FUNCTION property.edit_dispatch(is_wild bool, is_number bool) RETURNS text
LANGUAGE sql AS $$
    SELECT dispatch(array_agg(branch ORDER BY share), array_agg(share ORDER BY share))
    FROM (SELECT edit_branch(step, source, target, is_wild) AS branch,
                 sum(part) OVER (ORDER BY statement COLLATE "C", source, target) / sum(part) OVER ()
                     AS share
          FROM edit_list AS step, unnest('{a,b,c}'::text[]) AS source,
               unnest('{a,b,c}'::text[]) AS target,
               LATERAL (SELECT weight * CASE WHEN statement NOT LIKE '%{t}%' THEN 6
                                             WHEN source = target THEN 4 ELSE 1 END) AS w (part)
          WHERE (source = target OR statement LIKE '%{t}%')
                AND (is_number OR topic NOT IN ('arithmetic', 'series'))) AS branches
$$;

CREATE TABLE property.edit_programs AS
SELECT mode, is_number, edit_dispatch(mode = 'wild', is_number) AS code
FROM unnest('{tame,wild}'::text[]) AS mode, unnest('{t,f}'::bool[]) AS is_number;

CREATE FUNCTION property.prepare_edits(kind text) RETURNS void LANGUAGE plpgsql AS $prepare$
DECLARE
    bindings jsonb := prepare_kind(kind);
    program edit_programs;
BEGIN
    PERFORM prepare_forms(bindings);
    bindings := bindings || prepare_collections(bindings);
    EXECUTE render(edit_helper_template(), bindings || jsonb_build_object(
        'type', bindings -> 'builtin', 'append', 'array_append'));
    EXECUTE render(edit_helper_template(), bindings || jsonb_build_object(
        'type', bindings -> 'exparray', 'append', 'exparray_append'));
    EXECUTE render($template$
        CREATE FUNCTION property.check_whole(a {exparray}, m {builtin}) RETURNS void
        LANGUAGE plpgsql AS $$
        BEGIN
            IF a::{builtin} IS DISTINCT FROM m THEN
                PERFORM fail('{kind}: a version has changed', a::text, m::text);
            ELSIF flat_bytes(a) NOT IN (flat_bytes(m::{exparray}), flat_bytes(m::{exparray}(packed))) THEN
                PERFORM fail('{kind}: flat bytes depend on history', flat_bytes(a)::text,
                             flat_bytes(m::{exparray})::text);
            END IF;
        END $$$template$, bindings);

    FOR program IN SELECT edit_programs.* FROM edit_programs, kinds
                   WHERE kinds.kind = prepare_edits.kind AND is_number = ('number' = ANY (abilities))
    LOOP
        EXECUTE render(render($template$
            CREATE FUNCTION property.edit_{mode}_{kind}(
                a {exparray}, b {exparray}, c {exparray}, ma {builtin}, mb {builtin}, mc {builtin},
                start {builtin}, stored {exparray}, packed {exparray}, pool {builtin}, longest int,
                steps int)
            RETURNS int8 LANGUAGE plpgsql AS $program$
            DECLARE
                compared int8 := 0;
                tally int[] := array_fill(0, ARRAY[2 * cardinality(enum_range(NULL::topic))]);
                place int;
                choice float8;
                lower int; length int; i int; j int; k int; n int; at int; turns int;
                x {element}; y {element}; got {element}; wanted {element};
                got_answer text; wanted_answer text; got_state text; wanted_state text;
                {collections}
            BEGIN
                FOR step IN 1..steps LOOP
                    choice := random();
                    IF choice < float8 '0.002' THEN
                        -- A call edits all three and is abandoned, as in a backtracking search.
                        compared := compared + edit_{mode}_{kind}(
                            b, c, a, mb, mc, ma, start, stored, packed, pool, longest, below(steps / 4));
                        CONTINUE;
                    END IF;
                    choice := random();
                    {code}
                    compared := compared + 1;
                    tally[place] := tally[place] + 1;
                END LOOP;
                INSERT INTO tallies VALUES (tally);
                PERFORM check_whole(a, ma), check_whole(b, mb), check_whole(c, mc);
                {check collections}
                RETURN compared;
            END $program$;

            CREATE FUNCTION property.run_{mode}_edits_{kind}(longest int, steps int) RETURNS int8
            LANGUAGE plpgsql AS $$
            DECLARE
                compared int8 := 0;
                m {builtin};
                a {exparray};
                stored {exparray};
                packed {exparray};
            BEGIN
                WHILE compared < steps LOOP
                    m := random_{kind}(longest / 4 + below(longest / 2), random() < 0.4);
                    m := with_lower(m, CASE WHEN '{mode}' = 'tame' THEN random_lower() ELSE one_of(
                        1, -5, -2147483648, -2147483645, 2147483647 - cardinality(m) - below(4))
                    END);
                    a := m;
                    PERFORM store_{kind}('start', a);
                    SELECT CASE below(4) WHEN 0 THEN compressed WHEN 1 THEN compressed_out_of_line
                                         ELSE out_of_line END,
                           CASE below(3) WHEN 0 THEN flattened(a::{exparray}(packed)) ELSE toasted.packed END
                    INTO stored, packed FROM toasted_{kind} AS toasted;
                    compared := compared + edit_{mode}_{kind}(
                        a, exparray_pop(a, 0), a, m, m, m, m, stored, packed,
                        random_{kind}(32, random() < 0.4), longest,
                        least(steps, CASE '{mode}' WHEN 'tame' THEN 600 ELSE 100 END));
                    PERFORM check_whole(a, m);
                END LOOP;
                RETURN compared;
            END $$$template$, to_jsonb(program)), bindings);
    END LOOP;
END $prepare$;
