\echo Use "CREATE EXTENSION exparray" to load this file. \quit

-- This script runs as a superuser in a schema that others may have written to. So it calls nothing
-- but by its exact argument types, and its functions search pg_catalog alone.

-- A schema's owner could rename it while the script runs, and put another in its place.
DO $guard$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' AND nspname <> '$user'
      AND starts_with(script_path, quote_ident(nspname) || ', ');
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'search_path does not lead to the extension''s schema';
    END IF;
    PERFORM set_config('search_path', script_path, true);
END
$guard$;

-- Functions that serve every exparray type.

CREATE FUNCTION exparray_edit_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_edit_support(internal) IS 'lets PL/pgSQL edit a variable in place';

CREATE FUNCTION exparray_rows_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_rows_support(internal) IS 'estimates the length of an exparray';

CREATE FUNCTION exparray_concat_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_concat_support(internal) IS 'plans || as an edit and a cast';

CREATE FUNCTION exparray_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT exparray_edit_support;
COMMENT ON FUNCTION exparray_subscript_handler(internal) IS 'subscripting of exparrays';

CREATE FUNCTION exparray_typanalyze(internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_typanalyze(internal) IS 'gathers statistics on values and elements';

CREATE FUNCTION exparray_contsel(internal, oid, internal, int4) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_contsel(internal, oid, internal, int4)
    IS 'selectivity of @>, <@ and &&';

CREATE FUNCTION exparray_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exparray_agg_transition(internal, anyelement)
    IS 'transition function of exparray_agg';

CREATE FUNCTION exparray_cat_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_cat_agg_transition(internal, anyelement)
    IS 'transition function of exparray_cat_agg';

CREATE FUNCTION exparray_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_combine(internal, internal)
    IS 'combine function of the exparray aggregates';

CREATE FUNCTION exparray_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_serialize(internal)
    IS 'serialization function of the exparray aggregates';

CREATE FUNCTION exparray_agg_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_deserialize(bytea, internal)
    IS 'deserialization function of the exparray aggregates';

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

-- One exparray type, and what is built on its functions, as templates for exparray_run_template.

CREATE FUNCTION exparray_type_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[$$
    CREATE TYPE {type};
    CREATE FUNCTION {in}(cstring) RETURNS {type} AS 'MODULE_PATHNAME', 'exparray_in'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {out}({type}) RETURNS cstring AS 'MODULE_PATHNAME', 'exparray_out'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {recv}(internal) RETURNS {type} AS 'MODULE_PATHNAME', 'exparray_recv'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {send}({type}) RETURNS bytea AS 'MODULE_PATHNAME', 'exparray_send'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE TYPE {type} (
        INPUT = {in}, OUTPUT = {out}, RECEIVE = {recv}, SEND = {send},
        ANALYZE = {home}.exparray_typanalyze, SUBSCRIPT = {home}.exparray_subscript_handler,
        ELEMENT = {element}, DELIMITER = {delimiter}, COLLATABLE = {collatable},
        INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external);
    COMMENT ON TYPE {type} IS 'one-dimensional array with constant-time edits';
    COMMENT ON FUNCTION {in}(cstring) IS 'text input, as of a built-in array';
    COMMENT ON FUNCTION {out}({type}) IS 'text output, as of a built-in array';
    COMMENT ON FUNCTION {recv}(internal) IS 'binary input, as of a built-in array';
    COMMENT ON FUNCTION {send}({type}) IS 'binary output, as of a built-in array'
$$]
$templates$;
COMMENT ON FUNCTION exparray_type_templates()
    IS 'internal: the statements that declare an exparray type';

CREATE FUNCTION exparray_operator_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[$$
    CREATE CAST ({array} AS {type}) WITH FUNCTION {schema}.exparray({array}) AS ASSIGNMENT;
    CREATE CAST ({type} AS {array}) WITH FUNCTION {schema}.exparray_to_array({type}) AS ASSIGNMENT;
    CREATE CAST ({type} AS json) WITH FUNCTION {schema}.exparray_to_json({type});
    CREATE CAST ({type} AS jsonb) WITH FUNCTION {schema}.exparray_to_jsonb({type});
    CREATE CAST (jsonb AS {type}) WITH FUNCTION {type}(jsonb)
$$]
|| ARRAY(
    SELECT format($$
        CREATE AGGREGATE {schema}.%1$s(%2$s) (
            STYPE = internal, SFUNC = {home}.%1$s_transition,
            FINALFUNC = {schema}.%1$s_final, FINALFUNC_EXTRA,
            COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
            DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
        COMMENT ON AGGREGATE {schema}.%1$s(%2$s) IS %3$L$$, name, input, description)
    FROM (VALUES
        ('exparray_agg', '{element}', 'collects values into an exparray'),
        ('exparray_cat_agg', '{type}', 'concatenates exparrays')
    ) AS aggregates (name, input, description))
|| ARRAY(
    -- An operand of the element's own type is safe only where that type has a || of its own, and
    -- needed only where anynonarray would be ambiguous or would not match.
    SELECT format('%s CREATE OPERATOR {schema}.|| (LEFTARG = %s, RIGHTARG = %s, '
                  'FUNCTION = {schema}.%s)', condition, left_type, right_type, function)
    FROM (VALUES
        ('', '{type}', '{type}', 'exparray_cat'),
        ('', '{type}', 'anynonarray', 'exparray_concat'),
        ('', 'anynonarray', '{type}', 'exparray_concat'),
        ('', '{type}', 'anyarray', 'exparray_concat'),
        ('', 'anyarray', '{type}', 'exparray_concat'),
        ('', '{type}[]', '{type}', 'exparray_concat'),
        ('', '{type}', '{type}[]', 'exparray_concat'),
        ('{if string}', '{type}', 'text', 'exparray_concat'),
        ('{if string}', 'text', '{type}', 'exparray_concat'),
        ('{if exact operand}', '{type}', '{element}', 'exparray_append'),
        ('{if exact operand}', '{element}', '{type}', 'exparray_prepend')
    ) AS operators (condition, left_type, right_type, function))
|| ARRAY(
    SELECT format('%s CREATE OPERATOR {schema}.%s (LEFTARG = {type}, RIGHTARG = {type}, '
                  'FUNCTION = {schema}.%s, COMMUTATOR = OPERATOR({schema}.%s), '
                  'RESTRICT = %s, JOIN = %s%s)',
                  condition, name, function, commutator, restriction, joining,
                  ', NEGATOR = OPERATOR({schema}.' || negator || ')'
                      || CASE WHEN name = '=' THEN '{merges}{hashes}' ELSE '' END)
    FROM (VALUES
        ('{if equal}', '=', 'exparray_eq', '=', '<>', 'eqsel', 'eqjoinsel'),
        ('{if equal}', '<>', 'exparray_ne', '<>', '=', 'neqsel', 'neqjoinsel'),
        ('{if order}', '<', 'exparray_lt', '>', '>=', 'scalarltsel', 'scalarltjoinsel'),
        ('{if order}', '<=', 'exparray_le', '>=', '>', 'scalarlesel', 'scalarlejoinsel'),
        ('{if order}', '>', 'exparray_gt', '<', '<=', 'scalargtsel', 'scalargtjoinsel'),
        ('{if order}', '>=', 'exparray_ge', '<=', '<', 'scalargesel', 'scalargejoinsel'),
        ('{if equal}', '@>', 'exparray_contains', '<@', NULL,
         '{home}.exparray_contsel', 'arraycontjoinsel'),
        ('{if equal}', '<@', 'exparray_contained', '@>', NULL,
         '{home}.exparray_contsel', 'arraycontjoinsel'),
        ('{if equal}', '&&', 'exparray_overlap', '&&', NULL,
         '{home}.exparray_contsel', 'matchingjoinsel')
    ) AS operators (condition, name, function, commutator, negator, restriction, joining))
|| ARRAY[$${if order}
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING btree AS
        OPERATOR 1 {schema}.<, OPERATOR 2 {schema}.<=, OPERATOR 3 {schema}.=,
        OPERATOR 4 {schema}.>=, OPERATOR 5 {schema}.>,
        FUNCTION 1 {schema}.exparray_cmp({type}, {type});
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING gin AS
        OPERATOR 1 {schema}.&&, OPERATOR 2 {schema}.@>, OPERATOR 3 {schema}.<@,
        OPERATOR 4 {schema}.=,
        FUNCTION 2 {schema}.exparray_gin_extract_value({type}, internal, internal),
        FUNCTION 3 {schema}.exparray_gin_extract_query({type}, internal, int2, internal, internal,
                                                       internal, internal),
        FUNCTION 4 {schema}.exparray_gin_consistent(internal, int2, {type}, int4, internal,
                                                    internal, internal, internal),
        FUNCTION 6 {schema}.exparray_gin_triconsistent(internal, int2, {type}, int4, internal,
                                                       internal, internal),
        STORAGE {element}
$$, $${if hash}
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
        OPERATOR 1 {schema}.=, FUNCTION 1 {schema}.exparray_hash({type})
$$, $${if hash extended}
    ALTER OPERATOR FAMILY {ops} USING hash ADD
        FUNCTION 2 {schema}.exparray_hash_extended({type}, int8)
$$]
$templates$;
COMMENT ON FUNCTION exparray_operator_templates()
    IS 'internal: the statements that declare the casts, aggregates and operators of a type';

-- Fills in templates for one type and runs them.

CREATE FUNCTION exparray_element_abilities(
    element regtype,
    OUT base regtype, OUT equal bool, OUT ordered bool, OUT hash bool, OUT hash_extended bool)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_abilities(regtype)
    IS 'internal: the base type of an element type, and which default operators it has';

-- Each {placeholder} is replaced once, by a quoted name or a fixed word, so nothing in a name is
-- ever taken for SQL or for a placeholder. A template is left out if one of its placeholders is
-- NULL; {if ...} is there for that alone.
CREATE FUNCTION exparray_run_template(schema name, name name, element regtype, templates text[])
RETURNS void LANGUAGE plpgsql STRICT COST 100000
SET search_path = pg_catalog, pg_temp SET client_min_messages = warning SET jit = off AS $run$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    type text := format('%I.%I', schema, name);
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    can record;
    is_nested bool;
    sums record;
    words jsonb;
    statement text;
BEGIN
    EXECUTE format('SELECT * FROM %s.exparray_element_abilities($1)', home) INTO can USING element;
    SELECT typsubscript = format('%s.exparray_subscript_handler(internal)', home)::regprocedure
    INTO is_nested FROM pg_type WHERE oid = can.base;
    SELECT sum, avg, CASE
        WHEN sum NOT IN ('interval', 'money') THEN format('%s.exparray_%s', home, sum)
        WHEN element = can.base THEN type
    END AS cumsum
    INTO sums
    FROM (VALUES ('int2', 'int8', 'numeric'), ('int4', 'int8', 'numeric'),
                 ('int8', 'numeric', 'numeric'), ('numeric', 'numeric', 'numeric'),
                 ('float4', 'float4', 'float8'), ('float8', 'float8', 'float8'),
                 ('interval', 'interval', 'interval'), ('money', 'money', NULL)
    ) AS results (input, sum, avg) WHERE input::regtype = can.base;

    words := jsonb_build_object(
        'home', home::text, 'schema', quote_ident(schema), 'name', quote_ident(name), 'type', type,
        'element', format_type(element, -1), 'array', format_type(facts.typarray, -1),
        'base', format_type(can.base, -1), 'delimiter', quote_literal(facts.typdelim::text),
        'collatable', facts.typcollation <> 0,
        'merges', CASE WHEN can.ordered THEN ', MERGES' ELSE '' END,
        'hashes', CASE WHEN can.hash THEN ', HASHES' ELSE '' END) || to_jsonb(sums)
    || (SELECT jsonb_object_agg(suffix, format('%I.%I', schema, name || '_' || suffix))
        FROM unnest('{in,out,recv,send,ops}'::text[]) AS suffix)
    || (SELECT jsonb_object_agg('if ' || condition, CASE WHEN holds THEN '' END)
        FROM (VALUES
            ('equal', can.equal), ('order', can.ordered), ('hash', can.hash),
            ('hash extended', can.hash_extended), ('sum', sums.sum IS NOT NULL),
            ('avg', sums.avg IS NOT NULL), ('cumsum', sums.cumsum IS NOT NULL),
            ('string', facts.typcategory = 'S' AND element <> 'text'::regtype),
            ('exact operand', element = 'text'::regtype OR is_nested OR facts.typcategory = 'A')
        ) AS conditions (condition, holds));

    -- Split at the braces, every second piece is a placeholder. An unknown one stays as it is.
    FOR statement IN
        SELECT string_agg(CASE WHEN part % 2 = 1 THEN piece
                               ELSE coalesce(words ->> piece, '{' || piece || '}') END,
                          '' ORDER BY part)
        FROM unnest(templates) WITH ORDINALITY AS t (template, place),
             string_to_table(translate(template, '}', '{'), '{') WITH ORDINALITY AS p (piece, part)
        GROUP BY place
        HAVING bool_and(part % 2 = 1 OR words -> piece IS DISTINCT FROM 'null')
        ORDER BY place
    LOOP
        EXECUTE statement;
    END LOOP;
END
$run$;
COMMENT ON FUNCTION exparray_run_template(name, name, regtype, text[])
    IS 'internal: fills in SQL templates for one exparray type, and runs them';

-- Listing, declaring, extending and dropping exparray types.

-- Not a view, which could not be created in pg_catalog.
CREATE FUNCTION exparray_types() RETURNS TABLE (type regtype, element regtype)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 20
BEGIN ATOMIC
    SELECT oid::regtype, typelem::regtype FROM pg_catalog.pg_type
    WHERE typsubscript::oid OPERATOR(pg_catalog.=)
              'exparray_subscript_handler(internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_types() IS 'every exparray type in this database, with its element';

CREATE FUNCTION exparray_declare_type(schema name, element regtype, name text) RETURNS regtype
LANGUAGE plpgsql COST 100000 SET search_path = pg_catalog, pg_temp AS $declare$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    -- Room for the longest suffix, _recv.
    longest_name int := current_setting('max_identifier_length')::int - 5;
    existing regtype;
BEGIN
    IF NOT (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
        RAISE insufficient_privilege USING MESSAGE = 'must be superuser to create an exparray type',
            DETAIL = 'An exparray type is a base type.';
    ELSIF element IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'element type must not be null';
    ELSIF schema IS NULL THEN
        RAISE invalid_schema_name USING MESSAGE = 'no schema has been selected to create in';
    ELSIF facts.oid IS NULL THEN
        RAISE undefined_object USING MESSAGE = format('type with OID %s does not exist', element);
    ELSIF facts.typtype = 'p' OR facts.typarray = 0 THEN
        RAISE datatype_mismatch USING MESSAGE = format('an exparray cannot hold type %s', element),
            DETAIL = 'The element type must have a built-in array type, and be no pseudo-type.',
            HINT = 'For a list of lists, use an exparray type as the element.';
    END IF;

    name := coalesce(name, 'exparray_' || facts.typname);
    IF name = '' THEN
        RAISE invalid_name USING MESSAGE = 'type name must not be empty';
    ELSIF octet_length(name) > longest_name THEN
        RAISE name_too_long USING MESSAGE = format('type name "%s" is too long', name),
            HINT = format('Give a name of at most %s bytes as the second argument.', longest_name);
    END IF;

    -- A second one would need a second exparray(), exparray_fill() and exparray_agg().
    EXECUTE format('SELECT type FROM %s.exparray_types() JOIN pg_type ON oid = type '
                   'WHERE element = $1 AND typnamespace = $2', home)
    INTO existing USING element, quote_ident(schema)::regnamespace;
    IF existing IS NOT NULL THEN
        RAISE duplicate_object USING
            MESSAGE = format('type %s is already the exparray of %s', existing, element);
    END IF;

    EXECUTE format('SELECT %1$s.exparray_run_template($1, $2, $3, %1$s.exparray_type_templates() '
                   '|| %1$s.exparray_function_templates() || %1$s.exparray_operator_templates())',
                   home)
    USING schema, name::name, element;
    RETURN format('%I.%I', schema, name)::regtype;
END
$declare$;
COMMENT ON FUNCTION exparray_declare_type(name, regtype, text)
    IS 'internal: exparray_create_type, in a given schema';

-- This body is bound when it is created, so it can run under the caller's search_path.
CREATE FUNCTION exparray_create_type(element regtype, name text DEFAULT NULL) RETURNS regtype
LANGUAGE sql COST 100000
RETURN exparray_declare_type(pg_catalog.current_schema(), element, name);
COMMENT ON FUNCTION exparray_create_type(regtype, text)
    IS 'declares the exparray of an element type in the current schema';

-- An upgrade script calls this for each of exparray_types(). What it adds to a user's type must
-- not join the extension, or pg_dump would leave it out.
CREATE FUNCTION exparray_extend_type(type regtype, VARIADIC templates text[]) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $extend$
DECLARE
    extension pg_extension := (SELECT e FROM pg_extension AS e WHERE extname = 'exparray');
    members CURSOR FOR
        SELECT classid, objid FROM pg_depend
        WHERE refclassid = 'pg_extension'::regclass AND refobjid = extension.oid AND deptype = 'e';
    earlier oid[] := '{}';
    object record;
BEGIN
    FOR member IN members LOOP
        earlier := earlier || member.objid;
    END LOOP;
    EXECUTE format('SELECT %s.exparray_run_template(nspname, typname, typelem::regtype, $2) '
                   'FROM pg_type AS t JOIN pg_namespace AS n ON n.oid = typnamespace '
                   'WHERE t.oid = $1', extension.extnamespace::regnamespace)
    USING type, templates;
    IF type = ANY (earlier) THEN
        RETURN;
    END IF;
    FOR member IN members LOOP
        CONTINUE WHEN member.objid = ANY (earlier);
        object := pg_identify_object(member.classid, member.objid, 0);
        EXECUTE format('ALTER EXTENSION exparray DROP %s %s', object.type, object.identity);
    END LOOP;
END
$extend$;
COMMENT ON FUNCTION exparray_extend_type(regtype, text[])
    IS 'internal: lets an upgrade script add to an exparray type';

CREATE FUNCTION exparray_drop_together(catalogs oid[], objects oid[]) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000;
COMMENT ON FUNCTION exparray_drop_together(oid[], oid[])
    IS 'internal: drops objects that depend on one another, unless others depend on them';

CREATE FUNCTION exparray_drop_type(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $drop$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    handler oid := format('%s.exparray_subscript_handler(internal)', home)::regprocedure;
    catalogs oid[];
    objects oid[];
BEGIN
    IF NOT EXISTS (SELECT FROM pg_type WHERE oid = type AND typsubscript = handler) THEN
        RAISE wrong_object_type USING MESSAGE = format('type %s is not an exparray', type);
    END IF;

    -- Only what the templates made. Anything else that needs the type stops the drop.
    WITH functions AS (
        SELECT p.oid, proname FROM pg_proc AS p JOIN pg_depend ON objid = p.oid
        WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_type'::regclass
          AND refobjid = type AND probin = 'MODULE_PATHNAME'
    ), parts (catalog, object) AS (
        SELECT tableoid, oid FROM pg_type WHERE oid = type
        UNION SELECT 'pg_proc'::regclass, oid FROM functions
        UNION SELECT 'pg_proc'::regclass, aggfnoid FROM pg_aggregate
              WHERE aggfinalfn IN (SELECT oid FROM functions WHERE proname LIKE '%agg_final')
        UNION SELECT tableoid, oid FROM pg_cast WHERE castfunc IN (SELECT oid FROM functions)
        UNION SELECT tableoid, oid FROM pg_operator
              WHERE oprcode IN (SELECT oid FROM functions)
                AND oprname IN ('||', '=', '<>', '<', '<=', '>', '>=', '@>', '<@', '&&')
        UNION SELECT 'pg_opfamily'::regclass, amprocfamily FROM pg_amproc
              JOIN pg_opclass ON opcfamily = amprocfamily AND opcdefault
              WHERE amproc IN (SELECT oid FROM functions)
    )
    SELECT array_agg(catalog ORDER BY object), array_agg(object ORDER BY object)
    INTO catalogs, objects FROM parts;
    EXECUTE format('SELECT %s.exparray_drop_together($1, $2)', home) USING catalogs, objects;
END
$drop$;
COMMENT ON FUNCTION exparray_drop_type(regtype)
    IS 'drops a type made by exparray_create_type, unless something uses it';

-- The types that come with the extension.

DO $standard$
DECLARE
    home name := pg_catalog.current_schema();
    script_path text := pg_catalog.current_setting('search_path');
    elements regtype[] := '{bool, int2, int4, int8, float4, float8, numeric, text, bytea, uuid,
                            date, timestamp, timestamptz, jsonb}';
    numbers text[] := '{int2, int4, int8, float4, float8, numeric}';
    stage text;
    element record;
    conversion record;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

    -- Functions of one type return others, so every type comes before any function.
    FOREACH stage IN ARRAY '{type, function, operator}'::text[] LOOP
        FOR element IN SELECT oid, typname FROM pg_type WHERE oid = ANY (elements) LOOP
            EXECUTE format('SELECT %1$I.exparray_run_template($1, $2, $3, %1$I.%2$I())',
                           home, 'exparray_' || stage || '_templates')
            USING home, ('exparray_' || element.typname)::name, element.oid::regtype;
        END LOOP;
    END LOOP;

    -- ARRAY[1, 2] can be assigned to an int8[], so it can be assigned to an exparray_int8.
    FOR conversion IN
        SELECT source, to_element
        FROM unnest(numbers) AS from_element, unnest(numbers) AS to_element,
             unnest(ARRAY[from_element || '[]', format('%I.exparray_%s', home, from_element)])
                 AS source
        WHERE from_element <> to_element
        UNION ALL
        SELECT 'varchar[]', 'text'
    LOOP
        EXECUTE format($$
            CREATE FUNCTION %1$I.exparray_%2$s(elements %3$s) RETURNS %1$I.exparray_%2$s
                AS 'MODULE_PATHNAME', 'exparray_cast_elements'
                LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
            COMMENT ON FUNCTION %1$I.exparray_%2$s(%3$s) IS 'casts each element';
            CREATE CAST (%3$s AS %1$I.exparray_%2$s) WITH FUNCTION %1$I.exparray_%2$s(%3$s)
                AS ASSIGNMENT$$,
            home, conversion.to_element, conversion.source);
    END LOOP;

    PERFORM set_config('search_path', script_path, true);
END
$standard$;
