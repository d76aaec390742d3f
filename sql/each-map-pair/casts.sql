-- The cast from one map to another, whose keys and values can both be cast. None is implicit.
-- Most share one of the two functions that their target has in each-map/functions/casts.sql.

\if shared cast

CREATE CAST ({source} AS {target}) WITH FUNCTION {shared cast}(anyelement) {cast context};

\else

-- casts each key and each value
CREATE FUNCTION {own cast}(m {source}) RETURNS {target}
    AS 'MODULE_PATHNAME', 'expmap_cast' LANGUAGE c {cast labels} STRICT COST 50;

CREATE CAST ({source} AS {target}) WITH FUNCTION {own cast}({source}) {cast context};

\endif
