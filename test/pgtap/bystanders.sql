-- Commands that have nothing to do with an exparray.
CREATE EXTENSION exparray_compat;
CREATE EXTENSION probe;
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE result AS (n int, s text);
CREATE FUNCTION report() RETURNS result LANGUAGE plpgsql AS $$
DECLARE
    r record;
BEGIN
    CREATE TEMP TABLE w AS SELECT 1 AS n, 'a'::text AS s;
    r := (SELECT w FROM w);
    DROP TABLE w;
    RETURN r;
END $$;
SELECT CASE WHEN server_major() >= 18 AND NOT current_setting('debug_assertions')::bool
            THEN is(outcome('SELECT report()'), '("(1,a)")', 'a row outlives its table')
            ELSE skip('older servers, and those with assertions, fail on a row that outlives its table') END;

BEGIN;
CREATE ROLE bystander;
REVOKE EXECUTE ON FUNCTION pg_event_trigger_ddl_commands() FROM PUBLIC;
REVOKE SELECT ON ALL TABLES IN SCHEMA pg_catalog FROM PUBLIC;
SET LOCAL ROLE bystander;
CREATE TEMP TABLE z (i int);
CREATE INDEX ON z ((i + 1));
ALTER TABLE z ADD j int;
SELECT count(j) AS counted FROM z \gset
DROP TABLE z CASCADE;
ROLLBACK;
SELECT is(:counted, 0, 'the event triggers need no privilege');

-- What the triggers look at

CREATE FUNCTION catalog_scans() RETURNS numeric LANGUAGE sql
AS $$ SELECT sum(pg_stat_get_xact_numscans(oid)) FROM pg_class WHERE oid < 16384 AND relkind = 'i' $$;
CREATE FUNCTION scans_of(command text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    before numeric;
    scans numeric;
BEGIN
    FOR turn IN 1..3 LOOP
        CREATE TABLE t (i int);
        CREATE DOMAIN d AS int;
        before := catalog_scans();
        EXECUTE command;
        scans := catalog_scans() - before;
        DROP TABLE IF EXISTS t CASCADE;
        DROP DOMAIN d;
    END LOOP;
    RETURN scans;
END $$;
CREATE PROCEDURE declare_types(first int, last int) LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN first..last LOOP
        EXECUTE format('CREATE TYPE element%s AS (n int)', i);
        PERFORM exparray_create_type(format('element%s', i)::regtype);
    END LOOP;
END $$;

CALL declare_types(1, 1);

BEGIN;
CREATE ROLE bystander;
CREATE SCHEMA drop_box;
GRANT CREATE ON SCHEMA drop_box TO bystander;
SET LOCAL ROLE bystander;
CREATE OR REPLACE VIEW drop_box.w AS SELECT 1;
RESET ROLE;
SELECT count(*) AS views FROM drop_box.w \gset
ROLLBACK;
SELECT is(:views, 1, 'a view can be made in a schema that its maker cannot use');

CREATE TABLE commands AS
SELECT command, scans_of(command) AS scans
FROM unnest(ARRAY['ALTER TABLE t ADD j int', 'ALTER TABLE t SET (fillfactor = 50)', 'DROP TABLE t',
                  'DROP TABLE t CASCADE', 'ALTER DOMAIN d ADD CHECK (VALUE > 0)']) AS command;
CALL declare_types(2, 12);
SELECT cmp_ok(scans_of(command), '<', scans + 11, command || ' reads nothing for each declared type') FROM commands;

-- After many commands, the trigger knows which tables are elements.
CREATE TABLE plain (i int);
CREATE TABLE parent (i int);
CREATE TABLE child () INHERITS (parent);
CREATE TABLE latecomer (i int);
SELECT exparray_create_type('child') \gset
CREATE PROCEDURE alter_many_tables() LANGUAGE plpgsql
AS $$ BEGIN FOR i IN 1..20 LOOP ALTER TABLE plain ADD j int; ALTER TABLE plain DROP j; END LOOP; END $$;
CALL alter_many_tables();
ALTER TYPE element2 ADD ATTRIBUTE part latecomer;
CREATE DOMAIN fragile AS json;
ALTER TABLE latecomer ADD f fragile;
CALL alter_many_tables();
DROP DOMAIN fragile CASCADE;
SELECT lives_ok('SELECT NULL::exparray_element2 ORDER BY 1', 'a cascade still gives a type its order back');
SELECT throws_ok(format('%s ALTER TABLE %s ADD c %s', before, altered, type), '42P16', NULL,
                 format('%s %s cannot come to hold itself', before, altered))
FROM unnest(ARRAY['', 'CALL alter_many_tables();']) AS before,
     (VALUES ('latecomer', 'exparray_element2'), ('parent', 'exparray_child')) AS cases (altered, type);

CREATE FUNCTION index_survives(command text) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    a exparray_element1 := ARRAY(SELECT ROW(i)::element1 FROM generate_series(1, 100) AS i);
    absent element1 := ROW(0);
    before int8;
BEGIN
    a[1] := a[1];
    FOR i IN 1..20 LOOP
        ASSERT NOT exparray_has(a, absent);
    END LOOP;
    ASSERT probe_contexts('exparray index') = 1;
    EXECUTE command;
    before := nextval('comparisons');
    ASSERT NOT exparray_has(a, absent);
    RETURN nextval('comparisons') - before < 5;
END $$;
CREATE SEQUENCE comparisons;
CREATE FUNCTION same(a element1, b element1) RETURNS bool LANGUAGE plpgsql
AS $$ BEGIN RETURN nextval('comparisons') > 0 AND a.n = b.n; END $$;
CREATE FUNCTION hash(a element1) RETURNS int LANGUAGE plpgsql
AS $$ BEGIN RETURN a.n + 0 * nextval('comparisons'); END $$;
CREATE FUNCTION compare(a element1, b element1) RETURNS int RETURN btint4cmp(a.n, b.n);
CREATE OPERATOR === (LEFTARG = element1, RIGHTARG = element1, FUNCTION = same);
CREATE OPERATOR CLASS own DEFAULT FOR TYPE element1 USING hash AS OPERATOR 1 ===, FUNCTION 1 hash(element1);
CREATE OPERATOR CLASS own DEFAULT FOR TYPE element1 USING btree
    AS OPERATOR 3 ===, FUNCTION 1 compare(element1, element1);
SELECT ok(index_survives('CREATE TABLE t (i int); ALTER TABLE t ADD j int; DROP TABLE t'),
          'the index of an array of composites outlasts unrelated DDL');
SELECT ok(NOT index_survives('ALTER TYPE element1 ADD ATTRIBUTE m int'), 'but not a change to its element');

SELECT * FROM finish();
