-- Choosing elements by a comparison.

\if order

-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {type}, op text, x {element}) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

\endif

-- For a wider number. searching-wider.sql explains the domain.

\if number

-- the elements for which "element op x" is true
CREATE FUNCTION {schema}.exparray_filter(a {searched}, op text, x anycompatible) RETURNS {type}
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10;

\endif
