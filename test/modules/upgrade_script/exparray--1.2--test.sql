-- Adds to every exparray type, as a later release would.
SELECT exparray_extend_type(type,
    $$CREATE FUNCTION {schema}.exparray_length({type}) RETURNS int4
          AS 'MODULE_PATHNAME', 'exparray_cardinality' LANGUAGE c IMMUTABLE STRICT$$,
    $$CREATE OPERATOR {schema}.# (RIGHTARG = {type}, FUNCTION = {schema}.exparray_length)$$,
    $${if order} CREATE FUNCTION {schema}.exparray_least({type}) RETURNS {base}
          AS 'MODULE_PATHNAME', 'exparray_min' LANGUAGE c IMMUTABLE STRICT$$)
FROM exparray_types();
