-- Functions that serve every exparray type.

CREATE FUNCTION exparray_edit_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_edit_support(internal) IS 'lets PL/pgSQL edit a variable in place';

CREATE FUNCTION exparray_rows_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_rows_support(internal) IS 'estimates the length of an exparray';

CREATE FUNCTION exparray_concat_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_concat_support(internal) IS 'plans || as an edit and a cast';

CREATE FUNCTION exparray_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT exparray_edit_support;
COMMENT ON FUNCTION exparray_subscript_handler(internal) IS 'subscripting of exparrays';

CREATE FUNCTION exparray_has_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_has_support(internal) IS 'lets exparray_has use a table''s indexes';

CREATE FUNCTION exparray_share(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_share(anyelement)
    IS 'internal: an exparray, in a form that is cheap to hand on';

CREATE FUNCTION exparray_fold_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_fold_support(internal)
    IS 'works out a read of a long parameter while a query is planned';

CREATE FUNCTION exparray_fold(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT exparray_fold_support;
COMMENT ON FUNCTION exparray_fold(anyelement) IS 'internal: its argument, which the planner works out';

CREATE FUNCTION exparray_typmod_in(cstring[]) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_typmod_in(cstring[]) IS 'reads the modifier "packed"';

CREATE FUNCTION exparray_typmod_out(int4) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_typmod_out(int4) IS 'prints the modifier "packed"';

CREATE FUNCTION exparray_typanalyze(internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_typanalyze(internal) IS 'gathers statistics on values and elements';

CREATE FUNCTION exparray_contsel(internal, oid, internal, int4) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_contsel(internal, oid, internal, int4)
    IS 'selectivity of @>, <@ and &&';

CREATE FUNCTION exparray_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION exparray_agg_transition(internal, anyelement)
    IS 'transition function of exparray_agg';

CREATE FUNCTION exparray_cat_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_cat_agg_transition(internal, anyelement)
    IS 'transition function of exparray_cat_agg';

CREATE FUNCTION exparray_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_combine(internal, internal)
    IS 'combine function of the exparray aggregates';

CREATE FUNCTION exparray_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_serialize(internal)
    IS 'serialization function of the exparray aggregates';

CREATE FUNCTION exparray_agg_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_agg_deserialize(bytea, internal)
    IS 'deserialization function of the exparray aggregates';

CREATE FUNCTION exparray_compare_mixed_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_compare_mixed_support(internal)
    IS 'plans a comparison with a built-in array as a cast and the usual operator';

CREATE FUNCTION exparray_sum_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_combine(internal, internal)
    IS 'combine function of exparray_sum_agg';

CREATE FUNCTION exparray_sum_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_sum_agg_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION exparray_sum_agg_serialize(internal)
    IS 'serialization function of exparray_sum_agg';

