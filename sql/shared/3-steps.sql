-- The single steps of declaring a type. The script of exparray_compat is written in these, and so
-- are those of version 1.1.

CREATE FUNCTION exparray_element_abilities(
    element regtype,
    OUT base regtype, OUT equal bool, OUT ordered bool, OUT hash bool, OUT hash_extended bool)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_abilities(regtype)
    IS 'internal: the base type of an element type, and which default operators it has';

CREATE FUNCTION exparray_element_can_change(element regtype) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_can_change(regtype)
    IS 'internal: whether ALTER can change which default operators a type has';

CREATE FUNCTION exparray_element_cast(
    source regtype, target regtype, OUT is_assignment bool, OUT labels text)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_cast(regtype, regtype)
    IS 'internal: the cast between two element types, or NULL';

-- A new object belongs to the extension that its type belongs to, if any. With an addon, that
-- extension takes the place of exparray, and the other objects go when it does.
CREATE FUNCTION exparray_declare_objects(templates text[], words jsonb, addon name DEFAULT '')
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_declare_objects(text[], jsonb, name)
    IS 'internal: fills in statements, and runs those whose object is missing';

CREATE FUNCTION exparray_words(schema name, name name, element regtype) RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE
    SET search_path = pg_catalog, pg_temp;
COMMENT ON FUNCTION exparray_words(name, name, regtype)
    IS 'internal: what the placeholders of a template stand for';

CREATE FUNCTION exparray_words(type regtype) RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE
    SET search_path = pg_catalog, pg_temp;
COMMENT ON FUNCTION exparray_words(regtype) IS 'internal: the same, for a type that exists';

CREATE FUNCTION exparray_pair_words(type regtype) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10
    SET search_path = pg_catalog, pg_temp;
COMMENT ON FUNCTION exparray_pair_words(regtype)
    IS 'internal: the placeholders for each other element type that one can be cast to or from';

CREATE FUNCTION exparray_complete_type(type regtype) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
    SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_complete_type(regtype)
    IS 'internal: gives an exparray type the functions, operators and casts of this version';

CREATE FUNCTION exparray_follow_elements() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_follow_elements()
    IS 'internal: fits the operator classes of declared types to their elements';

CREATE FUNCTION exparray_extend_type(type regtype, VARIADIC templates text[]) RETURNS void
LANGUAGE sql STRICT COST 100000
RETURN exparray_declare_objects(templates, exparray_words(type), ''::name);
COMMENT ON FUNCTION exparray_extend_type(regtype, text[])
    IS 'internal: lets an upgrade script add to an exparray type';

CREATE FUNCTION exparray_drop_together(catalogs oid[], objects oid[]) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000;
COMMENT ON FUNCTION exparray_drop_together(oid[], oid[])
    IS 'internal: drops objects that depend on one another, unless others depend on them';

