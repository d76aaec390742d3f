-- Windows, runs, histograms and the like, beside the same SQL over unnest. property/arithmetic_list.sql has more.
\ir include/oracle.sql
SELECT no_plan();
SELECT setseed(0.25) \gset

-- Whole numbers, so that the order of a float sum does not show.
CREATE TABLE series AS
SELECT ARRAY(SELECT CASE WHEN random() >= nulls THEN floor(random() * 200 - 100)::int END FROM generate_series(1, length)) AS a
FROM unnest(CASE WHEN :slow THEN '{0,7,130}' ELSE '{0,1,2,7,64,130,700}' END::int[]) AS length, unnest('{0,0.3,0.95}'::float8[]) AS nulls;
CREATE VIEW numbers AS SELECT unnest('{int2,int4,int8,float4,float8,numeric}'::text[]) AS type;

CREATE FUNCTION is_close(got exparray_float8, wanted float8[]) RETURNS bool LANGUAGE sql
RETURN cardinality(got) = cardinality(wanted)
       AND NOT EXISTS (SELECT FROM unnest(got::float8[], wanted) AS pairs (g, w)
                       WHERE g IS DISTINCT FROM w AND (abs(g - w) <= 1e-14 * abs(w)) IS NOT TRUE);

SELECT is_empty(format($$SELECT a, k FROM series, unnest('{1,2,3,10,64,100,2147483647}'::int[]) AS k
                         WHERE NOT is_close(exparray_%1$s(a::%2$s[]::exparray_%2$s(packed), k, %3$L), ARRAY(%4$s))$$,
                       name, type, how, format(model, how, type)), concat_ws(', ', name, type, how))
FROM numbers, unnest('{avg,sum,min,max,count}'::text[]) AS how, (VALUES
    ('moving', 'SELECT %s(e) OVER (ROWS k - 1 PRECEDING)::float8 FROM unnest(a::%s[]) AS e'),
    ('downsample', 'SELECT %s(e)::float8 FROM unnest(a::%s[]) WITH ORDINALITY AS u (e, i) GROUP BY (i - 1) / k ORDER BY (i - 1) / k')
) AS functions (name, model);

-- Sums and means of exact numbers are rounded once. avg()::float8 would round twice, so the model divides at length.
CREATE TABLE exact_series AS
SELECT type, ARRAY(SELECT CASE WHEN random() > 0.1 THEN
                       round((random() - 0.4)::numeric * 10::numeric ^ digits + (random() * 9999)::int * 10::numeric ^ -decimals, (random() * decimals)::int) END
                   FROM generate_series(1, CASE WHEN :slow THEN 20 ELSE 300 END)) AS a
FROM (VALUES ('int4', 9, 0), ('int8', 12, 0), ('int8', 16, 0), ('int8', 19, 0), ('numeric', 3, 4), ('numeric', 9, 8),
             ('numeric', 5, 22), ('numeric', 35, 0), ('numeric', 60, 0), ('numeric', 5, 40), ('numeric', -30, 50)) AS kinds (type, digits, decimals)
UNION ALL -- halfway between two floats, and just beside that
SELECT type, ARRAY[n, n, n + 1, n, n - 1, n + 2, n + 2, n + 2, -n, -n, -n - 1]
FROM unnest('{int8,numeric}'::text[]) AS type, CAST(9007199254740993 AS numeric) AS n
UNION ALL
SELECT 'numeric', ARRAY[n, n, n + 1e-60, n, n, n, n - 1e-60] FROM CAST(1 + power(0.5::numeric(60, 55), 53) AS numeric) AS n;
SELECT is_empty(format($$SELECT a, k FROM exact_series, unnest('{1,2,3,7,100}'::int[]) AS k
                         WHERE type = %2$L AND exparray_%1$s(a::%2$s[]::exparray_%2$s, k, %3$L)::float8[] <> ARRAY(%4$s)$$,
                       name, type, how, format(model, exact)), concat_ws(', ', name, type, how, 'to the last digit'))
