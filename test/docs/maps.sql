-- The programs of docs/maps.md, against answers in plain SQL.

DO $$ BEGIN PERFORM setseed(0.25); END $$;
CREATE TABLE token AS SELECT i, 'w' || floor(random() * 300) AS word FROM generate_series(1, 1500) AS i;

-- A request hits if fewer than capacity other pages were asked for since the last one for its page.
SELECT count(*) = misses(ARRAY(SELECT word FROM token ORDER BY i), 100), count(*) BETWEEN 400 AND 1400
FROM (SELECT i, lag(i) OVER (PARTITION BY word ORDER BY i) AS before FROM token) AS requests
WHERE before IS NULL OR (SELECT count(DISTINCT word) FROM token WHERE i > before AND i < requests.i) >= 100;
-- => t|t
