-- Prints the ladder between the psql variables "from" and "to", and then runs the race.
\pset format unaligned
\pset tuples_only on

SELECT coalesce(
    (SELECT format('"%s" is not in the word list.', given)
     FROM unnest(ARRAY[:'from', :'to']) WITH ORDINALITY AS words (given, place)
     WHERE NOT EXISTS (SELECT FROM word WHERE spelling = given)
     ORDER BY place LIMIT 1),
    CASE WHEN length(:'from') <> length(:'to')
         THEN format('No ladder leads from "%s" to "%s": they differ in length.', :'from', :'to')
    END) AS refusal \gset
\if :{?refusal}
    \echo :refusal
    \quit
\endif

SELECT coalesce(cardinality(rungs)::text, 'NULL') AS rungs,
       CASE WHEN rungs IS NULL THEN format('No ladder leads from "%s" to "%s".', :'from', :'to')
            ELSE format('%s (%s %s)', array_to_string(rungs, ' -> '), cardinality(rungs) - 1,
                        CASE cardinality(rungs) WHEN 2 THEN 'step' ELSE 'steps' END)
       END AS answer
FROM ladder(:'from', :'to') AS rungs \gset
\echo :answer

SELECT format(E'\nEach way starts from the plain list of %s words of that length.\n'
              'Best of up to 9 turns; a turn is stopped after %s.\n',
              cardinality(words_as_long_as(:'from')), :'time_limit');

TRUNCATE turn, prepared;
INSERT INTO prepared VALUES (graph_of(words_as_long_as(:'from')));

-- Neither compiling a query nor spilling to disk should count against the ways that use queries.
SET jit = off;
SET work_mem = '64MB';

-- The ways take turns in rotation. Each turn is a statement, so each has the whole time limit.
SET statement_timeout = :'time_limit';
SELECT format('CALL take_turn(%s, %L, %L, %s)', place, :'from', :'to', :'rungs')
FROM generate_series(1, 9) AS round, way
ORDER BY round, place \gexec
RESET statement_timeout;

SELECT line FROM result WHERE NOT head_start ORDER BY place;
\echo '\nWith a head start, for a program that asks many times about a list that never changes:\n'
SELECT line FROM result WHERE head_start ORDER BY place;
\echo '\nEvery search that finished agrees on the length of the ladder, or that there is none.'
