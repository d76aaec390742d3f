-- Every expression that works without the extension resolves in the same way with it.
\ir include/oracle.sql

CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TYPE pair AS (x int, y text);
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE DOMAIN label AS text;
CREATE DOMAIN numbers AS int[];

CREATE TABLE operands (operand text);
INSERT INTO operands VALUES ('NULL'), ($$'1'$$), ($$'{1}'$$), ('$1'), ('1'), ('1.5'), ('ROW(1, 2)');
INSERT INTO operands
SELECT 'NULL::' || type
FROM unnest(CASE WHEN :'slow' THEN '{text, int4[], numbers, hstore}'::text[] ELSE '{
    bool, int2, int8, float4, float8, text, varchar, bpchar, name, "\"char\"", bytea, uuid, date,
    timestamp, timestamptz, interval, json, jsonb, bit, inet, point, box, tsvector, tsquery,
    int4range, int4multirange, oid, int2vector, int4[], int8[], text[], varchar[], jsonb[], mood,
    mood[], pair, positive, label, numbers, hstore, cidr, money, ltree, vector,
    halfvec}' END) AS type;

CREATE TABLE probes AS
SELECT concat_ws(' ', l.operand, operator, replace(r.operand, '$1',
                 CASE l.operand WHEN '$1' THEN '$2' ELSE '$1' END)) AS expression
FROM operands AS l, operands AS r,
     unnest('{||, =, <>, <, <=, >, >=, @>, <@, &&, +, -, *, /}'::text[]) AS operator
UNION ALL
SELECT format(form, operand)
FROM operands, unnest(ARRAY[
    '- %s', 'cardinality(%s)', 'unnest(%s)', '* FROM unnest(%s)', '* FROM unnest(%1$s, %1$s)',
    $$%s = ANY ('{1}')$$, $$'1' = ANY (%s)$$, $$%s IN ('1', NULL)$$, $$nullif(%s, '{1}')$$,
    $$%s BETWEEN '1' AND '2'$$, $$%s IS DISTINCT FROM NULL$$, $$coalesce(%s, '{1}')$$,
    $$'a' || %s || 'b'$$, $$%s UNION SELECT '{1}'$$, 'to_jsonb(%s)', 'pg_typeof(%s)',
    'is(%1$s, %1$s)', $$is(%s, '{1}', 'name')$$, $$isnt('{1}', %s)$$,
    'min(%s)', 'max(%s)', 'to_json(%s)', $$%s IN (ARRAY[1], '{1}')$$]) AS form
UNION ALL
-- Every built-in name that takes an array, with the operand in each place and literals in the others.
SELECT format('%s(%s)', proname, string_agg(CASE WHEN place = at THEN operand ELSE filler END, ', '
                                            ORDER BY place))
FROM pg_proc, generate_series(1, pronargs) AS at, generate_series(1, pronargs) AS place, operands,
     unnest(ARRAY['NULL', $$'{1}'$$, '1', 'ARRAY[1]']) AS filler
WHERE proargtypes::oid[] && '{anyarray, anycompatiblearray}'::regtype[]::oid[] AND oid < 16384
  AND 'internal'::regtype <> ALL (proargtypes)
  AND (operand !~ '::' OR operand ~ '::(int8|text|varchar|int4..|text..|mood|positive|numbers)$')
GROUP BY oid, proname, at, operand, filler;

