-- The server's functions that take anyarray or anyelement. It refuses an untyped literal there, so
-- an overload captures no call. Its I/O functions are left alone: drivers look those up by name.

-- the length of a dimension
CREATE FUNCTION {schema}.array_length({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_length' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the first subscript of a dimension
CREATE FUNCTION {schema}.array_lower({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_lower' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the last subscript of a dimension
CREATE FUNCTION {schema}.array_upper({type}, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_upper' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the number of dimensions, or NULL if empty
CREATE FUNCTION {schema}.array_ndims({type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_ndims' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the bounds as text
CREATE FUNCTION {schema}.array_dims({type}) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_dims' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the subscripts of a dimension as rows
CREATE FUNCTION {schema}.generate_subscripts({type}, int4) RETURNS SETOF int4
    AS 'MODULE_PATHNAME', 'exparray_generate_subscripts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    ROWS 10 SUPPORT {home}.exparray_rows_support;

-- the subscripts of a dimension as rows, perhaps reversed
CREATE FUNCTION {schema}.generate_subscripts({type}, int4, bool) RETURNS SETOF int4
    AS 'MODULE_PATHNAME', 'exparray_generate_subscripts' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    ROWS 10 SUPPORT {home}.exparray_rows_support;

-- drops elements from the end, and starts at 1
CREATE FUNCTION {schema}.trim_array({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_trim' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT {home}.exparray_edit_support;

-- the elements as text, without the NULLs
CREATE FUNCTION {schema}.array_to_string({type}, text) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_to_string' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- the elements as text, with a string for each NULL
CREATE FUNCTION {schema}.array_to_string({type}, text, text) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_to_string' LANGUAGE c STABLE PARALLEL SAFE COST 50;

-- a JSON array of the elements
CREATE FUNCTION {schema}.array_to_json({type}) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- a JSON array of the elements, perhaps one to a line
CREATE FUNCTION {schema}.array_to_json({type}, bool) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- a JSON array of the elements
CREATE FUNCTION {schema}.to_json({type}) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_to_json' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- a JSON array of the elements
CREATE FUNCTION {schema}.to_jsonb({type}) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exparray_to_jsonb' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

\if equal

-- as exparray_eq
CREATE FUNCTION {schema}.array_eq({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_ne
CREATE FUNCTION {schema}.array_ne({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_ne' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_contains
CREATE FUNCTION {schema}.arraycontains({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_contains' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- as exparray_contained
CREATE FUNCTION {schema}.arraycontained({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_contained' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- as exparray_overlap
CREATE FUNCTION {schema}.arrayoverlap({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_overlap' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if hash

-- as exparray_hash
CREATE FUNCTION {schema}.hash_array({type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_hash' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if hash extended

-- as exparray_hash_extended
CREATE FUNCTION {schema}.hash_array_extended({type}, int8) RETURNS int8
    AS 'MODULE_PATHNAME', 'exparray_hash_extended' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10;

\endif

\if order

-- as exparray_lt
CREATE FUNCTION {schema}.array_lt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_lt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_le
CREATE FUNCTION {schema}.array_le({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_le' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_gt
CREATE FUNCTION {schema}.array_gt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_gt' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_ge
CREATE FUNCTION {schema}.array_ge({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_ge' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- as exparray_cmp
CREATE FUNCTION {schema}.btarraycmp({type}, {type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_cmp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

\endif

-- Where the server lacks one of these, the name is often a user's own function.

\if server has array_shuffle

-- the elements in random order
CREATE FUNCTION {schema}.array_shuffle({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_shuffle' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;

\endif

\if server has array_sample

-- some elements chosen at random
CREATE FUNCTION {schema}.array_sample({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sample' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;

\endif

\if server has array_reverse

-- the elements from last to first
CREATE FUNCTION {schema}.array_reverse({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_reverse' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if server has array_sort
\if order

-- the elements in order
CREATE FUNCTION {schema}.array_sort({type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the elements in order
CREATE FUNCTION {schema}.array_sort("array" {type}, descending bool) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

-- the elements in order
CREATE FUNCTION {schema}.array_sort("array" {type}, descending bool, nulls_first bool)
    RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_sort' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

\endif
\endif
