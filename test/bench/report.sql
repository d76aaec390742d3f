-- Prints the best time of each way as Markdown tables. A speed-up is the other's time over ours.

CREATE VIEW results AS
SELECT cases.*, ours_ns, usual_ns / ours_ns AS speed_up, best_ns / ours_ns AS best_speed_up,
       usual_ns, memory, ours_bytes
FROM cases, LATERAL (
    SELECT min(ns) FILTER (WHERE way = 'ours') AS ours_ns,
           min(ns) FILTER (WHERE way = 'usual') AS usual_ns,
           min(ns) FILTER (WHERE way = 'best') AS best_ns,
           min(bytes) FILTER (WHERE way = 'ours') AS ours_bytes,
           greatest(min(bytes) FILTER (WHERE way = 'ours'), 8192)::float8
               / greatest(min(bytes) FILTER (WHERE way = 'usual'), 8192) AS memory
    FROM timings WHERE timings.id = cases.id) AS best;

CREATE FUNCTION figure(number float8) RETURNS text LANGUAGE sql
RETURN to_char(number, CASE WHEN number < 10 THEN 'FM0.00' WHEN number < 100 THEN 'FM990.0'
                            ELSE 'FM999,999,990' END);

CREATE FUNCTION duration(ns float8) RETURNS text LANGUAGE sql
RETURN CASE WHEN ns < 1e3 THEN figure(ns) || ' ns' WHEN ns < 1e6 THEN figure(ns / 1e3) || ' µs'
            ELSE figure(ns / 1e6) || ' ms' END;

CREATE FUNCTION verdict(target text, is_met bool) RETURNS text LANGUAGE sql
RETURN target || CASE WHEN is_met THEN ' met' ELSE ' MISSED' END;

CREATE VIEW cells AS
SELECT id, section, ARRAY[
    name, element, to_char(size, 'FM999,999,999'), duration(ours_ns),
    duration(usual_ns) || CASE WHEN usual_name = 'built-in' THEN '' ELSE ', ' || usual_name END,
    figure(speed_up), coalesce(figure(best_speed_up) || ', ' || best_name, ''),
    concat_ws('; ',
        CASE WHEN best_is_limit AND speed_up < target AND speed_up / best_speed_up < target
             THEN verdict(figure(target) || ' is past the limit; 0.80 of it', best_speed_up >= 0.8)
             ELSE verdict(figure(target), speed_up >= target) END,
        verdict(figure(best_target), best_speed_up >= best_target),
        CASE WHEN section = 'versions' THEN verdict('memory ' || figure(memory) || ':', memory <= 2) END,
        verdict(ours_bytes / size || ' bytes of ' || most_bytes || ':', ours_bytes <= most_bytes * size),
        (SELECT verdict(figure(r.ours_ns / small.ours_ns) || ' of 10,000:',
                        r.ours_ns <= CASE WHEN r.section IN ('look-ups', 'map costs') THEN 3 ELSE 2 END * small.ours_ns)
         FROM results AS small
         WHERE r.section IN ('loops', 'look-ups', 'spellings', 'grids', 'map costs') AND r.size = 1000000
           AND (small.section, small.name, small.element, small.size)
               = (r.section, r.name, r.element, 10000)))] AS cells
FROM results AS r WHERE section <> 'sweep'
UNION ALL
SELECT min(id) - 0.5, section,
       ARRAY[upper(left(section, 1)) || substr(section, 2), 'Type', 'Elements', 'exparray', 'Beside', 'Speed-up',
             'Over best idiom', 'Target']
FROM results WHERE section <> 'sweep' GROUP BY section;

\pset format unaligned
\pset tuples_only on
SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1) || ', '
       || current_setting('exparray.kernels', true) || ' kernels, best of ' || :runs || ' runs';

WITH padded AS (
    SELECT id, place, rpad(cell, max(length(cell)) OVER (PARTITION BY section, place)) AS cell
    FROM cells, unnest(cells) WITH ORDINALITY AS c (cell, place)
), lines AS (
    SELECT id, '| ' || string_agg(cell, ' | ' ORDER BY place) || ' |' AS line FROM padded GROUP BY id
)
SELECT CASE WHEN id = round(id) THEN line
            ELSE E'\n' || line || E'\n' || regexp_replace(line, '[^|]', '-', 'g') END
FROM lines ORDER BY id;
