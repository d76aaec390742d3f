-- Subscripts that reach through arrays and maps: what is made, what is refused, and the limits.
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT exparray_create_type('exparray_int8', 'grid'), expmap_create_type('text', 'exparray_int8', 'queues'),
       expmap_create_type('text', 'expmap_text_int8', 'books'), exparray_create_type('queues', 'shelves'),
       expmap_create_type('text', 'grid', 'boards') \gset
SELECT no_plan();

CREATE TABLE t (g grid, q queues, b books, s shelves, boards boards);
INSERT INTO t VALUES ('{{1,2,3}}', '{"a": [1, 2, 3]}', '{"a": {"x": 1}}');
UPDATE t SET b['a']['y'] = 2, b['new']['z'] = 3, s[2]['k'][5] = 4, boards['k'][1][2] = 5;

SELECT is(to_jsonb(b), '{"a": {"x": 1, "y": 2}, "new": {"z": 3}}', 'a missing inner map is made') FROM t;
SELECT is(ARRAY[b['a']['y'], b['a']['z'], b['z']['x'], b[NULL]['x'], b['a'][NULL], s[2]['k'][5], s[1]['k'][5], boards['k'][1][2]],
          '{2,NULL,NULL,NULL,NULL,4,NULL,5}', 'reads in any mix') FROM t;
SELECT is(ARRAY[q['a'][2:], q['a'][:1], q['a'][5:], q['z'][2:], s[2]['k'][:]]::text, '{"{2,3}","{1}","{}",NULL,"{4}"}',
          'slices of a map''s value') FROM t;

CREATE VIEW v AS SELECT q['a'][2:] AS rest, b['a']['y'] AS y FROM t;
SELECT 'CREATE VIEW again AS ' || pg_get_viewdef('v') \gexec
SELECT results_eq('SELECT rest::text, y FROM again', $$VALUES ('{2,3}', 2::int8)$$, 'a view''s definition reads back');

CREATE FUNCTION refusal(statement text, OUT refusal text) LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE statement;
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    refusal := concat_ws(' ', SQLSTATE, SQLERRM, nullif(hint, ''));
END $$;

SELECT alike(refusal(statement), pattern, statement) FROM (VALUES
    ('SELECT g[1][2:] FROM t', '2202E % write (g[i])[2:].'),
    ($$SELECT boards['k'][1][2:] FROM t$$, '2202E % write (g[i])[2:].'),
    ('SELECT g[1:][2] FROM t', '2202E % write (a[i])[j].'),
    ($$SELECT q['a'][2:][1] FROM t$$, '2202E %'),
    ($$SELECT b['a']['x':]['y'] FROM t$$, '2202E too many subscripts for a map %'),
    ($$SELECT b['a']['x'][1] FROM t$$, '2202E too many subscripts for a map %'),
    ($$SELECT s[1]['k']['x'::text] FROM t$$, '42804 subscript must have type integer, not text'),
    ($$UPDATE t SET q['a'][1:2] = '{1,2}'$$, '0A000 cannot assign to a slice of an inner array or map %'),
    ($$UPDATE t SET b['a'][NULL] = 1$$, '22004 key of a map must not be null'),
    ($$UPDATE t SET s[1][NULL][1] = 1$$, '22004 key of a map must not be null'),
    ($$UPDATE t SET q['a'][NULL] = 1$$, '22004 array subscript in assignment must not be null')
) AS cases (statement, pattern);

-- An inner edit in place cannot be taken back, so the limit of the outermost value has to come first.
CREATE FUNCTION filled(OUT refused_at int, OUT wanted int, OUT count int, OUT size int) LANGUAGE plpgsql AS $$
DECLARE
    b boards;
BEGIN
    b['other'][1] := exparray_fill(0::int8, 10000);
    b['k'][1][1] := 1;
    wanted := 2 + (200000 - octet_length(probe_bytes(b))) / 8;
    PERFORM probe_size_limit(200000);
    FOR i IN 2 .. 30000 LOOP
        refused_at := i;
        BEGIN
            b['k'][1][i] := i;
        EXCEPTION WHEN program_limit_exceeded THEN
            EXIT;
        END;
    END LOOP;
    count := cardinality(b['k'][1]);
    size := octet_length(probe_bytes(b));
    PERFORM probe_size_limit();
END $$;
SELECT is(ARRAY[refused_at, count, (200000 - size) / 8], ARRAY[wanted, wanted - 1, 0], 'an edit two levels down stops at the limit')
FROM filled();

SELECT finish();
