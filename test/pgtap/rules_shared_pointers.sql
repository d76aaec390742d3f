-- In these places the server gives one result to several consumers without making it read-only.
SELECT plan(8);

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

SELECT finish();
