-- Random maps in every form, compared, added, cast and searched. The oracle is SQL over expmap_entries.
\ir ../property/harness.sql
\ir ../property/kinds.sql

INSERT INTO kinds VALUES ('bits', 'varbit', '{equal,order}', 'v::bit(24)', '{0,1,00}', NULL);

-- Each is cast to a map of the last two types.
CREATE TABLE pairs (key_kind text, value_kind text, cast_key regtype, cast_value regtype);
INSERT INTO pairs VALUES ('int8', 'int8', 'text', 'numeric'), ('text_c', 'text', 'text', 'int8'), ('numeric', 'numeric', 'int8', 'int8');
INSERT INTO pairs SELECT a, b, c::regtype, d::regtype FROM (VALUES
    ('text_c', 'float8', 'int8', 'numeric'), ('float8', 'float4', 'numeric', 'numeric'), ('composite', 'int8', 'text', 'text'),
    ('bits', 'int2', 'text', 'int8'), ('int8', 'nested', 'text', 'text'), ('int2', 'int_domain', 'int8', 'float8'),
    ('uuid', 'money', 'text', 'numeric'), ('int8', 'composite', 'int8', 'text')) AS more (a, b, c, d) WHERE NOT :slow;

CREATE FUNCTION map_of(key_type regtype, value_type regtype) RETURNS regtype LANGUAGE sql
RETURN coalesce((SELECT type FROM expmap_types() WHERE (key, value) = (key_type, value_type)),
                expmap_create_type(key_type, value_type));

CREATE FUNCTION bindings(pair pairs) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    k jsonb := prepare_kind(pair.key_kind);
    v jsonb := prepare_kind(pair.value_kind);
    key_type regtype := k ->> 'element';
    value_type regtype := v ->> 'element';
BEGIN
    RETURN jsonb_build_object(
        'name', pair.key_kind || '_' || pair.value_kind, 'K', key_type, 'V', value_type, 'collate', k -> 'collate',
        'key kind', pair.key_kind, 'value kind', pair.value_kind, 'map', map_of(key_type, value_type),
        'keys', k -> 'exparray', 'values', v -> 'exparray',
        'is number', pair.value_kind ~ '^(int|float|numeric)', 'counts', value_type = 'int8'::regtype,
        'numbers', key_type = 'int8'::regtype,
        'other map', map_of(pair.cast_key, pair.cast_value), 'other K', pair.cast_key, 'other V', pair.cast_value);
END $$;

CREATE FUNCTION attempt(query text, a anyelement, b anyelement) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE query INTO result USING a, b;
    RETURN coalesce(result, 'NULL');
EXCEPTION WHEN numeric_value_out_of_range OR invalid_text_representation OR check_violation OR feature_not_supported THEN
    RETURN 'a value is refused';
WHEN unique_violation THEN
    RETURN 'equal keys';
END $$;

CREATE FUNCTION agree(what text, got text, wanted text, input text) RETURNS int8 LANGUAGE plpgsql AS $$
BEGIN
    IF got IS DISTINCT FROM wanted THEN
        PERFORM fail(what, got, wanted, input);
    END IF;
    RETURN 1;
END $$;

