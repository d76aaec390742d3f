-- Two number types join as the wider one, as their built-in arrays do.

\if wider type

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, {other type}) RETURNS {wider type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {other type}, FUNCTION = {schema}.exparray_concat);

\endif
