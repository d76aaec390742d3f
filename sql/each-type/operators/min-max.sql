-- The aggregates over whole arrays. With a sort operator, they can use an index.

\if order

-- the smaller of two arrays
CREATE FUNCTION {schema}.array_smaller({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_smaller' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- the least of the arrays
CREATE AGGREGATE {schema}.min({type}) (
    STYPE = {type}, SFUNC = {schema}.array_smaller, COMBINEFUNC = {schema}.array_smaller,
    SORTOP = OPERATOR({schema}.<), PARALLEL = SAFE);

-- the larger of two arrays
CREATE FUNCTION {schema}.array_larger({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_larger' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

-- the greatest of the arrays
CREATE AGGREGATE {schema}.max({type}) (
    STYPE = {type}, SFUNC = {schema}.array_larger, COMBINEFUNC = {schema}.array_larger,
    SORTOP = OPERATOR({schema}.>), PARALLEL = SAFE);

\endif
