-- Measures the calls of calls.sql, by the peak of the backend's resident memory.
\ir ../fixtures/slow.sql
SET jit = off;
SET client_min_messages = warning;
CREATE EXTENSION pgtap;
CREATE EXTENSION exparray;
CREATE EXTENSION probe;
SELECT :'slow' OR NOT probe_trim_memory() AS cannot_measure \gset
\if :cannot_measure
    \echo '1..0 # SKIP the peak of memory is not to be had here'
    \quit
\endif
CREATE EXTENSION exparray_compat;
\ir calls.sql
SELECT no_plan();

\set n 20000

CREATE FUNCTION peak_bytes() RETURNS int8
RETURN substring(pg_read_file('/proc/self/status', 0, 4000) FROM 'VmHWM:\s*(\d+) kB')::int8 * 1024;

-- The bytes of a call's arguments and of its result, and how far it raises the process's memory.
CREATE FUNCTION measure(call text, row_count int, OUT given int8, OUT made int8, OUT peak int8, OUT error text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE (SELECT concat_ws(' + ', 'SELECT 0', string_agg(format('pg_column_size(%s)', named[1]), ' + '))
             FROM regexp_matches(call, '\(TABLE "[^"]*"\)', 'g') AS named) INTO given;
    PERFORM probe_trim_memory();
    COPY (SELECT 5) TO '/proc/self/clear_refs';
    peak := peak_bytes();
    BEGIN
        EXECUTE format('SELECT coalesce(sum(pg_column_size(r)), 0) FROM (SELECT %s AS r '
                       'FROM (SELECT generate_series(1, %s)) AS rows (i) OFFSET 0) AS result', call, row_count)
        INTO made;
    EXCEPTION WHEN OTHERS THEN
        error := SQLSTATE || ' ' || SQLERRM;
    END;
    peak := peak_bytes() - peak;
END $$;

-- The constant is for the query itself, and for the code and the catalogs that it is the first to use.
CREATE FUNCTION is_modest(peak int8, data int8) RETURNS bool RETURN peak < 7 * data + (1 << 20);

CALL make_samples(:n, false);
CREATE TABLE readings AS SELECT * FROM calls(:n, false), measure(call, row_count);
SELECT is_empty('SELECT call, error FROM readings WHERE error IS NOT NULL', 'every call has an answer');
SELECT is_empty('SELECT call, given, made, peak FROM readings WHERE NOT is_modest(peak, given + made)',
                format('none of %s calls takes more than a small multiple of its data', count(*)))
FROM readings;
SELECT ok(NOT is_modest(peak, given + made), 'though the server''s way to jsonb does')
FROM measure(format('%s::jsonb', sample('groups', 'json')), 1);

-- No function escapes: it is called, or it is handed no value of ours, or it is named here.
SELECT is_empty(format($$
    SELECT name[1] FROM regexp_matches(%L, '^(\w+)\(', 'gn') AS name EXCEPT SELECT proname FROM functions$$,
    :'listing'), 'the functions are those of the listing');
SELECT is_empty($$
    SELECT DISTINCT symbol FROM functions
    WHERE symbol NOT IN (SELECT symbol FROM readings)
      AND (arguments || result) && ARRAY(
              SELECT declared FROM our_types
              UNION ALL SELECT oid FROM pg_type WHERE typname ~ '^(internal|any)')
      -- These are given nodes of a query.
      AND oid NOT IN (SELECT prosupport FROM pg_proc UNION ALL SELECT oprrest FROM pg_operator)
      -- These run as parts of the aggregates.
      AND oid NOT IN (SELECT unnest(ARRAY[aggtransfn, aggfinalfn, aggcombinefn, aggserialfn, aggdeserialfn])
                      FROM pg_aggregate WHERE aggfnoid IN (SELECT oid FROM functions))
      AND symbol NOT IN (
          -- The server keeps an entry of its own for each element that these hand to it.
          'exparray_gin_extract_value', 'exparray_gin_extract_query', 'exparray_gin_consistent',
          'exparray_gin_triconsistent', 'expmap_gin_triconsistent', 'exparray_typanalyze',
          -- This is given the executor's state.
          'exparray_pack_row',
          -- This is given a sort's state.
          'expmap_label_sortsupport',
          -- These take the name of a type.
          'exparray_create_type', 'expmap_create_type',
          -- These hand a name on, or a fork to a function that is called here; see pgtap/references_faults.sql.
          'exparray_store', 'exparray_ref_value', 'exparray_ref_namesake', 'exparray_ref_read', 'exparray_ref_write',
          'exparray_ref_recv', 'exparray_ref_subscript_handler',
          -- The planner replaces this with the server's function.
          'exparray_literal_call')$$,
    'each has been called; if not, give calls.sql the arguments for it');

-- With a low limit, results that would be many times as large as their arguments.
\set size_limit 600000
DELETE FROM collections
WHERE key IS NOT NULL OR element NOT IN (SELECT type FROM elements WHERE swelling IS NOT NULL UNION SELECT 'int4');
CALL make_samples(:n, true);
SELECT probe_size_limit(:size_limit) \gset
CREATE TABLE limited AS
SELECT * FROM (SELECT * FROM calls(:n, true)
               WHERE result IN (SELECT declared FROM our_types) OR result::text LIKE '%[]' OFFSET 0) AS building,
              measure(call, row_count);
SELECT probe_size_limit() \gset

-- No integer and no float can hold those numerics.
SELECT is_empty($$SELECT call, error FROM limited
                  WHERE error !~ '^54000' AND (error !~ '^22003' OR call !~ 'exparray_numeric')$$,
                'a call has an answer, or passes the limit');
SELECT is_empty(format($$SELECT call, made FROM limited WHERE made > greatest(given + 4, %s)
                           AND result IN (SELECT declared FROM our_types)$$, :size_limit),
                'no result grows beyond the limit');
SELECT is_empty(format('SELECT call, given, peak FROM limited WHERE NOT is_modest(peak, given + %s)', :size_limit),
                format('none of %s calls goes on once it has passed the limit', count(*)))
FROM limited;
SELECT set_has($$SELECT symbol FROM limited WHERE error ~ '^54000'$$,
               $$SELECT 'exparray_' || unnest('{add,subtract_number_left,cumsum,deltas,sum_agg,apply,cast_elements,fill,
                                                 replace,in,recv,from_jsonb,agg}'::text[])$$,
               'and these did pass it');

SELECT * FROM finish();
