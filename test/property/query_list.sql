-- The scenarios that are one query, in a, k and the holes of scenario_list.sql. The rows, in any
-- order, are the trace. A query that is there for its plan has a pattern that EXPLAIN must show.

CREATE TABLE property.query_list (
    name text,
    trials int,
    settings text,
    plan_shows text,
    query text
);

INSERT INTO property.query_list VALUES
('recursive CTEs', 5, '', 'Recursive Union', $$
    WITH RECURSIVE tree (id, items, parent) AS (
        SELECT 1, edit<a, k>, a
        UNION ALL
        SELECT 2 * id + side, edit<items, k + id + side>, items
        FROM tree, generate_series(0, 1) AS side WHERE 16 > id)
    SELECT concat(t.id, t.items, t.parent, edit<u.items, t.id>)
    FROM tree AS t LEFT JOIN tree AS u ON u.id = t.id / 2$$),

('subqueries that run once, or for each row', 5, '', 'InitPlan.*SubPlan', $$
    SELECT concat(i, edit<(SELECT edit<a, k>), i>, (SELECT edit<v, i>), v,
                  ARRAY(SELECT (edit<v, j>)::text FROM generate_series(1, 2) AS j))
    FROM (SELECT i, edit<a, k + i> AS v FROM generate_series(1, 12) AS i OFFSET 0) AS s$$),

('sets in a select list', 5, '', 'ProjectSet', $$
    SELECT concat(i, j, exparray_cat(v, edit<v, j>), v, edit<w, j>, x)
    FROM (SELECT i, edit<a, k + i> AS v, generate_series(1, 3) AS j,
                 unnest((edit<a, i>)[:2]) AS x, {here}.versions(edit<a, k>) AS w
          FROM generate_series(1, 4) AS i) AS s$$),

('one column as two arguments', 5, '', 'ProjectSet', $$
    SELECT concat({here}.both(v, v), v)
    FROM (SELECT edit<a, k + i> AS v, generate_series(1, 2)
          FROM generate_series(1, 4) AS i) AS s$$),

('one result of a window function, twice', 5, '', 'WindowAgg', $$
    SELECT concat(i, {here}.both(first_value(edit<a, i>) OVER w, first_value(edit<a, i>) OVER w),
                  edit<first_value({here}.edited(a, i)) OVER w, k>,
                  edit<first_value({here}.edited(a, i)) OVER w, k>)
    FROM generate_series(1, 4) AS i WINDOW w AS (ORDER BY i ROWS 1 PRECEDING)$$),

('conditional expressions and VALUES', 5, '', 'Values Scan', $$
    SELECT concat(i, edit<coalesce(w, v), i>, edit<nullif(v, w), i>, edit<greatest(v, w), i>,
                  CASE edit<v, i> WHEN w THEN 1 WHEN edit<v, i> THEN 2 END,
                  edit<CASE i % 2 WHEN 0 THEN v ELSE w END, i>, v, w)
    FROM (SELECT i, edit<a, i> AS v FROM generate_series(1, 6) AS i OFFSET 0) AS s,
         LATERAL (VALUES (edit<v, k>), (v), (NULL)) AS t (w)$$),

('nested loops that remember rows', 5, 'SET enable_hashjoin = off SET enable_mergejoin = off',
 'Nested Loop', $$
    SELECT concat(i, edit<v, j>, edit<w, i>, u)
    FROM (SELECT i, edit<a, k + i % 2> AS v FROM generate_series(1, 6) AS i OFFSET 0) AS s,
         LATERAL (SELECT j, edit<v, j> AS w FROM generate_series(1, 2) AS j OFFSET 0) AS t,
         (SELECT edit<a, n> AS u FROM generate_series(1, 2) AS n OFFSET 0) AS r$$),

('sorts that spill', 1, 'SET work_mem = 64', 'Sort Method: external', $$
    SELECT concat(place, edit<v, i>, v)
    FROM (SELECT *, row_number() OVER (ORDER BY v, i) AS place
          FROM (SELECT i, edit<a, k + i> AS v FROM numbers OFFSET 0) AS s) AS t
    WHERE place % 10 = 0$$),

('hash joins that spill', 1,
 'SET work_mem = 64 SET enable_nestloop = off SET enable_mergejoin = off', 'Batches: (?!1 )', $$
    SELECT concat(i, edit<v, i>, edit<w, j>, v, w)
    FROM (SELECT i, edit<a, k + i> AS v FROM numbers OFFSET 0) AS s
         JOIN (SELECT i AS j, edit<a, i> AS w FROM numbers OFFSET 0) AS t ON i = 7 * j$$),

-- The window has no ORDER BY, so nothing else can spill.
('window aggregates that spill', 1, 'SET work_mem = 64', 'temp (read|written)', $$
    SELECT concat(i, edit<growing, i>, growing, moving, edit<earlier, i>, edit<first, i>, joined)
    FROM (SELECT i, {here}.collect(item_{kind}(i)) FILTER (WHERE i % 200 = 1)
                        OVER (ROWS UNBOUNDED PRECEDING) AS growing,
                 {here}.rework(i) OVER (ROWS 2 PRECEDING) AS moving,
                 {here}.chain(edit<v, i>) OVER (ROWS 1 PRECEDING) AS joined,
                 lag(edit<v, i>, 700) OVER () AS earlier, first_value(v) OVER () AS first
          FROM (SELECT i, edit<a, k + i> AS v FROM numbers OFFSET 0) AS s) AS t
    WHERE i % 5 = 0$$),

