-- The event triggers. An update drops those of the release before.

-- internal: the work of exparray_release_elements
CREATE FUNCTION {home}.exparray_before_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;

-- For the commands that fill a table it only loads the library, in time to pack their rows.

CREATE EVENT TRIGGER exparray_release_elements ON ddl_command_start
    WHEN TAG IN ('ALTER TABLE', 'ALTER EXTENSION', 'CREATE CAST', 'GRANT', 'REVOKE', 'DROP TYPE',
                 'DROP AGGREGATE', 'DROP CAST', 'DROP FUNCTION', 'DROP OPERATOR',
                 'DROP OPERATOR CLASS', 'DROP OPERATOR FAMILY',
                 'CREATE TABLE AS', 'SELECT INTO', 'CREATE MATERIALIZED VIEW', 'REFRESH MATERIALIZED VIEW')
    EXECUTE FUNCTION {home}.exparray_before_ddl();

ALTER EVENT TRIGGER exparray_release_elements ENABLE ALWAYS;

COMMENT ON EVENT TRIGGER exparray_release_elements
    IS 'lets a declared type be dropped or given a cast, and packs a column that is converted';

-- internal: the work of exparray_follow_elements
CREATE FUNCTION {home}.exparray_after_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;

-- The commands that can change a declared type, its marker or the right to declare, or else the attributes, checks, casts
-- or operator classes of an element. Nearly any DROP can, with CASCADE.

CREATE EVENT TRIGGER exparray_follow_elements ON ddl_command_end
    WHEN TAG IN ('CREATE PROCEDURE', 'ALTER PROCEDURE', 'ALTER ROUTINE', 'COMMENT', 'GRANT', 'REVOKE',
                 'CREATE CAST', 'ALTER TYPE', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'CREATE VIEW', 'ALTER DOMAIN',
                 'CREATE OPERATOR CLASS', 'DROP ACCESS METHOD', 'DROP AGGREGATE', 'DROP CAST',
                 'DROP COLLATION', 'DROP DOMAIN', 'DROP EXTENSION', 'DROP FOREIGN DATA WRAPPER',
                 'DROP FOREIGN TABLE', 'DROP FUNCTION', 'DROP LANGUAGE', 'DROP MATERIALIZED VIEW',
                 'DROP OPERATOR', 'DROP OPERATOR CLASS', 'DROP OPERATOR FAMILY', 'DROP OWNED',
                 'DROP PROCEDURE', 'DROP ROUTINE', 'DROP SCHEMA', 'DROP SEQUENCE', 'DROP SERVER',
                 'DROP TABLE', 'DROP TEXT SEARCH CONFIGURATION', 'DROP TEXT SEARCH DICTIONARY',
                 'DROP TEXT SEARCH PARSER', 'DROP TEXT SEARCH TEMPLATE', 'DROP TRANSFORM',
                 'DROP TYPE', 'DROP VIEW')
    EXECUTE FUNCTION {home}.exparray_after_ddl();

ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;

COMMENT ON EVENT TRIGGER exparray_follow_elements
    IS 'restores declared types, and keeps them in step with their elements';
