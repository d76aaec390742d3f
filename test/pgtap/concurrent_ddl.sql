-- An element changes, or goes, while another session is in the event trigger or declares a type.
\ir include/other_session.sql
SELECT no_plan();

SELECT pid AS other FROM dblink('other', 'SELECT pg_backend_pid()') AS (pid int) \gset
\ir ../fixtures/slow.sql
SELECT set_config('statement_timeout', CASE WHEN :slow THEN '10min' ELSE '1min' END, false) \gset

-- Commits the change once the other session's command waits for the locked catalog.
CREATE PROCEDURE overtake(command text, change text, lock text, other int, OUT outcome text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE change;
    EXECUTE lock;
    PERFORM dblink_send_query('other', 'BEGIN; ' || command);
    WHILE cardinality(pg_blocking_pids(other)) = 0 LOOP
        PERFORM pg_sleep(0.01);
    END LOOP;
    COMMIT;
    PERFORM FROM dblink_get_result('other') AS (begun text);
    SELECT status INTO outcome FROM dblink_get_result('other', false) AS (status text);
    outcome := coalesce(outcome, dblink_error_message('other'));
    PERFORM FROM dblink_get_result('other') AS (nothing text);
END
$$;

-- A class for a built-in type has the trigger go over every declared one.
\set new_class 'CREATE OPERATOR CLASS %s FOR TYPE int4 USING hash AS OPERATOR 1 ='

-- It reads pg_cast while it looks for the element's classes.
CREATE TYPE alarm AS (level int);
SELECT exparray_create_type('alarm') \gset
CALL overtake(format(:'new_class', 'first'), $$SELECT exparray_drop_type('exparray_alarm'); DROP TYPE alarm$$,
              'LOCK pg_cast', :other, NULL) \gset
SELECT is(:'outcome', 'CREATE OPERATOR CLASS'::text, 'the types are dropped meanwhile');
SELECT dblink_exec('other', 'COMMIT') \gset

-- It writes to pg_depend once it has listed our classes. A new class makes it look again.
CREATE TYPE job AS (i int);
SELECT exparray_create_type('job') \gset
CALL overtake('DROP SCHEMA IF EXISTS absent CASCADE', 'ALTER TYPE job ADD ATTRIBUTE note json',
              'LOCK pg_depend IN SHARE MODE', :other, NULL) \gset
SELECT is(:'outcome', 'DROP SCHEMA'::text, 'the element loses its order meanwhile');
SELECT throws_ok('SELECT NULL::exparray_job ORDER BY 1', '42883', NULL, 'and stays without');
SELECT is_empty($$SELECT objid FROM pg_locks WHERE classid = 'pg_opclass'::regclass$$,
                'the other session keeps no class locked');
SELECT dblink_exec('other', $$COMMIT; SET lock_timeout = '1s'$$) \gset

-- Asked for all the operators of such a type, the server would open its table.
CREATE TABLE busy (i int);
CREATE FUNCTION is_same(a busy, b busy) RETURNS bool RETURN a.i = b.i;
CREATE FUNCTION hash(a busy) RETURNS int RETURN a.i;
CREATE OPERATOR === (LEFTARG = busy, RIGHTARG = busy, FUNCTION = is_same);
CREATE OPERATOR CLASS busy_hash DEFAULT FOR TYPE busy USING hash AS OPERATOR 1 ===, FUNCTION 1 hash(busy);
SELECT exparray_create_type('busy') \gset
BEGIN;
LOCK busy;
SELECT is(dblink_exec('other', format(:'new_class', 'second'), false), 'CREATE OPERATOR CLASS',
          'it does not wait for a locked table that is an element');
COMMIT;

-- Two sessions declare and drop types. Those of two domains over int4 get casts between them.
CREATE PROCEDURE churn(name text, definition text, turns int) LANGUAGE plpgsql AS $$
BEGIN
    FOR turn IN 1..turns LOOP
        EXECUTE format(definition, name);
        PERFORM exparray_create_type(name::regtype);
        COMMIT;
        PERFORM exparray_drop_type(('exparray_' || name)::regtype);
        EXECUTE format('DROP TYPE %s', name);
        COMMIT;
    END LOOP;
END
$$;
SELECT dblink_exec('other', 'RESET lock_timeout') \gset
SELECT CASE WHEN :slow THEN 2 ELSE 15 END AS turns \gset
SELECT dblink_send_query('other', format('CALL churn(''theirs'', %L, %s)', 'CREATE TYPE %s AS (n int)', :turns)) \gset
CALL churn('mine', 'CREATE TYPE %s AS (n int)', :turns);
SELECT is(array_agg(status), '{CALL}', 'both go on declaring and dropping composites') FROM dblink_get_result('other') AS (status text);
SELECT count(*) FROM dblink_get_result('other') AS (nothing text) \gset
SELECT dblink_send_query('other', format('CALL churn(''theirs'', %L, %s)', 'CREATE DOMAIN %s AS int', :turns)) \gset
CALL churn('mine', 'CREATE DOMAIN %s AS int', :turns);
SELECT is(array_agg(status), '{CALL}', 'both go on declaring and dropping domains') FROM dblink_get_result('other') AS (status text);
SELECT count(*) FROM dblink_get_result('other') AS (nothing text) \gset

SELECT dblink_disconnect('other') \gset
SELECT * FROM finish();
