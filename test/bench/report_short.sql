-- The mean of the short cases, and the sweep with a column for each length.

SELECT format(E'\nShort, %s: geometric mean %s', element,
              verdict(figure(exp(avg(ln(speed_up)))) || ', target 1.10', exp(avg(ln(speed_up))) >= 1.1))
FROM results WHERE section = 'short' AND target = 0.95 GROUP BY element ORDER BY element;

WITH swept AS (
    SELECT id, split_part(name, ' @', -1)::int AS length, regexp_replace(name, ' @\d+$', '') AS name,
           element, speed_up
    FROM results WHERE section = 'sweep'
), lines AS (
    SELECT 0 AS id, E'\n| Speed-up by length | Type | ' || string_agg(length::text, ' | ' ORDER BY length)
                    || E' |\n|---|---|' || repeat('---|', count(*)::int) AS line
    FROM (SELECT DISTINCT length FROM swept) AS lengths HAVING count(*) > 0
    UNION ALL
    SELECT min(id), format('| %s | %s | %s |', name, element,
                           string_agg(figure(speed_up), ' | ' ORDER BY length))
    FROM swept GROUP BY name, element
)
SELECT line FROM lines ORDER BY id;
