-- The type itself. It comes before the other files.

\if new

CREATE TYPE {type};

\endif

-- transition function of expmap_agg; its arguments say what the map holds
CREATE FUNCTION {step}(internal, {key}, {value}) RETURNS internal
    AS 'MODULE_PATHNAME', 'expmap_agg_transition' LANGUAGE c IMMUTABLE PARALLEL SAFE;

-- text input, as a JSON object
CREATE FUNCTION {in}(cstring, step oid DEFAULT {step literal}::regprocedure, int4 DEFAULT -1)
    RETURNS {type} AS 'MODULE_PATHNAME', 'expmap_in' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- text output, as a JSON object
CREATE FUNCTION {out}({type}) RETURNS cstring
    AS 'MODULE_PATHNAME', 'expmap_out' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- binary input
CREATE FUNCTION {recv}(internal) RETURNS {type}
    AS 'MODULE_PATHNAME', 'expmap_recv' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

-- binary output
CREATE FUNCTION {send}({type}) RETURNS bytea
    AS 'MODULE_PATHNAME', 'expmap_send' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;

\if new

CREATE TYPE {type} (
    INPUT = {in}, OUTPUT = {out}, RECEIVE = {recv}, SEND = {send},
    SUBSCRIPT = {home}.expmap_subscript_handler,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external);

COMMENT ON TYPE {type} IS 'ordered map with constant-time edits';

\endif
