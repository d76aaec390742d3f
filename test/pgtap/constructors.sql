-- ARRAY[x, y] becomes an exparray with no built-in array in between, in a cast and in a declaration.
\ir include/oracle.sql

-- In a new session, since one that has made other casts discards its plans more readily.
CREATE DOMAIN small AS int4;
SELECT exparray_create_type('small') \gset
CREATE FUNCTION of_integers() RETURNS text LANGUAGE plpgsql AS 'DECLARE a exparray_small := ARRAY[1, 20]; BEGIN RETURN a; END';
CREATE FUNCTION of_domains() RETURNS text LANGUAGE plpgsql AS 'DECLARE a exparray_small := ARRAY[1, 20]::small[]; BEGIN RETURN a; END';
\connect
SELECT concat(of_integers(), of_domains(), of_integers(), of_domains()) AS at_first \gset
ALTER DOMAIN small ADD CHECK (VALUE < 10);
SELECT concat(outcome('SELECT of_integers()'), ', ', outcome('SELECT of_domains()')) AS afterwards \gset
SELECT no_plan();
SELECT is(:'at_first' || :'afterwards'::text, '{1,20}{1,20}{1,20}{1,20}error 23514, error 23514', 'an initial value meets a new constraint');

CREATE DOMAIN positive AS int4 NOT NULL CHECK (VALUE > 0);
CREATE DOMAIN pair AS exparray_int8 CHECK (cardinality(VALUE) = 2);
CREATE TYPE task AS (priority int4, name text);
SELECT count(exparray_create_type(element)) FROM unnest('{positive,task,name,exparray_int4}'::text[]) AS element \gset

CREATE TABLE t (n int8, f float4, word text, id uuid, amount numeric, label name, job task);
INSERT INTO t VALUES (1, 'NaN', 'a', md5('a')::uuid, 1.50, 'x', (2, 'wash')), (NULL, NULL, NULL, NULL, NULL, NULL, NULL),
                     (-5, -0.0, repeat('ab', 50000), md5('b')::uuid, 1e300, '', (NULL, NULL));
CREATE TABLE columns (name text, element text);
INSERT INTO columns SELECT attname, atttypid::regtype FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0;

-- A call takes at most 100 arguments, and the first is no element.
CREATE VIEW lists AS
SELECT format('ARRAY[%s]', array_to_string(array_fill(name, ARRAY[length]), ', ')) AS list, length, element,
       (SELECT type FROM exparray_types() AS types WHERE types.element = columns.element::regtype) AS type
FROM columns, unnest('{1,2,33,99,100}'::int[]) AS length;
SELECT is(count(*) FILTER (WHERE rows_of(format('SELECT md5(%s::%s::text) FROM t', list, type))
                                 = rows_of(format('SELECT md5(%s::text) FROM t', list))),
          35::int8, 'the elements are those of the built-in array') FROM lists;
SELECT is(array_agg(DISTINCT length), '{1,2,33,99}', 'and it is not made if the elements fit a call')
FROM lists WHERE plan_of(format('SELECT %s::%s FROM t', list, type)) ~ 'exparray_of';

SELECT like_builtin($$SELECT ARRAY[n, NULL, 7]::exparray_int8, ARRAY[word COLLATE "C", 'B']::exparray_text < '{a,b}' FROM t$$,
                    'constants and collations');
SELECT is(outcome('SELECT ARRAY[[n], [n]]::exparray_int8 FROM t'), 'error 2202E', 'two dimensions are refused');
SELECT is(outcome('SELECT ARRAY[n::positive]::exparray_positive FROM t WHERE n < 0'), 'error 23514', 'the element''s domain is checked');
SELECT is(outcome('SELECT ARRAY[p]::exparray_positive FROM t LEFT JOIN (VALUES (1::positive)) AS v (p) ON p = n'),
          'error 23502', 'also for the NULL of an outer join');
