-- The end of both an installation and an upgrade.

SELECT exparray_update_types();

-- The commands that can change the attributes of a composite, a domain's checks or an operator class.
-- Nearly any DROP can, with CASCADE.
CREATE EVENT TRIGGER exparray_follow_elements ON ddl_command_end
    WHEN TAG IN ('ALTER TYPE', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'CREATE VIEW', 'ALTER DOMAIN',
                 'CREATE OPERATOR CLASS', 'DROP ACCESS METHOD', 'DROP AGGREGATE', 'DROP CAST',
                 'DROP COLLATION', 'DROP DOMAIN', 'DROP EXTENSION', 'DROP FOREIGN DATA WRAPPER',
                 'DROP FOREIGN TABLE', 'DROP FUNCTION', 'DROP LANGUAGE', 'DROP MATERIALIZED VIEW',
                 'DROP OPERATOR', 'DROP OPERATOR CLASS', 'DROP OPERATOR FAMILY', 'DROP OWNED',
                 'DROP PROCEDURE', 'DROP ROUTINE', 'DROP SCHEMA', 'DROP SEQUENCE', 'DROP SERVER',
                 'DROP TABLE', 'DROP TEXT SEARCH CONFIGURATION', 'DROP TEXT SEARCH DICTIONARY',
                 'DROP TEXT SEARCH PARSER', 'DROP TEXT SEARCH TEMPLATE', 'DROP TRANSFORM',
                 'DROP TYPE', 'DROP VIEW')
    EXECUTE FUNCTION exparray_after_ddl();
ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_follow_elements
    IS 'keeps the types of exparray_create_type in step with their elements';

-- pg_upgrade restores the dependencies that exparray_follow_elements removes, and fires no trigger.
CREATE EVENT TRIGGER exparray_release_elements ON ddl_command_start
    WHEN TAG IN ('ALTER TYPE', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER DOMAIN')
    EXECUTE FUNCTION exparray_before_ddl();
ALTER EVENT TRIGGER exparray_release_elements ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_release_elements
    IS 'lets the element of a declared type be altered, and unpacks a column that loses its modifier';
