-- Functions that serve every map type.

-- subscripting of maps
CREATE FUNCTION {home}.expmap_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- transition function of expmap_agg, for integers narrower than int8
CREATE FUNCTION {home}.expmap_agg_widening_transition(internal, "any", "any") RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
