-- Maps in the rows of a table, beside SQL over their entries, and beside jsonb and hstore.

-- Each of 1,000 maps has 1,000 keys out of a pool: all of it, or a tenth.
CREATE PROCEDURE make_counters(element text, pool int) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(0.5);
    EXECUTE format($make$
        CREATE UNLOGGED TABLE IF NOT EXISTS counters_%1$s_%2$s AS
        WITH keys AS MATERIALIZED (SELECT %3$s AS key FROM generate_series(1, %2$s))
        SELECT (SELECT expmap_agg(key, (random() * 1000)::int8)
                FROM (SELECT key FROM keys ORDER BY random() + 0 * g LIMIT 1000) AS some_keys) AS m
        FROM generate_series(1, 1000) AS g$make$, element, pool, random_element(element));
END $$;

INSERT INTO cases (section, name, element, size, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'map columns', name, element, 1000, 'm expmap_ELEMENT_int8;', format($$CALL make_counters('ELEMENT', %s);$$, pool),
       format('SELECT expmap_sum_agg(c.m) INTO m FROM counters_ELEMENT_%s AS c;', pool),
       format('SELECT expmap_agg(key, total) INTO m FROM (SELECT key, sum(value)::int8 AS total
               FROM counters_ELEMENT_%s AS c, expmap_entries(c.m) GROUP BY key) AS sums;', pool),
       'expmap_entries', true, target
FROM (VALUES ('sum 1,000 maps of the same keys', 1000), ('sum 1,000 maps out of 10,000 keys', 10000)) AS pools (name, pool),
     (VALUES ('int8', 10), ('text', 5)) AS elements (element, target)
ORDER BY pool, element;

INSERT INTO cases (section, name, element, size, variables, setup, ours, usual, usual_name, target)
SELECT 'map columns', format('expmap_count, %s distinct', to_char(distinct_count, 'FM9,999,999')), element, 1000000,
       'm expmap_ELEMENT_int8;',
       format('a := ARRAY(SELECT e FROM generate_series(1, n / %1$s), unnest(a[:%1$s]) AS e ORDER BY random());', distinct_count),
       'm := expmap_count(a);',
       'PERFORM count(times) FROM (SELECT count(*) AS times FROM (SELECT unnest(a) AS e) AS elements GROUP BY e) AS counts;',
       'GROUP BY', 5
FROM unnest('{1000,100000,1000000}'::int[]) AS distinct_count, unnest('{int8,text}'::text[]) AS element
ORDER BY distinct_count, element;

-- 5,000 series of ten rows each, in no order. A series has two to ten labels, of few values or of many.
CREATE PROCEDURE make_labels() LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass('labels_ours') IS NOT NULL THEN
        RETURN;
    END IF;
    PERFORM setseed(0.5);
    CREATE UNLOGGED TABLE labels_ours AS
    WITH series AS MATERIALIZED (
        SELECT (SELECT expmap_agg(name, left(name, 3) || '-' || floor(random() * spread))
                FROM unnest('{job,instance,env,region,method,status,path,pod,container,version}'::text[],
                            '{20,500,3,8,5,12,200,2000,30,15}'::int[]) WITH ORDINALITY AS names (name, spread, place)
                WHERE place <= 2 + g % 9) AS labels
        FROM generate_series(1, 5000) AS g)
    SELECT labels FROM series, generate_series(1, 10) ORDER BY random();
    CREATE UNLOGGED TABLE labels_jsonb AS SELECT labels::jsonb FROM labels_ours;
    CREATE UNLOGGED TABLE labels_hstore AS SELECT hstore(expmap_keys(labels), expmap_values(labels)) AS labels FROM labels_ours;
    ANALYZE labels_ours, labels_jsonb, labels_hstore;
END $$;

INSERT INTO cases (section, name, element, size, per_turn, setup, ours, usual, usual_name, best, best_name, target, best_target)
SELECT 'map columns', name, 'text', 50000, 50000, 'CALL make_labels();',
       format(code, 'labels_ours', $$labels['env']$$, '{"env": "env-1", "job": "job-7"}'),
       format(code, 'labels_jsonb', $$labels ->> 'env'$$, '{"env": "env-1", "job": "job-7"}'), 'jsonb',
       format(code, 'labels_hstore', $$labels -> 'env'$$, 'env=>env-1, job=>job-7'), 'hstore', 1.2, 1.2
FROM (VALUES
    (1, 'labels: GROUP BY', 'PERFORM count(*) FROM (SELECT count(*) FROM %s GROUP BY labels) AS series;'),
    (2, 'labels: ORDER BY', 'PERFORM FROM %s ORDER BY labels OFFSET n;'),
    (3, 'labels: m[k]', 'PERFORM count(%2$s) FROM %1$s;'),
    (4, 'labels: @>', 'PERFORM count(*) FROM %1$s WHERE labels @> %3$L;')
) AS works (place, name, code)
ORDER BY place;

-- The cost of + in a loop follows its right side alone.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray)
SELECT 'map costs', name, element, size, 100000, :'variables', by_way(:'fill', 'NULL;'), :'pick' || code, :'pick', 'picking the key', true
FROM (VALUES ('m + a map of one key', 'm := m + expmap_put(other, x, 1);'),
             ('m @> a map of one key', 'k := (m @> expmap_put(other, x, 1))::int;')) AS operations (name, code),
     unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY name, element, size;
