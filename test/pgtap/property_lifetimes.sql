-- Wherever the server keeps, copies or frees a value, an exparray behaves as a built-in array.
\ir ../property/harness.sql
\ir ../property/kinds.sql
\ir ../property/models.sql
\ir ../property/lifetimes.sql

-- By value, fixed-width by reference, variable-width, and itself expandable.
DELETE FROM kinds WHERE kind <> 'text' AND (:slow OR kind NOT IN ('int8', 'uuid', 'nested'));
DO $$ BEGIN PERFORM prepare_lifetimes(kind) FROM kinds; END $$;

SELECT plan(count(*)::int) FROM scenario_list, kinds;

WITH skipped AS (DELETE FROM scenario_list WHERE name = 'JIT' AND NOT has_jit() RETURNING name)
SELECT skip('this server has no JIT') FROM skipped, kinds;

-- A scenario that fails prints its error, and its verdict follows.
\set ON_ERROR_STOP off
SELECT scenario_statement(name, kind),
       format('SELECT scenario_verdict(%L, %L)', name, kind)
FROM scenario_list, kinds ORDER BY name COLLATE "C", kind \gexec
\set ON_ERROR_STOP on

SELECT * FROM finish();
