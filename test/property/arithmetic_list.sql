-- More calls for function_list.sql: arithmetic, statistics and filters.

INSERT INTO property.function_list (needs, call, model, strict_in)
SELECT 'number', format(call, op),
       format('with_lower(ARRAY(SELECT (%s)::{element} FROM pairs(ma, %s)), lower_of(ma))',
              format(each, op), other), 'ma, ' || other
FROM unnest('{+,-,*,/}'::text[]) AS op, (VALUES
    ('{a} %s {b}', 'p %s q', 'mb'),
    ('{a} %s {a}', 'p %s q', 'ma'),
    ('{a} %s exparray_reverse({a})', 'p %s q', 'model_reverse(ma)'),
    ('{a} %s x', 'p %s x', 'ma'),
    ('x %s {a}', 'x %s p', 'ma'),
    ('{a} %s i', 'p %s i', 'ma'),
    ('i %s {a}', 'i %s p', 'ma')
) AS forms (call, each, other);

INSERT INTO property.function_list (needs, call, model, strict_in) VALUES
    ('number', '- {a}', 'with_lower(ARRAY(SELECT -e FROM unnest(ma) AS e), lower_of(ma))', 'ma'),
    ('number', 'exparray_dot({a}, {b})',
     'model_float_sum(ARRAY(SELECT p::float8 * q::float8 FROM pairs(ma, mb)))', 'ma, mb'),

    -- Adding zero leaves open which of -0 and 0 stands at a rank.
    ('number', 'exparray_median({a}) + 0',
     '(SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY e) + 0 FROM unnest(ma) AS e)', NULL),
    ('number', 'exparray_percentile({a}, n / 37.0) + 0',
     '(SELECT percentile_cont(n / 37.0) WITHIN GROUP (ORDER BY e) + 0 FROM unnest(ma) AS e)', 'ma'),
    ('number', '(SELECT exparray_sum_agg(v) FROM (VALUES ({a}), ({b}), ({a})) AS t (v))',
     $$CASE WHEN num_nonnulls(ma, mb) > 0 THEN ARRAY(
         SELECT (SELECT sum(e) FROM (VALUES (p), (q), (p)) AS t (e))
         FROM unnest(ma, mb) AS pairs (p, q)) END$$, NULL);

-- The variance of floats is not the same to the last bit, so arithmetic.sql has that.
INSERT INTO property.function_list (needs, call, model)
SELECT 'exact variance', format('exparray_%s({a})', name),
       format('(SELECT %s(e) FROM unnest(ma) AS e)', name)
FROM unnest('{variance,stddev}'::text[]) AS name;
UPDATE property.kinds SET abilities = abilities || '{exact variance}'
WHERE abilities @> '{number,exact sum}';

-- Arrays compare by their elements' default ordering, whatever its operators are called.
INSERT INTO property.function_list (needs, call, model, strict_in)
SELECT 'order', format('exparray_filter({a}, %L, x)', op),
       format('ARRAY(SELECT value FROM entries(ma) WHERE num_nulls(value, x) = 0 '
              'AND ARRAY[value] %s ARRAY[x] ORDER BY subscript)', op), 'ma'
FROM unnest('{=,<>,<,<=,>,>=}'::text[]) AS op;

INSERT INTO property.function_list (needs, call, model, strict_in)
SELECT 'order', format('exparray_where({a}, %L, x)', op),
       format('ARRAY(SELECT subscript FROM entries(ma) WHERE num_nulls(value, x) = 0 '
              'AND ARRAY[value] %s ARRAY[x] ORDER BY subscript)', op), 'ma'
FROM unnest('{=,<>,<,>=}'::text[]) AS op;

INSERT INTO property.function_list (needs, call, model, strict_in, ties_are_open)
SELECT 'order', format(call, top, extreme), format(model, direction), strict_in, ties_are_open
FROM (VALUES ('top', 'max', 'DESC'), ('bottom', 'min', 'ASC')) AS ends (top, extreme, direction), (VALUES
    ('exparray_%s({a}, abs(n))',
     'ARRAY(SELECT value FROM entries(ma) WHERE num_nulls(value) = 0 ORDER BY value %s LIMIT abs(n))', 'ma, n', true),
    ('exparray_arg%2$s({a})',
     '(SELECT subscript FROM entries(ma) WHERE num_nulls(value) = 0 ORDER BY value %s, subscript LIMIT 1)', 'ma', false)
) AS forms (call, model, strict_in, ties_are_open);

INSERT INTO property.function_list (needs, call, model, strict_in) VALUES
    (NULL, 'exparray_fill_forward({a})',
     'with_lower(ARRAY(SELECT ma[max(subscript) FILTER (WHERE num_nulls(value) = 0) OVER (ORDER BY subscript)]
                       FROM entries(ma)), lower_of(ma))', 'ma'),
    ('number', 'exparray_deltas({a})',
     'with_lower(ARRAY(SELECT value - lag(value) OVER (ORDER BY subscript) FROM entries(ma)), lower_of(ma))', 'ma'),
    ('number', $$exparray_apply({a}, 'abs({element})')$$,
     'with_lower(ARRAY(SELECT abs(e) FROM unnest(ma) AS e), lower_of(ma))', 'ma');

-- Sums of floats depend on their order, so pgtap/series.sql has those.
INSERT INTO property.function_list (needs, call, model, strict_in) VALUES
    ('number', $$exparray_moving({a}, abs(n) + 1, 'max')$$,
     'with_lower(ARRAY(SELECT max(value) OVER (ORDER BY subscript ROWS abs(n) PRECEDING)::float8 FROM entries(ma)), lower_of(ma))', 'ma, n'),
    ('number', $$exparray_downsample({a}, abs(n) + 1, 'min')$$,
     'ARRAY(SELECT min(value ORDER BY subscript)::float8 FROM entries(ma), div(subscript - lower_of(ma), abs(n) + 1) AS run
            GROUP BY run ORDER BY run)', 'ma, n'),
    ('number', 'exparray_histogram({a}, -5, 5, 3)',
     $$ARRAY(SELECT (SELECT count(*) FROM unnest(ma) AS e
                     WHERE bucket = CASE WHEN e::text = 'NaN' THEN 4 ELSE width_bucket(e, -5, 5, 3) END)
             FROM generate_series(0, 4) AS bucket)$$, 'ma'),
    (NULL, '(SELECT sum(bytes) FROM exparray_storage({a})) = length(flat_bytes({a})) + 4', 'true', 'ma');
