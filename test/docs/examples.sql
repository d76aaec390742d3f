-- The programs of docs/examples.md, against answers that use neither them nor an exparray.

DO $$ BEGIN PERFORM setseed(0.25); END $$;

-- Edges lead upwards, so there is no cycle. Node 1 has a long list.
TRUNCATE edge;
INSERT INTO edge
SELECT least(p, q), greatest(p, q)
FROM (SELECT CASE WHEN i % 2 = 0 THEN 1 ELSE 1 + floor(random() * 3000) END, 1 + floor(random() * 3000)
      FROM generate_series(1, 4000) AS i) AS pairs (p, q)
WHERE p <> q;

WITH RECURSIVE reached (node) AS (SELECT 1 UNION SELECT dst FROM reached JOIN edge ON src = node)
SELECT exparray_sort(reach(1))::int4[] = array_agg(node ORDER BY node), count(*) BETWEEN 1500 AND 2999
FROM reached;
-- => t|t

WITH sorted AS (SELECT * FROM unnest(in_order(3000)) WITH ORDINALITY AS s (node, place))
SELECT (SELECT count(DISTINCT node) FROM sorted), bool_and(p.place < q.place)
FROM edge JOIN sorted AS p ON p.node = src JOIN sorted AS q ON q.node = dst;
-- => 3000|t

CREATE TABLE item AS
SELECT i, 1 + (random() * 600)::int AS weight, (random() * 100)::int AS worth FROM generate_series(0, 9) AS i;
SELECT knapsack(exparray_agg(weight ORDER BY i), exparray_agg(worth ORDER BY i), 1500)
       = (SELECT max(total) FROM (SELECT sum(worth) FROM generate_series(1, 1023) AS chosen, item
                                  WHERE chosen >> i & 1 = 1 GROUP BY chosen HAVING sum(weight) <= 1500) AS s (total))
FROM item;
-- => t

-- Whole lengths, so that sums are exact. A walk longer than the farthest node is of no use.
TRUNCATE road;
INSERT INTO road
SELECT 1 + floor(random() * 100), 1 + floor(random() * 100), 1 + floor(random() * 9)
FROM generate_series(1, 250);

WITH RECURSIVE walk (node, length) AS (
    SELECT (SELECT min(origin) FROM road), 0::float8
    UNION
    SELECT destination, walk.length + road.length
    FROM walk JOIN road ON origin = node WHERE walk.length < 150
), shortest AS (
    SELECT node, min(length) FROM generate_series(1, 100) AS node LEFT JOIN walk USING (node)
    GROUP BY node
)
SELECT distances((SELECT min(origin) FROM road), 100)::float8[] = array_agg(min ORDER BY node),
       count(min) BETWEEN 50 AND 99
FROM shortest;
-- => t|t

WITH RECURSIVE board (n, queens) AS (
    SELECT n, '{}'::int[] FROM generate_series(1, 7) AS n
    UNION ALL
    SELECT n, queens || c FROM board, generate_series(1, n) AS c
    WHERE cardinality(queens) < n AND NOT EXISTS (
        SELECT FROM unnest(queens) WITH ORDINALITY AS q (other, r)
        WHERE c = other OR abs(c - other) = cardinality(queens) + 1 - r)
)
SELECT array_agg(queens(n) ORDER BY n), array_agg(ways ORDER BY n)
FROM (SELECT n, count(*) FILTER (WHERE cardinality(queens) = n) AS ways
      FROM board GROUP BY n) AS counts;
-- => {1,0,0,2,10,4,40}|{1,0,0,2,10,4,40}

WITH RECURSIVE sequence (origin, here) AS (
    SELECT i, i::int8 FROM generate_series(1, 1000) AS i
    UNION ALL
    SELECT origin, CASE here % 2 WHEN 0 THEN here / 2 ELSE 3 * here + 1 END
    FROM sequence WHERE here > 1
)
SELECT collatz_steps(1000)::int4[] = array_agg(steps ORDER BY origin)
FROM (SELECT origin, count(*)::int4 - 1 AS steps FROM sequence GROUP BY origin) AS lengths;
-- => t

-- One purchase after all the offers takes the cheapest units.
WITH offers AS (SELECT i, 10 + i % 3 AS price, 1 + i % 7 AS quantity FROM generate_series(1, 6000) AS i)
SELECT turnover(array_agg(price ORDER BY i) || 99, array_agg(quantity ORDER BY i) || -20001)
       = (SELECT sum(price) FROM (SELECT price FROM offers, generate_series(1, quantity) ORDER BY price LIMIT 20001) AS units)
FROM offers;
-- => t
