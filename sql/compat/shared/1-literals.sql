-- An untyped literal prefers text to any other type. So these take the calls that the overloads would
-- make ambiguous, and the planner turns each back into the built-in call.

-- plans a call with an untyped literal as the built-in function
CREATE FUNCTION {compat schema}.exparray_literal_call_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_append(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_prepend(anycompatible, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_cat(text, anycompatiblearray) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_cat(anycompatiblearray, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_cat(text, text) RETURNS text[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_position(text, anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_position(text, anycompatible, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_positions(text, anycompatible) RETURNS int4[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_remove(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;

-- as the built-in one
CREATE FUNCTION {compat schema}.array_replace(text, anycompatible, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT {compat schema}.exparray_literal_call_support;
