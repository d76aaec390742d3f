-- Sets, and passes over numbers with NULLs among them, beside plain SQL on built-in arrays. The lengths
-- lie around those of the kernels' vectors, parts and strands.
\ir include/oracle.sql
SELECT no_plan();
SET jit = off;
SELECT setseed(0.25) \gset

-- Zeros are common, because the slot of a NULL is zero too.
CREATE TABLE families (element text, value text, is_number bool);
INSERT INTO families VALUES
    ('int2', '(random() * 65000 - 32500)::int2', true),
    ('int4', '(random() * size)::int4', true),
    ('int4', '(random() * 4e9 - 2e9)::int4', true),
    ('int8', $$('{-9223372036854775808,9223372036854775807,-1,0}'::int8[])[1 + random() * 3]$$, true),
    ('int8', '-(random() * size * 4)::int8 * 4294967297', true),
    ('float4', '(random() * size)::int / 4.0', true),
    ('float8', $$coalesce(('{NaN,-NaN,-0,0,Infinity,-Infinity}'::float8[])[random() * 50], round(random() * size * 4) - 9)$$, false),
    ('uuid', 'md5((random() * size)::int::text)::uuid', false),
    ('text', '(random() * size)::int', false);

CREATE FUNCTION differences(element text, value text, is_number bool) RETURNS text[] LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.made(size int, nulls float8, is_sorted bool) RETURNS %1$s[] LANGUAGE sql AS $b$
            SELECT ARRAY(SELECT e FROM (SELECT CASE WHEN random() >= nulls THEN (%2$s)::%1$s END
                                        FROM generate_series(1, size) OFFSET 0) AS made (e)
                         ORDER BY CASE WHEN is_sorted THEN e END) $b$;
        CREATE TEMP TABLE pairs AS
        SELECT size, p, q, p::exparray_%1$s AS a, q::exparray_%1$s AS b, p[size / 2] AS x,
               p[:size - 2] || ARRAY[CASE WHEN p[size - 1] IS NULL THEN %3$L::%1$s END, p[size]] AS altered
        FROM (SELECT size, pg_temp.made(size, nulls, is_sorted) AS p, pg_temp.made(size, other_nulls, is_sorted) AS q
              FROM (VALUES (33, 0.1, 0, false), (70, 1, 0.5, false), (300, 0.5, 0.5, true), (2049, 0.99, 0.1, false),
                           (4097, 0, 0.1, true), (9000, 0.1, 0.1, false)) AS shapes (size, nulls, other_nulls, is_sorted)
              OFFSET 0) AS made;
        CREATE OR REPLACE FUNCTION pg_temp.wrong() RETURNS SETOF text LANGUAGE plpgsql AS $b$
        DECLARE
            r record; a exparray_%1$s; b a%%TYPE; p %1$s[]; q p%%TYPE; some_of_p p%%TYPE;
        BEGIN
            FOR r IN SELECT * FROM pairs, unnest('{f,t}'::bool[]) AS is_edited LOOP
                a := r.a; b := r.b; p := r.p; q := r.q;
                some_of_p := array_remove(p[r.size - 29:], NULL);
                IF r.is_edited THEN
                    a[1] := a[1]; b[1] := b[1];
                END IF;
                RETURN QUERY SELECT format('%%s of %%s', name, r.size) FROM (VALUES
                    ('casts', a::%1$s[]::text = p::text AND p::exparray_%1$s::text = p::text),
                    ('distinct', exparray_distinct(a)::%1$s[] = ARRAY(SELECT DISTINCT unnest(p) ORDER BY 1)),
                    ('union', exparray_union(a, b)::%1$s[] = ARRAY(SELECT unnest(p) UNION SELECT unnest(q) ORDER BY 1)),
                    ('intersect', exparray_intersect(a, b)::%1$s[] = ARRAY(SELECT unnest(p) INTERSECT SELECT unnest(q) ORDER BY 1)),
                    ('except', exparray_except(a, b)::%1$s[] = ARRAY(SELECT unnest(p) EXCEPT SELECT unnest(q) ORDER BY 1)),
                    ('unique', exparray_unique(a)::text = ARRAY(
                        SELECT (array_agg(e ORDER BY i))[1] FROM unnest(p) WITH ORDINALITY AS u (e, i) GROUP BY e ORDER BY min(i))::text),
                    ('@> its own', a @> some_of_p::exparray_%1$s),
                    ('@> others', (a @> array_remove(q[:30], NULL)::exparray_%1$s) = (p @> array_remove(q[:30], NULL))),
                    ('@> more', exparray_distinct(a) @> exparray_remove(a, NULL)
                                AND (b[:30] @> exparray_remove(a, NULL)) = (q[:30] @> array_remove(p, NULL))),
                    ('&&', (a && b[:30]) = (p && q[:30])),
                    ('=', a = p::exparray_%1$s AND a <> r.altered::exparray_%1$s),
                    ('<', (a < r.altered::exparray_%1$s) = (p < r.altered) AND (a < b) = (p < q)),
                    ('min', exparray_min(a) IS NOT DISTINCT FROM (SELECT unnest(p) ORDER BY 1 LIMIT 1)),
                    ('argmin', exparray_argmin(a) IS NOT DISTINCT FROM (
                        SELECT i FROM unnest(p) WITH ORDINALITY AS u (e, i) WHERE e IS NOT NULL ORDER BY e, i LIMIT 1)),
                    ('argmax', exparray_argmax(a) IS NOT DISTINCT FROM (
                        SELECT i FROM unnest(p) WITH ORDINALITY AS u (e, i) WHERE e IS NOT NULL ORDER BY e DESC, i LIMIT 1)),
                    ('top', exparray_top(a, 40)::%1$s[] = ARRAY(SELECT unnest(array_remove(p, NULL)) ORDER BY 1 DESC LIMIT 40)),
                    ('filter', exparray_filter(a, '<=', r.x)::text = ARRAY(SELECT e FROM unnest(p) AS e WHERE e <= r.x)::text),
                    ('where', exparray_where(a, '>=', r.x)::text = ARRAY(
                        SELECT i FROM unnest(p) WITH ORDINALITY AS u (e, i) WHERE e >= r.x)::text),
                    ('reverse', exparray_reverse(a)::text = ARRAY(SELECT e FROM unnest(p) WITH ORDINALITY AS u (e, i) ORDER BY i DESC)::text),
                    ('take', exparray_take(a, ARRAY(SELECT nullif(i %% 700, 9) FROM generate_series(-3, 900) AS i)::exparray_int4)::text
                             = ARRAY(SELECT listed[nullif(i %% 700, 9)] FROM (SELECT p[:699] OFFSET 0) AS l (listed), generate_series(-3, 900) AS i)::text),
                    ('fill', exparray_fill(r.x, r.size)::text = array_fill(r.x, ARRAY[r.size])::text),
                    ('fill_forward', exparray_fill_forward(a)::text = ARRAY(
                        SELECT first_value(e) OVER (PARTITION BY seen ORDER BY i)
                        FROM (SELECT e, i, count(e) OVER (ORDER BY i) FROM unnest(p) WITH ORDINALITY AS u (e, i)) AS c (e, i, seen) ORDER BY i)::text),
                    ('shuffle', exparray_sort(exparray_shuffle(a)) = exparray_sort(a))
                    %4$s
                ) AS checks (name, is_right) WHERE is_right IS NOT TRUE;
            END LOOP;
        END $b$ $make$,
        element, value, CASE element WHEN 'uuid' THEN repeat('0', 32) ELSE '0' END,
        CASE WHEN is_number THEN $more$,
            ('sum', exparray_sum(a) IS NOT DISTINCT FROM exparray_sum(exparray_remove(a, NULL))),
            ('cumsum', exparray_cumsum(a)::text = ARRAY(SELECT sum(e) OVER (ROWS UNBOUNDED PRECEDING) FROM unnest(p) AS e)::text),
            ('dot', exparray_dot(a, b) IS NOT DISTINCT FROM (
                SELECT exparray_dot(exparray_agg(e), exparray_agg(f)) FROM unnest(p, q) AS u (e, f) WHERE num_nulls(e, f) = 0))
        $more$ END);
    RETURN ARRAY(SELECT pg_temp.wrong());
END $$;

SELECT format($$SELECT is(differences(%L, %L, %L), '{}', %L)$$, element, value, is_number, element || ': ' || value),
       'DROP TABLE pairs; DROP FUNCTION pg_temp.made'
FROM families \gexec

SELECT is(exparray_distinct('{-1,0,-0,1}'::exparray_float8)::text, '{-1,-0,1}', 'the same zero is kept as of unsorted floats');
SELECT is(exparray_union('{1.0,1,2}'::exparray_numeric, '{1.00,2.0,3}'::exparray_numeric)::text, '{1.0,2,3}',
          'of equal elements, the first is kept');

SELECT finish();
