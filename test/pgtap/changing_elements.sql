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

SELECT * FROM finish();
