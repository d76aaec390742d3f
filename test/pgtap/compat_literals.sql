-- exparray_compat keeps an untyped literal as text. Where may a definition store one?
CREATE TYPE mood AS ENUM ('sad', 'ok', 'glad');
CREATE FUNCTION rank_of(m mood) RETURNS int LANGUAGE sql IMMUTABLE
    AS $$SELECT array_position('{glad,ok,sad}', m)$$;
CREATE TABLE earlier (m mood);
CREATE UNIQUE INDEX ON earlier (rank_of(m));
INSERT INTO earlier VALUES ('ok');

CREATE EXTENSION exparray_compat;
\c
\ir include/oracle.sql

CREATE DOMAIN hours AS interval hour;
CREATE TYPE pair AS (x int, y int);
CREATE TYPE color AS ENUM ('red', 'blue');
CREATE FUNCTION to_color(text) RETURNS color LANGUAGE sql IMMUTABLE
    RETURN CASE lower($1) WHEN 'red' THEN 'red'::color ELSE 'blue' END;
CREATE CAST (text AS color) WITH FUNCTION to_color AS IMPLICIT;
SELECT count(exparray_create_type(type)) AS declared
FROM unnest('{mood,hours,color,exparray_int4}'::regtype[]) AS type \gset

SELECT no_plan();

SELECT lives_ok($$INSERT INTO earlier VALUES ('ok') ON CONFLICT (rank_of(m)) DO NOTHING$$,
                'an index from before the install still matches its expression');
SELECT lives_ok($$ALTER TABLE earlier ADD rank int GENERATED ALWAYS AS (rank_of(m)) STORED$$,
                'and its function is still immutable, as a restore needs');

CREATE OPERATOR @@@ (LEFTARG = text, RIGHTARG = anycompatible, FUNCTION = array_position);
CREATE TABLE t (day date, m mood, span int4range, stay daterange, p pair, days exparray_date,
                moods exparray_mood, colors exparray_color, ns exparray_int4,
                nested exparray_exparray_int4);
SELECT throws_like(format('CREATE INDEX ON t ((%s))', call), '%untyped literal%',
                   'no index takes a literal whose meaning can change: ' || call)
FROM unnest(ARRAY[
    $$array_position('{01/02/2003}', day)$$, $$array_cat(ARRAY[m], '{ok}')$$,
    $$array_prepend(m, '{ok}')$$, $$array_position('{ok}', m, 1)$$,
    $$array_position('{empty}', stay)$$, $$array_position('{"(1,2)"}', p)$$,
    $$array_position('{01/02/' || '2003}', day)$$, $$day = ANY (array_append('{1/2/3}', date 'epoch'))$$,
    $$array_append(days, '01/02/2003')$$, $$array_prepend('ok', moods)$$,
    $$array_position(moods, 'ok')$$, $$array_position(moods, 'ok', 1)$$,
    $$array_positions(moods, 'ok')$$, $$array_remove(moods, 'ok')$$,
    $$array_replace(moods, NULL, 'sad')$$, $$array_position(colors, 'RED'::text)$$,
    $$'{ok}' @@@ m$$]) AS call;
SELECT lives_ok(format('CREATE INDEX ON t ((%s))', call), 'an index takes ' || call)
FROM unnest(ARRAY[
    $$array_position('{01/02/2003}'::date[], day)$$, 'array_append(NULL, day)',
    $$array_append(days, date '01/02/2003')$$, 'array_remove(moods, NULL)',
    $$array_position(ns, '1')$$, $$array_position('{"[1,2)"}', span)$$,
    $$array_position(nested, '{1}')$$, $$array_position(colors, 'RED'::text::color)$$,
    $$array_cat('{a}', '{b}')$$]) AS call;

CREATE TABLE parent (m text);
CREATE TABLE child () INHERITS (parent);
CREATE INDEX ON child (array_position('{ok}', m));
CREATE TYPE shape AS (v int);
CREATE TABLE typed OF shape;
CREATE INDEX ON typed (array_position('{1}', v));
CREATE FOREIGN DATA WRAPPER nothing;
CREATE SERVER nowhere FOREIGN DATA WRAPPER nothing;
CREATE FOREIGN TABLE remote (m mood) SERVER nowhere;
SELECT throws_ok(format(command, $$array_position('{ok}', m)$$), '42P17', NULL, 'nor does ' || command)
FROM unnest(ARRAY[
    'CREATE INDEX ON t (day) WHERE %s = 1',
    'ALTER TABLE t ADD EXCLUDE (%s WITH =)',
    'ALTER TABLE t ADD EXCLUDE (day WITH =) WHERE (%s = 1)',
    'ALTER TABLE t ADD rank int GENERATED ALWAYS AS (%s) STORED',
    'ALTER FOREIGN TABLE remote ADD rank int GENERATED ALWAYS AS (%s) STORED',
    'ALTER TABLE parent ALTER m TYPE mood USING m::mood',
    'ALTER TABLE parent ADD n int, ALTER m TYPE mood USING m::mood',
    'ALTER TYPE shape ALTER ATTRIBUTE v TYPE money CASCADE',
    'CREATE TABLE u (m mood, rank int GENERATED ALWAYS AS (%s) STORED)',
    'CREATE TABLE u (m mood, EXCLUDE (%s WITH =))',
    'CREATE TABLE u (m mood) PARTITION BY LIST (%s)',
    'CREATE FOREIGN TABLE u (m mood, rank int GENERATED ALWAYS AS (%s) STORED) SERVER nowhere',
    'CREATE SCHEMA s CREATE TABLE u (m mood) CREATE INDEX ON u (%s)']) AS command;

SELECT lives_ok('ALTER TYPE shape ALTER ATTRIBUTE v TYPE bigint CASCADE',
                'a column may change to a type whose literals keep their meaning');

