-- Plain literals are split without the server, and must be told from all others.
\ir include/oracle.sql
SELECT no_plan();

CREATE TABLE literals AS
WITH RECURSIVE built (inside, length) AS (
    SELECT '', 0
    UNION ALL
    SELECT inside || piece, length + 1 FROM built, unnest(ARRAY['é', 'nuLL', ',', '"', '\', ' ', '{', '}']) AS piece
    WHERE length < CASE WHEN :slow THEN 3 ELSE 4 END)
SELECT '{' || inside || ending AS literal FROM built, unnest(ARRAY['}', '']) AS ending;

SELECT all_like_builtin(ARRAY(SELECT format('SELECT %L::exparray_text', literal) FROM literals WHERE literal !~ '^\{ *\{'),
                        'every short literal is read as the server reads it', '{22P02}');
SET array_nulls = off;
SELECT like_builtin($$SELECT '{NULL,"NULL"}'::exparray_text$$, 'NULL is a word without array_nulls');
RESET array_nulls;

SELECT all_like_builtin(ARRAY(SELECT format('SELECT %L::exparray_uuid', '{"' || spelling || '"}')
                              FROM CAST('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a17' AS text) AS id, generate_series(1, 37) AS i,
                                   unnest(ARRAY[left(id, i), upper(id), replace(id, '-', ''), overlay(id PLACING 'g' FROM i),
                                                overlay(id PLACING '-' FROM i), overlay(id PLACING '5' FROM i)]) AS spelling),
                        'so is every spelling of a uuid', '{22P02}');

SELECT exparray_create_type('box') \gset
SELECT is(cardinality('{(1,1),(0,0);(2,2),(1,1)}'::exparray_box), 2, 'a type may have another delimiter');
SELECT is(cardinality('{"(1,1),(0,0)"}'::exparray_box), 1, 'which one item does not show');

SELECT * FROM finish();
