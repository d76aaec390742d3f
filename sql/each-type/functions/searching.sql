-- Finding elements by value.

\if equal

-- the first subscript of x, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {element}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- the first subscript of x from start on, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {element}, start int4) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- every subscript of x
CREATE FUNCTION {schema}.exparray_positions(a {type}, x {element}) RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- removes every x
CREATE FUNCTION {schema}.exparray_remove(a {type}, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- replaces every x with y
CREATE FUNCTION {schema}.exparray_replace(a {type}, x {element}, y {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- as x = ANY (a)
CREATE FUNCTION {schema}.exparray_has(a {type}, x {element}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_has_support;

-- the first of each element, in order
CREATE FUNCTION {schema}.exparray_unique(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if order

-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {type}, op text, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

\endif
