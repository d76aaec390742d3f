-- Measures each ratio as the median over pairs of runs. The two runs of a pair follow each other, and
-- take turns to go first, so that a change in the machine's speed favours neither.

DELETE FROM cases WHERE section || ': ' || name || ' ' || element || ' ' || size !~ :'pattern';

CREATE TABLE timers AS
SELECT id, way, per_turn, define_timer(cases, way, body) AS name
FROM cases, LATERAL (VALUES ('ours', ours), ('usual', coalesce(usual, ours)), ('best', best))
    AS ways (way, body)
WHERE body IS NOT NULL;

-- Each is another time over ours. That of "growth" is ours too, with 10,000 elements for a million.
CREATE TABLE ratios AS
SELECT id, way AS kind, id AS other_id, way AS other_way,
       CASE WHEN way = 'usual' THEN target WHEN best_is_limit THEN 0.8 ELSE best_target END AS target
FROM cases JOIN timers USING (id) WHERE way <> 'ours'
UNION ALL
SELECT large.id, 'growth', small.id, 'ours',
       CASE WHEN section IN ('look-ups', 'map costs', 'inner look-ups', 'reference costs') THEN 1 / 3.0 ELSE 1 / 2.0 END
FROM cases AS large JOIN cases AS small USING (section, name, element)
WHERE section IN ('loops', 'look-ups', 'spellings', 'branches', 'stored rows', 'grids', 'map costs', 'inner arrays',
                  'inner look-ups', 'reference costs')
  AND (large.size, small.size) = (1000000, 10000);

-- spent includes the setup.
CREATE TABLE timings (id int, kind text, pair int, is_ours bool, ns float8, bytes int8, spent interval);

CREATE VIEW medians AS
SELECT id, kind, count(*) AS pairs,
       percentile_cont('{0.25,0.5,0.75}'::float8[]) WITHIN GROUP (ORDER BY other.ns / ours.ns) AS quartiles,
       percentile_cont(0.5) WITHIN GROUP (ORDER BY ours.ns) AS ours_ns,
       percentile_cont(0.5) WITHIN GROUP (ORDER BY other.ns) AS other_ns,
       min(ours.bytes) AS ours_bytes, min(other.bytes) AS other_bytes, min(ours.spent + other.spent) AS spent
FROM timings AS ours JOIN timings AS other USING (id, kind, pair)
WHERE ours.is_ours AND NOT other.is_ours GROUP BY id, kind;

-- A statement for each run: it has its own timeout, and starts with an empty read cache.
CREATE FUNCTION runs_of(ratio ratios, first_pair int, last_pair int) RETURNS SETOF text LANGUAGE sql
BEGIN ATOMIC
    SELECT format($$DO $run$ DECLARE ns float8; bytes int8; BEGIN CALL %I(ns, bytes); INSERT INTO timings
                    VALUES (%s, %L, %s, %L, ns / %s, bytes, clock_timestamp() - statement_timestamp()); END $run$ $$,
                  name, ratio.id, ratio.kind, pair, is_ours, per_turn)
    FROM generate_series(first_pair, last_pair) AS pair,
         (VALUES (true, ratio.id, 'ours'), (false, ratio.other_id, ratio.other_way)) AS sides (is_ours, id, way)
         JOIN timers USING (id, way)
    ORDER BY pair, is_ours = (pair % 2 = 0);
END;

-- A case that measures memory needs only one.
SELECT runs_of(ratio, 1, last_pair)
FROM (SELECT ratios AS ratio, CASE WHEN most_bytes > 0 THEN 1 ELSE 3 END AS last_pair
      FROM ratios JOIN cases USING (id) ORDER BY id, kind) AS ordered \gexec

SELECT runs_of(ratio, 4, 5)
FROM (SELECT ratios AS ratio FROM ratios JOIN medians USING (id, kind)
      WHERE pairs = 3 AND spent < '0.25 s' ORDER BY id, kind) AS quick \gexec

-- Those near their target get many more. So do the quick ones that have none, and are near 1.
SELECT runs_of(ratio, pairs::int + 1, :pairs)
FROM (SELECT ratios AS ratio, pairs FROM ratios JOIN medians USING (id, kind)
      WHERE coalesce(target, 1) BETWEEN quartiles[1] / 1.2 AND quartiles[3] * 1.2
        AND (target IS NOT NULL OR pairs = 5)
      ORDER BY id, kind) AS near \gexec
