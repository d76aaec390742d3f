-- Installing and dropping the extension.
\ir include/oracle.sql
DROP EXTENSION exparray;

-- Roles belong to the whole cluster, so they are dropped before anything is committed.
BEGIN;
SELECT no_plan();

CREATE VIEW members AS
SELECT classid, objid, (pg_identify_object(classid, objid, 0)).*
FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
WHERE extname = 'exparray' AND refclassid = e.tableoid AND deptype = 'e';

CREATE VIEW catalog_size AS
SELECT (SELECT count(*) FROM pg_type) AS types, (SELECT count(*) FROM pg_proc) AS functions,
       (SELECT count(*) FROM pg_operator) AS operators, (SELECT count(*) FROM pg_cast) AS casts,
       (SELECT count(*) FROM pg_opfamily) AS families, (SELECT count(*) FROM pg_class) AS relations;

-- Uses each kind of object, with its schema off the search path.
CREATE FUNCTION works_in(schema name, description text) RETURNS text LANGUAGE sql
RETURN is(outcome(format($$
    SELECT a[2:], a OPERATOR(%1$I.||) 4, ARRAY[0] OPERATOR(%1$I.||) a, a::%1$I.exparray_numeric,
           to_jsonb(a), %1$I.exparray_argsort(a), a OPERATOR(%1$I.@>) '{1}',
           (SELECT %1$I.exparray_agg(x) FROM %1$I.unnest(a) AS x),
           (SELECT count(*) FROM %1$I.exparray_types())
    FROM (SELECT DISTINCT ARRAY[2, 1]::%1$I.exparray_int8 AS a) AS s$$, schema)),
    '({1},"{2,1,4}","{0,2,1}","{2,1}","[2, 1]","{2,1}",t,"{2,1}",14)', description);

-- Who may install it

CREATE ROLE install_owner;
CREATE ROLE install_guest;
ALTER DATABASE :"DBNAME" OWNER TO install_owner;

SET ROLE install_guest;
SELECT throws_ok('CREATE EXTENSION exparray', '42501', NULL,
                 'it takes the CREATE privilege on the database');

SET ROLE install_owner;
\set home 'it''s {a} "Home" 100%s'
CREATE SCHEMA :"home";
GRANT USAGE ON SCHEMA :"home" TO PUBLIC;
RESET ROLE;
SELECT catalog_size::text AS size_before FROM catalog_size \gset
SELECT jsonb_object_agg(name, setting) AS settings_before FROM pg_settings
WHERE name IN ('search_path', 'jit', 'client_min_messages') \gset

SET ROLE install_owner;
SELECT lives_ok(format('CREATE EXTENSION exparray SCHEMA %I', :'home'),
                'the database''s owner installs it, into a schema of any name');
SET ROLE install_guest;
SELECT works_in(:'home', 'and anyone uses it');
SELECT throws_ok('DROP EXTENSION exparray', '42501', NULL, 'but cannot drop it');
RESET ROLE;

SELECT is(jsonb_object_agg(name, setting), :'settings_before', 'the script restores its settings')
FROM pg_settings WHERE :'settings_before'::jsonb ? name;
SELECT results_eq($$SELECT DISTINCT schema FROM members WHERE schema <> 'pg_catalog'
                    OR schema = 'pg_catalog' AND type <> 'operator' AND identity !~ 'exparray_convert|expmap_\w+_as\('$$,
                  ARRAY[quote_ident(:'home')], 'everything is in that schema, but for some operators and functions');
SELECT is_empty($$SELECT identity FROM members JOIN pg_proc ON oid = objid
                  WHERE prosecdef OR proowner = 'install_owner'::regrole$$,
                'no function runs as its owner, or belongs to the installer');

SET ROLE install_owner;
DROP EXTENSION exparray;
RESET ROLE;
SELECT is(catalog_size::text, :'size_before', 'dropping it leaves nothing') FROM catalog_size;

-- A drop locks every object, and the default lock table has no room for all the drops here.
REASSIGN OWNED BY install_owner TO CURRENT_USER;
DROP ROLE install_owner, install_guest;
COMMIT;

CREATE EXTENSION exparray SCHEMA pg_catalog;
SELECT works_in('pg_catalog', 'it installs into pg_catalog');
DROP EXTENSION exparray;
BEGIN;

-- The session's settings

CREATE FUNCTION lives_under(name text, value text, statements text) RETURNS text
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config(name, value, true);
    EXECUTE statements;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION
    WHEN SQLSTATE 'UNDO0' THEN RETURN NULL;
    WHEN OTHERS THEN RETURN format('%s = %s: %s', name, value, SQLERRM);
END
$$;
SELECT is(string_agg(lives_under(name, value, 'CREATE EXTENSION exparray; '
                                 'SELECT exparray_drop_type(exparray_create_type(''inet''))'), E'\n'),
          NULL, 'no setting gets in the way of the script, or of declaring a type')
FROM (VALUES ('standard_conforming_strings', CASE WHEN server_major() < 19 THEN 'off' ELSE 'on' END),
             ('backslash_quote', 'off'), ('array_nulls', 'off'), ('transform_null_equals', 'on'),
             ('quote_all_identifiers', 'on'), ('plpgsql.extra_errors', 'all'),
             ('plpgsql.variable_conflict', 'use_variable'), ('session_replication_role', 'replica')
) AS settings (name, value) WHERE NOT :'slow' OR name = 'standard_conforming_strings';

-- Its schema cannot be changed, but can be renamed. test/cluster/trust.pl fills one with namesakes.

CREATE SCHEMA first;
CREATE EXTENSION exparray SCHEMA first;
CREATE TABLE lists AS
SELECT ARRAY[i]::first.exparray_int8 AS a FROM generate_series(1, 3) AS i;
CREATE INDEX ON lists (a);
CREATE VIEW longer_lists AS SELECT a OPERATOR(first.||) 0 AS a FROM lists;

SELECT throws_ok('ALTER EXTENSION exparray SET SCHEMA public', '0A000');

ALTER SCHEMA first RENAME TO renamed;
SELECT works_in('renamed', 'the schema can be renamed');
SELECT results_eq('SELECT l.a::text FROM longer_lists AS l ORDER BY l.a',
                  ARRAY['{1,0}', '{2,0}', '{3,0}'], 'tables and views that use it still work');
SELECT lives_ok($$SELECT renamed.exparray_drop_type(renamed.exparray_create_type('inet'))$$,
                'and types can be made and dropped');

-- Dropping it

SELECT throws_ok('DROP EXTENSION exparray', '2BP01', NULL, 'a column keeps it from being dropped');
DROP EXTENSION exparray CASCADE;
SELECT hasnt_column('lists', 'a', 'CASCADE takes the column along');
SELECT lives_ok('DROP SCHEMA renamed', 'and empties the schema');

CREATE EXTENSION exparray;
SELECT works_in('public', 'the same session can install it again');

SELECT * FROM finish();
ROLLBACK;
