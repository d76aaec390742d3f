-- Runs a wide set of queries with exparray.rewrites on and off. The answers, the result types with
-- their modifiers, and the tables, indexes, outer joins and remote queries of the plans must agree.
\ir include/oracle.sql
CREATE EXTENSION postgres_fdw;
SELECT no_plan();
SET max_parallel_workers_per_gather = 0;

SELECT exparray_create_type('exparray_int8', 'grid') \gset
CREATE DOMAIN code AS varchar(5);
SELECT exparray_create_type('code') \gset
CREATE DOMAIN packed_list AS exparray_int8(packed);

CREATE TABLE plain AS
SELECT i AS id, i::int8 AS big, (i % 7)::int2 AS small, nullif(i % 5, 0) AS sparse,
       CASE WHEN i % 500 = 0 THEN 'new' ELSE 'done' END AS state
FROM generate_series(1, 3000) AS i;
CREATE TABLE keyed AS TABLE plain;
CREATE UNIQUE INDEX ON keyed (id);
CREATE INDEX ON keyed (small, big);
CREATE TABLE hashed AS TABLE plain;
CREATE INDEX ON hashed USING hash (big);
CREATE TABLE partial AS TABLE plain;
CREATE INDEX partial_open ON partial (id) WHERE state IN ('new', 'running');
CREATE TABLE partial_not AS TABLE plain;
CREATE INDEX ON partial_not (id) WHERE state <> 'done';
CREATE TABLE partial_null AS SELECT id, CASE WHEN id % 500 = 0 THEN big END AS big FROM plain;
CREATE INDEX ON partial_null (id) WHERE big IS NOT NULL;
CREATE TABLE computed AS TABLE plain;
CREATE INDEX ON computed ((big * 2));
CREATE TABLE tagged AS SELECT id, ARRAY[id, id + 1]::exparray_int8 AS tags FROM plain;
CREATE INDEX ON tagged USING gin (tags);
CREATE TABLE listed (id int4, state text) PARTITION BY LIST (state);
CREATE TABLE listed_new PARTITION OF listed FOR VALUES IN ('new');
CREATE TABLE listed_done PARTITION OF listed FOR VALUES IN ('done');
INSERT INTO listed SELECT id, state FROM plain;
CREATE TABLE ranged (big int8) PARTITION BY RANGE (big);
CREATE TABLE ranged_low PARTITION OF ranged FOR VALUES FROM (0) TO (100);
CREATE TABLE ranged_high PARTITION OF ranged FOR VALUES FROM (100) TO (10000);
INSERT INTO ranged SELECT big FROM plain;
CREATE TABLE parent (state text);
CREATE TABLE child_new (CHECK (state = 'new')) INHERITS (parent);
CREATE TABLE child_done (CHECK (state = 'done')) INHERITS (parent);
INSERT INTO child_new VALUES ('new');
INSERT INTO child_done VALUES ('done');
CREATE VIEW keyed_view AS SELECT id AS renamed, big FROM keyed;
CREATE VIEW plain_view AS SELECT id AS renamed, big FROM plain;
CREATE VIEW barrier WITH (security_barrier) AS SELECT * FROM listed;
CREATE VIEW united AS TABLE child_new UNION ALL TABLE child_done;
CREATE MATERIALIZED VIEW kept AS TABLE plain;
CREATE INDEX ON kept (id);
CREATE TABLE target AS TABLE plain;
CREATE UNIQUE INDEX ON target (id);
-- A vacuum between the two runs of a query would change its plan.
SELECT format('ALTER TABLE %s SET (autovacuum_enabled = off)', oid::regclass)
FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'm') \gexec
ANALYZE plain, keyed, hashed, partial, partial_not, partial_null, computed, tagged, listed, ranged, parent, kept, target;

-- This server is only planned for, and never reached.
CREATE SERVER nowhere FOREIGN DATA WRAPPER postgres_fdw;
CREATE USER MAPPING FOR PUBLIC SERVER nowhere;
CREATE FOREIGN TABLE remote (big int8, state text) SERVER nowhere;

