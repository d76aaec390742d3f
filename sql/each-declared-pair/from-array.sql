-- Those of each-map-array/, for a declared exparray. They are made as the cast is, for its reasons.

\if is counted

-- from each element to how often it occurs
CREATE FUNCTION {schema}.expmap_count(a {other type}, OUT result {type})
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 50
    AS 'BEGIN result := pg_catalog.expmap_count_as(a, result); END';

ALTER FUNCTION {schema}.expmap_count({other type}) OWNER TO {owner};

\endif

\if is numbered

-- from each subscript to its element
CREATE FUNCTION {schema}.expmap(a {other type}, OUT result {type})
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 10
    AS 'BEGIN result := pg_catalog.expmap_by_subscript_as(a, result); END';

ALTER FUNCTION {schema}.expmap({other type}) OWNER TO {owner};

\endif
