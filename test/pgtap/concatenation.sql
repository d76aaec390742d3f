-- || with an operand that the planner has to cast.
\ir include/oracle.sql
SELECT no_plan();

CREATE TABLE lists (a exparray_int4, n int8, moments exparray_timestamptz, day date);
INSERT INTO lists VALUES ('{1}', 3, '{}', '2001-02-03');

CREATE FUNCTION upto(n int, last int) RETURNS exparray_int4 LANGUAGE sql
AS $$ SELECT CASE WHEN n > last THEN '{}'::exparray_int4 ELSE n || upto(n + 1, last) END $$;
CREATE FUNCTION downto(n int8) RETURNS exparray_int4 LANGUAGE sql IMMUTABLE
AS $$ SELECT CASE WHEN n = 0 THEN '{}'::exparray_int4 ELSE downto(n - 1) || ARRAY[n] END $$;
SELECT is(concat(upto(1, n::int), downto(n)), '{1,2,3}{1,2,3}', 'in a recursive SQL function')
FROM lists;

-- Strings

CREATE EXTENSION citext;
CREATE DOMAIN code AS varchar(3);
SELECT count(exparray_create_type(element))
FROM unnest('{citext, name, varchar, code}'::regtype[]) AS element \gset
SELECT is(outcome(format($$SELECT a || x, x || a, a || ARRAY[x], '{A}'::%2$s || 'x'::%1$s
                           FROM (SELECT '{A}'::%2$s AS a, 'x'::%1$s AS x OFFSET 0) AS s$$,
                         operand, type)),
          '("{A,x}","{x,A}","{A,x}","{A,x}")', format('%s || %s', type, operand))
FROM unnest('{exparray_citext, exparray_name, exparray_varchar, exparray_code}'::text[]) AS type,
     unnest('{citext, name, varchar, text}'::text[]) AS operand;
SELECT ok('{A}'::exparray_citext || 'x'::citext = '{a,X}', 'the result ignores case as citext does');
SELECT throws_ok($$SELECT '{A}'::exparray_code || 'long'::text$$, '22001', NULL, 'nothing is cut off');
SELECT is(collation for ('{a}'::exparray_text || ('b'::varchar COLLATE "POSIX")), '"POSIX"',
          'a collation carries over');

CREATE TYPE pair AS (x int, y text);
SELECT exparray_create_type('pair') \gset
SELECT is(concat('{}'::exparray_pair || s, '{}'::exparray_pair || ROW(x, y),
                 '{}'::exparray_pair || ROW(1, 'a'::text)), repeat('{"(1,a)"}', 3), 'a record')
FROM (SELECT 1 AS x, 'a'::text AS y OFFSET 0) AS s;

CREATE DOMAIN age AS int;
SELECT exparray_create_type('age') \gset
CREATE FUNCTION aged(years int[]) RETURNS text LANGUAGE plpgsql
AS 'BEGIN RETURN years::exparray_age; END';
CREATE FUNCTION with_zero(a exparray_age) RETURNS text LANGUAGE plpgsql AS 'BEGIN RETURN a || 0; END';
BEGIN;
SELECT aged('{0}') || with_zero('{}') AS before \gset
ALTER DOMAIN age ADD CHECK (VALUE > 0);
SELECT is(:'before' || outcome($$SELECT aged('{0}')$$), '{0}{0}error 23514',
          'a cast sees a constraint that was added since its last use');
COMMIT;
SELECT throws_ok($$SELECT with_zero('{}')$$, '23514', NULL, 'and so does a plan with a constant');

-- Inlining, indexes and stored expressions

CREATE FUNCTION plus(a exparray_int4, x int8) RETURNS exparray_int4 LANGUAGE sql IMMUTABLE
RETURN 0 || a || x || ARRAY[x];
SELECT unalike(plan_of('SELECT plus(a, n) FROM lists'), '%plus%', 'an immutable function is inlined');
SELECT is(plus(a, n), '{0,1,3,3}', 'and gives the answer') FROM lists;
SELECT set_eq($$SELECT prorettype::regtype::text FROM pg_proc
                WHERE proname = 'exparray_concat' AND provolatile <> 'i'$$,
              ARRAY['exparray_timestamptz'], 'one type has an implicit cast that is not immutable');
SELECT lives_ok($$CREATE INDEX ON lists ((moments || timestamptz '2001-02-03'))$$,
                'its || can still be indexed');
SELECT throws_ok('CREATE INDEX ON lists ((moments || day))', '42P17', NULL, 'unless it has that cast');

SET plan_cache_mode = force_generic_plan;
PREPARE midnight AS
SELECT extract(epoch FROM ('{}'::exparray_timestamptz || date '1970-01-02')[1])::int AS seconds;
SET timezone = 'UTC';
EXECUTE midnight \gset first_
SET timezone = 'Etc/GMT-1';
EXECUTE midnight \gset second_
SELECT is(ARRAY[:first_seconds, :second_seconds], '{86400,82800}', 'and a plan does not freeze it');

SELECT is(outcome($$SELECT '{1}'::exparray_int4 || 5000000000$$)
          || outcome('SELECT a || 1.5 FROM lists'), 'error 22003error 42883', 'no value is lost');

-- Privileges. Roles belong to the whole cluster, so this one is never committed.

BEGIN;
CREATE SCHEMA app;
CREATE VIEW app.longer AS SELECT (0 || a || n || ARRAY[n])::text AS a FROM lists;
CREATE ROLE concatenation_reader;
GRANT USAGE ON SCHEMA app TO concatenation_reader;
GRANT SELECT ON app.longer TO concatenation_reader;
REVOKE USAGE ON SCHEMA public FROM PUBLIC;
SET LOCAL ROLE concatenation_reader;
SELECT a FROM app.longer \gset
ROLLBACK;
SELECT is(:'a'::text, '{0,1,3,3}', 'a view needs no right to the extension''s schema');

CREATE TYPE boxed AS (inside int4);
CREATE FUNCTION box_of(inside int4) RETURNS boxed LANGUAGE sql IMMUTABLE RETURN ROW(inside)::boxed;
CREATE CAST (int4 AS boxed) WITH FUNCTION box_of AS IMPLICIT;
SELECT exparray_create_type('boxed') \gset
SELECT is(('{1,2}'::exparray_int4::exparray_boxed || ARRAY[3] || 4)::text, '{(1),(2),(3),(4)}',
          'what is no record reaches a composite through its cast');

SELECT * FROM finish();
