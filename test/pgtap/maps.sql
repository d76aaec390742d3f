-- What each operation on a map gives, and what it refuses.
\ir include/oracle.sql
\ir ../fixtures/bytes.sql
\ir ../fixtures/icu.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TYPE spot AS (x int4, label text);
CREATE DOMAIN positive AS int4 NOT NULL CHECK (VALUE > 0);
SELECT expmap_create_type('spot', 'spot', 'routes'), expmap_create_type('positive', 'positive', 'strict_map'),
       expmap_create_type('text', 'exparray_float8', 'groups'), expmap_create_type('date', 'json', 'diary'),
       expmap_create_type('text', 'int4'), expmap_create_type('int4', 'expmap_text_float8', 'nested'),
       exparray_create_type('expmap_text_int8', 'maps') \gset
CREATE VIEW given AS
SELECT '{"b": 2, "a": 1, "n": null, "B": 3}'::expmap_text_int8 AS m, NULL::expmap_text_int8 AS nothing;

SELECT is(outcome(format('SELECT (%s)::text FROM given', expression)),
          CASE WHEN wanted LIKE 'error %' THEN wanted ELSE ROW(wanted)::text END, regexp_replace(expression, '\s+', ' ', 'g'))
FROM (VALUES
    ('m', '{"B": 3, "a": 1, "b": 2, "n": null}'),
    ($$ARRAY[m['a'], m['n'], m['z'], m[NULL], nothing['a']]$$, '{1,NULL,NULL,NULL,NULL}'),
    ($$ARRAY[expmap_has(m, 'n'), expmap_has(m, 'z'), expmap_has(m, NULL), expmap_has(nothing, 'a')]$$, '{t,f,f,f}'),
    ($$expmap_put(m, 'a', NULL)$$, '{"B": 3, "a": null, "b": 2, "n": null}'),
    ($$expmap_put(nothing, '', 1)$$, '{"": 1}'),
    ('expmap_put(m, NULL, 1)', 'error 22004'),
    ($$expmap_delete(expmap_delete(expmap_delete(m, 'B'), 'z'), NULL)$$, '{"a": 1, "b": 2, "n": null}'),
    ($$expmap_delete(nothing, 'a')$$, '{}'),
    ('ARRAY[cardinality(m), cardinality(nothing)]', '{4,NULL}'),
    ($$ARRAY[expmap_first_key(m), expmap_last_key(m), expmap_first_key(nothing),
             expmap_last_key('{}'::expmap_text_int8)]$$, '{B,n,NULL,NULL}'),
    ($$ARRAY[expmap_next_key(m, 'a'), expmap_next_key(m, 'c'), expmap_next_key(m, 'n'), expmap_next_key(m, NULL),
             expmap_prev_key(m, 'a'), expmap_prev_key(m, 'c'), expmap_prev_key(m, 'B')]$$, '{b,n,NULL,NULL,B,b,NULL}'),
    ('concat(expmap_keys(m), expmap_values(m), pg_typeof(expmap_keys(m)))', '{B,a,b,n}{3,1,2,NULL}text[]'),
    ($$ARRAY(SELECT concat(key, value) FROM expmap_entries(m))$$, '{B3,a1,b2,n}'),
    ($$ARRAY(SELECT expmap_entries(m))$$, '{"(B,3)","(a,1)","(b,2)","(n,)"}'),
    ($$m || '{"a": 7, "z": 8}'$$, '{"B": 3, "a": 7, "b": 2, "n": null, "z": 8}'),
    ('ARRAY[m || nothing = m, nothing || m = m, m || m = m, nothing || nothing IS NULL]', '{t,t,t,t}'),
    ($$ARRAY[m = expmap_put(m, 'n', NULL), m = expmap_put(m, 'n', 0), m <> expmap_delete(m, 'n'),
             m = expmap_put(expmap_delete(m, 'n'), 'o', NULL), m = nothing]$$, '{t,f,t,f,NULL}'),
    ($$(SELECT count(*) FROM (SELECT DISTINCT unnest(ARRAY['{"1": 1.0}', '{"1": 1.00}', '{"1": 2}']
                                                    ::expmap_int8_numeric[])) AS d)$$, '2'),

    ($$expmap('{b,a,b}'::text[], '[0:2]={x,NULL,z}'::text[])$$, '{"a": null, "b": "z"}'),
    ($$expmap('{}'::int8[], '{}'::bool[])$$, '{}'),
    ($$expmap('{1,2}'::int8[], '{t}'::bool[])$$, 'error 2202E'),
    ($$expmap('{{1}}'::int8[], '{{t}}'::bool[])$$, 'error 2202E'),
    ($$expmap('{1,NULL}'::int8[], '{t,t}'::bool[])$$, 'error 22004'),
    ($$concat(pg_typeof(expmap(ARRAY[1], ARRAY[2])), expmap(ARRAY[1, 2], '{-2,NULL}'::int2[]))$$,
     'expmap_int8_int8{"1": -2, "2": null}'),
    ($$(SELECT concat(pg_typeof(expmap_agg(i, i)), pg_typeof(expmap_agg(i::varchar, i::int2)),
                      pg_typeof(expmap_agg(i, i::float4)), expmap_agg(i % 2, -i ORDER BY i))
        FROM generate_series(1, 5) AS i)$$, 'expmap_int8_int8expmap_text_int8expmap_int8_float8{"0": -4, "1": -5}'),
    ($$(SELECT expmap_agg(k, k) FROM CAST('a' AS varchar) AS k)$$, '{"a": "a"}'),
    ($$(SELECT expmap_agg(k::int8, k) FROM CAST(1 AS positive) AS k)$$, '{"1": 1}'),
    ('(SELECT expmap_agg(1, true) WHERE false)', NULL),
    ('(SELECT expmap_agg(NULL::int8, true))', 'error 22004'),
    ($$ARRAY(SELECT cardinality(expmap_agg(i, true) OVER (ORDER BY i ROWS 1 PRECEDING)) FROM generate_series(1, 3) AS i)$$,
     '{1,2,2}'),
    ($$expmap(ARRAY['a'], ARRAY[1])::expmap_text_int4$$, '{"a": 1}'),
    ($$'{"a": 3000000000}'::expmap_text_int8::expmap_text_int4$$, 'error 22003'),

    ('concat(to_json(m), to_jsonb(m) = m::jsonb, m::jsonb::expmap_text_int8 = m)',
     '{"B": 3, "a": 1, "b": 2, "n": null}tt'),
    ($$to_jsonb(ROW('{"(1,a)": "(2,b)"}'::routes))$$, '{"f1": {"(1,a)": {"x": 2, "label": "b"}}}'),
    ($$'{"(1,a)": {"x": 2, "label": "b"}}'::jsonb::routes = '{"(1,a)": {"label": "b", "x": 2}}'$$, 'true'),
    ($$(SELECT r FROM jsonb_to_record('{"r": {"a": [1, "NaN"]}}') AS (r groups))$$, '{"a": [1, "NaN"]}'),
    ($$'[1]'::jsonb::expmap_text_int8$$, 'error 22023'),
    ($$' {"\u00e9\n" : "7", "x": 1, "x": 2 } '::expmap_text_int8$$, '{"x": 2, "é\n": 7}'),
    ($$'{"1": 1.50, "2": true, "3": [1]}'::expmap_int8_text$$, '{"1": "1.50", "2": "true", "3": "[1]"}'),
    ($$'[1]'::expmap_text_int8$$, 'error 22P02'), ($$''::expmap_text_int8$$, 'error 22P02'),
    ($$'{"a": 1'::expmap_text_int8$$, 'error 22P02'), ($$'{"a": 1} x'::expmap_text_int8$$, 'error 22P02'),
    ($$'{"a": "x"}'::expmap_text_int8$$, 'error 22P02'), ($$'{"a": 1}'::expmap_int8_int8$$, 'error 22P02'),
    ($$'{"a": {}}'::expmap_text_int8$$, 'error 22P02'),

    ($$m['a'][1]$$, 'error 2202E'),
    ($$('{}'::expmap_int8_int8)['a'::text]$$, 'error 42804'),
    ($$ARRAY[('{"a": [1, 2]}'::groups)['a'][2], ('{"a": [1]}'::groups)['b'][1], ('{"a": null}'::groups)['a'][1]]$$,
     '{2,NULL,NULL}'),
    ($$(('{"1": {"a": -0}}'::nested)[1])['a']$$, '-0'),
    ('exparray_position(exparray_append(ARRAY[nothing]::maps, m), m)', '2'),
    ($$concat(('{"1": 1}'::strict_map)[-1], expmap_has('{"1": 1}'::strict_map, -1))$$, 'f'),
    ($$'{"0": 1}'::strict_map$$, 'error 23514'), ($$'{"1": null}'::strict_map$$, 'error 23502'),
    ($$expmap_put('{}'::strict_map, 1, NULL)$$, 'error 23502'),
    ($$'{}'::diary = '{}'::diary$$, 'error 42883'),

    ('expmap_diff(m, m)', NULL), ('expmap_diff(nothing, nothing)', NULL),
    ('expmap_diff(m, nothing)', 'have a map, want NULL'),
    ($$expmap_diff(m, expmap_put(m, 'n', 5))$$, $$at key 'n': have NULL, want '5'$$),
    ($$expmap_diff(m, expmap_delete(m, 'a'))$$, $$at key 'a': have '1', want no entry$$),
    ($$expmap_diff(m, expmap_put(m, 'z', 5))$$, $$at key 'z': have no entry, want '5'$$)
) AS cases (expression, wanted);

