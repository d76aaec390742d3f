-- Equality, containment and order of whole arrays.

\if equal

-- implementation of =
CREATE FUNCTION {schema}.exparray_eq({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_eq,
    COMMUTATOR = OPERATOR({schema}.=), NEGATOR = OPERATOR({schema}.<>),
    RESTRICT = eqsel, JOIN = eqjoinsel{merges}{hashes});

-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.<> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ne,
    COMMUTATOR = OPERATOR({schema}.<>), NEGATOR = OPERATOR({schema}.=),
    RESTRICT = neqsel, JOIN = neqjoinsel);

-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.@> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contains,
    COMMUTATOR = OPERATOR({schema}.<@),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);

-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.<@ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contained,
    COMMUTATOR = OPERATOR({schema}.@>),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);

-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.&& (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_overlap,
    COMMUTATOR = OPERATOR({schema}.&&),
    RESTRICT = {home}.exparray_contsel, JOIN = matchingjoinsel);

\endif

\if order

-- implementation of <
CREATE FUNCTION {schema}.exparray_lt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.< (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_lt,
    COMMUTATOR = OPERATOR({schema}.>), NEGATOR = OPERATOR({schema}.>=),
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel);

-- implementation of <=
CREATE FUNCTION {schema}.exparray_le({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.<= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_le,
    COMMUTATOR = OPERATOR({schema}.>=), NEGATOR = OPERATOR({schema}.>),
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel);

-- implementation of >
CREATE FUNCTION {schema}.exparray_gt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_gt,
    COMMUTATOR = OPERATOR({schema}.<), NEGATOR = OPERATOR({schema}.<=),
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel);

-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.>= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ge,
    COMMUTATOR = OPERATOR({schema}.<=), NEGATOR = OPERATOR({schema}.<),
    RESTRICT = scalargesel, JOIN = scalargejoinsel);

\endif
