-- The word graph, from a word list on psql's input. Neighbours differ in one letter.
CREATE EXTENSION exparray;

CREATE TABLE word (spelling text COLLATE "C");
\copy word FROM pstdin WHERE spelling ~ '^[a-z]+$'
ALTER TABLE word ADD id int4 GENERATED ALWAYS AS IDENTITY PRIMARY KEY;
ANALYZE word;

CREATE TABLE step AS
WITH blanked AS (
    SELECT id, overlay(spelling PLACING '_' FROM i) AS pattern
    FROM word, generate_series(1, length(spelling)) AS i
)
SELECT a.id AS source, b.id AS target
FROM blanked AS a JOIN blanked AS b ON a.pattern = b.pattern AND a.id <> b.id;

-- All adjacency lists, end to end: that of word w is neighbours[ends[w] + 1 : ends[w + 1]].
CREATE TABLE graph AS
SELECT (SELECT 0 || exparray_agg(list_end ORDER BY id)
        FROM (SELECT id, (sum(count(target)) OVER (ORDER BY id))::int4 AS list_end
              FROM word LEFT JOIN step ON source = id
              GROUP BY id) AS lists) AS ends,
       (SELECT exparray_agg(target ORDER BY source, target DESC) FROM step) AS neighbours;
