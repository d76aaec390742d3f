-- The casts that || and exparray_compat add unseen.
CREATE EXTENSION exparray_compat;
\ir include/oracle.sql
SELECT no_plan();

-- Records

CREATE TYPE event AS (size float8, gone int, at timestamptz);
ALTER TYPE event DROP ATTRIBUTE gone;
CREATE DOMAIN big_event AS event CHECK ((VALUE).size > 0.3);
CREATE TYPE entry AS (code varchar(3), price numeric(4, 1), inner_event event, tags text[]);
SELECT count(exparray_create_type(type)) AS declared
FROM unnest('{event,big_event,entry}'::regtype[]) AS type \gset

CREATE TABLE parts AS
SELECT 0.1::float8 + 0.2::float8 AS size, timestamptz '2020-01-01 00:00+00' AS at,
       '{}'::exparray_event AS a, timestamp '2020-01-01' AS local;
CREATE FUNCTION any_record() RETURNS record LANGUAGE plpgsql IMMUTABLE
AS $$ BEGIN RETURN ROW(0.1::float8 + 0.2::float8, timestamptz '2020-01-01 00:00+00'); END $$;

-- By way of text, these lose a digit, and read IST as Israel's.
SET extra_float_digits = 0;
SET DateStyle = 'SQL, DMY';
SET TimeZone = 'Asia/Kolkata';
SELECT is(outcome(format('SELECT (%s)[1] = ROW(size, at)::event FROM parts, (SELECT size AS s, at AS t FROM parts OFFSET 0) AS whole',
                         format(call, record))),
          '(t)', format(call, record))
FROM unnest(ARRAY['a || %s', '%s || a', $$'{}'::exparray_event || %s$$, $$'{}'::exparray_big_event || %s$$,
                  'array_append(a, %s)', 'array_prepend(%s, a)']) AS call,
     unnest(ARRAY['ROW(size, at)', 'whole', 'any_record()',
                  $$ROW(0.1::float8 + 0.2::float8, timestamptz '2020-01-01 00:00+00')$$,
                  $$ROW(size, '2020-01-01 00:00+00')$$]) AS record;
SELECT is(array_position(a || ROW(size, at)::event, any_record()), 1, 'a record is found') FROM parts;
SELECT ok((('{}'::exparray_entry || ROW('a', size, any_record(), '{}'))[1]).inner_event = ROW(size, at)::event,
          'a record in a record')
FROM parts;
RESET extra_float_digits;
RESET DateStyle;
SET TimeZone = 'UTC';

CREATE FUNCTION gathered() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_event;
    query text;
    r record;
BEGIN
    FOREACH query IN ARRAY ARRAY['SELECT 1.5, NULL', $q$SELECT 2, date '2020-01-01'$q$] LOOP
        EXECUTE query INTO r;
        a := a || r;
    END LOOP;
    r := NULL;
    RETURN a || r;
END $$;
SELECT is(gathered(), '{"(1.5,)","(2,\"2020-01-01 00:00:00+00\")",NULL}', 'records of several kinds, and NULL');

SELECT is(outcome(format($$SELECT '{}'::exparray_%s || %s$$, type, record)), expected, record)
FROM (VALUES ('entry', $$ROW('ab', 1.26, NULL, '{x}')$$, ROW('{"(ab,1.3,,{x})"}')::text),
             ('entry', $$ROW('abcd', 1, NULL, NULL)$$, 'error 22001'),
             ('event', 'ROW(1)', 'error 42846'),
             ('event', 'ROW(1, NULL, 3)', 'error 42846'),
             ('big_event', 'ROW(0, NULL)', 'error 23514')) AS cases (type, record, expected);

CREATE TYPE units AS (years interval year, minutes interval minute, relation regclass);
SELECT exparray_create_type('units') \gset
SELECT is(ARRAY[(a || ROW('1', '5', '1259'))[1], (array_append(a, ROW('1', '5', '1259')))[1]]::text,
          array_fill(ROW('1', '5', '1259')::units, '{2}')::text, 'a literal is read as the parser reads it')
FROM CAST('{}' AS exparray_units) AS a;

