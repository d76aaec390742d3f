-- The dimensions of an exparray of exparrays. A built-in matrix is the oracle.
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int4', 'lists') \gset
SELECT exparray_create_type('lists', 'cubes') \gset
CREATE DOMAIN strip AS exparray_int4;
SELECT exparray_create_type('strip', 'strips') \gset
SELECT no_plan();

CREATE FUNCTION dimensions(g anyelement) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(ROW(array_length(g, d), array_lower(g, d), array_upper(g, d), array_dims(g), array_ndims(g),
                          ARRAY(SELECT generate_subscripts(g, d)), ARRAY(SELECT generate_subscripts(g, d, true)))::text, ' ')
    FROM generate_series(-1, 7) AS d
$$;
CREATE TABLE matrices (m int4[], plain lists(plain), packed lists(packed), compressed lists(plain));
ALTER TABLE matrices ALTER compressed SET STORAGE extended;
INSERT INTO matrices SELECT m, m, m, m
FROM (VALUES ('{}'::int4[]), ('{{1}}'), ('{{1,2,3},{4,NULL,6}}'), ('[0:1][-3:-2]={{1,2},{3,4}}'),
             (array_fill(7, '{300,2}')), (array_fill(7, '{5000,3}', '{-4,9}'))) AS cases (m);
SELECT is(ARRAY[dimensions(plain), dimensions(packed), dimensions(compressed), dimensions(m::lists), dimensions(m::strips)],
          array_fill(dimensions(m), '{5}'), format('every form of %s', coalesce(array_dims(m), 'none')))
FROM matrices;
SELECT is(dimensions(m::cubes), dimensions(m), 'three dimensions')
FROM array_fill(0, '{2,3,4}', '{5,-1,0}') AS m;
SELECT is(array_length('{"{}","{}"}'::lists, 2), NULL, 'empty rows have no length, as an empty array has none');

SELECT throws_ok(format(call, quote_literal(grid) || '::lists'), '2202E', NULL, format(call, grid))
FROM unnest(ARRAY['SELECT array_length(%s, 2)', 'SELECT array_lower(%s, 2)', 'SELECT array_upper(%s, 2)',
                  'SELECT generate_subscripts(%s, 2)']) AS call,
     unnest(ARRAY['{"{1}","{2,3}"}', '{"{1}","[0:0]={2}"}', '{"{1}",NULL}', '{NULL}', '{"{}","{1}"}']) AS grid;
SELECT is(ROW(array_length(g, 1), array_length(g, 3), array_ndims(g), array_dims(g))::text, '(2,,1,[1:2])',
          'ragged rows are still a list')
FROM CAST('{"{1}","{2,3}"}' AS lists) AS g;
CREATE TABLE uneven AS SELECT ARRAY['{{1},{2}}'::lists, '{{1,2},{3,4}}']::cubes AS c;
SELECT is(array_length(c, 2), 2, 'a dimension above a ragged one has its length') FROM uneven;
SELECT throws_ok('SELECT array_length(c, 3) FROM uneven', '2202E', NULL, 'and the ragged one has none');

-- What the store remembers is compared with a look at every row, after each kind of edit.
CREATE FUNCTION width(g lists) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN array_lower(g, 2) || ':' || array_upper(g, 2);
EXCEPTION WHEN array_subscript_error THEN
    RETURN 'ragged';
END $$;
CREATE FUNCTION width_by_rows(g lists) RETURNS text LANGUAGE sql AS $$
    SELECT CASE WHEN count(DISTINCT array_dims(g[i])) > 1 OR bool_or(g[i] IS NULL) THEN 'ragged'
                ELSE btrim(min(array_dims(g[i])), '[]') END
    FROM generate_subscripts(g, 1) AS i
$$;
CREATE FUNCTION random_edits(length int4, OUT wrong int4, OUT ragged int4, OUT even int4) LANGUAGE plpgsql AS $$
DECLARE
    g lists := array_fill(0, ARRAY[8, length]);
    old lists := g;
    i int4;
BEGIN
    PERFORM setseed(0.25);
    SELECT 0, 0, 0 INTO wrong, ragged, even;
    FOR step IN 1 .. 3000 LOOP
        i := array_lower(g, 1) + floor(random() * cardinality(g));
        CASE floor(random() * 12)
            WHEN 0 THEN g[i][length + 1] := 1;
            WHEN 1 THEN g[i] := NULL;
            WHEN 2 THEN g := g || exparray_fill(0, length);
            WHEN 3 THEN IF cardinality(g) > 2 THEN g := g[array_lower(g, 1) + 1:]; END IF;
            WHEN 4 THEN old := g;
            WHEN 5 THEN g := old;
            WHEN 6 THEN g := exparray_swap(g, i, array_lower(g, 1));
            WHEN 7, 8 THEN
                length := length + (random() < 0.2)::int4;
                FOR k IN array_lower(g, 1) .. array_upper(g, 1) LOOP
                    g[k] := exparray_fill(0, length);
                END LOOP;
            WHEN 9 THEN wrong := wrong + (width(old) IS DISTINCT FROM width_by_rows(old))::int4;
            ELSE g[i][1] := step;
        END CASE;
        IF width(g) = 'ragged' THEN ragged := ragged + 1; ELSE even := even + 1; END IF;
        wrong := wrong + (width(g) IS DISTINCT FROM width_by_rows(g))::int4;
    END LOOP;
END $$;
SELECT ok(wrong = 0 AND ragged > 500 AND even > 500, format('random edits of rows of %s', length))
FROM unnest('{2,1200}'::int4[]) AS length, random_edits(length);

SELECT * FROM finish();
