-- How much memory values take, and that it is counted and given back.
\ir ../fixtures/slow.sql
\getenv turns EXPARRAY_TEST_TURNS
\if :slow
\set length 20000
\set turns 3000
\else
\set length 1000000
\endif
\if :{?turns}
\else
\set turns 100000
\endif
CREATE EXTENSION probe;
SELECT no_plan();

-- Runs a statement again and again on a, a version of first, while the caller holds first.
-- peak is the most that exparray contexts held; growth is that of the whole backend, in bytes,
-- from the first quarter of the turns to the last.
CREATE FUNCTION measure(statement text, first anyelement, turns int, OUT peak int8,
                        OUT growth int8, OUT is_first_intact bool)
LANGUAGE plpgsql AS $outer$
DECLARE
    image text := first::text;
    figures int8[];
BEGIN
    EXECUTE format($code$
        CREATE OR REPLACE FUNCTION run(a %s, turns int) RETURNS int8[] LANGUAGE plpgsql AS $$
        DECLARE
            b a%%TYPE;
            x text;
            peak int8 := 0;
            totals int8[] := '{0, 0, 0, 0}';
        BEGIN
            FOR i IN 1..turns LOOP
                %s;
                CONTINUE WHEN i %% 97 <> 0 AND i < turns;
                peak := greatest(peak, probe_memory());
                totals[(i - 1) / (turns / 4) + 1] :=
                    greatest(totals[(i - 1) / (turns / 4) + 1], probe_memory(''));
            END LOOP;
            RETURN ARRAY[peak, totals[4] - totals[1]];
        END $$ $code$, pg_typeof(first), statement);
    first := probe_as(first, 'read-write');
    figures := run(first, turns);
    peak := figures[1];
    growth := figures[2];
    is_first_intact := first::text = image;
END
$outer$;

SELECT cmp_ok(peak, '<=', 9 * :length::int8, 'nine bytes for each int4, by ' || statement)
       || E'\n' || diag(format('%s bytes', peak))
FROM unnest(ARRAY['a := a || i', 'a := i || a', 'a[i] := i']) AS statement,
     measure(statement, '{}'::exparray_int4, :length);

SELECT cmp_ok(probe_owned_memory(probe_as(exparray_agg(i), 'read-write')), '<=',
              4 * :length::int8 + 4096, 'an expanded value has no spare room until it grows')
FROM generate_series(1, :length) AS i;

-- The allocator's blocks vary with what a context was used for before, hence the slack.
SELECT ok(peak < 256 * 1024 AND growth < 32 * 1024 AND is_first_intact, name)
       || E'\n' || diag(format('peak %s bytes, growth %s bytes', peak, growth))
FROM (VALUES
    ('overwriting text', $$a[i % 100 + 1] := repeat('x', i % 50)$$),
    ('overwriting with an element', 'a[i % 100 + 1] := a[i * 7::int8 % 100 + 1]'),
    ('overwriting with NULL', $$a[i % 100 + 1] := CASE WHEN i % 3 = 0 THEN 'x' END$$),
    ('overwriting a slice', 'a[2:4] := a[7:9]'),
    ('a queue', 'a := a || i::text; x := a[1]; a := exparray_shift(a)'),
    ('a queue by slices', 'a := a[2:] || a[1]'),
    ('a queue the other way', 'a := exparray_pop(i::text || a)'),
    ('a heap', 'a := exparray_heap_pop(exparray_heap_push(a, i::text))'),
    ('inserting and deleting', 'a := exparray_delete(exparray_insert(a, 30, i::text), 60)'),
    ('edits that are thrown away', 'b := exparray_swap(a || i::text, 1, 2); b := NULL'),
    ('two versions that leapfrog', 'b := exparray_swap(a, 1, 2); a := probe_set(b, 3, i::text)'),
    ('the C API', 'a := probe_rotate(a, 2)')
) AS loops (name, statement),
    measure(statement, exparray_fill('first'::text, 100), :turns);

SELECT ok(peak < 256 * 1024 AND growth < 32 * 1024 AND is_first_intact, 'a queue of int8')
FROM measure('a := exparray_shift(a || i)', exparray_fill(0::int8, 100), :turns);

