-- One exparray type, and what is built on its functions, as templates for exparray_run_template.

CREATE FUNCTION exparray_type_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[$$
    CREATE TYPE {type};
    CREATE FUNCTION {in}(cstring) RETURNS {type} AS 'MODULE_PATHNAME', 'exparray_in'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {out}({type}) RETURNS cstring AS 'MODULE_PATHNAME', 'exparray_out'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {recv}(internal) RETURNS {type} AS 'MODULE_PATHNAME', 'exparray_recv'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE FUNCTION {send}({type}) RETURNS bytea AS 'MODULE_PATHNAME', 'exparray_send'
        LANGUAGE c STABLE STRICT PARALLEL SAFE COST 50;
    CREATE TYPE {type} (
        INPUT = {in}, OUTPUT = {out}, RECEIVE = {recv}, SEND = {send},
        ANALYZE = {home}.exparray_typanalyze, SUBSCRIPT = {home}.exparray_subscript_handler,
        ELEMENT = {element}, DELIMITER = {delimiter}, COLLATABLE = {collatable},
        INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external);
    COMMENT ON TYPE {type} IS 'one-dimensional array with constant-time edits';
    COMMENT ON FUNCTION {in}(cstring) IS 'text input, as of a built-in array';
    COMMENT ON FUNCTION {out}({type}) IS 'text output, as of a built-in array';
    COMMENT ON FUNCTION {recv}(internal) IS 'binary input, as of a built-in array';
    COMMENT ON FUNCTION {send}({type}) IS 'binary output, as of a built-in array'
$$]
$templates$;
COMMENT ON FUNCTION exparray_type_templates()
    IS 'internal: the statements that declare an exparray type';

CREATE FUNCTION exparray_operator_templates() RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$
SELECT ARRAY[$$
    CREATE CAST ({array} AS {type}) WITH FUNCTION {schema}.exparray({array}) AS ASSIGNMENT;
    CREATE CAST ({type} AS {array}) WITH FUNCTION {schema}.exparray_to_array({type}) AS ASSIGNMENT;
    CREATE CAST ({type} AS json) WITH FUNCTION {schema}.exparray_to_json({type});
    CREATE CAST ({type} AS jsonb) WITH FUNCTION {schema}.exparray_to_jsonb({type});
    CREATE CAST (jsonb AS {type}) WITH FUNCTION {type}(jsonb)
$$]
|| ARRAY(
    SELECT format($$
        CREATE AGGREGATE {schema}.%1$s(%2$s) (
            STYPE = internal, SFUNC = {home}.%1$s_transition,
            FINALFUNC = {schema}.%1$s_final, FINALFUNC_EXTRA,
            COMBINEFUNC = {home}.exparray_agg_combine, SERIALFUNC = {home}.exparray_agg_serialize,
            DESERIALFUNC = {home}.exparray_agg_deserialize, PARALLEL = SAFE);
        COMMENT ON AGGREGATE {schema}.%1$s(%2$s) IS %3$L$$, name, input, description)
    FROM (VALUES
        ('exparray_agg', '{element}', 'collects values into an exparray'),
        ('exparray_cat_agg', '{type}', 'concatenates exparrays')
    ) AS aggregates (name, input, description))
|| ARRAY(
    -- An operand of the element's own type is safe only where that type has a || of its own, and
    -- needed only where anynonarray would be ambiguous or would not match.
    SELECT format('%s CREATE OPERATOR {schema}.|| (LEFTARG = %s, RIGHTARG = %s, '
                  'FUNCTION = {schema}.%s)', condition, left_type, right_type, function)
    FROM (VALUES
        ('', '{type}', '{type}', 'exparray_cat'),
        ('', '{type}', 'anynonarray', 'exparray_concat'),
        ('', 'anynonarray', '{type}', 'exparray_concat'),
        ('', '{type}', 'anyarray', 'exparray_concat'),
        ('', 'anyarray', '{type}', 'exparray_concat'),
        ('', '{type}[]', '{type}', 'exparray_concat'),
        ('', '{type}', '{type}[]', 'exparray_concat'),
        ('{if string}', '{type}', 'text', 'exparray_concat'),
        ('{if string}', 'text', '{type}', 'exparray_concat'),
        ('{if exact operand}', '{type}', '{element}', 'exparray_append'),
        ('{if exact operand}', '{element}', '{type}', 'exparray_prepend')
    ) AS operators (condition, left_type, right_type, function))
