-- The fixed bytes of format 2 can be read, and damage to them raises XX001.
\ir ../fixtures/bytes.sql
\if :big_endian
    \echo '1..0 # SKIP the fixture is little-endian'
    \quit
\endif
\ir ../fixtures/format2.sql
SELECT no_plan();

CREATE VIEW cases AS
SELECT *, decode(hex, 'hex') AS bytes, format('%s %s: %s', count, element, expression) AS name FROM format2;

-- The text of an expression in which a is the value that the bytes stand for, or the error's SQLSTATE.
CREATE FUNCTION over_bytes(element text, bytes bytea, expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM from_bytes($1, NULL::exparray_%s) AS a', expression, element) INTO result USING bytes;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

CREATE FUNCTION over_builtin(c cases, expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM (SELECT ARRAY(SELECT (%s)::%s FROM generate_series(1, %s) AS i)) AS made (a)',
                   expression, c.expression, c.element, c.count) INTO result;
    RETURN result;
END $$;

\set reads 'md5(ROW(a, a[2], a[cardinality(a)], a[2:50], array_dims(a))::text)'
SELECT is(over_bytes(element, bytes, :'reads'), over_builtin(cases, :'reads'), name) FROM cases;
SELECT is(over_bytes(element, bytes, $$SELECT encoding FROM exparray_storage(a) WHERE encoding <> 'header' LIMIT 1$$), encoding,
          'the encoding of ' || name) FROM cases;

SELECT is(ARRAY(SELECT DISTINCT over_bytes(element, substr(bytes, 1, kept), 'exparray_reverse(a)')
                FROM generate_series(0, length(bytes) - 1) AS kept),
          '{XX001}', 'cut anywhere: ' || name) FROM cases;
SELECT is(over_bytes(element, bytes || '\x00', 'exparray_reverse(a)'), 'XX001', 'a byte too many: ' || name) FROM cases;

-- Offsets count from the byte of the format. The one block starts at 24.
SELECT is(over_bytes(element, overlay(bytes PLACING patch::bytea FROM at + 1), 'a[1]'), 'XX001', damage)
FROM cases, (VALUES ('an unknown flag', 1, '\x04'), ('sizes of uneven blocks', 1, '\x90'), ('padding with no summary', 1, '\x01'), ('another length', 2, '\x04'), ('another type', 4, '\x17'),
                    ('the largest count', 8, '\xffffff07'), ('a count one block too large', 9, '\x04'),
                    ('an upper bound past int4', 12, '\xffffff7f'), ('too many blocks', 16, '\x02'),
                    ('a block past the end', 20, '\xff'), ('an encoding for another type', 24, '\x05'),
                    ('NULLs that it has not', 24, '\x82'), ('a width over 64', 28, '\x41')) AS damages (damage, at, patch)
WHERE expression = 'i * i * 7 % 13 - 5';

SELECT is(over_bytes('int4', '\x0280040017000000'::bytea || little_endian(blocks * 1024, 4) || little_endian(1, 4) || little_endian(blocks, 4)
                             || decode(repeat('00', blocks), 'hex'), 'a[4000000] IS NULL'), wanted, blocks || ' sizes')
FROM (VALUES (4096, 'true'), (4097, 'XX001')) AS limits (blocks, wanted);

-- The count of a summary is at 20, and its greatest element at 32.
\set summary 'ROW(exparray_min(a), exparray_max(a), exparray_sum(a), exparray_avg(a))'
SELECT is(over_bytes(element, bytes, :'summary'), over_builtin(cases, 'SELECT ROW(min(x), max(x), sum(x), avg(x)) FROM unnest(a) AS x'),
          'the summary of ' || name) FROM cases WHERE get_byte(bytes, 1) & 64 > 0;
SELECT is(over_bytes(element, overlay(bytes PLACING patch::bytea FROM at + 1), 'exparray_max(a)'), wanted, damage)
FROM cases, (VALUES ('a summary is believed', 32, '\x0700', '7'), ('a summary of nothing', 20, '\x00', 'XX001'),
                    ('a summary of too many', 20, '\x3d', 'XX001')) AS damages (damage, at, patch, wanted)
WHERE expression = 'i * i * 7 % 13 - 50';

-- The header of the dictionary is at 20, its directory at 44, and its entries at 195.
SELECT is(over_bytes(element, overlay(bytes PLACING patch::bytea FROM at + 1), read), 'XX001', damage || ': ' || read)
FROM cases, (VALUES ('uneven indexes', 1, '\x30'), ('no entries', 20, '\x00'), ('too few entries', 20, '\x13'),
                    ('more entries than elements', 22, '\x01'), ('no blocks of entries', 24, '\x00'),
                    ('too many of them', 24, '\xffffffff'), ('indexes past the end', 29, '\x7f'),
                    ('entries past the end', 44, '\xff'), ('an encoding of entries for another type', 195, '\x05')) AS damages (damage, at, patch),
     unnest(ARRAY['a[20]', 'a[19:20]', 'exparray_sum(a)']) AS read
WHERE element = 'int8' AND encoding = 'indexes';

-- Blocks that no writer makes, each beside a sound one of its kind. A type is its length and its OID.
CREATE FUNCTION one_block(type text, count int, block text) RETURNS bytea LANGUAGE sql
RETURN decode('0200' || type, 'hex') || little_endian(count, 4) || little_endian(1, 4) || little_endian(1, 4)
       || little_endian(length(decode(block, 'hex')), 4) || decode(block, 'hex');
CREATE FUNCTION nested_deltas(depth int) RETURNS text LANGUAGE sql
RETURN (SELECT '02' || string_agg('02' || to_hex(40 - i), '' ORDER BY i) || '0000010000' || repeat('00', depth - 1)
        FROM generate_series(1, depth - 1) AS i);
SELECT is(over_bytes(element, one_block(type, count, block), 'a[2]'), wanted, name)
FROM (VALUES ('text', 'ffff19000000'), ('int2', '020015000000'), ('uuid', '1000860b0000'),
             ('float4', '0400bc020000'), ('float8', '0800bd020000')) AS types (element, type) JOIN (VALUES
    ('text', 2, '0810 010602010061 0000010000', 'a', 'an index in the dictionary'),
    ('text', 2, '0810 010602010061 0002010000', 'XX001', 'an index just past it'),
    ('text', 2, '0810 010602010061 008080808008010000', 'XX001', 'an index far past it'),
    ('text', 2, '0710 0600 000161 000162', 'ab', 'prefixes that fit their block'),
    ('text', 1024, '07808008 a29d0600 00a08d06' || repeat('61', 100000) || repeat('0000', 1023), 'XX001', 'prefixes that outgrow it'),
    ('int2', 2, '02 0100010001 02 808008', '-32768', 'an outlier whose steps pass 16 bits'),
    ('int2', 2, '02 0000010001 02 8e8008', '7', 'and one whose number does'),
    ('int2', 2, '82 0000010100 01 0e', '7', 'a flag of 1'),
    ('int2', 2, '82 0000810201 00 01 0e', 'XX001', 'a flag of 257'),
    ('int2', 2, '09 00 0000010000', 'XX001', 'words of a short type'),
    ('uuid', 2, '09 00 0002010000 0004010000', '01000000-0000-0000-0200-000000000000', 'little-endian words'),
    ('uuid', 2, '09 02 0002010000 0004010000', 'XX001', 'words in no order'),
    ('float8', 2, '03 00 0201 feffffff0f 02 00', '2147483648', 'digits that grow past 32 bits'),
    ('float8', 2, '03 00 0000010001 02 8080808020 00', '4294967296', 'an outlier among digits that is past them'),
    ('float8', 2, '0a 04 0002010000 0002010000', '0.25000000000000006', 'a quotient and its distance'),
    ('float8', 2, '0a 00 0002010000 0002010000', 'XX001', 'a divisor of 0'),
    ('float4', 2, '0a 04 0002010000 0002010000', 'XX001', 'quotients of a float4'),
    ('int2', 40, nested_deltas(8), '0', 'streams eight deep'),
    ('int2', 40, nested_deltas(9), 'XX001', 'streams nine deep')
) AS blocks (element, count, block, wanted, name) USING (element);

CREATE FUNCTION detail_of(bytes bytea) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
BEGIN
    RETURN from_bytes(bytes, NULL::exparray_int2)::text;
EXCEPTION WHEN data_corrupted THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
    RETURN detail;
END $$;
SELECT matches(detail_of(set_byte(bytes, at, 11)), 'a later release', 'an unknown ' || what)
FROM cases, (VALUES ('encoding', 24), ('kind of stream', 25)) AS unknown (what, at) WHERE expression = 'i * i * 7 % 13 - 5';

-- The first elements of two short values are compared where they lie.
CREATE TABLE short (builtin text[], packed exparray_text(packed));
INSERT INTO short SELECT a, a FROM unnest(ARRAY['{}', '{NULL}', '{""}', '{a}', '{a,NULL}', '{a,b}', '{b,a}', '{NULL,a}', '[0:0]={a}',
                                                '[0:0]={b}', format('{%s}', md5('') || repeat('x', 400))]) AS literal,
                                   CAST(literal AS text[]) AS a;
SELECT is_empty('SELECT x.builtin, y.builtin FROM short AS x, short AS y
                 WHERE sign(btarraycmp(x.builtin, y.builtin)) <> exparray_cmp(x.packed, y.packed)', 'short values are in order');

SELECT finish();
