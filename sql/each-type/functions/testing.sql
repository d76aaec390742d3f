-- For tests, where is() would print both arrays whole.

\if equal

-- where two arrays first differ, or NULL
CREATE FUNCTION {schema}.exparray_diff(have {type}, want {type}) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE COST 10;

-- where an array first differs from a built-in one, or NULL
CREATE FUNCTION {schema}.exparray_diff(have {type}, want anyarray) RETURNS text
    AS 'MODULE_PATHNAME', 'exparray_diff_builtin' LANGUAGE c STABLE PARALLEL {search safety} COST 10;

\endif
