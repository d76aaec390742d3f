-- Numerics are worked on as integers where they fit, and by the server where they do not. Each family
-- here lies on one side of a limit of base/numeric_parts.h or elements/decimal.h, or on both.
\ir include/oracle.sql
SELECT no_plan();
SELECT setseed(0.75) \gset

-- Runs of zeros and of nines make digits vanish and carry.
CREATE FUNCTION digits(count int) RETURNS text LANGUAGE sql AS $$
    SELECT coalesce(string_agg(CASE WHEN style < 0.15 OR style < 0.3 AND random() < 0.8 THEN '0'
                                    WHEN style > 0.85 THEN '9' ELSE floor(random() * 10)::text END, ''), '')
    FROM (SELECT random() OFFSET 0) AS s (style), generate_series(1, count)
$$;
CREATE FUNCTION some_number(whole int4range, decimals int4range) RETURNS numeric LANGUAGE sql
RETURN format('%s0%s.%s', CASE WHEN random() < 0.4 THEN '-' END,
              digits(lower(whole) + floor(random() * (upper(whole) - lower(whole)))::int),
              digits(lower(decimals) + floor(random() * (upper(decimals) - lower(decimals)))::int))::numeric;

CREATE TABLE families (name text, whole int4range, decimals int4range, extras numeric[] DEFAULT '{}');
INSERT INTO families VALUES
    ('money', '[0,7]', '[2,2]', '{0.00}'),
    ('whole', '[0,20]', '[0,0]', '{9223372036854775807,9223372036854775808,-9223372036854775808,9007199254740993}'),
    ('mixed scales', '[0,5]', '[0,9]', '{1,1.0,1.00000,0,0.000000,10000,0.0001}'),
    ('around one word', '[7,13]', '[3,9]', '{9999999999999999,10000000000000000,281474976710655,281474976710656,-281474976710657}'),
    ('around 64 bits', '[14,15]', '[1,4]', '{922337203685477.5807,922337203685477.5808,-922337203685477.5808}'),
    ('quotients', '[0,6]', '[15,21]', '{0.33333333333333333333,0.33333333333333333334,0.333333333333333333330}'),
    ('around the most digits', '[19,29]', '[0,8]', '{9999999999999999999999999999,1e28,-9999999999999999999999999999}'),
    ('around the most places', '[0,1]', '[23,33]', '{1e-28,1e-29,0e-28,0e-29,1e-24}'),
    ('far apart', '[0,28]', '[0,28]', '{1e27,1e-28,5,-5e-28}'),
    ('around the short form', '[0,3]', '[0,3]', '{1e-63,1e-64,0e-63,0e-64,9e255,1e256,2e256,-1e256,1e-256,1e-257,2e-257,-1e-257}'),
    ('beyond float8', '[0,3]', '[0,3]', '{1e400,2e400,1e-400,2e-400}'),
    ('not finite', '[0,3]', '[0,3]', '{NaN,Infinity,-Infinity,1e300}');

CREATE FUNCTION some_array(family families, length int, nulls float8) RETURNS numeric[] LANGUAGE sql
RETURN ARRAY(SELECT CASE WHEN random() < nulls THEN NULL
                         WHEN random() < 0.15 THEN family.extras[1 + floor(random() * cardinality(family.extras))]
                         ELSE some_number(family.whole, family.decimals) END
             FROM generate_series(1, length));

-- The longest results are built in a store of their own. ma and mb are the models.
CREATE TABLE samples AS
SELECT name, row_number() OVER () AS id, some_array(families, length, nulls) AS ma, some_array(families, length, nulls) AS mb,
       (some_array(families, 1, 0))[1] AS x, (some_array(families, 1, 0))[1] AS y
FROM families, unnest(CASE WHEN :slow THEN '{3,20}' ELSE '{1,2,2,3,3,5,9,40,530}' END::int[]) AS length, unnest('{0,0.2}'::float8[]) AS nulls;
INSERT INTO samples
SELECT name, 0, extras, ARRAY(SELECT e FROM unnest(extras) AS e ORDER BY e), x, 7 FROM families, unnest(extras) AS x;

-- Packed values of several blocks: with more places in a later block or in an earlier one, with a block of
-- NULLs, with places that the other blocks have no room for, and with a block that is not of integers.
CREATE FUNCTION part(family text, length int, nulls float8 DEFAULT 0) RETURNS numeric[] LANGUAGE sql
RETURN (SELECT some_array(families, length, nulls) FROM families WHERE name = family);
INSERT INTO samples
SELECT 'blocks ' || i, -1, a, a, -5000, 70000.5 FROM (VALUES
    (1, part('money', 1100, 0.1) || part('mixed scales', 300)), (2, part('mixed scales', 300) || part('money', 1800)),
    (3, part('money', 2100, 1) || part('money', 300)), (4, 9e14 || part('money', 1100) || part('mixed scales', 300)),
    (5, part('money', 1100) || part('far apart', 30)),
    (6, ARRAY(SELECT some_number('[0,2]', '[16,16]') FROM generate_series(1, 1100)))) AS v (i, a)
