-- The parts of exparray_sum_agg that serve every number type.

CREATE FUNCTION exparray_sum_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_combine(internal, internal)
    IS 'combine function of exparray_sum_agg';

CREATE FUNCTION exparray_sum_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_sum_agg_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_serialize(internal)
    IS 'serialization function of exparray_sum_agg';

