-- The dot product, percentiles, variances, sums across rows and filters, where random input is not
-- likely to lead. The property tests have the rest.
\ir include/oracle.sql
SELECT no_plan();

CREATE TABLE samples (type text, elements text);
INSERT INTO samples
SELECT type, elements
FROM unnest('{int2,int4,int8,float4,float8,numeric}'::text[]) AS type,
     unnest(ARRAY['{}', '{NULL}', '{3}', '{3,NULL}', '{3,3,3}', '{1,3,NULL,5}']) AS elements
UNION ALL
SELECT type, elements
FROM unnest('{float4,float8,numeric}'::text[]) AS type,
     unnest(ARRAY['{NaN}', '{1,NaN}', '{1,Infinity}', '{Infinity,Infinity}', '{-Infinity,Infinity}',
                  '{-Infinity,1,2}', '{0.1,0.1,0.1}']) AS elements
WHERE (type, elements) <> ('float8', '{0.1,0.1,0.1}')
UNION ALL VALUES
    ('float8', '{1e200,-1e200}'), ('float8', '{1.7e308,1.7e308}'), ('float8', '{1e200,1e200}'),
    ('float8', '{1e-200,1}'), ('float4', '{3e38,-3e38}'), ('numeric', '{1e400,1}'),
    ('int8', '{-9223372036854775808,-9223372036854775808,9223372036854775807}');

SELECT is(array_agg(format('%s %s', type, elements)) FILTER (
              WHERE differs(outcome(format('SELECT v, pg_typeof(v) FROM %s AS v',
                                           replace(ours, '@', format('%L::exparray_%s', elements, type)))),
                            outcome(format('SELECT v, pg_typeof(v) FROM (SELECT %s FROM unnest(%L::%s[]) '
                                           'AS e) AS s (v)', sql, elements, type)),
                            -- An overflow, or a fraction that is out of range.
                            CASE WHEN elements ~ 'e[-0-9]' OR ours ~ '1.1|NaN' THEN '{22003}' ELSE '{}' END::text[])),
          NULL, format('%s has the results, types and errors of %s', ours, sql))
FROM samples, (VALUES
    ('exparray_dot(@, @)', 'sum(e::float8 * e::float8)'),
    ('exparray_median(@)', 'percentile_cont(0.5) WITHIN GROUP (ORDER BY e)'),
    ('exparray_percentile(@, 0)', 'percentile_cont(0) WITHIN GROUP (ORDER BY e)'),
    ('exparray_percentile(@, 1)', 'percentile_cont(1) WITHIN GROUP (ORDER BY e)'),
    ('exparray_percentile(@, 1.1)', 'percentile_cont(1.1) WITHIN GROUP (ORDER BY e)'),
    ($$exparray_percentile(@, 'NaN')$$,
     $$percentile_cont('NaN'::float8) WITHIN GROUP (ORDER BY e)$$),
    ('exparray_variance(@)', 'var_samp(e)'),
    ('exparray_stddev(@)', 'stddev_samp(e)')
) AS calls (ours, sql)
GROUP BY ours, sql ORDER BY ours;

SELECT throws_ok($$SELECT exparray_dot('{1,2}'::exparray_int4, '{1}')$$, '2202E',
                 'arrays must have the same length', 'a dot product of unequal lengths');

-- The exact variance comes from whole numbers, which float8 holds as they are.
SELECT cmp_ok(abs(exparray_variance(exparray_agg(e::float8)) / var_samp(e)::float8 - 1), '<',
              1e-13::float8, format('the variance of floats around %s is accurate', centre))
FROM unnest('{0,1e9,4e15}'::numeric[]) AS centre, generate_series(1, 10001) AS i,
     LATERAL (VALUES (centre + i * 7919 % 101)) AS v (e)
GROUP BY centre ORDER BY centre;
SELECT is(exparray_variance(exparray_fill(0.1::float8, 100001)), 0::float8,
          'equal floats have no variance, although their mean is rounded');
