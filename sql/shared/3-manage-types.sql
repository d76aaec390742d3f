-- Listing, declaring, extending and dropping exparray types.

-- Not a view, which could not be created in pg_catalog.
CREATE FUNCTION exparray_types() RETURNS TABLE (type regtype, element regtype)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 20
BEGIN ATOMIC
    SELECT oid::regtype, typelem::regtype FROM pg_catalog.pg_type
    WHERE typsubscript::oid OPERATOR(pg_catalog.=)
              'exparray_subscript_handler(internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_types() IS 'every exparray type in this database, with its element';

CREATE FUNCTION exparray_complete_type(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $complete$
DECLARE
    home regnamespace;
    compat regnamespace;
    words jsonb;
BEGIN
    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;
    SELECT extnamespace INTO compat
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray_compat' FOR SHARE;
    EXECUTE format('SELECT %s.exparray_words($1::regtype)', home) INTO words USING type;
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(
            %1$s.exparray_function_templates() || %1$s.exparray_operator_templates(),
            $1::jsonb, ''::name)$$, home)
    USING words;
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(%1$s.exparray_pair_templates(), $1::jsonb || pair, ''::name)
        FROM %1$s.exparray_pair_words($2::regtype) AS pair$$, home)
    USING words, type;
    IF compat IS NOT NULL THEN
        EXECUTE format('SELECT %s.exparray_compat_extend($1::regtype)', compat) USING type;
    END IF;
END
$complete$;
COMMENT ON FUNCTION exparray_complete_type(regtype)
    IS 'internal: gives an exparray type the functions, operators and casts that it lacks';

CREATE FUNCTION exparray_follow_elements() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_follow_elements()
    IS 'internal: fits the operator classes of declared types to their elements';

CREATE FUNCTION exparray_after_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_after_ddl() IS 'internal: exparray_follow_elements, as a trigger';

CREATE FUNCTION exparray_update_types() RETURNS void LANGUAGE sql COST 100000
BEGIN ATOMIC
    SELECT exparray_complete_type(type) FROM exparray_types() ORDER BY type::oid;
    SELECT exparray_follow_elements();
    -- 1.0 set no SSPACE. An update script may not replace the aggregates of a declared type.
    UPDATE pg_catalog.pg_aggregate SET aggtransspace = -1
    WHERE aggtransspace OPERATOR(pg_catalog.=) 0
      AND aggcombinefn::oid OPERATOR(pg_catalog.=)
              'exparray_agg_combine(internal, internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_update_types()
    IS 'gives every exparray type what it lacks, as it may after pg_upgrade or a restore';

CREATE FUNCTION exparray_declare_type(schema name, element regtype, name text) RETURNS regtype
LANGUAGE plpgsql COST 100000 SET search_path = pg_catalog, pg_temp AS $declare$
DECLARE
    home regnamespace;
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    -- Room for the longest suffix, _recv.
    longest_name int := current_setting('max_identifier_length')::int - 5;
    existing regtype;
    created regtype;
