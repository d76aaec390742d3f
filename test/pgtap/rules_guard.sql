-- The life of a guarded result. A deleted one is outside the tree of contexts, but its store is
-- not, so these tests count stores.
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TABLE source AS SELECT exparray_agg(i::text) AS a FROM generate_series(1, 2000) AS i;
CREATE FUNCTION stores() RETURNS int RETURN probe_contexts('exparray store');

\set result 'probe_result(NULL::exparray_text)'
\set is_intact '(SELECT ' :result ' = a FROM source)'
\set owns_store 'probe_owned_memory(' :result ') > 2000 * 8'

CREATE PROCEDURE start_row(VARIADIC steps text[] DEFAULT '{}') LANGUAGE sql
BEGIN ATOMIC
    SELECT probe_start_row(a) FROM source;
    SELECT probe_consume(step) FROM unnest(steps) AS step;
END;

CREATE FUNCTION after_steps(steps text[], OUT is_intact bool, OUT during int, OUT after int)
LANGUAGE plpgsql AS $$
BEGIN
    CALL start_row(VARIADIC steps);
    during := stores();
    is_intact := during > 0 AND probe_result(NULL::exparray_text) = (SELECT a FROM source);
    PERFORM probe_end_row();
    after := stores();
END
$$;

SELECT is(after_steps(steps)::text, '(t,1,0)', format('lasts as long as its row after %s', steps))
FROM (VALUES ('{}'::text[]), ('{delete}'), ('{delete, delete}'), ('{reset}'), ('{reset, delete}'),
             ('{adopt, delete}'), ('{adopt, reset adopter}'),
             ('{delete, adopt, reset adopter}')) AS cases (steps);

CALL start_row('delete', 'adopt');
DO 'BEGIN PERFORM probe_end_row(); END';
SELECT ok(:is_intact, 'one consumer deletes it and the next adopts it: it outlives the row');
SELECT ok(:owns_store, 'and has its store back');
DO $$BEGIN PERFORM probe_consume('reset adopter'); END$$;
SELECT is(stores(), 0, 'and goes with its new parent');

-- Edits

CALL start_row('adopt');
SELECT is(exparray_last(exparray_append(:result, 'x')), 'x', 'a function edits it');
SELECT is(exparray_first((:result)[2:]), '2', 'a slice narrows it');
SELECT is(exparray_first(probe_set(:result, 1, 'x'::text)), 'x', 'the C API edits it');
SELECT ok(:is_intact, 'and none of that shows');
DO 'BEGIN PERFORM probe_end_row(); END';
SELECT is(probe_address(probe_append(:result, 'x'::text)), probe_address(:result),
          'once the row has ended, the C API edits it in place');
DO $$BEGIN PERFORM probe_consume('delete'); END$$;
SELECT is(stores(), 0, 'and deleting it frees it at once');

-- A newer version lives, so reading all of the result moves it to a store of its own.

CALL start_row('adopt');
SELECT probe_hold(exparray_swap(:result, 1, 2)) AS newer \gset
SELECT is(stores(), 1, 'an edit shares its store');
SELECT ok(:is_intact, 'it is right after a move');
SELECT is(stores(), 2, 'to a second store');
DO $$BEGIN PERFORM probe_consume('delete'); END$$;
SELECT is(stores(), 2, 'which deleting it leaves alone');
DO $$BEGIN PERFORM probe_consume('adopt'), probe_end_row(); END$$;
SELECT ok(:owns_store, 'and which it owns once the row has ended');
SELECT alike(probe_held(:newer), '{2,1,3,%', 'the newer version is right too');
DO $$BEGIN PERFORM probe_consume('reset adopter'), probe_release(); END$$;
SELECT is(stores(), 0, 'both stores are freed');

DO $$BEGIN PERFORM probe_start_row(probe_as(a, 'read-only')) FROM source; END$$;
DO $$BEGIN PERFORM probe_consume('adopt'); END$$;
SELECT probe_hold(exparray_swap(:result, 1, 2)) AS newer \gset
SELECT ok(:is_intact, 'a result that began on a shared store moves too');
DO 'BEGIN PERFORM probe_end_row(); END';
SELECT ok(:owns_store, 'and owns its new store once the row has ended');
DO $$BEGIN PERFORM probe_consume('reset adopter'), probe_release(); END$$;

CALL start_row('delete');
SELECT is((:result)[1], '1', 'a deleted result lends an element');
SELECT probe_hold(exparray_swap(:result, 1, 2)) AS newer \gset
SELECT ok(:is_intact, 'and then moves');
DO 'BEGIN PERFORM probe_release(); END';
SELECT is(stores(), 2, 'it keeps the old store for that element');
DO 'BEGIN PERFORM probe_end_row(); END';
SELECT is(stores(), 0, 'until the row ends');

CALL start_row();
SELECT probe_hold(exparray_swap(:result, 1, 2)) AS newer \gset
DO 'BEGIN PERFORM probe_end_row(); END';
SELECT alike(probe_held(:newer), '{2,1,3,%', 'an edit of it outlives the row');
DO 'BEGIN PERFORM probe_release(); END';
SELECT is(stores(), 0, 'and frees the store');

-- In the server's own hands. From version 18 on, PL/pgSQL deletes the argument that it replaces.

CREATE FUNCTION replace_argument(a exparray_text, divisor int) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    a := exparray_reverse(a);
    RETURN a[1]::int / divisor;
END
$$;

SELECT cmp_ok(max(stores() + 0 * replace_argument(a[1:i], 1)), '<=', 2,
              'results do not pile up from row to row')
FROM source, generate_series(1, 200) AS i;

SELECT throws_ok('SELECT replace_argument(a[1:9], 0) FROM source', '22012');
SELECT is(stores(), 0, 'an error that is caught frees a result');

CREATE PROCEDURE end_transaction(a exparray_text, ending text, INOUT seen text DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
    edited exparray_text := exparray_swap(a, 1, 2);
BEGIN
    IF ending = 'commit' THEN COMMIT; ELSE ROLLBACK; END IF;
    seen := a;
    a := NULL;
    IF ending = 'commit' THEN COMMIT; ELSE ROLLBACK; END IF;
    seen := seen || edited::text;
END
$$;

CALL end_transaction(exparray('{a,b}'::text[]) || left('c', 1 + random()::int), 'commit') \gset
SELECT is(:'seen'::text || stores(), '{a,b,c}{b,a,c}0', 'an argument lasts through a COMMIT');
CALL end_transaction(exparray('{a,b}'::text[]) || left('c', 1 + random()::int), 'rollback') \gset
SELECT is(:'seen'::text || stores(), '{a,b,c}{b,a,c}0', 'and through a ROLLBACK');

-- ANALYZE evaluates the expressions of all sampled rows in one context.
CREATE TABLE sampled AS
SELECT exparray(ARRAY[(i % 2)::text, 'z']) AS a FROM generate_series(1, 200) AS i;
CREATE STATISTICS of_results (mcv) ON (a[1:1]), ((a || 'y'::text)[3]) FROM sampled;
ANALYZE sampled;
SELECT bag_eq($$SELECT unnest(most_common_vals[:][1:1]) FROM pg_stats_ext$$,
              ARRAY['{0}', '{1}'], 'extended statistics keep many results at once');
SELECT is(stores(), 0, 'and free them');

SELECT finish();
