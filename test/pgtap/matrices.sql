-- Built-in matrices to and from an exparray of exparrays.
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int4', 'lists'), exparray_create_type('exparray_text', 'pages') \gset
SELECT exparray_create_type('lists', 'cubes'), exparray_create_type('exparray_jsonb', 'sheets') \gset
CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);
SELECT exparray_create_type(exparray_create_type('positive'), 'positives') \gset
CREATE EXTENSION probe;
SELECT no_plan();

SELECT is(matrix::lists::text, wanted, format('the literal %s', matrix))
       || E'\n' || is(matrix::int4[]::lists::text, wanted, 'its cast')
       || E'\n' || is(matrix::int8[]::lists::text, wanted, 'its cast from wider numbers')
       || E'\n' || is(probe_read(array_send(matrix::int4[]), 'lists', true), wanted, 'its binary form')
       || E'\n' || is(matrix::lists::int4[]::text, matrix::int4[]::text, 'and back')
FROM (VALUES
    ('{{1,2},{3,4}}', '{"{1,2}","{3,4}"}'),
    (' { {1, "2"} , {NULL,4} } ', '{"{1,2}","{NULL,4}"}'),
    ('[0:1][-1:-1]={{1},{2}}', '[0:1]={[-1:-1]={1},[-1:-1]={2}}'),
    ('{}', '{}')
) AS cases (matrix, unquoted), regexp_replace(unquoted, '(\[-1:-1\]=\{.\})', '"\1"', 'g') AS wanted;

SELECT is('{"{1}","{2,3}",NULL}'::lists::text, '{"{1}","{2,3}",NULL}', 'quoted rows may be ragged');
SELECT is(('{{{1,2}},{{3,4}}}'::cubes)[2][1][2], 4, 'three dimensions come in');
SELECT is('{{{1,2}},{{3,4}}}'::cubes::int4[], '{{{1,2}},{{3,4}}}', 'and go out');
SELECT is(exparray_to_matrix('{{a,"b c"},{"{",NULL}}'::pages), '{{a,"b c"},{"{",NULL}}', 'rows of text');
SELECT is('{{a,b},{c,d}}'::pages::text[], '{{a,b},{c,d}}', 'the cast to text[] gives the matrix');
SELECT is('{{a,b}}'::pages::varchar[], '{{a,b}}', 'so does that to varchar[]');
SELECT is('[0:0][2:3]={{1,2}}'::lists::text[], '[0:0][2:3]={{1,2}}', 'from rows of numbers too');
SELECT is('{{1,"[2]"},{null,true}}'::jsonb[]::sheets::jsonb[], '{{1,"[2]"},{null,true}}', 'and that to jsonb[]');
SELECT is('{{1,2}}'::sheets::exparray_jsonb[], '{"{1,2}"}', 'the built-in array of rows keeps them');
SELECT is('{"{1}","{2,3}"}'::lists::exparray_text, '{"{1}","{2,3}"}', 'the cast to exparray_text prints each row');
SELECT is('{"{1}","{2,3}"}'::lists::jsonb[], '{"[1]","[2, 3]"}', 'a row is cast where its elements cannot be');
CREATE TABLE board AS SELECT '{{a,b},{c,d}}'::text[] AS g;
ALTER TABLE board ALTER g TYPE pages USING g::pages;
SELECT ok('a' = ANY (g::text[]), 'ANY sees the elements of a converted column') FROM board;
ALTER TABLE board ALTER g TYPE text[];
SELECT is(g, '{{a,b},{c,d}}', 'which converts back') FROM board;
SELECT is('{"{1}","{2,3}"}'::text[]::lists::text, '{"{1}","{2,3}"}', 'the cast from text[] reads each row');

CREATE FUNCTION filled(n int, m int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    g lists := array_fill(0, ARRAY[n, m]);
    back int4[];
BEGIN
    g[n][m] := 7;
    back := g;
    RETURN back;
END $$;
SELECT is(filled(2, 3), '{{0,0,0},{0,0,7}}', 'PL/pgSQL assigns both ways');

SELECT throws_ok(format('SELECT %s', expression), state::char(5), NULL, expression)
FROM (VALUES
    ($$'{"{1}","{2,3}"}'::lists::int4[]$$, '2202E'),
    ($$'{"{1}","[0:0]={2}"}'::lists::int4[]$$, '2202E'),
    ($$'{"{1}",NULL}'::lists::int4[]$$, '2202E'),
    ($$'{"{1}","{}"}'::lists::int4[]$$, '2202E'),
    ($$'{"{a}","{b,c}"}'::pages::text[]$$, '2202E'),
    ($$'{"{1}",NULL}'::sheets::jsonb[]$$, '2202E'),
    ($$'{{{1}}}'::lists$$, '2202E'),
    ($$'{{1}}'::exparray_int4$$, '2202E'),
    ($$ARRAY[[[1]]]::lists$$, '2202E'),
    ($$'{{1},{2,3}}'::lists$$, '22P02'),
    ($$'{{x}}'::lists$$, '22P02'),
    ($$'{{1e10}}'::float8[]::lists$$, '22003'),
    ($$'{{0}}'::positives$$, '23514')
) AS cases (expression, state);

SELECT * FROM finish();
