-- Statistics of an array, and across rows, with the result types of the SQL aggregates.

\if holds numbers

-- the sum of the products of the pairs that have no NULL
CREATE FUNCTION {schema}.exparray_dot(a {type}, b {type}) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the median of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_median(a {type}) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the continuous percentile of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_percentile(a {type}, fraction float8) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the sample variance of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_variance(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the sample standard deviation of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_stddev(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- transition function of exparray_sum_agg
CREATE FUNCTION {schema}.exparray_sum_agg_transition(internal, {type}) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- final function of exparray_sum_agg
CREATE FUNCTION {schema}.exparray_sum_agg_final(internal, {type}) RETURNS {cumsum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- the sum at each position across rows
CREATE AGGREGATE {schema}.exparray_sum_agg({type}) (
    STYPE = internal, SSPACE = -1, SFUNC = {schema}.exparray_sum_agg_transition,
    FINALFUNC = {schema}.exparray_sum_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_sum_agg_combine, SERIALFUNC = {home}.exparray_sum_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);

\endif
