-- Inspecting, searching and rearranging.
\pset null (null)

CREATE TEMP TABLE lists (a exparray_text);
INSERT INTO lists VALUES ('{a,b,a}'), ('[0:2]={NULL,a,c}'), ('{}'), (NULL);

SELECT a, cardinality(a), exparray_lower(a) AS lower, exparray_upper(a) AS upper,
       exparray_first(a) AS first, exparray_last(a) AS last
FROM lists;

SELECT a, unnest(a), exparray_subscripts(a), exparray_subscripts(a, reverse => true) AS reversed
FROM lists;
SELECT * FROM unnest('[0:1]={7,8}'::exparray_int4) WITH ORDINALITY;
SELECT * FROM ROWS FROM (unnest('{1,2}'::exparray_int4), unnest('{a}'::exparray_text)) AS z (n, s);

SELECT a, exparray_position(a, 'a') AS a_at, exparray_position(a, 'a', 2) AS from_2,
       exparray_position(a, NULL) AS null_at, exparray_position(a, 'z') AS z_at,
       exparray_positions(a, 'a')
FROM lists;
SELECT exparray_position('{a}'::exparray_text, 'a', NULL);

SELECT a, exparray_remove(a, 'a'), exparray_remove(a, NULL) AS without_nulls FROM lists;
SELECT a, exparray_replace(a, 'a', 'x'), exparray_replace(a, NULL, 'x') AS from_null,
       exparray_replace(a, 'a', NULL) AS to_null
FROM lists;

SELECT a, exparray_to_string(a, '-'), exparray_to_string(a, '-', '?') AS with_nulls,
       exparray_to_string(a, '-', NULL) AS null_string, exparray_to_string(a, NULL) AS no_delimiter
FROM lists;

SELECT a, exparray_reverse(a), exparray_take(a, '{2,2,0,9,NULL}') FROM lists;

-- Random orders, which setseed repeats.
SELECT exparray_agg(i) AS hundred FROM generate_series(1, 100) AS i \gset
\set hundred '''':hundred'''::exparray_int4'
SELECT setseed(0.5), exparray_shuffle(:hundred) AS shuffled, exparray_sample(:hundred, 10) AS ten
\gset
SELECT setseed(0.5) \gset
SELECT exparray_shuffle(:hundred) = :'shuffled' AS same_shuffle,
       exparray_sample(:hundred, 10) = :'ten' AS same_sample;
SELECT :'shuffled' <> :hundred AS is_moved,
       exparray_sort(:'shuffled'::exparray_int4) = :hundred AS has_all,
       :'ten' <@ :hundred AS is_drawn, cardinality(exparray_distinct(:'ten'::exparray_int4));
SELECT exparray_shuffle('[0:1]={7,7}'::exparray_int4),
       exparray_sample('[0:1]={7,7}'::exparray_int4, 2), exparray_sample(:hundred, 0) AS none;
SELECT exparray_sample(:hundred, 101);
SELECT exparray_sample(:hundred, -1);
