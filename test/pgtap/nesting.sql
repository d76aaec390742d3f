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

SELECT is(concat(exparray_first(g), exparray_last(s), exparray_last('{}'::grid)),
          '{1,2,3}' || s[2]::text, 'the first and the last row') FROM t;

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
    ($$UPDATE t SET g[1][1:2] = '{1,2}'$$, '2202E % write (g[i])[2:].'),
    ($$UPDATE t SET q['a'][1:3] = '{1,2}'$$, '2202E source array too small'),
    ($$UPDATE t SET q['a'][NULL:2] = '{1,2}'$$, '22004 array subscript in assignment must not be null'),
    ($$UPDATE t SET q[NULL][1:2] = '{1,2}'$$, '22004 key of a map must not be null'),
    ($$UPDATE t SET b['a'][NULL] = 1$$, '22004 key of a map must not be null'),
    ($$UPDATE t SET s[1][NULL][1] = 1$$, '22004 key of a map must not be null'),
    ($$UPDATE t SET q['a'][NULL] = 1$$, '22004 array subscript in assignment must not be null')
) AS cases (statement, pattern);

-- Assigning to a slice of a map's value does what it does to a built-in array.
CREATE FUNCTION sliced(length int, slice text, items text, OUT ours text[], OUT theirs text) LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($$
        CREATE OR REPLACE FUNCTION all_three(length int, OUT ours text[], OUT theirs text) LANGUAGE plpgsql AS $f$
        DECLARE
            a int8[]; q %3$s; kept %3$s; s %4$s; before text;
        BEGIN
            FOR i IN 1 .. length LOOP a[i] := i; q['k'][i] := i; s[1]['k'][i] := i; END LOOP;
            kept := q; before := a;
            BEGIN a%1$s := %2$L; theirs := a; EXCEPTION WHEN OTHERS THEN theirs := SQLSTATE || coalesce(a::text, ''); END;
            BEGIN q['k']%1$s := %2$L; ours[1] := q['k']; EXCEPTION WHEN OTHERS THEN ours[1] := concat(SQLSTATE, q['k']); END;
            BEGIN s[1]['k']%1$s := %2$L; ours[2] := s[1]['k']; EXCEPTION WHEN OTHERS THEN ours[2] := concat(SQLSTATE, s[1]['k']); END;
            ASSERT kept['k']::text IS NOT DISTINCT FROM before;
        END $f$ $$, slice, items, (SELECT pg_typeof(q) FROM t), (SELECT pg_typeof(s) FROM t));
    SELECT * INTO ours, theirs FROM all_three(length);
END $outer$;
SELECT is_empty($$
    SELECT length, slice, items
    FROM unnest('{0,3,600}'::int[]) AS length, unnest('{[2:3],[:2],[599:],[-1:0],[700:701],[3:2]}'::text[]) AS slice,
         unnest(ARRAY['{7,NULL}', NULL]) AS items, sliced(length, slice, items)
    WHERE ours IS DISTINCT FROM ARRAY[theirs, theirs] AND (length > 0 OR items IS NOT NULL AND slice <> '[3:2]')$$,
    'slices of inner arrays are assigned as those of built-in arrays are');

CREATE TABLE copy_of_t AS TABLE t;
CREATE PROCEDURE splice() BEGIN ATOMIC UPDATE copy_of_t SET q['a'][2:3] = '{8,9}', s[1]['new'][1:1] = '{5}'; END;
SELECT pg_get_functiondef('splice'::regproc) \gexec
CALL splice();
SELECT is(concat(q['a'], s[1]['new']), '{1,8,9}{5}', 'such an assignment reads back from a dump') FROM copy_of_t;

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
