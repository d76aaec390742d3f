-- The spellings that mean something else with intarray; see src/planner/intarray.c.

\if int4

-- plans + as exparray_add, unless intarray is installed
CREATE FUNCTION {schema}.exparray_plus_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- implementation of +
CREATE FUNCTION {schema}.exparray_plus({type}, int2) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_plus_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = int2, FUNCTION = {schema}.exparray_plus);

-- implementation of +
CREATE FUNCTION {schema}.exparray_plus({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_plus_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = int4, FUNCTION = {schema}.exparray_plus);

-- implementation of +
CREATE FUNCTION {schema}.exparray_plus({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_plus_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_plus);

-- implementation of +
CREATE FUNCTION {schema}.exparray_plus({type}, {array}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_plus_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {array}, FUNCTION = {schema}.exparray_plus);

-- implementation of +
CREATE FUNCTION {schema}.exparray_plus({array}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_plus_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {array}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_plus);

-- plans - as exparray_subtract, unless intarray is installed
CREATE FUNCTION {schema}.exparray_minus_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- implementation of -
CREATE FUNCTION {schema}.exparray_minus({type}, int2) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_minus_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = int2, FUNCTION = {schema}.exparray_minus);

-- implementation of -
CREATE FUNCTION {schema}.exparray_minus({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_minus_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = int4, FUNCTION = {schema}.exparray_minus);

-- implementation of -
CREATE FUNCTION {schema}.exparray_minus({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_minus_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_minus);

-- implementation of -
CREATE FUNCTION {schema}.exparray_minus({type}, {array}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_minus_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {array}, FUNCTION = {schema}.exparray_minus);

-- implementation of -
CREATE FUNCTION {schema}.exparray_minus({array}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {schema}.exparray_minus_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {array}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_minus);

\endif
