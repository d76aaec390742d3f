-- An untyped literal prefers text to any other type. So these take the calls that the overloads would
-- make ambiguous, and the planner turns each back into the built-in call.

CREATE FUNCTION exparray_literal_call_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION exparray_literal_call_support(internal)
    IS 'plans a call with an untyped literal as the built-in function';

CREATE FUNCTION array_append(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_append(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_prepend(anycompatible, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_prepend(anycompatible, text) IS 'as the built-in one';

CREATE FUNCTION array_cat(text, anycompatiblearray) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(text, anycompatiblearray) IS 'as the built-in one';

CREATE FUNCTION array_cat(anycompatiblearray, text) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(anycompatiblearray, text) IS 'as the built-in one';

CREATE FUNCTION array_cat(text, text) RETURNS text[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_cat(text, text) IS 'as the built-in one';

CREATE FUNCTION array_position(text, anycompatible) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_position(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_position(text, anycompatible, int4) RETURNS int4
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_position(text, anycompatible, int4) IS 'as the built-in one';

CREATE FUNCTION array_positions(text, anycompatible) RETURNS int4[]
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_positions(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_remove(text, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_remove(text, anycompatible) IS 'as the built-in one';

CREATE FUNCTION array_replace(text, anycompatible, anycompatible) RETURNS anycompatiblearray
    AS 'MODULE_PATHNAME', 'exparray_literal_call' LANGUAGE c IMMUTABLE PARALLEL SAFE
    SUPPORT exparray_literal_call_support;
COMMENT ON FUNCTION array_replace(text, anycompatible, anycompatible) IS 'as the built-in one';

CREATE FUNCTION exparray_check_literals() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION exparray_check_literals() IS 'internal: the work of the event trigger';

CREATE EVENT TRIGGER exparray_check_literals ON ddl_command_end
    WHEN TAG IN ('CREATE INDEX', 'CREATE TABLE', 'CREATE FOREIGN TABLE', 'CREATE SCHEMA',
                 'ALTER TABLE', 'ALTER FOREIGN TABLE', 'ALTER TYPE')
    EXECUTE FUNCTION exparray_check_literals();
ALTER EVENT TRIGGER exparray_check_literals ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_check_literals
    IS 'keeps a literal out of an index if its meaning can change';

CREATE FUNCTION exparray_check_concurrent_index() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c;
COMMENT ON FUNCTION exparray_check_concurrent_index() IS 'internal: the work of the event trigger';

CREATE EVENT TRIGGER exparray_check_concurrent_index ON ddl_command_start
    WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION exparray_check_concurrent_index();
ALTER EVENT TRIGGER exparray_check_concurrent_index ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER exparray_check_concurrent_index
    IS 'does what exparray_check_literals does, before a concurrent build';