CREATE FUNCTION same(x anyelement) RETURNS anyelement IMMUTABLE LANGUAGE sql AS 'SELECT x';
CREATE FUNCTION all_listed() RETURNS SETOF listed STABLE LANGUAGE sql AS 'TABLE listed';
CREATE FUNCTION is_in_sql(a exparray_int8, x int8) RETURNS bool IMMUTABLE LANGUAGE sql RETURN x = ANY (a::int8[]);
CREATE FUNCTION head(a exparray_int8) RETURNS int8 IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN a[1]; END';
CREATE FUNCTION passed(a exparray_int8) RETURNS exparray_int8 STABLE LANGUAGE plpgsql AS 'BEGIN RETURN a; END';

-- A long value has the elements of the short one, and few enough others for the server to prove by.
CREATE TABLE variables (place serial, name text, type text, short text, long text);
INSERT INTO variables (name, type, short, long) VALUES
    ('$a', 'exparray_int8', $$'{3,1,50}'$$, $$'{3,1,50}'::exparray_int8 || exparray_fill(3::int8, 520)$$),
    ('$n', 'exparray_int8', $$'{3,NULL}'$$, $$'{3,NULL}'::exparray_int8 || exparray_fill(3::int8, 520)$$),
    ('$p', 'exparray_int8(packed)', $$'{3,1}'$$, 'exparray_fill(3::int8, 520)'),
    ('$l', 'packed_list', $$'{3,1}'$$, 'exparray_fill(3::int8, 520)'),
    ('$t', 'exparray_text', $$'{new}'$$, $$'{new}'::exparray_text || repeat('x', 5000)$$),
    ('$d', 'exparray_text', $$'{done}'$$, $$'{done}'::exparray_text || repeat('x', 5000)$$),
    ('$c', 'exparray_code', $$'{new}'$$, $$exparray_fill('new'::code, 520)$$),
    ('$g', 'grid', $$'{{3,1},{2,50}}'$$, 'array_fill(3::int8, ARRAY[2, 520])::grid'),
    ('$m', 'expmap_int8_int8', $$'{"1": 3}'$$, 'expmap(counted(520), counted(520))'),
    ('$e', 'exparray_int8', $$'{}'$$, 'NULL'),
    ('$k', 'int4', '1', '1');
CREATE FUNCTION counted(n int) RETURNS int8[] LANGUAGE sql RETURN ARRAY(SELECT generate_series(1, n));

