-- +, -, * and /. The number has the widest type of the elements' kind, so no call can round it to
-- an integer. These capture nothing: an untyped operand beside a number finds the server's own
-- operator first. With anynonarray, the minus of jsonb would become ambiguous beside a "char".
-- intarray.sql has the + and - of two exparray_int4.

\if number

-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

\unless int4

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);

\endif

-- implementation of +
CREATE FUNCTION {schema}.exparray_add({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_add);

-- implementation of +
CREATE FUNCTION {schema}.exparray_add({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_add_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.+ (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_add);

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

\unless int4

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);

\endif

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_subtract);

-- implementation of -
CREATE FUNCTION {schema}.exparray_subtract({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_subtract_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_subtract);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_multiply);

-- implementation of *
CREATE FUNCTION {schema}.exparray_multiply({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_multiply_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.* (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_multiply);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({type}, {widest}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_right' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = {type}, RIGHTARG = {widest}, FUNCTION = {schema}.exparray_divide);

-- implementation of /
CREATE FUNCTION {schema}.exparray_divide({widest}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_divide_number_left' LANGUAGE c IMMUTABLE PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}./ (
    LEFTARG = {widest}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_divide);

-- implementation of the prefix -
CREATE FUNCTION {schema}.exparray_negate({type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    COST 10 SUPPORT {home}.exparray_edit_support;

CREATE OPERATOR {schema}.- (RIGHTARG = {type}, FUNCTION = {schema}.exparray_negate);

\endif
