-- The calls that functions.sql makes, each with a model of its answer.
--
-- {a} and {b} are exparrays with the values of the built-in arrays ma and mb; x and y are elements;
-- i and j are subscripts in or near ma, and n is a count; picks holds such subscripts; down and
-- nulls_first are booleans. Any of them may be NULL. Without a model, the call on ma and mb is its
-- own, with array_ for exparray_ if the server has that function, and model_ otherwise.

CREATE TABLE property.function_list (
    needs text,                       -- an ability of the kind, or "not" and one
    call text,
    model text,
    strict_in text,                   -- the model is NULL if one of these is
    ties_are_open bool DEFAULT false, -- compare with =, not as text: 1.0 may stand for 1.00
    needs_sorted bool DEFAULT false,
    id int GENERATED ALWAYS AS IDENTITY
);

-- The errors on which a call may agree with its model. Any other is a mistake in the test.
CREATE TABLE property.asked_errors (calls text, states text[], kinds text DEFAULT '');
INSERT INTO property.asked_errors (calls, states) VALUES
    ('assigned\(|exparray_(insert|delete|swap|pop|shift)\(', '{22004,2202E,54000}'),
    ('array_position\(.*, i\)|array_(arg)?sort\(.*, (down|n)', '{22004}'),
    ('exparray_fill\(', '{22004,54000}'),
    ('trim_array\(|exparray_heap_pop\(\{a', '{2202E}'),
    ('array_sample\(\{a\}, n\)', '{22023}'),
    ('\|\||array_(cat|cat_agg|append|prepend|heap_push|insert_sorted)\(', '{54000}'),
    ('array_prepend\(|^x \|\|', '{22003}'),
    ('^(\{a\}|[xi]) [-+*/] |^- ', '{22003}'),
    ('^(\{a\}|[xi]) / ', '{22012}'),
    ('^\{a\} [-+*/] \{b\}|exparray_dot\(', '{2202E}'),
    ('exparray_(sum|sum_agg|avg|cumsum|deltas|dot|apply|median|percentile|moving|downsample)\(', '{22003}'),
    ('^(\{a\}|ma)::exparray_', '{22003,0A000}'),
    ('^overlay', '{22P02,22000,22003,22007,22008,22009,22015,22023,2202E,54000}');
-- hstore reports bad text with one of these, by version. Its JSON form is such text.
INSERT INTO property.asked_errors VALUES ('^overlay|^to_jsonb\(ma\)::', '{XX000,42601}', '^hstore$');

