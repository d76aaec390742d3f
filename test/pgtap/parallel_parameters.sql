-- A variable that points into a temporary table reaches the workers of a parallel query.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TABLE big AS SELECT i::int8 AS id FROM generate_series(1, 7000) AS i;
CREATE TEMP TABLE wanted AS
SELECT exparray_agg(i * 7)::exparray_int8(plain) AS a, expmap_agg(i * 7, i)::expmap_int8_int8(plain) AS m
FROM generate_series(1::int8, 1000) AS i;
CREATE FUNCTION count_by_sql(a exparray_int8) RETURNS int8 LANGUAGE sql
RETURN (SELECT count(*) FROM big WHERE exparray_has(a, id));

SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
SELECT matches(plan_of($$SELECT count(*) FROM big WHERE exparray_has('{1}'::exparray_int8, id)$$), 'Gather',
               'the table is scanned in parallel');

CREATE FUNCTION count_with(statement text, mode text, rewrites text) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    PERFORM set_config('plan_cache_mode', mode, true), set_config('exparray.rewrites', rewrites, true);
    EXECUTE format($code$
        CREATE OR REPLACE FUNCTION run() RETURNS SETOF int8 LANGUAGE plpgsql AS $$
        DECLARE
            a exparray_int8; m expmap_int8_int8; r record;
        BEGIN
            SELECT * INTO a, m FROM wanted;
            SELECT * INTO r FROM wanted;
            ASSERT probe_form(a) = 'external' AND probe_form(m) = 'external';
            RETURN QUERY %s;
        END $$ $code$, statement);
    RETURN outcome('SELECT run()');
END $outer$;

SELECT is(ARRAY(SELECT count_with(statement, mode, rewrites)
                FROM unnest('{force_custom_plan,force_generic_plan}'::text[]) AS mode,
                     unnest('{on,off}'::text[]) AS rewrites),
          '{(1000),(1000),(1000),(1000)}', statement)
FROM unnest(ARRAY[
    'SELECT count(*) FROM big WHERE id = ANY (a::int8[])',
    'SELECT count(a[id]) FROM big',
    'SELECT count(*) FROM big WHERE expmap_has(m, id)',
    'SELECT count(m[id]) FROM big',
    'SELECT count((r.a)[id]) FROM big',
    'SELECT count(((SELECT a))[id]) FROM big',
    $$EXECUTE 'SELECT count($1[id]) FROM big' USING a$$,
    'SELECT count_by_sql(a)'
]) AS statement;
SELECT is(probe_contexts('exparray parameters'), 0, 'the fetched values are freed');

SELECT * FROM finish();
