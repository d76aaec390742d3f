-- Every function and operator agrees with its built-in twin, or with an answer worked out in SQL.
\ir ../property/harness.sql
\ir ../property/kinds.sql
\ir ../property/models.sql
\ir ../property/functions.sql

DELETE FROM kinds WHERE :slow AND kind NOT IN ('int4', 'float8', 'text_icu', 'macaddr');
DO $$ BEGIN PERFORM prepare_functions(kind) FROM kinds; END $$;

CREATE TABLE runs AS
SELECT kind, kernels, shortest, longest, scaled(trials) AS trials
FROM kinds, usable_kernels() AS kernels,
     (VALUES (0, 70, 9), (200, 1200, 1)) AS sizes (shortest, longest, trials)
WHERE ('kernel' = ANY (abilities) OR kernels = 'portable') AND (shortest = 0 OR NOT :slow);

SELECT plan(count(*)::int + 3 + (NOT :has_icu)::int) FROM runs;
SELECT skip('this server has no ICU: text under its collations') WHERE NOT :has_icu;
SET track_functions = 'all';

SELECT format('SELECT holds(%L, %L)',
              format('run_functions_%s(%L, %s, %s, %s)', kind, kernels, shortest, longest, trials),
              format('functions on %s to %s elements of %s, %s', shortest, longest, kind, kernels))
FROM runs ORDER BY kind, kernels, shortest \gexec

DO $$ BEGIN PERFORM pg_stat_force_next_flush(); END $$;
\if :slow
SELECT skip('too few calls have been made', 2);
\else
SELECT is_empty('TABLE uncalled_functions', 'every function has been called');
SELECT is_empty('SELECT call FROM function_list WHERE id NOT IN (TABLE answered_calls)',
                'every call has had an answer');
\endif
SELECT is_empty('TABLE leftover_contexts', 'no memory context is left');
SELECT * FROM finish();