('hash aggregates that spill', 1, 'SET work_mem = 64 SET enable_sort = off',
 'HashAggregate.*Disk Usage', $$
    SELECT concat(i % 400, {here}.collect(item_{kind}(k + i)),
                  {here}.collect_and_edit(item_{kind}(k + i)), {here}.rework(k + i),
                  {here}.chain(edit<a, i>), {here}.chain(a), {agg}(item_{kind}(i)))
    FROM numbers GROUP BY i % 400$$),

('sorted aggregates and grouping sets', 3, 'SET enable_hashagg = off', 'GroupAggregate', $$
    SELECT concat(v, edit<v, k>, edit<{here}.chain(v ORDER BY i), k>, {here}.rework(i ORDER BY i),
                  {here}.collect_and_edit(item_{kind}(k + i) ORDER BY i DESC),
                  {here}.chain(DISTINCT edit<v, i % 2>))
    FROM (SELECT i, edit<a, k + i % 4> AS v FROM generate_series(1, 24) AS i OFFSET 0) AS s
    GROUP BY ROLLUP (v, i % 3)$$),

-- Without workers there are no rows, and an empty trace fails.
('parallel workers', 1, 'SET parallel_setup_cost = 0 SET parallel_tuple_cost = 0
  SET min_parallel_table_scan_size = 0 SET parallel_leader_participation = off',
 'Workers Launched: [1-9]', $$
    SELECT concat(i, edit<v, i>, v, w)
    FROM (SELECT i, edit<a, k + i> AS v, edit<(SELECT edit<a, k>), i> AS w
          FROM numbers WHERE part = 0 AND in_worker() OFFSET 0) AS s$$),

('parallel aggregates', 1, 'SET parallel_setup_cost = 0 SET cpu_operator_cost = 1
  SET min_parallel_table_scan_size = 0 SET parallel_leader_participation = off',
 'Workers Launched: [1-9].*Partial', $$
    SELECT concat(part, bag({here}.chain(edit<a, k + i>)::{builtin}),
                  bag({agg}(item_{kind}(k + i))::{builtin}))
    FROM numbers WHERE 99 > i % 700 AND in_worker() GROUP BY part$$),

('JIT', 1, 'SET jit = on SET jit_above_cost = 0', 'JIT:', $$
    SELECT concat(i % 9, {here}.collect(v[1 + i % 4]), {here}.chain(edit<v, i>),
                  {here}.chain(v[2:]))
    FROM (SELECT i, edit<a, k + i> AS v FROM generate_series(1, 40) AS i OFFSET 0) AS s
    GROUP BY i % 9$$);

CREATE TABLE property.numbers AS SELECT i, i % 5 AS part FROM generate_series(1, 2500) AS i;
ANALYZE numbers;

SELECT format('CREATE FUNCTION property.in_worker() RETURNS bool LANGUAGE plpgsql PARALLEL SAFE
               AS $$ BEGIN RETURN pg_backend_pid() <> %s; END $$', pg_backend_pid()) \gexec

INSERT INTO property.scenario_list (name, trials, longest, setup, body)
SELECT name, trials, 12, render($setup$
    CREATE AGGREGATE {here}.collect({element}) (SFUNC = exparray_append, STYPE = {type});
    CREATE AGGREGATE {here}.chain({type})
        (SFUNC = exparray_cat, COMBINEFUNC = exparray_cat, STYPE = {type}, PARALLEL = SAFE);
    CREATE AGGREGATE {here}.rework(int) (SFUNC = {here}.edited, STYPE = {type});

    -- It shares its state with collect() of the same argument.
    CREATE FUNCTION {here}.finish(a {type}) RETURNS {type} LANGUAGE sql RETURN edit<a, 1>;
    CREATE AGGREGATE {here}.collect_and_edit({element})
        (SFUNC = exparray_append, STYPE = {type}, FINALFUNC = {here}.finish);

    CREATE FUNCTION {here}.versions(a {type}) RETURNS SETOF {type} LANGUAGE sql
    AS 'SELECT edit<a, i> FROM generate_series(1, 3) AS i';

    CREATE FUNCTION {here}.both(a {type}, b {type}) RETURNS text LANGUAGE plpgsql AS $$
    BEGIN
        a[1] := b[2];
        b := edit<b, 1>;
        a := edit<a, 2>;
        RETURN concat(a, b);
    END $$;

    CREATE FUNCTION {here}.answer(a {type}, k int, explains bool) RETURNS SETOF text
    LANGUAGE plpgsql {settings} AS $$
    BEGIN
        IF explains THEN
            RETURN QUERY EXPLAIN (ANALYZE, BUFFERS, TIMING off) {query};
        ELSE
            RETURN QUERY {query};
        END IF;
    END $$
$setup$, to_jsonb(q)), format($body$
    trace := ARRAY(SELECT {here}.answer(a, k, false) ORDER BY 1);
    IF cardinality(trace) = 0 THEN
        PERFORM fail('the query has no rows', NULL, NULL);
    ELSIF checks_plan THEN
        PERFORM check_plan(ARRAY(SELECT {here}.answer(a, k, true)), %L);
    END IF;
$body$, plan_shows)
FROM query_list AS q;

CREATE FUNCTION property.check_plan(lines text[], pattern text) RETURNS void LANGUAGE sql AS $$
    SELECT fail('the query has another plan', NULL, pattern, plan)
    FROM array_to_string(lines, E'\n') AS plan WHERE plan !~ pattern
$$;

CREATE FUNCTION property.has_jit() RETURNS bool LANGUAGE sql SET jit = on RETURN pg_jit_available();
