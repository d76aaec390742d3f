-- The fixed bytes of format 130 can be read, and damage to them raises XX001.
\ir ../fixtures/bytes.sql
\if :big_endian
    \echo '1..0 # SKIP the fixture is little-endian'
    \quit
\endif
\ir ../fixtures/slow.sql
\ir ../fixtures/format130.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE VIEW cases AS
SELECT *, decode(hex, 'hex') AS bytes, format('%s, %s of %s', layout, count, type) AS name,
       format('coalesce((SELECT expmap_agg(%s, %s) FROM generate_series(1, %s) AS i), ''{}'')', key, value, count) AS made
FROM format130;

-- The text of an expression in which m is the map that the bytes stand for, or the error's SQLSTATE.
CREATE FUNCTION over_bytes(type text, bytes bytea, expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM (SELECT probe_fenced(from_bytes($1, NULL::%s), false) OFFSET 0) AS given (m)', expression, type)
    INTO result USING bytes;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

CREATE FUNCTION over_plain(c cases, expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM (SELECT %s OFFSET 0) AS made (m)', expression, c.made) INTO result;
    RETURN result;
END $$;

\set reads 'md5(ROW(m, cardinality(m), expmap_last_key(m), ARRAY(SELECT ROW(m[k], expmap_next_key(m, k), expmap_prev_key(m, k)) FROM unnest(expmap_keys(m)) AS k))::text)'
SELECT is(over_bytes(type, bytes, :'reads'), over_plain(cases, :'reads'), name) FROM cases;
SELECT is(get_byte(bytes, 1) & 3, CASE layout WHEN 'frames' THEN 3 WHEN 'compact' THEN 2 WHEN 'fences' THEN 1 ELSE 0 END, 'the layout of ' || name) FROM cases;
SELECT is(over_plain(cases, format('to_bytes(m::%s(packed))', type)), bytes::text, 'today''s bytes of ' || name)
FROM cases WHERE layout IN ('compact', 'frames');
SELECT is(over_bytes('expmap_int8_float8', '\x82030314bd0501140a020002023219000231', 'm'), '{"10": 0.5, "20": 0.25, "30": 1}',
          'the specification''s example of frames');

SELECT is(ARRAY(SELECT DISTINCT over_bytes(type, substr(bytes, 1, kept), 'expmap_values(m)')
                FROM generate_series(0, length(bytes) - 1) AS kept),
          '{XX001}', 'cut anywhere: ' || name) FROM cases;
SELECT is(over_bytes(type, bytes || '\x00', 'expmap_values(m)'), 'XX001', 'a byte too many: ' || name) FROM cases;

-- Offsets count from the byte of the format.
SELECT is(ARRAY(SELECT DISTINCT over_bytes(type, overlay(bytes PLACING patch::bytea FROM at + 1), expression)
                FROM unnest(ARRAY['m::text', 'm[expmap_first_key(m)]', 'expmap_delete(m, NULL)']) AS expression), '{XX001}', damage)
FROM cases JOIN (VALUES
    (2, 'kinds that it has not', 1, '\x07'), (2, 'offsets of four bytes', 1, '\x26'), (2, 'wider values', 1, '\x46'),
    (2, 'no flag for the bitmap', 1, '\x02'), (2, 'a stamp that it has not', 1, '\x0e'), (2, 'more entries', 2, '\x03'),
    (2, 'another key type', 3, '\x11'), (2, 'another value type', 4, '\x17'), (2, 'a key past the end', 6, '\x03'),
    (1024, 'too many entries', 2, '\x81'), (1024, 'a frame with an s', 1, '\x13'), (1024, 'an unknown kind', 6, '\x03'),
    (1024, 'decimals of an integer', 6, '\x02'), (1024, 'cells that it has not', 10, '\x01'), (1024, 'cells of 57 bits', 15, '\x39'),
    (2100, 'an unknown flag, in blocks', 1, '\x05'), (2100, 'no flag for the fences', 1, '\x00'), (2100, 'reserved bytes', 2, '\x01'),
    (2100, 'a stamp for numbers', 4, '\x01'), (2100, 'keys that are too long', 8, '\xffff'), (2100, 'no keys', 8, '\x00'),
    (2100, 'fences that are too long', 13, '\xff'), (2100, 'fences of another type', 20, '\x17'),
    (2100, 'keys in format 1', 52, '\x01'), (2100, 'keys with a lower bound', 64, '\x02'),
    (2100, 'values of another type', 117, '\x17'), (2100, 'fewer values', 121, '\x33'))
    AS damages (count, damage, at, patch) USING (count)
WHERE type LIKE '%int8';

-- A changed byte may leave a sound map. But no reader may stray, which the fence would make a crash.
SELECT is(ARRAY(SELECT DISTINCT outcome
                FROM generate_series(0, length(bytes) - 1, CASE WHEN :slow THEN 23 ELSE 1 END) AS at,
                     unnest(ARRAY[get_byte(bytes, at) # 1, get_byte(bytes, at) # 128]) AS changed,
                     over_bytes(type, set_byte(bytes, at, changed),
                                'num_nulls(m[expmap_last_key(m)], m[expmap_first_key(m):], expmap_take(m, expmap_keys(m))) >= 0') AS outcome
                WHERE outcome NOT IN ('true', 'XX001')),
          '{}', 'any byte changed: ' || name) FROM cases WHERE count BETWEEN 2 AND 2100 AND key NOT LIKE '%9000%';

SELECT finish();
