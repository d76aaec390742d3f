-- Random edits and reads of two maps. The model is a table with a primary key.
\ir ../property/harness.sql
\ir ../property/kinds.sql

-- A map of rows also appends to them, and assigns inside them.
CREATE TABLE pairs (key_kind text, value_kind text, compared int8);
INSERT INTO pairs VALUES ('int8', 'int8'), ('text_c', 'text'), ('composite', 'nested');
INSERT INTO pairs SELECT * FROM (VALUES
    ('int8', 'nested'), ('text_c', 'jsonb'), ('float8', 'float8'), ('numeric', 'numeric'), ('uuid', 'composite'),
    ('int2', 'bool'), ('enum', 'uuid'), ('interval', 'int_domain'), ('name', 'bytea'), ('nested', 'date'),
    ('bits', 'int4')) AS more WHERE NOT :slow;
INSERT INTO kinds VALUES ('bits', 'varbit', '{equal,order}', 'v::bit(24)', '{0,1,00}', NULL);
SELECT plan(count(*)::int) FROM pairs;

CREATE FUNCTION bindings(pair pairs) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    k jsonb := prepare_kind(pair.key_kind);
    v jsonb := prepare_kind(pair.value_kind);
    key_type regtype := k ->> 'element';
    value_type regtype := v ->> 'element';
BEGIN
    RETURN jsonb_build_object(
        'name', pair.key_kind || '_' || pair.value_kind, 'K', key_type, 'V', value_type, 'collate', k -> 'collate',
        'key kind', pair.key_kind, 'value kind', pair.value_kind, 'has rows', pair.value_kind = 'nested',
        'modifier', CASE pair.value_kind WHEN 'nested' THEN '(plain)' ELSE '' END,
        'map', coalesce((SELECT type FROM expmap_types() WHERE (key, value) = (key_type, value_type)),
                        expmap_create_type(key_type, value_type)));
END $$;

CREATE FUNCTION flat_map(anyelement) RETURNS bytea LANGUAGE internal STRICT AS 'byteasend';

