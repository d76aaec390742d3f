-- Collections behind references: names, edits, transactions, and what a plan may not keep.
\ir include/oracle.sql
SELECT no_plan();

-- Runs statements with q, r, m and g at hand, and returns what they leave in got.
CREATE FUNCTION run(statements text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($f$CREATE OR REPLACE FUNCTION pg_temp.trial(OUT got text) LANGUAGE plpgsql AS $b$
        DECLARE
            q exparray_int8_ref := exparray_new_ref();
            r exparray_text_ref := exparray_new_ref();
            m expmap_text_int8_ref := exparray_new_ref();
            g groups_ref := exparray_new_ref();
            p pairs_ref := exparray_new_ref();
            a exparray_int8;
            holder holder;
        BEGIN %s; END $b$ $f$, statements);
    RETURN pg_temp.trial();
EXCEPTION WHEN OTHERS THEN
    RETURN 'error ' || SQLSTATE;
END $$;

CREATE TYPE pair AS (n int8, word text);
CREATE TYPE inner_holder AS (q exparray_int8_ref);
CREATE TYPE holder AS (q exparray_int8_ref, deep inner_holder);
SELECT exparray_create_type('pair', 'pairs'), expmap_create_type('text', 'exparray_int8', 'groups') \gset

CREATE PROCEDURE push(INOUT q exparray_int8_ref, x int8) LANGUAGE plpgsql AS 'BEGIN q[:] := q || x; END';
CREATE FUNCTION grow(q exparray_int8_ref) RETURNS int8 LANGUAGE plpgsql
AS 'BEGIN q[:] := q || array_fill(5::int8, ''{1000}''); RETURN 9; END';
CREATE FUNCTION free(r exparray_text_ref) RETURNS text LANGUAGE plpgsql
AS $$BEGIN r[:] := NULL; r[1] := repeat('z', 100); RETURN '!'; END$$;

SELECT is(run(statements), wanted, regexp_replace(statements, '\s+', ' ', 'g')) FROM (VALUES
    ('got := concat(q[1], q[:], cardinality(q), m[''a''], q::exparray_int8 IS NULL, expmap_has(m, ''a''))', 'tf'),
    ('q[2] := 5; q[4] := 7; got := q::exparray_int8', '[2:4]={5,NULL,7}'),
    ('q[:] := ''[3:4]={1,2}''; got := concat(q::exparray_int8, q[:], q[4:], q[4])', '[3:4]={1,2}{1,2}{2}2'),
    ('q[:] := q || 1; q[:] := q || 2; q[:] := q[2:]; got := q[:]', '{2}'),
    ('q[:] := ARRAY[1, 2, 3]; q[2:3] := ARRAY[8, 9]; q[:1] := ''{7}''; got := q[:]', '{7,8,9}'),
    ('q[1] := 1; q[:] := NULL; got := concat(q[:] IS NULL, (SELECT count(*) FROM exparray_refs() WHERE name = q::text))', 't0'),
    ('m[''a''] := 1; m[''b''] := 2; m[:] := expmap_delete(m, ''a''); got := m::expmap_text_int8', '{"b": 2}'),
    ('g[''a''][2] := 5; g[''a''] := g[''a''] || 6; got := concat(g[''a''], g[''a''][3:], g[''a''][2])', '[2:3]={5,6}{6}5'),
    ('g[''a''][1:2] := ''{1,2}''; g[''b''] := ''{}''; g[''c''] := ''{3}''; got := concat(g[''a''], g[''b'':], cardinality(g[:''b'']))',
     '{1,2}{"b": [], "c": [3]}2'),
    ('m[''a'':] := ''{}''', 'error 0A000'),
    ('p[1].word := ''w''; p[1].n := 3; got := concat(p[1], (p[1]).n)', '(3,w)3'),
    ('PERFORM exparray_store(q, ''{1}''), expmap_store(m, ''{"a": 2}''); got := q[1] + m[''a'']', '3'),
    ('q[1] := (SELECT 4); q[:] := q || (SELECT 5); got := q[:]', '{4,5}'),
    ('q[1] := 1; a := q; q[1] := 2; a[2] := 3; got := concat(a, q[:])', '{1,3}{2}'),
    ('a := ''{1}''; a[2] := 2; q[:] := a; q[1] := 8; a[2] := 9; got := concat(a, q[:])', '{1,9}{8,2}'),
    ('g[''a''] := exparray_fill(1::int8, 2000); g[''a''][1] := 2; a := g[''a'']; g[''a''][1] := 3; a[2] := 4;
      got := concat(a[1:2], g[''a''][1:2])', '{2,4}{3,1}'),
    ('CALL push(q, 1); CALL push(q, 2); got := q[:]', '{1,2}'),
    ('holder.q := q; holder.q[1] := 6; holder.deep.q := q; holder.deep.q[2] := 7; got := q[:]', '{6,7}'),
    -- What a callee stores while the statement runs is kept, and what was read stays whole.
    ('q[1] := grow(q); got := concat(q[1], '' '', cardinality(q))', '9 1000'),
    ('r[1] := ''first''; got := r[1] || free(r) || left(r[1], 1)', 'first!z'),
    ('r[:] := ''{a,b}''; got := (r || free(r))::text', '{a,b,!}'),
    ('q[:] := ''{1,2,3}''; got := ''''; FOR i IN 1 .. 3 LOOP got := got || (2 = ANY (q::int8[]))::text; q[i] := 0; END LOOP',
     'truetruefalse'),
    ('q[:] := ARRAY(SELECT generate_series(1, 30)); DECLARE x int8; BEGIN
      FOR x IN SELECT unnest(q) LOOP q[30] := 0; q[:] := q || x; END LOOP; END; got := concat(q[60], '' '', q[30])', '30 0'),
    ('q[1] := 1; BEGIN q[1] := 2; m[''a''] := 1; RAISE ''no''; EXCEPTION WHEN raise_exception THEN END;
      got := concat(q[1], m::expmap_text_int8 IS NULL)', '1t'),
    ('q[1] := 1; BEGIN q[:] := NULL; RAISE ''no''; EXCEPTION WHEN raise_exception THEN END; got := q[:]', '{1}'),
    ('BEGIN BEGIN q[1] := 1; EXCEPTION WHEN raise_exception THEN END; RAISE ''no''; EXCEPTION WHEN raise_exception THEN END;
      got := q[:] IS NULL', 'true'),
    ('got := concat(q IS DISTINCT FROM ''{1}'', q IS DISTINCT FROM a, q IS DISTINCT FROM q, q = ''{1}'')', 'tff'),
    ('q[1] := 1; got := concat(q IS DISTINCT FROM ''{1}'', CASE q WHEN ''{1}'' THEN ''one'' END)', 'fone'),
    ('r[:] := ''{B,a}''; got := concat(exparray_sort(r COLLATE "C"), r || ''{c,d}'', r || ''{e}''::text)', '{B,a}{B,a,c,d}{B,a,"{e}"}'),
    ('q[1] := 1; m[''a''] := 2; got := jsonb_build_array(q, m, to_jsonb(m), q::jsonb)', '[[1], {"a": 2}, {"a": 2}, [1]]'),
    ('m[:] := ''{"a": 1, "b": 2}''; r[1] := ''b''; got := concat(expmap_take(m, r), expmap_take(m[:], r), expmap_take(m, ''{a}''))',
     '{"b": 2}{"b": 2}{"a": 1}'),
    ('q := q || 1', 'error 22P02'), ('q := ''session:''', 'error 22P02'), ('q := ''cache''', 'error 22P02'),
    ('q := ''new:1''', 'error 22P02'), ('q := NULL; q[1] := 1', 'error 22004'), ('q := NULL; q[:] := NULL', 'error 22004'),
    ('PERFORM exparray_store(NULL::exparray_int8_ref, a)', 'error 22004'),
    ('q := NULL; got := concat(q[1], cardinality(q), q || 1)', '{1}'),
    ('q[NULL] := 1', 'error 22004'), ('q[1][1] := 1', 'error 2202E'),
    ('got := q || ''x''::text', 'error 42725'), ('got := ''x''::text || m', 'error 42725'), ('got := r || q', 'error 42725'),
    ('q[1] := 1; r := q::text; got := r[1]', 'error 42804'), ('q[1] := 1; m := q::text; m[:] := NULL', 'error 42804'),
    ('q[1] := 1; q[:] := NULL; r := q::text; r[1] := ''free again''; got := r[1]', 'free again')
) AS cases (statements, wanted);

DO $$
DECLARE
    q exparray_int8_ref := 'transaction:q';
    hint text;
BEGIN
    q := q || 1;
EXCEPTION WHEN invalid_text_representation THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    PERFORM set_config('test.hint', hint, false);
END $$;
SELECT alike(current_setting('test.hint'), '%write q[:] :=%', 'assigning a collection to a reference says what to write');

CREATE FUNCTION fib(n int, INOUT memo expmap_int8_int8_ref, OUT answer int8) LANGUAGE plpgsql AS $$
BEGIN
    memo[-1] := coalesce(memo[-1], 0) + 1;
    IF NOT expmap_has(memo, n) THEN
        memo[n] := CASE WHEN n < 2 THEN n ELSE (fib(n - 1, memo)).answer + (fib(n - 2, memo)).answer END;
    END IF;
    answer := memo[n];
END $$;
SELECT results_eq($$SELECT answer, memo[-1] FROM fib(25, exparray_new_ref()::expmap_int8_int8_ref)$$,
                  'VALUES (75025::int8, 49::int8)', 'a recursive function keeps what its callees stored');

CREATE FUNCTION count_step(counts expmap_int8_int8_ref, x int) RETURNS expmap_int8_int8_ref LANGUAGE plpgsql AS $$
BEGIN
    counts := coalesce(counts, exparray_new_ref()::expmap_int8_int8_ref);
    counts[x] := coalesce(counts[x], 0) + 1;
    RETURN counts;
END $$;
CREATE AGGREGATE counts(int) (SFUNC = count_step, STYPE = expmap_int8_int8_ref, FINALFUNC = expmap_int8_int8);
SELECT results_eq('SELECT counts(i % 2)::text FROM generate_series(1, 7) AS i GROUP BY i > 3 ORDER BY 1',
                  ARRAY['{"0": 1, "1": 2}', '{"0": 2, "1": 2}'], 'each group of an aggregate has its own collection');

CREATE FUNCTION first_of_own(q exparray_int8_ref DEFAULT exparray_new_ref()) RETURNS int8 LANGUAGE plpgsql
AS 'BEGIN q[1] := coalesce(q[1], 0) + 1; RETURN q[1]; END';
SELECT is(first_of_own() + first_of_own(), 2::int8, 'a new name can be a parameter''s default');

-- Transactions.
\set s '''session:s''::exparray_int8_ref'
\set t '''transaction:t''::exparray_int8_ref'
CREATE FUNCTION put(r exparray_int8_ref, x int8) RETURNS int8 LANGUAGE plpgsql AS 'BEGIN r[1] := x; RETURN x; END';
CREATE FUNCTION state() RETURNS text RETURN concat_ws(' ', (:s)[1], (:t)[1]);
BEGIN READ ONLY;
SELECT put(:s, 1), put(:t, 2), exparray_new_ref() AS earlier \gset
SELECT state() AS inside, pg_current_xact_id_if_assigned() IS NULL AS has_no_id \gset
COMMIT;
SELECT is(concat_ws(', ', :'inside', state(), :'has_no_id'), '1 2, 1, t',
          'a read-only transaction writes and takes no id, and only the session''s collection outlasts it');
SELECT throws_ok(format('SELECT (%L::exparray_int8_ref)[1]', :'earlier'), '55000', NULL, 'a new name ends with its transaction');
SELECT throws_ok(format('SELECT exparray_new_ref(), put(%L, 1)', :'earlier'), '55000', NULL, 'also beside newer ones');
BEGIN;
SELECT put(:s, 3), put(:t, 4) \gset
SAVEPOINT one;
SELECT put(:s, 5), put(:t, 6) \gset
SAVEPOINT two;
SELECT exparray_store(:s, NULL), put(:t, 7) \gset
RELEASE two;
SELECT state() AS released \gset
ROLLBACK TO one;
SELECT state() AS returned \gset
ROLLBACK;
SELECT is(concat_ws(', ', :'released', :'returned', state()), '7, 3 4, 1', 'savepoints and a rollback undo edits');

CREATE PROCEDURE commit_and_roll_back(INOUT got text) LANGUAGE plpgsql AS $$
DECLARE
    s exparray_int8_ref := 'session:s';
    undone exparray_int8;
BEGIN
    s[1] := 10;
    COMMIT;
    s[1] := 11;
    undone := s;
    ROLLBACK;
    s[2] := 12;
    got := concat(s[:], undone);
END $$;
CALL commit_and_roll_back(NULL) \gset
SELECT is(:'got'::text, '{10,12}{11}', 'a procedure commits and rolls back, and a value that it read stays');
SELECT results_eq('SELECT name, type, elements, bytes BETWEEN 16 AND 8192 FROM exparray_refs()',
                  $$VALUES ('session:s', 'exparray_int8'::regtype, 2, true)$$, 'exparray_refs lists what there is');

-- No plan keeps a value.
PREPARE first_of AS SELECT (:s)[1] AS by_subscript, exparray_first(:s) AS by_cast, (:s || '{0}')[1] AS by_namesake;
PREPARE first_of_parameter(exparray_int8_ref) AS SELECT $1[1], exparray_first($1), ($1 || '{0}')[1];
CREATE TABLE reads (put int8, by_subscript int8, by_cast int8, by_namesake int8);
DO $$
DECLARE
    got reads;
BEGIN
    FOR i IN 1 .. 16 LOOP
        PERFORM put('session:s', i);
        EXECUTE (ARRAY['EXECUTE first_of', 'EXECUTE first_of_parameter(''session:s'')'])[1 + i % 2]
        INTO got.by_subscript, got.by_cast, got.by_namesake;
        INSERT INTO reads VALUES (i, got.by_subscript, got.by_cast, got.by_namesake);
    END LOOP;
END $$;
SELECT is(count(*), 16::int8, 'prepared reads are never stale') FROM reads WHERE put = ALL (ARRAY[by_subscript, by_cast, by_namesake]);

-- A cast that an immutable function makes by itself would be worked out once, in the plan.
CREATE TYPE boxed AS (a exparray_int8);
SELECT exparray_create_type('boxed', 'boxes'), exparray_create_type('exparray_int8', 'grid'),
       expmap_create_type('exparray_int8', 'int8', 'by_list') \gset
SELECT throws_ok(format('SELECT ' || call, $$'session:s'::exparray_int8_ref$$), state, NULL, format(call, 'r')) FROM (VALUES
    ($$'{}'::boxes || ROW(%s)$$, '42883'), ($$'{}'::grid || ARRAY[%s]$$, '42883'), ($$expmap_take('{}'::by_list, ARRAY[%s])$$, '42804')
) AS cases (call, state);
SELECT is_empty($$SELECT oid::regprocedure FROM pg_proc WHERE proname IN ('exparray_concat', 'exparray_eq') AND proargtypes[0] = 'grid'::regtype
                  AND (provolatile, proparallel) <> ('i', 's')$$, 'so the functions of a grid stay immutable and parallel safe');

CREATE TABLE named (id int8, r exparray_int8_ref);
INSERT INTO named SELECT i, 'session:s' FROM generate_series(1, 1000) AS i;
SELECT throws_ok(statement, '42P17', NULL, statement) FROM unnest(ARRAY[
    'CREATE INDEX ON named ((r[1]))', 'CREATE INDEX ON named (cardinality(r))', 'CREATE INDEX ON named (id) WHERE r = ''{}''',
    'ALTER TABLE named ADD first int8 GENERATED ALWAYS AS (r[1]) STORED']) AS statement;
EXPLAIN UPDATE named SET r[2] = 99 WHERE id = 1 \g /dev/null
SELECT is((:s)[2], 12::int8, 'planning a write makes none');
UPDATE named SET r[2] = 98, r[3] = 99 WHERE id = 1;
SELECT is((:s)[2:], '{98,99}', 'though running it does');
SELECT throws_ok('SELECT exparray_ref_read(r) FROM named', '42883', NULL, 'a query cannot call a guard');

-- Parallel queries.
CREATE FUNCTION first_in_worker(r exparray_int8_ref) RETURNS int8 PARALLEL SAFE LANGUAGE plpgsql AS 'BEGIN RETURN r[1]; END';
CREATE FUNCTION first_in_leader(r exparray_int8_ref) RETURNS int8 LANGUAGE plpgsql AS 'BEGIN RETURN r[1]; END';
SELECT set_config(name, 'on', false) AS forced FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query') \gset
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SELECT sum(r[1]) AS by_subscript, sum(exparray_first(r)) AS by_cast, first_in_leader(:s) AS by_function FROM named \gset
SELECT is(ARRAY[:by_subscript, :by_cast, :by_function], '{16000,16000,16}', 'reads stay in the leader');
SELECT throws_ok('CREATE TEMP TABLE never AS SELECT first_in_worker(''session:s'')', '25000', NULL,
                 'a function that claims to be parallel safe fails in a worker');
RESET ALL;

-- A view is dumped as it was written.
CREATE VIEW reading AS SELECT (:s)[1] AS one, (:s)[2:] AS some, cardinality(:s), :s = '{1}' AS same, r[id] FROM named;
SELECT format('CREATE VIEW reading_again AS %s', pg_get_viewdef('reading')) \gexec
SELECT is(pg_get_viewdef('reading_again'), pg_get_viewdef('reading'), 'a view''s text gives the same view');
SELECT results_eq('TABLE reading_again', 'TABLE reading', 'and the same rows');

SELECT * FROM finish();
