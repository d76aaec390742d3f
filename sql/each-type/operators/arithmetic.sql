-- +, -, * and /. An operator on (exparray_int8, int8) could capture expressions that have no
-- exparray, so the number is of any type, and the function refuses one that would not fit.

\if number

-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);

-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_add);

-- implementation of +
CREATE FUNCTION {schema}.exparray_add(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_subtract);

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_multiply);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, anynonarray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_divide);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide(anynonarray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);

-- implementation of the prefix -
CREATE FUNCTION {schema}.exparray_negate({type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (RIGHTARG = {type}, FUNCTION = {schema}.exparray_negate);

\endif