SELECT render($template$
    CREATE TEMP TABLE model_{name} (who "char", k {K} {collate}, v {V}{modifier}, PRIMARY KEY (who, k));

    CREATE FUNCTION put_{name}(whose "char", key {K}, value {V}) RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        -- Not an upsert: after its row lock and a rolled-back update, the server fails an assertion of its own.
        UPDATE model_{name} SET v = value WHERE who = whose AND k = key;
        IF NOT FOUND THEN
            INSERT INTO model_{name} VALUES (whose, key, value);
        END IF;
    END $$;

    CREATE FUNCTION get_{name}(whose "char", key {K}) RETURNS {V} LANGUAGE plpgsql AS $$
    BEGIN
        RETURN (SELECT v FROM model_{name} WHERE who = whose AND k = key);
    END $$;

    CREATE FUNCTION copy_{name}(target "char", source "char") RETURNS void LANGUAGE plpgsql AS $$
    BEGIN
        DELETE FROM model_{name} WHERE who = target;
        INSERT INTO model_{name} SELECT target, k, v FROM model_{name} WHERE who = source;
    END $$;

    -- A value that is lent must not change with the map that it came from.
    CREATE FUNCTION edited(m {map}, gone {K}, key {K}, lent {V}, fails bool) RETURNS {map}
    LANGUAGE plpgsql AS $$
    DECLARE
        before text := lent;
    BEGIN
        m := expmap_delete(m, gone);
        m[key] := lent;
        gone := expmap_first_key(m);
        ASSERT lent::text IS NOT DISTINCT FROM before;
        IF fails THEN RAISE division_by_zero; END IF;
        RETURN m;
    END $$;

    CREATE FUNCTION check_whole(m {map}, whose "char") RETURNS void LANGUAGE plpgsql AS $$
    DECLARE
        keys {K}[] := ARRAY(SELECT k FROM model_{name} WHERE who = whose ORDER BY k);
        items {V}[] := ARRAY(SELECT v FROM model_{name} WHERE who = whose ORDER BY k);
        got text := concat(expmap_keys(m), expmap_values(m));
    BEGIN
        IF got <> concat(keys, items) OR flat_map(m::{map}(plain)) <> flat_map(expmap(keys, items))
           OR flat_map(m::{map}(packed)) <> flat_map(expmap(keys, items)::{map}(packed))
           OR flat_map(m::text::{map}) <> flat_map(expmap(keys::text::{K}[], items::text::{V}[])) THEN
            PERFORM fail('{name}, the whole of ' || whose::text, got, concat(keys, items));
        END IF;
    END $$;

    CREATE FUNCTION check_parts(m {map}, lo {K}, hi {K}, taken {K}[]) RETURNS void LANGUAGE plpgsql AS $$
    DECLARE
        got text := concat(m[lo:hi], m[lo:], m[:hi], m[:], expmap_delete(m, lo, hi), expmap_take(m, taken),
                           ARRAY(SELECT expmap_entries(m) LIMIT 40));
        wanted text;
    BEGIN
        SELECT concat(coalesce(expmap_agg(k, v) FILTER (WHERE k BETWEEN lo AND hi), '{}'),
                      coalesce(expmap_agg(k, v) FILTER (WHERE k >= lo), '{}'),
                      coalesce(expmap_agg(k, v) FILTER (WHERE k <= hi), '{}'), coalesce(expmap_agg(k, v), '{}'),
                      coalesce(expmap_agg(k, v) FILTER (WHERE k NOT BETWEEN lo AND hi), '{}'),
                      coalesce(expmap_agg(k, v) FILTER (WHERE k = ANY (taken)), '{}'),
                      coalesce(array_agg(ROW(k, v)) FILTER (WHERE place <= 40), '{}'))
        INTO wanted FROM (SELECT key {collate}, value, ordinality FROM expmap_entries(m) WITH ORDINALITY) AS entries (k, v, place);
        IF got <> wanted THEN
            PERFORM fail(format('{name}, from %s to %s', lo, hi), got, wanted);
        END IF;
    END $$;

    CREATE PROCEDURE run_{name}(INOUT compared int8) LANGUAGE plpgsql AS $$
    DECLARE
        width int := one_of(7, 60, 400, 3000);
        keys {K}[] := random_{key kind}(width, false) || random_{key kind}(width, false);
        items {V}[] := random_{value kind}(50, true);
        m {map} := '{}'; n {map} := '{}';
        key {K} {collate}; other {K} {collate}; edge {K} {collate};
        x {V};
        step int;
        got text; wanted text; at_opening text[];
        fetched record;
    BEGIN
        TRUNCATE model_{name};
        FOR i IN 1..one_of(0, width / 2, width) LOOP
            m[keys[i]] := items[1 + i % 50];
            PERFORM put_{name}('m', keys[i], items[1 + i % 50]);
        END LOOP;
        FOR turn IN 1..300 LOOP
            key := keys[1 + below(2 * width)];
            other := keys[1 + below(2 * width)];
            x := items[1 + below(50)];
            step := below(43);
            CASE
            WHEN step = 0 THEN n := m; PERFORM copy_{name}('n', 'm');
            WHEN step = 1 AND below(3) = 0 THEN m := n; PERFORM copy_{name}('m', 'n');
            WHEN step = 2 THEN n[key] := x; PERFORM put_{name}('n', key, x);
            WHEN step = 3 THEN
                n := expmap_delete(n, key);
                DELETE FROM model_{name} WHERE who = 'n' AND k = key;
            WHEN step = 4 AND below(4) = 0 THEN
                m := m || n;
                PERFORM put_{name}('m', k, v) FROM model_{name} WHERE who = 'n';
            WHEN step = 5 THEN COMMIT;
            WHEN step = 6 AND below(2) = 0 THEN SELECT m INTO m;
            WHEN step = 6 THEN SELECT m::{map}(packed), n::{map}(packed) INTO m, n;
            WHEN step IN (7, 8, 9) THEN
                BEGIN
                    x := get_{name}('m', other);
                    DELETE FROM model_{name} WHERE who = 'm' AND k = other;
                    PERFORM put_{name}('m', key, x);
                    IF step = 7 THEN
                        m := expmap_put(expmap_delete(m, other), key, m[other]);
                    ELSE
                        m := edited(m, other, key, m[other], step = 8);
                    END IF;
                EXCEPTION WHEN division_by_zero THEN
                END;
            WHEN step = 10 THEN
                at_opening := ARRAY(SELECT get_{name}('m', keys[i])::text FROM generate_series(1, 14) AS i);
                FOR fetched IN SELECT m[keys[i]] AS seen, i FROM generate_series(1, 14) AS i LOOP
                    ASSERT fetched.seen::text IS NOT DISTINCT FROM at_opening[fetched.i];
                    m[keys[15 - fetched.i]] := x;
                    PERFORM put_{name}('m', keys[15 - fetched.i], x);
                END LOOP;
            WHEN step IN (11, 12, 13) THEN
                FOR i IN 1..one_of(1, 1, 1, 1, 1, 1, 1, 90) LOOP
                    edge := CASE step WHEN 11 THEN expmap_last_key(m) ELSE expmap_first_key(m) END;
                    m := expmap_delete(m, edge);
                    DELETE FROM model_{name} WHERE who = 'm' AND k = edge;
                END LOOP;
            WHEN step BETWEEN 14 AND 19 THEN
                m := expmap_delete(m, key);
                DELETE FROM model_{name} WHERE who = 'm' AND k = key;
            WHEN step = 20 THEN
                FOR i IN 1..one_of(3, 100) LOOP
                    key := keys[1 + below(2 * width)];
                    m := expmap_put(m, key, x);
                    PERFORM put_{name}('m', key, x);
                END LOOP;
            WHEN step BETWEEN 21 AND 32 AND {has rows} THEN
                key := keys[1 + below(4)];
                x := get_{name}('m', key);
                IF step < 24 THEN
                    m[key] := m[key] || array_fill(turn, '{300}');
                    x := x || array_fill(turn, '{300}');
                ELSIF step < 29 THEN
                    m[key] := m[key] || turn;
                    x := x || turn;
                ELSIF step < 32 THEN
                    m[key][turn] := turn;
                    x[turn] := turn;
                    ASSERT m[key][turn] = turn;
                END IF;
                PERFORM put_{name}('m', key, x);
                IF step = 32 THEN
                    m := expmap_delete(m, key);
                    DELETE FROM model_{name} WHERE who = 'm' AND k = key;
                END IF;
            WHEN step = 40 THEN
                IF below(8) > 0 THEN other := expmap_next_key(m, expmap_next_key(m, key)); END IF;
                m := expmap_delete(m, key, other);
                DELETE FROM model_{name} WHERE who = 'm' AND k BETWEEN key AND other;
            WHEN step = 41 THEN
                PERFORM check_parts(m, key, other, keys[1:below(40)]), check_parts(n, other, key, keys[width:width + 9]);
            WHEN step = 42 AND below(3) = 0 THEN
                n := m[key:];
                PERFORM copy_{name}('n', 'm');
                DELETE FROM model_{name} WHERE who = 'n' AND k < key;
            ELSE m[key] := x; PERFORM put_{name}('m', key, x);
            END CASE;

            -- A walk in order makes the tree catch up, so many turns have none.
            got := concat(m[key], '|', expmap_has(m, other), '|', n[other], '|', cardinality(m));
            SELECT concat(get_{name}('m', key), '|', EXISTS (SELECT FROM model_{name} WHERE who = 'm' AND k = other),
                          '|', get_{name}('n', other), '|', count(*))
            INTO wanted FROM model_{name} WHERE who = 'm';
            IF below(3) = 0 THEN
                got := concat(got, expmap_next_key(m, other), '|', expmap_prev_key(m, expmap_next_key(m, other)),
                              '|', expmap_first_key(m), '|', expmap_last_key(n), '|', expmap_prev_key(n, key));
                edge := (SELECT k FROM model_{name} WHERE who = 'm' AND k > other ORDER BY k LIMIT 1);
                wanted := concat(wanted, edge, '|',
                    (SELECT k FROM model_{name} WHERE who = 'm' AND k < edge ORDER BY k DESC LIMIT 1), '|',
                    (SELECT k FROM model_{name} WHERE who = 'm' ORDER BY k LIMIT 1), '|',
                    (SELECT k FROM model_{name} WHERE who = 'n' ORDER BY k DESC LIMIT 1), '|',
                    (SELECT k FROM model_{name} WHERE who = 'n' AND k < key ORDER BY k DESC LIMIT 1));
            END IF;
            IF got <> wanted THEN
                PERFORM fail(format('{name}, step %s on %s', step, key), got, wanted);
            END IF;
            IF turn % 100 = 0 THEN
                PERFORM check_whole(m, 'm'), check_whole(n, 'n');
            END IF;
            compared := compared + 1;
        END LOOP;
    END $$;
$template$, bindings(pairs)) FROM pairs \gexec

\set ON_ERROR_STOP off
SELECT render($template$
    DO $$
    DECLARE
        count int8 := 0;
    BEGIN
        PERFORM start_stream('map {name}');
        FOR trial IN 1..scaled(5) LOOP
            PERFORM set_config('exparray.rewrites', (trial % 3 <> 2)::text, false),
                    set_config('plan_cache_mode', CASE trial % 5 WHEN 0 THEN 'force_custom_plan' ELSE 'auto' END, false);
            CALL run_{name}(count);
        END LOOP;
        UPDATE pairs SET compared = count WHERE key_kind || '_' || value_kind = '{name}';
    END $$
$template$, bindings(pairs)) FROM pairs \gexec
\set ON_ERROR_STOP on

SELECT ok(compared > 0 AND NOT EXISTS (TABLE leftover_contexts),
          format('maps from %s to %s, and no memory context left (%s comparisons)', key_kind, value_kind, compared))
FROM pairs;

SELECT * FROM finish();
