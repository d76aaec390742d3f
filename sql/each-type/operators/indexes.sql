-- The default operator classes.

\if order

-- less, equal or greater
CREATE FUNCTION {schema}.exparray_cmp({type}, {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING btree AS
    OPERATOR 1 {schema}.<, OPERATOR 2 {schema}.<=, OPERATOR 3 {schema}.=,
    OPERATOR 4 {schema}.>=, OPERATOR 5 {schema}.>,
    FUNCTION 1 {schema}.exparray_cmp({type}, {type});

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_value({type}, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_extract_query(
    {type}, internal, int2, internal, internal, internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_consistent(
    internal, int2, {type}, int4, internal, internal, internal, internal) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- GIN support
CREATE FUNCTION {schema}.exparray_gin_triconsistent(
    internal, int2, {type}, int4, internal, internal, internal) RETURNS "char"
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING gin AS
    OPERATOR 1 {schema}.&&, OPERATOR 2 {schema}.@>, OPERATOR 3 {schema}.<@, OPERATOR 4 {schema}.=,
    FUNCTION 2 {schema}.exparray_gin_extract_value({type}, internal, internal),
    FUNCTION 3 {schema}.exparray_gin_extract_query(
        {type}, internal, int2, internal, internal, internal, internal),
    FUNCTION 4 {schema}.exparray_gin_consistent(
        internal, int2, {type}, int4, internal, internal, internal, internal),
    FUNCTION 6 {schema}.exparray_gin_triconsistent(
        internal, int2, {type}, int4, internal, internal, internal),
    STORAGE {element};

\endif

\if hash

-- hash
CREATE FUNCTION {schema}.exparray_hash({type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
    OPERATOR 1 {schema}.=,
    FUNCTION 1 {schema}.exparray_hash({type});

\if hash extended

-- hash with a seed
CREATE FUNCTION {schema}.exparray_hash_extended({type}, int8) RETURNS int8
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

ALTER OPERATOR FAMILY {ops} USING hash
    ADD FUNCTION 2 ({type}) {schema}.exparray_hash_extended({type}, int8);

\endif

\endif
