-- An element changes, or goes, while another session's command is in the event trigger.
\ir include/other_session.sql
SELECT no_plan();

SELECT pid AS other FROM dblink('other', 'SELECT pg_backend_pid()') AS (pid int) \gset
SET statement_timeout = '10min';

CREATE TABLE unrelated (i int);

-- Commits the change once the other session's trigger waits for the locked catalog.
CREATE PROCEDURE overtake(change text, lock text, other int, OUT outcome text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE change;
    EXECUTE lock;
    PERFORM dblink_send_query('other', 'BEGIN; ALTER TABLE unrelated SET (fillfactor = 50)');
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

-- It reads pg_cast while it looks for the element's classes.
CREATE TYPE alarm AS (level int);
SELECT exparray_create_type('alarm') \gset
CALL overtake($$SELECT exparray_drop_type('exparray_alarm'); DROP TYPE alarm$$,
              'LOCK pg_cast', :other, NULL) \gset
SELECT is(:'outcome', 'ALTER TABLE'::text, 'the types are dropped meanwhile');
SELECT dblink_exec('other', 'COMMIT') \gset

-- It writes to pg_depend once it has listed our classes.
CREATE TYPE job AS (i int);
SELECT exparray_create_type('job') \gset
CALL overtake('ALTER TYPE job ADD ATTRIBUTE note json',
              'LOCK pg_depend IN SHARE MODE', :other, NULL) \gset
SELECT is(:'outcome', 'ALTER TABLE'::text, 'the element loses its order meanwhile');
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
SELECT is(dblink_exec('other', 'ALTER TABLE unrelated ADD j int', false), 'ALTER TABLE',
          'it does not wait for a locked table that is an element');
COMMIT;

SELECT dblink_disconnect('other') \gset
SELECT * FROM finish();
