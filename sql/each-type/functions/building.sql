-- New arrays from elements and rows. Random draws come from random(), which workers do not share.

-- an exparray of n copies of x
CREATE FUNCTION {schema}.exparray_fill(x {element}, n int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- the elements from last to first
CREATE FUNCTION {schema}.exparray_reverse(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the elements at the given subscripts
CREATE FUNCTION {schema}.exparray_take(a {type}, subscripts {subscripts}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- the elements in random order
CREATE FUNCTION {schema}.exparray_shuffle(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;

-- n elements chosen at random
CREATE FUNCTION {schema}.exparray_sample(a {type}, n int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED COST 10;

-- final function of exparray_agg
CREATE FUNCTION {schema}.exparray_agg_final(internal, {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- collects values into an exparray
CREATE AGGREGATE {schema}.exparray_agg({element}) (
    STYPE = internal, SSPACE = -1, SFUNC = {home}.exparray_agg_transition,
    FINALFUNC = {schema}.exparray_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);

-- final function of exparray_cat_agg
CREATE FUNCTION {schema}.exparray_cat_agg_final(internal, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_agg_final' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- concatenates exparrays
CREATE AGGREGATE {schema}.exparray_cat_agg({type}) (
    STYPE = internal, SSPACE = -1, SFUNC = {home}.exparray_cat_agg_transition,
    FINALFUNC = {schema}.exparray_cat_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
    DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
