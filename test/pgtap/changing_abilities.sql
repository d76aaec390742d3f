-- A composite element gains and loses abilities, and queries go as they do on a built-in array.
-- money has no hash, xid no order, and json no equality.
\ir include/oracle.sql

CREATE TYPE job AS (p int, note json);
CREATE TYPE parcel AS (inside job);
SELECT exparray_create_type('job'), exparray_create_type('parcel') AS other \gset
CREATE TABLE builtin_jobs AS
SELECT ARRAY[ROW(g % 5, NULL)::job] AS a, ARRAY[ROW(ROW(g % 5, NULL))::parcel] AS b
FROM generate_series(1, 500) AS g;
CREATE TABLE exp_jobs AS SELECT exparray(a) AS a, exparray(b) AS b FROM builtin_jobs;

SELECT string_agg(quote_literal(array_fill(NULL::int, ARRAY[n])), ', ') AS long_list
FROM generate_series(2, 11) AS n \gset

-- Only a composite without an order may fail for want of an operator.
CREATE FUNCTION differences(has_order bool) RETURNS text LANGUAGE sql
RETURN (
    SELECT string_agg(format('%s: %s, built-in %s', query, ours, theirs), E'\n')
    FROM unnest('{a,b}'::text[]) AS c, unnest(ARRAY[
             'SELECT count(*) FROM (SELECT DISTINCT %s FROM exp_jobs) AS d',
             'SELECT count(*) FROM exp_jobs GROUP BY %s',
             'SELECT %s FROM exp_jobs ORDER BY 1 DESC LIMIT 1',
             'SELECT count(*) FROM (SELECT %1$s FROM exp_jobs UNION SELECT %1$s FROM exp_jobs) AS u',
             'SELECT count(*) FROM exp_jobs AS l JOIN (TABLE exp_jobs LIMIT 50) AS r USING (%s)',
             'SELECT count(*) FROM exp_jobs WHERE %1$s IN (SELECT %1$s FROM exp_jobs)',
             'SELECT count(*) FROM exp_jobs WHERE %s NOT IN (' || :'long_list' || ')',
             'SELECT count(*) FROM exp_jobs WHERE %1$s = %1$s AND %1$s @> %1$s',
             'SELECT sum(exparray_position(%1$s, %1$s[1])) FROM exp_jobs',
             'SELECT l @> l FROM (SELECT %1$s || %1$s || %1$s FROM exp_jobs LIMIT 1) AS s (x), '
             'LATERAL (SELECT x || x || x || x) AS t (l)']) AS form,
         format(form, c) AS query, outcome(query) AS ours, outcome(for_builtin(query)) AS theirs
    WHERE differs(ours, theirs, CASE WHEN has_order THEN '{}' ELSE '{42883}' END::text[]));

-- The server itself notices a change inside a nested composite only in a new session.
CREATE TABLE results (id serial, change text, differences text, groups text);
\set check '\\connect \\\\ SET jit = off; ANALYZE exp_jobs, builtin_jobs; INSERT INTO results (change, differences, groups) SELECT :''change'', differences(groups = ''(5)''), groups FROM outcome(''SELECT count(DISTINCT b) FROM exp_jobs'') AS groups;'

\set change 'no equality from the start'
:check
\set change 'ALTER TYPE job DROP ATTRIBUTE note'
:change;
:check
CREATE INDEX ON exp_jobs (a);
CREATE INDEX ON builtin_jobs (a);
\set change 'ALTER TYPE job ADD ATTRIBUTE cost money'
:change;
:check
DROP INDEX exp_jobs_a_idx, builtin_jobs_a_idx;
\set change 'ALTER TYPE job DROP ATTRIBUTE cost, ADD ATTRIBUTE writer xid'
:change;
:check
CREATE DOMAIN remark AS json;
\set change 'ALTER TYPE job ADD ATTRIBUTE note remark'
:change;
:check
\set change 'DROP DOMAIN remark CASCADE'
:change;
:check
\set change 'ALTER TYPE job DROP ATTRIBUTE writer'
:change;
:check
CREATE FUNCTION latest() RETURNS json RETURN NULL::json;
CREATE VIEW report AS SELECT latest();
ALTER TYPE job ADD ATTRIBUTE report report;
\set change 'DROP FUNCTION latest CASCADE'
:change;
:check

SELECT plan(14);
SELECT is(differences, NULL, change) FROM results ORDER BY id;
SELECT is(array_agg(groups = '(5)' ORDER BY id), '{f,t,t,f,f,f,t,t}', 'it has an order when it should')
FROM results;
SELECT is_empty($$SELECT oprname FROM pg_operator WHERE oprleft = 'exparray_job'::regtype
                    AND oprname <> '=' AND (oprcanmerge OR oprcanhash)$$, 'only = can join');

CREATE FUNCTION is_listed_across(change text, list text) RETURNS SETOF bool LANGUAGE plpgsql AS $$
DECLARE
    answers refcursor;
    answer bool;
BEGIN
    OPEN answers FOR EXECUTE format('SELECT exparray_fill(NULL::job, n) IN (%s) '
                                    'FROM generate_series(2, 3) AS n', list);
    FETCH answers INTO answer;
    RETURN NEXT answer;
    EXECUTE change;
    FETCH answers INTO answer;
    RETURN NEXT answer;
END
$$;
ALTER TYPE job ADD ATTRIBUTE cost money;
SELECT is(array_agg(answer), '{t,t}', 'it gains a hash while an IN list is in use')
FROM is_listed_across('ALTER TYPE job DROP ATTRIBUTE cost', :'long_list') AS answer;

SELECT exparray_create_type('pg_stat_activity') \gset
SELECT throws_ok('SELECT NULL::exparray_pg_stat_activity ORDER BY 1', '42883', NULL,
                 'a row of the catalog that has no order');

DROP TABLE exp_jobs;
SELECT lives_ok($$SELECT exparray_drop_type('exparray_job')$$, 'the type can still be dropped');
SELECT is_empty($$SELECT FROM pg_opfamily WHERE opfname = 'exparray_job_ops'$$, 'with every class');

SELECT * FROM finish();