|| ARRAY(
    SELECT format('%s CREATE OPERATOR {schema}.%s (LEFTARG = {type}, RIGHTARG = {type}, '
                  'FUNCTION = {schema}.%s, COMMUTATOR = OPERATOR({schema}.%s), '
                  'RESTRICT = %s, JOIN = %s%s)',
                  condition, name, function, commutator, restriction, joining,
                  ', NEGATOR = OPERATOR({schema}.' || negator || ')'
                      || CASE WHEN name = '=' THEN '{merges}{hashes}' ELSE '' END)
    FROM (VALUES
        ('{if equal}', '=', 'exparray_eq', '=', '<>', 'eqsel', 'eqjoinsel'),
        ('{if equal}', '<>', 'exparray_ne', '<>', '=', 'neqsel', 'neqjoinsel'),
        ('{if order}', '<', 'exparray_lt', '>', '>=', 'scalarltsel', 'scalarltjoinsel'),
        ('{if order}', '<=', 'exparray_le', '>=', '>', 'scalarlesel', 'scalarlejoinsel'),
        ('{if order}', '>', 'exparray_gt', '<', '<=', 'scalargtsel', 'scalargtjoinsel'),
        ('{if order}', '>=', 'exparray_ge', '<=', '<', 'scalargesel', 'scalargejoinsel'),
        ('{if equal}', '@>', 'exparray_contains', '<@', NULL,
         '{home}.exparray_contsel', 'arraycontjoinsel'),
        ('{if equal}', '<@', 'exparray_contained', '@>', NULL,
         '{home}.exparray_contsel', 'arraycontjoinsel'),
        ('{if equal}', '&&', 'exparray_overlap', '&&', NULL,
         '{home}.exparray_contsel', 'matchingjoinsel')
    ) AS operators (condition, name, function, commutator, negator, restriction, joining))
|| ARRAY[$${if order}
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING btree AS
        OPERATOR 1 {schema}.<, OPERATOR 2 {schema}.<=, OPERATOR 3 {schema}.=,
        OPERATOR 4 {schema}.>=, OPERATOR 5 {schema}.>,
        FUNCTION 1 {schema}.exparray_cmp({type}, {type});
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING gin AS
        OPERATOR 1 {schema}.&&, OPERATOR 2 {schema}.@>, OPERATOR 3 {schema}.<@,
        OPERATOR 4 {schema}.=,
        FUNCTION 2 {schema}.exparray_gin_extract_value({type}, internal, internal),
        FUNCTION 3 {schema}.exparray_gin_extract_query({type}, internal, int2, internal, internal,
                                                       internal, internal),
        FUNCTION 4 {schema}.exparray_gin_consistent(internal, int2, {type}, int4, internal,
                                                    internal, internal, internal),
        FUNCTION 6 {schema}.exparray_gin_triconsistent(internal, int2, {type}, int4, internal,
                                                       internal, internal),
        STORAGE {element}
$$, $${if hash}
    CREATE OPERATOR CLASS {ops} DEFAULT FOR TYPE {type} USING hash AS
        OPERATOR 1 {schema}.=, FUNCTION 1 {schema}.exparray_hash({type})
$$, $${if hash extended}
    ALTER OPERATOR FAMILY {ops} USING hash ADD
        FUNCTION 2 {schema}.exparray_hash_extended({type}, int8)
$$]
$templates$;
COMMENT ON FUNCTION exparray_operator_templates()
    IS 'internal: the statements that declare the casts, aggregates and operators of a type';

