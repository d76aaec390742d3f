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
    EXECUTE format('SELECT %I.exparray_compat_extend(type::regtype) FROM %s.exparray_types()', own,
                   main.extnamespace::regnamespace);
    PERFORM set_config('search_path', script_path, true);
END
$install$;
