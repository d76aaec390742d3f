-- Changes a few bytes of a sound input, and gives it to whatever reads such bytes.

SET search_path = property, public;

-- What a damaged element holds is its own type's business, and numeric's functions trust it.
CREATE TABLE fuzzed (element text, samples text[], takes_any_bytes bool);
INSERT INTO fuzzed VALUES
    ('bool', '{t,f}', true),
    ('int2', '{0,1,-7,32767}', true),
    ('int4', '{0,1,2,-7,2147483647}', true),
    ('int8', '{0,1,-7,-9223372036854775808}', true),
    ('float4', '{0,-0,1.5,NaN,-Infinity,3e38}', true),
    ('float8', '{0,-0,0.1,NaN,Infinity,1e-320}', true),
    ('date', '{2001-02-03,infinity}', true),
    ('uuid', '{00000000-0000-0000-0000-000000000000,a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}', true),
    ('text', '{"",a,1,abcd,"NULL","a \"b\", {c}\\","[1]"}', true),
    ('bytea', '{"","\\x00","\\x1000000001020304"}', true),
    ('numeric', '{0,0.00,1,1.0,10000,-12345.678,1e-70,1e300,NaN,Infinity}', false);

CREATE FUNCTION random_literal(samples text[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    count int := below(one_of(3, 10, 10, 140));
    null_share float8 := one_of(0, 0, 0.3);
    elements text[] := array_fill(NULL::text, ARRAY[count], ARRAY[one_of(1, 1, -3)]);
BEGIN
    FOR i IN 0..count - 1 LOOP
        CONTINUE WHEN random() < null_share;
        elements[array_lower(elements, 1) + i] := one_of(VARIADIC samples);
    END LOOP;
    RETURN elements;
END $$;

-- New bytes come from the alphabet. Without one, they are any, or close to the old ones.
CREATE FUNCTION mutated(bytes bytea, alphabet bytea DEFAULT NULL, reach int DEFAULT NULL)
RETURNS bytea LANGUAGE plpgsql AS $$
DECLARE
    at int;
    byte bytea;
BEGIN
    FOR change IN 1..one_of(0, 1, 1, 1, 2, 4) LOOP
        EXIT WHEN bytes = '';
        at := below(least(length(bytes), reach));
        byte := set_byte('\x00', 0, coalesce(
            get_byte(alphabet, below(length(alphabet))),
            one_of(0, 255, below(256), get_byte(bytes, at) # (1 << below(8)),
                   get_byte(bytes, at) + one_of(1, -1, 4, -4, 16, -16))));
        bytes := CASE below(10)
            WHEN 0 THEN substr(bytes, 1, one_of(at, greatest(length(bytes) - 1 - below(8), 0)))
            WHEN 1 THEN overlay(bytes PLACING '' FROM at + 1 FOR one_of(1, 4, 8))
            WHEN 2 THEN overlay(bytes PLACING byte FROM at + 1 FOR 0)
            WHEN 3 THEN bytes || substr(bytes, at + 1, one_of(1, 4, 8))
            ELSE overlay(bytes PLACING byte FROM at + 1) END;
    END LOOP;
    RETURN bytes;
END $$;

SELECT format('CREATE FUNCTION unchanged(x %1$s) RETURNS %1$s LANGUAGE sql IMMUTABLE RETURN x', element) FROM fuzzed \gexec

-- Every function that takes the type is found in the catalog, so that a new one is fuzzed too.
CREATE TABLE readers AS
SELECT element, p.provolatile <> 'v' AS is_repeatable,
       format('%s(%s)', p.proname, string_agg(
           CASE WHEN argument = format('exparray_%s', element)::regtype THEN 'one_array'
                WHEN p.proname = 'exparray_histogram' THEN place::text
                WHEN p.proname IN ('exparray_moving', 'exparray_downsample') AND place = 3 THEN $$'avg'$$
                WHEN argument = 'regprocedure'::regtype THEN format($$'unchanged(%s)'$$, element)
                WHEN argument = 'int4'::regtype THEN 'number'
                WHEN argument IN (element::regtype, 'anynonarray'::regtype) THEN 'x'
                WHEN argument = 'anyarray'::regtype THEN 'ARRAY[x]'
                WHEN argument = 'bool'::regtype THEN 'number % 2 = 0'
                WHEN argument = 'text'::regtype THEN $$'<'::text$$
                WHEN typelem <> 0 THEN format($$'{1,0,2}'::%s$$, argument::regtype)
                ELSE format($$'1'::%s$$, argument::regtype) END, ', ' ORDER BY place)) AS call
FROM fuzzed, pg_proc AS p, unnest(p.proargtypes) WITH ORDINALITY AS arguments (argument, place)
JOIN pg_type ON pg_type.oid = argument
WHERE format('exparray_%s', element)::regtype = ANY (p.proargtypes)
  AND 'internal'::regtype <> ALL (p.proargtypes)
  AND NOT (p.proname IN ('exparray_plus', 'exparray_minus') AND 'int4[]'::regtype = ANY (p.proargtypes))
  AND format('exparray_%s[]', element)::regtype <> ALL (p.proargtypes)
GROUP BY element, p.oid, p.proname, p.provolatile;

CREATE FUNCTION assigned(a anyelement, i int, b anyelement) RETURNS anyelement
LANGUAGE plpgsql AS $$
BEGIN
    -- Far from a damaged lower bound, this would add millions of NULLs.
    i := i + coalesce(exparray_lower(a), 0);
    a[i] := b[1];
    a[i:i + 1] := b;
    RETURN a;
END $$;

INSERT INTO readers
SELECT element, true, call
FROM fuzzed, unnest(ARRAY['(one_array)[number]', '(one_array)[number:]', '(one_array)[:number]',
                          'assigned(one_array, number, one_array)']) AS call;

CREATE FUNCTION outcome_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    answer text;
BEGIN
    EXECUTE query INTO answer;
    RETURN coalesce(answer, 'null');
EXCEPTION WHEN OTHERS THEN
    RETURN 'error ' || SQLSTATE;
END $$;

-- Damage may give any answer or any error but an internal one. A sound value gives its usual answer.
CREATE FUNCTION fuzz_stored(kind fuzzed, rounds int) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    type text := 'exparray_' || kind.element;
    calls readers[] := ARRAY(SELECT r FROM readers AS r WHERE element = kind.element ORDER BY call);
    over_input text := 'SELECT array_agg(r::text) FROM (SELECT %s AS r FROM input) AS s';
    reader readers;
    sound bytea;
    bytes bytea;
    query text;
    got text;
    wanted text;
    compared int8 := 0;
BEGIN
    -- The filler makes the row so long that the server compresses or moves the other columns.
    EXECUTE format('CREATE TEMP TABLE input (sound %1$s, a %1$s, compressed %1$s, moved %1$s, '
                   'x %2$s, number int, filler text)', type, kind.element);
    ALTER TABLE input ALTER sound SET STORAGE plain, ALTER a SET STORAGE plain,
        ALTER compressed SET STORAGE main, ALTER moved SET STORAGE external,
        ALTER filler SET STORAGE plain;
    FOR round IN 1..rounds LOOP
        EXECUTE format('SELECT to_bytes(%L::%s)', random_literal(kind.samples), type) INTO sound;
        CONTINUE WHEN length(sound) > 1800;
        bytes := mutated(sound, reach => CASE WHEN NOT kind.takes_any_bytes THEN 20 END);
        EXECUTE format('INSERT INTO input SELECT from_bytes($1, NULL::%1$s), a, a, a, $3::%2$s, $4, '
                       'repeat(''-'', 2100) FROM from_bytes($2, NULL::%1$s) AS a', type, kind.element)
        USING sound, bytes, one_of(VARIADIC kind.samples), below(one_of(4, 12, 140)) - 1;

        FOR turn IN 1..12 LOOP
            reader := calls[1 + below(cardinality(calls))];
            query := reader.call;
            WHILE query ~ 'one_array' LOOP
                query := regexp_replace(query, 'one_array', one_of(
                    'probe_fenced(a, false)', 'probe_fenced(a, true)', 'compressed', 'moved',
                    'probe_fenced(sound, false)'));
            END LOOP;
            got := outcome_of(format(over_input, query));
            IF bytes = sound AND reader.is_repeatable THEN
                wanted := outcome_of(format(over_input, replace(reader.call, 'one_array', 'sound')));
            ELSE
                wanted := got;
            END IF;
            -- 427xx and 428xx would mean that the call was never made.
            IF got <> wanted OR got ~ '^error (XX000|42[78])' THEN
                PERFORM fail(query, got, wanted, format('%s %s', type, bytes));
            END IF;
            compared := compared + 1;
        END LOOP;
        DELETE FROM input;
        IF round % 50 = 0 THEN TRUNCATE input; END IF;
    END LOOP;
    DROP TABLE input;
    RETURN compared;
END $$;

-- Input gives the built-in array's value, or fails when that does or has more dimensions.
CREATE FUNCTION fuzz_input(kind fuzzed, rounds int) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    form text;
    bytes bytea;
    got text;
    wanted text;
BEGIN
    FOR round IN 1..rounds LOOP
        form := one_of('text', 'binary', 'json');
        EXECUTE format(CASE form WHEN 'text' THEN 'SELECT textsend(%L::%s[]::text)'
                                 WHEN 'json' THEN 'SELECT textsend(to_json(%L::%s[])::text)'
                                 ELSE 'SELECT array_send(%L::%s[])' END,
                       random_literal(kind.samples), kind.element) INTO bytes;
        bytes := mutated(bytes, CASE WHEN form <> 'binary' THEN textsend('{}[]",:=\ 019-.eNn') END);

        got := outcome_of(format('SELECT probe_read(%L, %L, %L)', bytes, 'exparray_' || kind.element,
                                 form = 'binary'));
        IF form <> 'binary' AND encode(bytes, 'escape') ~ '^ *\[ *\[' THEN
            -- The server takes [[]] for an empty array.
            wanted := 'error';
        ELSIF form <> 'binary' AND encode(bytes, 'escape') ~ '^ *\[.*\] *$' THEN
            wanted := outcome_of(format(
                'SELECT a FROM %1$s_to_record(%1$s_build_object(''a'', %2$L::%1$s)) AS (a %3$s[])',
                -- An exparray of integers also takes an exponent, as a built-in array does from jsonb.
                CASE WHEN kind.element LIKE 'int%' THEN 'jsonb' ELSE 'json' END,
                convert_from(bytes, 'UTF8'), kind.element));
        ELSE
            wanted := outcome_of(format('SELECT probe_read(%L, %L, %L)', bytes, kind.element || '[]',
                                        form = 'binary'));
        END IF;
        -- Class 42 would mean that the input was never read, but for a changed element type (42804).
        IF got = 'error XX000' AND wanted <> got OR wanted ~ '^error 42(?!804)' OR
           (CASE WHEN wanted ~ '^(error|\{\{|[^=]*=\{\{)' THEN got !~ '^error' ELSE got <> wanted END)
        THEN
            PERFORM fail(form || ' input', got, wanted, format('%s %s', kind.element, bytes));
        END IF;
    END LOOP;
    RETURN rounds;
END $$;

-- Changed bytes of a map give an error that is no internal one, or a map that prints as it reads back.
CREATE FUNCTION fuzz_maps(rounds int) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    type text; form text; literal text; got text;
    bytes bytea;
BEGIN
    FOR round IN 1..rounds LOOP
        SELECT * INTO type, literal FROM (VALUES
            ('expmap_text_int8', '{"": 1, "a": null, "b\"": -7}'), ('expmap_int8_float8', '{"1": -0, "2": "NaN", "3": 1e9}'),
            ('expmap_text_text', '{"a": "x", "b": null, "c": {"d": [1]}}'),
            ('expmap_int8_jsonb', '{"1": {"$json": "null"}, "2": [{"a": null}], "3": null}')) AS samples
        OFFSET below(4) LIMIT 1;
        form := one_of('text', 'binary', CASE WHEN type ~ 'jsonb' THEN 'text' ELSE 'stored' END);
        EXECUTE format(CASE form WHEN 'text' THEN 'SELECT textsend(%L)' WHEN 'binary' THEN 'SELECT %2$s_send(%1$L)'
                                 ELSE one_of('SELECT to_bytes(%L::%s)', 'SELECT to_bytes(%L::%s(packed))') END, literal, type) INTO bytes;
        bytes := mutated(bytes, CASE WHEN form = 'text' THEN textsend('{}[]",:$\ 019-.enu') END);
        IF form = 'stored' THEN
            got := outcome_of(format(one_of('SELECT (%s)[''1'']', 'SELECT expmap_last_key(%s)', 'SELECT cardinality(expmap_keys(%s))',
                                            'SELECT cardinality(expmap_put(%s, ''1'', NULL))'),
                                     format('probe_fenced(from_bytes(%L, NULL::%s), false)', bytes, type)));
        ELSE
            got := outcome_of(format('SELECT printed::%2$s::text = printed FROM probe_read(%1$L, %2$L, %3$L) AS printed',
                                     bytes, type, form = 'binary'));
        END IF;
        -- jsonb's own binary input takes an unknown version for an internal error.
        IF got IN ('f', 'false') OR got LIKE 'error 42%' OR (got = 'error XX000' AND (type, form) <> ('expmap_int8_jsonb', 'binary')) THEN
            PERFORM fail(form || ' map', got, 'a value or an error', format('%s %s', type, bytes));
        END IF;
    END LOOP;
    RETURN rounds;
END $$;