INSERT INTO property.function_list (needs, call, model, strict_in) VALUES
    -- Reading
    (NULL, '({a})[i]', NULL, NULL),
    (NULL, '({a})[i:j]', NULL, NULL),
    (NULL, '({a})[i:]', NULL, NULL),
    (NULL, '({a})[:j]', NULL, NULL),
    (NULL, 'ARRAY(SELECT ({a})[s] FROM unnest(picks) AS s)', NULL, NULL),
    (NULL, 'cardinality({a})', NULL, NULL),
    (NULL, 'exparray_lower({a})', 'array_lower(ma, 1)', NULL),
    (NULL, 'exparray_upper({a})', 'array_upper(ma, 1)', NULL),
    (NULL, 'exparray_first({a})', 'ma[array_lower(ma, 1)]', NULL),
    (NULL, 'exparray_last({a})', 'ma[array_upper(ma, 1)]', NULL),
    (NULL, 'ARRAY(SELECT unnest({a}))', NULL, NULL),
    (NULL, 'ARRAY(SELECT u::text FROM unnest({a}) WITH ORDINALITY AS u)', NULL, NULL),
    (NULL, 'ARRAY(SELECT exparray_subscripts({a}, down))',
     'ARRAY(SELECT generate_subscripts(ma, 1, down))', NULL),

    -- Built-in names. Nested arrays have more dimensions than their model; see dimensions.sql.
    ('not nested', 'ROW(array_length({a}, n), array_lower({a}, n), array_upper({a}, n))', NULL, NULL),
    (NULL, 'ROW(array_length({a}, 1), array_lower({a}, 1), array_upper({a}, 1))', NULL, NULL),
    ('not nested', 'ROW(array_dims({a}), array_ndims({a}))', NULL, NULL),
    ('not nested', 'ARRAY(SELECT generate_subscripts({a}, n % 3))', NULL, NULL),
    (NULL, 'ARRAY(SELECT generate_subscripts({a}, 1, down))', NULL, NULL),
    (NULL, 'trim_array({a}, n)', NULL, NULL),
    (NULL, 'array_to_string({a}, i::text, j::text)', NULL, NULL),
    (NULL, 'array_to_json({a}, down)', NULL, NULL),
    (NULL, 'array_append({a}, x)', NULL, NULL),
    (NULL, 'array_prepend(x, {a})', NULL, NULL),
    (NULL, 'array_cat({a}, mb)', NULL, NULL),
    ('equal', 'array_position({a}, x, i)', NULL, NULL),
    ('equal', 'array_positions({a}, x)', NULL, NULL),
    ('equal', 'array_remove({a}, x)', NULL, NULL),
    ('equal', 'array_replace({a}, x, y)', NULL, NULL),
    ('order', '(SELECT ROW(min(v), max(v)) FROM (VALUES ({a}), ({b}), ({a})) AS t (v))', NULL, NULL),
    ('order', 'ROW(array_smaller({a}, {b}), array_larger({a}, {b}))', NULL, NULL),

    -- Mixed operators
    ('equal', 'ROW({a} = mb, mb = {a}, {a} <> mb, mb <> {a})', NULL, NULL),
    ('equal', 'ROW({a} @> mb, mb @> {a}, {a} <@ mb, mb <@ {a}, {a} && mb, mb && {a})', NULL, NULL),
    ('equal', '{a} IS DISTINCT FROM mb', NULL, NULL),
    ('order', 'ROW({a} < mb, mb < {a}, {a} <= mb, mb <= {a})', NULL, NULL),
    ('order', 'ROW({a} > mb, mb > {a}, {a} >= mb, mb >= {a})', NULL, NULL),

    -- Edits
    (NULL, 'assigned({a}, i, x)', NULL, NULL),
    (NULL, 'slice_assigned({a}, i, j, {b})', NULL, NULL),
    (NULL, 'exparray_append({a}, x)', NULL, NULL),
    (NULL, 'exparray_prepend(x, {a})', NULL, NULL),
    (NULL, 'exparray_cat({a}, {b})', NULL, NULL),
    (NULL, 'exparray_cat({a}, {a})', NULL, NULL),
    (NULL, 'exparray_pop({a}, n)', NULL, NULL),
    (NULL, 'exparray_shift({a}, n)', NULL, NULL),
    (NULL, 'exparray_insert({a}, i, x)', NULL, NULL),
    (NULL, 'exparray_delete({a}, i, n / 2)', NULL, NULL),
    (NULL, 'exparray_swap({a}, i, j)', NULL, NULL),
    (NULL, '{a} || {b}', NULL, NULL),
    (NULL, '{a} || mb', NULL, NULL),
    (NULL, 'mb || {a}', NULL, NULL),
    (NULL, '{a} || x', 'array_append(ma, x)', NULL),
    (NULL, 'x || {a}', 'array_prepend(x, ma)', NULL),
    (NULL, 'ARRAY[{a}] || {b}', 'ARRAY[ma::text, mb::text]', NULL),
    (NULL, '{b} || ARRAY[{a}]', 'ARRAY[mb::text, ma::text]', NULL),

    -- Rearranging
    (NULL, 'exparray_fill(x, n)', 'array_fill(x, ARRAY[n])', NULL),
    (NULL, 'exparray_reverse({a})', NULL, NULL),
    (NULL, 'exparray_take({a}, exparray(picks))', 'model_take(ma, picks)', NULL),
    (NULL, 'bag(exparray_shuffle({a})::{builtin})', 'bag(ma)', NULL),
    (NULL, 'exparray_lower(exparray_shuffle({a}))', 'array_lower(ma, 1)', NULL),
    (NULL, 'array_dims(exparray_sample({a}, n)::{builtin})', 'model_sample_dims(ma, n)', NULL),
    (NULL, 'is_part_of(bag(exparray_sample({a}, cardinality(ma) / 2)::{builtin}), bag(ma))',
     'true', 'ma'),

    -- Conversions
    (NULL, '{a}', NULL, NULL),
    (NULL, '{a}::{builtin}', NULL, NULL),
    (NULL, 'exparray(ma)', 'ma', NULL),
    (NULL, 'ma::text::{exparray}', 'ma', NULL),
    (NULL, 'overlay(ma::text PLACING '''' FROM 1 + abs(n) FOR 1)::{exparray}',
     'overlay(ma::text PLACING '''' FROM 1 + abs(n) FOR 1)::{builtin}', NULL),
    (NULL, '{exparray}_send({a})', 'array_send(ma)', NULL),
    (NULL, 'received_{kind}(ma)', 'ma', NULL),
    (NULL, 'flat_bytes({a}) IN (flat_bytes(ma::{exparray}), flat_bytes(ma::{exparray}(packed)))', 'true', 'ma'),
    (NULL, 'exparray_to_string({a}, i::text)', NULL, NULL),
    (NULL, 'exparray_to_string({a}, i::text, j::text)', NULL, NULL),
    (NULL, '{a}::json', 'to_json(ma)', NULL),
    (NULL, '{a}::jsonb', 'to_jsonb(ma)', NULL),
    (NULL, 'to_jsonb(ROW({a}))', NULL, NULL),
    ('not nested', 'to_jsonb(ma)::{exparray}',
     $$ARRAY(SELECT (jsonb_populate_record(NULL::cell_{kind},
                                           jsonb_build_object('value', item))).value
             FROM jsonb_array_elements(to_jsonb(ma)) AS item)$$, 'ma'),
    (NULL, 'to_jsonb(ma)::text::{exparray}', 'to_jsonb(ma)::{exparray}', NULL),
    ('nested', 'to_jsonb(ma)::{exparray}', 'ARRAY(SELECT value[:] FROM entries(ma))', 'ma'),

    -- Aggregates
    (NULL, '(SELECT exparray_agg(value) FROM entries(ma))',
     '(SELECT array_agg(value) FROM entries(ma))', NULL),
    (NULL, 'ARRAY(SELECT (exparray_agg(value) OVER (ROWS 2 PRECEDING))::text FROM entries(ma))',
     'ARRAY(SELECT (array_agg(value) OVER (ROWS 2 PRECEDING))::text FROM entries(ma))', NULL),
    (NULL, '(SELECT exparray_cat_agg(v) FROM (VALUES ({a}), ({b}), ({a})) AS t (v))',
     'ma || mb || ma', NULL),

    -- Equality
    ('equal', 'exparray_position({a}, x)', NULL, NULL),
    ('equal', 'exparray_position({a}, x, i)', NULL, NULL),
    ('equal', 'exparray_positions({a}, x)', NULL, NULL),
    ('equal', 'exparray_remove({a}, x)', NULL, NULL),
    ('equal', 'exparray_replace({a}, x, y)', NULL, NULL),
    ('equal', 'exparray_has({a}, x)', 'x = ANY (ma)', NULL),
    ('equal', 'exparray_unique({a})',
     'with_lower(ARRAY(SELECT value FROM entries(ma) WHERE array_position(ma, value) = subscript), '
                'lower_of(ma))', 'ma'),
    ('equal', 'ROW(exparray_diff({a}, {b}) IS NULL, exparray_diff({a}, mb) IS NULL)',
     'ROW(ma IS NOT DISTINCT FROM mb, ma IS NOT DISTINCT FROM mb)', NULL),
    ('equal', '{a} = {b}', NULL, NULL),
    ('equal', '{a} = {a}', NULL, NULL),
    ('equal', '{a} <> {b}', NULL, NULL),
    ('equal', '{a} @> {b}', NULL, NULL),
    ('equal', '{a} <@ {b}', NULL, NULL),
    ('equal', '{a} && {b}', NULL, NULL),
    ('hash', 'exparray_hash({a})', 'hash_array(ma)', NULL),
    ('hash', 'exparray_hash_extended({a}, i)', 'hash_array_extended(ma, i)', NULL),

    -- Order
    ('order', '{a} < {b}', NULL, NULL),
    ('order', '{a} <= {b}', NULL, NULL),
    ('order', '{a} > {b}', NULL, NULL),
    ('order', '{a} >= {b}', NULL, NULL),
    ('order', 'sign(exparray_cmp({a}, {b}))', 'sign(btarraycmp(ma, mb))', NULL),
    ('order', 'exparray_argsort({a}, down, nulls_first)', NULL, NULL),
    ('order', 'bag(exparray_sort({a}, n > 2)::{builtin})', 'bag(model_sort(ma, n > 2))', NULL),
    ('order', 'bag(exparray_heapify({a})::{builtin})', 'bag(ma)', NULL),
    ('order', 'exparray_lower(exparray_heapify({a}))', 'array_lower(ma, 1)', NULL),
    ('order', 'is_heap(exparray_heapify({a})::{builtin})', 'true', 'ma'),
    ('order', 'is_heap(exparray_heap_pop(exparray_heap_push(exparray_heapify({a}), x))::{builtin})',
     'true', NULL),
    ('order', 'exparray_heap_push({a}, x)', NULL, NULL),
    ('order', 'exparray_heap_pop({a})', NULL, NULL),
    ('order', 'is_part_of(bag(exparray_union({a}, {b})::{builtin}), bag(ma) || bag(mb))',
     'true', 'ma, mb'),

    -- Sums
    ('exact sum', 'exparray_sum({a})', '(SELECT sum(value) FROM entries(ma))', NULL),
    ('exact sum', 'exparray_avg({a})', '(SELECT avg(value) FROM entries(ma))', NULL),
    ('money sum', 'exparray_sum({a})', '(SELECT sum(value) FROM entries(ma))', NULL),
    ('float sum', 'exparray_sum({a})', 'model_float_sum(ma)', NULL),
    ('float sum', 'exparray_avg({a})', 'model_float_avg(ma)', NULL);

