-- Sums by key.

\if holds numbers

-- implementation of +
CREATE FUNCTION {schema}.expmap_add({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL {sum safety} COST 10;

CREATE OPERATOR {schema}.+ (LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_add);

-- the sum for each key across rows
CREATE AGGREGATE {schema}.expmap_sum_agg(m {type}) (
    STYPE = internal, SSPACE = -1, SFUNC = {home}.expmap_sum_agg_transition,
    FINALFUNC = {home}.expmap_sum_agg_final, FINALFUNC_EXTRA,
    COMBINEFUNC = {home}.expmap_sum_agg_combine, SERIALFUNC = {home}.expmap_sum_agg_serialize,
    DESERIALFUNC = {home}.expmap_sum_agg_deserialize, PARALLEL = {sum safety});

\endif
