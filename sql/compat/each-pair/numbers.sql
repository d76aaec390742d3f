-- Two number types join as the wider one.

\if wider type

-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, {other type}) RETURNS {wider type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {home}.exparray_concat_support;

\endif
