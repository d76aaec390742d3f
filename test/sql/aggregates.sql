-- exparray_agg, exparray_cat_agg, and a user's own aggregate.
\pset null (null)

CREATE TEMP TABLE visits (day int, person text, pages exparray_int4);
INSERT INTO visits VALUES
    (1, 'ann', '[0:1]={1,2}'), (1, 'bo', '{3}'), (2, NULL, NULL), (2, 'ann', '{4,NULL}'),
    (3, 'cy', '{}'), (4, 'bo', NULL);

SELECT day, exparray_agg(person ORDER BY person), exparray_cat_agg(pages ORDER BY person)
FROM visits GROUP BY day ORDER BY day;

SELECT exparray_agg(DISTINCT person) AS people,
       exparray_agg(day ORDER BY day DESC) FILTER (WHERE person = 'ann') AS anns_days,
       pg_typeof(exparray_agg(day))
FROM visits;

SELECT exparray_agg(day), exparray_cat_agg(pages) FROM visits WHERE false;

SELECT day, person, exparray_agg(day) OVER growing AS so_far,
       exparray_cat_agg(pages) OVER (growing ROWS 1 PRECEDING) AS last_two
FROM visits WINDOW growing AS (ORDER BY day, person);

-- An edit can be a transition function.
CREATE AGGREGATE pg_temp.sorted(text) (
    SFUNC = exparray_append, STYPE = exparray_text, FINALFUNC = exparray_distinct);
SELECT day > 1 AS later, pg_temp.sorted(person) FROM visits GROUP BY 1 ORDER BY 1;

-- So can the function behind ||, although it copies the state.
CREATE AGGREGATE pg_temp.joined(int4) (SFUNC = exparray_concat, STYPE = exparray_int8);
SELECT pg_temp.joined(day) FROM visits;
