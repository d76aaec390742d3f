-- A long packed value of numbers has its sum and its extremes in its first chunk, and a very repetitive one is compressed.
\ir ../fixtures/storage.sql
\ir include/oracle.sql
SELECT no_plan();

CREATE PROCEDURE store(element text, expression text, count int) LANGUAGE plpgsql AS $$
BEGIN
    DROP TABLE IF EXISTS t;
    EXECUTE format('CREATE TABLE t (id int, a exparray_%1$s, plain exparray_%1$s(plain), builtin %1$s[] COMPRESSION pglz);
                    INSERT INTO t SELECT 1, a, a, a
                    FROM (SELECT array_agg((%2$s)::%1$s ORDER BY i)
                          FROM generate_series(1, %3$s) AS i, CAST(hashint4(i) %% 100 AS int4) AS r) AS made (a)',
                   element, expression, count);
END $$;

-- Floats print all their bits. A sum of floats has an order of its own, so the oracle is the plain value.
CREATE FUNCTION summarised(element text, expression text, chunks int DEFAULT 1) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    work text;
BEGIN
    CALL store(element, expression, 12000);
    RETURN NEXT is(chunks_read_by('t', 'SELECT exparray_max(a) FROM t'), chunks::int8, format('chunks of %s %s', element, expression));
    FOREACH work IN ARRAY CASE WHEN element = 'date' THEN '{min,max}' ELSE '{min,max,sum,avg}' END::text[] LOOP
        RETURN NEXT ok(NOT differs(outcome(format('SELECT exparray_%s(a) FROM t', work)),
                                   outcome(format('SELECT exparray_%s(plain) FROM t', work)), '{22003}'), work);
    END LOOP;
END $$;
SELECT summarised(element, expression) FROM (VALUES
    ('int2', 'r - 32000'), ('int2', 'nullif(abs(r), 5) + 1'), ('int4', '2147483000 + r'), ('int8', '-9223372036854775000 + r'),
    ('int8', 'hashint8extended(i % 700, 0)'), ('date', $$date '1999-12-01' + r$$),
    ('float4', 'nullif(r, 3) / 10.0'), ('float4', 'r * 1e36'), ('float8', 'r / 100.0'), ('float8', 'r * 1e200'),
    ('float8', $$CASE r WHEN 7 THEN 'NaN' ELSE r::float8 END$$), ('float8', $$CASE r WHEN 7 THEN '-Infinity' ELSE r::float8 END$$),
    ('float8', $$CASE WHEN i = 11999 THEN '-0' ELSE abs(r)::float8 END$$)) AS cases (element, expression);

-- The summary takes such a type for integers, which order negative floats the other way.
CREATE TYPE depth;
CREATE FUNCTION depth_in(cstring) RETURNS depth LANGUAGE internal IMMUTABLE STRICT AS 'float8in';
CREATE FUNCTION depth_out(depth) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT AS 'float8out';
CREATE TYPE depth (INPUT = depth_in, OUTPUT = depth_out, LIKE = float8);
CREATE CAST (depth AS float8) WITHOUT FUNCTION AS IMPLICIT;
SELECT exparray_create_type('depth') \gset
CALL store('depth', '(-1 - abs(r))::text', 12000);
SELECT is(concat_ws(' ', exparray_min(a), exparray_max(a)), '-100 -1', 'a type that borrows the order of floats') FROM t;

CALL store('int4', 'r', 12000);
SELECT is(chunks_read_by('t', 'SELECT exparray_sum(plain) FROM t'), chunks_read_by('t', 'SELECT exparray_reverse(plain) FROM t'),
          'a plain value is fetched only once');
UPDATE t SET a[5] = 1000, a[6] = -1000;
SELECT is((exparray_min(a), exparray_max(a), exparray_sum(a)), (SELECT (min(x), max(x), sum(x)) FROM unnest(a) AS x),
          'an edit renews the summary') FROM t;

CREATE FUNCTION small(element text, expression text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    reads text := 'SELECT md5(%1$s::text), %1$s[1], %1$s[39999], %1$s[1020:1030], cardinality(%1$s) FROM t';
BEGIN
    CALL store(element, expression, 40000);
    RETURN NEXT cmp_ok(pg_column_size(a), '<=', pg_column_size(builtin), format('the size of %s %s', element, expression)) FROM t;
    RETURN NEXT is(rows_of(format(reads, 'a')), rows_of(format(reads, 'builtin')), 'and its elements');
END $$;
SELECT small(element, expression) FROM (VALUES
    ('int4', 'NULL'), ('text', 'NULL'), ('bool', 'true'), ('bool', 'i / 7000 % 2'), ('bool', 'i / 700 % 2'), ('bool', 'i % 7 = 0'),
    ('int2', 'hashint4(i % 500) % 9999'), ('int4', 'CASE WHEN i < 1000 THEN hashint4(i) END'),
    ('int4', 'CASE WHEN hashint4(i) % 5000 = 0 THEN i END'), ('int2', 'hashint4(i % 24) % 9999'),
    ('numeric', 'CASE WHEN i > 39000 THEN 1.5 END')) AS cases (element, expression);

CALL store('bool', 'hashint4(i) % 500 = 0', 300000);
CREATE TABLE copied AS SELECT id, a FROM t;
INSERT INTO copied SELECT 2, a FROM t;
SELECT format('%s/summary_%s', current_setting('data_directory'), pg_backend_pid()) AS file \gset
COPY (SELECT 3, a FROM t) TO :'file';
COPY copied FROM :'file';
SELECT is(form_of('copied', copied.id) || (copied.a = plain), 'compressed out of linetrue', 'a copy is compressed too: ' || copied.id) FROM copied, t;

SELECT is_empty('SELECT FROM t, generate_series(1, 300000, 997) AS i WHERE a[i] <> plain[i] OR a[i:i + 1100] <> plain[i:i + 1100]',
                'each of many tiny blocks is found');

SELECT finish();
