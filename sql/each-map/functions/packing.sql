-- The modifiers "packed" and "plain".

ALTER TYPE {type} SET (TYPMOD_IN = {home}.exparray_typmod_in, TYPMOD_OUT = {home}.exparray_typmod_out);

-- the cast that packs or unpacks a value
CREATE FUNCTION {schema}.exparray_with_modifier({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE CAST ({type} AS {type}) WITH FUNCTION {schema}.exparray_with_modifier({type}, int4) AS IMPLICIT;
