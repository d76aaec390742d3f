-- Functions that serve every exparray type.

-- lets PL/pgSQL edit a variable in place
CREATE FUNCTION {home}.exparray_edit_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- estimates the length of an exparray
CREATE FUNCTION {home}.exparray_rows_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- plans || as an edit and a cast
CREATE FUNCTION {home}.exparray_concat_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- plans the cast of ARRAY[...] as exparray_of
CREATE FUNCTION {home}.exparray_from_array_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: an exparray of the first argument's type, with the others as its elements
CREATE FUNCTION {home}.exparray_of(anyelement, VARIADIC "any") RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- subscripting of exparrays
CREATE FUNCTION {home}.exparray_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- lets exparray_has use a table's indexes
CREATE FUNCTION {home}.exparray_has_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: an exparray, in a form that is cheap to hand on
CREATE FUNCTION {home}.exparray_share(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- works out a read of a long parameter while a query is planned
CREATE FUNCTION {home}.exparray_fold_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: its argument, which the planner works out
CREATE FUNCTION {home}.exparray_fold(anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT {home}.exparray_fold_support;

-- reads the modifiers "packed" and "plain"
CREATE FUNCTION {home}.exparray_typmod_in(cstring[]) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- prints a modifier
CREATE FUNCTION {home}.exparray_typmod_out(int4) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: packs a row that has been routed to a partition
CREATE FUNCTION {home}.exparray_pack_row(internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;

-- gathers statistics on values and elements
CREATE FUNCTION {home}.exparray_typanalyze(internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;

-- selectivity of @>, <@ and &&
CREATE FUNCTION {home}.exparray_contsel(internal, oid, internal, int4) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;

-- transition function of exparray_agg
CREATE FUNCTION {home}.exparray_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

-- transition function of exparray_cat_agg
CREATE FUNCTION {home}.exparray_cat_agg_transition(internal, anyelement) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- combine function of the exparray aggregates
CREATE FUNCTION {home}.exparray_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- serialization function of the exparray aggregates
CREATE FUNCTION {home}.exparray_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- deserialization function of the exparray aggregates
CREATE FUNCTION {home}.exparray_agg_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- plans a comparison with a built-in array as a cast and the usual operator
CREATE FUNCTION {home}.exparray_compare_mixed_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- combine function of exparray_sum_agg
CREATE FUNCTION {home}.exparray_sum_agg_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- serialization function of exparray_sum_agg
CREATE FUNCTION {home}.exparray_sum_agg_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_sum_agg_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- plans the = that is found off the search path as the usual one
CREATE FUNCTION {home}.exparray_equals_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: casts each element, to the type of the second argument
CREATE FUNCTION pg_catalog.exparray_convert("any", anyelement) RETURNS anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 50;
