-- Prints the medians as Markdown tables. A speed-up is the other's time over ours.

CREATE TABLE results AS
SELECT cases.*, over_usual.ours_ns, over_usual.other_ns AS usual_ns, over_usual.ours_bytes,
       greatest(over_usual.ours_bytes, 8192)::float8 / greatest(over_usual.other_bytes, 8192) AS memory,
       over_usual.quartiles[2] AS speed_up, over_best.quartiles[2] AS best_speed_up, over_usual, over_best
FROM cases JOIN medians AS over_usual ON (over_usual.id, over_usual.kind) = (cases.id, 'usual')
           LEFT JOIN medians AS over_best ON (over_best.id, over_best.kind) = (cases.id, 'best');

CREATE FUNCTION figure(number float8) RETURNS text LANGUAGE sql
RETURN to_char(number, CASE WHEN number < 9.995 THEN 'FM0.00' WHEN number < 99.95 THEN 'FM990.0'
                            ELSE 'FM999,999,990' END);

-- With its quartiles, if it had the further pairs.
CREATE FUNCTION figure(ratio medians) RETURNS text LANGUAGE sql
RETURN figure(ratio.quartiles[2])
       || CASE WHEN ratio.pairs > 5 THEN format(' (%s–%s)', figure(ratio.quartiles[1]), figure(ratio.quartiles[3]))
               ELSE '' END;

CREATE FUNCTION duration(ns float8) RETURNS text LANGUAGE sql
RETURN CASE WHEN ns < 1e3 THEN figure(ns) || ' ns' WHEN ns < 1e6 THEN figure(ns / 1e3) || ' µs'
            ELSE figure(ns / 1e6) || ' ms' END;

CREATE FUNCTION verdict(target text, is_met bool) RETURNS text LANGUAGE sql
RETURN target || CASE WHEN is_met THEN ' met' ELSE ' MISSED' END;

CREATE VIEW cells AS
SELECT id, section, ARRAY[
    name, element, to_char(size, 'FM999,999,999'), duration(ours_ns),
    duration(usual_ns) || CASE WHEN usual_name = 'built-in' THEN '' ELSE ', ' || usual_name END,
    figure(over_usual), coalesce(figure(over_best) || ', ' || best_name, ''),
    concat_ws('; ',
        CASE WHEN best_is_limit AND speed_up < target AND speed_up / best_speed_up < target
             THEN verdict(figure(target) || ' is past the limit; 0.80 of it', best_speed_up >= 0.8)
             ELSE verdict(figure(target), speed_up >= target) END,
        verdict(figure(best_target), best_speed_up >= best_target),
        CASE WHEN section = 'versions' THEN verdict('memory ' || figure(memory) || ':', memory <= 2) END,
        verdict(ours_bytes / size || ' bytes of ' || most_bytes || ':', ours_bytes <= most_bytes * size),
        (SELECT verdict(figure(1 / quartiles[2]) || ' of 10,000:', quartiles[2] >= ratios.target)
         FROM ratios JOIN medians USING (id, kind) WHERE (id, kind) = (r.id, 'growth')))] AS cells
FROM results AS r WHERE section <> 'sweep'
UNION ALL
SELECT min(id) - 0.5, section,
       ARRAY[upper(left(section, 1)) || substr(section, 2), 'Type', 'Elements', 'exparray', 'Beside', 'Speed-up',
             'Over best idiom', 'Target']
FROM results WHERE section <> 'sweep' GROUP BY section;

\pset format unaligned
\pset tuples_only on
SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1) || ', '
       || current_setting('exparray.kernels', true) || ' kernels; medians of up to 5 pairs of runs, or of '
       || :pairs || ' where the quartiles follow';

WITH padded AS (
    SELECT id, place, rpad(cell, max(length(cell)) OVER (PARTITION BY section, place)) AS cell
    FROM cells, unnest(cells) WITH ORDINALITY AS c (cell, place)
), lines AS (
    SELECT id, '| ' || string_agg(cell, ' | ' ORDER BY place) || ' |' AS line FROM padded GROUP BY id
)
SELECT CASE WHEN id = round(id) THEN line
            ELSE E'\n' || line || E'\n' || regexp_replace(line, '[^|]', '-', 'g') END
FROM lines ORDER BY id;
