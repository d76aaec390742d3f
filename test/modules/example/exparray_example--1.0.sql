\echo Use "CREATE EXTENSION exparray_example" to load this file. \quit

CREATE FUNCTION example_dot(a exparray_float8, b exparray_float8) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION example_dot IS 'the dot product of two arrays without NULLs';

CREATE FUNCTION example_middle(a exparray_text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION example_middle IS 'the element in the middle, or NULL if empty';

CREATE FUNCTION example_increment_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION example_increment(a exparray_int8, i int4, amount int8 DEFAULT 1)
    RETURNS exparray_int8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT example_increment_support;
COMMENT ON FUNCTION example_increment IS 'adds to a[i], counting NULL as 0';
