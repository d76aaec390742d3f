-- In these places the server gives one result to several consumers without making it read-only.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TABLE source (id int, a exparray_int4);
INSERT INTO source VALUES (1, '{1,2,3,4,5}'), (2, '{6,7,8,9}');

CREATE TABLE converted (a int4[] CHECK (cardinality(a[2:]) > 0));
INSERT INTO converted VALUES ('{1,2,3,4}');
ALTER TABLE converted ALTER a TYPE exparray_int4;
SELECT is(a, '{1,2,3,4}', 'a check that slices leaves a converted column alone') FROM converted;

CREATE TABLE defaulted (
    id int,
    a exparray_int4 DEFAULT exparray_fill((random() * 0)::int, 4)
        CHECK (cardinality(a[2:]) = 3 AND cardinality(exparray_pop(a)) = 3
               AND cardinality(a || 1) = 5)
);
COPY defaulted (id) FROM stdin;
1
\.
SELECT is(a, '{0,0,0,0}', 'checks that edit leave a default in COPY alone') FROM defaulted;

ALTER TABLE converted ADD b exparray_int4 DEFAULT exparray_fill((random() * 0)::int, 4)
    CHECK (cardinality(exparray_shift(b)) = 3);
SELECT is(b, '{0,0,0,0}', 'and the default of a new column') FROM converted;

SELECT results_eq(
    $$SELECT concat(x[2:], x || 0, x)
      FROM (SELECT a[1:4], generate_series(1, 1) FROM source) AS s (x)$$,
    $$VALUES ('{2,3,4}{1,2,3,4,0}{1,2,3,4}'), ('{7,8,9}{6,7,8,9,0}{6,7,8,9}')$$,
    'a column beside a set-returning function is edited twice');

SELECT results_eq(
    $$SELECT concat((lag(a[1:4]) OVER w)[2:], (lag(a[1:4]) OVER w)[2:])
      FROM source WINDOW w AS (ORDER BY id)$$,
    $$VALUES (''), ('{2,3,4}{2,3,4}')$$,
    'the result of a window function is edited twice');

-- PL/pgSQL frees a read-write argument when it returns.
CREATE FUNCTION add_up(total int8, a exparray_int4) RETURNS int8 LANGUAGE plpgsql AS $$
BEGIN
    a[1] := a[1] + 100;
    RETURN total + exparray_sum(a);
END
$$;
CREATE AGGREGATE add_up(exparray_int4) (SFUNC = add_up, STYPE = int8, INITCOND = 0);

SELECT results_eq(
    $$SELECT concat_ws(' ', add_up(0, x), add_up(1, x), x)
      FROM (SELECT a[1:4], generate_series(1, 1) FROM source) AS s (x)$$,
    $$VALUES ('110 111 {1,2,3,4}'), ('130 131 {6,7,8,9}')$$,
    'a column beside a set-returning function goes to PL/pgSQL twice');

SELECT results_eq('SELECT add_up(a[1:3]) FROM source GROUP BY ROLLUP (id) ORDER BY id',
                  'VALUES (106::int8), (121), (227)',
                  'an argument goes to the transition function of each grouping set');

CREATE AGGREGATE by_cat(exparray_int4) (SFUNC = exparray_cat, STYPE = exparray_int4);
SELECT results_eq(
    'SELECT exparray_sort(by_cat(a[1:id * 2]))::text FROM source GROUP BY ROLLUP (id) ORDER BY id',
    $$VALUES ('{1,2}'), ('{6,7,8,9}'), ('{1,2,6,7,8,9}')$$,
    'and to exparray_cat as a transition function');

-- Each kind of producer beside each kind of consumer, in each place. The value is long enough to be
-- expanded, and for its memory to go back to the system when it is freed.

CREATE FUNCTION made(n int) RETURNS exparray_int8 LANGUAGE plpgsql STABLE AS $$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 40000);
BEGIN
    a[1] := n;
    RETURN a;
