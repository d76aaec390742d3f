-- The bytes on disk: those of format 1 can be read, and are what every way to a value writes.
\ir ../fixtures/bytes.sql
\if :big_endian
    \echo '1..0 # SKIP the fixture is little-endian'
    \quit
\endif
\ir ../fixtures/format1.sql

SET DateStyle = ISO;
SET TimeZone = UTC;
CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);
SELECT count(exparray_create_type(element)) AS created
FROM (SELECT element::regtype FROM format1 EXCEPT SELECT element FROM exparray_types()) AS missing
\gset

CREATE VIEW cases AS
SELECT type, format1.element, literal, format('%s %s', format1.element, literal) AS name,
       decode(replace(hex, 'xxxxxxxx', encode(little_endian(known.element::int8, 4), 'hex')),
              'hex') AS bytes
FROM format1 JOIN exparray_types() AS known ON known.element = format1.element::regtype;

-- Evaluates an expression in which a is the value that the bytes stand for.
CREATE FUNCTION over_bytes(c cases, expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM from_bytes($1, NULL::%s) AS a', expression, c.type)
    INTO result USING c.bytes;
    RETURN result;
END
$$;

SELECT plan(6 * count(*)::int + 1) FROM format1;

SELECT is_empty($$
    SELECT element FROM exparray_types() EXCEPT SELECT element::regtype FROM format1
$$, 'the fixture has every standard type');

SELECT is(over_bytes(c, 'a'), literal, 'reads ' || name) FROM cases AS c;

SELECT is(over_bytes(c, 'ARRAY(SELECT a[i] FROM exparray_subscripts(a) AS i)'),
          regexp_replace(literal, '^\[.*?\]=', ''), 'subscripts ' || name)
FROM cases AS c;

SELECT is(over_bytes(c, format('to_bytes(%s)', format(way, literal, type, element))), bytes::text,
          format('%s writes %s', way_name, name))
FROM cases AS c, (VALUES
    ('input', '%L::%s'),
    ('a cast', 'exparray(%1$L::%3$s[])'),
    ('rearranging', 'exparray_reverse(exparray_reverse(a))'),
    -- Leaves NULL flags, old payloads and old slots behind in memory.
    ('editing', 'exparray_pop(exparray_append(exparray_cat(a, a), NULL), cardinality(a) + 1)')
) AS ways (way_name, way);

SELECT * FROM finish();
