-- Operators for a search path without the type's schema; see each-type/operators/off-path.sql.

\unless in catalog

CREATE OPERATOR pg_catalog.|| (LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.expmap_cat);

\if equal

-- internal: a second choice for the type
CREATE DOMAIN {searched} AS {type};

-- implementation of =
CREATE FUNCTION {schema}.expmap_equals({type}, {searched}) RETURNS bool
    AS 'MODULE_PATHNAME', 'expmap_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10
    SUPPORT {home}.exparray_equals_support;

CREATE OPERATOR pg_catalog.= (
    LEFTARG = {type}, RIGHTARG = {searched}, FUNCTION = {schema}.expmap_equals);

\endif
\endif
