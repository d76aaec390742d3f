-- No bytes, stored or given as input, crash a function or lead it outside them.
\ir ../fixtures/bytes.sql
\ir ../property/harness.sql
CREATE EXTENSION probe;
\ir ../property/fuzz.sql

SELECT plan(2 * count(*)::int + 2) FROM fuzzed;
SELECT format('SELECT holds(%L, %L)',
              format('fuzz_%s(f, %s) FROM fuzzed AS f WHERE element = %L', bytes, scaled(rounds),
                     element),
              format('%s bytes of %s', bytes, element))
FROM fuzzed, (VALUES ('stored', 100), ('input', 500)) AS runs (bytes, rounds)
ORDER BY bytes, element \gexec
SELECT holds(format('fuzz_maps(%s)', scaled(3000)), 'bytes of maps');
SELECT is_empty('TABLE leftover_contexts', 'no memory context is left');
SELECT * FROM finish();
