-- Functions that serve every map type, and those that list, declare and drop one.

CREATE FUNCTION expmap_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT exparray_edit_support;
COMMENT ON FUNCTION expmap_subscript_handler(internal) IS 'subscripting of maps';

CREATE FUNCTION expmap_agg_widening_transition(internal, "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION expmap_agg_widening_transition(internal, "any", "any")
    IS 'transition function of expmap_agg, for integers narrower than int8';

CREATE FUNCTION expmap_types(OUT type regtype, OUT key regtype, OUT value regtype)
RETURNS SETOF record AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE ROWS 20;
COMMENT ON FUNCTION expmap_types() IS 'every map type in this database, with what it holds';

CREATE FUNCTION expmap_declare_type(schema name, key regtype, value regtype, name text)
RETURNS regtype AS 'MODULE_PATHNAME' LANGUAGE c COST 100000
    SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION expmap_declare_type(name, regtype, regtype, text)
    IS 'internal: expmap_create_type, in a given schema';

-- This body is bound when it is created, so it can run under the caller's search_path.
CREATE FUNCTION expmap_create_type(key regtype, value regtype, name text DEFAULT NULL)
RETURNS regtype LANGUAGE sql COST 100000
RETURN expmap_declare_type(pg_catalog.current_schema(), key, value, name);
COMMENT ON FUNCTION expmap_create_type(regtype, regtype, text)
    IS 'declares the map from one type to another in the current schema';

CREATE FUNCTION expmap_drop_type(type regtype) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
    SET search_path = pg_catalog, pg_temp;
COMMENT ON FUNCTION expmap_drop_type(regtype)
    IS 'drops a type made by expmap_create_type, unless something uses it';

-- The right to execute these two is the right to declare types, which the functions in C check too.
REVOKE ALL ON FUNCTION exparray_create_type(regtype, text), expmap_create_type(regtype, regtype, text)
    FROM PUBLIC;
GRANT EXECUTE
    ON FUNCTION exparray_create_type(regtype, text), expmap_create_type(regtype, regtype, text)
    TO pg_database_owner WITH GRANT OPTION;