CREATE FUNCTION with_names(code text, pattern text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    variable variables;
BEGIN
    FOR variable IN TABLE variables LOOP
        code := replace(code, variable.name, format(pattern, variable.place));
    END LOOP;
    RETURN code;
END $$;

CREATE FUNCTION resources_of(plan jsonb) RETURNS text LANGUAGE sql
RETURN ARRAY(SELECT key || ' ' || value
             FROM jsonb_path_query(plan, 'strict $.** ? (@.type() == "object")') AS node, jsonb_each_text(node)
             WHERE key IN ('Relation Name', 'Index Name', 'Remote SQL')
                OR (key = 'Join Type' AND value IN ('Left', 'Right', 'Full'))
             ORDER BY 1)::text;

-- The rows and columns of the table "result", which this drops.
CREATE FUNCTION take_result() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    seen text;
BEGIN
    EXECUTE $query$
        SELECT concat(ARRAY(SELECT format('%s %s', format_type(atttypid, atttypmod), attcollation::regcollation)
                            FROM pg_attribute WHERE attrelid = 'result'::regclass AND attnum > 0 ORDER BY attnum),
                      count(*), ' ', md5(string_agg(result::text, '' ORDER BY result::text)))
        FROM result $query$ INTO seen;
    DROP TABLE result;
    RETURN seen;
END $$;

-- All that the setting must not change. Any error fails the file. Only a variable has a modifier,
-- and only a prepared statement shows its generic plan, so the query is run as both.
CREATE FUNCTION observe(query text, is_long bool, OUT seen text, OUT looks_up bool) LANGUAGE plpgsql AS $outer$
DECLARE
    types text;
    arguments text;
    declarations text;
    plan json;
BEGIN
    SELECT string_agg(type, ', ' ORDER BY place), string_agg(value, ', ' ORDER BY place),
           string_agg(format('v%s %s := %s;', place, type, value), ' ')
    INTO types, arguments, declarations
    FROM variables, LATERAL (SELECT CASE WHEN is_long THEN long ELSE short END) AS chosen (value);
    EXECUTE format('PREPARE tried (%s) AS %s', types, with_names(query, '$%s'));
    EXECUTE format('EXPLAIN (VERBOSE, FORMAT json) EXECUTE tried (%s)', arguments) INTO plan;
    seen := resources_of(plan::jsonb);
    looks_up := plan::text ~ 'exparray_has';
    IF query !~ 'remote' THEN
        EXECUTE format('CREATE TEMP TABLE result AS EXECUTE tried (%s)', arguments);
        seen := seen || take_result();
    END IF;
    IF query !~ 'remote' AND current_setting('plan_cache_mode') = 'force_custom_plan' THEN
        EXECUTE format('DO $$ DECLARE %s BEGIN CREATE TEMP TABLE result AS %s; END $$',
                       declarations, with_names(query, 'v%s'));
        seen := seen || take_result();
    END IF;
    DEALLOCATE tried;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
    NULL;
END $outer$;

-- A promised look-up must also be in each plan for which the server would copy or scan a long array.
CREATE FUNCTION agrees(query text, is_promised bool DEFAULT false) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    trial record;
    off record;
    rewritten record;
    problems text[] := '{}';
BEGIN
    FOR trial IN VALUES ('custom', false), ('custom', true), ('generic', true) LOOP
        PERFORM set_config('plan_cache_mode', format('force_%s_plan', trial.column1), true);
        SET LOCAL exparray.rewrites = off;
        off := observe(query, trial.column2);
        SET LOCAL exparray.rewrites = on;
        rewritten := observe(query, trial.column2);
        IF rewritten.seen IS DISTINCT FROM off.seen THEN
            problems := problems || format('%s: %s, not %s', trial, rewritten.seen, off.seen);
        ELSIF is_promised AND trial.column2 AND NOT rewritten.looks_up THEN
            problems := problems || format('%s: no look-up', trial);
        END IF;
    END LOOP;
    RETURN is(problems, '{}', regexp_replace(query, '\s+', ' ', 'g'));
END $$;

-- Each kind of source, by each way to test its column.
SELECT agrees(format('SELECT count(*) FROM %s WHERE %s', source, format(test, operand, list)))
FROM (VALUES
    ('plain', 'sparse', '$n::int8[]'),
    ('keyed', 'id', '$a::int8[]'),
    ('keyed', 'small = 3 AND big', '$a::int8[]'),
    ('keyed', 'same(id)', '$a::int8[]'),
    ('keyed', 'id', '$a[1:2]::int8[]'),
    ('hashed', 'big', '$a::int8[]'),
    ('kept', 'id', '$a::int8[]'),
    ('computed', 'big * 2', '$a::int8[]'),
    ('partial', 'state', '$t[1:1]::text[]'),
    ('partial_not', 'state', '$d::text[]'),
    ('partial_null', 'big', '$a::int8[]'),
    ('listed', 'state', '$t::text[]'),
    ('listed', 'same(state)', '$t::text[]'),
    ('ranged', 'big', '$g[1]::int8[]'),
    ('parent', 'state', '$t::text[]'),
    ('united', 'state', '$t::text[]'),
    ('keyed_view', 'renamed', '$a::int8[]'),
    ('barrier', 'state', '$t::text[]'),
    ('all_listed()', 'state', '$t::text[]'),
    ('(SELECT state, count(*) FROM listed GROUP BY state) AS s', 'state', '$t::text[]'),
    ('listed JOIN plain USING (state, id)', 'state', '$t::text[]'),
    ('keyed LEFT JOIN plain USING (id)', 'plain.big', '$a::int8[]'),
    ('listed, LATERAL (VALUES (state)) AS v (x)', 'x', '$t::text[]'),
    ('remote', 'big', '$a::int8[]')
) AS sources (source, operand, list),
     unnest(ARRAY['%s = ANY (%s)', '%s <> ALL (%s)', 'NOT (%s = ANY (%s))', 'NOT (%s <> ALL (%s))',
                  '(%s <> ALL (%s)) = false']) AS test;

-- Each place where a test can stand.
SELECT agrees(query) FROM unnest(ARRAY[
    'SELECT id FROM keyed WHERE NOT (NOT (id = ANY ($a::int8[])) AND id <> 9)',
    'SELECT id FROM keyed WHERE id = ANY ($a::int8[]) OR id = 70',
    'SELECT id FROM keyed WHERE CASE WHEN $k = 1 THEN id = ANY ($a::int8[]) END',
    'SELECT id FROM keyed WHERE NOT same(id <> ALL ($a::int8[]))',
    'SELECT id FROM keyed WHERE $k = ANY ($a::int8[]) AND id = 2',
    'SELECT id FROM keyed WHERE $k <> ALL ($a::int8[]) OR id = 2',
    'SELECT id FROM keyed WHERE id = ANY ($e::int8[])',
    'SELECT id FROM keyed WHERE is_in_sql($a, id)',
    'SELECT id FROM (SELECT id, id <> ALL ($a::int8[]) AS is_out FROM keyed) AS s WHERE NOT is_out',
    'SELECT id FROM plain WHERE ctid = ANY (ARRAY[''(0,1)''::tid]) AND id = ANY ($a::int8[])',
    'SELECT state, count(*) FROM listed GROUP BY state HAVING state = ANY ($t::text[])',
    'SELECT state, count(*) FROM listed GROUP BY state HAVING state <> ALL ($t::text[])',
    'SELECT id FROM keyed GROUP BY id HAVING id = ANY ($a::int8[])',
    'SELECT small FROM plain GROUP BY small HAVING min(id) = ANY ($a::int8[])',
    'SELECT FROM remote GROUP BY state HAVING count(*) = ANY ($a::int8[])',
    'SELECT count(*) FILTER (WHERE big <> ALL ($a::int8[])) FROM remote',
    'SELECT id <> ALL ($a::int8[]) AS is_out, count(*) FROM keyed GROUP BY 1 HAVING id <> ALL ($a::int8[])',
    'SELECT small, small = ANY ($a::int8[]) AS is_in FROM plain GROUP BY ROLLUP (small)',
    'SELECT DISTINCT small = ANY ($n::int8[]) FROM plain',
    'SELECT count(*) OVER (PARTITION BY id = ANY ($a::int8[])) FROM plain WHERE id < 9',
    'SELECT id FROM listed WHERE EXISTS (SELECT FROM plain WHERE listed.state = ANY ($t::text[]) AND plain.id = listed.id)',
    'SELECT id FROM plain WHERE id IN (SELECT id FROM listed WHERE state <> ALL ($d::text[]))',
    'SELECT keyed.id FROM keyed JOIN plain ON plain.big = keyed.big AND keyed.id = ANY ($a::int8[])',
    'SELECT keyed.id FROM keyed LEFT JOIN plain USING (id) WHERE 3 = ANY ($g[plain.small]::int8[])',
    'SELECT keyed.id FROM keyed LEFT JOIN (SELECT id, big = ANY ($a::int8[]) AS is_in FROM plain) AS s USING (id) WHERE is_in',
    'WITH w AS (TABLE listed) SELECT id FROM w WHERE state <> ALL ($d::text[])',
    'WITH w AS (TABLE listed) SELECT (SELECT count(*) FROM w WHERE state = ANY ($t::text[]))',
    'SELECT * FROM (SELECT state FROM child_new WHERE state = ANY ($t::text[]) UNION ALL
                    SELECT state FROM child_done WHERE state = ANY ($t::text[])) AS s',
    'WITH u AS (UPDATE target SET big = $a[2] WHERE id = ANY ($a::int8[]) RETURNING big = ANY ($a::int8[])) TABLE u',
    'WITH u AS (DELETE FROM listed WHERE state <> ALL ($d::text[]) RETURNING id) TABLE u',
    'WITH u AS (INSERT INTO target (id) VALUES ($a[1]) ON CONFLICT (id) DO UPDATE SET big = 0
                WHERE excluded.id = ANY ($a::int8[]) RETURNING big) TABLE u'
]) AS query;