FROM unnest('{int4,int8,numeric}'::text[]) AS type, (VALUES
    ('moving', ' OVER w', 'SELECT (%s)::float8 FROM unnest(a) AS e WINDOW w AS (ROWS k - 1 PRECEDING)'),
    ('downsample', '', 'SELECT (%s)::float8 FROM unnest(a) WITH ORDINALITY AS u (e, i) GROUP BY (i - 1) / k ORDER BY (i - 1) / k')
) AS functions (name, frame, model), LATERAL (VALUES
    ('sum', 'sum(e)' || frame), ('avg', format('round(sum(e)%1$s, 300) / count(e)%1$s', frame))
) AS aggregates (how, exact);
SELECT is_empty(format($$SELECT a FROM exact_series WHERE type = %1$L AND exparray_cumsum(a::%1$s[]::exparray_%1$s)::text
                         <> ARRAY(SELECT sum(e) OVER (ROWS UNBOUNDED PRECEDING) FROM unnest(a::%1$s[]) AS e)::text$$, type),
                'running sums have the scale of sum(), ' || type)
FROM unnest('{int4,int8,numeric}'::text[]) AS type;

SELECT is_empty(format($$
    SELECT a, low, high, buckets FROM series, (VALUES (-100, 100, 10), (50, -50, 7), (0, 1, 1), (-33, 67, 100)) AS shapes (low, high, buckets)
    WHERE exparray_histogram(a::%1$s[]::exparray_%1$s, low, high, buckets) <> ARRAY(
        SELECT (SELECT count(*) FROM unnest(a::%1$s[]) AS e WHERE width_bucket(e, low, high, buckets) = b)
        FROM generate_series(0, buckets + 1) AS b)::exparray_int8$$, type), 'histogram, ' || type)
FROM numbers;
SELECT is(exparray_histogram(exparray_agg(e), 0.1, 0.9, 80)::int8[],
          ARRAY(SELECT (SELECT count(*) FROM unnest(array_agg(e)) AS v WHERE width_bucket(v, 0.1, 0.9, 80) = b)
                FROM generate_series(0, 81) AS b), 'a value on an edge goes where width_bucket puts it')
FROM generate_series(0, 1000) AS i, CAST(i / 1000.0 AS float8) AS e;

