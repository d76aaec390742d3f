-- A variable keeps its value when the table that it was read from loses it.
\ir ../fixtures/storage.sql
\ir include/other_session.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE DOMAIN readings AS exparray_int8;
CREATE FUNCTION long() RETURNS exparray_int8 RETURN ARRAY(SELECT generate_series(1, 50000))::exparray_int8;
CREATE FUNCTION run(statement text) RETURNS void LANGUAGE plpgsql AS 'BEGIN EXECUTE statement; END';
CREATE FUNCTION elsewhere(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN dblink_exec('other', statement);
EXCEPTION WHEN lock_not_available THEN
    RETURN 'held off';
END $$;

-- Runs the code in a function with the variables a, b and d, and gives what it returns.
CREATE FUNCTION result_of(code text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('CREATE OR REPLACE FUNCTION trial() RETURNS text LANGUAGE plpgsql AS %L',
                   format('DECLARE a exparray_int8; b a%%TYPE; d readings; n int; BEGIN %s END', code));
    RETURN trial();
END $$;

-- Statements of the same transaction. DISCARD would take pgTAP's own tables in this session.

CREATE FUNCTION in_other_session(code text) RETURNS text LANGUAGE sql
AS $$ SELECT result FROM dblink('other', format('SELECT result_of(%L)', code)) AS (result text) $$;
SELECT is(in_other_session(format($$
              CREATE SCHEMA s; CREATE TABLE s.t AS SELECT long()::exparray_int8(plain) AS c; CREATE TEMP TABLE w AS TABLE s.t;
              CREATE MATERIALIZED VIEW s.m AS TABLE s.t;
              SELECT c, c INTO a, d FROM %s; b := a;
              ASSERT probe_form(a) = 'external';
              %s;
              n := a[4000] + b[1] + cardinality(d || 7);
              DROP SCHEMA IF EXISTS s CASCADE; DROP TABLE IF EXISTS w;
              RETURN n;$$, source, statement)),
          '54002', statement)
FROM (VALUES ('w', 'DROP TABLE w'), ('s.t', 'DROP SCHEMA s CASCADE'), ('s.t', 'TRUNCATE s.t'),
             ('s.m', 'REFRESH MATERIALIZED VIEW s.m'), ('w', 'ALTER TABLE w ADD r float8 DEFAULT random()'),
             ('w', 'ALTER TABLE w ALTER c TYPE int8[]'), ('w', 'DISCARD TEMP'),
             ('w', $$PERFORM run('TRUNCATE w')$$), ('w', $$DO 'BEGIN DROP TABLE w; END'$$)
     ) AS cases (source, statement);

CREATE FUNCTION empties(a exparray_int8) RETURNS int8 LANGUAGE plpgsql
AS $$ BEGIN TRUNCATE staging; RETURN a[4000]; END $$;
CREATE TABLE staging AS SELECT long()::exparray_int8(plain) AS c;
SELECT is(result_of('SELECT c INTO a FROM staging; n := empties(a); RETURN n + a[1];'), '4001',
          'an argument, and the variable that it came from');

-- Blocks that roll back

SELECT elsewhere('SET lock_timeout = 100') AS limited \gset
CREATE TABLE kept (c exparray_int8(plain)) WITH (autovacuum_enabled = off);
SELECT is(result_of(format($$
              BEGIN
                  %s;
                  RAISE division_by_zero;
              EXCEPTION WHEN division_by_zero THEN
                  PERFORM elsewhere('VACUUM kept');
              END;
              RETURN a[4000];$$, block)),
          '4000', 'a rollback after ' || block)
FROM unnest(ARRAY[
    'INSERT INTO kept VALUES (long()); SELECT c INTO a FROM kept',
    'INSERT INTO kept VALUES (long()) RETURNING c INTO a',
    'INSERT INTO kept VALUES (long()); a := (SELECT c FROM kept)',
    'INSERT INTO kept VALUES (long()); FOR a IN TABLE kept LOOP n := 1 / 0; END LOOP',
    'INSERT INTO kept VALUES (long()); WHILE 1 / (a IS NULL)::int = 1 LOOP SELECT c INTO a FROM kept; END LOOP',
    'INSERT INTO kept VALUES (long()); BEGIN SELECT c INTO a FROM kept; n := 1 / 0; EXCEPTION WHEN no_data_found THEN END',
    'CREATE TABLE made AS SELECT long()::exparray_int8(plain) AS c; SELECT c INTO a FROM made']) AS block;

CREATE TABLE older AS SELECT long()::exparray_int8(plain) AS c;
SELECT is(result_of($$
              BEGIN
                  SELECT c INTO a FROM older;
                  RAISE division_by_zero;
              EXCEPTION WHEN division_by_zero THEN
                  RETURN elsewhere('TRUNCATE older') || ' ' || a[4000];
              END;$$),
          'held off 4000', 'a rollback does not let another session empty the table');

-- Partial reads stay

SELECT is(result_of(format('%s; RETURN probe_form(a);', code)), 'external', 'nothing is fetched by ' || code)
FROM unnest(ARRAY[
    'SELECT c INTO a FROM older; CREATE TEMP TABLE unrelated ()',
    'BEGIN INSERT INTO kept VALUES (NULL); SELECT c INTO a FROM older; EXCEPTION WHEN OTHERS THEN END',
    'INSERT INTO staging VALUES (long()); BEGIN SELECT c INTO a FROM staging; EXCEPTION WHEN OTHERS THEN END'
]) AS code;

-- A session that has not loaded the library

CREATE FUNCTION in_new_session(code text) RETURNS text LANGUAGE sql AS $$
    SELECT result FROM dblink(
        format('host=%s port=%s dbname=%s user=%s', current_setting('unix_socket_directories'),
               current_setting('port'), current_database(), current_user),
        format('SELECT result_of(%L)', code)) AS (result text)
$$;
SELECT is(in_new_session($$
              BEGIN
                  CREATE TABLE made AS SELECT long()::exparray_int8(plain) AS c; SELECT c INTO a FROM made;
                  RAISE division_by_zero;
              EXCEPTION WHEN division_by_zero THEN
                  RETURN a[4000];
              END;$$),
          '4000', 'it is loaded inside the block');
INSERT INTO staging VALUES (long());
SELECT is(in_new_session($$SELECT c INTO a FROM staging; n := cardinality(a); TRUNCATE staging; RETURN a[4000];$$),
          '4000', 'or after the function has started');
SELECT is(in_new_session($$SELECT c INTO a FROM older; DROP TABLE older; DROP TABLE kept; RETURN 'unread';$$),
          'unread', 'a value that was lost before that fails no later statement');

SELECT * FROM finish();
