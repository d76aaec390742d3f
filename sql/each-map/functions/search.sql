-- Finding maps by their entries. The index and the statistics have tokens; see src/maps/tokens.h.

\if equal

-- implementation of @>
CREATE FUNCTION {schema}.expmap_contains({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.@> (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_contains,
    COMMUTATOR = OPERATOR({schema}.<@),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);

-- implementation of <@
CREATE FUNCTION {schema}.expmap_contained({type}, {type}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR {schema}.<@ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_contained,
    COMMUTATOR = OPERATOR({schema}.@>),
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);

\endif

-- internal: expmap_has, for an index, which takes only operators
CREATE OPERATOR {schema}.@>> (
    LEFTARG = {type}, RIGHTARG = {key base}, FUNCTION = {schema}.expmap_has,
    RESTRICT = {home}.exparray_contsel, JOIN = arraycontjoinsel);

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_value({type}, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_query(
    {type}, internal, int2, internal, internal, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- GIN support
CREATE FUNCTION {schema}.expmap_gin_triconsistent(
    internal, int2, {type}, int4, internal, internal, internal) RETURNS "char"
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING gin AS
    OPERATOR 1 {schema}.@>> ({type}, {key base}),
    FUNCTION 2 {schema}.exparray_gin_extract_value({type}, internal, internal),
    FUNCTION 3 {schema}.exparray_gin_extract_query(
        {type}, internal, int2, internal, internal, internal, internal),
    FUNCTION 6 {schema}.expmap_gin_triconsistent(
        internal, int2, {type}, int4, internal, internal, internal),
    STORAGE int4;

\if equal

ALTER OPERATOR FAMILY {ops} USING gin
    ADD OPERATOR 2 {schema}.@> ({type}, {type}), OPERATOR 4 {schema}.= ({type}, {type});

\endif

ALTER TYPE {type} SET (ANALYZE = {home}.exparray_typanalyze);