-- Another session could drop such a child in the middle of the check.
BEGIN;
SET LOCAL client_min_messages = warning;
SELECT pg_stat_get_xact_numscans('pg_inherits_parent_index'::regclass) AS scans \gset
ALTER TABLE parent ADD IF NOT EXISTS m text;
SELECT is(pg_stat_get_xact_numscans('pg_inherits_parent_index'::regclass), :scans::bigint,
          'children that the command has not locked are left alone');
COMMIT;

CREATE TABLE busy (m mood DEFAULT (array_append('{}', 'ok'::mood))[1]);
\set ON_ERROR_STOP off
CREATE INDEX CONCURRENTLY by_key ON busy (m, array_position('{ok}', m));
CREATE INDEX CONCURRENTLY IF NOT EXISTS by_predicate ON busy (m) WHERE array_position('{ok}', m) = 1;
\set ON_ERROR_STOP on
CREATE INDEX CONCURRENTLY by_cast ON busy (m, array_position('{ok}'::mood[], m));
SELECT indexes_are('busy', ARRAY['by_cast'], 'a refused concurrent build leaves no index');
\set ON_ERROR_STOP off
CREATE INDEX CONCURRENTLY IF NOT EXISTS by_cast ON busy (m, array_position('{ok}', m));
\set ON_ERROR_STOP on
SELECT is(:'SQLSTATE'::text, '00000', 'one that is skipped is not refused');
BEGIN;
\set ON_ERROR_STOP off
CREATE INDEX CONCURRENTLY ON busy (array_position('{ok}', m));
\set ON_ERROR_STOP on
ROLLBACK;
SELECT is(:'LAST_ERROR_SQLSTATE'::text, '25001', 'one in a transaction block gets the server''s error');

-- Event triggers fire in the order of their names.
CREATE TABLE locks_at_start (held bigint);
CREATE FUNCTION count_locks() RETURNS event_trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO locks_at_start SELECT count(*) FROM pg_locks WHERE relation = 'busy'::regclass AND pid = pg_backend_pid();
END $$;
CREATE EVENT TRIGGER last_of_all ON ddl_command_start WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION count_locks();
CREATE INDEX CONCURRENTLY ON busy (m);
CREATE INDEX ON busy ((m = 'ok'));
DROP EVENT TRIGGER last_of_all;
SELECT results_eq('TABLE locks_at_start', 'VALUES (0::bigint), (0)',
                  'no lock is taken early for plain columns, nor for a build that is not concurrent');

BEGIN;
REVOKE SELECT ON pg_attribute, pg_index, pg_attrdef, pg_partitioned_table FROM PUBLIC;
SET LOCAL ROLE pg_signal_backend;
CREATE TEMP TABLE mine (i int PRIMARY KEY);
COMMIT;
SELECT has_table('mine', 'the check needs no privilege on the catalogs');

\ir include/other_session.sql
CREATE DOMAIN fleeting AS int;
CREATE TABLE altered (x fleeting);
CREATE INDEX ON altered (array_position('{1}', x));
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT dblink_exec('other', 'ALTER TABLE altered ALTER x TYPE int; DROP DOMAIN fleeting') AS changed \gset
SELECT lives_ok('ALTER TABLE altered ADD y int', 'and sees them as they are now');
COMMIT;

CREATE FUNCTION array_mine(exparray_mood, anycompatible) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 1';
SELECT lives_ok($$CREATE INDEX ON t (array_mine(moods, 'ok'))$$, 'a function of the user''s is left alone');
CREATE FUNCTION array_theirs(exparray_mood, anycompatible) RETURNS text LANGUAGE c IMMUTABLE
    AS 'dblink', 'dblink_current_query';
SELECT lives_ok($$CREATE INDEX ON t (array_theirs(moods, 'ok'))$$, 'so is one of another library');

CREATE TYPE grade AS ENUM ('1', '2');
CREATE CAST (int AS grade) WITH INOUT AS IMPLICIT;
SELECT exparray_create_type('grade') AS declared \gset
CREATE TABLE graded (n int, grades exparray_grade);
SELECT throws_ok('CREATE INDEX ON graded (array_position(grades, n))', '42P17', NULL,
                 'a hidden cast by way of text is as stable as its input function');

-- Outside a query, a call means what it does inside one.
ALTER TABLE t ADD CHECK (array_replace(moods, 'ok', 'sad') = '{sad,sad}' AND
                         array_position('{sad,ok}', m) = 2 AND
                         array_position(colors, 'RED'::text) = 1);
SELECT lives_ok($$INSERT INTO t (m, moods, colors) VALUES ('ok', '{ok,sad}', '{red}')$$,
                'a constraint reads such literals as it runs, by a cast where there is one');
SELECT throws_ok($$INSERT INTO t (m) VALUES ('sad')$$, '23514', NULL, 'and can fail');
SELECT unalike(plan_of($$SELECT array_position('{sad,ok}', m) FROM t$$), '%text%',
               'a query reads its literal once');

CREATE TABLE shifts AS SELECT '{1}'::exparray_hours AS a;
ALTER TABLE shifts ALTER a TYPE exparray_hours USING array_append(a, '5');
SELECT is(a::text, '{01:00:00,05:00:00}', 'USING reads a literal with its domain''s modifier') FROM shifts;

CREATE TABLE halves AS SELECT date '2001-01-01' + i % 2 AS day FROM generate_series(1, 1000) AS i;
CREATE STATISTICS halves ON (array_position('{2001-01-01}', day)) FROM halves;
ANALYZE halves;
SELECT is(estimate($$SELECT FROM halves WHERE array_position('{2001-01-01}', day) = 1$$), 500,
          'statistics on a call are used');

SELECT * FROM finish();
