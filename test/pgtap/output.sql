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

SELECT throws_ok('SELECT exparray_fill(true, 16777217)::jsonb', '54000', NULL,
                 'a jsonb that the server could not read back is refused');

-- Each way of writing an element, in an array, in a map, and a level further in.
CREATE TYPE pair AS (n int4, word text);
CREATE TABLE kinds (type regtype, value text);
INSERT INTO kinds VALUES
    ('bool', 'i % 3 = 0'), ('int2', '-i'), ('numeric', $$(ARRAY[i / 8.0, 'NaN', '-Infinity'])[i % 3 + 1]$$),
    ('float4', 'i / 7.0'), ('float8', $$(ARRAY[1e300 / i, '-0', 'NaN', 'Infinity']::float8[])[i % 4 + 1]$$),
    ('text', $$repeat(chr(1 + i % 300), i % 5)$$), ('bytea', 'int4send(i)'), ('uuid', 'md5(i::text)'),
    ('date', $$CASE i WHEN 2 THEN 'infinity' ELSE date '0003-01-01' - i END$$),
    ('timestamp', 'to_timestamp(i * 1e5)'), ('timestamptz', 'to_timestamp(i * 99.9)'), ('interval', $$i || ' h'$$),
    ('json', $$(ARRAY['{"b":1,  "a":[]}', 'null', '1e2', '"x"'])[i % 4 + 1]$$),
    ('jsonb', $$(ARRAY['{"b":1,  "a":[]}', 'null', '1e2', '"x"'])[i % 4 + 1]$$), ('pair', $$ROW(i, 'a "b"')$$);
SELECT count(exparray_create_type(type)) FROM kinds WHERE type NOT IN (SELECT element FROM exparray_types()) \gset
SELECT count(expmap_create_type('int4', held)), count(expmap_create_type('int4', element))
FROM exparray_types() AS t (held, element) WHERE element IN (SELECT type FROM kinds) \gset
SELECT count(exparray_create_type(type)) FROM expmap_types() WHERE value IN (SELECT type FROM kinds) AND key = 'int4'::regtype \gset

CREATE FUNCTION same_jsonb(ours jsonb, theirs jsonb) RETURNS bool
RETURN ours = theirs AND ours::text = theirs::text AND pg_column_size(ours) = pg_column_size(theirs);

CREATE FUNCTION writes_as_server(kind kinds) RETURNS SETOF text LANGUAGE plpgsql AS $function$
BEGIN
    RETURN QUERY EXECUTE format($$
        SELECT unnest(ARRAY[
            is(ours::json::text || array_to_json(ours, true), to_json(a)::text || array_to_json(a, true), '%1$s: json'),
            ok(same_jsonb(ours::jsonb, to_jsonb(a)), '%1$s: jsonb'),
            is(m::json::text, '{' || substr(left(replace(object::text, '" : ', '": '), -2), 3) || '}', '%1$s: a map as json'),
            ok(same_jsonb(m::jsonb, object::jsonb), '%1$s: a map as jsonb'),
            ok(same_jsonb(to_jsonb(groups), jsonb_build_object('9', a[:3], '10', a))
               AND same_jsonb(to_json(groups)::jsonb, to_jsonb(groups)), '%1$s: in a map of arrays'),
            ok(same_jsonb(to_jsonb(maps), jsonb_build_array(object, object))
               AND same_jsonb(to_json(maps)::jsonb, to_jsonb(maps)), '%1$s: in an array of maps')])
        FROM (SELECT array_agg(v ORDER BY i), expmap_agg(i, v), json_object_agg(i, v ORDER BY i)
              FROM generate_series(1, 1100) AS i, LATERAL (SELECT CASE WHEN i %% 50 > 0 THEN (%2$s)::%1$s END) AS e (v))
                 AS s (a, m, object),
             LATERAL (SELECT exparray(a), expmap(ARRAY[9, 10], ARRAY[exparray(a[:3]), exparray(a)]), exparray_fill(m, 2))
                 AS t (ours, groups, maps)$$, kind.type, kind.value);
END $function$;
SET DateStyle = 'SQL, DMY';
SET TimeZone = 'Asia/Kolkata';
SELECT writes_as_server(kinds) FROM kinds;

SELECT expmap_create_type('float8', 'int4') \gset
SET extra_float_digits = -14;
SELECT is('{"1.1": 1, "1.2": 2, "2": 3}'::expmap_float8_int4::jsonb::text, '{"1": 2, "2": 3}',
          'of keys that print alike, jsonb gets the last');
RESET extra_float_digits;

SELECT * FROM finish();
