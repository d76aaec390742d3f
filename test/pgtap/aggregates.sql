-- The aggregates, and users' own, under each strategy of the executor.
\ir include/oracle.sql
SELECT no_plan();

-- Named so that for_builtin turns ours into these.
CREATE AGGREGATE array_cat_agg(anycompatiblearray) (SFUNC = array_cat, STYPE = anycompatiblearray);
CREATE AGGREGATE exp_appended(text) (SFUNC = exparray_append, STYPE = exparray_text);
CREATE AGGREGATE builtin_appended(anycompatible) (SFUNC = array_append, STYPE = anycompatiblearray);

CREATE TABLE builtin_rows AS
SELECT id, id % 7 AS few, id / 3 AS many, nullif(id % 11, 0) AS n,
       repeat('w', nullif(id % 13, 5)) AS word, md5(id::text)::uuid AS key,
       CASE WHEN id % 4 > 0 THEN array_fill(id::text, ARRAY[id % 3], ARRAY[id % 5]) END AS a
FROM generate_series(1, CASE WHEN :'slow' THEN 300 ELSE 3000 END) AS id;
CREATE TABLE exp_rows AS TABLE builtin_rows;
ALTER TABLE exp_rows ALTER a TYPE exparray_text;
ANALYZE builtin_rows, exp_rows;

-- The calls are left open, so that a query can add ORDER BY.
CREATE FUNCTION each_call(query text) RETURNS text[] LANGUAGE sql
RETURN ARRAY(SELECT format(query, call) FROM unnest(ARRAY[
    'exparray_agg(n', 'exparray_agg(word', 'exparray_agg(key', 'exparray_cat_agg(a',
    'exparray_cat_agg(a[:]', 'exp_appended(word']) AS call);

SELECT all_like_builtin(each_call(query), description)
FROM (VALUES
    ('SELECT %s) FROM exp_rows', 'one group'),
    ('SELECT %s) FROM exp_rows WHERE id < 0', 'no rows'),
    ('SELECT %s) FILTER (WHERE id %% 44 = 0) FROM exp_rows', 'FILTER, and nothing but NULLs'),
    ('SELECT %s ORDER BY id DESC) FROM exp_rows GROUP BY few ORDER BY few', 'ORDER BY'),
    ('SELECT %s ORDER BY id) FROM exp_rows WHERE id < 50 GROUP BY CUBE (few, n) '
     'ORDER BY min(id), 1', 'grouping sets'),
    ('SELECT %1$s), (%1$s))[2:], %1$s) FROM exp_rows WHERE id < 9', 'one state, used three times'),
    ('SELECT (SELECT %s) FROM exp_rows WHERE id < i) FROM generate_series(1, 9) AS i', 'rescans')
) AS cases (query, description);

SELECT all_like_builtin(
    each_call(format('SELECT %%s) OVER (%s) FROM exp_rows WHERE id < 60 ORDER BY id', frame)),
    'window: ' || frame)
FROM unnest(ARRAY[
    'ORDER BY id', 'PARTITION BY few ORDER BY id DESC', 'ORDER BY id ROWS 2 PRECEDING',
    'ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 3 FOLLOWING',
    'ORDER BY id ROWS BETWEEN 2 PRECEDING AND 2 FOLLOWING EXCLUDE CURRENT ROW']) AS frame;
SELECT like_builtin(
    $$SELECT exparray_append(exp_appended(word) OVER w, 'x'), exparray_agg(n) OVER w || 0
      FROM exp_rows WHERE id < 9 WINDOW w AS (ORDER BY id)$$,
    'editing a window''s result leaves its state alone');

-- Hashing that spills

SET enable_sort = off;
SET work_mem = '64kB';
SELECT matches(plan_of('SELECT exp_appended(word) FROM exp_rows GROUP BY many'), 'HashAggregate',
               'groups are hashed');
SELECT all_like_builtin(each_call(
    'SELECT ARRAY(SELECT unnest(a) ORDER BY 1) '
    'FROM (SELECT many, %s) AS a FROM exp_rows GROUP BY many) AS s ORDER BY many'),
    'more groups than fit in memory');
RESET enable_sort;
RESET work_mem;

-- Combining. Partial aggregates over partitions combine in a known order, and need no worker.

CREATE TABLE exp_parts (LIKE exp_rows) PARTITION BY RANGE (id);
CREATE TABLE exp_none PARTITION OF exp_parts FOR VALUES FROM (MINVALUE) TO (0);
CREATE TABLE exp_first PARTITION OF exp_parts FOR VALUES FROM (0) TO (5);
CREATE TABLE exp_rest PARTITION OF exp_parts FOR VALUES FROM (5) TO (5000);
CREATE TABLE exp_none_again PARTITION OF exp_parts DEFAULT;
INSERT INTO exp_parts TABLE exp_rows;
ANALYZE exp_parts;
CREATE TABLE builtin_parts AS SELECT id, n, word, key, a::text[] FROM exp_parts;

