-- Operators for a search path without the type's schema, such as a restore has. IS DISTINCT FROM,
-- NULLIF, CASE and JOIN ... USING cannot name the schema of their =, and the server's own || would
-- make text of the array. The = takes a domain, so that it loses to the usual one on the path.

\unless in catalog

CREATE OPERATOR pg_catalog.|| (
    LEFTARG = {type}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_cat);

CREATE OPERATOR pg_catalog.|| (
    LEFTARG = {type}, RIGHTARG = anynonarray, FUNCTION = {schema}.exparray_concat);

CREATE OPERATOR pg_catalog.|| (
    LEFTARG = anynonarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_concat);

\if equal

-- internal: a second choice for the type
CREATE DOMAIN {searched} AS {type}{any collation};

-- implementation of =
CREATE FUNCTION {schema}.exparray_equals({type}, {searched}) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_eq' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2
    SUPPORT {home}.exparray_equals_support;

CREATE OPERATOR pg_catalog.= (
    LEFTARG = {type}, RIGHTARG = {searched}, FUNCTION = {schema}.exparray_equals);

CREATE OPERATOR pg_catalog.= (
    LEFTARG = {type}, RIGHTARG = anyarray, FUNCTION = {schema}.exparray_eq);

CREATE OPERATOR pg_catalog.= (
    LEFTARG = anyarray, RIGHTARG = {type}, FUNCTION = {schema}.exparray_eq);

\endif
\endif
