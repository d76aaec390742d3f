-- Finding elements by value. What is only looked for need not pass the checks of their domain.

\if equal

-- the first subscript of x, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {base}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- the first subscript of x from start on, or NULL
CREATE FUNCTION {schema}.exparray_position(a {type}, x {base}, start int4) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- every subscript of x
CREATE FUNCTION {schema}.exparray_positions(a {type}, x {base}) RETURNS {subscripts}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- removes every x
CREATE FUNCTION {schema}.exparray_remove(a {type}, x {base}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- replaces every x with y
CREATE FUNCTION {schema}.exparray_replace(a {type}, x {base}, y {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

-- as x = ANY (a)
CREATE FUNCTION {schema}.exparray_has(a {type}, x {base}) RETURNS bool
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_has_support;

-- the first of each element, in order
CREATE FUNCTION {schema}.exparray_unique(a {type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif

\if order

-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {type}, op text, x {base}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

\endif
