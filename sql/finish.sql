-- The end of both an installation and an upgrade.

SELECT exparray_update_types();

-- The commands that can change the attributes of a composite, a domain's checks or an operator class.
CREATE EVENT TRIGGER exparray_follow_elements ON ddl_command_end
    WHEN TAG IN ('ALTER TYPE', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'CREATE VIEW', 'ALTER DOMAIN',
                 'CREATE OPERATOR CLASS', 'DROP OPERATOR CLASS', 'DROP OPERATOR FAMILY',
                 'DROP TYPE', 'DROP DOMAIN', 'DROP TABLE', 'DROP EXTENSION', 'DROP SCHEMA')
    EXECUTE FUNCTION exparray_after_ddl();
ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_follow_elements
    IS 'keeps the types of exparray_create_type in step with their elements';