SELECT is(outcome('SELECT ARRAY[n]::pair FROM t'), 'error 23514', 'so is the exparray''s');
SELECT is(rows_of($$SELECT ARRAY[a, a || 2]::exparray_exparray_int4 FROM (SELECT exparray_fill(n::int4, 1) FROM t WHERE n = 1) AS s (a)$$),
          '("{""{1}"",""{1,2}""}")', 'the elements may be exparrays');

CREATE INDEX on_pairs ON t ((ARRAY[n, n + 1]::exparray_int8));
SET enable_seqscan = off;
SELECT matches(plan_of($$SELECT FROM t WHERE ARRAY[n, n + 1]::exparray_int8 = '{1,2}'$$), 'Index Cond', 'an index on the cast is used');
RESET enable_seqscan;

SELECT is(outcome(format('SELECT exparray_of(%s)', arguments)), wanted, arguments)
FROM (VALUES ('NULL::exparray_int8, 1::int8, NULL::int8', '("{1,NULL}")'), ('NULL::exparray_text, 1', 'error 42804'),
             ($$NULL::exparray_int8, '1'$$, 'error 42804'), ('NULL::exparray_int8, VARIADIC ARRAY[1::int8]', 'error 42804'),
             ('NULL::pair, 1::int8', 'error 42804'), ('NULL::expmap_int8_int8, 1::int8', 'error 42804'),
             ('NULL::int8[], 1::int8', 'error 42804')) AS calls (arguments, wanted);

-- Each function is called twice, and edits its variable, which must not reach the next call.
CREATE FUNCTION declared(declaration text, rewrites bool) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    PERFORM set_config('exparray.rewrites', rewrites::text, true);
    EXECUTE format($$CREATE OR REPLACE FUNCTION pg_temp.run(x int8, y int4) RETURNS text LANGUAGE plpgsql AS $run$
        DECLARE a %s; was text := a; BEGIN a[1] := a[2]; RETURN was || a::text; END $run$ $$, declaration);
    RETURN outcome('SELECT pg_temp.run(x, 2) FROM generate_series(0, 1) AS x');
END $outer$;
SELECT is(replace(declared(declaration, rewrites), '"', ''), wanted, format('%s, rewrites %s', declaration, rewrites))
FROM unnest('{t,f}'::bool[]) AS rewrites, (VALUES
    ('exparray_int8 := ARRAY[x, y]', '({0,2}{2,2})({1,2}{2,2})'),
    ('exparray_int8 := ARRAY[7, 8]', '({7,8}{8,8})({7,8}{8,8})'),
    ('exparray_int8(packed) := ARRAY[x, NULL]', '({0,NULL}{NULL,NULL})({1,NULL}{NULL,NULL})'),
    ('exparray_text := ARRAY[x, y]', '({0,2}{2,2})({1,2}{2,2})'),
    ('exparray_int8 := ARRAY[x::text, y::text]', '({0,2}{2,2})({1,2}{2,2})'),
    ('exparray_int8 := ARRAY[(SELECT x), y]', '({0,2}{2,2})({1,2}{2,2})'),
    ('int8[] := ARRAY[x, y]', '({0,2}{2,2})({1,2}{2,2})'),
    ('pair := ARRAY[x]', 'error 23514'), ('exparray_positive := ARRAY[x, y]', 'error 23514'),
    ('exparray_int2 := ARRAY[100000, 1]', 'error 22003'), ('exparray_int8 := ARRAY[[x], [x]]', 'error 2202E')
) AS cases (declaration, wanted);

-- The inner function's query is planned while the variable is being initialised, but is not its value.
CREATE FUNCTION listed(x int8) RETURNS int8[] LANGUAGE sql VOLATILE SET jit = off AS 'SELECT ARRAY[x, x]';
SELECT is(declared('exparray_int8 := ARRAY[cardinality(listed(x)), y]', true), '("{2,2}{2,2}")("{2,2}{2,2}")',
          'another query that is planned meanwhile keeps its type');

SELECT * FROM finish();