SELECT cmp_ok(abs(exparray_stddev(exparray_agg(e)) / stddev_samp(e) - 1), '<', 1e-9::float8,
              'the deviation of float4 is worked out in float8')
FROM generate_series(1, 1000) AS i, CAST(1e6 + sin(i) AS float4) AS e;

-- Large variances have few decimals, which tries the rounding of their roots.
SELECT is(array_agg(scale) FILTER (WHERE ours <> sql), NULL, 'exact deviations have SQL''s digits')
FROM (SELECT scale, exparray_stddev(exparray_agg(e))::text AS ours, stddev_samp(e)::text AS sql
      FROM generate_series(1, CASE WHEN :slow THEN 100 ELSE 20000 END) AS scale,
           generate_series(1, 3) AS i,
           CAST(hashint4(scale * 3 + i) * 10.0 ^ (scale % 9) AS numeric(30)) AS e
      GROUP BY scale) AS deviations;

-- Sums across rows. Every partial sum is exact, so the order does not show.

CREATE TABLE rows AS
SELECT i, i % 3 AS part, CASE WHEN i % 50 > 0 THEN ARRAY(
           SELECT CASE WHEN j <> 4 AND (i + j) % 97 > 0 OR i > 2000 THEN i * j % 1000 END
           FROM generate_series(1, 40 + i % 7 / 6) AS j) END AS counts
FROM generate_series(1, CASE WHEN :slow THEN 300 ELSE 3000 END) AS i;
ANALYZE rows;

CREATE VIEW wanted AS
SELECT part, array_agg(sum ORDER BY place)::text
FROM (SELECT part, place, sum(e) FROM rows, unnest(counts) WITH ORDINALITY AS u (e, place)
      GROUP BY part, place) AS sums
GROUP BY part ORDER BY part;
CREATE TABLE queries AS
SELECT type, format('SELECT part, exparray_sum_agg(counts::exparray_%s)::int8[]::text FROM rows '
                    'GROUP BY part ORDER BY part', type) AS query
FROM samples GROUP BY type ORDER BY type;

SELECT results_eq(query, 'TABLE wanted', 'exparray_sum_agg of ' || type) FROM queries;

SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
SELECT matches(plan_of(query), 'Partial', 'a parallel plan for ' || type) FROM queries;
SELECT set_eq(query, 'TABLE wanted', 'exparray_sum_agg in parallel, of ' || type) FROM queries;
RESET ALL;

SELECT is(array_agg(ours::text ORDER BY i), array_agg(ARRAY[sum, sum]::text ORDER BY i),
          'exparray_sum_agg over a moving frame')
FROM (SELECT i, exparray_sum_agg(exparray_fill(i::numeric, 2)) OVER frame, sum(i) OVER frame
      FROM generate_series(1, 50) AS i
      WINDOW frame AS (ORDER BY i ROWS 2 PRECEDING)) AS sums (i, ours, sum);
SELECT is(array_agg(ours::text ORDER BY i), array_agg(ARRAY[sum, sum]::text ORDER BY i),
          'and over a growing one')
FROM (SELECT i, exparray_sum_agg(exparray_fill(i::int8, 2)) OVER frame, sum(i) OVER frame
      FROM generate_series(1, 50) AS i WINDOW frame AS (ORDER BY i)) AS sums (i, ours, sum);

SELECT is(outcome(format('SELECT s, pg_typeof(s) FROM (SELECT exparray_sum_agg(v::exparray_%s) '
                         'FROM unnest(%L::text[]) AS v) AS t (s)', type, rows)), wanted,
          format('exparray_sum_agg of %s %s', type, rows))
