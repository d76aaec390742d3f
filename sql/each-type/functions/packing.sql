-- The modifiers "packed" and "plain".

ALTER TYPE {type} SET (TYPMOD_IN = {home}.exparray_typmod_in, TYPMOD_OUT = {home}.exparray_typmod_out);

-- the cast that packs or unpacks a value
CREATE FUNCTION {schema}.exparray_with_modifier({type}, int4) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE CAST ({type} AS {type}) WITH FUNCTION {schema}.exparray_with_modifier({type}, int4) AS IMPLICIT;

-- how a value is stored: its format, and the blocks and bytes of each encoding
CREATE FUNCTION {schema}.exparray_storage(a {type})
    RETURNS TABLE (format int4, encoding text, blocks int4, bytes int8)
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 ROWS 3;
