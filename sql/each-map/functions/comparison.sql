-- Equality. The class gives it to DISTINCT, to composites that hold a map, and to replication.

\if equal

-- implementation of =
CREATE FUNCTION {schema}.expmap_eq({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_eq,
    COMMUTATOR = OPERATOR({schema}.=), NEGATOR = OPERATOR({schema}.<>),
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES);

-- implementation of <>
CREATE FUNCTION {schema}.expmap_ne({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.<> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_ne,
    COMMUTATOR = OPERATOR({schema}.<>), NEGATOR = OPERATOR({schema}.=),
    RESTRICT = neqsel, JOIN = neqjoinsel);

-- hash support
CREATE FUNCTION {schema}.expmap_hash({type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
    OPERATOR 1 {schema}.=,
    FUNCTION 1 {schema}.expmap_hash({type});

-- hash with a seed
CREATE FUNCTION {schema}.expmap_hash_extended({type}, int8) RETURNS int8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

ALTER OPERATOR FAMILY {ops} USING hash
    ADD FUNCTION 2 ({type}) {schema}.expmap_hash_extended({type}, int8);

-- where two maps first differ, or NULL
CREATE FUNCTION {schema}.expmap_diff(have {type}, want {type}) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 10;

\endif
