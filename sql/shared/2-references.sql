-- What serves every reference type. src/references/subscript.h says what a guard is.

-- subscripting of references
CREATE FUNCTION {home}.exparray_ref_subscript_handler(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- drops a guard that is not needed
CREATE FUNCTION {home}.exparray_ref_guard_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- internal: guards a read through a reference
CREATE FUNCTION {home}.exparray_ref_read(internal) RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL RESTRICTED
    SUPPORT {home}.exparray_ref_guard_support;

-- internal: guards a write through a reference
CREATE FUNCTION {home}.exparray_ref_write(internal) RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE
    SUPPORT {home}.exparray_ref_guard_support;

-- plans the cast of a reference as a read of its collection
CREATE FUNCTION {home}.exparray_ref_value_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- plans a function of a reference as that of its collection
CREATE FUNCTION {home}.exparray_ref_namesake_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- plans = of a reference and a literal as the usual one
CREATE FUNCTION {home}.exparray_ref_equals_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- the name of a fresh collection, which lasts until the transaction ends
CREATE FUNCTION {home}.exparray_new_ref() RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL RESTRICTED;

-- the collections behind the current role's references
CREATE FUNCTION {home}.exparray_refs()
    RETURNS TABLE (name text, type regtype, elements int4, bytes int8)
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL RESTRICTED;

-- The server's "anynonarray || text" would take a reference's name. Every reference casts to this
-- type, whose two operators make that ambiguous, as it is for an exparray.

\unless has references

CREATE TYPE {home}.exparray_any_ref;

\endif

-- text input
CREATE FUNCTION {home}.exparray_ref_in(cstring) RETURNS {home}.exparray_any_ref
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- text output
CREATE FUNCTION {home}.exparray_ref_out({home}.exparray_any_ref) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

\unless has references

CREATE TYPE {home}.exparray_any_ref (
    INPUT = {home}.exparray_ref_in, OUTPUT = {home}.exparray_ref_out,
    INTERNALLENGTH = VARIABLE, STORAGE = extended, CATEGORY = 'x');

COMMENT ON TYPE {home}.exparray_any_ref IS 'internal: a second choice for any reference';

\endif

-- implementation of ||, which refuses
CREATE FUNCTION {home}.exparray_ref_beside_text({home}.exparray_any_ref, text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

CREATE OPERATOR pg_catalog.|| (
    LEFTARG = {home}.exparray_any_ref, RIGHTARG = text, FUNCTION = {home}.exparray_ref_beside_text);

-- implementation of ||, which refuses
CREATE FUNCTION {home}.exparray_ref_beside_text(text, {home}.exparray_any_ref) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;

CREATE OPERATOR pg_catalog.|| (
    LEFTARG = text, RIGHTARG = {home}.exparray_any_ref, FUNCTION = {home}.exparray_ref_beside_text);
