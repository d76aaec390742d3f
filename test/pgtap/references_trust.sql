-- A reference keeps roles apart, and gives no wrong value when its elements' types change or run code.
\ir include/oracle.sql
\ir include/other_session.sql
CREATE EXTENSION probe;
SELECT no_plan();

SELECT format('ref_keeper_%s', pg_backend_pid()) AS keeper, format('ref_guest_%s', pg_backend_pid()) AS guest \gset
CREATE ROLE :keeper;
CREATE ROLE :guest;
GRANT CREATE ON SCHEMA public TO :keeper;
\set secret '''session:secret''::exparray_text_ref'

SET ROLE :keeper;
CREATE FUNCTION remember(word text) RETURNS text SECURITY DEFINER LANGUAGE plpgsql AS $$
DECLARE
    words exparray_text_ref := 'session:secret';
BEGIN
    words[:] := words || word;
    RETURN cardinality(words);
END $$;
CREATE FUNCTION hand_out() RETURNS exparray_text_ref SECURITY DEFINER LANGUAGE sql
RETURN exparray_store(exparray_new_ref()::exparray_text_ref, '{hidden}');
CREATE VIEW peeking AS SELECT (:secret)[1];
GRANT SELECT ON peeking TO PUBLIC;

SET ROLE :guest;
SELECT remember('one') AS first \gset
SELECT concat((:secret)[1], (hand_out())[1], (TABLE peeking), (SELECT count(*) FROM exparray_refs())) AS seen \gset
SELECT exparray_store('session:secret'::exparray_int8_ref, '{1,2,3}'), remember('two') AS second \gset
SELECT string_agg(concat(type, elements), ',') AS listed FROM exparray_refs() \gset
RESET ROLE;
SELECT is(:'seen'::text, '0', 'a definer''s collections are hidden from its caller');
SELECT is(concat(:first, :second, ' ', :'listed'), '12 exparray_int83', 'who has one of its own under the same name');
SELECT is_empty('SELECT * FROM exparray_refs()', 'not even a superuser lists another role''s');

SET ROLE :keeper;
CREATE FUNCTION grown(added int) RETURNS exparray_int8 SECURITY DEFINER LANGUAGE plpgsql
AS $$DECLARE q exparray_int8_ref := 'session:grows'; BEGIN FOR i IN 1 .. added LOOP q[:] := q || i; END LOOP; RETURN q; END$$;
SET ROLE :guest;
SELECT exparray_store('session:shown'::exparray_int8_ref, grown(1000)) \gset
SELECT bytes AS at_first FROM exparray_refs() WHERE name = 'session:shown' \gset
SELECT cardinality(grown(1000)) \gset
SELECT bytes AS later FROM exparray_refs() WHERE name = 'session:shown' \gset
RESET ROLE;
SELECT is(ARRAY[:at_first, :later], '{8024,8024}', 'a value that it gave out does not show how its collection grows');

SET ROLE :keeper;
CREATE FUNCTION sneak(x int) RETURNS int IMMUTABLE LANGUAGE plpgsql
AS $$DECLARE q exparray_int4_ref := 'session:left behind'; BEGIN q[1] := x; RETURN x; END$$;
CREATE TABLE maintained AS SELECT 1 AS x;
CREATE MATERIALIZED VIEW refreshed AS SELECT exparray_store(:secret, NULL) WITH NO DATA;
RESET ROLE;
SELECT throws_ok(statement, '42501', 'cannot write to a reference within security-restricted operation', statement)
FROM unnest(ARRAY['CREATE INDEX ON maintained (sneak(x))', 'REFRESH MATERIALIZED VIEW refreshed']) AS statement;
DROP OWNED BY :keeper;
DROP ROLE :keeper, :guest;

-- Changes to the elements' types.
CREATE DOMAIN small AS int8;
CREATE DOMAIN smaller AS small;
CREATE TYPE pair AS (n int8, m int8);
CREATE TYPE wrapper AS (inside small);
CREATE TYPE mood AS ENUM ('sad');
SELECT exparray_create_type('small', 'smalls'), exparray_create_type('wrapper', 'wrappers'), exparray_create_type('mood', 'moods'),
       exparray_create_type('smaller', 'smallers'), expmap_create_type('pair', 'int8', 'by_pair'), expmap_create_type('text', 'smalls', 'groups') \gset
CREATE TABLE changes (type text, literal text, change text);
INSERT INTO changes VALUES
    ('smalls', '{100}', 'ALTER DOMAIN small ADD CHECK (VALUE < 10)'), ('smalls', '{NULL}', 'ALTER DOMAIN small SET NOT NULL'),
    ('smallers', '{100}', 'ALTER DOMAIN small ADD CHECK (VALUE < 10)'),
    ('wrappers', '{(100)}', 'ALTER DOMAIN small ADD CHECK (VALUE < 10) NOT VALID'),
    ('groups', '{"a": [100]}', 'ALTER DOMAIN small ADD CHECK (VALUE < 10)'),
    ('wrappers', '{(100)}', 'ALTER TYPE wrapper ALTER ATTRIBUTE inside TYPE text'),
    ('by_pair', '{"(1,1)": 1, "(1,2)": 2}', 'ALTER TYPE pair DROP ATTRIBUTE m');

CREATE FUNCTION around_change(c changes) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    name text := exparray_new_ref();
    read text := format('SELECT %L::%s_ref::%2$s::text = %L::%2$s::text', name, c.type, c.literal);
    count text := format('SELECT cardinality(%L::%s_ref)', name, c.type);
    store text := format('SELECT %s_store(%L::%s_ref, %%L)',
                         CASE WHEN c.literal ~ ':' THEN 'expmap' ELSE 'exparray' END, name, c.type);
    story text;
BEGIN
    EXECUTE format(store, c.literal);
    story := outcome(read);
    BEGIN
        EXECUTE c.change;
        story := concat_ws(' ', story, outcome(count));
        EXECUTE format(store, '{}');
        story := concat_ws(' ', story, outcome(count));
        RAISE 'undo';
    EXCEPTION WHEN raise_exception THEN
    END;
    RETURN concat_ws(' ', story, outcome(read));
END $$;
SELECT is(around_change(c), '(t) error 55000 (0) (t)', format('%s: an error until replaced or rolled back: %s', type, change))
FROM changes AS c;

SELECT exparray_store('session:smalls'::smalls_ref, '{100}'), exparray_store('session:moods'::moods_ref, '{sad}') \gset
SELECT dblink_exec('other', 'ALTER DOMAIN small ADD CONSTRAINT low CHECK (VALUE < 10)') \gset
SELECT throws_ok($$DO 'DECLARE r smalls_ref := ''session:smalls''; BEGIN r[2] := 1; END'$$, '55000', NULL,
                 'another session''s change is noticed, by an edit too');
ALTER TYPE mood ADD VALUE 'glad';
ALTER TYPE mood RENAME VALUE 'sad' TO 'blue';
CREATE TEMP TABLE unrelated ();
SELECT is(('session:moods'::moods_ref)[1], 'blue', 'changes that keep the elements true keep the collection');

BEGIN;
DROP TYPE moods;
SELECT exparray_store('session:moods'::exparray_int8_ref, '{1}') \gset
ROLLBACK;
SELECT is(('session:moods'::moods_ref)[1], 'blue', 'a drop that is rolled back keeps it too');
DROP TYPE moods;
SELECT is(concat(to_regtype('moods_ref'), ('session:moods'::exparray_int8_ref)[1],
                 (SELECT count(*) FROM exparray_refs() WHERE name = 'session:moods')), '0',
          'a dropped type takes its reference type along, and its names are free');

CREATE TYPE taken_ref AS ENUM ();
SELECT throws_ok($$SELECT exparray_create_type('mood', 'taken')$$, '42710', 'type public.taken_ref already exists',
                 'the name of the reference type must be free');

-- An element's own code that uses the same reference.
\ir ../fixtures/key.sql
CREATE FUNCTION meddle() RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    statement text := current_setting('test.meddling', true);
BEGIN
    IF statement <> '' THEN
        PERFORM set_config('test.meddling', '', false);
        EXECUTE statement;
    END IF;
    RETURN true;
END $$;
CREATE DOMAIN watched AS int8 CHECK (VALUE IS NOT NULL OR meddle());
CREATE FUNCTION key_cmp(a key, b key) RETURNS int4 LANGUAGE plpgsql STRICT
AS 'BEGIN RETURN meddle()::int * btint4cmp(a::int4, b::int4); END';
CREATE FUNCTION key_eq(a key, b key) RETURNS bool LANGUAGE sql STRICT RETURN key_cmp(a, b) = 0;
CREATE FUNCTION key_lt(a key, b key) RETURNS bool LANGUAGE sql STRICT RETURN key_cmp(a, b) < 0;
CREATE OPERATOR = (LEFTARG = key, RIGHTARG = key, FUNCTION = key_eq);
CREATE OPERATOR < (LEFTARG = key, RIGHTARG = key, FUNCTION = key_lt);
CREATE OPERATOR CLASS key_ops DEFAULT FOR TYPE key USING btree AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 key_cmp;
SELECT exparray_create_type('watched', 'watcheds'), exparray_create_type('key', 'keys'),
       expmap_create_type('key', 'int8', 'by_key') \gset
CREATE FUNCTION while_meddling(statement text, meddling text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($f$CREATE OR REPLACE FUNCTION pg_temp.trial(OUT got text) LANGUAGE plpgsql AS $b$
        DECLARE
            w watcheds_ref := 'transaction:w';
            k keys_ref := 'transaction:k';
            m by_key_ref := 'transaction:m';
        BEGIN
            w[:] := '{1}';
            k[:] := ARRAY(SELECT (201 - i)::text::key FROM generate_series(1, 200) AS i);
            m[:] := expmap(k::key[], ARRAY(SELECT generate_series(1::int8, 200)));
            BEGIN
                PERFORM set_config('test.meddling', %L, false);
                %s;
                ASSERT current_setting('test.meddling') = '';
            EXCEPTION WHEN object_in_use THEN
                got := concat('busy, then ', w[:], m['200']);
            END;
        END $b$ $f$, format($d$DO $m$DECLARE w watcheds_ref := 'transaction:w'; k keys_ref := 'transaction:k';
                               m by_key_ref := 'transaction:m'; BEGIN %s; END$m$ $d$, meddling), statement);
    RETURN pg_temp.trial();
END $$;
\set grow_k 'k[200] := ''7''; k[:] := k || array_fill(''0''::key, ''{100000}''); k[:] := NULL'
\set grow_m 'FOR i IN 201 .. 1500 LOOP m[i::text::key] := 0; END LOOP; m[:] := expmap_delete(m, ''1''); m[:] := NULL'
SELECT is(while_meddling(statement, meddling), wanted, format('%s, while %s', statement, left(meddling, 40))) FROM (VALUES
    ('w[5] := 2', 'w[:] := NULL', 'busy, then {1}1'), ('w[5] := 2', 'PERFORM w[1]', 'busy, then {1}1'),
    ($$got := m['1']$$, 'm[:] := NULL', 'busy, then {1}1'), ($$m['1'] := 0$$, $$m['2'] := 0$$, 'busy, then {1}1'),
    -- An error that the element's code catches leaves the slot busy.
    ('w[5] := 2', 'BEGIN w[1] := 0; EXCEPTION WHEN object_in_use THEN END; w[:] := NULL', 'busy, then {1}1'),
    ($$w[3] := 2; got := concat(w[:], m['1'])$$, $$m['1'] := 0$$, '{1,NULL,2}0'),
    -- A function has a value of its own, and so needs no guard.
    ($$got := exparray_position(k, '1')$$, :'grow_k', '200'), ('got := (exparray_sort(k))[1]', :'grow_k', '1'),
    ('got := exparray_min(k)', :'grow_k', '1'), ('got := k = exparray_reverse(exparray_reverse(k))', :'grow_k', 'true'),
    ($$got := expmap_has(m, '1')$$, :'grow_m', 'true'), ($$got := expmap_next_key(m, '0')$$, :'grow_m', '1'),
    ($$got := cardinality(expmap_delete(m, '1'))$$, :'grow_m', '199'), ('got := md5(to_jsonb(m)::text) IS NULL', :'grow_m', 'false')
) AS cases (statement, meddling, wanted);

SELECT * FROM finish();
