-- A column of JSON_TABLE takes an array or an object, as one of a built-in array type does.
SELECT current_setting('server_version_num')::int < 170000 AS is_old \gset
\if :is_old
    \echo '1..0 # SKIP JSON_TABLE is new in 17'
    \quit
\endif
\ir include/oracle.sql

CREATE DOMAIN plain AS exparray_text;
CREATE DOMAIN short AS exparray_text CHECK (cardinality(VALUE) < 3);
CREATE TABLE results (id serial, got text, wanted text, description text);
\set document '''{"tags": ["a"], "counts": {"k": 1}}'''
CREATE VIEW tagged AS SELECT * FROM JSON_TABLE(:document, '$' COLUMNS (tags exparray_text));
CREATE FUNCTION inlined(document jsonb) RETURNS SETOF text LANGUAGE sql STABLE
AS $$SELECT format('%s', tags) FROM JSON_TABLE(document, '$' COLUMNS (tags exparray_text))$$;

-- Each of these is the statement that loads the library.
\set keep 'INSERT INTO results (got, wanted, description)'
\connect
:keep SELECT format('%s', tags), '{a}', 'a session''s first statement'
FROM JSON_TABLE(:document, '$' COLUMNS (tags exparray_text));
\connect
:keep SELECT format('%s', counts), '{"k": 1}', 'with a map' FROM JSON_TABLE(:document, '$' COLUMNS (counts expmap_text_int8));
\connect
:keep SELECT outcome('TABLE tagged'), '({a})', 'on a view, inside a function';
\connect
:keep SELECT tags, '{a}', 'on an inlined function' FROM inlined(:document) AS tags;
\connect
BEGIN;
DECLARE first CURSOR FOR TABLE tagged;
FETCH first \gset
COMMIT;
:keep VALUES (:'tags', '{a}', 'in a cursor');
\connect
SET debug_parallel_query = on;
SELECT format('%s', tags) AS tags FROM JSON_TABLE(:document, '$' COLUMNS (tags exparray_text)) \gset
:keep VALUES (:'tags', '{a}', 'where a worker may run it');

SELECT format($$SELECT tags IS NULL FROM JSON_TABLE(%L, '$' COLUMNS (tags %%s))$$, :document) AS is_lost \gset
\connect
:keep SELECT outcome(format(:'is_lost', 'plain')), 'error 2203F', 'a domain loads the library too late, which is an error';
:keep SELECT outcome(format(:'is_lost', 'plain')), '(f)', 'but only once';
\connect
:keep SELECT outcome(format(:'is_lost', 'short')), 'error 2203F', 'the same with a check';
\connect
:keep SELECT outcome(format(:'is_lost', 'short WITHOUT WRAPPER')), '(f)', 'and what the hint says works';

SELECT no_plan();
SELECT is(got, wanted, description) FROM results ORDER BY id;

SELECT like_builtin(format($$
    SELECT * FROM JSON_TABLE('[{"a": [1, null]}, {"a": []}, {}, {"a": null}, {"a": ["x"]}, {"a": 1}, {"a": {"k": 1}}]', '$[*]'
                             PASSING 0 AS zero COLUMNS (n FOR ORDINALITY, %s))$$, columns), columns)
FROM unnest(ARRAY[
    'a exparray_int4', 'a exparray_text', 'a exparray_int4 WITHOUT WRAPPER', $$a exparray_int4 PATH '$.a[*]' WITH WRAPPER$$,
    $$a exparray_int4 DEFAULT '{7}' ON EMPTY DEFAULT '{8}' ON ERROR$$,
    $$b exparray_int4 PATH 'strict $.a ? (@.size() > $zero)'$$,
    $$NESTED '$.a' COLUMNS (b exparray_int4 PATH '$', c int4 PATH '$[0]')$$]) AS columns;
SELECT like_builtin($$SELECT * FROM JSON_TABLE('{"a": ["x"]}', '$' COLUMNS (a exparray_int4 ERROR ON ERROR))$$,
                    'ERROR ON ERROR', errors => '{22P02}');
SELECT like_builtin($$
    WITH once AS MATERIALIZED (SELECT * FROM JSON_TABLE('[[0]]', '$[*]' COLUMNS (a exparray_int4 PATH '$')))
    SELECT (TABLE once), (SELECT a FROM JSON_TABLE(to_jsonb(ARRAY[i]), '$' COLUMNS (a exparray_int4 PATH '$')))
    FROM generate_series(1, 2) AS i$$, 'in subplans');
SELECT is(rows_of($$SELECT * FROM JSON_TABLE('[{"a": "{1,2}"}]', '$[*]' COLUMNS (a exparray_int4))$$), '("{1,2}")',
          'a string is read as a literal');
SELECT is(rows_of($$SELECT * FROM JSON_TABLE('[["a"], ["a", "b", "c"]]', '$[*]' COLUMNS (a short PATH '$'))$$), '({a})()',
          'a domain is checked');
SET exparray.rewrites = off;
SELECT is(rows_of('TABLE tagged'), '({a})', 'it is none of the rewrites that can be turned off');
RESET exparray.rewrites;

CREATE FUNCTION from_two_cursors() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    one refcursor;
    cursors refcursor[];
    tags exparray_text;
    seen text := '';
BEGIN
    FOR i IN 1 .. 2 LOOP
        one := NULL;
        OPEN one FOR SELECT * FROM tagged;
        cursors[i] := one;
    END LOOP;
    FOREACH one IN ARRAY cursors LOOP
        FETCH one INTO tags;
        seen := concat(seen, tags);
    END LOOP;
    RETURN seen;
END $$;
SELECT is(from_two_cursors(), '{a}{a}', 'two cursors that were opened on one plan');

-- The update waits for another, and then works its subquery out again for the new row.
CREATE TABLE posts AS SELECT '["old"]'::jsonb AS document, NULL::exparray_text AS tags;
\ir include/other_session.sql
BEGIN;
UPDATE posts SET document = '["new"]';
SELECT dblink_send_query('other', $$
    UPDATE posts SET tags = (SELECT a FROM JSON_TABLE(document, '$' COLUMNS (a exparray_text PATH '$')))$$) \gset
DO $$ BEGIN
    FOR tries IN 1 .. 6000 LOOP
        IF EXISTS (SELECT FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))) THEN
            RETURN;
        END IF;
        PERFORM pg_sleep(0.01);
    END LOOP;
    RAISE 'the other session does not wait';
END $$;
COMMIT;
SELECT * FROM dblink_get_result('other') AS (status text) \gset
SELECT is(tags::text, '{new}', 'after a concurrent update') FROM posts;

SELECT * FROM finish();
