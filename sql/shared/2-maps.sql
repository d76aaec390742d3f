-- Functions that serve every map type.

-- subscripting of maps
CREATE FUNCTION {home}.expmap_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- transition function of expmap_agg, for integers narrower than int8
CREATE FUNCTION {home}.expmap_agg_widening_transition(internal, "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

-- transition function of expmap_sum_agg
CREATE FUNCTION {home}.expmap_sum_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- combine function of expmap_sum_agg
CREATE FUNCTION {home}.expmap_sum_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- serialization function of expmap_sum_agg
CREATE FUNCTION {home}.expmap_sum_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- deserialization function of expmap_sum_agg
CREATE FUNCTION {home}.expmap_sum_agg_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- final function of expmap_sum_agg
CREATE FUNCTION {home}.expmap_sum_agg_final(internal, anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- internal: expmap_count, with the type of the second argument
CREATE FUNCTION pg_catalog.expmap_count_as("any", anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME', 'expmap_count' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;

-- internal: expmap of one array, with the type of the second argument
CREATE FUNCTION pg_catalog.expmap_by_subscript_as("any", anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME', 'expmap_by_subscript' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- sort support for maps from text to text
CREATE FUNCTION {home}.expmap_label_sortsupport(internal) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
