-- Draws the speed-ups for int8 as bars on a logarithmic scale, from 0.1 to 100,000.

CREATE FUNCTION chart_x(speed_up float8) RETURNS int LANGUAGE sql
RETURN 290 + 75 * (log(least(greatest(speed_up, 0.1), 1e5)) + 1);

CREATE FUNCTION chart_text(x int, y int, anchor text, words text) RETURNS xml LANGUAGE sql
RETURN xmlelement(NAME text, xmlattributes(x, y, anchor AS "text-anchor"), words);

\out :chart
WITH bars AS (
    SELECT name || CASE WHEN section = 'stored' THEN ' of a stored value' ELSE '' END
               || ' (' || to_char(size, 'FM999,999,999') || ')' AS label,
           speed_up, 30 + 20 * (row_number() OVER (ORDER BY id))::int AS y
    FROM results
    WHERE element = 'int8' AND target IS NOT NULL
      AND (section IN ('loops', 'functions') OR name = 'one element'
           OR section = 'look-ups' AND name IN ('visited list', 'sliding window'))
      AND name !~ 'groups|FROM'
), frame AS (
    SELECT coalesce(max(y), 30) + 22 AS bottom FROM bars
)
SELECT concat_ws(E'\n',
    format('<svg xmlns="http://www.w3.org/2000/svg" width="790" height="%s" '
           'font-family="sans-serif" font-size="12">', bottom + 26),
    '<rect width="100%" height="100%" fill="white"/>',
    chart_text(395, 24, 'middle', 'Times faster than the usual built-in code (int8, PostgreSQL '
                                  || current_setting('server_version_num')::int / 10000 || ')'),
    (SELECT string_agg(format('<path d="M%s 42V%s" stroke="%s"/>', chart_x(tick), bottom,
                              CASE WHEN tick = 1 THEN 'black' ELSE '#ddd' END)
                       || chart_text(chart_x(tick), bottom + 16, 'middle', name), E'\n')
     FROM unnest('{0.1,1,10,100,"1,000","10,000","100,000"}'::text[]) AS name,
          CAST(replace(name, ',', '') AS float8) AS tick),
    (SELECT string_agg(concat(
         chart_text(280, y + 11, 'end', label),
         format('<path d="M%s %sH%s" stroke="#336791" stroke-width="14"/>', chart_x(1), y + 7,
                chart_x(speed_up)),
         chart_text(chart_x(greatest(speed_up, 1)) + 5, y + 11, 'start', figure(speed_up))), E'\n')
     FROM bars),
    '</svg>')
FROM frame;
\out