CREATE FUNCTION value_of(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text', expression) INTO result;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);
SELECT exparray_create_type('positive'), exparray_create_type('exparray_int4', 'lists') \gset
CREATE FUNCTION or_zero(n int4) RETURNS int4 LANGUAGE sql IMMUTABLE RETURN coalesce(n, 0);
CREATE FUNCTION less_one(n positive) RETURNS positive LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN n - 1; END';
CREATE FUNCTION longer(a exparray_int4) RETURNS exparray_int4 LANGUAGE plpgsql IMMUTABLE AS 'BEGIN a := a || 0; RETURN a; END';
CREATE FUNCTION collation_of(t text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN collation for (t); END';
CREATE FUNCTION unsteady(n int4) RETURNS int4 LANGUAGE sql STABLE RETURN n;
CREATE FUNCTION several(n int4) RETURNS SETOF int4 LANGUAGE sql IMMUTABLE AS 'SELECT n';

SELECT is(value_of(expression), wanted, expression) FROM (VALUES
    ($$exparray_moving('[0:3]={1,NULL,NULL,5}'::exparray_int4, 2)$$, '[0:3]={1,1,NULL,5}'),
    ($$exparray_downsample('[0:4]={1,2,NULL,NULL,5}'::exparray_int4, 2)$$, '{1.5,NULL,5}'),
    ($$exparray_moving('{1e100,1,2,NaN,3,4,Infinity,-Infinity,5,6}'::exparray_float8, 2, 'sum')$$,
     '{1e+100,1e+100,3,NaN,NaN,7,Infinity,NaN,-Infinity,11}'),
    ($$exparray_moving('{1e100,0.1,0.2,NaN,3,4,Infinity,-Infinity,5,6}'::exparray_numeric, 2, 'sum')$$,
     '{1e+100,1e+100,0.3,NaN,NaN,7,Infinity,NaN,-Infinity,11}'),
    ($$(exparray_moving('{0,40000,0,0}'::exparray_numeric, 3))[4]$$, '13333.333333333334'),
    ($$(exparray_moving('{1e-30,40000,0,0}'::exparray_numeric, 3))[4]$$, '13333.333333333334'),
    ($$exparray_moving('{NaN,1,NaN,NaN,NULL,2}'::exparray_float8, 2, 'min')$$, '{NaN,1,1,NaN,NaN,2}'),
    ($$exparray_moving('{NaN,1,2,NaN,NULL,-Infinity}'::exparray_float8, 2, 'max')$$, '{NaN,NaN,2,NaN,NaN,-Infinity}'),
    ($$(exparray_moving('{9223372036854775807,1,-9223372036854775807}'::exparray_int8, 3, 'sum'))[3]$$, '1'),
    ($$exparray_moving('{-0,-0}'::exparray_float8, 1) || exparray_moving('{-0,NULL}'::exparray_float8, 2)
       || exparray_downsample('{-0}'::exparray_float8, 1) || exparray_moving('{-0,NULL}'::exparray_float8, 2, 'sum')$$, '{0,0,0,0,0,-0,-0}'),
    ($$exparray_moving('{1e308,1e308}'::exparray_float8, 2)$$, '22003'),
    ($$exparray_downsample('{1e308,1e308}'::exparray_float8, 2, 'sum')$$, '22003'),
    ($$exparray_moving('{1}'::exparray_int4, 0)$$, '22023'),
    ($$exparray_downsample('{}'::exparray_int4, -1)$$, '22023'),
    ($$exparray_moving('{1}'::exparray_int4, 1, 'avg(1)); --')$$, '22023'),
    ($$exparray_moving('{3,1}'::exparray_positive, 2)$$, '{3,2}'),

    ($$exparray_moving('{NaN,NULL,NULL,Infinity,NULL,1}'::exparray_float8, 2, 'min')$$, '{NaN,NaN,NULL,Infinity,Infinity,1}'),
    ($$exparray_moving('{-0,NULL,NULL,0}'::exparray_float8, 2, 'sum')$$, '{-0,-0,NULL,0}'),
    ($$exparray_moving('{-0,NULL,NULL,3}'::exparray_float8, 2)$$, '{0,0,NULL,3}'),
    ($$exparray_downsample('{32767,NULL,NULL,NULL}'::exparray_int2, 2, 'min')$$, '{32767,NULL}'),
    ($$exparray_downsample('{-32768,NULL,NULL,NULL}'::exparray_int2, 2, 'max')$$, '{-32768,NULL}'),
    ($$(exparray_moving(exparray_fill(9223372036854774784, 1100000), 1050000))[1099000]$$, '9.223372036854775e+18'),
    ($$exparray_cumsum('{NULL,-0,NULL,1}'::exparray_float4)$$, '{NULL,-0,-0,1}'),
    ($$exparray_cumsum('{1e308,NULL,1e308}'::exparray_float8)$$, '22003'),
    ($$exparray_deltas('{3,1}'::exparray_positive)$$, '{NULL,-2}'),
    ($$exparray_deltas('{-32768,0}'::exparray_int2)$$, '22003'),
    ($$exparray_deltas('{NULL,-32768,NULL}'::exparray_int2)$$, '{NULL,NULL,NULL}'),
    ($$exparray_deltas('{2024-02-28,2024-03-01,NULL,2024-01-01}'::exparray_date)$$, '{NULL,2,NULL,NULL}'),
    ($$exparray_deltas('{2024-02-28,infinity}'::exparray_date)$$, '22008'),
    ($$exparray_deltas('{2024-01-01 00:00:01.5,2024-01-01}'::exparray_timestamp)$$, '{NULL,-1.5}'),
    ($$exparray_deltas('{2024-01-01 00:00+01,2024-01-01 00:00+00}'::exparray_timestamptz)$$, '{NULL,3600}'),
    ($$(exparray_deltas('{2024-01-01,infinity}'::exparray_timestamp))[2]$$,
     CASE WHEN server_major() < 17 THEN '22008' ELSE 'Infinity' END),
    ($$(exparray_deltas('{infinity,2024-01-01}'::exparray_timestamp))[2]$$,
     CASE WHEN server_major() < 17 THEN '22008' ELSE '-Infinity' END),

    ($$exparray_histogram('{NaN,-Infinity,Infinity,NULL,0,1,2}'::exparray_float8, 0, 2, 2)$$, '{1,1,1,3}'),
    ($$exparray_histogram('{NaN,-Infinity,Infinity,NULL,0,1,2}'::exparray_numeric, 0, 2, 2)$$, '{1,1,1,3}'),
    ($$exparray_histogram('{NaN,-1,0,1}'::exparray_float8, 0, 1e-320, 1)$$, '{1,1,2}'),
    ($$exparray_histogram('{}'::exparray_int4, 0, 1, 0)$$, '22023'),
    ($$exparray_histogram('{}'::exparray_int4, 0, 1, 2147483647)$$, '22023'),
    ($$exparray_histogram('{}'::exparray_int4, 1, 1, 1)$$, '2201G'),

    ($$exparray_top('{1,NULL,NaN,3}'::exparray_float8, 2)$$, '{NaN,3}'),
    ($$exparray_top('{1}'::exparray_int4, 0)$$, '{}'),
    ($$exparray_top('{}'::exparray_int4, -1)$$, '22023'),
    ($$exparray_top(ARRAY(SELECT generate_series(1, 30000))::exparray_int4, 3)$$, '{30000,29999,29998}'),
    ($$exparray_bottom(ARRAY(SELECT generate_series(39999, 10000, -1)::text)::exparray_text, 2)$$, '{10000,10001}'),
    ($$exparray_where('[0:3]={3,NULL,1,2}'::exparray_int4, '>', 1.5)$$, '{0,3}'),
    ($$exparray_where('{1}'::exparray_int4, '~', 1)$$, '22023'),

    ($$exparray_apply('[0:1]={1,NULL}'::exparray_int4, 'or_zero(int4)')$$, '[0:1]={1,0}'),
    ($$exparray_apply('{a,NULL}'::exparray_text, 'upper(text)')$$, '{A,NULL}'),
    ($$(exparray_apply('{a}'::exparray_text COLLATE "C", 'collation_of(text)'))[1]$$, '"C"'),
    ($$exparray_apply('{"{1}","{}"}'::lists, 'longer(exparray_int4)')$$, '{"{1,0}","{0}"}'),
    ($$exparray_apply('{"{1,2}"}'::lists, 'exparray_reverse(exparray_int4)')$$, '{"{2,1}"}'),
    ($$exparray_apply('{2,1}'::exparray_positive, 'less_one(positive)')$$, '23514'),
    ($$exparray_apply('{}'::exparray_int4, 'unsteady(int4)')$$, '22023'),
    ($$exparray_apply('{1}'::exparray_int4, 'several(int4)')$$, '42804'),
    ($$exparray_apply('{1}'::exparray_int4, 'max(int4)')$$, '42804'),
    ($$exparray_apply('{1}'::exparray_int4, 'upper(text)')$$, '42804'),
    ($$exparray_apply('{a}'::exparray_text, 'length(text)')$$, '42804'),
    ($$exparray_apply('{1}'::exparray_int4, 1::oid)$$, '42883')
) AS cases (expression, wanted);

PREPARE folded AS SELECT exparray_apply('{NULL}'::exparray_int4, 'or_zero(int4)')::text;
SELECT results_eq('folded', $$VALUES ('{0}')$$, 'a constant call');
CREATE OR REPLACE FUNCTION or_zero(n int4) RETURNS int4 LANGUAGE sql IMMUTABLE RETURN coalesce(n, 7);
SELECT results_eq('folded', $$VALUES ('{7}')$$, 'is planned again when its function is replaced');

CREATE SCHEMA private;
CREATE FUNCTION private.same(n int4) RETURNS int4 LANGUAGE sql IMMUTABLE RETURN n;
SELECT 'private.same'::regproc::oid AS hidden \gset
REVOKE EXECUTE ON FUNCTION or_zero FROM PUBLIC;
SET ROLE pg_monitor;
SELECT value_of($$exparray_apply('{1}'::exparray_int4, 'or_zero(int4)')$$) AS revoked,
       value_of(format($$exparray_apply('{1}'::exparray_int4, %s::oid)$$, :hidden)) AS in_private,
       value_of($$exparray_apply('{-1}'::exparray_int4, 'abs(int4)')$$) AS allowed \gset
RESET ROLE;
SELECT is(ARRAY[:'revoked', :'in_private', :'allowed'], '{42501,42501,"{1}"}', 'the caller needs the rights to the function');

CREATE TABLE noise AS SELECT exparray_agg(random() * 10 ^ (i % 9)) AS a FROM generate_series(1, 20000) AS i;
CREATE FUNCTION bits_under(variant text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('exparray.kernels', variant, true);
    RETURN (SELECT md5(ROW(exparray_moving(a, 9000), exparray_downsample(a, 777), exparray_downsample(a, 99, 'max'),
                           exparray_deltas(a), exparray_histogram(a, 0, 9, 99), exparray_top(a, 50))::text) FROM noise);
END $$;
SELECT is(bits_under('portable'), bits_under(boot_val), 'every variant gives the same bits') FROM pg_settings WHERE name = 'exparray.kernels';

SELECT finish();
