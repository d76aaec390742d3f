-- The + and - that intarray defines are refused beside it, and are arithmetic without it.
\ir include/oracle.sql
SELECT no_plan();

CREATE DOMAIN ids AS exparray_int4;
CREATE TABLE post AS
SELECT '{10,20}'::exparray_int4 AS a, '{10,20}'::ids AS d, '{20}'::int4[] AS plain, 20 AS n, 20::int2 AS small;
CREATE TABLE spellings (spelling text, functions text, arithmetic text);
INSERT INTO spellings VALUES
    ('a - 20', 'exparray_remove or exparray_subtract', '{-10,0}'),
    ('a - n', 'exparray_remove or exparray_subtract', '{-10,0}'),
    ('d - small', 'exparray_remove or exparray_subtract', '{-10,0}'),
    ('a - NULL::int4', 'exparray_remove or exparray_subtract', '{NULL,NULL}'),
    ($$'{1}'::exparray_int4 - 1$$, 'exparray_remove or exparray_subtract', '{0}'),
    ('a + n', 'exparray_append or exparray_add', '{30,40}'),
    ('a + small', 'exparray_append or exparray_add', '{30,40}'),
    ('a + d', 'exparray_cat or exparray_add', '{20,40}'),
    ($$a + '{1,2}'$$, 'exparray_cat or exparray_add', '{11,22}'),
    ('a - a', 'exparray_except or exparray_subtract', '{0,0}'),
    ('a + plain', 'exparray_cat or exparray_add', '42883'),
    ('plain + a', 'exparray_cat or exparray_add', '42883'),
    ('a - ARRAY[20]', 'exparray_except or exparray_subtract', '42883'),
    ('plain - a', 'exparray_except or exparray_subtract', '42883');
CREATE FUNCTION result_of(spelling text, OUT result text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT (%s)::text FROM post', spelling) INTO result;
EXCEPTION WHEN OTHERS THEN
    result := SQLSTATE;
END $$;

SELECT is(result_of(spelling), arithmetic, 'without intarray: ' || spelling) FROM spellings;
CREATE TABLE indexed (a exparray_int4);
CREATE INDEX by_wide_number ON indexed ((a - 1::int8));
SET enable_seqscan = off;
SELECT alike(plan_of($$SELECT FROM indexed WHERE a - 1 = '{0}'$$), '%Index Cond%', 'it is planned as the usual operator');
RESET enable_seqscan;
PREPARE planned AS SELECT a - 20 FROM post;
SELECT lives_ok('EXECUTE planned', 'a plan is kept');

CREATE EXTENSION intarray;
SELECT throws_ok(format('SELECT %s FROM post', spelling), '42725',
                 format('operator %s could mean %s while intarray is installed', substring(spelling, '[-+]'), functions),
                 'with intarray: ' || spelling)
FROM spellings;
SELECT throws_ok('EXECUTE planned', '42725', NULL, 'the plan from before is not used');
SELECT throws_ok($$DO 'DECLARE a exparray_int4 := ''{1}''; BEGIN a := a - 1; END'$$, '42725', NULL, 'nor is a variable edited');
SELECT is(result_of(spelling), wanted, 'this stays: ' || spelling)
FROM (VALUES ('exparray_subtract(a, 20)', '{-10,0}'), ('exparray_add(a, a)', '{20,40}'), ('a * 2', '{20,40}'),
             ('1 + a', '{11,21}'), ('a - 20::int8', '{-10,0}'), ('a::exparray_int8 - 20', '{-10,0}'),
             ('plain - 20', '{}'), ($$plain + '{1}'$$, '{20,1}'), ($$'{1}' + plain$$, '{1,20}'),
             ($$'{1}' + plain::int2[]$$, '{1,20}'), ($$'{1,20}' - plain::int2[]$$, '{1}')) AS cases (spelling, wanted);

CREATE TABLE checked (a int4[] CHECK (a - 0 = a));
SELECT throws_ok('ALTER TABLE checked ALTER a TYPE exparray_int4', '42725', NULL, 'a check does not change its meaning');

SET check_function_bodies = off;
SELECT is(result_of('a - 20'), '42725', 'one setting of a dump does not make a restore');
RESET check_function_bodies;

DROP EXTENSION intarray CASCADE;
SELECT results_eq('EXECUTE planned', $$VALUES ('{-10,0}'::exparray_int4)$$, 'it is arithmetic again once intarray has gone');

SELECT * FROM finish();
