-- Bounds, and elements by place.

-- the number of elements
CREATE FUNCTION {schema}.cardinality(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_cardinality' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the first subscript, or NULL if empty
CREATE FUNCTION {schema}.exparray_lower(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the last subscript, or NULL if empty
CREATE FUNCTION {schema}.exparray_upper(a {type}) RETURNS int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the first element, or NULL if empty
CREATE FUNCTION {schema}.exparray_first(a {type}) RETURNS {element}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the last element, or NULL if empty
CREATE FUNCTION {schema}.exparray_last(a {type}) RETURNS {element}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the elements as rows
CREATE FUNCTION {schema}.unnest({type}) RETURNS SETOF {element}
    AS 'MODULE_PATHNAME', 'exparray_unnest' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 10
    SUPPORT {home}.exparray_rows_support;

-- the subscripts as rows
CREATE FUNCTION {schema}.exparray_subscripts(a {type}, reverse bool DEFAULT false)
    RETURNS SETOF int4
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE ROWS 10
    SUPPORT {home}.exparray_rows_support;
