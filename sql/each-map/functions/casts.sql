-- To and from JSON.

-- a JSON object of the entries
CREATE FUNCTION {schema}.expmap_to_json(m {type}) RETURNS json
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST ({type} AS json) WITH FUNCTION {schema}.expmap_to_json({type});

-- a JSON object of the entries
CREATE FUNCTION {schema}.expmap_to_jsonb(m {type}) RETURNS jsonb
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST ({type} AS jsonb) WITH FUNCTION {schema}.expmap_to_jsonb({type});

-- a map with the fields of a JSON object
CREATE FUNCTION {schema}.{name}(entries jsonb) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_from_jsonb' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

CREATE CAST (jsonb AS {type}) WITH FUNCTION {schema}.{name}(jsonb);
