-- The functions of one exparray type, as templates for exparray_run_template.
--
-- Costs: 1 for constant or logarithmic time, 2 for a comparison (which mostly stops early), 10 for
-- a pass over the elements, 50 for a sort or for converting each element.

CREATE FUNCTION exparray_function_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT array_agg(statement ORDER BY place, step)
FROM (SELECT row_number() OVER () AS place, * FROM (VALUES
    -- Casts
    ('', 'exparray(elements {array})', '{type}', 'exparray_from_array',
     'IMMUTABLE STRICT COST 10', 'an exparray with the elements of a built-in array'),
    ('', 'exparray_to_array(a {type})', '{array}', NULL,
     'IMMUTABLE STRICT COST 10', 'a built-in array with the same elements'),
    ('', 'exparray_to_json(a {type})', 'json', NULL,
     'STABLE STRICT COST 50', 'a JSON array of the elements'),
    ('', 'exparray_to_jsonb(a {type})', 'jsonb', NULL,
     'STABLE STRICT COST 50', 'a JSON array of the elements'),
    ('', '{name}(elements jsonb)', '{type}', 'exparray_from_jsonb',
     'STABLE STRICT COST 50', 'an exparray with the elements of a JSON array'),
    ('', 'exparray_to_string(a {type}, delimiter text)', 'text', NULL,
     'STABLE STRICT COST 50', 'the elements as text, without the NULLs'),
    ('', 'exparray_to_string(a {type}, delimiter text, null_string text)', 'text', NULL,
     'STABLE COST 50', 'the elements as text, with a string for each NULL'),

    -- Reading
    ('', 'cardinality(a {type})', 'int4', 'exparray_cardinality',
     'IMMUTABLE STRICT', 'the number of elements'),
    ('', 'exparray_lower(a {type})', 'int4', NULL,
     'IMMUTABLE STRICT', 'the first subscript, or NULL if empty'),
    ('', 'exparray_upper(a {type})', 'int4', NULL,
     'IMMUTABLE STRICT', 'the last subscript, or NULL if empty'),
    ('', 'exparray_first(a {type})', '{element}', NULL,
     'IMMUTABLE STRICT', 'the first element, or NULL if empty'),
    ('', 'exparray_last(a {type})', '{element}', NULL,
     'IMMUTABLE STRICT', 'the last element, or NULL if empty'),
    ('', 'unnest({type})', 'SETOF {element}', 'exparray_unnest',
     'IMMUTABLE STRICT ROWS 10 SUPPORT {home}.exparray_rows_support', 'the elements as rows'),
    ('', 'exparray_subscripts(a {type}, reverse bool DEFAULT false)', 'SETOF int4', NULL,
     'IMMUTABLE STRICT ROWS 10 SUPPORT {home}.exparray_rows_support', 'the subscripts as rows'),

    -- Edits
    ('', 'exparray_append(a {type}, x {element})', '{type}', NULL,
     'IMMUTABLE {in place}', 'adds an element at the end'),
    ('', 'exparray_prepend(x {element}, a {type})', '{type}', NULL,
     'IMMUTABLE {in place}', 'adds an element at the front'),
    ('', 'exparray_cat(a {type}, b {type})', '{type}', NULL,
     'IMMUTABLE COST 10 {in place}', 'the elements of a, then those of b'),
    ('', 'exparray_pop(a {type}, n int4 DEFAULT 1)', '{type}', NULL,
     'IMMUTABLE {in place}', 'drops n elements from the end'),
    ('', 'exparray_shift(a {type}, n int4 DEFAULT 1)', '{type}', NULL,
     'IMMUTABLE {in place}', 'drops n elements from the front'),
    ('', 'exparray_insert(a {type}, i int4, x {element})', '{type}', NULL,
     'IMMUTABLE COST 10 {in place}', 'puts x at subscript i, and the rest after it'),
    ('', 'exparray_delete(a {type}, i int4, n int4 DEFAULT 1)', '{type}', NULL,
     'IMMUTABLE COST 10 {in place}', 'removes n elements from subscript i on'),
    ('', 'exparray_swap(a {type}, i int4, j int4)', '{type}', NULL,
     'IMMUTABLE {in place}', 'exchanges two elements'),

    -- Behind ||. STABLE because the cast may be, and so that the planner rewrites every call.
    ('', 'exparray_concat({type}, anynonarray)', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),
    ('', 'exparray_concat(anynonarray, {type})', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),
    ('', 'exparray_concat({type}, anyarray)', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),
    ('', 'exparray_concat(anyarray, {type})', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),
    ('{if string}', 'exparray_concat({type}, text)', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),
    ('{if string}', 'exparray_concat(text, {type})', '{type}', NULL,
     'STABLE {rewritten}', 'implementation of ||'),

    -- A built-in array of exparrays gains an element, which anyarray above would prevent.
    ('', 'exparray_concat({type}[], {type})', '{type}[]', 'exparray_append_to_builtin',
     'IMMUTABLE', 'implementation of ||'),
    ('', 'exparray_concat({type}, {type}[])', '{type}[]', 'exparray_prepend_to_builtin',
     'IMMUTABLE', 'implementation of ||'),

    -- Rearranging
    ('', 'exparray_fill(x {element}, n int4)', '{type}', NULL,
     'IMMUTABLE COST 10', 'an exparray of n copies of x'),
    ('', 'exparray_reverse(a {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 10', 'the elements from last to first'),
    ('', 'exparray_take(a {type}, subscripts {home}.exparray_int4)', '{type}', NULL,
     'IMMUTABLE STRICT COST 10', 'the elements at the given subscripts'),
    ('', 'exparray_shuffle(a {type})', '{type}', NULL,
     'VOLATILE STRICT COST 10', 'the elements in random order'),
    ('', 'exparray_sample(a {type}, n int4)', '{type}', NULL,
     'VOLATILE STRICT COST 10', 'n elements chosen at random'),
    ('', 'exparray_agg_final(internal, {element})', '{type}', NULL,
     'IMMUTABLE COST 10', 'final function of exparray_agg'),
    ('', 'exparray_cat_agg_final(internal, {type})', '{type}', 'exparray_agg_final',
     'IMMUTABLE COST 10', 'final function of exparray_cat_agg'),

    -- Equality
    ('{if equal}', 'exparray_position(a {type}, x {element})', 'int4', NULL,
     'IMMUTABLE COST 10', 'the first subscript of x, or NULL'),
    ('{if equal}', 'exparray_position(a {type}, x {element}, start int4)', 'int4', NULL,
     'IMMUTABLE COST 10', 'the first subscript of x from start on, or NULL'),
    ('{if equal}', 'exparray_positions(a {type}, x {element})', '{home}.exparray_int4', NULL,
     'IMMUTABLE COST 10', 'every subscript of x'),
    ('{if equal}', 'exparray_remove(a {type}, x {element})', '{type}', NULL,
     'IMMUTABLE COST 10', 'removes every x'),
    ('{if equal}', 'exparray_replace(a {type}, x {element}, y {element})', '{type}', NULL,
     'IMMUTABLE COST 10', 'replaces every x with y'),
    ('{if equal}', 'exparray_eq({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of ='),
    ('{if equal}', 'exparray_ne({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of <>'),
    ('{if equal}', 'exparray_contains({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 10', 'implementation of @>'),
    ('{if equal}', 'exparray_contained({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 10', 'implementation of <@'),
    ('{if equal}', 'exparray_overlap({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 10', 'implementation of &&'),
    ('{if hash}', 'exparray_hash({type})', 'int4', NULL,
     'IMMUTABLE STRICT COST 10', 'hash'),
    ('{if hash extended}', 'exparray_hash_extended({type}, int8)', 'int8', NULL,
     'IMMUTABLE STRICT COST 10', 'hash with a seed'),

    -- Order
    ('{if order}', 'exparray_lt({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of <'),
    ('{if order}', 'exparray_le({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of <='),
    ('{if order}', 'exparray_gt({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of >'),
    ('{if order}', 'exparray_ge({type}, {type})', 'bool', NULL,
     'IMMUTABLE STRICT COST 2', 'implementation of >='),
    ('{if order}', 'exparray_cmp({type}, {type})', 'int4', NULL,
     'IMMUTABLE STRICT COST 2', 'less, equal or greater'),
    ('{if order}', 'exparray_sort(a {type}, descending bool DEFAULT false, '
                   'nulls_first bool DEFAULT NULL)', '{type}', NULL,
     'IMMUTABLE COST 50', 'the elements in order'),
    ('{if order}', 'exparray_argsort(a {type}, descending bool DEFAULT false, '
                   'nulls_first bool DEFAULT NULL)', '{home}.exparray_int4', NULL,
     'IMMUTABLE COST 50', 'the subscripts in the order of their elements, stably'),
    ('{if order}', 'exparray_bsearch(a {type}, x {element})', 'int4', NULL,
     'IMMUTABLE', 'the first subscript of x in an ascending array, or NULL'),
    ('{if order}', 'exparray_bisect(a {type}, x {element})', 'int4', NULL,
     'IMMUTABLE', 'the first subscript in an ascending array whose element is not less than x'),
    ('{if order}', 'exparray_insert_sorted(a {type}, x {element})', '{type}', NULL,
     'IMMUTABLE COST 10 {in place}', 'puts x in its place in an ascending array'),
    ('{if order}', 'exparray_heapify(a {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 10', 'the elements as a min-heap'),
    ('{if order}', 'exparray_heap_push(a {type}, x {element})', '{type}', NULL,
     'IMMUTABLE {in place}', 'adds x to a min-heap'),
    ('{if order}', 'exparray_heap_pop(a {type})', '{type}', NULL,
     'IMMUTABLE STRICT {in place}', 'drops the first element of a min-heap'),
    ('{if order}', 'exparray_distinct(a {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 50', 'the distinct elements, ascending'),
    ('{if order}', 'exparray_union(a {type}, b {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 50', 'the distinct elements of either, ascending'),
    ('{if order}', 'exparray_intersect(a {type}, b {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 50', 'the distinct elements of both, ascending'),
    ('{if order}', 'exparray_except(a {type}, b {type})', '{type}', NULL,
     'IMMUTABLE STRICT COST 50', 'the distinct elements of a that are not in b, ascending'),
    ('{if order}', 'exparray_min(a {type})', '{base}', NULL,
     'IMMUTABLE STRICT COST 10', 'the least element that is not NULL'),
    ('{if order}', 'exparray_max(a {type})', '{base}', NULL,
     'IMMUTABLE STRICT COST 10', 'the greatest element that is not NULL'),
    ('{if order}', 'exparray_gin_extract_value({type}, internal, internal)', 'internal', NULL,
     'IMMUTABLE STRICT COST 10', 'GIN support'),
    ('{if order}', 'exparray_gin_extract_query({type}, internal, int2, internal, internal, '
                   'internal, internal)', 'internal', NULL,
     'IMMUTABLE STRICT COST 10', 'GIN support'),
    ('{if order}', 'exparray_gin_consistent(internal, int2, {type}, int4, internal, internal, '
                   'internal, internal)', 'bool', NULL,
     'IMMUTABLE STRICT', 'GIN support'),
    ('{if order}', 'exparray_gin_triconsistent(internal, int2, {type}, int4, internal, internal, '
                   'internal)', '"char"', NULL,
     'IMMUTABLE STRICT', 'GIN support'),

    -- Sums
    ('{if sum}', 'exparray_sum(a {type})', '{sum}', NULL,
     'IMMUTABLE STRICT COST 10', 'the sum of the elements that are not NULL'),
    ('{if avg}', 'exparray_avg(a {type})', '{avg}', NULL,
     'IMMUTABLE STRICT COST 10', 'the mean of the elements that are not NULL'),
    ('{if cumsum}', 'exparray_cumsum(a {type})', '{cumsum}', NULL,
     'IMMUTABLE STRICT COST 10', 'the running sums of the elements')
) AS listed (condition, signature, result, symbol, attributes, description)) AS f,
unnest(ARRAY[
    format($$%s CREATE FUNCTION {schema}.%s RETURNS %s AS 'MODULE_PATHNAME', %L
             LANGUAGE c %s PARALLEL %s$$,
           condition, signature, result, coalesce(symbol, split_part(signature, '(', 1)),
           replace(replace(attributes, '{in place}', 'SUPPORT {home}.exparray_edit_support'),
                   '{rewritten}', 'SUPPORT {home}.exparray_concat_support'),
           -- They draw from random(), whose state workers do not share.
           CASE WHEN attributes LIKE 'VOLATILE%' THEN 'RESTRICTED' ELSE 'SAFE' END),
    format('%s COMMENT ON FUNCTION {schema}.%s IS %L',
           condition, regexp_replace(signature, ' DEFAULT \w+', '', 'g'), description)
]) WITH ORDINALITY AS steps (statement, step)
$templates$;
COMMENT ON FUNCTION exparray_function_templates()
    IS 'internal: the statements that declare the functions of an exparray type';

