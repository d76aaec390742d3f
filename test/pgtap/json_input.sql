-- Text input takes a JSON array, which is how the server's JSON functions fill a field.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE job AS (p int, tags exparray_text);
CREATE DOMAIN required AS int NOT NULL CHECK (VALUE > 0);
SELECT count(exparray_create_type(element))
FROM unnest('{job, required, exparray_int4}'::regtype[]) AS element \gset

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
    ('[1,]', 'exparray_int4', 'error 22P02'),
    ('[1:2]', 'exparray_int4', 'error 22P02'),
    ('[1.5]', 'exparray_int4', 'error 22P02'),
    ('[[1], [2]]', 'exparray_text', 'error 2202E'),
    ('[0]', 'exparray_required', 'error 23514'),
    ('[null]', 'exparray_required', 'error 23502')
) AS cases (input, type, wanted);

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
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    all_like_builtin(ARRAY[
        $$SELECT JSON_QUERY('{"a": [1, null]}', '$.a' RETURNING exparray_int4)$$,
        $$SELECT JSON_QUERY('{"a": ["x"]}', '$.a' RETURNING exparray_int4)$$,
        $$SELECT * FROM JSON_TABLE('[{"a": ["NULL", null]}, {}]', '$[*]'
                                   COLUMNS (a exparray_text PATH '$.a' WITHOUT WRAPPER))$$,
        $$SELECT * FROM JSON_TABLE('[{"a": [1, 2]}, {}]', '$[*]'
                                   COLUMNS (a exparray_int4 WITHOUT WRAPPER))$$],
        'JSON_QUERY and JSON_TABLE') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    like_builtin($$SELECT JSON_QUERY('{"a": ["x"]}', '$.a' RETURNING exparray_int4 ERROR ON ERROR)$$,
                 'ERROR ON ERROR', errors => '{22P02}') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    is(outcome($$SELECT * FROM JSON_TABLE('[{"a": [1, 2]}]', '$[*]'
                                          COLUMNS (a exparray_int4 ERROR ON ERROR))$$),
       'error 2203F', 'otherwise the server demands a scalar') END;
SELECT CASE WHEN server_major() < 17 THEN skip('SQL/JSON queries are new in 17') ELSE
    is(outcome($$SELECT JSON_QUERY('[{"p": "x"}]', '$' RETURNING exparray_job)$$), '()',
       'an error in a composite is soft too') END;

SELECT * FROM finish();