INSERT INTO property.function_list (needs, call, model, strict_in)
SELECT needs, 'exparray_cumsum({a})',
       'with_lower(ARRAY(SELECT sum(value) OVER (ORDER BY subscript) FROM entries(ma)), '
                  'lower_of(ma))', 'ma'
FROM unnest('{exact sum,float sum,money sum}'::text[]) AS needs;

INSERT INTO property.function_list (needs, call, model)
SELECT needs, 'ROW(pg_typeof(exparray_sum(a[1:0])), pg_typeof(exparray_avg(a[1:0])))',
       '(SELECT ROW(pg_typeof(sum(x)), pg_typeof(avg(x))))'
FROM unnest('{exact sum,float sum}'::text[]) AS needs;

INSERT INTO property.function_list (needs, call, model)
SELECT 'number', format('%s::exparray_%s', source, target), format('ma::%s[]', target)
FROM unnest(ARRAY['{a}', 'ma']) AS source,
     unnest('{int2,int4,int8,float4,float8,numeric}'::text[]) AS target;

-- Through a GIN index on ma and a few of its relatives.
INSERT INTO property.function_list (needs, call, model)
SELECT 'order',
       format('ARRAY(SELECT id FROM indexed_{kind} WHERE value %s {b} ORDER BY id)', operator),
       format('ARRAY(SELECT id FROM indexed_{kind} WHERE model %s mb ORDER BY id)', operator)
