-- The types that come with the extension.

DO $standard$
DECLARE
    home name := pg_catalog.current_schema();
    script_path text := pg_catalog.current_setting('search_path');
    elements regtype[] := '{bool, int2, int4, int8, float4, float8, numeric, text, bytea, uuid,
                            date, timestamp, timestamptz, jsonb}';
    numbers text[] := '{int2, int4, int8, float4, float8, numeric}';
    stage text;
    element record;
    conversion record;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

    -- Functions of one type return others, so every type comes before any function.
    FOREACH stage IN ARRAY '{type, function, operator}'::text[] LOOP
        FOR element IN SELECT oid, typname FROM pg_type WHERE oid = ANY (elements) LOOP
            EXECUTE format('SELECT %1$I.exparray_run_template($1, $2, $3, %1$I.%2$I())',
                           home, 'exparray_' || stage || '_templates')
            USING home, ('exparray_' || element.typname)::name, element.oid::regtype;
        END LOOP;
    END LOOP;

    -- ARRAY[1, 2] can be assigned to an int8[], so it can be assigned to an exparray_int8.
    FOR conversion IN
        SELECT source, to_element
        FROM unnest(numbers) AS from_element, unnest(numbers) AS to_element,
             unnest(ARRAY[from_element || '[]', format('%I.exparray_%s', home, from_element)])
                 AS source
        WHERE from_element <> to_element
        UNION ALL
        SELECT 'varchar[]', 'text'
    LOOP
        EXECUTE format($$
            CREATE FUNCTION %1$I.exparray_%2$s(elements %3$s) RETURNS %1$I.exparray_%2$s
                AS 'MODULE_PATHNAME', 'exparray_cast_elements'
                LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
            COMMENT ON FUNCTION %1$I.exparray_%2$s(%3$s) IS 'casts each element';
            CREATE CAST (%3$s AS %1$I.exparray_%2$s) WITH FUNCTION %1$I.exparray_%2$s(%3$s)
                AS ASSIGNMENT$$,
            home, conversion.to_element, conversion.source);
    END LOOP;

    PERFORM set_config('search_path', script_path, true);
END
$standard$;
