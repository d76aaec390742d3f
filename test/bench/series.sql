-- The series functions, beside the best plain SQL on a built-in array, and a bare C loop.

CREATE TABLE series_work (place serial, name text, ours text, usual text, bare text, target int);

-- The server sums a moving frame of floats afresh for each row, so a long one is best had from two running sums.
INSERT INTO series_work (name, ours, usual, bare, target) VALUES
    ('moving average of 10', 'b := exparray_moving(a, 10);',
     'b := ARRAY(SELECT avg(e) OVER (ROWS 9 PRECEDING) FROM unnest(a) AS e);', 'moving(10)', 150),
    ('moving average of 10,000', 'b := exparray_moving(a, 10000);',
     'b := ARRAY(SELECT (total - lag(total, 10000, 0) OVER ()) / least(place, 10000)
                 FROM (SELECT sum(e) OVER (ROWS UNBOUNDED PRECEDING), place
                       FROM unnest(a) WITH ORDINALITY AS u (e, place)) AS running (total, place));', 'moving(10000)', 150),
    ('downsample by 60', 'b := exparray_downsample(a, 60);',
     'b := ARRAY(SELECT avg(e) FROM unnest(a) WITH ORDINALITY AS u (e, place) GROUP BY (place - 1) / 60 ORDER BY (place - 1) / 60);',
     'downsample(60)', 150),
    ('deltas', 'b := exparray_deltas(a);', 'b := ARRAY(SELECT e - lag(e) OVER () FROM unnest(a) AS e);', 'deltas()', 150),
    ('histogram of 100', 'k := cardinality(exparray_histogram(a, 0, 1, 100));',
     'k := cardinality(ARRAY(SELECT count(*) FROM unnest(a) AS e GROUP BY width_bucket(e, 0, 1, 100) ORDER BY width_bucket(e, 0, 1, 100)));',
     'histogram(100)', 150),
    ('top ten', 'b := exparray_top(a, 10);', 'b := ARRAY(SELECT e FROM unnest(a) AS e ORDER BY e DESC NULLS LAST LIMIT 10);', 'top(10)', 80);

\set fractions 'a := ARRAY(SELECT random() FROM generate_series(1, n)); a[1] := a[1]; k := bare_load(a::float8[], a::float8[]);'
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, usual, best, usual_name, best_name,
                   target, best_target)
SELECT 'series', name, 'float8', 1000000, 20, 1, 'result float8;', :'fractions', ours, usual, format('result := bare_%s;', bare),
       'over unnest', 'bare loop', target, 1 / 1.5
FROM series_work ORDER BY place;

INSERT INTO cases (section, name, element, size, turns, setup, ours, usual, usual_name, target)
SELECT 'series on ten', name, 'float8', 10, 2000, :'fractions', ours, usual, 'over unnest', 1 FROM series_work ORDER BY place;

-- Integers are summed exactly, and may take three times as long as floats.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'series of integers', name, element, 100000, 100, 'reals exparray_float8; result exparray_float8;',
       'reals := a::exparray_float8; reals[1] := reals[1];', format(call, 'a'), format(call, 'reals'), 'on float8', true, 1 / 3.0
FROM (VALUES ('moving average of 10', 'result := exparray_moving(%s, 10);'),
             ('moving maximum of 10', $$result := exparray_moving(%s, 10, 'max');$$),
             ('downsample by 5', 'result := exparray_downsample(%s, 5);'),
             ('downsample by 60', 'result := exparray_downsample(%s, 60);'),
             ('least of each 60', $$result := exparray_downsample(%s, 60, 'min');$$)) AS calls (name, call),
     unnest('{int4,int8}'::text[]) AS element;
