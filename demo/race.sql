-- Times each way of finding a ladder, and checks that their ladders are equally long.

-- Each query takes the two words as $1 and $2. One with a head start is listed apart from the race.
CREATE TABLE way (place int4 PRIMARY KEY, name text, query text, head_start bool DEFAULT false);
INSERT INTO way VALUES
    (1, 'exparray: a queue and a visited list', 'SELECT ladder($1, $2)', false),
    (2, 'built-in arrays, the same code', 'SELECT ladder_with_arrays($1, $2)', false),
    (3, 'a head index, and jsonb for the sets', 'SELECT ladder_with_jsonb($1, $2)', false),
    (4, 'a temporary table, a join for each level', 'SELECT ladder_with_table($1, $2)', false),
    (5, 'word numbers, a graph and a head index', 'SELECT ladder_with_numbers($1, $2)', false),
    (6, 'word numbers, the graph built beforehand',
     'SELECT search_graph(graph, $1, $2) FROM prepared', true);

CREATE TABLE prepared (graph graph);
ALTER TABLE prepared ALTER graph SET STORAGE external;

-- ms is NULL for a turn that was stopped at the time limit.
CREATE TABLE turn (place int4 REFERENCES way, ms numeric);

-- Runs one way once, unless it was stopped before or has already had a second in all.
-- The caller's statement_timeout is the time limit; any other cancel is passed on.
CREATE PROCEDURE take_turn(of_place int4, from_word text, to_word text, expected_rungs int4)
LANGUAGE plpgsql AS $$
DECLARE
    runner way := (SELECT way FROM way WHERE place = of_place);
    time_limit interval := current_setting('statement_timeout');
    started timestamptz;
    elapsed interval;
    rungs text[];
BEGIN
    IF (SELECT bool_or(ms IS NULL) OR sum(ms) > 1000 FROM turn WHERE place = of_place) THEN
        RETURN;
    END IF;

    started := clock_timestamp();
    EXECUTE runner.query INTO rungs USING from_word, to_word;
    elapsed := clock_timestamp() - started;

    IF cardinality(rungs) IS DISTINCT FROM expected_rungs THEN
        RAISE '"%" found a ladder of another length: %', runner.name, rungs;
    END IF;
    INSERT INTO turn VALUES (of_place, 1000 * extract(epoch FROM elapsed));
EXCEPTION WHEN query_canceled THEN
    IF clock_timestamp() < statement_timestamp() + time_limit THEN
        RAISE;
    END IF;
    INSERT INTO turn VALUES (of_place, NULL);
END $$;

-- A line for each way, with its best time and the ratio of that to the first way's.
CREATE VIEW result AS
SELECT place, head_start,
       format('  %-42s%s', name,
              CASE WHEN ms IS NULL THEN 'stopped at the time limit'
                   ELSE format('%8s ms%8sx', round(ms, 1), round(ms / first_ms, 2)) END) AS line
FROM way
JOIN (SELECT place, min(ms) AS ms, first_value(min(ms)) OVER (ORDER BY place) AS first_ms
      FROM turn GROUP BY place) AS best USING (place);
