-- No stored definition takes a literal that exparray_compat would have read by the settings of the moment.
SET client_min_messages = warning;
CREATE EXTENSION exparray_compat;
CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE TYPE visit AS (day date, n int4);
SELECT exparray_create_type('mood'), exparray_create_type('visit') \gset
CREATE TABLE t (d date, at timestamptz, span interval, m mood, v visit, class regclass, days exparray_date,
                visits exparray_visit, words text);
CREATE DOMAIN day AS date;
CREATE VIEW seen AS SELECT d FROM t;
CREATE POLICY open ON t USING (true);
CREATE FOREIGN DATA WRAPPER nothing;
CREATE SERVER nowhere FOREIGN DATA WRAPPER nothing;
SET datestyle = 'ISO, DMY';
SELECT no_plan();

CREATE FUNCTION state_of(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE command;
    RAISE SQLSTATE 'TAKEN';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

SELECT is(state_of(format(command, $$array_position('{25/12/2003}', date 'epoch')$$)) || ' ' ||
          state_of(format(command, $$array_position('{2003-12-25}', date 'epoch')$$)), '42P17 TAKEN', command)
FROM unnest(ARRAY[
    'CREATE TABLE u (n int4 CHECK (n = %s))', 'CREATE TABLE u (n int4 DEFAULT %s)',
    'CREATE FOREIGN TABLE u (n int4 CHECK (n = %s)) SERVER nowhere',
    'ALTER TABLE t ADD CHECK (%s = 1) NOT VALID', 'ALTER TABLE t ADD n int4 DEFAULT %s',
    'ALTER TABLE t ALTER words SET DEFAULT %s',
    'CREATE DOMAIN u AS int4 CHECK (VALUE = %s)', 'CREATE DOMAIN u AS int4 DEFAULT %s',
    'ALTER DOMAIN day ADD CHECK (%s = 1)', $$ALTER DOMAIN day SET DEFAULT date 'epoch' + %s$$,
    'CREATE VIEW u AS SELECT %s', 'CREATE OR REPLACE VIEW seen AS SELECT d FROM t WHERE %s = 1',
    'CREATE VIEW u AS WITH w AS (SELECT FROM (SELECT (SELECT %s)) AS s) TABLE w',
    $$ALTER VIEW seen ALTER d SET DEFAULT date 'epoch' + %s$$,
    'CREATE MATERIALIZED VIEW u AS SELECT %s', 'CREATE SCHEMA s CREATE VIEW u AS SELECT %s',
    'CREATE RULE u AS ON INSERT TO t DO ALSO SELECT %s', 'CREATE RULE u AS ON INSERT TO t WHERE %s = 1 DO INSTEAD NOTHING',
    'CREATE POLICY u ON t USING (%s = 1)', 'ALTER POLICY open ON t WITH CHECK (%s = 1)',
    'CREATE TRIGGER u BEFORE UPDATE ON t FOR EACH ROW WHEN (%s = 1) EXECUTE FUNCTION suppress_redundant_updates_trigger()',
    'CREATE FUNCTION u() RETURNS int4 RETURN %s', 'CREATE PROCEDURE u() BEGIN ATOMIC SELECT %s; END',
    'CREATE FUNCTION u(n int4 DEFAULT %s) RETURNS int4 RETURN n',
    'CREATE STATISTICS u ON (d + %s) FROM t']) AS command;

SELECT is(state_of(format('ALTER TABLE t ADD CHECK (%s IS NULL)', call)), state, call)
FROM (VALUES
    ($$array_position('{01/02/2003}', d)$$, '42P17'),
    ($$array_position('{today}', d)$$, '42P17'),
    ($$array_cat(ARRAY[d], '{01/02/2003}')$$, '42P17'),
    ($$array_position('{2003-01-02 10:00}', at)$$, '42P17'),
    ($$array_position('{2003-01-02 10:00 IST}', at)$$, '42P17'),
    ($$array_position('{-1 2:00:00}', span)$$, '42P17'),
    ($$array_position('{t}', class)$$, '42P17'),
    ($$array_position('{"(01/02/2003,1)"}', v)$$, '42P17'),
    ($$array_append(days, '01/02/2003')$$, '42P17'),
    ($$array_replace(days, '2003-01-02', '01/02/2003')$$, '42P17'),
    ($$array_append(visits, ROW('01/02/2003', 1))$$, '42P17'),
    ($$array_position('{01/02/2003}'::date[], d)$$, 'TAKEN'),
    ($$array_position('{01/02/2003}', words)$$, 'TAKEN'),
    ($$array_position('{"February 1, 2003",infinity,NULL}', d)$$, 'TAKEN'),
    ($$array_position('{2003-01-02 10:00+01}', at)$$, 'TAKEN'),
    ($$array_position('{1 day}', span)$$, 'TAKEN'),
    ($$array_position('{public.t}', class)$$, 'TAKEN'),
    ($$array_position('{sad,ok}', m)$$, 'TAKEN'),
    ($$array_append(NULL, d)$$, 'TAKEN'),
    ($$array_append(days, '2003-01-02')$$, 'TAKEN'),
    ($$array_append(visits, ROW('2003-01-02', 1))$$, 'TAKEN')) AS cases (call, state);
SELECT is(current_setting('datestyle'), 'ISO, DMY', 'the settings are as they were');

CREATE TABLE parent (d text);
CREATE TABLE child (CHECK (array_position('{01/02/2003}', d) IS NULL)) INHERITS (parent);
SELECT is(state_of('ALTER TABLE parent ALTER d TYPE date USING d::date'), '42P17', 'a check is refused when its column changes');

SET check_function_bodies = off;
SELECT set_config('search_path', '', false) \gset
CREATE TABLE public.restored (d date CONSTRAINT old CHECK (public.array_position('{01/02/2003}', d) IS NULL));
RESET check_function_bodies;
RESET search_path;
SELECT has_check('restored', 'a dump brings back what a release accepted');
SELECT is(state_of(command), 'TAKEN', 'which does not stop ' || command)
FROM unnest(ARRAY['ALTER TABLE restored ADD n int4 CHECK (n > 0)', 'ALTER TABLE restored RENAME CONSTRAINT old TO older']) AS command;

SELECT * FROM finish();
