\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

-- This script runs as a superuser, under the session's settings, in a schema that others may own.
-- So it has no backslash in a string, and it computes nothing outside functions that search
-- pg_catalog alone. It calls its own functions with their exact argument types.

-- A schema's owner could rename it while the script runs, and put another in its place.
DO $guard$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
    stranger pg_catalog.regprocedure;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname IN ('exparray', 'exparray_compat') FOR SHARE;
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray_compat' AND nspname <> '$user'
      AND starts_with(script_path, quote_ident(nspname) || ', ');
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'search_path does not lead to the extension''s schema';
    END IF;

    SELECT p.oid INTO stranger
    FROM pg_extension AS e
         JOIN pg_depend ON refclassid = e.tableoid AND refobjid = e.oid AND deptype = 'e'
         JOIN pg_proc AS p ON classid = p.tableoid AND objid = p.oid
         JOIN pg_roles AS r ON r.oid = proowner
    WHERE extname = 'exparray' AND starts_with(proname, 'exparray') AND NOT rolsuper;
    IF FOUND THEN
        RAISE duplicate_function USING
            MESSAGE = format('function %s already exists, and no superuser owns it', stranger),
            HINT = 'Check who made it. Then drop it, or make a superuser its owner.';
    END IF;
    PERFORM set_config('search_path', script_path, true);
END
$guard$;

-- An untyped literal prefers text to any other type. So these take the calls that the overloads would
-- make ambiguous, and the planner turns each back into the built-in call.

CREATE FUNCTION exparray_literal_call_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_literal_call_support(internal)
    IS 'plans a call with an untyped literal as the built-in function';

