-- ANALYZE and the planner's row estimates. The tables are read whole, so these do not vary.
\ir include/oracle.sql
SELECT no_plan();

CREATE FUNCTION estimated_like_builtin(query text) RETURNS text LANGUAGE sql
RETURN is(estimate(query), estimate(for_builtin(query)), query);

-- Element n is in every nth row.
CREATE TABLE builtin_tags AS
SELECT id, a, a::text[] AS words
FROM generate_series(1, 1000) AS id,
     LATERAL (SELECT array_agg(n) AS a FROM generate_series(2, 20) AS n WHERE id % n = 0) AS s;
CREATE TABLE exp_tags WITH (autovacuum_enabled = off) AS
SELECT id, exparray(a) AS a, exparray(words) AS words FROM builtin_tags;
SELECT is(estimate('SELECT unnest(a) FROM exp_tags'), 10 * estimate('TABLE exp_tags'),
          'without statistics, unnest is taken to give ten rows');
ANALYZE builtin_tags, exp_tags;

SELECT like_builtin($$
    SELECT attname, null_frac, n_distinct, most_common_vals::text, most_common_freqs,
           histogram_bounds::text, correlation, most_common_elems::text, most_common_elem_freqs,
           elem_count_histogram
    FROM pg_stats WHERE tablename = 'exp_tags' ORDER BY attname$$,
    'ANALYZE gathers the statistics of a built-in array');
SELECT is(cardinality(most_common_elems), 19, 'which cover the elements')
FROM pg_stats WHERE tablename = 'exp_tags' AND attname = 'words';

SELECT estimated_like_builtin('SELECT FROM exp_tags WHERE ' || condition)
FROM unnest(ARRAY[
    $$a = '{2}'$$, $$a <> '{2}'$$, $$a = '{99}'$$, $$a < '{3}'$$, $$a >= '{2,4}'$$, 'a IS NULL',
    $$a @> '{2}'$$, $$a @> '{2,19}'$$, $$a @> '{99}'$$, $$a @> '{}'$$, $$a @> '{NULL}'$$,
    $$a && '{3,5}'$$, $$a <@ '{2,3,4,6}'$$, $$'{7}' <@ a$$, $$'{2,3}' @> a$$, $$words @> '{5}'$$,
    $$NOT words && '{2}'$$, $$a[2:] @> '{4}'$$, 'a @> a', $$a && (SELECT '{2}'::exparray_int4)$$,
    $$a @> exparray_append('{2}'::exparray_int4, 3)$$,
    $$a @> nullif(current_setting('jit'), 'off')::exparray_int4$$]) AS condition;
SELECT is(estimate($$SELECT FROM exp_tags WHERE a @> '{5}'$$), 200, 'one element in five rows');

SELECT estimated_like_builtin(query)
FROM unnest(ARRAY[
    'SELECT DISTINCT a FROM exp_tags',
    'SELECT FROM exp_tags AS l JOIN exp_tags AS r USING (a)',
    'SELECT FROM exp_tags AS l JOIN exp_tags AS r ON l.a @> r.a',
    'SELECT FROM exp_tags AS l JOIN exp_tags AS r ON l.a && r.a',
    $$SELECT FROM (SELECT a FROM exp_tags OFFSET 0) AS s WHERE a @> '{5}'$$]) AS query;

CREATE INDEX ON builtin_tags USING gin ((a[1:2]));
CREATE INDEX ON exp_tags USING gin ((a[1:2]));
CREATE STATISTICS builtin_longer ON (a || 99) FROM builtin_tags;
CREATE STATISTICS exp_longer ON (a || 99) FROM exp_tags;
ANALYZE builtin_tags, exp_tags;
SELECT estimated_like_builtin('SELECT FROM exp_tags WHERE ' || condition)
FROM unnest(ARRAY[$$a[1:2] @> '{2}'$$, $$'{3,4}' && a[1:2]$$, $$a[1:2] <@ '{2,3}'$$,
                  $$a || 99 @> '{99}'$$]) AS condition;
SELECT is(estimate($$SELECT FROM exp_tags WHERE a[1:2] @> '{2}'$$), 500,
          'the statistics of an indexed expression');

CREATE DOMAIN tags AS exparray_int4;
CREATE TABLE under_domain AS SELECT a::tags FROM exp_tags;
ANALYZE under_domain;
SELECT is(estimate($$SELECT FROM under_domain WHERE a @> '{5}'$$), 200,
          'a domain over an exparray');

CREATE TABLE exp_awkward AS
SELECT NULL::exparray_text AS absent, '{}'::exparray_text AS empty, exparray_fill(i, 20000) AS long
FROM generate_series(1, 3) AS i;
CREATE TABLE builtin_awkward AS SELECT absent::text[], empty::text[], long::int4[] FROM exp_awkward;
ANALYZE builtin_awkward, exp_awkward;
-- From 19 on, a column of empty arrays has an empty list of elements, not NULL.
SELECT results_eq(
    $$SELECT null_frac::int, coalesce(cardinality(most_common_elems), 0) FROM pg_stats
      WHERE tablename = 'exp_awkward' ORDER BY attname$$,
    'VALUES (1, 0), (0, 0), (0, 0)', 'NULL, empty and very long values list no elements');
SELECT like_builtin($$
    SELECT most_common_elems::text, most_common_elem_freqs, elem_count_histogram
    FROM pg_stats WHERE tablename = 'exp_awkward' ORDER BY attname$$,
    'and have the element statistics of a built-in array');

-- unnest and exparray_subscripts

SELECT is(estimate(format('SELECT FROM %s(%s)', function, argument)), expected,
          format('%s: %s', function, description))
