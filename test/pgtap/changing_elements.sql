-- Altering an element type goes as it does beside a built-in array.
\ir include/oracle.sql
SELECT no_plan();

CREATE DOMAIN age AS int;
CREATE TABLE person (id int, years age);
CREATE TYPE mood AS ENUM ('sad');
SELECT count(exparray_create_type(element))
FROM unnest('{age, person, mood}'::regtype[]) AS element \gset
SELECT exparray_create_type('exparray_age') \gset

SELECT lives_ok(statement, statement) FROM unnest(ARRAY[
    'ALTER TABLE person ADD score int DEFAULT 1', 'ALTER TABLE person ALTER id TYPE int8',
    'ALTER TABLE person DROP years', 'ALTER DOMAIN age ADD CHECK (VALUE > 0)',
    'ALTER DOMAIN age SET NOT NULL', 'ALTER DOMAIN age DROP NOT NULL',
    $$ALTER TYPE mood ADD VALUE 'glad'$$]) AS statement;
SELECT is(outcome($$SELECT '{0}'::exparray_age$$) || outcome($$SELECT ARRAY[0]::exparray_age$$),
          'error 23514error 23514', 'the new constraint holds');
SELECT is('{"(5000000000,1)"}'::exparray_person::text, '{"(5000000000,1)"}', 'and the new columns');

CREATE TABLE people (a exparray_person, ages exparray_age);
SELECT throws_ok(statement, '0A000', NULL, 'with a column: ' || statement) FROM unnest(ARRAY[
    'ALTER TABLE person ALTER id TYPE int4', 'ALTER DOMAIN age ADD CHECK (VALUE > 1)']) AS statement;

CREATE TYPE node AS (id int);
CREATE TYPE wrapper AS (inside node);
SELECT exparray_create_type('node'), exparray_create_type('wrapper') AS other \gset
SELECT throws_ok(format('ALTER TYPE node ADD ATTRIBUTE children %s', type), '42P16', NULL,
                 'a composite cannot hold itself by way of ' || type)
FROM unnest('{node[], exparray_node, exparray_node[], exparray_wrapper}'::text[]) AS type;

CREATE TABLE parent (i int);
CREATE TABLE child () INHERITS (parent);
CREATE TYPE shape AS (i int);
CREATE TABLE typed OF shape;
CREATE VIEW shown AS SELECT 1 AS i;
SELECT count(exparray_create_type(element)) FROM unnest('{child,typed,shown}'::regtype[]) AS element \gset
CREATE TEMP TABLE shown (i int); -- which CREATE VIEW passes over
SELECT throws_ok(format(statement, type), '42P16', NULL, format(statement, type))
FROM (VALUES ('ALTER TABLE parent ADD c %s', 'child'),
             ('ALTER TYPE shape ADD ATTRIBUTE c %s CASCADE', 'typed'),
             ('CREATE OR REPLACE VIEW shown AS SELECT 1 AS i, NULL::%s AS c', 'shown')
     ) AS cases (statement, element),
     unnest(ARRAY['public.' || element || '[]', 'exparray_' || element]) AS type;
SELECT lives_ok('ALTER TABLE parent ADD c exparray_shown', 'it can hold another');

CREATE TYPE branch AS (i int);
SELECT exparray_create_type('branch') \gset
SELECT format('ALTER OPERATOR CLASS %I USING %I RENAME TO renamed', opcname, amname)
FROM pg_opclass JOIN pg_am ON pg_am.oid = opcmethod WHERE opcintype = 'exparray_branch'::regtype \gexec
SELECT throws_ok('ALTER TYPE branch ADD ATTRIBUTE twigs exparray_branch', '42P16', NULL,
                 'nor can one whose classes were renamed hold itself');

-- Release 1.0 had no trigger, so a database may have such a composite.
ALTER EVENT TRIGGER exparray_follow_elements DISABLE;
ALTER TYPE node ADD ATTRIBUTE children exparray_node;
ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;
CREATE TABLE trees (root node);
SELECT lives_ok(statement, 'beside a composite that held itself before: ' || statement)
FROM unnest(ARRAY['ALTER TABLE trees ADD children exparray_node',
                  'ALTER TYPE node ADD ATTRIBUTE weight int']) AS statement;
SELECT throws_ok('ALTER TYPE node ADD ATTRIBUTE parents exparray_node', '42P16', NULL,
                 'but it gets no second such field');

-- The planner works these out ahead, while it leaves a domain's own check to the executor.
CREATE DOMAIN amount AS int;
SELECT exparray_create_type('amount') \gset
CREATE TABLE kept_plans AS
SELECT format('kept_%s', row_number() OVER ()) AS name, expression
FROM unnest(ARRAY[
    'ARRAY[-1]::exparray_amount', $$'{-1}'::exparray_int4::exparray_amount$$,
    $$'{1}'::exparray_amount || -1$$, 'a || ARRAY[-1]', $$'[-1]'::jsonb::exparray_amount$$
]) AS expression;
SELECT format('CREATE FUNCTION %s(a exparray_amount) RETURNS text LANGUAGE plpgsql AS %L',
              name, format('BEGIN RETURN %s; END', expression)),
       format('PREPARE %s AS SELECT %s FROM exparray_fill(1::amount, 1) AS a', name, expression)
FROM kept_plans \gexec
CREATE VIEW kept_outcomes AS
SELECT outcome(query) AS outcome, query
FROM kept_plans, unnest(ARRAY[format('SELECT %s(''{1}'')', name), 'EXECUTE ' || name]) AS query;
SELECT is_empty($$SELECT * FROM kept_outcomes WHERE outcome NOT LIKE '%-1}%'$$, 'plans are made');
ALTER DOMAIN amount ADD CHECK (VALUE > 0);
SELECT is_empty($$SELECT * FROM kept_outcomes WHERE outcome <> 'error 23514'$$,
                'and then heed a new constraint');

-- pg_upgrade makes the operator classes while no trigger fires.
CREATE FUNCTION as_upgraded(command text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    CREATE DOMAIN part AS int;
    CREATE TABLE whole (p part, n int);
    ALTER EVENT TRIGGER exparray_follow_elements DISABLE;
    PERFORM exparray_create_type('part'::text::regtype), exparray_create_type('whole'::text::regtype);
    ALTER EVENT TRIGGER exparray_follow_elements ENABLE ALWAYS;
    EXECUTE command;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
END $$;
SELECT lives_ok(format('SELECT as_upgraded(%L)', command), 'after pg_upgrade: ' || command)
FROM unnest(ARRAY['ALTER DOMAIN part ADD CHECK (VALUE > 0)', 'ALTER DOMAIN part SET NOT NULL',
                  'ALTER TABLE whole ALTER n TYPE int8', 'ALTER TABLE whole ADD r float8 DEFAULT random()',
                  'ALTER TABLE whole SET UNLOGGED']) AS command;

CREATE DOMAIN altered_last AS int4;
SELECT exparray_create_type('altered_last') \gset
SELECT lives_ok($test$DO $do$ BEGIN
    ALTER DOMAIN altered_last SET DEFAULT 1;
    BEGIN CREATE TABLE in_subtransaction (); EXCEPTION WHEN division_by_zero THEN END;
END $do$ $test$, 'a subtransaction can change the catalogs right after an element was altered');

SELECT * FROM finish();
