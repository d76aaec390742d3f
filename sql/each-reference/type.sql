-- The reference to an array or map type. It comes after all that type's other objects.

\if new ref

CREATE TYPE {ref};

\endif

-- text input of a reference
CREATE FUNCTION {ref in}(cstring) RETURNS {ref}
    AS 'MODULE_PATHNAME', 'exparray_ref_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- text output of a reference
CREATE FUNCTION {out}({ref}) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exparray_ref_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- binary input of a reference
CREATE FUNCTION {ref in}(internal) RETURNS {ref}
    AS 'MODULE_PATHNAME', 'exparray_ref_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE;

-- binary output of a reference
CREATE FUNCTION {send}({ref}) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_ref_send' LANGUAGE c STABLE STRICT PARALLEL SAFE;

\if new ref

CREATE TYPE {ref} (
    INPUT = {ref in}, OUTPUT = {out}, RECEIVE = {ref in}, SEND = {send},
    SUBSCRIPT = {home}.exparray_ref_subscript_handler, COLLATABLE = {ref collatable},
    INTERNALLENGTH = VARIABLE, STORAGE = extended, CATEGORY = 'x');

COMMENT ON TYPE {ref} IS 'name of a collection that outlives a call';

\endif
