-- Maps in a table are packed, take the modifiers, and read as plain ones do.
\ir include/oracle.sql
\ir ../fixtures/storage.sql
\ir ../fixtures/bytes.sql
SELECT no_plan();

CREATE FUNCTION layout_of(m anyelement) RETURNS text LANGUAGE sql STRICT
AS $$ SELECT CASE WHEN get_byte(b, 0) = 129 THEN 'plain' WHEN get_byte(b, 1) & 2 > 0 THEN 'compact' ELSE 'blocks' END FROM to_bytes(m) AS b $$;
CREATE FUNCTION counters(n int) RETURNS expmap_int8_int8 LANGUAGE sql IMMUTABLE
RETURN (SELECT expmap_agg(3 * i, i % 10) FROM generate_series(1, n) AS i);
SELECT set_config('test.file', format('%s/maps_%s', current_setting('data_directory'), pg_backend_pid()), false) \gset

-- The layout and the last value of each row's map.
CREATE FUNCTION after(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    found text;
BEGIN
    EXECUTE replace(statement, 'FILE', quote_literal(current_setting('test.file')));
    EXECUTE 'SELECT string_agg(layout_of(m) || m[expmap_last_key(m)], '' '' ORDER BY id) FROM made' INTO found;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
    RETURN found;
END $$;

CREATE TABLE source (id int, m expmap_int8_int8(plain));
INSERT INTO source VALUES (1, counters(2)), (2, counters(3007));
CREATE TABLE dense AS SELECT id, m[:] FROM source;
SELECT is(after(format('CREATE TABLE made (id int, m expmap_int8_int8%s); %s', modifier, replace(statement, 'SOURCE', source))),
          CASE modifier WHEN '(plain)' THEN 'plain2 plain7' ELSE 'compact2 blocks7' END,
          format('%s from %s: %s', modifier, source, regexp_replace(statement, '\s+', ' ', 'g')))
FROM unnest('{"",(packed),(plain)}'::text[]) AS modifier, unnest('{source,dense}'::text[]) AS source, unnest(ARRAY[
    'INSERT INTO made TABLE SOURCE', 'INSERT INTO made SELECT id, m[0:] FROM SOURCE',
    'INSERT INTO made TABLE SOURCE ORDER BY m ON CONFLICT DO NOTHING RETURNING m[3]',
    'INSERT INTO made TABLE SOURCE; UPDATE made SET m[0] = 0', 'INSERT INTO made TABLE SOURCE; UPDATE made SET m = expmap_delete(m, 3)',
    'COPY SOURCE TO FILE; COPY made FROM FILE', 'COPY SOURCE TO FILE (FORMAT binary); COPY made FROM FILE (FORMAT binary)',
    'DO $$ DECLARE r record; v made.m%TYPE; BEGIN FOR r IN TABLE SOURCE LOOP
     v := r.m; v[1] := 1; INSERT INTO made VALUES (r.id, v); END LOOP; END $$',
    'DO $$ DECLARE r record; v SOURCE.m%TYPE; n int8; BEGIN FOR r IN TABLE SOURCE LOOP
     v := r.m; FOR i IN 1..3000 LOOP n := v[i]; END LOOP; INSERT INTO made VALUES (r.id, v); END LOOP; END $$']) AS statement;
SELECT is(after('CREATE TABLE made AS TABLE source; ALTER TABLE made ALTER m TYPE expmap_int8_int8'), 'compact2 blocks7', 'dropping the modifier');
SELECT is(after('CREATE TABLE made AS TABLE dense; ALTER TABLE made ALTER m TYPE expmap_int8_int8(plain)'), 'plain2 plain7', 'and adding it');
SELECT is(layout_of(counters(3)), 'plain', 'what is not written stays plain');

CREATE TABLE texts (m expmap_int8_text(packed));
CREATE VIEW picked AS SELECT m[1] AS value, m[1:2] AS range FROM texts;
SELECT is(ARRAY(SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'picked'::regclass ORDER BY attnum),
          '{text,expmap_int8_text}', 'a value and a range have no modifier');

CREATE TABLE noise AS SELECT expmap_agg(hashint8extended(i, 0), hashint8extended(i, 1)) AS m FROM generate_series(1, 3000) AS i;
SELECT is(concat_ws(' ', layout_of(m), layout_of(m::expmap_int8_int8(packed))), 'plain blocks', 'random numbers are packed only on request')
FROM noise;

-- Every read, of each layout and each kind of key and value, beside the same of a plain map.
CREATE TYPE spot AS (x int4, label text);
SELECT expmap_create_type('spot', 'uuid', 'by_spot'), expmap_create_type('int2', 'float4', 'narrow'),
       expmap_create_type('numeric', 'exparray_int8', 'groups'), expmap_create_type('uuid', 'interval', 'by_id'),
       expmap_create_type('int4', 'expmap_int8_int8', 'nested') \gset
CREATE TABLE kinds (type text, key text, value text);
INSERT INTO kinds VALUES
    ('expmap_int8_int8', 'i::int8 * i * i - 90000', 'nullif(i % 300, 7) - 150::int8'), ('expmap_int8_int8', 'i::int8', '0::int8'),
    ('expmap_text_text', $$'/usr/' || i % 13 || '/' || md5(i::text)$$, $$repeat('v', nullif(i % 200, 3))$$),
    ('expmap_text_numeric', $$repeat('k', 3000) || i$$, 'i / 8.0'), ('expmap_text_bool', $$'' || i$$, 'i % 3 = 0'),
    ('expmap_int8_text', 'i::int8', $$repeat(md5(nullif(abs(hashint4(i)) % 150, 5)::text), 12)$$),
    ('by_spot', $$ROW(i % 7, i)::spot$$, 'md5(i::text)::uuid'), ('narrow', '(i - 1500)::int2', '(i / 7.0)::float4'),
    ('groups', 'i * 0.50', 'array_fill(i, ARRAY[i % 4])::exparray_int8'), ('by_id', 'md5(i::text)::uuid', $$i * interval '1 h'$$);

CREATE FUNCTION differences(k kinds, n int) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    expression text;
BEGIN
    EXECUTE format('CREATE TABLE pair (m %1$s(packed), plain %1$s(plain));
                    INSERT INTO pair SELECT m, m FROM (SELECT expmap_agg(%2$s, %3$s) FROM generate_series(2, 2 * %4$s, 2) AS i) AS made (m);
                    CREATE TABLE sought AS SELECT %2$s AS k, i FROM generate_series(1, 2 * %4$s + 1) AS i
                    WHERE i %% (1 + %4$s / 20) = 0 OR i < 4 OR i BETWEEN 2046 AND 2052 OR i >= 2 * %4$s', k.type, k.key, k.value, n);
    FOREACH expression IN ARRAY ARRAY[
        'ROW(m, cardinality(m), expmap_first_key(m), expmap_last_key(m), expmap_hash(m), m = plain, m @> plain, m <@ plain, m <= plain, m || m, ARRAY(SELECT expmap_entries(m)))',
        'ARRAY(SELECT ROW(m[k], expmap_has(m, k), expmap_next_key(m, k), expmap_prev_key(m, k)) FROM sought)',
        'ARRAY(SELECT ROW(m[k:expmap_next_key(m, k)], cardinality(m[:k]), cardinality(m[k:])) FROM sought WHERE i % 3 < 1 OR i < 4)',
        'ROW(m @> expmap_delete(plain, expmap_last_key(plain)), m @> expmap_put(plain, expmap_last_key(plain), NULL))',
        'ROW(expmap_take(m, ARRAY(SELECT k FROM sought ORDER BY hashint4(i))), expmap_take(m, ARRAY(SELECT k FROM sought WHERE i = 2)))']
    LOOP
        IF rows_of(format('SELECT %s FROM pair', expression)) <> rows_of(format('SELECT %s FROM (SELECT plain AS m, plain FROM pair) AS pair', expression)) THEN
            RETURN NEXT expression;
        END IF;
    END LOOP;
    RETURN QUERY SELECT 'it is plain' FROM pair WHERE layout_of(m) = 'plain';
    DROP TABLE pair, sought;
END $$;
SELECT is(ARRAY(SELECT differences(kinds, n)), '{}', format('%s of %s', n, type))
FROM kinds, unnest('{1,9,60,200,2500}'::int[]) AS n WHERE (n < 2500 OR key NOT LIKE '%3000%') AND (n < 200 OR NOT :slow);
SELECT cmp_ok(pg_column_size(expmap_agg(i::int8, repeat(md5(nullif(abs(hashint4(i)) % 150, 5)::text), 12))::expmap_int8_text(packed)),
              '<', 7000, 'one of those shares a dictionary among its blocks')
FROM generate_series(2, 5000, 2) AS i;

-- Frames give back the same bytes, and what one cannot hold is left out of it.
SELECT expmap_create_type('timestamptz', 'int4', 'by_time'), expmap_create_type('float8', 'numeric', 'by_float') \gset
CREATE FUNCTION through_packed(type text, key text, value text, n int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    found text;
BEGIN
    EXECUTE format($code$
        SELECT CASE WHEN to_bytes(packed::%1$s(plain)) <> to_bytes(m)
                      OR ARRAY(SELECT packed[k]::text FROM unnest(expmap_keys(m)) AS k) <> expmap_values(m)::text[] THEN 'differs'
                    WHEN get_byte(to_bytes(packed), 1) & 3 = 3 THEN 'frames' ELSE layout_of(packed) END
        FROM (SELECT m, m::%1$s(packed) FROM (SELECT expmap_agg(%2$s, %3$s) FROM generate_series(1, %4$s) AS i) AS made (m) OFFSET 0)
            AS pair (m, packed) $code$, type, key, value, n) INTO found;
    RETURN found;
END $$;
SELECT is(ARRAY(SELECT DISTINCT outcome FROM unnest('{34,38,48}'::int[]) AS n, through_packed(type, key, value, n) AS outcome
                WHERE outcome NOT IN ('compact', 'blocks')),
          '{frames}', format('%s to %s', key, value))
FROM (VALUES ('expmap_int8_int8', ARRAY['i::int8', 'hashint8extended(i, 0)', '9223372036854775807 - i * i'],
              ARRAY['NULL::int8', 'CASE WHEN i > 40 THEN 5000000000 - i END', '(i % 2)::int8 << 63', '(-9223372036854775808)::int8 + i',
                    'hashint8extended(i, 1) >> 8', 'hashint8extended(i, 1) >> 7', 'CASE WHEN i = 48 THEN 1::int8 << 55 ELSE i % 2 END']),
             ('expmap_int8_float8', ARRAY['i::int8'],
              ARRAY['i / -8::float8', 'nullif(i, 1) / 1e16::float8', 'i / 1e17::float8', 'i / 7::float8', '(i - 9) * -0.5::float8', '4.5e15::float8 + i * 1e12',
                    $$coalesce(nullif(i, 48), 'NaN'::float8)$$, $$coalesce(nullif(i, 5), '-Infinity'::float8)$$]),
             ('narrow', ARRAY['(i * 1365 - 32768)::int2'], ARRAY['(i / -10.0)::float4', '(i * 1e30)::float4']),
             ('by_time', ARRAY[$$timestamptz '1999-12-31 23:30Z' + i * interval '1 min'$$, $$coalesce(to_timestamp(nullif(i, 7)), 'infinity')$$],
              ARRAY['hashint4(i)', '-i']),
             ('by_float', ARRAY['(i - 20) / 4::float8'],
              ARRAY['nullif(i, 1) * 0.50 - 12', 'i * 10000::numeric', 'round(i / 7e3, 16)', 'round(i / 7e3, 17)', 'trim_scale(i / 4.0)',
                    '9223372036854775760::numeric + i', $$coalesce(nullif(i, 9), 'NaN'::numeric)$$, 'NULL::numeric']))
    AS maps (type, keys, items), unnest(keys) AS key, unnest(items) AS value;
SELECT is(ARRAY(SELECT through_packed('expmap_int8_int8', 'i::int8', 'hashint4(i) % 1000::int8', n) FROM unnest('{20,127,128,1024,1025}'::int[]) AS n),
          '{compact,frames,frames,frames,blocks}', 'frames serve up to 1,024 entries');
SELECT is(ARRAY(SELECT through_packed('expmap_text_text', $$chr(64 + i)$$, format($$repeat('v', CASE WHEN i > 1 THEN 16 ELSE %s END)$$, first), 16)
                FROM unnest('{0,15,16,17}'::int[]) AS first),
          '{compact,compact,compact,compact}', 'texts on either side of 255 bytes');

-- A packed map within another.
CREATE TABLE outer_maps AS SELECT expmap_agg(id, m) AS n FROM dense;
SELECT is(concat_ws(' ', layout_of(n[1]), layout_of(n[2]), n[1][6], n[2][9021], n[2][3:6]), 'compact blocks 2 7 {"3": 1, "6": 2}', 'inner maps')
FROM outer_maps;
UPDATE outer_maps SET n[1][6] = 66, n[2][9021] = 77;
SELECT is(concat_ws(' ', n[1], n[2][9021], cardinality(n[2])), '{"3": 1, "6": 66} 77 3007', 'and edits of them') FROM outer_maps;
SELECT exparray_create_type('expmap_int8_int8', 'maps') \gset
SELECT is(cardinality(exparray_unique(ARRAY(SELECT m FROM source UNION ALL SELECT m FROM dense)::maps)), 2, 'the form is no part of a look-up''s hash');

-- How much is fetched.
SELECT CASE WHEN :slow THEN 20000 ELSE 100000 END AS count \gset
CREATE TABLE numbers AS SELECT expmap_agg(2 * i, hashint4(i)) AS m FROM generate_series(1, :count) AS i;
CREATE TABLE words AS SELECT expmap_agg(md5(i::text), md5((-i)::text)) AS m FROM generate_series(1, :count / 2) AS i;
SELECT cmp_ok(chunks_read_by(relation, format('SELECT %s FROM %s', expression, relation)), '<=', most::int8, relation || ': ' || expression)
FROM (VALUES ('numbers'::regclass, 'm[1234]', 10), ('numbers', 'm[1234:1254]', 10), ('numbers', 'cardinality(m)', 1),
             ('numbers', 'expmap_has(m, 5)', 3), ('words', $$m[md5('7')]$$, 25), ('words', $$m['800':'801']$$, 35))
    AS cases (relation, expression, most);
SELECT cmp_ok(chunks_read_by('numbers', format('SELECT count(m[i * 7919 %% %s]) FROM numbers, generate_series(1, 20000) AS i', :count)),
              '<', pg_column_size(m) / 2000 * 4::int8, 'many reads fetch it a few times at most') FROM numbers;

CREATE FUNCTION expansions(statement text, map text DEFAULT '(SELECT m FROM dense WHERE id = 2)') RETURNS int8 LANGUAGE plpgsql AS $outer$
DECLARE
    count int8;
BEGIN
    EXECUTE format($code$CREATE OR REPLACE FUNCTION pg_temp.looped() RETURNS int8 LANGUAGE plpgsql AS $$
        DECLARE
            m expmap_int8_int8 := %2$s; r dense; other expmap_int8_int8; x int8;
        BEGIN
            r.m := m;
            FOR i IN 1..3000 LOOP %1$s; END LOOP;
            other := NULL;
            RETURN (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray store');
        END $$ $code$, statement, map);
    RETURN pg_temp.looped();
END $outer$;
SELECT cmp_ok(expansions(statement), '>', 0::int8, 'a map in blocks that is read often gets a twin: ' || statement)
FROM unnest(ARRAY['x := m[i]', 'other := expmap_put(m, i, i)', 'x := r.m[i]']) AS statement;
CREATE TABLE framed AS SELECT expmap_agg(i, i)::expmap_int8_int8 AS m FROM generate_series(1, 1000) AS i;
SELECT cmp_ok(expansions(statement, '(TABLE framed)'), '>', 0::int8, 'so does one of many entries in a few bytes: ' || statement)
FROM unnest(ARRAY['x := m[i]', 'other := expmap_put(m, i, i)']) AS statement;
SELECT is(expansions('IF i < 9 THEN x := m[i]; END IF'), 0::int8, 'but not for a few reads');

-- Sizes.
CREATE FUNCTION sizes(key text, value text, n int, OUT ours int, OUT theirs int) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TABLE sized AS SELECT expmap_agg(%s, %s) AS m FROM generate_series(1, %s) AS i;
                    CREATE TABLE documents AS SELECT m::jsonb FROM sized', key, value, n);
    SELECT pg_column_size(s.m), pg_column_size(d.m) INTO ours, theirs FROM sized AS s, documents AS d;
    DROP TABLE sized, documents;
END $$;
SELECT is(ARRAY(SELECT n FROM unnest('{2,10,40,70,100,115,130,260,3000}'::int[]) AS n, sizes(key, value, n) WHERE ours > theirs), '{}',
          format('no larger than a jsonb: %s to %s', key, value))
FROM (VALUES ($$'label_' || i$$, $$'value ' || i % 5$$), ('1000000 + i', '1'), ('i', 'i % 2 = 0'), ('i::int8', $$''::text$$),
             ($$'/var/lib/data/' || i / 10 || '/file' || i$$, 'hashint4(i)'), ('i', '(i = 50)::int4::int8 << 20 | (i = 9)::int4'),
             ('i', '(i = 50)::int4::int8 << 40 | (i = 9)::int4'), ('i', 'hashint4(i) % 2 / 3::float8'),
             ('i', $$repeat(md5((i % 3)::text), 3)$$)) AS maps (key, value);

SELECT finish();
