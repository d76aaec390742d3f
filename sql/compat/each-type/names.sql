-- The server's functions that take anycompatiblearray.

-- adds an element at the end
CREATE FUNCTION {compat schema}.array_append({type}, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_append' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_edit_support;

-- adds an element at the front
CREATE FUNCTION {compat schema}.array_prepend(anycompatible, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_prepend' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_edit_support;

-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_cat' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat({type}, anycompatiblearray) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

-- the elements of one array, then those of the other
CREATE FUNCTION {compat schema}.array_cat(anycompatiblearray, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_concat' LANGUAGE c {cast volatility} PARALLEL {cast safety}
    SUPPORT {home}.exparray_concat_support;

\if equal

-- the first subscript of a value, or NULL
CREATE FUNCTION {compat schema}.array_position({type}, anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_position'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- the first subscript of a value from a start on, or NULL
CREATE FUNCTION {compat schema}.array_position({type}, anycompatible, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_position'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- every subscript of a value
CREATE FUNCTION {compat schema}.array_positions({type}, anycompatible) RETURNS int4[]
    AS 'MODULE_PATHNAME', 'exparray_positions_as_builtin'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- removes every element that equals a value
CREATE FUNCTION {compat schema}.array_remove({type}, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_remove'
    LANGUAGE c {search volatility} PARALLEL {search safety} COST 10;

-- replaces every element that equals a value
CREATE FUNCTION {compat schema}.array_replace({type}, anycompatible, anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_replace'
    LANGUAGE c {search volatility} PARALLEL {cast safety} COST 10;

\endif
