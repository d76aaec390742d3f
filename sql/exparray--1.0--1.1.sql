\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

-- This script runs as a superuser, under the session's settings, in a schema that others may own.
-- So it has no backslash in a string, and it computes nothing outside functions that search
-- pg_catalog alone. It calls its own functions with their exact argument types.

-- A schema's owner could rename it while the script runs, and put another in its place.
DO $guard$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
    stranger pg_catalog.regprocedure;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname IN ('exparray', 'exparray_compat') FOR SHARE;
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' AND nspname <> '$user'
      AND starts_with(script_path, quote_ident(nspname) || ', ');
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'search_path does not lead to the extension''s schema';
    END IF;

    SELECT p.oid INTO stranger
    FROM pg_extension AS e
         JOIN pg_depend ON refclassid = e.tableoid AND refobjid = e.oid AND deptype = 'e'
         JOIN pg_proc AS p ON classid = p.tableoid AND objid = p.oid
         JOIN pg_roles AS r ON r.oid = proowner
    WHERE extname = 'exparray' AND starts_with(proname, 'exparray') AND NOT rolsuper;
    IF FOUND THEN
        RAISE duplicate_function USING
            MESSAGE = format('function %s already exists, and no superuser owns it', stranger),
            HINT = 'Check who made it. Then drop it, or make a superuser its owner.';
    END IF;
    PERFORM set_config('search_path', script_path, true);
END
$guard$;

CREATE OR REPLACE FUNCTION exparray_type_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql$CREATE TYPE {type};
$sql$,
$sql$-- text input, as of a built-in array
CREATE FUNCTION {in}(cstring) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_in' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- text output, as of a built-in array
CREATE FUNCTION {out}({type}) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exparray_out' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- binary input, as of a built-in array
CREATE FUNCTION {recv}(internal) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- binary output, as of a built-in array
CREATE FUNCTION {send}({type}) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$CREATE TYPE {type} (
    INPUT = {in}, OUTPUT = {out}, RECEIVE = {recv}, SEND = {send},
    ANALYZE = {home}.exparray_typanalyze, SUBSCRIPT = {home}.exparray_subscript_handler,
    ELEMENT = {element}, DELIMITER = {delimiter}, COLLATABLE = {collatable},
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external);
$sql$,
$sql$COMMENT ON TYPE {type} IS 'one-dimensional array with constant-time edits';
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_type_templates() IS 'internal: statements that declare a type''s objects';

