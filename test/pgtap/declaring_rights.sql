-- Who may declare and drop types, and that none of their code gets a superuser's rights.
\ir include/oracle.sql
SELECT no_plan();

SELECT format('keeper_%s', pg_backend_pid()) AS keeper, format('helper_%s', pg_backend_pid()) AS helper,
       format('stranger_%s', pg_backend_pid()) AS stranger, current_database() AS database \gset
BEGIN;
CREATE ROLE :keeper; CREATE ROLE :helper; CREATE ROLE :stranger;
ALTER DATABASE :database OWNER TO :keeper;
GRANT CREATE ON SCHEMA public TO PUBLIC;
CREATE SCHEMA closed;
GRANT USAGE ON SCHEMA closed TO PUBLIC;
CREATE SCHEMA hidden;
CREATE TYPE hidden.unseen AS (n int4);
CREATE TYPE secret AS (n int4);
REVOKE USAGE ON TYPE secret FROM PUBLIC;
SET LOCAL search_path = closed, public;
SELECT exparray_create_type('oid', 'theirs'), expmap_create_type('oid', 'oid', 'their_map') \gset
RESET search_path;

CREATE FUNCTION as_role(role name, query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SET LOCAL ROLE %I', role);
    EXECUTE query;
    ASSERT current_user = role;
    RESET ROLE;
    RETURN 'done';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

-- What a dump has for a declared type.
CREATE FUNCTION marker(schema text, element text, type_schema text DEFAULT 'public') RETURNS text
RETURN format($$CREATE PROCEDURE by_hand(%s) BEGIN ATOMIC SELECT exparray_declaration('../x--y', %L, 'by_hand', %L, 'by_hand', 'by_hand_ref'); END$$,
              element, schema, type_schema);

-- Every way in which the server might call a function of the keeper's for these types.
SET LOCAL ROLE :keeper;
CREATE SEQUENCE calls_as_superuser;
CREATE FUNCTION noted(n int8) RETURNS int8 LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF (SELECT rolsuper FROM pg_catalog.pg_roles WHERE rolname = current_user) THEN
        PERFORM pg_catalog.nextval('public.calls_as_superuser');
    END IF;
    RETURN n;
END $$;
CREATE DOMAIN checked AS int8 DEFAULT noted(1) CHECK (VALUE >= noted(0));
CREATE TYPE entry AS (n checked, label text);
CREATE TYPE mood AS ENUM ('sad');
CREATE FUNCTION to_mood(int8) RETURNS mood LANGUAGE sql IMMUTABLE RETURN CASE WHEN noted(0) = 0 THEN 'sad'::mood END;
CREATE CAST (int8 AS mood) WITH FUNCTION to_mood(int8) AS IMPLICIT;
RESET ROLE;

SELECT is(as_role(role, query), wanted, format('%s: %s', split_part(role, '_', 1), query))
FROM (VALUES
    (:'stranger', $$SELECT exparray_create_type('inet')$$, '42501'),
    (:'stranger', $$SELECT expmap_create_type('inet', 'inet')$$, '42501'),
    (:'stranger', marker('public', 'inet'), '42501'),
    (:'keeper', $$SELECT exparray_create_type(t) FROM unnest('{checked,entry,mood}'::regtype[]) AS t$$, 'done'),
    (:'keeper', $$SELECT exparray_create_type('exparray_checked', 'lists')$$, 'done'),
    (:'keeper', $$SELECT expmap_create_type('entry', 'checked', 'tally'), expmap_create_type('mood', 'lists')$$, 'done'),
    (:'keeper', $$SELECT exparray_create_type('inet', 'exparray_subscript_handler')$$, 'done'),
    (:'keeper', $$SELECT exparray_create_type('secret')$$, '42501'),
    (:'keeper', $$SELECT expmap_create_type('secret', 'int4')$$, '42501'),
    (:'keeper', $$SELECT expmap_create_type('int4', 'secret')$$, '42501'),
    (:'keeper', $$SELECT expmap_create_type('point', 'int4')$$, '42883'),
    (:'keeper', $$SELECT expmap_create_type('int4', 'int4[]')$$, '42804'),
    (:'keeper', $$SELECT expmap_create_type(NULL, 'int4')$$, '22004'),
    (:'keeper', $$SELECT expmap_create_type('text', 'int8', 'twin')$$, '42710'),
    (:'keeper', $$SELECT exparray_create_type('cidr', 'closed.nets')$$, '42501'),
    (:'keeper', $$SELECT expmap_create_type('cidr', 'cidr', 'pg_catalog.nets')$$, '42501'),
    (:'keeper', $$SELECT exparray_create_type('cidr', 'pg_temp.nets')$$, '3F000'),
    (:'keeper', $$CREATE TEMP TABLE passing (); SELECT exparray_create_type('passing')$$, '0A000'),
    (:'keeper', $$SELECT exparray_create_type((SELECT oid FROM pg_type WHERE typname = 'unseen'))$$, '42501'),
    (:'keeper', marker('closed', 'cidr'), '42501'),
    (:'keeper', marker('public', 'cidr', type_schema => 'closed'), '42501'),
    (:'keeper', marker('public', 'secret'), '42501'),
    (:'keeper', marker('public', 'checked'), '42710'),
    (:'keeper', 'CREATE DOMAIN other AS checked CHECK (noted(0) = 0); ' || marker('public', 'other'), 'done'),
    (:'keeper', replace(marker('public', 'other'), 'CREATE PROCEDURE by_hand(', 'CREATE OR REPLACE PROCEDURE by_hand_type(element '), '2BP01'),
    (:'keeper', $$CREATE CAST (mood AS text) WITH INOUT AS IMPLICIT; ALTER TYPE exparray_mood RENAME TO moods$$, 'done'),
    (:'keeper', $$CREATE CAST (bool AS moods) WITH INOUT AS IMPLICIT$$, 'done'),
    (:'keeper', $$ALTER EXTENSION "exparray:public.exparray_mood" DROP TYPE moods$$, '42501'),
    (:'stranger', $$CREATE DOMAIN detour AS int4 CHECK (set_config('search_path', 'closed, public', true) <> '');$$
                  || replace(marker('closed', 'cidr'), '; END', $$ WHERE '{1}'::detour[] IS NULL; END$$), '42501'),
    (:'stranger', $$CREATE TYPE own AS ENUM ()$$, 'done'),
    (:'keeper', $$SELECT exparray_create_type('own')$$, 'done'),
    (:'stranger', $$CREATE CAST (own[] AS exparray_own) WITH INOUT AS ASSIGNMENT$$, '42710'),
    (:'stranger', $$CREATE CAST (text[] AS moods) WITH INOUT$$, '42501'),
    (:'stranger', $$DROP TYPE moods CASCADE$$, '42501'),
    (:'keeper', $$SELECT exparray_update_types()$$, '42501'),
    (:'keeper', $$ALTER FUNCTION expmap_keys(tally) CALLED ON NULL INPUT$$, '42501'),
    (:'keeper', $$SELECT exparray_drop_type('closed.theirs')$$, '42501'),
    (:'keeper', $$SELECT expmap_drop_type('closed.their_map')$$, '42501'),
    (:'keeper', $$SELECT expmap_drop_type('expmap_int8_int8')$$, '42501'),
    (:'keeper', $$SELECT expmap_drop_type('lists')$$, '42809'),
    (:'keeper', $$SELECT exparray_drop_type('lists')$$, '2BP01'),
    (:'keeper', 'GRANT EXECUTE ON FUNCTION expmap_create_type TO ' || :'helper', 'done'),
    (:'helper', $$SELECT exparray_create_type('cidr')$$, '42501'),
    (:'helper', $$SELECT expmap_create_type('cidr', 'cidr', 'borrowed')$$, '42501'),
    (:'keeper', format('GRANT CREATE ON DATABASE %s TO %s', :'database', :'helper'), 'done'),
    (:'helper', $$SELECT expmap_create_type('cidr', 'cidr', 'borrowed'), expmap_create_type('cidr', 'bool', 'left_over')$$, 'done'),
    (:'helper', $$SELECT expmap_drop_type('tally')$$, '42501'),
    (:'stranger', $$SELECT expmap_drop_type('borrowed')$$, '42501'),
    (:'helper', $$SELECT expmap_drop_type('borrowed')$$, 'done'),
    (:'keeper', 'REVOKE EXECUTE ON FUNCTION expmap_create_type FROM ' || :'helper', 'done'),
    (:'helper', $$SELECT expmap_drop_type('left_over')$$, '42501'),
    (:'keeper', $$SELECT exparray_create_type('regclass')$$, 'done'),
    (:'keeper', 'CREATE EXTENSION exparray_compat SCHEMA closed', 'done')
) AS cases (role, query, wanted);

SELECT is(castcontext, 'a', 'an implicit cast from a type of another owner becomes an assignment cast')
FROM pg_cast WHERE (castsource, casttarget) = ('bool'::regtype, 'moods'::regtype);
SAVEPOINT before_revoking;
SELECT as_role(:'keeper', format('GRANT EXECUTE ON FUNCTION exparray_create_type TO %s WITH GRANT OPTION', :'keeper')) AS granted \gset
REVOKE ALL ON FUNCTION exparray_create_type FROM pg_database_owner CASCADE;
SELECT as_role(:'keeper', $$SELECT exparray_create_type('macaddr')$$) AS revoked \gset
ROLLBACK TO before_revoking;
SELECT is(ARRAY[:'granted', :'revoked'], '{done,42501}', 'a superuser takes the right from all who have it from the owner');
SELECT is(extname, 'exparray:.._x__y', 'a marker cannot name an extension that has files')
FROM pg_extension AS e JOIN pg_depend ON refobjid = e.oid AND objid = 'by_hand'::regtype AND deptype = 'e';
SELECT is_empty($$SELECT proname FROM pg_proc WHERE proname LIKE 'borrowed%'$$, 'a dropped map leaves no function');
SELECT lives_ok('SELECT exparray_update_types()');
SELECT is((SELECT is_called FROM calls_as_superuser), false, 'no function of the keeper ran as a superuser');
SELECT is_empty($$SELECT oid::regprocedure FROM pg_proc WHERE pronamespace = 'closed'::regnamespace
                  AND (prorettype = 'exparray_regclass'::regtype OR 'exparray_regclass'::regtype = ANY (proargtypes))$$,
                'no cast of the keeper''s has a function in a schema that is closed to the keeper');
SELECT is(ARRAY[(SELECT typowner FROM pg_type WHERE typname = 'tally'), (SELECT proowner FROM pg_proc WHERE proname = 'tally_in')],
          ARRAY[:'keeper'::regrole::oid, 10], 'the keeper owns the type, and not its functions');
SAVEPOINT before_giving;
ALTER TYPE exparray_checked OWNER TO :helper;
SELECT array_agg(DISTINCT owner::regrole) AS owners, count(*) AS given FROM (
    SELECT proowner FROM pg_proc WHERE proname IN ('exparray_checked_type', 'exparray_checked') AND probin IS NULL
    UNION ALL SELECT extowner FROM pg_extension WHERE extname LIKE '%.exparray_checked%') AS objects (owner) \gset
ROLLBACK TO before_giving;
SELECT ok(:'owners' = ARRAY[:'helper'] AND :given > 3, 'all that a dump has of a type goes to its new owner');
SELECT is('{"(1,a)": 2}'::tally::text, '{"(1,a)": 2}', 'the type works');
SELECT is((SELECT is_called FROM calls_as_superuser), true, 'and a call as a superuser would have been noticed');

SAVEPOINT before_adding;
ALTER EXTENSION "exparray:public.exparray_checked" DROP TYPE exparray_checked;
ALTER EXTENSION exparray ADD TYPE exparray_checked;
SELECT outcome('SELECT exparray_update_types()') AS refusal \gset
ROLLBACK TO before_adding;
SELECT is(:'refusal'::text, 'error 55000', 'a type cannot pass for a standard one by joining the extension');

-- A map stops an alteration just where an exparray does.
CREATE TYPE reading AS (n int8);
SELECT expmap_create_type('int8', 'reading', 'readings') \gset
SELECT lives_ok('ALTER TYPE reading ALTER ATTRIBUTE n TYPE float8', 'a value can be altered while nothing is stored');
SELECT throws_ok('ALTER TYPE reading ADD ATTRIBUTE more readings', '42P16');
CREATE TABLE stored (m readings);
SELECT throws_like('ALTER TYPE reading ALTER ATTRIBUTE n TYPE text', '%column "stored.m" uses it', 'but not then');
ALTER TYPE readings SET (STORAGE = main);
SELECT throws_like('ALTER TYPE reading ALTER ATTRIBUTE n TYPE text', '%column "stored.m" uses it', 'nor after ALTER TYPE SET');
ALTER TYPE reading ADD ATTRIBUTE place point;
INSERT INTO stored VALUES ('{"1": {"n": 1}}'), ('{"1": {"n": 2}}');
SELECT lives_ok('ANALYZE stored', 'a map whose value has lost its equality can be analyzed');
SELECT throws_ok('SELECT DISTINCT m FROM stored', '42883');
ALTER TYPE reading DROP ATTRIBUTE place;
SELECT is(outcome('SELECT count(*) FROM (SELECT DISTINCT m FROM stored) AS d'), '(2)', 'and can gain it again');

CREATE DOMAIN height AS int4;
CREATE TYPE cell AS (x int4, y int4, z height, w int4);
SELECT expmap_create_type('cell', 'bool', 'cells') \gset
CREATE TABLE boards AS SELECT '{"(1,2,3,4)": true}'::cells AS m;
SELECT throws_like(change, 'cannot change the order of type cell', 'a stored key stops ' || change)
FROM unnest(ARRAY['ALTER TYPE cell DROP ATTRIBUTE x', 'DROP DOMAIN height CASCADE',
                  'ALTER TYPE cell ADD ATTRIBUTE place point']) AS change;
ALTER TYPE cell ADD ATTRIBUTE label text;
SELECT ok(m['(1,2,3,4,)'], 'it can gain a field that has an order') FROM boards;
DROP TABLE boards;
SELECT lives_ok('ALTER TYPE cell DROP ATTRIBUTE x', 'and lose one once it is not stored');

SELECT finish();
ROLLBACK;
