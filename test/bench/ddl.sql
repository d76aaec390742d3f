-- Prints what the event triggers cost commands on a table that has no exparray. Three databases have
-- the same 100 composites: one without the extensions, one with them, and one that declares a type for each.

SELECT 'ddl: bystanders' ~ :'pattern' AS wants_ddl \gset
\if :wants_ddl

-- A vacuum of one database's catalogs would halve its times.
ALTER SYSTEM SET autovacuum = off;
SELECT pg_reload_conf() \gset

CREATE EXTENSION IF NOT EXISTS dblink;
CREATE TABLE databases (name text, setup text);
INSERT INTO databases VALUES
    ('without', 'NULL'),
    ('none', 'IF i = 1 THEN CREATE EXTENSION exparray_compat CASCADE; END IF'),
    ('hundred', $$IF i = 1 THEN CREATE EXTENSION exparray_compat CASCADE; END IF;
                  PERFORM exparray_create_type(('element' || i)::regtype); COMMIT$$);
SELECT format('CREATE DATABASE ddl_%s', name) FROM databases \gexec

CREATE FUNCTION connect_to(name text) RETURNS text LANGUAGE sql
RETURN dblink_connect(name, format('host=%s port=%s user=%s dbname=ddl_%s', current_setting('unix_socket_directories'),
                                   current_setting('port'), current_user, name))
       || dblink_exec(name, $$SET statement_timeout = '2min'; SET client_min_messages = warning$$);

SELECT count(connect_to(name)
             || dblink_exec(name, format($$
                    DO $do$ BEGIN FOR i IN 1 .. 100 LOOP
                        EXECUTE 'CREATE TYPE element' || i || ' AS (n int)';
                        %s;
                    END LOOP; END $do$ $$, setup))
             || dblink_exec(name, 'VACUUM ANALYZE')
             || dblink_exec(name, $$
                    CREATE FUNCTION time_of(command text) RETURNS float8 LANGUAGE plpgsql AS $body$
                    DECLARE
                        started timestamptz;
                        spent interval := '0';
                    BEGIN
                        FOR turn IN 1 .. 10 LOOP
                            CREATE TABLE t (id int PRIMARY KEY, note text);
                            started := clock_timestamp();
                            EXECUTE command;
                            spent := spent + (clock_timestamp() - started);
                            DROP TABLE IF EXISTS t;
                        END LOOP;
                        RETURN date_part('epoch', spent) * 1e8;
                    END $body$ $$)) AS prepared
FROM databases \gset

-- A bystander is not the session that declared the types.
SELECT count(dblink_disconnect(name) || connect_to(name)) AS connected FROM databases \gset

CREATE TABLE ddl_times AS
SELECT place, command, run, name,
       (SELECT ns FROM dblink(name, format('SELECT time_of(%L)', command)) AS (ns float8))
FROM (SELECT * FROM unnest(ARRAY['ALTER TABLE t ADD n int', 'ALTER TABLE t SET (fillfactor = 50)',
                                 'DROP TABLE t', 'DROP TABLE t CASCADE']) WITH ORDINALITY AS c (command, place),
                    generate_series(1, 41) AS run, databases
      ORDER BY place, run, name) AS runs;

SELECT E'\n| Command | Without | No declared type | 100 declared types |\n|---|---|---|---|';
SELECT format('| `%s` | %s | %s |', command, duration(min(base)),
              string_agg(verdict(figure(ratio) || ', at most 1.20:', ratio <= 1.2), ' | ' ORDER BY name DESC))
FROM (SELECT place, command, name, percentile_cont(0.5) WITHIN GROUP (ORDER BY ours.ns / plain.ns) AS ratio,
             percentile_cont(0.5) WITHIN GROUP (ORDER BY plain.ns) AS base
      FROM ddl_times AS ours JOIN (SELECT place, run, ns FROM ddl_times WHERE name = 'without') AS plain
           USING (place, run)
      WHERE name <> 'without' GROUP BY place, command, name) AS medians
GROUP BY place, command ORDER BY place;

\endif