SELECT ok(peak < 256 * 1024 AND growth < 32 * 1024 AND is_first_intact, 'edits that errors undo')
FROM measure('BEGIN b := a || i::text; x := 1 / (i - i); EXCEPTION WHEN OTHERS THEN END',
             exparray_fill('first'::text, 100), :turns / 5);

SET client_min_messages = warning;
SELECT exparray_create_type('exparray_text', 'pages') \gset
SELECT ok(peak < 1024 * 1024 AND growth < 128 * 1024 AND is_first_intact, name)
       || E'\n' || diag(format('peak %s bytes, growth %s bytes', peak, growth))
FROM (VALUES
    ('overwriting in long rows', $$a[i % 3 + 1][i % 1000 + 1] := repeat('x', i % 20)$$, 1),
    ('rows that grow and are cut', $$a[1] := a[1] || 'x'::text; IF i % 2000 = 0 THEN a[1] := a[2]; END IF$$, 1),
    ('rows that are shared now and then', 'a[1][i % 1000 + 1] := i % 7; IF i % 100 = 0 THEN b := a; END IF', 1),
    ('rows that are saved and restored', 'b := a; a[2][1] := i % 7; a := b', 20)
) AS loops (name, statement, slower),
    measure(statement, array_fill('first'::text, '{3,1000}')::pages, greatest(:turns / slower / 4 * 4, 400));

CREATE FUNCTION after_shrinking(length int) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := exparray_fill('some text'::text, length);
BEGIN
    WHILE cardinality(a) > 10 LOOP
        a := exparray_pop(a);
    END LOOP;
    RETURN probe_memory();
END
$$;
SELECT cmp_ok(after_shrinking(:turns), '<', 64 * 1024::int8, 'an array that shrinks gives back');

CREATE FUNCTION after_growing(length int) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    small exparray_text := exparray_fill('some text'::text, 10);
    large exparray_text := small || 'more'::text;
BEGIN
    FOR i IN 1..length LOOP
        large := large || i::text;
    END LOOP;
    large := NULL;
    RETURN probe_memory();
END
$$;
SELECT cmp_ok(after_growing(:turns), '<', 64 * 1024::int8,
              'a small version does not keep what a large one grew');

-- Hash aggregation.

CREATE AGGREGATE by_append(text) (SFUNC = exparray_append, STYPE = exparray_text);
CREATE AGGREGATE by_cat(exparray_text) (SFUNC = exparray_cat, STYPE = exparray_text);
CREATE AGGREGATE by_heap(text) (SFUNC = exparray_heap_push, STYPE = exparray_text, INITCOND = '{}');

-- Few enough groups that their number alone causes no spill: only their states can.
CREATE TABLE items AS
SELECT i / 20 AS key, lpad(i::text, 400) AS value FROM generate_series(0, 999) AS i;
ANALYZE items;
SET enable_sort = off;
SET hash_mem_multiplier = 1;