WHERE i = 1 OR NOT :slow;
ALTER TABLE samples ADD packed exparray_numeric(packed);
UPDATE samples SET packed = ma;

CREATE DOMAIN amount AS numeric;
SELECT exparray_create_type('amount') \gset

CREATE FUNCTION nearest(total numeric, count int8) RETURNS float8 LANGUAGE sql RETURN round(total, 900) / count;
CREATE FUNCTION without_zeros(a numeric[]) RETURNS numeric[] LANGUAGE sql
RETURN ARRAY(SELECT nullif(e, 0) FROM unnest(a) AS e);

-- @ is the array. The errors are those that the model may raise too.
CREATE TABLE calls (ours text, model text, errors text[] DEFAULT '{}', has_domains bool DEFAULT true);
INSERT INTO calls (ours, model)
SELECT format('exparray_%s(@)', name), format('(SELECT %s(e) FROM unnest(ma) AS e)', name)
FROM unnest('{sum,avg,variance,stddev,min,max}'::text[]) AS name;
INSERT INTO calls (ours, model, errors, has_domains)
SELECT format(ours, op), format('ARRAY(SELECT %s FROM unnest(ma, without_zeros(mb), mb) AS u (p, nonzero, q))', format(model, op)),
       CASE WHEN op = '/' AND ours !~ 'without' THEN '{22012}' ELSE '{}' END::text[], false
FROM unnest('{+,-,*,/}'::text[]) AS op, (VALUES
    ('@ %s mb::exparray_numeric', 'p %s q'), ('@ %s without_zeros(mb)::exparray_numeric', 'p %s nonzero'),
    ('@ %s x', 'p %s x'), ('x %s without_zeros(mb)::exparray_numeric', 'x %s nonzero')) AS forms (ours, model);
INSERT INTO calls (ours, model)
SELECT format('exparray_filter(@, %L, x)', op), format('ARRAY(SELECT e FROM unnest(ma) AS e WHERE e %s x)', op)
FROM unnest('{=,<>,<,<=,>,>=}'::text[]) AS op;
INSERT INTO calls (ours, model)
SELECT format(ours, is_descending, top, extreme), format(model, direction)
FROM (VALUES (true, 'top', 'max', 'DESC'), (false, 'bottom', 'min', 'ASC')) AS ends (is_descending, top, extreme, direction), (VALUES
    ('exparray_sort(@, %L)', 'ARRAY(SELECT e FROM unnest(ma) WITH ORDINALITY AS u (e, i) ORDER BY e %s, i)'),
    ('exparray_%2$s(@, 7)', 'ARRAY(SELECT e FROM unnest(ma) WITH ORDINALITY AS u (e, i) WHERE e IS NOT NULL ORDER BY e %s, i LIMIT 7)'),
    ('exparray_arg%3$s(@)', '(SELECT i FROM unnest(ma) WITH ORDINALITY AS u (e, i) WHERE e IS NOT NULL ORDER BY e %s, i LIMIT 1)')
) AS forms (ours, model);
INSERT INTO calls (ours, model, errors)
SELECT format('exparray_%s(@, %s, %L)', name, k, how), format(model, format(exact, frame), k), '{22003}'
FROM unnest('{3,40}'::int[]) AS k, (VALUES
    ('moving', ' OVER w', 'ARRAY(SELECT (%s)::float8 FROM unnest(ma) AS e WINDOW w AS (ROWS %s - 1 PRECEDING))'),
    ('downsample', '', 'ARRAY(SELECT (%s)::float8 FROM unnest(ma) WITH ORDINALITY AS u (e, i), div(i - 1, %s) AS run GROUP BY run ORDER BY run)')
) AS functions (name, frame, model), (VALUES
    ('sum', 'sum(e)%s'), ('avg', 'nearest(sum(e)%1$s, count(e)%1$s)'), ('min', 'min(e)%s'), ('max', 'max(e)%s')
) AS aggregates (how, exact);
INSERT INTO calls (ours, model, errors) VALUES
    ('exparray_cumsum(@)', 'ARRAY(SELECT sum(e) OVER (ROWS UNBOUNDED PRECEDING) FROM unnest(ma) AS e)', DEFAULT),
    ('exparray_deltas(@)', 'ARRAY(SELECT e - lag(e) OVER () FROM unnest(ma) AS e)', DEFAULT),
    ('exparray_median(@)', '(SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY e) FROM unnest(ma) AS e)', '{22003}'),
    ('exparray_dot(@, @)', 'exparray_dot(ma::float8[]::exparray_float8, ma::float8[]::exparray_float8)', '{22003}'),
    ('(SELECT exparray_sum_agg(v::exparray_numeric) FROM (VALUES (ma), (mb), (ma)) AS t (v))',
     'ARRAY(SELECT (SELECT sum(e) FROM (VALUES (p), (q), (p)) AS t (e)) FROM unnest(ma, mb) AS u (p, q))', DEFAULT),
    ('exparray_histogram(@, x, y, 7)',
     $$ARRAY(SELECT count(e) FROM generate_series(0, 8) AS bucket
             LEFT JOIN unnest(ma) AS e ON bucket = CASE WHEN e = 'NaN' THEN 8 ELSE width_bucket(e, x, y, 7) END
             WHERE width_bucket(0, x, y, 7) >= 0 GROUP BY bucket ORDER BY bucket)$$, '{2201G}');

