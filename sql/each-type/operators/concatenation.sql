-- ||. An operator on (exparray_int8, int8) would capture 'n=' || 5::int8 throughout the database,
-- so these take any operand, and the planner turns each call into an edit and a cast. They are
-- stable only where such a cast can be, as that from date to timestamptz is.

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_cat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_concat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, anyarray) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_concat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(anyarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);

-- A built-in array of exparrays gains an element, which anyarray above would prevent.

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}[], {type}) RETURNS {type}[]
    AS 'MODULE_PATHNAME', 'exparray_append_to_builtin' LANGUAGE c IMMUTABLE PARALLEL SAFE;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}[], RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, {type}[]) RETURNS {type}[]
    AS 'MODULE_PATHNAME', 'exparray_prepend_to_builtin' LANGUAGE c IMMUTABLE PARALLEL SAFE;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {type}[], FUNCTION = {schema}.exparray_concat);

-- Beside text, anynonarray would be ambiguous with the server's own operator.

\if string

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat({type}, text) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = text, FUNCTION = {schema}.exparray_concat);

-- implementation of ||
CREATE FUNCTION {schema}.exparray_concat(text, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = text, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);

\endif

-- The element's own type is a safe operand only where it has a || of its own. It is needed only
-- where anynonarray would be ambiguous or would not match.

\if exact operand

CREATE OPERATOR {schema}.|| (
    LEFTARG = {type}, RIGHTARG = {element}, FUNCTION = {schema}.exparray_append);

CREATE OPERATOR {schema}.|| (
    LEFTARG = {element}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_prepend);

\endif
