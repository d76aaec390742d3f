-- They refuse a literal whose meaning can change where a definition would keep it.

-- internal: the work of the event trigger
CREATE FUNCTION {compat schema}.exparray_check_literals() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;

CREATE EVENT TRIGGER exparray_check_literals ON ddl_command_end
    WHEN TAG IN ('CREATE INDEX', 'CREATE TABLE', 'CREATE FOREIGN TABLE', 'CREATE SCHEMA',
                 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE', 'CREATE DOMAIN', 'ALTER DOMAIN',
                 'CREATE VIEW', 'ALTER VIEW', 'CREATE MATERIALIZED VIEW', 'CREATE RULE',
                 'CREATE POLICY', 'ALTER POLICY', 'CREATE TRIGGER', 'CREATE FUNCTION',
                 'CREATE PROCEDURE', 'CREATE STATISTICS')
    EXECUTE FUNCTION {compat schema}.exparray_check_literals();

ALTER EVENT TRIGGER exparray_check_literals ENABLE ALWAYS;

COMMENT ON EVENT TRIGGER exparray_check_literals
    IS 'keeps a literal out of a definition if its meaning can change';

-- internal: the work of the event trigger
CREATE FUNCTION {compat schema}.exparray_check_concurrent_index() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;

CREATE EVENT TRIGGER exparray_check_concurrent_index ON ddl_command_start
    WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION {compat schema}.exparray_check_concurrent_index();

ALTER EVENT TRIGGER exparray_check_concurrent_index ENABLE ALWAYS;

COMMENT ON EVENT TRIGGER exparray_check_concurrent_index
    IS 'does what exparray_check_literals does, before a concurrent build';