FROM (VALUES
    ('int2', ARRAY['{32767}', '[0:0]={32767}'], '({65534},exparray_int8)'),
    ('int4', ARRAY[NULL], '(,exparray_int8)'),
    ('int4', ARRAY['{}', NULL], '({},exparray_int8)'),
    ('int8', ARRAY['{9223372036854775807}', '{9223372036854775807}', '{2,-9223372036854775808}',
                   '{0,-1}'], '("{18446744073709551616,-9223372036854775809}",exparray_numeric)'),
    ('float8', ARRAY['{-0,NULL}', '{NULL,NULL}'], '("{-0,NULL}",exparray_float8)'),
    ('float4', ARRAY['{3e38}', '{3e38}'], 'error 22003'),
    ('numeric', ARRAY['{1.0,Infinity}', '{2.00,-Infinity}'], '("{3.00,NaN}",exparray_numeric)')
) AS sums (type, rows, wanted);

-- Filters.

SELECT throws_ok(format($$SELECT exparray_filter('{}'::exparray_int4, %L, 1)$$, op), '22023', NULL,
                 format('%L is no comparison', op))
FROM unnest(ARRAY['', '!=', '==', ' <', '@>', '< 1 OR true --']) AS op;
SELECT throws_ok($$SELECT exparray_filter('{1}'::exparray_int4, NULL, 1)$$, '22004',
                 'operator must not be null', 'nor is NULL');
SELECT is(array_agg(format('%s %s %s', type, op, x)) FILTER (
              WHERE differs(outcome(format('SELECT exparray_filter(%L::exparray_%s, %L, %s)',
                                           elements, type, op, x)),
                            outcome(format('SELECT ARRAY(SELECT e FROM unnest(%L::%s[]) AS e WHERE e %s %s)',
                                           elements, type, op, x)),
                            -- No float holds that numeric.
                            CASE WHEN elements ~ '1e400' THEN '{22003}' ELSE '{}' END::text[])),
          NULL, format('a filter of %s compares with any number as SQL does', type))
FROM samples, unnest('{=,<>,<,<=,>,>=}'::text[]) AS op,
     unnest(ARRAY['3', '3::int8', '65539', '-4294967293', '2.5', '3.0', '0.1::float8', '3::float4',
                  $$'NaN'::numeric$$, $$'NaN'::float8$$, 'NULL::float8', 'NULL', $$'3'$$]) AS x
GROUP BY type ORDER BY type;
SELECT throws_ok(format($$SELECT exparray_filter('{1}'::exparray_int4, '<', %s)$$, x), '42883', NULL,
                 x || ' is no number')
FROM unnest(ARRAY['current_date', '1::oid']) AS x;
SELECT is(exparray_filter('[0:3]={b,NULL,A,a}'::exparray_text COLLATE "C", '>=', 'a')::text, '{b,a}',
          'a filter follows the collation, and its result starts at 1');

-- A domain over a number has the statistics of its base type.
SELECT format('CREATE DOMAIN small_%1$s AS %1$s CHECK (VALUE < 10)', base),
       format($$DO 'BEGIN PERFORM exparray_create_type(''small_%s''); END'$$, base)
FROM unnest('{int2,int8,float4,numeric}'::text[]) AS base \gexec
SELECT is(outcome(format(query, 'exparray_small_' || base)), rows_of(format(query, 'exparray_' || base)),
          'a domain over ' || base)
FROM unnest('{int2,int8,float4,numeric}'::text[]) AS base, CAST($$
    SELECT exparray_median(a), exparray_percentile(a, 0.2), exparray_variance(a), exparray_stddev(a),
           exparray_dot(a, a), exparray_sum_agg(a), pg_typeof(exparray_sum_agg(a))
    FROM CAST('{9,NULL,1,4}' AS %s) AS a, generate_series(1, 3) GROUP BY a$$ AS text) AS query;
SELECT is(exparray_sum_agg(a)::text, '{18,2}', 'whose sums may leave the domain')
FROM CAST('{9,1}' AS exparray_small_numeric) AS a, generate_series(1, 2);

SELECT * FROM finish();