SELECT throws_ok(format('CREATE INDEX ON parts ((%s))', format(call, record)), '42P17', NULL,
                 'no index takes ' || format(call, record))
FROM unnest(ARRAY['a || %s', 'array_append(a, %s)', 'array_position(a, %s)']) AS call,
     unnest(ARRAY['ROW(size, local)', $$ROW(size, '01/02/2003')$$, $$ROW(1, '01/02/2003')$$,
                  'any_record()']) AS record;
SELECT lives_ok(format('CREATE INDEX ON parts ((%s))', call), 'an index takes ' || call)
FROM unnest(ARRAY['a || ROW(size, at)', $$a || ROW('1', at)$$, 'array_append(a, ROW(size, at))',
                  $$a || ROW(1, '01/02/2003')::event$$]) AS call;

-- A cast's function is replaced

CREATE TYPE level AS ENUM ('low');
CREATE FUNCTION worth() RETURNS int4 LANGUAGE sql IMMUTABLE AS 'SELECT 1';
CREATE FUNCTION to_number(level) RETURNS int4 LANGUAGE sql IMMUTABLE AS 'SELECT worth()';
CREATE CAST (level AS int4) WITH FUNCTION to_number(level) AS IMPLICIT;
CREATE TABLE numbers AS SELECT '{0}'::exparray_int4 AS a;
CREATE TABLE calls (call text);
INSERT INTO calls VALUES ($$a || 'low'::level$$), ($$'{0}'::exparray_int4 || 'low'::level$$),
    ($$a || ARRAY['low'::level]$$), ($$array_append('{0}'::exparray_int4, 'low'::level)$$);

-- Each in a session of its own, so that no other has set the watch.
\ir include/other_session.sql
CREATE FUNCTION before_and_after(call text, replaced text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    results text;
BEGIN
    PERFORM dblink_connect('fresh', format('host=%s port=%s dbname=%s user=%s',
        current_setting('unix_socket_directories'), current_setting('port'), current_database(), current_user));
    PERFORM dblink_exec('fresh', format('BEGIN; PREPARE p AS SELECT %s FROM numbers', call));
    SELECT a INTO results FROM dblink('fresh', 'EXECUTE p') AS (a text);
    PERFORM dblink_exec('fresh', format(
        $q$CREATE OR REPLACE FUNCTION %s RETURNS int4 LANGUAGE sql IMMUTABLE AS 'SELECT 2'$q$, replaced));
    SELECT results || a INTO results FROM dblink('fresh', 'EXECUTE p') AS (a text);
    PERFORM dblink_disconnect('fresh');
    RETURN results;
END $$;
SELECT is(before_and_after(call, replaced), '{0,1}{0,2}', format('%s after a new %s', call, replaced))
FROM calls, unnest(ARRAY['to_number(level)', 'worth()']) AS replaced;

-- array_nulls

SELECT exparray_create_type('exparray_text', 'lists') AS declared \gset
CREATE TABLE stored (
    word text,
    l lists DEFAULT '{}',
    entries exparray_entry DEFAULT '{}',
    place int GENERATED ALWAYS AS (array_position('{NULL,a}', word)) STORED,
    folded int GENERATED ALWAYS AS (array_position('{1,NULL}', NULL::int)) STORED,
    nested bool GENERATED ALWAYS AS ((array_append(l, '{NULL}'))[1][1] IS NULL) STORED,
    field bool GENERATED ALWAYS AS (((entries || ROW(NULL, length(word), NULL, '{NULL}'))[1]).tags[1] IS NULL) STORED);
SELECT dblink_exec('other', $$SET array_nulls = off; INSERT INTO stored VALUES ('NULL')$$) AS inserted \gset
INSERT INTO stored VALUES ('NULL');
SELECT results_eq('SELECT place, folded, nested, field FROM stored',
                  'SELECT NULL::int, 2, true, true FROM generate_series(1, 2)',
                  'array_nulls changes no stored literal');
SELECT is(setting, 'off', 'and stays as it was') FROM dblink('other', 'SHOW array_nulls') AS (setting text);

SELECT * FROM finish();