-- The families in which the results differ, as text or in the bytes of their numerics.
CREATE FUNCTION differences(ours text, model text, errors text[]) RETURNS text[] LANGUAGE plpgsql AS $f$
DECLARE
    found text[];
BEGIN
    EXECUTE format($$
        CREATE OR REPLACE FUNCTION pg_temp.ours(ma numeric[], mb numeric[], x numeric, y numeric, packed exparray_numeric) RETURNS text LANGUAGE plpgsql AS $b$
        BEGIN RETURN shown(%s); EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE; END $b$;
        CREATE OR REPLACE FUNCTION pg_temp.model(ma numeric[], mb numeric[], x numeric, y numeric) RETURNS text LANGUAGE plpgsql AS $b$
        BEGIN RETURN shown(%s); EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE; END $b$ $$, ours, model);
    EXECUTE 'SELECT array_agg(DISTINCT name) FROM samples WHERE (id >= 0 OR $2) '
            'AND differs(pg_temp.ours(ma, mb, x, y, packed), pg_temp.model(ma, mb, x, y), $1)'
    INTO found USING errors, ours ~ 'packed';
    RETURN found;
END $f$;
CREATE FUNCTION shown(value anyelement) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    IF pg_typeof(value) = 'exparray_numeric'::regtype THEN
        IF NOT ROW(value)::record *= ROW(value::text::exparray_numeric)::record THEN
            RETURN 'other bytes';
        END IF;
    END IF;
    RETURN value::text;
END $$;

SELECT is(differences(replace(ours, '@', 'ma::exparray_numeric'), model, errors), NULL, ours) FROM calls;
SELECT is(differences(replace(ours, '@', 'ma::amount[]::exparray_amount'), model, errors), NULL, ours || ', over a domain')
FROM calls WHERE has_domains AND ours ~ '@' AND ours !~ '40|filter.*=';
SELECT is(differences(replace(ours, '@', 'packed'), model, errors), NULL, ours || ', packed')
FROM calls WHERE ours ~ 'sum\(|avg\(|stddev|median|dot|histogram|moving.*3|downsample.*40' AND ours !~ 'cumsum';
SELECT is(differences('packed::text', 'ma', '{}'), NULL, 'packing keeps digits and scales');

SELECT is(array_agg(format('%s %s', e, buckets)) FILTER (
              WHERE (exparray_histogram(ARRAY[e]::exparray_numeric, 0, 3e20, buckets))[width_bucket(e, 0, 3e20, buckets) + 1] <> 1),
          NULL, 'a value just under an edge goes where this server''s width_bucket rounds it')
FROM unnest('{3,30000}'::int[]) AS buckets, generate_series(0, 14) AS power, CAST(2e20 - 10::numeric ^ power AS numeric(21)) AS e;

SELECT is(outcome(format('SELECT %s', expression)), wanted, expression) FROM (VALUES
    ($$exparray_moving('{1,1e400,2}'::exparray_numeric, 2, 'min')$$, '("{1,1,2}")'),
    ($$exparray_moving('{1,-1e400,NULL,NULL}'::exparray_numeric, 3, 'max')$$, 'error 22003'),
    ($$exparray_downsample('{1e-400,3,NULL,NULL,Infinity,1e400}'::exparray_numeric, 2, 'max')$$, '("{3,NULL,Infinity}")')
) AS cases (expression, wanted);

SELECT is(concat(exparray_where(a, '>', x), exparray_filter(a, '>', x), exparray_positions(a, x), exparray_remove(a, x)),
          '{2}{2}{1}{2,NULL,1}', 'numerics are compared with a float') FROM (VALUES ('{1.5,2,NULL,1}'::exparray_numeric, 1.5::float8)) AS s (a, x);

SELECT finish();
