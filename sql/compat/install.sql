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
    EXECUTE format('SELECT %s.exparray_words($1)', main.extnamespace::regnamespace)
    INTO words USING type;
    words := words || jsonb_build_object(
        'compat schema', CASE WHEN is_standard THEN own::text ELSE words ->> 'schema' END);
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(%2$s.exparray_compat_templates(), $1, $3)
        UNION ALL
        SELECT %1$s.exparray_declare_objects(%2$s.exparray_compat_pair_templates(), $1 || pair, $3)
        FROM %1$s.exparray_pair_words($2) AS pair$$, main.extnamespace::regnamespace, own)
    USING words, type, 'exparray_compat'::name;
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
    EXECUTE format('SELECT %I.exparray_compat_extend(type) FROM %s.exparray_types()', own,
                   main.extnamespace::regnamespace);
    PERFORM set_config('search_path', script_path, true);
END
$install$;