-- The parse tree, which names every function, operator and type by OID. NULL after an error.
CREATE FUNCTION resolution(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    parameters text := '';
    tree text;
BEGIN
    IF strpos(expression, '$1') > 0 THEN
        EXECUTE 'PREPARE probe AS SELECT ' || expression;
        SELECT array_to_string(parameter_types, ', ') INTO parameters
        FROM pg_prepared_statements WHERE name = 'probe';
        DEALLOCATE probe;
        RETURN parameters;
    END IF;
    EXECUTE format('CREATE FUNCTION probe() RETURNS void BEGIN ATOMIC SELECT %s; END', expression);
    SELECT prosqlbody INTO tree FROM pg_proc WHERE proname = 'probe';
    RAISE 'undo the function';
EXCEPTION WHEN OTHERS THEN
    RETURN tree;
END
$$;

CREATE TABLE baseline (expression text, tree text);
CREATE PROCEDURE record_baseline() LANGUAGE sql AS $$
    TRUNCATE baseline;
    INSERT INTO baseline
    SELECT * FROM (SELECT expression, resolution(expression) AS tree FROM probes OFFSET 0) AS tried
    WHERE tree IS NOT NULL;
$$;
CREATE VIEW changed AS
SELECT expression FROM baseline WHERE resolution(expression) IS DISTINCT FROM tree;

DROP EXTENSION exparray;
SELECT no_plan();

CALL record_baseline();
SELECT cmp_ok(count(*), '>', CASE WHEN :'slow' THEN 300 ELSE 2000 END::int8,
              'many of the expressions work without the extension')
FROM baseline;

BEGIN;
CREATE FUNCTION capture(int8, uuid) RETURNS bool RETURN true;
CREATE OPERATOR || (LEFTARG = int8, RIGHTARG = uuid, FUNCTION = capture);
CREATE FUNCTION capture(int4, uuid) RETURNS bool RETURN true;
CREATE OPERATOR || (LEFTARG = int4, RIGHTARG = uuid, FUNCTION = capture);
SELECT EXISTS (SELECT FROM changed WHERE expression = '1 || NULL') AS is_noticed \gset
ROLLBACK;
SELECT ok(:'is_noticed', 'an operator that captures an expression would be noticed');

CREATE EXTENSION exparray;
SELECT is_empty('TABLE changed', 'the extension changes nothing');
SELECT is(concat(ARRAY[a] || a, a || ARRAY[a, NULL], pg_typeof(ARRAY[a] || a)),
          '{"{1,2}","{1,2}"}{"{1,2}","{1,2}",NULL}exparray_int4[]',
          'a built-in array of exparrays takes an element as any other does')
FROM exparray(ARRAY[1, 2]) AS a;

SELECT count(exparray_create_type(element)) AS created
FROM unnest('{varchar, name, mood, pair, positive, label, numbers, exparray_int4}'::regtype[])
    AS element \gset
SELECT is_empty('TABLE changed', 'nor do types made by exparray_create_type');

-- docs/porting.md lists what exparray_compat changes.
CREATE FUNCTION answer(expression text) RETURNS text LANGUAGE sql
RETURN outcome(format('SELECT v, pg_typeof(v) FROM (SELECT %s) AS s (v)', expression));
CREATE TABLE answers AS
SELECT expression, answer(expression) FROM baseline WHERE expression ~ '^array_' AND expression !~ '\$1';
CREATE EXTENSION exparray_compat;
CREATE TABLE differing AS SELECT expression, tree, resolution(expression) FROM baseline
                          WHERE resolution(expression) IS DISTINCT FROM tree;
SELECT set_eq($$SELECT split_part(expression, '(', 1) FROM differing$$,
              '{array_append, array_prepend, array_cat, array_position, array_positions, array_remove,
                array_replace}'::text[], 'exparray_compat changes calls of its seven names alone');
SELECT is_empty($$SELECT expression FROM differing WHERE resolution IS NULL OR expression !~
                      CASE WHEN expression ~ '^array_prepend' THEN ', (NULL|''[^'']*''|\$1)\)'
                           WHEN expression ~ '^array_cat' THEN '[( ](NULL|''[^'']*''|\$1)[,)]'
                           ELSE '^\w+\((NULL|''[^'']*''|\$1),' END$$,
                'and only those whose array is untyped, which still resolve');
SELECT is_empty('SELECT * FROM answers WHERE answer(expression) <> answer',
                'with the same values and types');
SELECT set_eq($$SELECT resolution FROM differing WHERE expression ~ '\$1' AND resolution <> tree$$,
              ARRAY['text'], 'but an untyped parameter in the array''s place is now text');
CREATE VIEW stored AS SELECT array_append('{1}', 2);
SELECT alike(pg_get_viewdef('stored'), $$%'{1}'::text,%$$, 'a stored definition prints it as text');
SELECT throws_ok('DROP EXTENSION exparray_compat', '2BP01', NULL, 'and depends on the extension');
SELECT lives_ok($$CREATE VIEW unplanned AS SELECT array_append('{x}', 2)$$, 'a bad literal is parsed');
SELECT throws_ok('EXPLAIN TABLE unplanned', '22P02', NULL, 'and reported when it is planned');
DROP VIEW stored, unplanned;

DROP EXTENSION exparray CASCADE;
CREATE EXTENSION exparray SCHEMA pg_catalog;
SELECT is_empty('TABLE changed', 'nothing changes when it is in pg_catalog');

DROP EXTENSION exparray CASCADE;
CREATE EXTENSION intarray;
CREATE EXTENSION hstore;
SELECT 'CREATE EXTENSION ' || name FROM pg_available_extensions
WHERE name IN ('ltree', 'vector') \gexec
CALL record_baseline();
CREATE EXTENSION exparray;
SELECT exparray_create_type('hstore') \gset
SELECT is_empty('TABLE changed', 'nothing changes when it comes after pgTAP and other extensions');

-- OIDs differ when the others are installed anew, so this time the baseline comes second.
DROP EXTENSION intarray, hstore CASCADE;
CREATE EXTENSION intarray;
CREATE EXTENSION hstore;
CREATE TABLE with_extension AS SELECT expression, resolution(expression) AS tree FROM baseline;
SELECT is((ARRAY[3, 1] || 2) @> '{2}' AND 'a=>1'::hstore || 'b=>2' @> 'b=>2', true,
          'intarray and hstore work beside it');
DROP EXTENSION exparray CASCADE;
SELECT is_empty(
    'SELECT expression FROM with_extension WHERE tree IS NULL OR tree <> resolution(expression)',
    'nothing changes when it comes before intarray and hstore');

SELECT * FROM finish();
