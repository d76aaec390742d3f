-- The order of whole maps. declare/follow_elements.c lets = merge.

\if order

-- implementation of <
CREATE FUNCTION {schema}.expmap_lt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.< (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_lt,
    COMMUTATOR = OPERATOR({schema}.>), NEGATOR = OPERATOR({schema}.>=),
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel);

-- implementation of <=
CREATE FUNCTION {schema}.expmap_le({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.<= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_le,
    COMMUTATOR = OPERATOR({schema}.>=), NEGATOR = OPERATOR({schema}.>),
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel);

-- implementation of >
CREATE FUNCTION {schema}.expmap_gt({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_gt,
    COMMUTATOR = OPERATOR({schema}.<), NEGATOR = OPERATOR({schema}.<=),
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel);

-- implementation of >=
CREATE FUNCTION {schema}.expmap_ge({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR {schema}.>= (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_ge,
    COMMUTATOR = OPERATOR({schema}.<=), NEGATOR = OPERATOR({schema}.<),
    RESTRICT = scalargesel, JOIN = scalargejoinsel);

-- less, equal or greater
CREATE FUNCTION {schema}.expmap_cmp({type}, {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING btree AS
    OPERATOR 1 {schema}.<, OPERATOR 2 {schema}.<=, OPERATOR 3 {schema}.=,
    OPERATOR 4 {schema}.>=, OPERATOR 5 {schema}.>,
    FUNCTION 1 {schema}.expmap_cmp({type}, {type});

\if holds labels

ALTER OPERATOR FAMILY {ops} USING btree
    ADD FUNCTION 2 ({type}, {type}) {home}.expmap_label_sortsupport(internal);

\endif
\endif