SET constraint_exclusion = on;
SELECT agrees(format('SELECT count(*) FROM %s WHERE state = ANY ($t::text[])', source))
FROM unnest('{child_done,listed_done}'::text[]) AS source;
RESET constraint_exclusion;

-- The look-ups that the manual promises.
SELECT agrees(query, is_promised => true) FROM unnest(ARRAY[
    'SELECT id FROM plain WHERE id = ANY ($a::int8[])',
    'SELECT id FROM plain WHERE id % 100 = ANY ($a::int8[]) OR state = ANY ($t::text[])',
    'SELECT id FROM keyed WHERE sparse = ANY ($n::int8[])',
    'SELECT id FROM keyed WHERE id < 9 AND id <> ALL ($a::int8[])',
    'SELECT id FROM keyed WHERE id < 9 AND NOT id = ANY ($a::int8[])',
    'SELECT id FROM partial WHERE big = ANY ($a::int8[])',
    'SELECT id FROM keyed JOIN plain USING (id) WHERE plain.big = ANY ($a::int8[])',
    'SELECT id FROM keyed WHERE 3 = ANY ($g[id]::int8[])',
    'SELECT renamed FROM plain_view WHERE renamed = ANY ($a::int8[])',
    'SELECT renamed FROM keyed_view WHERE renamed <> ALL ($a::int8[])',
    'SELECT id, id = ANY ($n::int8[]) AS is_in FROM plain WHERE id < 9',
    'SELECT small FROM plain GROUP BY small HAVING small = ANY ($a::int8[])',
    'SELECT i FROM generate_series(1, 9) AS i WHERE i = ANY ($a::int8[])',
    'SELECT x FROM unnest($n) AS x WHERE x = ANY ($a::int8[])',
    'SELECT x FROM (VALUES (1), (2)) AS v (x) WHERE x = ANY ($a::int8[])',
    'SELECT (SELECT max(small) FROM keyed) = ANY ($a::int8[])',
    'WITH RECURSIVE w (i) AS (SELECT 4 UNION ALL SELECT i + 1 FROM w WHERE i <> ALL ($a::int8[])) TABLE w'
]) AS query;

