-- Long arrays are written out in pieces, which must join into what the server would make.
SELECT no_plan();

CREATE TABLE samples AS
SELECT n, ARRAY(SELECT (ARRAY[to_jsonb(repeat('x', i % 7)), to_jsonb(i / 8.0), 'null', 'true', NULL,
                              jsonb_build_object('k', i), jsonb_build_array('a', i)])[
                           i * 5 % 11 % 7 + 1]
                FROM generate_series(1, n) AS i) AS a
FROM unnest('{0, 1, 32, 33, 1023, 1024, 1025, 3000}'::int[]) AS n;

SELECT ok(ours = theirs AND pg_column_size(ours) = pg_column_size(theirs)
          AND ours -> -1 IS NOT DISTINCT FROM theirs -> -1, format('jsonb of %s elements', n))
FROM samples, LATERAL (SELECT exparray(a)::jsonb, to_jsonb(a)) AS s (ours, theirs);

SELECT is(exparray(a)::json::text, to_json(a)::text, format('json of %s elements', n)) FROM samples;

SELECT is(exparray(a)::text, a::text, format('text of %s elements', n)) FROM samples;
SELECT is(exparray_jsonb_send(exparray(a)), array_send(a), format('binary of %s elements', n))
FROM samples;

SET client_encoding = 'LATIN1';
SELECT is(exparray_text_send(exparray(a)), array_send(a), 'binary text is in the client''s encoding')
FROM (SELECT ARRAY[chr(233), NULL]) AS s (a);
RESET client_encoding;

SELECT throws_ok('SELECT exparray_fill(true, 68000000)::jsonb', '54000', NULL,
                 'too many elements for a jsonb');

SELECT * FROM finish();
