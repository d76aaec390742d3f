-- The standard types, and one of the user's own.
\set SHOW_CONTEXT never

SELECT * FROM exparray_types() ORDER BY type::text;

CREATE TYPE suit AS ENUM ('clubs', 'diamonds', 'hearts', 'spades');
SELECT exparray_create_type('suit');
SELECT exparray_sort('{spades,clubs}'::exparray_suit || 'hearts'::suit);

-- Ragged lists
SELECT exparray_create_type('exparray_suit', 'hands');
SELECT h[2] AS hand, h[2][1] AS card, to_jsonb(h)
FROM (VALUES ('[["clubs"], ["hearts", "spades"]]'::jsonb::hands)) AS v (h);

SELECT exparray_create_type('suit', 'again');
SELECT exparray_create_type('suit[]');
SELECT exparray_create_type('inet', repeat('n', 59));

\set VERBOSITY terse
SELECT exparray_drop_type('suit');
SELECT exparray_drop_type('exparray_suit');
SELECT exparray_drop_type('hands'), exparray_drop_type('exparray_suit');
DROP TYPE suit;
