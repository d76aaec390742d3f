-- Runs the ways of each case in turn, several times, so that a busy moment does not favour one.

DELETE FROM cases WHERE section || ': ' || name || ' ' || element || ' ' || size !~ :'pattern';

CREATE TABLE timers AS
SELECT id, way, per_turn, define_timer(cases, way, body) AS name
FROM cases, LATERAL (VALUES ('ours', ours), ('usual', coalesce(usual, ours)), ('best', best))
    AS ways (way, body)
WHERE body IS NOT NULL;

-- A statement for each run: it has its own timeout, and starts with an empty read cache.
SELECT format($$DO 'DECLARE ns float8; bytes int8; BEGIN CALL %I(ns, bytes);
                    INSERT INTO timings VALUES (%s, ''%s'', ns / %s, bytes); END'$$,
              name, id, way, per_turn)
FROM timers, generate_series(1, :runs) AS run
ORDER BY id, run, way \gexec