SELECT render($template$
    CREATE TYPE entry_{name} AS (key {K} {collate}, value {V});
    CREATE FUNCTION listed(m {map}) RETURNS entry_{name}[] LANGUAGE sql STRICT
    AS 'SELECT ARRAY(SELECT e::entry_{name} FROM (SELECT * FROM expmap_entries(m)) AS e)';

    CREATE TABLE rows_{name} (id serial, m {map});
    CREATE INDEX ON rows_{name} USING gin (m);
    CREATE TABLE parted_{name} (m {map}) PARTITION BY HASH (m);
    CREATE TABLE even_{name} PARTITION OF parted_{name} FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE odd_{name} PARTITION OF parted_{name} FOR VALUES WITH (MODULUS 2, REMAINDER 1);

    CREATE FUNCTION check_pair(a {map}, b {map}) RETURNS int8 LANGUAGE plpgsql AS $$
    DECLARE
        x entry_{name}[] := listed(a);
        y entry_{name}[] := listed(b);
        input text := concat(a, E'\n', b);
        sum {map} := a;
        got text;
    BEGIN
        PERFORM agree('order', (a < b, a <= b, a = b, a <> b, a >= b, a > b, expmap_cmp(a, b))::text,
                      (x < y, x <= y, x = y, x <> y, x >= y, x > y, sign(btarraycmp(x, y)))::text, input),
                agree('containment', (a @> b, a <@ b)::text, (x @> y, x <@ y)::text, input),
                agree('hashes', (x <> y OR expmap_hash_extended(a, 7) = expmap_hash_extended(b, 7),
                                 expmap_hash_extended(a, 0)::bit(32) = expmap_hash(a)::bit(32))::text, '(t,t)', input),
                agree('cast', attempt('SELECT $1::{other map}', a, b), attempt($q$
                          SELECT CASE WHEN count(DISTINCT k) < count(*) THEN 'equal keys' ELSE coalesce(expmap_agg(k, v), '{}')::text END
                          FROM (SELECT key::{other K}, value::{other V} FROM expmap_entries($1) OFFSET 0) AS e (k, v)$q$, a, b), input);
        IF {is number} THEN
            BEGIN
                sum := sum + b;
                got := sum;
            EXCEPTION WHEN numeric_value_out_of_range OR check_violation THEN
                got := CASE WHEN sum::text = a::text THEN 'a value is refused' END;
            END;
            PERFORM agree('+', way, attempt($q$
                        SELECT coalesce(expmap_agg(key, total)::{map}, '{}')
                        FROM (SELECT (array_agg(key))[1] AS key, sum(value)::{V} AS total
                              FROM (SELECT * FROM expmap_entries($1) UNION ALL SELECT * FROM expmap_entries($2)) AS e
                              GROUP BY e.key) AS sums$q$, a, b), input)
            FROM unnest(ARRAY[got, attempt('SELECT $1 + $2', a, b)]) AS way;
        END IF;
        RETURN 1;
    END $$;

    -- Few keys and values, and maps that are made from one another, so that many are alike.
    CREATE FUNCTION run_{name}() RETURNS int8 LANGUAGE plpgsql SET enable_seqscan = off AS $$
    DECLARE
        compared int8 := 0;
        width int;
        keys {K}[];
        items {V}[];
        m {map};
        n {map};
        key {K};
    BEGIN
        FOR trial IN 1..scaled(4) LOOP
            width := (ARRAY[4, 40, 10, 500])[1 + trial % 4];
            keys := random_{key kind}(width, false);
            items := random_{value kind}(6, true);
            TRUNCATE rows_{name}, parted_{name};
            m := '{}';
            FOR turn IN 1..12 LOOP
                n := m;
                FOR i IN 1..one_of(0, 1, 1, 2, width) LOOP
                    key := keys[1 + below(width)];
                    m := CASE below(4) WHEN 0 THEN expmap_delete(m, key) ELSE expmap_put(m, key, items[1 + below(6)]) END;
                END LOOP;
                INSERT INTO rows_{name} VALUES (DEFAULT, m);
                compared := compared + CASE below(2) WHEN 0 THEN check_pair(m, n) ELSE check_pair(n, m) END;
                compared := compared + (SELECT CASE below(3) WHEN 0 THEN check_pair(r.m, n) WHEN 1 THEN check_pair(n, r.m)
                                                             ELSE check_pair(r.m, r.m::text::{map}) END
                                        FROM (SELECT * FROM rows_{name} ORDER BY random() LIMIT 1) AS r);
            END LOOP;

            INSERT INTO parted_{name} SELECT r.m FROM rows_{name} AS r;
            FOR n IN SELECT r.m FROM rows_{name} AS r WHERE id % 4 = 0 LOOP
                key := keys[1 + below(width)];
                PERFORM agree('indexes', concat(ARRAY(SELECT id FROM rows_{name} AS r WHERE r.m @> n ORDER BY 1),
                                                ARRAY(SELECT id FROM rows_{name} AS r WHERE r.m = n ORDER BY 1),
                                                ARRAY(SELECT id FROM rows_{name} AS r WHERE expmap_has(r.m, key) ORDER BY 1),
                                                (SELECT count(*) FROM parted_{name} AS p WHERE p.m = n)),
                              concat(array_agg(id ORDER BY id) FILTER (WHERE entries @> listed(n)),
                                     array_agg(id ORDER BY id) FILTER (WHERE entries = listed(n)),
                                     coalesce(array_agg(id ORDER BY id) FILTER (WHERE key = ANY (has)), '{}'),
                                     count(*) FILTER (WHERE entries = listed(n))), n::text)
                FROM (SELECT id, listed(r.m) AS entries, expmap_keys(r.m) AS has FROM rows_{name} AS r) AS all_rows;
            END LOOP;
            PERFORM agree('sorting', concat(array_agg(id ORDER BY r.m, id), count(DISTINCT r.m)),
                          concat(array_agg(id ORDER BY listed(r.m), id), count(DISTINCT listed(r.m))), '')
            FROM rows_{name} AS r;

            IF {is number} THEN
                PERFORM agree('expmap_sum_agg', attempt('SELECT expmap_sum_agg(m ORDER BY id) FROM rows_{name}', m, m), attempt($q$
                    SELECT coalesce(expmap_agg(key, total)::{map}, '{}')
                    FROM (SELECT (array_agg(key ORDER BY id))[1] AS key, sum(value ORDER BY id)::{V} AS total
                          FROM rows_{name}, expmap_entries(m) AS e GROUP BY e.key) AS sums$q$, m, m), '');
            END IF;
            IF {counts} THEN
                keys := with_lower(random_{key kind}(6 * width - 24, true), random_lower());
                PERFORM agree('expmap_count', way::text, (
                    SELECT coalesce(expmap_agg(k, times), '{}')::text
                    FROM (SELECT k, count(*) FROM (SELECT unnest(keys)) AS e (k) WHERE num_nonnulls(k) = 1 GROUP BY k)
                        AS counts (k, times)), keys::text)
                FROM unnest(ARRAY[expmap_count(keys), expmap_count(keys::{keys})]::{map}[]) AS way;
            END IF;
            IF {numbers} THEN
                items := with_lower(random_{value kind}(width - 4, true), random_lower());
                PERFORM agree('expmap of an array', way::text, (
                    SELECT coalesce(expmap_agg(i::int8, items[i]), '{}')::text FROM generate_subscripts(items, 1) AS i), items::text)
                FROM unnest(ARRAY[expmap(items), expmap(items::{values})]::{map}[]) AS way;
            END IF;
        END LOOP;
        RETURN compared;
    END $$;
$template$, bindings(pairs)) FROM pairs \gexec

SELECT plan(count(*)::int + 1) FROM pairs;
SELECT holds(format('run_%s_%s()', key_kind, value_kind), format('maps from %s to %s as columns', key_kind, value_kind)) FROM pairs;
SELECT is_empty('TABLE leftover_contexts', 'no memory context is left');
SELECT * FROM finish();
