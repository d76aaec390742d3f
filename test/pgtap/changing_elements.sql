-- Altering an element type goes as it does beside a built-in array, and so do the queries after it.
\ir include/oracle.sql
SELECT no_plan();

CREATE DOMAIN age AS int;
CREATE TABLE person (id int, years age);
CREATE TYPE mood AS ENUM ('sad');
SELECT count(exparray_create_type(element))
FROM unnest('{age, person, mood}'::regtype[]) AS element \gset
SELECT exparray_create_type('exparray_age') \gset

SELECT lives_ok(statement, statement) FROM unnest(ARRAY[
    'ALTER TABLE person ADD score int DEFAULT 1', 'ALTER TABLE person ALTER id TYPE int8',
    'ALTER TABLE person DROP years', 'ALTER DOMAIN age ADD CHECK (VALUE > 0)',
    'ALTER DOMAIN age SET NOT NULL', 'ALTER DOMAIN age DROP NOT NULL',
    $$ALTER TYPE mood ADD VALUE 'glad'$$]) AS statement;
SELECT is(outcome($$SELECT '{0}'::exparray_age$$) || outcome($$SELECT ARRAY[0]::exparray_age$$),
          'error 23514error 23514', 'the new constraint holds');
SELECT is('{"(5000000000,1)"}'::exparray_person::text, '{"(5000000000,1)"}', 'and the new columns');

CREATE TABLE people (a exparray_person, ages exparray_age);
SELECT throws_ok(statement, '0A000', NULL, 'with a column: ' || statement) FROM unnest(ARRAY[
    'ALTER TABLE person ALTER id TYPE int4', 'ALTER DOMAIN age ADD CHECK (VALUE > 1)']) AS statement;

CREATE TYPE node AS (id int);
CREATE TYPE wrapper AS (inside node);
SELECT exparray_create_type('node'), exparray_create_type('wrapper') AS other \gset
SELECT throws_ok(format('ALTER TYPE node ADD ATTRIBUTE children %s', type), '42P16', NULL,
                 'a composite cannot hold itself by way of ' || type)
FROM unnest('{node[], exparray_node, exparray_node[], exparray_wrapper}'::text[]) AS type;

-- Abilities that come and go. money has no hash, xid no order, and json no equality.

CREATE TYPE job AS (p int, note json);
CREATE TYPE parcel AS (inside job);
SELECT exparray_create_type('job'), exparray_create_type('parcel') AS other \gset
CREATE TABLE builtin_jobs AS
SELECT ARRAY[ROW(g % 5, NULL)::job] AS a, ARRAY[ROW(ROW(g % 5, NULL))::parcel] AS b
FROM generate_series(1, 500) AS g;
CREATE TABLE exp_jobs AS SELECT exparray(a) AS a, exparray(b) AS b FROM builtin_jobs;

CREATE FUNCTION agree(change text) RETURNS text LANGUAGE sql
RETURN (
    SELECT is(string_agg(format('%s: %s, built-in %s', query, ours, theirs), E'\n'), NULL, change)
    FROM unnest('{a,b}'::text[]) AS c, unnest(ARRAY[
             'SELECT count(*) FROM (SELECT DISTINCT %s FROM exp_jobs) AS d',
             'SELECT count(*) FROM exp_jobs GROUP BY %s',
             'SELECT %s FROM exp_jobs ORDER BY 1 DESC LIMIT 1',
             'SELECT count(*) FROM (SELECT %1$s FROM exp_jobs UNION SELECT %1$s FROM exp_jobs) AS u',
             'SELECT count(*) FROM exp_jobs AS l JOIN (TABLE exp_jobs LIMIT 50) AS r USING (%s)',
             'SELECT count(*) FROM exp_jobs WHERE %1$s IN (SELECT %1$s FROM exp_jobs)',
             'SELECT count(*) FROM exp_jobs WHERE %1$s = %1$s AND %1$s @> %1$s',
             'SELECT sum(exparray_position(%1$s, %1$s[1])) FROM exp_jobs',
             'SELECT l @> l FROM (SELECT %1$s || %1$s || %1$s FROM exp_jobs LIMIT 1) AS s (x), '
             'LATERAL (SELECT x || x || x || x) AS t (l)']) AS form,
         format(form, c) AS query, outcome(query) AS ours, outcome(for_builtin(query)) AS theirs
    WHERE ours <> theirs);

-- The server itself notices a change inside a nested composite only in a new session.
\set check '\\connect \\\\ SET jit = off; ANALYZE exp_jobs, builtin_jobs; SELECT agree(:''change'');'

\set change 'no equality from the start'
:check
\set change 'ALTER TYPE job DROP ATTRIBUTE note'
:change;
:check
SELECT is(count(*), 5::int8, 'which gives it equality') FROM (SELECT DISTINCT b FROM exp_jobs) AS d;
CREATE INDEX ON exp_jobs (a);
CREATE INDEX ON builtin_jobs (a);
\set change 'ALTER TYPE job ADD ATTRIBUTE cost money'
:change;
:check
SELECT is(count(*), 5::int8, 'which leaves it an order') FROM (SELECT DISTINCT a FROM exp_jobs) AS d;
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

DROP TABLE exp_jobs;
SELECT lives_ok($$SELECT exparray_drop_type('exparray_job')$$, 'the type can still be dropped');
SELECT is_empty($$SELECT FROM pg_opfamily WHERE opfname = 'exparray_job_ops'$$, 'with every class');

SELECT * FROM finish();