FROM unnest('{unnest,exparray_subscripts}'::text[]) AS function, (VALUES
    ($$'[0:2]={a,b,c}'::exparray_text$$, 3, 'a constant'),
    ('exparray_fill(1, 1234)', 1234, 'an expression that folds'),
    ($$'{1,2}'::tags$$, 2, 'a constant of a domain'),
    ($$'{}'::exparray_text$$, 1, 'an empty array'),
    ($$nullif(current_setting('jit'), 'off')::exparray_text$$, 1, 'NULL'),
    ('(SELECT a FROM exp_tags LIMIT 1)', 10, 'an unknown value')
) AS cases (argument, expected, description);

CREATE TABLE forty AS
SELECT exparray_agg(i) AS a FROM generate_series(1, 200) AS i GROUP BY i % 5;
ANALYZE forty;
SELECT is(estimate('SELECT unnest(a) FROM forty'), 200, 'unnest of a column, in the select list');
SELECT is(estimate('SELECT FROM forty, unnest(a)'), 200, 'unnest of a column, in FROM');
CREATE INDEX ON forty ((a[1:3]));
ANALYZE forty;
SELECT is(estimate('SELECT unnest(a[1:3]) FROM forty'), 15, 'unnest of an indexed expression');
SELECT lives_ok(format('SELECT estimate(%L)', query), 'can be planned: ' || query)
FROM unnest(ARRAY[
    'SELECT (SELECT count(*) FROM unnest(a)) FROM forty',
    'SELECT unnest(a) FROM (TABLE forty UNION ALL TABLE forty) AS s',
    'SELECT unnest(a) FROM (TABLE forty UNION TABLE forty) AS s',
    'SELECT unnest(a) FROM forty UNION SELECT 1',
    'SELECT unnest(a) FROM forty GROUP BY ROLLUP (a)',
    'SELECT unnest(a) FROM forty AS l FULL JOIN forty AS r USING (a)',
    'SELECT FROM forty AS l LEFT JOIN forty AS r USING (a), unnest(r.a)',
    'WITH kept AS MATERIALIZED (TABLE forty) SELECT FROM kept, unnest(a)',
    'INSERT INTO forty SELECT exparray_fill(unnest(a), 1) FROM forty']) AS query;

-- An operand that is constant on every second evaluation, starting with either.
CREATE SEQUENCE turns;
CREATE FUNCTION flip() RETURNS bool LANGUAGE plpgsql STABLE
AS $$ BEGIN RETURN nextval('turns') % 2 = 0; END $$;
CREATE FUNCTION unknowable() RETURNS exparray_int4 LANGUAGE plpgsql AS $$ BEGIN RETURN '{1}'; END $$;
CREATE FUNCTION estimate_from_turn(turn int, query text) RETURNS int LANGUAGE sql
AS $$ SELECT setval('turns', turn); SELECT estimate(query) $$;
SELECT is(ARRAY[estimate_from_turn(1, format(query, wavering)), estimate_from_turn(2, format(query, wavering))],
          ARRAY[estimate(format(query, $$'{2,3}'$$)), estimate(format(query, 'unknowable()'))],
          'an operand is evaluated once: ' || query)
FROM CAST($$CASE WHEN flip() THEN '{2,3}'::exparray_int4 ELSE unknowable() END$$ AS text) AS wavering,
     unnest(ARRAY['a @> %s', '%s @> a', 'a && %s']) AS condition,
     concat('SELECT FROM exp_tags WHERE ', condition) AS query;

-- Anyone can name the estimator for an operator of their own.
CREATE FUNCTION anything(exparray_int4, exparray_text) RETURNS bool LANGUAGE plpgsql AS 'BEGIN END';
CREATE OPERATOR @> (LEFTARG = exparray_int4, RIGHTARG = exparray_text, FUNCTION = anything,
                    RESTRICT = exparray_contsel);
SELECT is(estimate($$SELECT FROM exp_tags WHERE a @> '{2}'::exparray_text$$), 5,
          'operands of two types get the default');

-- The server compares no values over 1 kB, and counts no elements in those over 64 kB. All of these pack to less.
SELECT exparray_create_type('money') \gset
CREATE FUNCTION analyzed_alike(type text, element text, length int) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    facts text := 'SELECT null_frac, n_distinct, most_common_vals::text, histogram_bounds::text, correlation,
                          most_common_elems::text, elem_count_histogram FROM pg_stats WHERE tablename = ''twins'' AND attname = %L';
BEGIN
    EXECUTE format('CREATE TABLE twins (plain exparray_%1$s, packed exparray_%1$s(packed));
                    INSERT INTO twins SELECT a, a FROM generate_series(1, 8) AS i,
                        LATERAL (SELECT CASE WHEN i > 1 THEN exparray_fill((%2$s)::%1$s, CASE WHEN i > 4 THEN %3$s ELSE 2 END) END) AS made (a);
                    ANALYZE twins', type, element, length);
    RETURN NEXT results_eq(format(facts, 'packed'), format(facts, 'plain'),
                           format('a packed column is judged by its unpacked size: %s times %s', length, element));
    RETURN NEXT ok(avg_width BETWEEN 4 AND (SELECT max(pg_column_size(packed)) FROM twins), 'but its width is the stored one')
    FROM pg_stats WHERE tablename = 'twins' AND attname = 'packed';
    DROP TABLE twins;
END
$$;
SELECT analyzed_alike(type, element, length)
FROM (VALUES ('int8', 'i', 125), ('int8', 'i', 126), ('int8', 'i', 8189), ('int8', 'i', 8190), ('int2', 'i', 70000),
             ('money', 'i', 500), ('text', 'repeat(i::text, 400)', 3), ('text', 'repeat(i::text, 400)', 300)) AS cases (type, element, length);

SELECT * FROM finish();
