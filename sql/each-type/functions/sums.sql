-- Sums, with the result types of the SQL aggregates.

\if sum

-- the sum of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_sum(a {type}) RETURNS {sum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if avg

-- the mean of the elements that are not NULL
CREATE FUNCTION {schema}.exparray_avg(a {type}) RETURNS {avg}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if cumsum

-- the running sums of the elements
CREATE FUNCTION {schema}.exparray_cumsum(a {type}) RETURNS {cumsum}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif
