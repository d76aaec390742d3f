-- A query edits a short value flat, and a long one expanded. Both give the bytes of a plain cast.
\ir ../fixtures/bytes.sql
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;

CREATE TABLE kinds (element text, maker text);
INSERT INTO kinds VALUES
    ('bool', 'g % 3 = 0'), ('int2', 'g'), ('int8', 'g'), ('uuid', 'md5(g::text)'),
    ('text', $$repeat('x', g % 7)$$), ('numeric', 'g / 7.0');

-- Every length to 70, then lengths on both sides of 4,096 bytes for each width, and of 64 kB for some.
SELECT format($$
    CREATE TABLE rows_%1$s AS
    SELECT m, m::exparray_%1$s(plain) AS a, m::exparray_%1$s(packed) AS p, x
    FROM (SELECT generate_series(0, 70)
          UNION SELECT edge + generate_series(-5, 5)
                FROM unnest('{128, 254, 500, 509, 1920, 2036, 3620, 4072}'::int[]) AS edge
          UNION SELECT generate_series(200, 420, 3)
          UNION VALUES (8188), (8190)) AS lengths (length),
         unnest('{1, 5}'::int[]) AS null_stride,
         LATERAL (SELECT ARRAY(SELECT CASE WHEN g %% null_stride <> 2 THEN (%2$s)::%1$s END
                               FROM generate_series(1, length) AS g)) AS models (m),
         LATERAL (VALUES (m[1]), (NULL)) AS added (x)
    WHERE length %% %3$s = 0$$, element, maker, CASE WHEN :'slow' THEN 23 ELSE 1 END)
FROM kinds \gexec

CREATE TABLE edits (ours text, builtin text);
INSERT INTO edits VALUES
    ('a || x', 'm || x'), ('x || a', 'x || m'), ('a || a', 'm || m'),
    ('a[2:] || a[:3]', 'm[2:] || m[:3]'), ('a[3:cardinality(a) - 1]', 'm[3:cardinality(m) - 1]'),
    ('a || x || x || x', 'm || x || x || x'), ('(a || a)[2:4]', '(m || m)[2:4]'),
    ('p || x', 'm || x'), ('a || a[:0]', 'm'), ('a[:0] || p', 'm'), ('p || p || x', 'm || m || x'),
    ('trim_array(a || x, 1)', 'trim_array(m || x, 1)'), ('a[:5] || a[64:130]', 'm[:5] || m[64:130]');

SELECT plan(count(*)::int + 10) FROM kinds, edits;

SELECT is_empty(format('SELECT cardinality(m) FROM rows_%s
                        WHERE to_bytes(%s) IS DISTINCT FROM to_bytes(exparray(%s))',
                       element, ours, builtin),
                format('%s, for %s', ours, element))
FROM kinds, edits;

SELECT is_empty($$SELECT m FROM rows_text WHERE to_bytes(m::exparray_text) <> to_bytes(m::text::exparray_text)$$,
                'a cast gives the bytes that input does');

-- This comes before any other edit of a variable, since functions can share what is learnt.
CREATE FUNCTION form_as_declared(source int4[], edits bool) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := source;
    form text := probe_form(a);
BEGIN
    IF edits THEN
        a[1] := 0;
    END IF;
    RETURN form;
END $$;
SELECT is(ARRAY(SELECT form_as_declared('{1,2}', edits) FROM unnest('{f,f,t,f}'::bool[]) AS edits),
          '{flat,flat,flat,read-only}',
          'a short built-in array is cast to a flat value, until the function has edited one');

CREATE FUNCTION first_difference() RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := '{}';
    m text[] := '{}';
BEGIN
    FOR turn IN 1..2400 LOOP
        IF turn % 1200 < 600 THEN
            m := m || turn::text;
            IF turn % 3 = 0 THEN a := a || turn::text; ELSE SELECT a || turn::text INTO a; END IF;
        ELSE
            m := m[2:];
            IF turn % 3 = 0 THEN a := a[2:]; ELSE a := (SELECT a[2:]); END IF;
        END IF;
        IF to_bytes(a) IS DISTINCT FROM to_bytes(exparray(m)) THEN
            RETURN turn;
        END IF;
    END LOOP;
    RETURN NULL;
END $$;
SELECT is(first_difference(), NULL, 'a variable grows and shrinks across the boundary');

SELECT is(exparray_position(exparray(m), nil), array_position(m, nil),
          format('the nil uuid is not taken for the zeros of a NULL in %s', m))
FROM CAST(repeat('0', 32) AS uuid) AS nil,
     LATERAL (VALUES (ARRAY[NULL, nil]), (ARRAY[NULL, md5('x')::uuid]), (ARRAY[nil, NULL])) AS v (m);

-- Zeros, special values, one digit and many, and scales that need the long header.
SELECT is_empty($$
    WITH numbers AS (
        SELECT round(number, scale) AS x
        FROM unnest('{0, 1, -1, 7, 10000, 70000, 10007, 0.0007, 1e300, NaN, Infinity}'::numeric[]) AS number,
             unnest('{0, 4, 5, 63, 64, 300}'::int[]) AS scale)
    SELECT x, y FROM numbers AS first (x), numbers AS second (y)
    WHERE exparray_has(exparray(ARRAY[y]), x) IS DISTINCT FROM (x = y)$$,
    'a search finds a numeric at any scale, and no other');

CREATE FUNCTION forms_of_results(n int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    declared exparray_int4 := exparray_fill(1, n);
    assigned exparray_int4;
BEGIN
    assigned := exparray_fill(1, n);
    RETURN concat_ws(' ', probe_form(declared), probe_form(assigned), probe_form(exparray_fill(1, n)));
END
$$;
SELECT is(forms_of_results(3), 'read-only read-only flat',
          'a short result is expanded only if it goes into a variable');

SELECT exparray_create_type('exparray_int4', 'grid') \gset
CREATE FUNCTION forms_of_joins(n int) RETURNS text LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    g grid := ARRAY[exparray_fill(1, n)];
    in_query text := (SELECT probe_form(g[1] || n));
BEGIN
    RETURN concat_ws(' ', in_query, probe_form(g[1] || n));
END
$$;
SELECT is(ARRAY[forms_of_joins(100), forms_of_joins(2000), forms_of_joins(20000)],
          '{flat flat,flat read-write,read-write read-write}',
          'only a query joins a row that is long enough to be opened');

-- A built-in array may hold an element with a one-byte header, though the server's own functions make none.
SELECT CASE WHEN :'big_endian' THEN skip('the header is little-endian')
            ELSE is(to_bytes(exparray(from_bytes(substr(to_bytes(m), 1, 20) || '\x03000000'::bytea, m))),
                    to_bytes(exparray(m)), 'a cast gives such an element a full header') END
FROM CAST('{""}' AS text[]) AS m;

SELECT * FROM finish();