FROM unnest('{@>,<@,&&,=}'::text[]) AS operator;

INSERT INTO property.function_list (needs, ties_are_open, call, model, strict_in)
SELECT 'order', true, * FROM (VALUES
    ('exparray_sort({a})', NULL, NULL),
    ('exparray_sort({a}, down, nulls_first)', NULL, NULL),
    ('ARRAY[exparray_min({a})]',
     'ARRAY[(SELECT value FROM entries(ma) ORDER BY 1 NULLS LAST LIMIT 1)]', NULL),
    ('ARRAY[exparray_max({a})]',
     'ARRAY[(SELECT value FROM entries(ma) ORDER BY 1 DESC NULLS LAST LIMIT 1)]', NULL),
    ('exparray_distinct({a})', 'ARRAY(SELECT DISTINCT unnest(ma) ORDER BY 1)', 'ma'),
    ('exparray_union({a}, {b})',
     'ARRAY(SELECT unnest(ma) UNION SELECT unnest(mb) ORDER BY 1)', 'ma, mb'),
    ('exparray_intersect({a}, {b})',
     'ARRAY(SELECT unnest(ma) INTERSECT SELECT unnest(mb) ORDER BY 1)', 'ma, mb'),
    ('exparray_except({a}, {b})',
     'ARRAY(SELECT unnest(ma) EXCEPT SELECT unnest(mb) ORDER BY 1)', 'ma, mb')
) AS calls;

-- Names that only newer servers have.
INSERT INTO property.function_list (needs, ties_are_open, call, model, strict_in)
SELECT needs, ties_are_open, call, model, strict_in FROM (VALUES
    ('array_sort', 'order', true, 'array_sort({a})', NULL, NULL),
    ('array_sort', 'order', true, 'array_sort({a}, down)', NULL, NULL),
    ('array_sort', 'order', true, 'array_sort({a}, down, nulls_first)', NULL, NULL),
    ('array_reverse', NULL, false, 'array_reverse({a})', NULL, NULL),
    ('array_shuffle', NULL, false, 'bag(array_shuffle({a})::{builtin})', 'bag(ma)', NULL),
    ('array_sample', NULL, false, 'array_upper(array_sample({a}, n), 1)', NULL, NULL)
) AS calls (name, needs, ties_are_open, call, model, strict_in)
WHERE EXISTS (SELECT FROM pg_proc WHERE proname = name AND proargtypes[0] = 'anyarray'::regtype);

INSERT INTO property.function_list (needs, needs_sorted, call, model, ties_are_open)
SELECT 'order', true, * FROM (VALUES
    ('exparray_bsearch({a}, x)', 'array_position(ma, x)', false),
    ('exparray_bisect({a}, x)', NULL, false),
    ('exparray_insert_sorted({a}, x)', 'model_sort(array_append(ma, x))', true),
    ('bag(exparray_insert_sorted({a}, x)::{builtin})', 'bag(array_append(ma, x))', false)
) AS calls;