CREATE OR REPLACE FUNCTION exparray_function_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql$-- an exparray of n copies of x
CREATE FUNCTION {schema}.exparray_fill(x {element}, n int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql$-- the elements from last to first
CREATE FUNCTION {schema}.exparray_reverse(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql$-- the elements at the given subscripts
CREATE FUNCTION {schema}.exparray_take(a {type}, subscripts {subscripts}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql$-- the elements in random order
CREATE FUNCTION {schema}.exparray_shuffle(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;
$sql$,
$sql$-- n elements chosen at random
CREATE FUNCTION {schema}.exparray_sample(a {type}, n int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;
$sql$,
$sql$-- final function of exparray_agg
CREATE FUNCTION {schema}.exparray_agg_final(internal, {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql$-- collects values into an exparray
CREATE AGGREGATE {schema}.exparray_agg({element}) (
    STYPE = internal, SSPACE = -1, SFUNC = {home}.exparray_agg_transition,
    FINALFUNC = {schema}.exparray_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
$sql$,
$sql$-- final function of exparray_cat_agg
CREATE FUNCTION {schema}.exparray_cat_agg_final(internal, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_agg_final' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql$-- concatenates exparrays
CREATE AGGREGATE {schema}.exparray_cat_agg({type}) (
    STYPE = internal, SSPACE = -1, SFUNC = {home}.exparray_cat_agg_transition,
    FINALFUNC = {schema}.exparray_cat_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
$sql$,
$sql$-- the length of a dimension
CREATE FUNCTION {schema}.array_length({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_length' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the first subscript of a dimension
CREATE FUNCTION {schema}.array_lower({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_lower' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the last subscript of a dimension
CREATE FUNCTION {schema}.array_upper({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_upper' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- 1, or NULL if empty
CREATE FUNCTION {schema}.array_ndims({type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_ndims' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the bounds as text
CREATE FUNCTION {schema}.array_dims({type}) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_dims' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the subscripts of a dimension as rows
CREATE FUNCTION {schema}.generate_subscripts({type}, int4) RETURNS SETOF int4
    AS 'MODULE_PATHNAME', 'exparray_generate_subscripts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    ROWS 10 SUPPORT {home}.exparray_rows_support;
$sql$,
$sql$-- the subscripts of a dimension as rows, perhaps reversed
CREATE FUNCTION {schema}.generate_subscripts({type}, int4, bool) RETURNS SETOF int4
    AS 'MODULE_PATHNAME', 'exparray_generate_subscripts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    ROWS 10 SUPPORT {home}.exparray_rows_support;
$sql$,
$sql$-- drops elements from the end, and starts at 1
CREATE FUNCTION {schema}.trim_array({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_trim' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- the elements as text, without the NULLs
CREATE FUNCTION {schema}.array_to_string({type}, text) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_to_string' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- the elements as text, with a string for each NULL
CREATE FUNCTION {schema}.array_to_string({type}, text, text) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_to_string' LANGUAGE c STABLE PARALLEL SAFE COST 50;
$sql$,
$sql$-- a JSON array of the elements
CREATE FUNCTION {schema}.array_to_json({type}) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- a JSON array of the elements, perhaps one to a line
CREATE FUNCTION {schema}.array_to_json({type}, bool) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- a JSON array of the elements
CREATE FUNCTION {schema}.to_json({type}) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- a JSON array of the elements
CREATE FUNCTION {schema}.to_jsonb({type}) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exparray_to_jsonb' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if equal}-- as exparray_eq
CREATE FUNCTION {schema}.array_eq({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if equal}-- as exparray_ne
CREATE FUNCTION {schema}.array_ne({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_ne' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if equal}-- as exparray_contains
CREATE FUNCTION {schema}.arraycontains({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_contains' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- as exparray_contained
CREATE FUNCTION {schema}.arraycontained({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_contained' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- as exparray_overlap
CREATE FUNCTION {schema}.arrayoverlap({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_overlap' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if hash}-- as exparray_hash
CREATE FUNCTION {schema}.hash_array({type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_hash' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if hash extended}-- as exparray_hash_extended
CREATE FUNCTION {schema}.hash_array_extended({type}, int8) RETURNS int8
    AS 'MODULE_PATHNAME', 'exparray_hash_extended' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10;
$sql$,
$sql${if order}-- as exparray_lt
CREATE FUNCTION {schema}.array_lt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_lt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- as exparray_le
CREATE FUNCTION {schema}.array_le({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_le' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- as exparray_gt
CREATE FUNCTION {schema}.array_gt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_gt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- as exparray_ge
CREATE FUNCTION {schema}.array_ge({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_ge' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- as exparray_cmp
CREATE FUNCTION {schema}.btarraycmp({type}, {type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_cmp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if server has array_shuffle}-- the elements in random order
CREATE FUNCTION {schema}.array_shuffle({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_shuffle' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;
$sql$,
$sql${if server has array_sample}-- some elements chosen at random
CREATE FUNCTION {schema}.array_sample({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sample' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;
$sql$,
$sql${if server has array_reverse}-- the elements from last to first
CREATE FUNCTION {schema}.array_reverse({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_reverse' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if server has array_sort}{if order}-- the elements in order
CREATE FUNCTION {schema}.array_sort({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if server has array_sort}{if order}-- the elements in order
CREATE FUNCTION {schema}.array_sort("array" {type}, descending bool) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if server has array_sort}{if order}-- the elements in order
CREATE FUNCTION {schema}.array_sort("array" {type}, descending bool, nulls_first bool)
    RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- an exparray with the elements of a built-in array
CREATE FUNCTION {schema}.exparray(elements {array}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_from_array' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql$CREATE CAST ({array} AS {type}) WITH FUNCTION {schema}.exparray({array}) AS ASSIGNMENT;
$sql$,
$sql$-- a built-in array with the same elements
CREATE FUNCTION {schema}.exparray_to_array(a {type}) RETURNS {array}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql$CREATE CAST ({type} AS {array}) WITH FUNCTION {schema}.exparray_to_array({type}) AS ASSIGNMENT;
$sql$,
$sql$-- a JSON array of the elements
CREATE FUNCTION {schema}.exparray_to_json(a {type}) RETURNS json
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$CREATE CAST ({type} AS json) WITH FUNCTION {schema}.exparray_to_json({type});
$sql$,
$sql$-- a JSON array of the elements
CREATE FUNCTION {schema}.exparray_to_jsonb(a {type}) RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$CREATE CAST ({type} AS jsonb) WITH FUNCTION {schema}.exparray_to_jsonb({type});
$sql$,
$sql$-- an exparray with the elements of a JSON array
CREATE FUNCTION {schema}.{name}(elements jsonb) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_from_jsonb' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$CREATE CAST (jsonb AS {type}) WITH FUNCTION {schema}.{name}(jsonb);
$sql$,
$sql$-- the elements as text, without the NULLs
CREATE FUNCTION {schema}.exparray_to_string(a {type}, delimiter text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql$-- the elements as text, with a string for each NULL
CREATE FUNCTION {schema}.exparray_to_string(a {type}, delimiter text, null_string text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 50;
$sql$,
$sql$-- adds an element at the end
CREATE FUNCTION {schema}.exparray_append(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- adds an element at the front
CREATE FUNCTION {schema}.exparray_prepend(x {element}, a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- the elements of a, then those of b
CREATE FUNCTION {schema}.exparray_cat(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- drops n elements from the end
CREATE FUNCTION {schema}.exparray_pop(a {type}, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- drops n elements from the front
CREATE FUNCTION {schema}.exparray_shift(a {type}, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- puts x at subscript i, and the rest after it
CREATE FUNCTION {schema}.exparray_insert(a {type}, i int4, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- removes n elements from subscript i on
CREATE FUNCTION {schema}.exparray_delete(a {type}, i int4, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- exchanges two elements
CREATE FUNCTION {schema}.exparray_swap(a {type}, i int4, j int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql$-- the number of elements
CREATE FUNCTION {schema}.cardinality(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_cardinality' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the first subscript, or NULL if empty
CREATE FUNCTION {schema}.exparray_lower(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the last subscript, or NULL if empty
CREATE FUNCTION {schema}.exparray_upper(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the first element, or NULL if empty
CREATE FUNCTION {schema}.exparray_first(a {type}) RETURNS {element}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the last element, or NULL if empty
CREATE FUNCTION {schema}.exparray_last(a {type}) RETURNS {element}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql$-- the elements as rows
CREATE FUNCTION {schema}.unnest({type}) RETURNS SETOF {element}
    AS 'MODULE_PATHNAME', 'exparray_unnest' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 10
    SUPPORT {home}.exparray_rows_support;
$sql$,
$sql$-- the subscripts as rows
CREATE FUNCTION {schema}.exparray_subscripts(a {type}, reverse bool DEFAULT false)
    RETURNS SETOF int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 10
    SUPPORT {home}.exparray_rows_support;
$sql$,
$sql${if number}-- internal: lets an exparray be searched for a wider number
CREATE DOMAIN {searched} AS {type};
$sql$,
$sql${if number}-- the first subscript of x, or NULL
CREATE FUNCTION {schema}.exparray_position(a {searched}, x anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if number}-- the first subscript of x from start on, or NULL
CREATE FUNCTION {schema}.exparray_position(a {searched}, x anycompatible, start int4) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if number}-- every subscript of x
CREATE FUNCTION {schema}.exparray_positions(a {searched}, x anycompatible)
    RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if number}-- removes every x
CREATE FUNCTION {schema}.exparray_remove(a {searched}, x anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if number}-- as x = ANY (a)
CREATE FUNCTION {schema}.exparray_has(a {searched}, x anycompatible) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if number}-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {searched}, op text, x anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;
$sql$,
$sql${if equal}-- the first subscript of x, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {element}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- the first subscript of x from start on, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {element}, start int4) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- every subscript of x
CREATE FUNCTION {schema}.exparray_positions(a {type}, x {element}) RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- removes every x
CREATE FUNCTION {schema}.exparray_remove(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- replaces every x with y
CREATE FUNCTION {schema}.exparray_replace(a {type}, x {element}, y {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- as x = ANY (a)
CREATE FUNCTION {schema}.exparray_has(a {type}, x {element}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- the first of each element, in order
CREATE FUNCTION {schema}.exparray_unique(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {type}, op text, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- the elements in order
CREATE FUNCTION {schema}.exparray_sort(
    a {type}, descending bool DEFAULT false, nulls_first bool DEFAULT NULL) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the subscripts in the order of their elements, stably
CREATE FUNCTION {schema}.exparray_argsort(
    a {type}, descending bool DEFAULT false, nulls_first bool DEFAULT NULL)
    RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the first subscript of x in an ascending array, or NULL
CREATE FUNCTION {schema}.exparray_bsearch(a {type}, x {element}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
$sql$,
$sql${if order}-- the first subscript in an ascending array whose element is not less than x
CREATE FUNCTION {schema}.exparray_bisect(a {type}, x {element}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
$sql$,
$sql${if order}-- puts x in its place in an ascending array
CREATE FUNCTION {schema}.exparray_insert_sorted(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if order}-- the elements as a min-heap
CREATE FUNCTION {schema}.exparray_heapify(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- adds x to a min-heap
CREATE FUNCTION {schema}.exparray_heap_push(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if order}-- drops the first element of a min-heap
CREATE FUNCTION {schema}.exparray_heap_pop(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if order}-- the distinct elements, ascending
CREATE FUNCTION {schema}.exparray_distinct(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the distinct elements of either, ascending
CREATE FUNCTION {schema}.exparray_union(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the distinct elements of both, ascending
CREATE FUNCTION {schema}.exparray_intersect(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the distinct elements of a that are not in b, ascending
CREATE FUNCTION {schema}.exparray_except(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
$sql$,
$sql${if order}-- the least element that is not NULL
CREATE FUNCTION {schema}.exparray_min(a {type}) RETURNS {base}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- the greatest element that is not NULL
CREATE FUNCTION {schema}.exparray_max(a {type}) RETURNS {base}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the sum of the products of the pairs that have no NULL
CREATE FUNCTION {schema}.exparray_dot(a {type}, b {type}) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the median of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_median(a {type}) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the continuous percentile of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_percentile(a {type}, fraction float8) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the sample variance of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_variance(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the sample standard deviation of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_stddev(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- transition function of exparray_sum_agg
CREATE FUNCTION {schema}.exparray_sum_agg_transition(internal, {type}) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- final function of exparray_sum_agg
CREATE FUNCTION {schema}.exparray_sum_agg_final(internal, {type}) RETURNS {cumsum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if number}-- the sum at each position across rows
CREATE AGGREGATE {schema}.exparray_sum_agg({type}) (
    STYPE = internal, SSPACE = -1, SFUNC = {schema}.exparray_sum_agg_transition,
    FINALFUNC = {schema}.exparray_sum_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_sum_agg_combine, SERIALFUNC = {home}.exparray_sum_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
$sql$,
$sql${if sum}-- the sum of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_sum(a {type}) RETURNS {sum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if avg}-- the mean of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_avg(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if cumsum}-- the running sums of the elements
CREATE FUNCTION {schema}.exparray_cumsum(a {type}) RETURNS {cumsum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- where two arrays first differ, or NULL
CREATE FUNCTION {schema}.exparray_diff(have {type}, want {type}) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}-- where an array first differs from a built-in one, or NULL
CREATE FUNCTION {schema}.exparray_diff(have {type}, want anyarray) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_diff_builtin' LANGUAGE c STABLE PARALLEL {search safety} COST 10;
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_function_templates() IS 'internal: statements that declare a type''s objects';

CREATE OR REPLACE FUNCTION exparray_operator_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql${if number}-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);
$sql$,
$sql${if number}-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_add);
$sql$,
$sql${if number}-- implementation of +
CREATE FUNCTION {schema}.exparray_add({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.+ (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);
$sql$,
$sql${if number}-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);
$sql$,
$sql${if number}-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_subtract);
$sql$,
$sql${if number}-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.- (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);
$sql$,
$sql${if number}-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);
$sql$,
$sql${if number}-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_multiply);
$sql$,
$sql${if number}-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.* (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);
$sql$,
$sql${if number}-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);
$sql$,
$sql${if number}-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_divide);
$sql$,
$sql${if number}-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}./ (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);
$sql$,
$sql${if number}-- implementation of the prefix -
CREATE FUNCTION {schema}.exparray_negate({type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;
$sql$,
$sql${if number}CREATE OPERATOR {schema}.- (RIGHTARG = {type}, FUNCTION = {schema}.exparray_negate);
$sql$,
$sql${if equal}-- implementation of =
CREATE FUNCTION {schema}.exparray_eq({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_eq,
    COMMUTATOR = OPERATOR({schema}.=), NEGATOR = OPERATOR({schema}.<>),
    RESTRICT = eqsel, JOIN = eqjoinsel{merges}{hashes});
$sql$,
$sql${if equal}-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ne,
    COMMUTATOR = OPERATOR({schema}.<>), NEGATOR = OPERATOR({schema}.=),
    RESTRICT = neqsel, JOIN = neqjoinsel);
$sql$,
$sql${if equal}-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.@> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contains,
    COMMUTATOR = OPERATOR({schema}.<@),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);
$sql$,
$sql${if equal}-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<@ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contained,
    COMMUTATOR = OPERATOR({schema}.@>),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);
$sql$,
$sql${if equal}-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.&& (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_overlap,
    COMMUTATOR = OPERATOR({schema}.&&),
    RESTRICT = {home}.exparray_contsel, JOIN = matchingjoinsel);
$sql$,
$sql${if order}-- implementation of <
CREATE FUNCTION {schema}.exparray_lt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.< (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_lt,
    COMMUTATOR = OPERATOR({schema}.>), NEGATOR = OPERATOR({schema}.>=),
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
$sql$,
$sql${if order}-- implementation of <=
CREATE FUNCTION {schema}.exparray_le({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.<= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_le,
    COMMUTATOR = OPERATOR({schema}.>=), NEGATOR = OPERATOR({schema}.>),
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
$sql$,
$sql${if order}-- implementation of >
CREATE FUNCTION {schema}.exparray_gt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_gt,
    COMMUTATOR = OPERATOR({schema}.<), NEGATOR = OPERATOR({schema}.<=),
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
$sql$,
$sql${if order}-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.>= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ge,
    COMMUTATOR = OPERATOR({schema}.<=), NEGATOR = OPERATOR({schema}.<),
    RESTRICT = scalargesel, JOIN = scalargejoinsel);
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_cat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, anyarray) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(anyarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}[], {type}) RETURNS {type}[]
    AS 'MODULE_PATHNAME', 'exparray_append_to_builtin' LANGUAGE c IMMUTABLE PARALLEL SAFE;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}[], RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql$-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, {type}[]) RETURNS {type}[]
    AS 'MODULE_PATHNAME', 'exparray_prepend_to_builtin' LANGUAGE c IMMUTABLE PARALLEL SAFE;
$sql$,
$sql$CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {type}[], FUNCTION = {schema}.exparray_concat);
$sql$,
$sql${if string}-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, text) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql${if string}CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = text, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql${if string}-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(text, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;
$sql$,
$sql${if string}CREATE OPERATOR {schema}.|| (
    LEFTARG = text, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);
$sql$,
$sql${if exact operand}CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {element}, FUNCTION = {schema}.exparray_append);
$sql$,
$sql${if exact operand}CREATE OPERATOR {schema}.|| (
    LEFTARG = {element}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_prepend);
$sql$,
$sql${if order}-- less, equal or greater
CREATE FUNCTION {schema}.exparray_cmp({type}, {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING btree AS
    OPERATOR 1 {schema}.<, OPERATOR 2 {schema}.<=, OPERATOR 3 {schema}.=,
    OPERATOR 4 {schema}.>=, OPERATOR 5 {schema}.>,
    FUNCTION 1 {schema}.exparray_cmp({type}, {type});
$sql$,
$sql${if order}-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_value({type}, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_query(
    {type}, internal, int2, internal, internal, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if order}-- GIN support
CREATE FUNCTION {schema}.exparray_gin_consistent(
    internal, int2, {type}, int4, internal, internal, internal, internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql${if order}-- GIN support
CREATE FUNCTION {schema}.exparray_gin_triconsistent(
    internal, int2, {type}, int4, internal, internal, internal) RETURNS "char"
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
$sql$,
$sql${if order}CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING gin AS
    OPERATOR 1 {schema}.&&, OPERATOR 2 {schema}.@>, OPERATOR 3 {schema}.<@, OPERATOR 4 {schema}.=,
    FUNCTION 2 {schema}.exparray_gin_extract_value({type}, internal, internal),
    FUNCTION 3 {schema}.exparray_gin_extract_query(
        {type}, internal, int2, internal, internal, internal, internal),
    FUNCTION 4 {schema}.exparray_gin_consistent(
        internal, int2, {type}, int4, internal, internal, internal, internal),
    FUNCTION 6 {schema}.exparray_gin_triconsistent(
        internal, int2, {type}, int4, internal, internal, internal),
    STORAGE {element};
$sql$,
$sql${if hash}-- hash
CREATE FUNCTION {schema}.exparray_hash({type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if hash}{if hash extended}-- hash with a seed
CREATE FUNCTION {schema}.exparray_hash_extended({type}, int8) RETURNS int8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
$sql$,
$sql${if hash}{if hash extended}CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
    OPERATOR 1 {schema}.=,
    FUNCTION 1 {schema}.exparray_hash({type}),
    FUNCTION 2 {schema}.exparray_hash_extended({type}, int8);
$sql$,
$sql${if hash}{unless hash extended}CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
    OPERATOR 1 {schema}.=,
    FUNCTION 1 {schema}.exparray_hash({type});
$sql$,
$sql${if order}-- the smaller of two arrays
CREATE FUNCTION {schema}.array_smaller({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_smaller' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- the least of the arrays
CREATE AGGREGATE {schema}.min({type}) (
    STYPE = {type}, SFUNC = {schema}.array_smaller, COMBINEFUNC = {schema}.array_smaller,
    SORTOP = OPERATOR({schema}.<), PARALLEL = SAFE);
$sql$,
$sql${if order}-- the larger of two arrays
CREATE FUNCTION {schema}.array_larger({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_larger' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;
$sql$,
$sql${if order}-- the greatest of the arrays
CREATE AGGREGATE {schema}.max({type}) (
    STYPE = {type}, SFUNC = {schema}.array_larger, COMBINEFUNC = {schema}.array_larger,
    SORTOP = OPERATOR({schema}.>), PARALLEL = SAFE);
$sql$,
$sql${if equal}-- implementation of =
CREATE FUNCTION {schema}.exparray_eq({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_eq);
$sql$,
$sql${if equal}-- implementation of =
CREATE FUNCTION {schema}.exparray_eq(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_eq);
$sql$,
$sql${if equal}-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_ne);
$sql$,
$sql${if equal}-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ne);
$sql$,
$sql${if equal}-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.@> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_contains);
$sql$,
$sql${if equal}-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.@> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contains);
$sql$,
$sql${if equal}-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<@ (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_contained);
$sql$,
$sql${if equal}-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.<@ (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contained);
$sql$,
$sql${if equal}-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.&& (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_overlap);
$sql$,
$sql${if equal}-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if equal}CREATE OPERATOR {schema}.&& (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_overlap);
$sql$,
$sql${if order}-- implementation of <
CREATE FUNCTION {schema}.exparray_lt({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.< (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_lt);
$sql$,
$sql${if order}-- implementation of <
CREATE FUNCTION {schema}.exparray_lt(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.< (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_lt);
$sql$,
$sql${if order}-- implementation of <=
CREATE FUNCTION {schema}.exparray_le({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.<= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_le);
$sql$,
$sql${if order}-- implementation of <=
CREATE FUNCTION {schema}.exparray_le(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.<= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_le);
$sql$,
$sql${if order}-- implementation of >
CREATE FUNCTION {schema}.exparray_gt({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_gt);
$sql$,
$sql${if order}-- implementation of >
CREATE FUNCTION {schema}.exparray_gt(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_gt);
$sql$,
$sql${if order}-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.>= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_ge);
$sql$,
$sql${if order}-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;
$sql$,
$sql${if order}CREATE OPERATOR {schema}.>= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ge);
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_operator_templates() IS 'internal: statements that declare a type''s objects';

CREATE FUNCTION exparray_pair_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[
$sql${if inward}-- casts each element
CREATE FUNCTION {schema}.{name}(elements {other array}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {inward labels} STRICT COST 50;
$sql$,
$sql${if inward}CREATE CAST ({other array} AS {type}) WITH FUNCTION {schema}.{name}({other array})
    {inward context};
$sql$,
$sql${if inward}-- casts each element
CREATE FUNCTION {schema}.{name}(elements {other type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {inward labels} STRICT COST 50;
$sql$,
$sql${if inward}CREATE CAST ({other type} AS {type}) WITH FUNCTION {schema}.{name}({other type})
    {inward context};
$sql$,
$sql${if outward}-- casts each element
CREATE FUNCTION {schema}.{to other array}(elements {type}) RETURNS {other array}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {outward labels} STRICT COST 50;
$sql$,
$sql${if outward}CREATE CAST ({type} AS {other array}) WITH FUNCTION {schema}.{to other array}({type})
    {outward context};
$sql$,
$sql${if outward}-- casts each element
CREATE FUNCTION {to other type}(elements {type}) RETURNS {other type}
    AS 'MODULE_PATHNAME', 'exparray_cast_elements'
    LANGUAGE c {outward labels} STRICT COST 50;
$sql$,
$sql${if outward}CREATE CAST ({type} AS {other type}) WITH FUNCTION {to other type}({type})
    {outward context};
$sql$,
$sql${if wider type}-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, {other type}) RETURNS {wider type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_concat_support;
$sql$,
$sql${if wider type}CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {other type}, FUNCTION = {schema}.exparray_concat);
$sql$]
$templates$;
COMMENT ON FUNCTION exparray_pair_templates() IS 'internal: statements that declare a type''s objects';

-- Functions that serve every exparray type.

CREATE OR REPLACE FUNCTION exparray_edit_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_edit_support(internal) IS 'lets PL/pgSQL edit a variable in place';

CREATE OR REPLACE FUNCTION exparray_rows_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_rows_support(internal) IS 'estimates the length of an exparray';

CREATE OR REPLACE FUNCTION exparray_concat_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_concat_support(internal) IS 'plans || as an edit and a cast';

CREATE OR REPLACE FUNCTION exparray_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT exparray_edit_support;
COMMENT ON FUNCTION exparray_subscript_handler(internal) IS 'subscripting of exparrays';

CREATE OR REPLACE FUNCTION exparray_typanalyze(internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_typanalyze(internal) IS 'gathers statistics on values and elements';

CREATE OR REPLACE FUNCTION exparray_contsel(internal, oid, internal, int4) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_contsel(internal, oid, internal, int4)
    IS 'selectivity of @>, <@ and &&';

CREATE OR REPLACE FUNCTION exparray_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exparray_agg_transition(internal, anyelement)
    IS 'transition function of exparray_agg';

CREATE OR REPLACE FUNCTION exparray_cat_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_cat_agg_transition(internal, anyelement)
    IS 'transition function of exparray_cat_agg';

CREATE OR REPLACE FUNCTION exparray_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_combine(internal, internal)
    IS 'combine function of the exparray aggregates';

CREATE OR REPLACE FUNCTION exparray_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_serialize(internal)
    IS 'serialization function of the exparray aggregates';

CREATE OR REPLACE FUNCTION exparray_agg_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_deserialize(bytea, internal)
    IS 'deserialization function of the exparray aggregates';

CREATE FUNCTION exparray_compare_mixed_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_compare_mixed_support(internal)
    IS 'plans a comparison with a built-in array as a cast and the usual operator';

CREATE FUNCTION exparray_sum_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_combine(internal, internal)
    IS 'combine function of exparray_sum_agg';

CREATE FUNCTION exparray_sum_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_sum_agg_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_serialize(internal)
    IS 'serialization function of exparray_sum_agg';

-- Fills in the statements of each-type/ and each-pair/ for one type, and runs them.

CREATE OR REPLACE FUNCTION exparray_element_abilities(
    element regtype,
    OUT base regtype, OUT equal bool, OUT ordered bool, OUT hash bool, OUT hash_extended bool)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_abilities(regtype)
    IS 'internal: the base type of an element type, and which default operators it has';

CREATE FUNCTION exparray_element_can_change(element regtype) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_can_change(regtype)
    IS 'internal: whether ALTER can change which default operators a type has';

CREATE FUNCTION exparray_element_cast(
    source regtype, target regtype, OUT is_assignment bool, OUT labels text)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_element_cast(regtype, regtype)
    IS 'internal: the cast between two element types, or NULL';

-- A new object belongs to the extension that its type belongs to, if any. With an addon, that
-- extension takes the place of exparray, and the other objects go when it does.
CREATE FUNCTION exparray_declare_objects(templates text[], words jsonb, addon name DEFAULT '')
RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000
SET search_path = pg_catalog, pg_temp SET client_min_messages = warning;
COMMENT ON FUNCTION exparray_declare_objects(text[], jsonb, name)
    IS 'internal: fills in statements, and runs those whose object is missing';

-- What each {placeholder} stands for. A statement is left out if one of its words is NULL, or one
-- of its conditions is false. The schema and the name are those that the type was declared with.
CREATE FUNCTION exparray_words(schema name, name name, element regtype) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SET search_path = pg_catalog, pg_temp SET jit = off AS $words$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    handler regproc := format('%s.exparray_subscript_handler(internal)', home)::regprocedure;
    -- By their elements. A name could be anyone's.
    standard jsonb := (
        SELECT jsonb_object_agg(e.typname, t.oid::regtype::text)
        FROM pg_extension AS x
             JOIN pg_depend ON refclassid = x.tableoid AND refobjid = x.oid AND deptype = 'e'
             JOIN pg_type AS t ON classid = t.tableoid AND objid = t.oid
             JOIN pg_type AS e ON e.oid = t.typelem
        WHERE extname = 'exparray' AND t.typsubscript = handler AND e.oid < 16384);
    existing regtype := (
        SELECT t.oid FROM pg_proc AS p
        JOIN pg_type AS t ON t.oid = prorettype AND typelem = element AND typsubscript = handler
        WHERE p.oid = to_regprocedure(format('%I.%I(cstring)', schema, name || '_in')));
    type text := coalesce(existing::text, format('%I.%I', schema, name));
    can record;
    sums record;
    casts record;
BEGIN
    -- An element that can gain an ability gets everything; see exparray_follow_elements.
    EXECUTE format($$
        SELECT base, equal OR later AS equal, ordered OR later AS ordered, hash OR later AS hash,
               hash_extended OR later AS hash_extended,
               base IN (SELECT type FROM %1$s.exparray_types()) AS is_nested
        FROM %1$s.exparray_element_abilities($1::regtype),
             %1$s.exparray_element_can_change($1::regtype) AS later$$,
        home)
    INTO can USING element;

    SELECT sum, avg, CASE
        WHEN sum NOT IN ('interval', 'money') THEN standard ->> sum
        WHEN element = can.base THEN type
    END AS cumsum
    INTO sums
    FROM (VALUES ('int2', 'int8', 'numeric'), ('int4', 'int8', 'numeric'),
                 ('int8', 'numeric', 'numeric'), ('numeric', 'numeric', 'numeric'),
                 ('float4', 'float4', 'float8'), ('float8', 'float8', 'float8'),
                 ('interval', 'interval', 'interval'), ('money', 'money', NULL)
    ) AS results (summand, sum, avg) WHERE summand::regtype = can.base;

    -- Some calls hide an implicit cast from the planner. A search may also cast the elements.
    SELECT bool_or(provolatile <> 'i' AND casttarget = can.base) AS inward_is_mutable,
           bool_or(provolatile <> 'i') AS any_is_mutable,
           CASE WHEN bool_or(proparallel = 'u') THEN 'UNSAFE'
                WHEN bool_or(proparallel = 'r') THEN 'RESTRICTED' ELSE 'SAFE' END AS safety
    INTO casts
    FROM pg_cast JOIN pg_type AS s ON s.oid = castsource JOIN pg_type AS t ON t.oid = casttarget
    JOIN pg_proc AS p ON p.oid = ANY (CASE castmethod WHEN 'i' THEN ARRAY[s.typoutput, t.typinput]::oid[]
                                                      ELSE ARRAY[castfunc] END)
    WHERE castcontext = 'i' AND can.base IN (castsource, casttarget)
      AND t.typcategory = facts.typcategory;

    RETURN jsonb_build_object(
        'home', home::text,
        'schema', quote_ident(schema),
        'name', quote_ident(name),
        'type', type,
        'type oid', existing::oid::text,
        'element', format_type(element, -1),
        'array', format_type(facts.typarray, -1),
        'base', format_type(can.base, -1),
        'subscripts', standard ->> 'int4',
        'sum', sums.sum, 'avg', sums.avg, 'cumsum', sums.cumsum,
        'widest', CASE WHEN sums.avg = 'float8' THEN 'float8'
                       WHEN can.base = 'numeric'::regtype THEN 'numeric' ELSE 'int8' END,
        'delimiter', quote_literal(facts.typdelim::text),
        'collatable', (facts.typcollation <> 0)::text,
        'merges', CASE WHEN can.ordered THEN ', MERGES' ELSE '' END,
        'hashes', CASE WHEN can.hash THEN ', HASHES' ELSE '' END,
        'cast volatility', CASE WHEN casts.inward_is_mutable THEN 'STABLE' ELSE 'IMMUTABLE' END,
        'search volatility', CASE WHEN casts.any_is_mutable THEN 'STABLE' ELSE 'IMMUTABLE' END,
        -- The server checks no domain in a worker.
        'cast safety', CASE WHEN casts.safety = 'SAFE' AND element <> can.base THEN 'RESTRICTED'
                            ELSE casts.safety END,
        'search safety', casts.safety)
    || (SELECT jsonb_object_agg(suffix, format('%I.%I', schema, name || '_' || suffix))
        FROM unnest('{in,out,recv,send,ops,searched}'::text[]) AS suffix)
    || (SELECT jsonb_object_agg('server has ' || builtin, EXISTS (
                   SELECT FROM pg_proc WHERE proname = builtin AND oid < 16384))
        FROM unnest('{array_shuffle,array_sample,array_reverse,array_sort}'::name[]) AS builtin)
    || jsonb_build_object(
        'equal', can.equal,
        'order', can.ordered,
        'hash', can.hash,
        'hash extended', can.hash_extended,
        'number', element = ANY ('{int2,int4,int8,float4,float8,numeric}'::regtype[])
                  AND quote_ident(schema)::regnamespace = home,
        'string', facts.typcategory = 'S' AND element <> 'text'::regtype,
        'exact operand', element = 'text'::regtype OR can.is_nested OR facts.typcategory = 'A');
END
$words$;
COMMENT ON FUNCTION exparray_words(name, name, regtype)
    IS 'internal: what the placeholders of a template stand for';

-- The further words of each-pair/. No extension must come to depend on another's type, or a user's.
CREATE FUNCTION exparray_pair_words(type regtype) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE ROWS 10
SET search_path = pg_catalog, pg_temp SET jit = off AS $pairs$
BEGIN
    RETURN QUERY EXECUTE format($$
        WITH types AS (
            SELECT type, element, base, extname, extname IS NOT DISTINCT FROM 'exparray' AS is_standard
            FROM %1$s.exparray_types()
                 CROSS JOIN %1$s.exparray_element_abilities(element::regtype)
                 LEFT JOIN pg_depend ON classid = 'pg_type'::regclass AND objid = type AND deptype = 'e'
                 LEFT JOIN pg_extension AS e ON e.oid = refobjid
        ), own AS (
            SELECT * FROM types WHERE type = $1
        ), castable (base) AS (
            SELECT unnest(ARRAY[base, 'text', 'varchar'])::oid FROM own
            UNION SELECT castsource FROM pg_cast, own WHERE casttarget = base
            UNION SELECT casttarget FROM pg_cast, own WHERE castsource = base
            UNION SELECT t.base FROM types AS t, own
                  WHERE t.is_standard AND own.base = 'text'::regtype
        ), others (element, type) AS (
            SELECT c.base, NULL::regtype FROM castable AS c, own
            WHERE c.base < 16384 OR c.base = own.base
            UNION ALL
            SELECT t.element, t.type FROM types AS t, own
            WHERE t.base IN (TABLE castable)
              AND (t.is_standard OR t.extname IS NOT DISTINCT FROM own.extname)
        )
        SELECT jsonb_build_object(
            'other array', CASE WHEN type IS NULL THEN format_type(e.typarray, -1) END,
            'to other array', quote_ident(format('exparray_to_%%s_array', e.typname)),
            'other type', type::text,
            'to other type', (
                SELECT format('%%s.%%I', (CASE WHEN types.is_standard THEN own.schema ELSE pronamespace END)
                                             ::regnamespace, left(proname, -length('_in')))
                FROM types JOIN pg_type AS t ON t.oid = type JOIN pg_proc AS p ON p.oid = typinput
                WHERE type = others.type),
            'wider type', CASE WHEN own.is_standard AND others.type IS NOT NULL THEN
                CASE sign(array_position(widths, e.oid) - array_position(widths, own.element))
                    WHEN 1 THEN others.type WHEN -1 THEN $1 END END::text,
            'inward', inward.labels IS NOT NULL,
            'inward labels', inward.labels,
            'inward context', CASE WHEN inward.is_assignment THEN 'AS ASSIGNMENT' ELSE '' END,
            'outward', outward.labels IS NOT NULL,
            'outward labels', outward.labels,
            'outward context', CASE WHEN outward.is_assignment THEN 'AS ASSIGNMENT' ELSE '' END)
        FROM (SELECT element, is_standard, pronamespace AS schema
              FROM own JOIN pg_type AS t ON t.oid = type JOIN pg_proc AS p ON p.oid = typinput) AS own,
             others JOIN pg_type AS e ON e.oid = others.element,
             CAST('{int2,int4,int8,numeric,float4,float8}'::regtype[] AS oid[]) AS widths,
             %1$s.exparray_element_cast(e.oid::regtype, own.element::regtype) AS inward,
             %1$s.exparray_element_cast(own.element::regtype, e.oid::regtype) AS outward
        WHERE e.oid <> own.element AND e.typarray <> 0 AND e.typtype <> 'p'
        ORDER BY e.oid, type$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    USING type;
END
$pairs$;
COMMENT ON FUNCTION exparray_pair_words(regtype)
    IS 'internal: the placeholders for each other element type that one can be cast to or from';

CREATE FUNCTION exparray_words(type regtype) RETURNS jsonb
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $words$
DECLARE
    words jsonb;
BEGIN
    -- The type may have been renamed or moved, but its functions stay as they were.
    EXECUTE format($$
        SELECT %s.exparray_words(nspname::name, left(proname, -length('_in'))::name, typelem::regtype)
        FROM pg_type AS t JOIN pg_proc AS p ON p.oid = typinput
             JOIN pg_namespace AS n ON n.oid = pronamespace
        WHERE t.oid = $1$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    INTO STRICT words USING type;
    RETURN words;
END
$words$;
COMMENT ON FUNCTION exparray_words(regtype) IS 'internal: the same, for a type that exists';

CREATE OR REPLACE FUNCTION exparray_run_template(schema name, name name, element regtype, templates text[])
RETURNS void LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $run$
BEGIN
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(
            $4::text[], %1$s.exparray_words($1::name, $2::name, $3::regtype), ''::name)$$,
        (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'exparray'))
    USING schema, name, element, templates;
END
$run$;
COMMENT ON FUNCTION exparray_run_template(name, name, regtype, text[])
    IS 'internal: fills in SQL templates for one exparray type, and runs them';

-- Listing, declaring, extending and dropping exparray types.

-- Not a view, which could not be created in pg_catalog.
CREATE OR REPLACE FUNCTION exparray_types() RETURNS TABLE (type regtype, element regtype)
LANGUAGE sql STABLE PARALLEL SAFE ROWS 20
BEGIN ATOMIC
    SELECT oid::regtype, typelem::regtype FROM pg_catalog.pg_type
    WHERE typsubscript::oid OPERATOR(pg_catalog.=)
              'exparray_subscript_handler(internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_types() IS 'every exparray type in this database, with its element';

CREATE FUNCTION exparray_complete_type(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $complete$
DECLARE
    home regnamespace;
    compat regnamespace;
    words jsonb;
BEGIN
    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;
    SELECT extnamespace INTO compat
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray_compat' FOR SHARE;
    EXECUTE format('SELECT %s.exparray_words($1::regtype)', home) INTO words USING type;
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(
            %1$s.exparray_function_templates() || %1$s.exparray_operator_templates(),
            $1::jsonb, ''::name)$$, home)
    USING words;
    EXECUTE format($$
        SELECT %1$s.exparray_declare_objects(%1$s.exparray_pair_templates(), $1::jsonb || pair, ''::name)
        FROM %1$s.exparray_pair_words($2::regtype) AS pair$$, home)
    USING words, type;
    IF compat IS NOT NULL THEN
        EXECUTE format('SELECT %s.exparray_compat_extend($1::regtype)', compat) USING type;
    END IF;
END
$complete$;
COMMENT ON FUNCTION exparray_complete_type(regtype)
    IS 'internal: gives an exparray type the functions, operators and casts that it lacks';

CREATE FUNCTION exparray_follow_elements() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_follow_elements()
    IS 'internal: fits the operator classes of declared types to their elements';

CREATE FUNCTION exparray_after_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c COST 100000;
COMMENT ON FUNCTION exparray_after_ddl() IS 'internal: exparray_follow_elements, as a trigger';

CREATE FUNCTION exparray_update_types() RETURNS void LANGUAGE sql COST 100000
BEGIN ATOMIC
    SELECT exparray_complete_type(type) FROM exparray_types() ORDER BY type::oid;
    SELECT exparray_follow_elements();
    -- 1.0 set no SSPACE. An update script may not replace the aggregates of a declared type.
    UPDATE pg_catalog.pg_aggregate SET aggtransspace = -1
    WHERE aggtransspace OPERATOR(pg_catalog.=) 0
      AND aggcombinefn::oid OPERATOR(pg_catalog.=)
              'exparray_agg_combine(internal, internal)'::regprocedure::oid;
END;
COMMENT ON FUNCTION exparray_update_types()
    IS 'gives every exparray type what it lacks, as it may after pg_upgrade or a restore';

CREATE OR REPLACE FUNCTION exparray_declare_type(schema name, element regtype, name text) RETURNS regtype
LANGUAGE plpgsql COST 100000 SET search_path = pg_catalog, pg_temp AS $declare$
DECLARE
    home regnamespace;
    facts pg_type := (SELECT t FROM pg_type AS t WHERE oid = element);
    -- Room for the longest suffix, _recv.
    longest_name int := current_setting('max_identifier_length')::int - 5;
    existing regtype;
    created regtype;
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

    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;

    -- A second one would need a second exparray(), exparray_fill() and exparray_agg().
    EXECUTE format('SELECT type FROM %s.exparray_types() JOIN pg_type ON oid = type '
                   'WHERE element = $1 AND typnamespace = $2', home)
    INTO existing USING element, quote_ident(schema)::regnamespace;
    IF existing IS NOT NULL THEN
        RAISE duplicate_object USING
            MESSAGE = format('type %s is already the exparray of %s', existing, element);
    END IF;

    IF to_regtype(format('%I.%I', schema, name)) IS NOT NULL THEN
        RAISE duplicate_object USING MESSAGE = format('type "%s" already exists', name);
    ELSIF schema = 'pg_catalog' THEN
        RAISE WARNING 'pg_dump leaves out a type that is declared in pg_catalog'
            USING HINT = 'Put another schema first in search_path.';
    END IF;

    EXECUTE format($$
        SELECT %1$s.exparray_run_template(
            $1::name, $2::name, $3::regtype, %1$s.exparray_type_templates())$$, home)
    USING schema, name::name, element;
    created := format('%I.%I', schema, name);
    EXECUTE format('SELECT %s.exparray_complete_type($1::regtype)', home) USING created;
    RETURN created;
END
$declare$;
COMMENT ON FUNCTION exparray_declare_type(name, regtype, text)
    IS 'internal: exparray_create_type, in a given schema';

-- This body is bound when it is created, so it can run under the caller's search_path.
CREATE OR REPLACE FUNCTION exparray_create_type(element regtype, name text DEFAULT NULL) RETURNS regtype
LANGUAGE sql COST 100000
RETURN exparray_declare_type(pg_catalog.current_schema(), element, name);
COMMENT ON FUNCTION exparray_create_type(regtype, text)
    IS 'declares the exparray of an element type in the current schema';

-- For an upgrade script, which calls it for each of exparray_types().
CREATE OR REPLACE FUNCTION exparray_extend_type(type regtype, VARIADIC templates text[]) RETURNS void
LANGUAGE sql STRICT COST 100000
RETURN exparray_declare_objects(templates, exparray_words(type), ''::name);
COMMENT ON FUNCTION exparray_extend_type(regtype, text[])
    IS 'internal: lets an upgrade script add to an exparray type';

CREATE OR REPLACE FUNCTION exparray_drop_together(catalogs oid[], objects oid[]) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c STRICT COST 100000;
COMMENT ON FUNCTION exparray_drop_together(oid[], oid[])
    IS 'internal: drops objects that depend on one another, unless others depend on them';

CREATE OR REPLACE FUNCTION exparray_drop_type(type regtype) RETURNS void
LANGUAGE plpgsql STRICT COST 100000 SET search_path = pg_catalog, pg_temp AS $drop$
DECLARE
    home regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'exparray');
    handler oid := format('%s.exparray_subscript_handler(internal)', home)::regprocedure;
    own pg_type := (SELECT t FROM pg_type AS t WHERE oid = type);
    catalogs oid[];
    objects oid[];
BEGIN
    IF own.typsubscript::oid IS DISTINCT FROM handler THEN
        RAISE wrong_object_type USING MESSAGE = format('type %s is not an exparray', type);
    ELSIF NOT (SELECT rolsuper FROM pg_roles WHERE rolname = current_user) THEN
        RAISE insufficient_privilege USING MESSAGE = 'must be superuser to drop an exparray type';
    END IF;
    -- The lock keeps the schema's name from passing to another schema.
    SELECT extnamespace INTO STRICT home
    FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' FOR SHARE;

    -- Only what the templates made. Anything else that needs the type stops the drop.
    WITH functions AS (
        SELECT p.oid, proname FROM pg_proc AS p JOIN pg_depend ON objid = p.oid
        WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_type'::regclass
          AND refobjid IN (type, own.typarray) AND probin = 'MODULE_PATHNAME'
    ), parts (catalog, object) AS (
        SELECT 'pg_type'::regclass::oid, own.oid
        UNION SELECT 'pg_proc'::regclass, oid FROM functions
        UNION SELECT 'pg_proc'::regclass, aggfnoid FROM pg_aggregate
              WHERE aggfinalfn IN (SELECT oid FROM functions WHERE proname LIKE '%agg_final')
                 OR aggtransfn IN (SELECT oid FROM functions
                                   WHERE proname IN ('array_smaller', 'array_larger'))
                    AND aggsortop <> 0
        UNION SELECT tableoid, oid FROM pg_cast WHERE castfunc IN (SELECT oid FROM functions)
        UNION SELECT tableoid, o.oid FROM pg_operator AS o
              WHERE oprcode IN (SELECT oid FROM functions)
                AND oprname IN ('||', '=', '<>', '<', '<=', '>', '>=', '@>', '<@', '&&')
        UNION SELECT 'pg_opfamily'::regclass, opcfamily FROM pg_opclass, pg_proc AS input
              WHERE opcintype = type AND input.oid = own.typinput
                AND opcname = left(input.proname, -length('_in')) || '_ops'
    )
    SELECT array_agg(catalog ORDER BY object), array_agg(object ORDER BY object)
    INTO catalogs, objects FROM parts;
    EXECUTE format('SELECT %s.exparray_drop_together($1::oid[], $2::oid[])', home)
    USING catalogs, objects;
END
$drop$;
COMMENT ON FUNCTION exparray_drop_type(regtype)
    IS 'drops a type made by exparray_create_type, unless something uses it';

-- What changes in the objects that version 1.0 made. finish.sql adds the new ones.

SELECT exparray_extend_type(type, VARIADIC ARRAY[
    'ALTER FUNCTION {schema}.exparray_concat({type}, anynonarray)
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat(anynonarray, {type})
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat({type}, anyarray)
         {cast volatility} PARALLEL {cast safety}',
    'ALTER FUNCTION {schema}.exparray_concat(anyarray, {type})
         {cast volatility} PARALLEL {cast safety}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat({type}, text)
         {cast volatility} PARALLEL {cast safety}',
    '{if string} ALTER FUNCTION {schema}.exparray_concat(text, {type})
         {cast volatility} PARALLEL {cast safety}']::pg_catalog.text[])
FROM exparray_types();

-- The end of both an installation and an upgrade.

SELECT exparray_update_types();

-- The commands that can change the attributes of a composite, a domain's checks or an operator class.
-- Nearly any DROP can, with CASCADE.
CREATE EVENT TRIGGER exparray_follow_elements ON ddl_command_end
    WHEN TAG IN ('ALTER TYPE', 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'CREATE VIEW', 'ALTER DOMAIN',
                 'CREATE OPERATOR CLASS', 'DROP ACCESS METHOD', 'DROP AGGREGATE', 'DROP CAST',
                 'DROP COLLATION', 'DROP DOMAIN', 'DROP EXTENSION', 'DROP FOREIGN DATA WRAPPER',
                 'DROP FOREIGN TABLE', 'DROP FUNCTION', 'DROP LANGUAGE', 'DROP MATERIALIZED VIEW',
                 'DROP OPERATOR', 'DROP OPERATOR CLASS', 'DROP OPERATOR FAMILY', 'DROP OWNED',
                 'DROP PROCEDURE', 'DROP ROUTINE', 'DROP SCHEMA', 'DROP SEQUENCE', 'DROP SERVER',
                 'DROP TABLE', 'DROP TEXT SEARCH CONFIGURATION', 'DROP TEXT SEARCH DICTIONARY',
                 'DROP TEXT SEARCH PARSER', 'DROP TEXT SEARCH TEMPLATE', 'DROP TRANSFORM',
                 'DROP TYPE', 'DROP VIEW')
    EXECUTE FUNCTION exparray_after_ddl();
ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_follow_elements
    IS 'keeps the types of exparray_create_type in step with their elements';
