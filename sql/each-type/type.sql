-- The type itself. It comes before functions/, and they before operators/.

\if new

CREATE TYPE {type};

\endif

-- text input, as of a built-in array
CREATE FUNCTION {in}(cstring) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_in' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- text output, as of a built-in array
CREATE FUNCTION {out}({type}) RETURNS cstring
    AS 'MODULE_PATHNAME', 'exparray_out' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- binary input, as of a built-in array
CREATE FUNCTION {recv}(internal) RETURNS {type}
    AS 'MODULE_PATHNAME', 'exparray_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- binary output, as of a built-in array
CREATE FUNCTION {send}({type}) RETURNS bytea
    AS 'MODULE_PATHNAME', 'exparray_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

\if new

CREATE TYPE {type} (
    INPUT = {in}, OUTPUT = {out}, RECEIVE = {recv}, SEND = {send},
    ANALYZE = {home}.exparray_typanalyze, SUBSCRIPT = {home}.exparray_subscript_handler,
    ELEMENT = {element}, DELIMITER = {delimiter}, COLLATABLE = {collatable},
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external);

COMMENT ON TYPE {type} IS 'one-dimensional array with constant-time edits';

\endif
