-- Edits that cost no more than the elements they add or move.

-- adds an element at the end
CREATE FUNCTION {schema}.exparray_append(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- adds an element at the front
CREATE FUNCTION {schema}.exparray_prepend(x {element}, a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- the elements of a, then those of b
CREATE FUNCTION {schema}.exparray_cat(a {type}, b {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- drops n elements from the end
CREATE FUNCTION {schema}.exparray_pop(a {type}, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- drops n elements from the front
CREATE FUNCTION {schema}.exparray_shift(a {type}, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;

-- puts x at subscript i, and the rest after it
CREATE FUNCTION {schema}.exparray_insert(a {type}, i int4, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- removes n elements from subscript i on
CREATE FUNCTION {schema}.exparray_delete(a {type}, i int4, n int4 DEFAULT 1) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_edit_support;

-- exchanges two elements
CREATE FUNCTION {schema}.exparray_swap(a {type}, i int4, j int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE SUPPORT {home}.exparray_edit_support;
