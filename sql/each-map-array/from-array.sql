-- Maps from each built-in array or exparray that holds the map's keys, or its values.

\if is counted

-- from each element to how often it occurs
CREATE FUNCTION {schema}.expmap_count(a {other type}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;

\endif

\if is numbered

-- from each subscript to its element
CREATE FUNCTION {schema}.expmap(a {other type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_by_subscript' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;

\endif
