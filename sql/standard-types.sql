-- The types that come with the extension. Functions of one return others, so all are declared first.

SELECT exparray_run_template(pg_catalog.current_schema(), name, element, exparray_type_templates())
FROM (VALUES
    ('exparray_bool'::pg_catalog.name, 'bool'::pg_catalog.regtype),
    ('exparray_int2', 'int2'),
    ('exparray_int4', 'int4'),
    ('exparray_int8', 'int8'),
    ('exparray_float4', 'float4'),
    ('exparray_float8', 'float8'),
    ('exparray_numeric', 'numeric'),
    ('exparray_text', 'text'),
    ('exparray_bytea', 'bytea'),
    ('exparray_uuid', 'uuid'),
    ('exparray_date', 'date'),
    ('exparray_timestamp', 'timestamp'),
    ('exparray_timestamptz', 'timestamptz'),
    ('exparray_jsonb', 'jsonb')
) AS standard (name, element);

