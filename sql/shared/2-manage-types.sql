-- Listing, declaring, updating and dropping exparray types. The work is done in C, which calls the
-- templates by their OIDs. The only names that it resolves are those in the statements that it runs.

-- Not a view, which could not be created in pg_catalog.
CREATE FUNCTION exparray_types() RETURNS TABLE (type regtype, element regtype)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 20
BEGIN ATOMIC
    SELECT oid::regtype, typelem::regtype FROM pg_catalog.pg_type
    WHERE typsubscript::oid OPERATOR(pg_catalog.=)
              'exparray_subscript_handler(internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_types() IS 'every exparray type in this database, with its element';

CREATE FUNCTION exparray_declare_type(schema name, element regtype, name text) RETURNS regtype
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000
    SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_declare_type(name, regtype, text)
    IS 'internal: exparray_create_type, in a given schema';

-- This body is bound when it is created, so it can run under the caller's search_path.
CREATE FUNCTION exparray_create_type(element regtype, name text DEFAULT NULL) RETURNS regtype
LANGUAGE sql COST 100000
RETURN exparray_declare_type(pg_catalog.current_schema(), element, name);
COMMENT ON FUNCTION exparray_create_type(regtype, text)
    IS 'declares the exparray of an element type in the current schema';

CREATE FUNCTION exparray_drop_type(type regtype) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
    SET search_path = pg_catalog, pg_temp;
COMMENT ON FUNCTION exparray_drop_type(regtype)
    IS 'drops a type made by exparray_create_type, unless something uses it';

CREATE FUNCTION exparray_update_types() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000
    SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_update_types()
    IS 'gives every exparray type the objects of this version, as after pg_upgrade or a restore';

CREATE FUNCTION exparray_run_template(schema name, name name, element regtype, templates text[])
RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
    SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_run_template(name, name, regtype, text[])
    IS 'internal: fills in SQL templates for one exparray type, and runs them';

CREATE FUNCTION exparray_before_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_before_ddl() IS 'internal: exparray_release_elements, as a trigger';

CREATE FUNCTION exparray_after_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_after_ddl() IS 'internal: exparray_follow_elements, as a trigger';

