-- Questions that are asked of a series.

-- each NULL replaced by the last value before it
CREATE FUNCTION {schema}.exparray_fill_forward(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- an immutable function of each element
CREATE FUNCTION {schema}.exparray_apply(a {type}, f regprocedure) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL UNSAFE COST 100;

\if holds numbers

-- the aggregate of each element and the k - 1 before it
CREATE FUNCTION {schema}.exparray_moving(a {type}, k int4, how text DEFAULT 'avg') RETURNS {reals}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the aggregate of each run of k elements
CREATE FUNCTION {schema}.exparray_downsample(a {type}, k int4, how text DEFAULT 'avg') RETURNS {reals}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the counts for width_bucket 0 to buckets + 1
CREATE FUNCTION {schema}.exparray_histogram(a {type}, low {bound}, high {bound}, buckets int4) RETURNS {counts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if deltas

-- each element minus the one before it
CREATE FUNCTION {schema}.exparray_deltas(a {type}) RETURNS {deltas}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if order

-- the k greatest elements, descending
CREATE FUNCTION {schema}.exparray_top(a {type}, k int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the k least elements, ascending
CREATE FUNCTION {schema}.exparray_bottom(a {type}, k int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the first subscript of the least element
CREATE FUNCTION {schema}.exparray_argmin(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the first subscript of the greatest element
CREATE FUNCTION {schema}.exparray_argmax(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the subscripts of the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_where(a {type}, op text, x {base}) RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

\endif
