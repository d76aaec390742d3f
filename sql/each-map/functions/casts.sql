-- To and from JSON, and the functions that the casts of each-map-pair/ share.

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

\if immutable casts

-- internal: the immutable casts from other maps
CREATE FUNCTION {cast}(m anyelement) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_cast' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

\endif

\if stable casts

-- internal: the stable casts from other maps
CREATE FUNCTION {conv}(m anyelement) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_cast' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

\endif