-- Reads and results.
SELECT agrees(format(shape, value))
FROM unnest(ARRAY[
    '$a', '$p', '$l', '$m', '$e', 'coalesce($p, $p)', 'coalesce($e, $p)', 'CASE WHEN $k = 1 THEN $p ELSE $p END',
    '$l::exparray_int8', '$a::packed_list', '$t COLLATE "C"', '($t COLLATE "C")[1]', '$p[1:2]', '$p[$k]', '$c[1]',
    '$c[1]::varchar(2)', '$g[1]', '$g[1][2]', '$m[1]', 'expmap_first_key($m)', 'cardinality($p)', '$p IS NULL',
    'exparray_positions($a, 1)', 'passed($p)', 'same($p)', '$p || 1', '$k = ANY ($n::int8[])', '''new'' = ANY ($c::text[])'
]) AS value, unnest(ARRAY['SELECT %s', 'SELECT %s AS x FROM plain WHERE id < 3']) AS shape;

SELECT agrees(query) FROM unnest(ARRAY[
    'SELECT id FROM keyed WHERE id = $a[$k]',
    'SELECT id FROM keyed WHERE id BETWEEN exparray_first($a) AND array_lower($a, 1) + 9',
    'SELECT id FROM keyed WHERE id = head($a)',
    'SELECT big FROM ranged WHERE big < $g[1][1]',
    'SELECT big FROM ranged WHERE big = $m[1]',
    'SELECT big FROM ranged WHERE big = (passed($a))[1]',
    'SELECT id FROM partial WHERE state = $t[1]',
    'SELECT id FROM listed WHERE state = $c[1]',
    'SELECT id FROM listed WHERE $a IS NULL OR state = $t[1]',
    'SELECT id FROM tagged WHERE tags && $a[1:3]',
    'SELECT id FROM tagged WHERE tags @> $a',
    'SELECT id FROM tagged WHERE tags <@ $a',
    'SELECT id FROM tagged WHERE $a @> tags',
    'SELECT id FROM keyed WHERE $a @> ARRAY[id]',
    'SELECT id FROM keyed WHERE exparray_has($a, id)',
    'SELECT id FROM keyed ORDER BY id LIMIT $a[1]',
    'SELECT cardinality($a) + small AS x FROM plain GROUP BY ROLLUP (cardinality($a) + small)',
    'SELECT $a[small] FROM plain GROUP BY CUBE ($a[small], sparse)',
    'SELECT $p UNION ALL SELECT $p',
    'SELECT FROM remote WHERE big = $a[1]'
]) AS query;

SELECT * FROM finish();
