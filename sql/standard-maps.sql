-- The maps that come with the extension. Each is whole once it is declared, so they come last.

SELECT expmap_declare_type(pg_catalog.current_schema(), key, value, NULL::pg_catalog.text)
FROM (VALUES
    ('int8'::pg_catalog.regtype, 'bool'::pg_catalog.regtype),
    ('int8', 'int8'),
    ('int8', 'float8'),
    ('int8', 'numeric'),
    ('int8', 'text'),
    ('int8', 'jsonb'),
    ('text', 'bool'),
    ('text', 'int8'),
    ('text', 'float8'),
    ('text', 'numeric'),
    ('text', 'text'),
    ('text', 'jsonb')
) AS standard (key, value);
