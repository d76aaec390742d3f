-- Prints the stored size of each kind of map, as a share of a jsonb's.

SELECT 'map sizes' ~ :'pattern' AS wants_sizes \gset
\if :wants_sizes

CREATE FUNCTION share_of_jsonb(kind text, entries int) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    share float8;
BEGIN
    PERFORM setseed(0.5);
    EXECUTE format('CREATE TEMP TABLE sized AS %s', maps_of(kind, entries, 1));

    -- In one row with the map, the server would compress a shorter jsonb.
    CREATE TEMP TABLE documents AS SELECT m::jsonb AS document FROM sized;
    SELECT pg_column_size(m)::float8 / pg_column_size(document) INTO share FROM sized, documents;
    DROP TABLE sized, documents;
    RETURN share;
END $$;

\echo
\echo '| Size beside jsonb | 2 | 10 | 30 | 100 | 300 | 1,000 | 10,000 | 100,000 | Target |'
\echo '|---|---|---|---|---|---|---|---|---|---|'
SELECT format('| %s | %s | %s |', kind, string_agg(figure(share), ' | ' ORDER BY entries),
              concat_ws('; ', verdict('1.00', max(share) <= 1),
                        verdict('0.33 from 1,000:', max(share) FILTER (WHERE entries >= 1000) <= 1 / 3.0) || CASE WHEN is_numbers THEN '' END))
FROM map_kinds, unnest('{2,10,30,100,300,1000,10000,100000}'::int[]) AS entries, share_of_jsonb(kind, entries) AS share
GROUP BY place, kind, is_numbers ORDER BY place;

\endif