CREATE FUNCTION array_append(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_append(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_prepend(anycompatible, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_prepend(anycompatible, text) IS 'as the built-in one';

CREATE FUNCTION array_cat(text, anycompatiblearray) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(text, anycompatiblearray) IS 'as the built-in one';

CREATE FUNCTION array_cat(anycompatiblearray, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(anycompatiblearray, text) IS 'as the built-in one';

CREATE FUNCTION array_cat(text, text) RETURNS text[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(text, text) IS 'as the built-in one';

CREATE FUNCTION array_position(text, anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_position(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_position(text, anycompatible, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_position(text, anycompatible, int4) IS 'as the built-in one';

CREATE FUNCTION array_positions(text, anycompatible) RETURNS int4[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_positions(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_remove(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_remove(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_replace(text, anycompatible, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_replace(text, anycompatible, anycompatible) IS 'as the built-in one';

CREATE FUNCTION exparray_check_literals() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION exparray_check_literals() IS 'internal: the work of the event trigger';

CREATE EVENT TRIGGER exparray_check_literals ON ddl_command_end
    WHEN TAG IN ('CREATE INDEX', 'CREATE TABLE', 'CREATE FOREIGN TABLE', 'CREATE SCHEMA',
                 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE')
    EXECUTE FUNCTION exparray_check_literals();
ALTER EVENT TRIGGER exparray_check_literals ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_check_literals
    IS 'keeps a literal out of an index if its meaning can change';

CREATE FUNCTION exparray_check_concurrent_index() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION exparray_check_concurrent_index() IS 'internal: the work of the event trigger';

CREATE EVENT TRIGGER exparray_check_concurrent_index ON ddl_command_start
    WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION exparray_check_concurrent_index();
ALTER EVENT TRIGGER exparray_check_concurrent_index ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_check_concurrent_index
    IS 'does what exparray_check_literals does, before a concurrent build';
CREATE FUNCTION exparray_compat_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql$-- adds an element at the end
CREATE FUNCTION {compat schema}.array_append({type}, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_append' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- adds an element at the front
CREATE FUNCTION {compat schema}.array_prepend(anycompatible, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_prepend' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cat' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, anycompatiblearray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql$-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat(anycompatiblearray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql${if equal}-- the first subscript of a value, or NULL
CREATE FUNCTION {compat schema}.array_position({type}, anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_position'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if equal}-- the first subscript of a value from a start on, or NULL
CREATE FUNCTION {compat schema}.array_position({type}, anycompatible, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_position'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if equal}-- every subscript of a value
CREATE FUNCTION {compat schema}.array_positions({type}, anycompatible) RETURNS int4[]
    AS 'MODULE_PATHNAME', 'exparray_positions_as_builtin'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if equal}-- removes every element that equals a value
CREATE FUNCTION {compat schema}.array_remove({type}, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_remove'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if equal}-- replaces every element that equals a value
CREATE FUNCTION {compat schema}.array_replace({type}, anycompatible, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_replace'
    LANGUAGE c {search volatility} PARALLEL {cast safety} COST 10;
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_compat_templates() IS 'internal: statements that declare a type''s objects';

CREATE FUNCTION exparray_compat_pair_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql${if wider type}-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, {other type}) RETURNS {wider type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {home}.exparray_concat_support;
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_compat_pair_templates() IS 'internal: statements that declare a type''s objects';

-- exparray calls this for each type that is declared later. pg_dump would leave a declared type's
-- functions out of pg_catalog, so those go beside the type.
CREATE FUNCTION exparray_compat_extend(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $extend$
DECLARE
    main pg_extension := (SELECT e FROM pg_extension AS e WHERE extname = 'exparray');
    own regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray_compat');
    is_standard bool := EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_type'::regclass
                                AND objid = type AND refobjid = main.oid AND deptype = 'e');
    words jsonb;
BEGIN
    EXECUTE format('SELECT %s.exparray_words($1::regtype)', main.extnamespace::regnamespace)
    INTO words USING type;
    words := words || jsonb_build_object(
        'compat schema', CASE WHEN is_standard THEN own::text ELSE words ->> 'schema' END);
    -- Not by exparray_pair_words: the one that exparray 1.1.0 installed can call a namesake.
    EXECUTE format($$
        WITH numbers AS (
            SELECT type, array_position('{int2,int4,int8,numeric,float4,float8}', element) AS width
            FROM %1$s.exparray_types() JOIN pg_depend ON objid = type
            WHERE classid = 'pg_type'::regclass AND refobjid = $4 AND deptype = 'e'
        )
        SELECT %1$s.exparray_declare_objects(%2$s.exparray_compat_templates(), $1::jsonb, $3::name)
        UNION ALL
        SELECT %1$s.exparray_declare_objects(
            %2$s.exparray_compat_pair_templates(),
            $1::jsonb || jsonb_build_object(
                'other type', other.type::text,
                'wider type', CASE WHEN other.width > own.width THEN other.type ELSE own.type END::text),
            $3::name)
        FROM numbers AS own JOIN numbers AS other ON other.width <> own.width
        WHERE own.type = $2$$, main.extnamespace::regnamespace, own)
    USING words, type, 'exparray_compat'::name, main.oid;
END
$extend$;
COMMENT ON FUNCTION exparray_compat_extend(regtype)
    IS 'internal: gives an exparray type the names of exparray_compat';

DO $install$
DECLARE
    own name := pg_catalog.current_schema();
    script_path text := pg_catalog.current_setting('search_path');
    main pg_catalog.pg_extension;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    SELECT * INTO STRICT main FROM pg_extension WHERE extname = 'exparray';
    IF main.extversion = '1.0' THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = 'exparray_compat needs exparray 1.1 or later',
            HINT = 'Run ALTER EXTENSION exparray UPDATE.';
    END IF;
    -- The update of exparray 1.1.0 could leave these to a user, who can take them out of the extension.
    IF 4 <> (SELECT count(*)
             FROM unnest(ARRAY['exparray_words(regtype)', 'exparray_words(name, name, regtype)',
                               'exparray_element_can_change(regtype)',
                               'exparray_declare_objects(text[], jsonb, name)']) AS signature
                  JOIN pg_proc AS p
                      ON p.oid = to_regprocedure(format('%s.%s', main.extnamespace::regnamespace, signature))
                  JOIN pg_roles AS r ON r.oid = proowner AND rolsuper
                  JOIN pg_depend ON classid = p.tableoid AND objid = p.oid AND refobjid = main.oid
                                    AND deptype = 'e') THEN
        RAISE undefined_function USING
            MESSAGE = 'a function of exparray is missing, or no superuser owns it';
    END IF;
    EXECUTE format('SELECT %I.exparray_compat_extend(type::regtype) FROM %s.exparray_types()', own,
                   main.extnamespace::regnamespace);
    PERFORM set_config('search_path', script_path, true);
END
$install$;
