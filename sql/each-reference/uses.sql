-- The collection is the preferred type of its category, so the implicit cast brings a reference to
-- its functions and operators. The namesakes here serve the casts, and literals beside || and =.

-- the collection's value now
CREATE FUNCTION {schema}.{name}(r {ref}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_ref_value' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    SUPPORT {home}.exparray_ref_value_support;

CREATE CAST ({ref} AS {type}) WITH FUNCTION {schema}.{name}({ref}) AS IMPLICIT;

CREATE CAST ({ref} AS {home}.exparray_any_ref) WITHOUT FUNCTION AS IMPLICIT;

-- exparray_new_ref() gives text, which may so be a default or a column's value.

CREATE CAST (text AS {ref}) WITH INOUT AS ASSIGNMENT;

-- replaces the collection, or frees it
CREATE FUNCTION {schema}.{kind}_store(r {ref}, value {type}) RETURNS {ref}
    AS 'MODULE_PATHNAME', 'exparray_store' LANGUAGE c VOLATILE PARALLEL UNSAFE;

-- the collection as JSON
CREATE FUNCTION {schema}.{kind}_to_json({argument} {ref}) RETURNS json
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    COST 50 SUPPORT {home}.exparray_ref_namesake_support;

CREATE CAST ({ref} AS json) WITH FUNCTION {schema}.{kind}_to_json({ref});

-- the collection as JSON
CREATE FUNCTION {schema}.{kind}_to_jsonb({argument} {ref}) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    COST 50 SUPPORT {home}.exparray_ref_namesake_support;

CREATE CAST ({ref} AS jsonb) WITH FUNCTION {schema}.{kind}_to_jsonb({ref});

\unless map

-- a built-in array with the collection's elements
CREATE FUNCTION {schema}.exparray_to_array(a {ref}) RETURNS {array}
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    COST 10 SUPPORT {home}.exparray_ref_namesake_support;

CREATE CAST ({ref} AS {array}) WITH FUNCTION {schema}.exparray_to_array({ref}) AS ASSIGNMENT;

-- An operator on two references would have the parser read a literal beside one as a name. The
-- second || takes a domain, so that it loses to the first between two references.

-- implementation of ||
CREATE FUNCTION {schema}.exparray_cat({ref}, {type}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE PARALLEL RESTRICTED
    COST 10 SUPPORT {home}.exparray_ref_namesake_support;

CREATE OPERATOR {schema}.|| (LEFTARG = {ref}, RIGHTARG = {type}, FUNCTION = {schema}.exparray_cat);

-- internal: a second choice for the type
CREATE DOMAIN {searched} AS {type}{any collation};

-- implementation of ||
CREATE FUNCTION {schema}.exparray_cat({searched}, {ref}) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_ref_namesake' LANGUAGE c STABLE PARALLEL RESTRICTED
    COST 10 SUPPORT {home}.exparray_ref_namesake_support;

CREATE OPERATOR {schema}.|| (
    LEFTARG = {searched}, RIGHTARG = {ref}, FUNCTION = {schema}.exparray_cat);

-- Only a literal can become a cstring. With any other operand, IS DISTINCT FROM has to see the
-- collection, which may be NULL where the reference is not. It cannot name the operator's schema.

\if equal

-- implementation of =
CREATE FUNCTION {schema}.exparray_eq({ref}, cstring) RETURNS bool
    AS 'MODULE_PATHNAME', 'exparray_ref_equals' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    COST 2 SUPPORT {home}.exparray_ref_equals_support;

CREATE OPERATOR pg_catalog.= (LEFTARG = {ref}, RIGHTARG = cstring, FUNCTION = {schema}.exparray_eq);

\endif
\endif
