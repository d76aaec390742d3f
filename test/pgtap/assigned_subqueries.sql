-- An assignment that has a subquery gives its variable an expanded value, and changes nothing if it fails.
CREATE EXTENSION probe;
SELECT no_plan();

CREATE DOMAIN short AS exparray_int8 CHECK (cardinality(VALUE) < 3);
CREATE TYPE holder AS (items exparray_int8);
CREATE TABLE t AS SELECT exparray_fill(1::int8, 5000) AS a;

CREATE FUNCTION outcome(statements text, result text) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($$CREATE OR REPLACE FUNCTION pg_temp.run() RETURNS text LANGUAGE plpgsql AS $run$
        DECLARE
            a exparray_int8 := (SELECT t.a FROM t); b exparray_int8; p exparray_int8(packed) := a;
            m expmap_text_int8; d short; r holder; words text; builtin int8[];
        BEGIN
            FOR i IN 1..8 LOOP %s; END LOOP;
            RETURN concat_ws(' ', %s);
        END $run$ $$, statements, result);
    RETURN pg_temp.run();
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $outer$;

CREATE TABLE cases (statements text, result text, wanted text);
INSERT INTO cases VALUES
    ('a[i] := (SELECT i * 2)', 'a[7:9], probe_form(a)', '{14,16,1} read-only'),
    ('b := a; a := a || (SELECT i)', 'cardinality(a), cardinality(b), a[5008]', '5008 5007 8'),
    ('b := b || (SELECT i)', 'b', '{1,2,3,4,5,6,7,8}'),
    ('b := b[(SELECT i):]', 'b IS NULL', 't'),
    ('a[i] := (SELECT 1 WHERE false)', 'a[8:9]', '{NULL,1}'),
    ('b := coalesce((SELECT b), a)', 'cardinality(b)', '5000'),
    ('m[i % 2] := (SELECT coalesce(m[i % 2], 0) + i)', 'm', '{"0": 20, "1": 16}'),
    ('p[i] := (SELECT i)', 'p[8], pg_column_size(p) < 1000', '8 t'),
    ('d := d || (SELECT i)', 'd', '23514'),
    ('r.items := a[:(SELECT 2)]', 'r', '("{1,1}")'),
    ('words := a[:(SELECT 2)]; builtin := a[:(SELECT 1)]', 'words, builtin', '{1,1} {1}'),
    ('a[i] := (SELECT generate_series(1, 2))', 'a', '21000'),
    ($$a[i] := (SELECT i); b := words; words := ''$$, 'b', '22P02'),
    ($$m[i] := (SELECT i); m := (SELECT '')$$, 'm', '22P02');
SELECT format('SET plan_cache_mode = %s', mode),
       format('SELECT is(outcome(statements, result), wanted, %L || statements) FROM cases', mode || ': ')
FROM unnest('{force_custom_plan,force_generic_plan}'::text[]) AS mode \gexec
RESET plan_cache_mode;

CREATE PROCEDURE fail_in_turn(INOUT failures int, INOUT problems int) LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8;
BEGIN
    LOOP
        a := NULL;
        COMMIT;
        problems := problems + probe_contexts();
        a := exparray_fill(1::int8, 5000);
        BEGIN
            PERFORM probe_fail_at(failures + 1);
            a[2] := (SELECT 7);
            PERFORM probe_fail_at(0);
            problems := problems + (exparray_sum(a) <> 5006)::int;
            RETURN;
        EXCEPTION WHEN out_of_memory THEN
            failures := failures + 1;
            problems := problems + (exparray_sum(a) <> 5000)::int;
        END;
    END LOOP;
END $$;
CALL fail_in_turn(0, 0) \gset
SELECT ok(:failures >= 3 AND :problems = 0, 'a failed allocation changes nothing, and leaks nothing');

SELECT finish();
