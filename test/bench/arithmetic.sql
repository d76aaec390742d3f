-- Arithmetic and statistics, beside the same SQL over unnest, a bare C loop, and pgvector.

CREATE EXTENSION bare_loops;

-- a and b hold n random elements each: floats below 1, or integers whose sums do not overflow.
\set two_arrays 'a := ARRAY(SELECT CASE WHEN e < 1 THEN e ELSE e / 1024 END FROM unnest(a) AS e); '
\set two_arrays :two_arrays 'b := exparray_reverse(a::exparray_ELEMENT); a[1] := a[1]; b[1] := b[1];'

CREATE TABLE arithmetic (name text, ours text, usual text);
INSERT INTO arithmetic VALUES
    ('a := a + b', 'a := a + b;', 'a := ARRAY(SELECT p + q FROM unnest(a, b) AS pairs (p, q));'),
    ('a := a * 2, and back', 'a := a * 2; a := a / 2;',
     'a := ARRAY(SELECT e * 2 FROM unnest(a) AS e); a := ARRAY(SELECT e / 2 FROM unnest(a) AS e);'),
    ('dot', 'result := exparray_dot(a, b);',
     'SELECT sum(p::float8 * q) INTO result FROM unnest(a, b) AS pairs (p, q);'),
    ('median', 'result := exparray_median(a);',
     'SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY e) INTO result FROM unnest(a) AS e;'),
    ('stddev', 'result := exparray_stddev(a);',
     'SELECT stddev_samp(e) INTO result FROM unnest(a) AS e;'),
    ('filter, half', $$b := exparray_filter(a, '<', x);$$,
     'b := ARRAY(SELECT e FROM unnest(a) AS e WHERE e < x);'),
    ('sum_agg, 4 rows', 'SELECT exparray_sum_agg(a)::TYPE INTO b FROM generate_series(1, 4);',
     'b := ARRAY(SELECT sum(e) FROM generate_series(1, 4), unnest(a) WITH ORDINALITY AS u (e, place)
                 GROUP BY place ORDER BY place);');

INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, usual,
                   best, usual_name, best_name, best_is_limit, target)
SELECT 'arithmetic', name, element, size, turns, usual_turns, 'result float8;',
       :'two_arrays' || 'x := exparray_median(a::exparray_ELEMENT);'
           || 'k := bare_load(a::ELEMENT[], b::ELEMENT[]);',
       ours, usual, 'result := bare_' || bare || '_ELEMENT();', 'over unnest', 'bare loop', true,
       target
FROM (VALUES
    (1, 'a := a + b', 'float8', 1000000, 50, 1, 'add', 200),
    (2, 'a := a + b', 'int8', 1000000, 50, 1, 'add', 200),
    (3, 'dot', 'float8', 1000000, 50, 1, 'dot', 500),
    (4, 'dot', 'float4', 1536, 100000, 200, 'dot', 900),
    (5, 'median', 'float8', 1000000, 20, 1, 'count', 80),
    (6, 'filter, half', 'float8', 1000000, 20, 1, 'filter', 80),
    (7, 'a := a * 2, and back', 'float4', 1000000, 20, 1, NULL, 1),
    (8, 'stddev', 'float8', 1000000, 20, 1, NULL, 1),
    (9, 'sum_agg, 4 rows', 'float8', 100000, 20, 1, NULL, 1)
) AS figures (place, name, element, size, turns, usual_turns, bare, target)
JOIN arithmetic USING (name) ORDER BY place;

INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name,
                   target)
SELECT 'arithmetic on ten', name, element, 10, 2000, 'result float8;',
       'a := ARRAY(SELECT generate_series(1, n)); b := a; x := n / 2;', ours, usual, 'over unnest', 1
FROM arithmetic, unnest('{int8,float8,numeric}'::text[]) AS element
ORDER BY name, element;

SELECT EXISTS (SELECT FROM pg_available_extensions WHERE name = 'vector') AS has_pgvector \gset
\if :has_pgvector
    CREATE EXTENSION vector;
    INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual,
                       usual_name, target)
    SELECT 'arithmetic beside pgvector', name, 'float4', 1536, 100000,
           'result float8; u vector; w vector;',
           :'two_arrays' || 'u := a::float4[]; w := b::float4[];', ours, pgvector, 'pgvector', 1
    FROM (VALUES ('dot', 'result := inner_product(u, w);'), ('a := a + b', 'u := u + w;'))
        AS twins (name, pgvector) JOIN arithmetic USING (name);
\endif