BEGIN
    IF NOT (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
        RAISE insufficient_privilege USING MESSAGE = 'must be superuser to create an exparray type',
            DETAIL = 'An exparray type is a base type.';
    ELSIF element IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'element type must not be null';
    ELSIF schema IS NULL THEN
        RAISE invalid_schema_name USING MESSAGE = 'no schema has been selected to create in';
    ELSIF facts.oid IS NULL THEN
        RAISE undefined_object USING MESSAGE = format('type with OID %s does not exist', element);
    ELSIF facts.typtype = 'p' OR facts.typarray = 0 THEN
        RAISE datatype_mismatch USING MESSAGE = format('an exparray cannot hold type %s', element),
            DETAIL = 'The element type must have a built-in array type, and be no pseudo-type.',
            HINT = 'For a list of lists, use an exparray type as the element.';
    END IF;

    name := coalesce(name, 'exparray_' || facts.typname);
    IF name = '' THEN
        RAISE invalid_name USING MESSAGE = 'type name must not be empty';
    ELSIF octet_length(name) > longest_name THEN
        RAISE name_too_long USING MESSAGE = format('type name "%s" is too long', name),
            HINT = format('Give a name of at most %s bytes as the second argument.', longest_name);
    END IF;

    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;

    -- A second one would need a second exparray(), exparray_fill() and exparray_agg().
    EXECUTE format('SELECT type FROM %s.exparray_types() JOIN pg_type ON oid = type '
                   'WHERE element = $1 AND typnamespace = $2', home)
    INTO existing USING element, quote_ident(schema)::regnamespace;
    IF existing IS NOT NULL THEN
        RAISE duplicate_object USING
            MESSAGE = format('type %s is already the exparray of %s', existing, element);
    END IF;

    IF to_regtype(format('%I.%I', schema, name)) IS NOT NULL THEN
        RAISE duplicate_object USING MESSAGE = format('type "%s" already exists', name);
    ELSIF schema = 'pg_catalog' THEN
        RAISE WARNING 'pg_dump leaves out a type that is declared in pg_catalog'
            USING HINT = 'Put another schema first in search_path.';
    END IF;

    EXECUTE format($$
        SELECT %1$s.exparray_run_template(
            $1::name, $2::name, $3::regtype, %1$s.exparray_type_templates())$$, home)
    USING schema, name::name, element;
    created := format('%I.%I', schema, name);
    EXECUTE format('SELECT %s.exparray_complete_type($1::regtype)', home) USING created;
    RETURN created;
END
$declare$;
COMMENT ON FUNCTION exparray_declare_type(name, regtype, text)
    IS 'internal: exparray_create_type, in a given schema';

-- This body is bound when it is created, so it can run under the caller's search_path.
CREATE FUNCTION exparray_create_type(element regtype, name text DEFAULT NULL) RETURNS regtype
LANGUAGE sql COST 100000
RETURN exparray_declare_type(pg_catalog.current_schema(), element, name);
COMMENT ON FUNCTION exparray_create_type(regtype, text)
    IS 'declares the exparray of an element type in the current schema';

-- For an upgrade script, which calls it for each of exparray_types().
CREATE FUNCTION exparray_extend_type(type regtype, VARIADIC templates text[]) RETURNS void
LANGUAGE sql STRICT COST 100000
RETURN exparray_declare_objects(templates, exparray_words(type), ''::name);
COMMENT ON FUNCTION exparray_extend_type(regtype, text[])
    IS 'internal: lets an upgrade script add to an exparray type';

CREATE FUNCTION exparray_drop_together(catalogs oid[], objects oid[]) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000;
COMMENT ON FUNCTION exparray_drop_together(oid[], oid[])
    IS 'internal: drops objects that depend on one another, unless others depend on them';

CREATE FUNCTION exparray_drop_type(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $drop$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    handler oid := format('%s.exparray_subscript_handler(internal)', home)::regprocedure;
    own pg_type := (SELECT t FROM pg_type AS t WHERE oid = type);
    catalogs oid[];
    objects oid[];
BEGIN
    IF own.typsubscript::oid IS DISTINCT FROM handler THEN
        RAISE wrong_object_type USING MESSAGE = format('type %s is not an exparray', type);
    ELSIF NOT (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
        RAISE insufficient_privilege USING MESSAGE = 'must be superuser to drop an exparray type';
    END IF;
    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;

    -- Only what the templates made. Anything else that needs the type stops the drop.
    WITH functions AS (
        SELECT p.oid, proname FROM pg_proc AS p JOIN pg_depend ON objid = p.oid
        WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_type'::regclass
          AND refobjid IN (type, own.typarray) AND probin = 'MODULE_PATHNAME'
    ), parts (catalog, object) AS (
        SELECT 'pg_type'::regclass::oid, own.oid
        UNION SELECT 'pg_proc'::regclass, oid FROM functions
        UNION SELECT 'pg_proc'::regclass, aggfnoid FROM pg_aggregate
              WHERE aggfinalfn IN (SELECT oid FROM functions WHERE proname LIKE '%agg_final')
                 OR aggtransfn IN (SELECT oid FROM functions
                                   WHERE proname IN ('array_smaller', 'array_larger'))
                    AND aggsortop <> 0
        UNION SELECT tableoid, oid FROM pg_cast WHERE castfunc IN (SELECT oid FROM functions)
        UNION SELECT tableoid, o.oid FROM pg_operator AS o
              WHERE oprcode IN (SELECT oid FROM functions)
                AND oprname IN ('||', '=', '<>', '<', '<=', '>', '>=', '@>', '<@', '&&')
        UNION SELECT 'pg_opfamily'::regclass, opcfamily FROM pg_opclass, pg_proc AS input
              WHERE opcintype = type AND input.oid = own.typinput
                AND opcname = left(input.proname, -length('_in')) || '_ops'
    )
    SELECT array_agg(catalog ORDER BY object), array_agg(object ORDER BY object)
    INTO catalogs, objects FROM parts;
    EXECUTE format('SELECT %s.exparray_drop_together($1::oid[], $2::oid[])', home)
    USING catalogs, objects;
END
$drop$;
COMMENT ON FUNCTION exparray_drop_type(regtype)
    IS 'drops a type made by exparray_create_type, unless something uses it';

