-- The flat format of maps: its bytes, damage, and how much of a stored one is read.
\ir ../fixtures/bytes.sql
\if :big_endian
    \echo '1..0 # SKIP the bytes are little-endian'
    \quit
\endif
\ir ../fixtures/storage.sql
\ir include/oracle.sql
SELECT no_plan();

-- These bytes and this hash are in users' tables and indexes, and must stay readable.
CREATE VIEW sample AS
SELECT '{"b": null, "a": 7}'::expmap_text_int8 AS m, decode(
    '81000000'
    'e00000000100ffff19000000020000000100000000000000'
    '00000000080000001000000000000000'
    '14000000610000001400000062000000'
    'c000000001010800140000000200000001000000000000000200000000000000'
    '07000000000000000000000000000000', 'hex') AS bytes;
SELECT is(to_bytes(m), bytes, 'the bytes of a map') FROM sample;
SELECT is(to_bytes(expmap_put(expmap_delete(expmap_put(m, 'c', 1), 'c'), 'a', 7)), bytes, 'whatever led to it') FROM sample;
SELECT is(from_bytes(bytes, m), m, 'they read back') FROM sample;
SELECT is(expmap_hash(m), -248560482, 'its hash') FROM sample;

CREATE FUNCTION patched(bytes bytea, at int, number int8, width int DEFAULT 4) RETURNS bytea
LANGUAGE sql RETURN overlay(bytes PLACING little_endian(number, width) FROM at - 3);

SELECT is(ARRAY(SELECT DISTINCT outcome(format(query, format('from_bytes(%L, NULL::expmap_text_int8)', damaged)))
                FROM unnest(ARRAY['SELECT %s::text', $$SELECT expmap_put(%s, 'a', 1)$$, 'SELECT expmap_values(%s)']
                            || CASE WHEN is_in_header THEN ARRAY[$$SELECT (%s)['a']$$, 'SELECT cardinality(%s)'] END) AS query),
          '{error XX001}', damage)
FROM sample, LATERAL (VALUES
    ('no bytes', ''::bytea, true), ('a byte missing', substr(bytes, 1, length(bytes) - 1), true),
    ('a byte too many', bytes || '\x00', true), ('another version', patched(bytes, 4, 130, 1), true),
    ('a flag', patched(bytes, 5, 1, 1), true), ('an exparray', to_bytes('{1,2,3,4,5,6}'::exparray_int8), true),
    ('keys that are too long', patched(bytes, 8, 4000), true), ('keys that are too short', patched(bytes, 8, 16), true),
    ('compressed keys', patched(bytes, 8, 226), true), ('another key type', patched(bytes, 16, 17), true),
    ('fewer keys', patched(bytes, 20, 1), true), ('another lower bound', patched(bytes, 24, 0), true),
    ('values that are too long', patched(bytes, 64, 4000), true), ('another value type', patched(bytes, 72, 701), true),
    ('keys out of order', patched(bytes, 52, ascii('c'), 1), false), ('equal keys', patched(bytes, 52, ascii('b'), 1), false),
    ('a key that is too long', patched(bytes, 48, 4000), false)) AS damages (damage, damaged, is_in_header);

SELECT CASE WHEN :slow THEN 20000 ELSE 200000 END AS count \gset
CALL create_stored('numbers', 'expmap_int8_int8', 'external', 'pglz');
CALL create_stored('words', 'expmap_text_text', 'external', 'pglz');
CALL create_stored('squeezed', 'expmap_text_text', 'extended', 'pglz');
INSERT INTO numbers SELECT 1, expmap_agg(2 * i, i) FROM generate_series(1, :count) AS i;
INSERT INTO words SELECT 1, expmap_agg('k' || 2 * i, 'v' || i) FROM generate_series(1, :count) AS i;
INSERT INTO squeezed SELECT n, expmap_agg('k' || 2 * i, 'v' || i) FROM unnest('{1,100,5000}'::int[]) AS n, generate_series(1, n) AS i
GROUP BY n;
SELECT is(ARRAY[form_of('squeezed', 1), form_of('squeezed', 100), form_of('squeezed', 5000)],
          '{short,compressed,compressed out of line}', 'the forms');

SELECT cmp_ok(chunks_read_by(relation, query), '<=', most::int8, query)
FROM (VALUES ('numbers'::regclass, 'SELECT a[1234] FROM numbers', 20), ('numbers', 'SELECT cardinality(a) FROM numbers', 3),
             ('numbers', 'SELECT expmap_last_key(a) FROM numbers', 4), ('words', $$SELECT a['k1234'] FROM words$$, 40))
    AS cases (relation, query, most);
SELECT is(count(*) FILTER (WHERE a[i] IS NOT DISTINCT FROM CASE WHEN i % 2 = 0 AND i > 0 THEN i / 2 END
                             AND expmap_next_key(a, i) = i + 2 - i % 2), count(*), 'numbers are found, by parts and from the cache')
FROM numbers, generate_series(0, :count, 997) AS i;
SELECT is(count(*) FILTER (WHERE a['k' || i] IS NOT DISTINCT FROM CASE WHEN i % 2 = 0 AND i <= 2 * n THEN 'v' || i / 2 END),
          count(*), 'and so are words, however they are stored')
FROM (SELECT a, :count FROM words UNION ALL SELECT a, id FROM squeezed) AS maps (a, n), generate_series(2, 10002, 101) AS i;

CREATE FUNCTION read_after_truncate() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    m expmap_int8_int8;
BEGIN
    SELECT a INTO m FROM numbers;
    TRUNCATE numbers;
    RETURN m[10];
END $$;
SELECT is(read_after_truncate(), 5::int8, 'a variable keeps its map when the table is emptied');

SELECT finish();
