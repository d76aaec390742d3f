-- Prints the stored size of a million elements, in MB, for each kind of array and of storage.

SELECT 'stored: sizes' ~ :'pattern' AS wants_sizes \gset
\if :wants_sizes

CREATE FUNCTION stored_sizes(element text, value text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    sizes text;
BEGIN
    EXECUTE specialise(format($code$
        CREATE TEMP TABLE sized (a ELEMENT[], b ELEMENT[] COMPRESSION pglz, c ELEMENT[] COMPRESSION lz4,
                                 d TYPE, e TYPE(plain) COMPRESSION pglz, f TYPE(plain) COMPRESSION lz4);
        ALTER TABLE sized ALTER a SET STORAGE external, ALTER e SET STORAGE extended,
                          ALTER f SET STORAGE extended;
        INSERT INTO sized SELECT v, v, v, v, v, v
        FROM (SELECT array_agg((%s)::ELEMENT) FROM generate_series(1, 1000000) AS g) AS input (v)
        $code$, value), element, true);
    SELECT string_agg(figure(bytes / 1e6), ' | ') INTO sizes
    FROM sized, unnest(ARRAY[pg_column_size(a), pg_column_size(b), pg_column_size(c),
                             pg_column_size(d), pg_column_size(e), pg_column_size(f)]) AS bytes;
    DROP TABLE sized;
    RETURN sizes;
END $$;

\echo
\echo '| MB stored | Built-in | pglz | lz4 | exparray | pglz | lz4 |'
\echo '|---|---|---|---|---|---|---|'
SELECT format('| %s, %s | %s |', element, name, stored_sizes(element, value))
FROM unnest('{int8,text}'::text[]) AS element,
     LATERAL (VALUES ('random', random_element(element)),
                     ('100 values in a cycle', 'g % 100')) AS data (name, value)
UNION ALL
SELECT format('| %s, %s | %s |', element, name, stored_sizes(element, value))
FROM (VALUES
    ('int2', 'a noisy wave', 'round(400 * sin(g / 50.0) + 30 * random())'),
    ('int8', 'ascending, in steps of 256', '256 * (40 * g::int8 + floor(random() * 40))'),
    ('float8', 'temperatures to a tenth',
     'round((12 + 9 * sin(g / 1394.0) + 4 * sin(g / 3.82) + random())::numeric, 1)')
) AS series (element, name, value);

\endif