SET enable_partitionwise_aggregate = on;
SET cpu_tuple_cost = 1;
SELECT like_builtin_by_plan(query, 'Finalize', 'combining: ' || query)
FROM unnest(ARRAY[
    'SELECT exparray_agg(n), exparray_agg(word), exparray_agg(key) FROM exp_parts',
    'SELECT exparray_cat_agg(a) FROM exp_parts',
    'SELECT exparray_cat_agg(a) FILTER (WHERE id > 6) FROM exp_parts',
    'SELECT exparray_cat_agg(a) FILTER (WHERE id % 3 = 0) FROM exp_parts',
    'SELECT exparray_agg(n) FILTER (WHERE id < 0) FROM exp_parts']) AS query;
RESET cpu_tuple_cost;

SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
CREATE VIEW gathered AS
SELECT few, exparray_sort(exparray_agg(word))::text[] AS words,
       exparray_sort(exparray_cat_agg(a))::text[] AS lists
FROM exp_rows GROUP BY few;
SELECT matches(plan_of('TABLE gathered'), 'Gather.*Partial', 'workers aggregate in parts');
SELECT bag_eq('SELECT few, words, lists[:] FROM gathered',
              'SELECT few, array_agg(word ORDER BY word), '
              'ARRAY(SELECT unnest(array_cat_agg(a)) ORDER BY 1) FROM builtin_rows GROUP BY few',
              'and lose nothing');
SET max_parallel_workers_per_gather = 0;

-- From 19 on, an aggregate may run below a join, where it would take in rows that the join drops.
CREATE TABLE events AS
SELECT i % 11 AS kind, i, exparray_fill(i, 2) AS a FROM generate_series(1, 660) AS i;
CREATE TABLE wanted AS SELECT kind, kind % 2 AS side FROM generate_series(1, 10) AS kind;
ANALYZE events, wanted;
SELECT is(plan_of(format('SELECT %s FROM events JOIN wanted USING (kind) GROUP BY side', call))
              ~ 'Partial',
          call = 'sum(i)' AND server_major() >= 19, 'whether it runs below a join: ' || call)
FROM unnest('{sum(i), exparray_agg(i), exparray_cat_agg(a), exparray_sum_agg(a)}'::text[]) AS call;

-- Users' aggregates

CREATE AGGREGATE after_start(int4) (
    SFUNC = exparray_append, STYPE = exparray_int4, INITCOND = '[0:0]={0}');
SELECT results_eq('SELECT after_start(i)::text FROM generate_series(1, 4) AS i GROUP BY i % 2 '
                  'ORDER BY 1', ARRAY['[0:2]={0,1,3}', '[0:2]={0,2,4}'],
                  'each group starts from the initial value');

CREATE AGGREGATE all_but_least(int4) (
    SFUNC = exparray_heap_push, STYPE = exparray_int4, FINALFUNC = exparray_heap_pop);
SELECT results_eq('SELECT exparray_sort(all_but_least(i) OVER (ORDER BY i DESC))::text '
                  'FROM generate_series(1, 3) AS i', ARRAY['{}', '{3}', '{2,3}'],
                  'a final function that edits leaves a window''s state alone');

CREATE FUNCTION keep_three(a exparray_text, x text) RETURNS exparray_text LANGUAGE plpgsql AS $$
BEGIN
    a := a || x;
    RETURN a[cardinality(a) - 2:];
END
$$;
CREATE AGGREGATE last_three(text) (SFUNC = keep_three, STYPE = exparray_text);
SELECT results_eq('SELECT last_three(i::text)::text FROM generate_series(1, 99) AS i '
                  'GROUP BY i % 2 ORDER BY 1', ARRAY['{94,96,98}', '{95,97,99}'],
                  'a PL/pgSQL transition function');

CREATE FUNCTION forget_first(a exparray_int4, x int4) RETURNS exparray_int4
RETURN exparray_shift(a);
CREATE AGGREGATE moving(int4) (
    SFUNC = exparray_append, STYPE = exparray_int4,
    MSFUNC = exparray_append, MINVFUNC = forget_first, MSTYPE = exparray_int4);
SELECT results_eq('SELECT (moving(i) OVER (ROWS 1 PRECEDING))::text '
                  'FROM generate_series(1, 4) AS i',
                  ARRAY['{1}', '{1,2}', '{2,3}', '{3,4}'], 'a moving aggregate');

CREATE AGGREGATE joined(exparray_text) (
    SFUNC = exparray_cat, STYPE = exparray_text, COMBINEFUNC = exparray_cat);
SELECT is(joined(a[:]), exparray_cat_agg(a[:]), 'exparray_cat as a transition function')
FROM exp_rows;

-- Input of another type than the element

CREATE DOMAIN label AS text;
CREATE DOMAIN labels AS exparray_text;
SELECT is(concat(exparray_agg('a'::varchar), exparray_agg('b'::label),
                 exparray_cat_agg('{c}'::labels)), '{a}{b}{c}', 'varchar and domains');

SELECT * FROM finish();
