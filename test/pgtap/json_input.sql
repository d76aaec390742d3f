-- Text input takes a JSON array, which is how the server's JSON functions fill a field.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE job AS (p int, tags exparray_text);
CREATE DOMAIN required AS int NOT NULL CHECK (VALUE > 0);
CREATE TYPE note AS (body text, raw json, weight float8);
CREATE DOMAIN numbers AS float8[];
CREATE DOMAIN short AS exparray_int4 CHECK (cardinality(VALUE) < 3);
SELECT count(exparray_create_type(element)), expmap_create_type('text', 'exparray_float8', 'groups')
FROM unnest('{job, required, exparray_int4, json, note, numbers, short, expmap_text_int8}'::regtype[]) AS element \gset

SELECT is(outcome(format('SELECT %L::%s::text', input, type)),
          CASE WHEN wanted LIKE 'error%' THEN wanted ELSE ROW(wanted)::text END, rtrim(input, E'\n'))
FROM (VALUES
    ('[]', 'exparray_int4', '{}'),
    (E' [1, null, "3"]\n', 'exparray_int4', '{1,NULL,3}'),
    ('[2]', 'exparray_int4', '{2}'),
    ('[2]={1,2}', 'exparray_int4', '{1,2}'),
    ('[0:0]={"]"}', 'exparray_text', '[0:0]={]}'),
    ('["NULL", null, "a\"b", true, {"k": 1}]', 'exparray_text',
     '{"NULL",NULL,"a\"b",true,"{\"k\": 1}"}'),
    ('["a", [1], null]', 'exparray_jsonb', '{"\"a\"",[1],NULL}'),
    ('[[1], [], null, "{2}"]', 'exparray_exparray_int4', '{"{1}","{}",NULL,"{2}"}'),
    ('[{"p": 1, "tags": ["a"]}]', 'exparray_job', '{"(1,{a})"}'),
    ('[1e3, -2.5E+1, -0, "7"]', 'exparray_int8', '{1000,-25,0,7}'),
    ('[1e2]', 'exparray_required', '{100}'),
    ('[1e-1]', 'exparray_int8', 'error 22P02'),
    ('["1e3"]', 'exparray_int8', 'error 22P02'),
    ('[1e19]', 'exparray_int8', 'error 22003'),
    ('{"a": 1e3, "b": -2.5E+1}', 'expmap_text_int8', '{"a": 1000, "b": -25}'),
    ('{"a": 1e-1}', 'expmap_text_int8', 'error 22P02'),
    ('{"a": 1e2, "b": {"y":1,  "x":-0}, "c": [1e2]}', 'expmap_text_text',
     '{"a": "1e2", "b": "{\"y\":1,  \"x\":-0}", "c": "[1e2]"}'),
    ('{"a": [1e3, -0]}', 'groups', '{"a": [1000, -0]}'),
    ('{"a": ["-0"]}', 'groups', '{"a": [-0]}'),
    ('[1,]', 'exparray_int4', 'error 22P02'),
    ('[1:2]', 'exparray_int4', 'error 22P02'),
    ('[1.5]', 'exparray_int4', 'error 22P02'),
    ('[[1], [2]]', 'exparray_text', 'error 2202E'),
    ('[0]', 'exparray_required', 'error 23514'),
    ('[null]', 'exparray_required', 'error 23502')
) AS cases (input, type, wanted);

-- json keeps its text, and jsonb has changed it already. Either way the field is a built-in array's.
CREATE FUNCTION filled(function text, type text, document text) RETURNS text LANGUAGE sql
RETURN format('SELECT a::text FROM %s(%L) AS (a %s)', function, format('{"a": %s}', document), type);
SELECT is(rows_of(filled(function, 'exparray_' || element, document)), rows_of(filled(function, element || '[]', document)),
          format('%s: %s from %s', function, element, document))
FROM unnest('{json_to_record,jsonb_to_record}'::text[]) AS function, (VALUES
    ('text', '[1e2, -0, 1.50, {"b":1,  "a":2, "a":3}, [ 1 ], true, "\u00e9\n", null]'),
    ('float8', '[-0, 1e-320, "NaN"]'),
    ('numeric', '[1.50, 1e2, 1.0e-2]'),
    ('json', '[1e2, -0, {"b":1,  "a":2}, "\u0041\/", "", false, null]'),
    ('jsonb', '[1e2, {"b":1,  "a":2}, "\"", {"$json": "1"}, null]'),
    ('note', '[{"body": 1e2, "raw": {"b":1,  "a":-0}, "weight": -0}, "(x,1,2)", {}, null]'),
    ('numbers', '["{1}", [-0, 1e2], null]')
) AS cases (element, document);
SELECT ok(NOT differs(outcome(filled('json_to_record', 'exparray_' || element, document)),
                      outcome(filled('json_to_record', element || '[]', document)), ARRAY[state])
          AND outcome(filled('json_to_record', element || '[]', document)) = 'error ' || state,
          format('%s from %s fails as for a built-in array', element, document))