CREATE FUNCTION batches(aggregate text, memory text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    PERFORM set_config('work_mem', memory, true);
    EXECUTE format('EXPLAIN (ANALYZE, FORMAT json) SELECT %s FROM items GROUP BY key', aggregate)
    INTO plan;
    RETURN plan -> 0 -> 'Plan' ->> 'HashAgg Batches';
END
$$;

SET work_mem = '256kB';
SELECT is(batches('count(value)', '256kB'), 1, 'small states do not spill');
SELECT ok(batches(aggregate, '256kB') > 1 AND batches(aggregate, '8MB') = 1,
          aggregate || ' spills when its states outgrow work_mem')
       || E'\n' ||
       is_empty(format('SELECT key FROM items GROUP BY key '
                       'HAVING exparray_sort(%s)::text[] <> array_agg(value)', aggregate),
                aggregate || ' is right when it spills')
FROM unnest(ARRAY['exparray_agg(value)', 'exparray_cat_agg(exparray_fill(value, 1))',
                  'by_append(value)', 'by_cat(exparray_fill(value, 1))',
                  'by_heap(value)']) AS aggregate;
RESET work_mem;
RESET enable_sort;

SELECT cmp_ok(max(memory), '<', 64 * 1024::int8, 'a sliding window frees the states behind it')
FROM (SELECT probe_memory() + 0 * cardinality(by_append(value) OVER (ROWS 3 PRECEDING))
      FROM items) AS rows (memory);

-- Nothing is left after a transaction.

CREATE TABLE stored AS SELECT exparray_agg(i::text)::exparray_text(plain) AS a FROM generate_series(1, 5000) AS i;

-- Makes shared stores, a pinned one and an entry in the read cache.
CREATE PROCEDURE make_versions(ending text) LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := (SELECT a[1:100] FROM stored);
    b exparray_text;
    c exparray_text;
    x text;
BEGIN
    a[1] := 'a';
    b := exparray_swap(a, 1, 2);
    x := b[2];
    c := exparray_swap(a, 1, 3);
    x := exparray_min(b);
    ASSERT probe_contexts('exparray store') >= 2 AND probe_contexts('exparray read cache') = 1;
    CASE ending
        WHEN 'error' THEN RAISE division_by_zero;
        WHEN 'commit' THEN COMMIT;
        WHEN 'rollback' THEN ROLLBACK;
        ELSE NULL;
    END CASE;
    ASSERT a[1:3] || b[1:3] || c[1:3] = '{a,2,3,2,a,3,3,2,a}';
END
$$;

CALL make_versions('return');
SELECT is(probe_contexts(), 0, 'no context is left after a call');
CALL make_versions('commit');
SELECT is(probe_contexts(), 0, 'nor after a COMMIT inside it');
CALL make_versions('rollback');
SELECT is(probe_contexts(), 0, 'nor after a ROLLBACK inside it');
SELECT throws_ok($$CALL make_versions('error')$$, '22012');
SELECT is(probe_contexts(), 0, 'nor after an error that is caught');

BEGIN;
DECLARE unfinished CURSOR FOR
SELECT unnest(exparray_swap(a, 1, 2)), unnest(exparray_swap(a, 1, 3))
FROM (SELECT a[1:100] FROM stored OFFSET 0) AS s (a);
MOVE 2 IN unfinished;
SELECT probe_contexts('exparray store') AS during \gset
ROLLBACK;
SELECT ok(:during > 0 AND probe_contexts() = 0, 'nor after a cursor is abandoned');

-- Sums of numerics free each running total.
CREATE TABLE numerics AS SELECT exparray_agg(i + 0.5)::exparray_numeric(plain) AS a FROM generate_series(1, 20000) AS i;
CREATE FUNCTION bytes_left_by(call text) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    seen int8[];
BEGIN
    EXECUTE format('SELECT ARRAY[probe_memory(''ExprContext''), pg_column_size(%s), '
                   'probe_memory(''ExprContext'')] '
                   'FROM (SELECT probe_as(a, ''read-write'') AS a FROM numerics OFFSET 0) AS s', call)
    INTO seen;
    RETURN seen[3] - seen[1];
END
$$;
SELECT cmp_ok(bytes_left_by(call), '<', 20000::int8, call || ' leaves nothing for each element')
FROM unnest(ARRAY['exparray_sum(a)', 'exparray_avg(a)', 'exparray_variance(a)']) AS call;
SELECT cmp_ok(max(bytes) - min(bytes), '<', 20000::int8, 'nor does exparray_sum_agg for each row')
FROM (SELECT exparray_sum_agg(exparray_fill(i + 0.5, 3)) AS sums,
             array_agg(probe_memory('')) FILTER (WHERE i % 1000 = 0) AS seen
      FROM generate_series(1, 20000) AS i) AS s, unnest(seen) AS bytes
WHERE sums[1] > 0;
SELECT cmp_ok(max(bytes) - min(bytes), '<', 20000::int8, 'nor does unnest')
FROM (SELECT unnest(exparray_fill(i, 1)) AS i FROM generate_series(1, 20000) AS i) AS s,
     probe_memory(CASE WHEN i % 1000 = 0 THEN 'ExecutorState' END) AS bytes;

CREATE FUNCTION stores_after_parting(n int) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := exparray_fill(1, n);
    b exparray_int4 := exparray_swap(a, 1, 2);
BEGIN
    ASSERT exparray_sum(a) = n AND probe_contexts('exparray store') = 2;
    b := NULL;
    RETURN probe_contexts('exparray store');
END
$$;
SELECT is(stores_after_parting(5000), 1, 'a version that lent nothing keeps no former store');

SELECT finish();
