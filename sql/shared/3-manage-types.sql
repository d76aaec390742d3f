-- Listing, declaring, updating and dropping types. A type is given as anycompatible, so that a
-- literal arrives as text: regtype would drop its modifier in silence.

-- every exparray type in this database, with its element
CREATE FUNCTION {home}.exparray_types() RETURNS TABLE (type regtype, element regtype)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE ROWS 20;

-- every map type in this database, with what it holds
CREATE FUNCTION {home}.expmap_types(OUT type regtype, OUT key regtype, OUT value regtype)
    RETURNS SETOF record AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE ROWS 20;

-- declares the exparray of an element type
CREATE FUNCTION {home}.exparray_create_type(element anycompatible, name text DEFAULT NULL)
    RETURNS regtype AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;

-- declares the map from one type to another
CREATE FUNCTION {home}.expmap_create_type(
    key anycompatible, value anycompatible, name text DEFAULT NULL)
    RETURNS regtype AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;

-- The right to execute those two is the right to declare types. An update keeps it as it was given.

\unless has rights

REVOKE ALL ON FUNCTION {home}.exparray_create_type(anycompatible, text),
    {home}.expmap_create_type(anycompatible, anycompatible, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION {home}.exparray_create_type(anycompatible, text),
    {home}.expmap_create_type(anycompatible, anycompatible, text)
    TO pg_database_owner WITH GRANT OPTION;

\endif

-- internal: the body of the procedure that stands for a declared type in a dump
CREATE FUNCTION {home}.exparray_declaration(
    extension name, function_schema regnamespace, declared_name name,
    type_schema regnamespace, type_name name, reference_name name) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;

-- drops a type made by exparray_create_type, unless something uses it
CREATE FUNCTION {home}.exparray_drop_type(type regtype) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000 SET search_path = pg_catalog, pg_temp;

-- drops a type made by expmap_create_type, unless something uses it
CREATE FUNCTION {home}.expmap_drop_type(type regtype) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000 SET search_path = pg_catalog, pg_temp;

-- gives every type the objects that this server allows, as after pg_upgrade
CREATE FUNCTION {home}.exparray_update_types() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