FROM (VALUES ('note', '[1]', '22023'), ('numbers', '[1]', '22P02'), ('numeric', '[1e999999]', '22003'))
    AS cases (element, document, state);

SELECT is(outcome(format('SELECT %L::jsonb::%s::text', input, type)),
          CASE WHEN wanted LIKE 'error%' THEN wanted ELSE ROW(wanted)::text END, 'the cast from jsonb: ' || input)
FROM (VALUES
    ('[[1], [], null, "{2}"]', 'exparray_exparray_int4', '{"{1}","{}",NULL,"{2}"}'),
    ('[[[1]]]', 'exparray_exparray_int4', 'error 2202E'),
    ('[{"a": 1}]', 'exparray_exparray_int4', 'error 22P02'),
    ('[[1, 2]]', 'exparray_short', '{"{1,2}"}'),
    ('[[1, 2, 3]]', 'exparray_short', 'error 23514'),
    ('[{"b": 1, "a": null}, {}]', 'exparray_expmap_text_int8', '{"{\"a\": null, \"b\": 1}","{}"}'),
    ('[1e3, -9223372036854775808, "7"]', 'exparray_int8', '{1000,-9223372036854775808,7}'),
    ('[1.0]', 'exparray_int8', 'error 22P02'),
    ('[2147483648]', 'exparray_int4', 'error 22003'),
    ('[1.50, "NaN", null]', 'exparray_numeric', '{1.50,NaN,NULL}'),
    ('["a", 1, [2], null]', 'exparray_json', '{"\"a\"",1,[2],NULL}'),
    ('{"a": [1, null], "b": []}', 'groups', '{"a": [1, null], "b": []}')
) AS cases (input, type, wanted);

-- Long enough for the elements to be converted in memory that is reset.
SELECT is(to_json(a)::text::exparray_note::text || to_jsonb(a)::exparray_note::text || a::text::exparray_note::text,
          repeat(a::text, 3), 'thousands of composites')
FROM (SELECT array_agg(ROW(repeat('x', i % 99), to_json(i), i)::note) FROM generate_series(1, 3000) AS i) AS s (a);

CREATE TABLE rows (
    words exparray_text, numbers exparray_float8, bytes exparray_bytea, moments exparray_timestamptz,
    documents exparray_jsonb, jobs exparray_job, lists exparray_exparray_int4, nothing exparray_bool);
INSERT INTO rows VALUES (
    ARRAY['', 'NULL', NULL, 'a "b", {c}\', '[1]'], '{0.1,NaN,-Infinity,NULL}', '{"\\x00ff"}',
    '{"2001-02-03 04:05:06.7+02",infinity}', ARRAY['"s"', '[1]', '{"k": null}']::jsonb[],
    '{"(1,\"{a,NULL}\")",NULL}', '{"{1,2}","{}",NULL}', NULL);
SELECT is(jsonb_populate_record(NULL::rows, to_jsonb(r))::text, r::text, 'a row survives jsonb')
FROM rows AS r;
SELECT is(json_populate_record(NULL::rows, to_json(r))::text, r::text, 'and json') FROM rows AS r;
SELECT like_builtin($$SELECT * FROM json_to_recordset('[{"a": [1, null]}, {"a": null}, {"a": "{2}"}]')
                          AS (a exparray_int8)$$, 'json_to_recordset');

SELECT CASE WHEN server_major() < 16 THEN skip('soft errors are new in 16') ELSE
    is(outcome($$SELECT bool_or(pg_input_is_valid(input, type)) FROM (VALUES
                     ('[1,]', 'exparray_int4'), ('["x"]', 'exparray_int4'), ('[[1]]', 'exparray_int4'),
                     ('[null]', 'exparray_required'), ('[["x"]]', 'exparray_exparray_int4')
                 ) AS cases (input, type)$$), '(f)', 'bad input is a soft error') END;
SELECT CASE WHEN server_major() < 16 THEN skip('soft errors are new in 16') ELSE
    is(outcome($$SELECT DISTINCT message FROM (VALUES
                     ('[' || repeat('[1],', 3000) || '["x"]]', 'exparray_exparray_int4'),
                     ('{' || repeat('"{1}",', 3000) || '"{x}"}', 'exparray_exparray_int4')
                 ) AS cases (input, type), pg_input_error_info(input, type)$$),
       ROW('invalid input syntax for type integer: "x"')::text, 'whose message outlasts a long input') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    all_like_builtin(ARRAY[
        $$SELECT JSON_QUERY('{"a": [1, null]}', '$.a' RETURNING exparray_int4)$$,
        $$SELECT JSON_QUERY('{"a": ["x"]}', '$.a' RETURNING exparray_int4)$$], 'JSON_QUERY') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    like_builtin($$SELECT JSON_QUERY('{"a": ["x"]}', '$.a' RETURNING exparray_int4 ERROR ON ERROR)$$,
                 'ERROR ON ERROR', errors => '{22P02}') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    is(outcome($$SELECT JSON_QUERY('[{"p": "x"}]', '$' RETURNING exparray_job)$$), '()',
       'an error in a composite is soft too') END;

SELECT * FROM finish();
