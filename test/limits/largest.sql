\pset tuples_only on
\pset format unaligned
CREATE EXTENSION exparray;
SELECT exparray_create_type('exparray_int8', 'grid'), exparray_create_type('name'),
       expmap_create_type('text', 'exparray_bool', 'flags'), expmap_create_type('text', 'exparray_text', 'pages'),
       expmap_create_type('int8', 'exparray_int8', 'groups') \gset
ALTER DATABASE postgres SET jit = off;
ALTER DATABASE postgres SET client_min_messages = warning;
ALTER DATABASE postgres SET statement_timeout = '5min';

CREATE FUNCTION checked_peak(what text, most_mb int8) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    mb int8 := substring(pg_read_file('/proc/self/status', 0, 4000) FROM 'VmHWM:\s*(\d+)')::int8 / 1024;
BEGIN
    ASSERT mb <= most_mb, format('%s took %s MB, where %s are allowed', what, mb, most_mb);
    RETURN format('%s: a peak of %s MB', what, mb);
END $$;

CREATE PROCEDURE write_out(value text, format text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE UNLOGGED TABLE IF NOT EXISTS original AS SELECT %s AS v', value);
    EXECUTE format('COPY original TO %L (FORMAT %s)', current_setting('data_directory') || '/largest', format);
END $$;

-- The shared buffers count towards the peak.
CREATE FUNCTION read_back(name text, format text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    file CONSTANT text := current_setting('data_directory') || '/largest';
    data_mb int8;
    report text;
BEGIN
    EXECUTE format('SELECT (pg_column_size(v::%s(plain)) + $1) >> 20 FROM original', (SELECT pg_typeof(v) FROM original))
    INTO data_mb USING (pg_stat_file(file)).size;
    CREATE TEMP TABLE copied (LIKE original);
    EXECUTE format('COPY copied FROM %L (FORMAT %s)', file, format);
    report := checked_peak(format('%s, %s, %s MB flat and written', name, format, data_mb), 6 * data_mb + 200);
    ASSERT (SELECT o.v = c.v FROM original AS o, copied AS c), name || ' came back changed';
    RETURN report;
END $$;

CREATE FUNCTION refusal(value text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s', value);
    RAISE 'the result of % was not refused', value;
EXCEPTION WHEN program_limit_exceeded THEN
    RETURN checked_peak('refusing ' || regexp_replace(value, '\s+', ' ', 'g'), 2000);
END $$;

\set both '\\connect \\\\ CALL write_out(:''value'', ''text''); \\connect \\\\ SELECT read_back(:''name'', ''text''); \\connect \\\\ CALL write_out(:''value'', ''binary''); \\connect \\\\ SELECT read_back(:''name'', ''binary''); DROP TABLE original;'

\set name 'the most elements'
\set value 'exparray_fill(true, 134217727)'
:both
\set name 'nearly the most bytes'
\set value 'exparray_fill(repeat(''x'', 1000000), 1070)'
:both
\set name 'a list with more elements than a jsonb'
\set value 'expmap_put(NULL::flags, ''k'', exparray_fill(true, 16777217))'
:both
\set name 'a list with more bytes than a jsonb'
\set value 'expmap_put(NULL::pages, ''k'', exparray_fill(repeat(''x'', 1000000), 270))'
:both
\set name 'a map of many lists'
\set value '(SELECT expmap_agg(i, ARRAY[i]::exparray_int8) FROM generate_series(1::int8, 2000000) AS i)'
:both
\set name 'a grid of many rows'
\set value '(SELECT exparray_agg(ARRAY[i]::exparray_int8) FROM generate_series(1, 2000000) AS i)'
:both

-- Each of these would be of 4 GB or more.
CREATE TABLE wide AS
SELECT exparray_agg(CASE WHEN i % 2 = 0 THEN 1e131000 ELSE 1e-16000 END) AS a FROM generate_series(1, 60000) AS i;
\connect
SELECT refusal('exparray_deltas(a) FROM wide');
\connect
SELECT refusal('exparray_cumsum(a) FROM wide');
\connect
SELECT refusal('a + exparray_reverse(a) FROM wide');
\connect
SELECT refusal('exparray_sum_agg(v) FROM wide, LATERAL (VALUES (a), (exparray_reverse(a))) AS rows (v)');
\connect
SELECT refusal('a::exparray_text FROM wide');
\connect
SELECT refusal('a::text FROM wide');
\connect
SELECT refusal('a::json FROM wide');
\connect
SELECT refusal($$('[' || repeat('1,', 70000000) || '1]')::exparray_name$$);