END
$$;
CREATE FUNCTION same(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql STABLE
AS 'BEGIN RETURN a; END';
CREATE FUNCTION bumped(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql STABLE
AS 'BEGIN a[2] := a[2] + 100; RETURN a; END';
CREATE FUNCTION replaced(a exparray_int8) RETURNS numeric LANGUAGE plpgsql STABLE
AS 'BEGIN a := exparray_reverse(a); RETURN exparray_sum(a); END';
CREATE FUNCTION by_sql(a exparray_int8) RETURNS numeric LANGUAGE sql STABLE SET jit = off
RETURN exparray_sum(bumped(a));

CREATE TABLE producers (producer text);
INSERT INTO producers VALUES
    ('made(n)'), ('same(made(n))'), ('(n::int8 || exparray_fill(1::int8, 39999 + 0 * n))'),
    ('(made(n))[1:]');

-- Each gives this much more than the sum of its argument.
CREATE TABLE consumers (consumer text, gain int);
INSERT INTO consumers VALUES
    ('exparray_sum(same(%s))', 0), ('exparray_sum(bumped(%s))', 100), ('replaced(%s)', 0),
    ('by_sql(%s)', 100), ('exparray_sum(exparray_append(%s, 100))', 100),
    ('exparray_sum((%s)[:39999])', -1);

-- With n = 7, the last statement gives what the consumer does, three times over.
CREATE TABLE places (place text, statements text);
INSERT INTO places VALUES
('a column beside a set-returning function', $$
    SELECT sum({consume x} + 0 * cardinality(made(99)))
    FROM (SELECT {produce} AS x, generate_series(1, 1) FROM seven) AS s,
         generate_series(1, 3 + 0 * cardinality(x))$$),
('the result of a window function', $$
    SELECT {consume first} + {consume first} + {consume first} FROM seven WINDOW w AS ()$$),
('the input of grouping sets', $$
    CREATE FUNCTION step(total numeric, x exparray_int8) RETURNS numeric LANGUAGE plpgsql
        AS 'BEGIN RETURN {consume x}; END';
    CREATE AGGREGATE consumed(exparray_int8) (SFUNC = step, STYPE = numeric);
    SELECT sum(total) FROM (SELECT consumed({produce}) FROM seven
                            GROUP BY GROUPING SETS ((), (n), (n + 1))) AS s (total)$$),
('the left operand of ALL', $$
    CREATE FUNCTION noted(x exparray_int8, int) RETURNS bool LANGUAGE plpgsql
        AS 'BEGIN INSERT INTO seen SELECT {consume x}; RETURN true; END';
    CREATE OPERATOR ? (LEFTARG = exparray_int8, RIGHTARG = int, FUNCTION = noted);
    CREATE TABLE done AS SELECT {produce} ? ALL ('{1,2,3}') FROM seven;
    SELECT sum(total) FROM seen$$),
('a converted column and its check', $$
    CREATE TABLE t (n int, x exparray_int8
                               CHECK (x IS NULL OR {consume x} + {consume x} = 2 * {wanted}));
    INSERT INTO t VALUES (7);
    ALTER TABLE t ALTER x TYPE exparray_int8 USING {produce};
    SELECT 3 * {consume x} FROM t$$),
('a default in COPY and its check', $$
    CREATE TABLE t (n int, x exparray_int8 DEFAULT {produce at random}
                               CHECK ({consume x} + {consume x} = 2 * {wanted}));
    COPY seven TO {file};
    COPY t (n) FROM {file};
    SELECT 3 * {consume x} FROM t$$),
('an argument of EXECUTE', $$
    SET LOCAL plan_cache_mode = force_generic_plan;
    PREPARE thrice (exparray_int8) AS
        SELECT sum({consume $1} + 0 * cardinality(made(i))) FROM generate_series(1, 3) AS i;
    EXECUTE thrice ({produce at random})$$);

CREATE TABLE seven AS SELECT 7 AS n;
CREATE TABLE seen (total numeric);

CREATE FUNCTION trial(statements text, producer text, consumer text, wanted int) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    hole record;
    statement text;
    result text;
BEGIN
    FOR hole IN VALUES
        ('{consume x}', format(consumer, 'x')),
        ('{consume $1}', format(consumer, '$1')),
        ('{consume first}', format(consumer, 'first_value({produce}) OVER w')),
        ('{produce}', producer),
        ('{produce at random}', regexp_replace(producer, '\mn\M', '(7 + 0 * random())::int', 'g')),
        ('{wanted}', wanted::text),
        ('{file}', quote_literal(current_setting('data_directory') || '/shared_results.copy'))
    LOOP
        statements := replace(statements, hole.column1, hole.column2);
    END LOOP;
    FOREACH statement IN ARRAY string_to_array(statements, E';\n') LOOP
        IF statement ~ '^\s*(SELECT|EXECUTE)' THEN
            EXECUTE statement INTO result;
        ELSE
            EXECUTE statement;
        END IF;
    END LOOP;
    DEALLOCATE ALL;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
    RETURN result;
END
$$;

SELECT is(array_agg(format('%s to %s: %s', producer, consumer, result))
              FILTER (WHERE result IS DISTINCT FROM (3 * (40006 + gain))::text),
          NULL, place)
FROM places, producers, consumers, trial(statements, producer, consumer, 40006 + gain) AS result
GROUP BY place;

-- $1 itself, under a generic plan, would grow on every row.
SET plan_cache_mode = force_generic_plan;
PREPARE grown (exparray_int8) AS
SELECT is(array_agg(cardinality(exparray_append($1, i))), '{40001,40001,40001}',
          'a parameter is not edited in place')
FROM generate_series(1, 3) AS i;
EXECUTE grown (made(1));
EXECUTE grown (probe_as(made(1), 'read-write'));
RESET plan_cache_mode;

SELECT is(probe_form(made(n)) || probe_form(exparray_fill(n, 40000)), 'read-writeread-write',
          'results are read-write all the same')
FROM seven;

CREATE FUNCTION is_kept_by_a_call() RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := made(1);
    b exparray_int8 := same(same(a));
BEGIN
    RETURN probe_contexts('exparray store') = 1 AND probe_form(b) = 'read-only';
END
$$;
SELECT ok(is_kept_by_a_call(), 'returning an argument as it came copies nothing');

SELECT cmp_ok(max(probe_contexts('exparray store') + 0 * replaced(made(i))::int), '<=', 3,
              'results do not pile up from row to row')
FROM generate_series(1, 50) AS i;

CREATE PROCEDURE end_transaction(a exparray_int8, ending text, INOUT seen text DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
    edited exparray_int8 := exparray_swap(a, 1, 2);
BEGIN
    IF ending = 'commit' THEN COMMIT; ELSE ROLLBACK; END IF;
    seen := a[1:2];
    a := NULL;
    IF ending = 'commit' THEN COMMIT; ELSE ROLLBACK; END IF;
    seen := seen || edited[1:2]::text;
END
$$;
CALL end_transaction(made(7 + 0 * random()::int), 'commit') \gset
SELECT is(:'seen'::text, '{7,1}{1,7}', 'an argument lasts through a COMMIT');
CALL end_transaction(made(7 + 0 * random()::int), 'rollback') \gset
SELECT is(:'seen'::text, '{7,1}{1,7}', 'and through a ROLLBACK');

-- ANALYZE evaluates the expressions of all sampled rows in one context.
CREATE TABLE sampled AS SELECT i % 2 || exparray_fill(5, 3000) AS a FROM generate_series(1, 200) AS i;
CREATE STATISTICS of_results (mcv) ON (((a[1:2000])[1:1])), ((a || 7)[3]) FROM sampled;
ANALYZE sampled;
SELECT bag_eq($$SELECT unnest(most_common_vals[:][1:1]) FROM pg_stats_ext$$,
              ARRAY['{0}', '{1}'], 'extended statistics keep many results at once');
SELECT is(probe_contexts(), 0, 'nothing is left');

-- PL/pgSQL does not tell a plugin when the cast of a result gives NULL.
CREATE TYPE mood AS ENUM ('unknown', 'happy');
CREATE FUNCTION long_text(text) RETURNS text LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN repeat($1, 100000); END';
CREATE FUNCTION mood_text(mood) RETURNS text LANGUAGE sql
RETURN long_text(CASE WHEN $1 = 'happy' THEN 'happy' END);
CREATE CAST (mood AS text) WITH FUNCTION mood_text(mood) AS ASSIGNMENT;
CREATE FUNCTION as_text(m mood) RETURNS text LANGUAGE plpgsql AS 'BEGIN RETURN m; END';
SELECT is(ARRAY(SELECT length(as_text(m)) FROM unnest('{unknown,happy,unknown}'::mood[]) AS m),
          '{NULL,500000,NULL}', 'a result may be cast to NULL');

CREATE DOMAIN numbers AS exparray_int8 CHECK (cardinality(VALUE) > 0);
CREATE FUNCTION spoiled(a exparray_int8) RETURNS numeric LANGUAGE plpgsql
AS 'BEGIN a[1] := a[1] + 1; RETURN exparray_sum(a); END';
CREATE FUNCTION sums_of_cast(source text, target text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    DROP FUNCTION IF EXISTS pg_temp.cast_result;
    EXECUTE format('CREATE FUNCTION pg_temp.cast_result() RETURNS %s LANGUAGE plpgsql AS %L', target,
                   format('DECLARE a %s := array_fill(1, ARRAY[40000]); '
                          'BEGIN a[2] := 1; RETURN a; END', source));
    RETURN outcome('SELECT spoiled(x), spoiled(x), exparray_sum(x) '
                   'FROM (SELECT pg_temp.cast_result(), generate_series(1, 1)) AS s (x)');
END
$$;
SELECT is(sums_of_cast(source, target), '(40001,40001,40000)',
          format('a result that is cast from %s to %s is shared safely', source, target))
FROM unnest('{int8[], exparray_int4, exparray_int8, numbers}'::text[]) AS source,
     unnest('{exparray_int8, numbers}'::text[]) AS target;

SELECT is(ARRAY[exparray_swap(x, 1, 2), exparray_pop(x), x]::text, '{"{2,1,3}","{1,2}","{1,2,3}"}',
          'our functions do not edit a shared result of another extension')
FROM (SELECT probe_as('{1,2,3}'::exparray_int4, 'read-write'), generate_series(1, 1)) AS s (x);

-- On 18, an assignment gives its variable away if it names it once. The operator would free it.
CREATE FUNCTION longer(a exparray_int8, n int4) RETURNS bool LANGUAGE plpgsql AS 'BEGIN RETURN cardinality(a) > n; END';
CREATE OPERATOR ### (LEFTARG = exparray_int8, RIGHTARG = int4, FUNCTION = longer);
CREATE FUNCTION longer(m expmap_int8_int8, n int4) RETURNS bool LANGUAGE plpgsql AS 'BEGIN RETURN cardinality(m) > n; END';
CREATE OPERATOR ### (LEFTARG = expmap_int8_int8, RIGHTARG = int4, FUNCTION = longer);
CREATE FUNCTION inlined(a exparray_int8) RETURNS bool LANGUAGE sql RETURN a ### ANY (ARRAY[200000, 300000, 5]);
CREATE FUNCTION is_true_in_assignment(type text, test text, rewrites text) RETURNS bool LANGUAGE plpgsql AS $outer$
DECLARE
    is_true bool;
BEGIN
    PERFORM set_config('exparray.rewrites', rewrites, true);
    EXECUTE format($code$
        CREATE OR REPLACE FUNCTION pg_temp.assigned() RETURNS bool LANGUAGE plpgsql AS $$
        DECLARE
            a %1$s;
        BEGIN
            FOR i IN 1 .. 40000 LOOP a[i] := i; END LOOP;
            a := CASE WHEN %2$s THEN '{}'::%1$s END;
            RETURN a IS NOT NULL;
        END $$ $code$, type, test);
    EXECUTE 'SELECT pg_temp.assigned()' INTO is_true;
    RETURN is_true;
END
$outer$;
SELECT ok(is_true_in_assignment(type, test, rewrites), format('%s, for %s with rewrites %s', test, type, rewrites))
FROM (VALUES
    ('exparray_int8', 'a ### ANY (ARRAY[200000, 300000, 5])'),
    ('exparray_int8', 'a ### ALL (ARRAY[1, 2, 39999])'),
    ('exparray_int8', $$coalesce(a, '{}') ### ALL (ARRAY[1, 2, 39999])$$),
    ('exparray_int8', $$nullif(a, '{}') ### ALL (ARRAY[1, 2, 39999])$$),
    ('exparray_int8', $$greatest(a, '{}') ### ALL (ARRAY[1, 2, 39999])$$),
    ('exparray_int8', 'a::numbers ### ALL (ARRAY[1, 2, 39999])'),
    ('exparray_int8', 'exparray_pop(a) ### ALL (ARRAY[1, 2, 39998])'),
    ('exparray_int8', 'inlined(a)'),
    ('expmap_int8_int8', 'a ### ALL (ARRAY[1, 2, 39999])')
) AS cases (type, test), unnest('{on,off}'::text[]) AS rewrites;

SELECT finish();
