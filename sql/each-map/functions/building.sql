-- Whole maps, from built-in arrays and rows, and back.

-- the keys in order
CREATE FUNCTION {schema}.expmap_keys(m {type}) RETURNS {keys}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the values, in the order of their keys
CREATE FUNCTION {schema}.expmap_values(m {type}) RETURNS {values}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the entries as rows, in the order of their keys
CREATE FUNCTION {schema}.expmap_entries(m {type}) RETURNS TABLE (key {key}, value {value})
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 10
    SUPPORT {home}.exparray_rows_support;

-- implementation of ||
CREATE FUNCTION {schema}.expmap_cat({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.|| (LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_cat);

-- A standard map may have taken the arguments of the constructor and of the aggregate.

\unless wider map

-- a map from keys and their values
CREATE FUNCTION {schema}.expmap(keys {keys}, "values" {values}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_from_arrays' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- final function of expmap_agg
CREATE FUNCTION {agg}(internal) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_agg_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- a map from rows of a key and a value
CREATE AGGREGATE {schema}.expmap_agg(k {key}, v {value}) (
    SFUNC = {step}, STYPE = internal, FINALFUNC = {agg}, PARALLEL = SAFE);

\endif

-- Left to itself, the parser would widen an integer to float8.

\if widens

-- a map of int8, from keys and narrower values
CREATE FUNCTION {schema}.expmap(keys {keys}, "values" int2[]) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_from_arrays' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- a map of int8, from rows with narrower values
CREATE AGGREGATE {schema}.expmap_agg(k {key}, v int2) (
    SFUNC = {home}.expmap_agg_widening_transition, STYPE = internal, FINALFUNC = {agg},
    PARALLEL = SAFE);

-- a map of int8, from keys and narrower values
CREATE FUNCTION {schema}.expmap(keys {keys}, "values" int4[]) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_from_arrays' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- a map of int8, from rows with narrower values
CREATE AGGREGATE {schema}.expmap_agg(k {key}, v int4) (
    SFUNC = {home}.expmap_agg_widening_transition, STYPE = internal, FINALFUNC = {agg},
    PARALLEL = SAFE);

\endif