CREATE FUNCTION survives(m anyelement) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    again m%TYPE := m::text;
    sent bytea;
BEGIN
    EXECUTE format('SELECT %s($1)', (SELECT typsend FROM pg_type WHERE oid = pg_typeof(m))) INTO sent USING m;
    RETURN to_bytes(again) = to_bytes(m) AND probe_read(sent, pg_typeof(m), true) = m::text
           AND json_typeof(m::text::json) = 'object';
END $$;
SELECT ok(survives(expmap('{1,2,3,4,5,6}'::int8[], '{NaN,-0,Infinity,5e-324,0.1,NULL}'::float8[])), 'floats lose nothing');
SELECT ok(survives(expmap('{1,2,3}'::int8[], '{1.500,NaN,-Infinity}'::numeric[])), 'nor do numerics');
SELECT ok(survives(expmap(ARRAY['', 'null', '"\', E'\x01'], ARRAY['null', NULL, '{"$json": "1"}', ''])), 'nor does text');
SELECT ok(survives(expmap('{1,2,3,4,5,6}'::int8[],
                          ARRAY[NULL, 'null', '"null"', '{"$json": "null"}', '{"$json": 1, "longer": 2}', '[null]']::jsonb[])),
          'nor does jsonb');
SELECT ok(survives(expmap('{2001-01-01,2001-01-02,2001-01-03,infinity}'::date[],
                          ARRAY[' 1', '{"a":1,  "a":2}', '"\u0000"', '{ "$json" : "x" }']::json[])), 'nor does json');
SELECT ok(survives(expmap('{a,b,c}'::text[], ARRAY['{-0,NULL,NaN,1e300}', '[0:0]={1}', '{}']::exparray_float8[])),
          'nor do exparrays');
SELECT is(expmap('{1,2}'::int8[], ARRAY[NULL, 'null']::jsonb[])::text, '{"1": null, "2": {"$json": "null"}}',
          'the two nulls in text');
SELECT is(outcome(format('SELECT probe_read(%L, ''expmap_int8_bool'', true)', bytes)), wanted, 'binary input: ' || bytes)
FROM (VALUES ('\x000000010000000800000000000000070000000101', '("{""7"": true}")'),
             ('\x7fffffff0000000800000000000000070000000101', 'error 22P03'),
             ('\x000000010000000800000000000000070000000201', 'error 22P03'),
             ('\x00000001000000080000000000000007000000020101', 'error 22P03'),
             ('\x00000001ffffffff0000000101', 'error 22004')) AS cases (bytes, wanted);

SET DateStyle = 'SQL, DMY';
SELECT is('{"2001-02-03": 1}'::diary::jsonb, '{"2001-02-03": 1}', 'the casts write dates as JSON does');
RESET DateStyle;

SELECT CASE WHEN server_major() < 16 THEN skip('no soft errors')
            ELSE is(outcome($$SELECT pg_input_is_valid('{"a": 1}', 'expmap_text_int8'),
                                     pg_input_is_valid('{"a": x}', 'expmap_text_int8'),
                                     pg_input_is_valid('{"a": "x", "b": 1}', 'expmap_text_int8'),
                                     pg_input_is_valid('{"a": 1}', 'expmap_int8_int8'),
                                     pg_input_is_valid('1', 'expmap_int8_int8')$$), '(t,f,f,f,f)', 'soft errors') END;

CREATE TABLE t (m expmap_text_int8, r routes, g groups);
INSERT INTO t (m['a'], r['(1,a)'].x, g['a'][2]) VALUES (1, 5, 0.5);
UPDATE t SET m['b'] = m['a'] + 1, m['a'] = NULL, r['(1,a)'].label = 'x', g['a'] = g['a'] || 1::float8;
SELECT is(concat(m, r, g), '{"a": null, "b": 2}{"(1,a)": "(5,x)"}{"a": "[2:3]={0.5,1}"}', 'INSERT and UPDATE') FROM t;
SELECT throws_ok('UPDATE t SET m[NULL] = 1', '22004');
SELECT throws_ok($$UPDATE t SET g['a'][NULL] = 1$$, '22004');
SELECT lives_ok('ANALYZE t');
SELECT is(estimate($$SELECT * FROM expmap_entries('{"a": 1, "b": 2}'::expmap_text_int8)$$), 2, 'the rows of a constant');

CREATE AGGREGATE collect(text, int8) (SFUNC = expmap_put, STYPE = expmap_text_int8);
SELECT is(cardinality(collect(i::text, i)), 20000, 'an edit as a transition function') FROM generate_series(1, 20000) AS i;

\if :has_icu
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE TYPE word AS (spelling text COLLATE caseless);
CREATE TYPE phrase AS (first word);
CREATE DOMAIN loose AS text COLLATE caseless;
SELECT expmap_create_type('phrase', 'bool'), expmap_create_type('loose', 'bool') \gset
SELECT is(regexp_replace(expmap_keys(expmap_agg(ROW(ROW(w))::phrase, true))::text, '\W', '', 'g'), 'ABa',
          'text in a composite key has no collation either') FROM unnest('{a,B,A}'::text[]) AS w;
SELECT is(expmap_keys(expmap_agg(w::loose, true))::text COLLATE "C", '{A,B,a}', 'nor has that of a domain')
FROM unnest('{a,B,A}'::text[]) AS w;
\endif

SELECT is(probe_map_put(probe_map_put(probe_map_create(NULL::expmap_text_int8, 'text', 'int8'), 'b'::text, 2::int8),
                        'a'::text, NULL::int8)::text, '{"a": null, "b": 2}', 'the C API makes a map');
SELECT is(outcome(format($$SELECT probe_map_get(%1$s, 'a'::text, 'int8'), probe_map_get(%1$s, 'n'::text, 'int8'),
                                  probe_map_get(%1$s, 'z'::text, 'int8'), expmap_keys(probe_map_delete(%1$s, 'B'::text, 'int8'))
                           FROM given$$, map)), '(1,null,absent,"{a,b,n}")', 'it reads and deletes in ' || map)
FROM unnest(ARRAY['m', 'probe_map_delete(m, ''z''::text, ''int8'')']) AS map;
SELECT throws_ok($$SELECT probe_map_get(probe_map_put(m, 'a'::text, 1::int8), 'a'::text, 'text') FROM given$$, '42804');
SELECT throws_ok($$SELECT probe_fetch_any(probe_map_put(m, 'a'::text, 1::int8), 'int8') FROM given$$, '42804');

SELECT is(count(DISTINCT expmap_hash(m::expmap_text_numeric)), 3::int8, 'a hash depends on the keys and on the values')
FROM unnest(ARRAY['{"a": 1}', '{"a": 1.0}', '{"a": 2}', '{"b": 1}']) AS m;

CREATE TYPE growing AS (n int4);
SELECT expmap_create_type('int8', 'growing', 'growing_map') \gset
SELECT expmap_hash('{"1": {"n": 1}}'::growing_map) AS hash_of_both \gset
ALTER TYPE growing ADD ATTRIBUTE note json;
SELECT is(expmap_hash('{"1": {"n": 1}}'::growing_map), expmap_hash('{"1": {"n": 2}}'::growing_map),
          'a value that has lost its hash is left out');
ALTER TYPE growing DROP ATTRIBUTE note;
SELECT is(expmap_hash('{"1": {"n": 1}}'::growing_map), :hash_of_both, 'and counts again once it has one');

CREATE FUNCTION grown_at(turn int4) RETURNS growing_map LANGUAGE plpgsql AS $$
BEGIN
    IF turn = 2 THEN
        ALTER TYPE growing ADD ATTRIBUTE note json;
    END IF;
    RETURN format('{"1": {"n": %s}}', turn);
END $$;
SELECT is(count(DISTINCT expmap_hash(grown_at(turn))), 2::int8, 'even in the middle of a query')
FROM generate_series(1, 3) AS turn;

SELECT finish();
