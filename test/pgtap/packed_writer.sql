-- The writer finds the small way to hold a series, and is right where a length or a count takes another byte.
SELECT no_plan();

CREATE TABLE draws AS SELECT i, abs(hashint4(i) % 1000000) AS r, abs(hashint4(-i) % 100) AS chance FROM generate_series(1, 10240) AS i;

CREATE FUNCTION bits_for_each(element text, expression text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    bits numeric;
BEGIN
    EXECUTE format('SELECT pg_column_size(exparray_agg((%s)::%s ORDER BY i)::exparray_%2$s(packed)) * 8.0 / count(*) FROM draws',
                   expression, element) INTO bits;
    RETURN round(bits, 2);
END $$;

-- Each limit is a little over what the series' randomness takes.
SELECT cmp_ok(bits_for_each(element, expression), '<=', most, expression) FROM (VALUES
    ('int8', 'r % 256', 8.3),
    ('int8', 'CASE WHEN chance < 2 THEN r ELSE r % 256 END', 9.5),
    ('int8', 'CASE WHEN chance < 40 THEN 64 + r % 64 ELSE r % 64 END', 7.3),
    ('float8', 'r % 4096 * 0.01::float8', 14.2),
    ('float8', 'r % 4096 / 60::float8', 12.4),
    ('uuid', $$lpad(to_hex(i * 37), 16, '0') || left(md5(i::text), 16)$$, 65),
    ('text', 'md5((r % 4)::text)', 3.5)
) AS cases (element, expression, most);

SELECT is(array_agg(encoding), '{dictionary}', 'a few texts are held as a dictionary')
FROM exparray_storage((SELECT exparray_agg(md5((r % 4)::text)) FROM draws)::exparray_text(packed)) WHERE blocks > 0;

CREATE TABLE suffixes (plain exparray_text(plain), packed exparray_text(packed));
INSERT INTO suffixes
SELECT a, a FROM generate_series(126, 130) AS size,
     LATERAL (SELECT exparray_agg(repeat(md5(''), 8) || CASE WHEN i % 50 = 0 THEN repeat('~', size) ELSE lpad(i::text, 4, '0') END ORDER BY i)
              FROM generate_series(1, 1000) AS i) AS made (a);
SELECT is(array_agg(DISTINCT encoding), '{prefixes}', 'texts with a long common start are held as prefixes')
FROM suffixes, exparray_storage(packed) WHERE blocks > 0;
SELECT is(count(*), 5::int8, 'and come back, with suffixes of about 128 bytes') FROM suffixes WHERE packed = plain;

SELECT is(packed::text || encoding, plain::text || 'short', 'the longest short value keeps its last NULL')
FROM (SELECT exparray_agg(CASE WHEN chance < 50 AND i < 255 THEN hashint8extended(i, 0) END ORDER BY i) FROM draws WHERE i <= 255) AS made (plain),
     CAST(plain AS exparray_int8(packed)) AS packed, exparray_storage(packed);

CREATE FUNCTION edited() RETURNS exparray_int8 LANGUAGE plpgsql
AS 'DECLARE a exparray_int8 := exparray_fill(0::int8, 200); BEGIN a[1] := 1; RETURN a; END';
CREATE TABLE twins (packed exparray_int8(packed), plain exparray_int8, turn int4);
INSERT INTO twins SELECT a, a, turn FROM (SELECT edited() AS a, generate_series(1, 2) AS turn) AS shared;
SELECT is(array_agg(DISTINCT format), '{1}', 'packing a result does not pack it for its other consumers')
FROM twins, exparray_storage(plain);

-- An edit frees the bytes that storing the variable made.
CREATE TABLE stored (a exparray_int8(packed));
CREATE FUNCTION kept_after_stores() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    v stored.a%TYPE := (SELECT exparray_agg(r::int8) FROM draws WHERE i <= 1000);
BEGIN
    FOR i IN 1 .. 50 LOOP
        v[i] := 0;
        INSERT INTO stored VALUES (v);
    END LOOP;
    RETURN (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray packed');
END $$;
SELECT cmp_ok(kept_after_stores(), '<=', 2::int8, 'a variable keeps its packed bytes only until it is edited');

-- The unpacked value and the built-in array take two times the plain size.
CREATE EXTENSION probe;
CREATE TABLE long_texts (packed exparray_text(packed), plain_size int4);
INSERT INTO long_texts SELECT a, pg_column_size(a) FROM (SELECT exparray_agg(repeat(md5(i::text), 4)) FROM draws) AS made (a);
SELECT cmp_ok(memory::numeric, '<', 2.5 * plain_size, 'unpacking keeps the texts of one block at a time')
FROM (SELECT plain_size, CASE WHEN exparray_to_array(packed) IS NOT NULL THEN probe_memory('ExprContext') END AS memory FROM long_texts) AS measured;

SELECT finish();
