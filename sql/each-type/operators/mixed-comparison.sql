-- Comparisons with a built-in array. The planner turns each into the operator for two exparrays.
-- They take anyarray, since one on (exparray_int4, int4[]) would capture '{1}' = ARRAY[1].

\if equal

-- implementation of =
CREATE FUNCTION {schema}.exparray_eq({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_eq);

-- implementation of =
CREATE FUNCTION {schema}.exparray_eq(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_eq);

-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_ne);

-- implementation of <>
CREATE FUNCTION {schema}.exparray_ne(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ne);

-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.@> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_contains);

-- implementation of @>
CREATE FUNCTION {schema}.exparray_contains(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.@> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contains);

-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<@ (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_contained);

-- implementation of <@
CREATE FUNCTION {schema}.exparray_contained(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<@ (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_contained);

-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.&& (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_overlap);

-- implementation of &&
CREATE FUNCTION {schema}.exparray_overlap(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.&& (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_overlap);

\endif

\if order

-- implementation of <
CREATE FUNCTION {schema}.exparray_lt({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.< (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_lt);

-- implementation of <
CREATE FUNCTION {schema}.exparray_lt(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.< (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_lt);

-- implementation of <=
CREATE FUNCTION {schema}.exparray_le({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_le);

-- implementation of <=
CREATE FUNCTION {schema}.exparray_le(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.<= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_le);

-- implementation of >
CREATE FUNCTION {schema}.exparray_gt({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.> (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_gt);

-- implementation of >
CREATE FUNCTION {schema}.exparray_gt(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.> (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_gt);

-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge({type}, anyarray) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.>= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_ge);

-- implementation of >=
CREATE FUNCTION {schema}.exparray_ge(anyarray, {type}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_compare_mixed'
    LANGUAGE c {cast volatility} STRICT PARALLEL {cast safety}
    SUPPORT {home}.exparray_compare_mixed_support;

CREATE OPERATOR {schema}.>= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_ge);

\endif
