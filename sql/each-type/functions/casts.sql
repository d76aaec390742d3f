-- To and from built-in arrays, JSON and text. each-pair/casts.sql has other element types.

-- an exparray with the elements of a built-in array
CREATE FUNCTION {schema}.exparray(elements {array}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_from_array' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_from_array_support;

CREATE CAST ({array} AS {type}) WITH FUNCTION {schema}.exparray({array}) AS ASSIGNMENT;

-- a built-in array with the same elements
CREATE FUNCTION {schema}.exparray_to_array(a {type}) RETURNS {array}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE CAST ({type} AS {array}) WITH FUNCTION {schema}.exparray_to_array({type}) AS ASSIGNMENT;

-- a built-in array with the same rows
CREATE FUNCTION {schema}.exparray_to_matrix(a {type}) RETURNS {matrix}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

-- a JSON array of the elements
CREATE FUNCTION {schema}.exparray_to_json(a {type}) RETURNS json
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST ({type} AS json) WITH FUNCTION {schema}.exparray_to_json({type});

-- a JSON array of the elements
CREATE FUNCTION {schema}.exparray_to_jsonb(a {type}) RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST ({type} AS jsonb) WITH FUNCTION {schema}.exparray_to_jsonb({type});

-- an exparray with the elements of a JSON array
CREATE FUNCTION {schema}.{name}(elements jsonb) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_from_jsonb' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST (jsonb AS {type}) WITH FUNCTION {schema}.{name}(jsonb);

-- the elements as text, without the NULLs
CREATE FUNCTION {schema}.exparray_to_string(a {type}, delimiter text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- the elements as text, with a string for each NULL
CREATE FUNCTION {schema}.exparray_to_string(a {type}, delimiter text, null_string text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 50;
