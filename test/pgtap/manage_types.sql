-- The life of a user's exparray type: names, dependencies, privileges, updates and the drop.
\ir include/oracle.sql
SELECT no_plan();

CREATE VIEW catalog_rows AS
SELECT tableoid::regclass::text AS catalog, oid FROM pg_type
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_proc
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_operator
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_cast
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_opclass
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_opfamily
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_amop
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_amproc
UNION ALL SELECT tableoid::regclass::text, oid FROM pg_extension
UNION ALL SELECT 'pg_description', objoid FROM pg_description;

CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE SCHEMA "it's {schema} 100%";
CREATE TYPE "it's {schema} 100%"."a ""{type}"" %s $$; --" AS ENUM ('x', 'y');
CREATE TABLE at_start (catalog text, oid oid);
INSERT INTO at_start TABLE catalog_rows;
CREATE FUNCTION leftovers() RETURNS SETOF text LANGUAGE sql AS $$
    SELECT catalog || ' ' || oid FROM (TABLE catalog_rows EXCEPT TABLE at_start) AS added
    WHERE oid <> 'leftovers'::regproc
$$;

-- Names

SET search_path = "it's {schema} 100%", public;
SELECT exparray_create_type('"a ""{type}"" %s $$; --"') AS odd_type \gset
SELECT is(:'odd_type'::text, '"exparray_a ""{type}"" %s $$; --"', 'an odd element name is quoted');
SELECT is(exparray_sort('{y,x}':::odd_type || '{x}')::text, '{x,x,y}', 'and the type works');
SELECT is(typnamespace::regnamespace::text, '"it''s {schema} 100%"', 'in the current schema')
FROM pg_type WHERE oid = :'odd_type'::regtype;
SELECT exparray_drop_type(:'odd_type') \gset
RESET search_path;

CREATE FUNCTION pg_temp.round_trip(name text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    type regtype := exparray_create_type('mood', name);
    result text := outcome(format($q$SELECT '["glad"]'::jsonb::%s || 'sad'::mood$q$, type))
                   || (SELECT typname FROM pg_type WHERE oid = type);
BEGIN
    PERFORM exparray_drop_type(type);
    RETURN result;
END
$$;
SELECT is(pg_temp.round_trip(name), '("{glad,sad}")' || name, 'a type named ' || name)
FROM unnest(ARRAY['"; SELECT ''}{home} %1$s \', 'MODULE_PATHNAME', 'select', repeat('é', 29)])
    AS name;
DROP FUNCTION pg_temp.round_trip;
SELECT is(exparray_create_type('mood', '"it''s {schema} 100%".Xs')::text, '"it''s {schema} 100%".xs', 'a name may have a schema');
SELECT is(exparray_create_type('bit', '"a.b"')::text, '"a.b"', 'a quoted dot is part of the name');
SELECT throws_ok(format($$SELECT exparray_create_type('mood', %L)$$, name), state, NULL, 'the name ' || name)
FROM (VALUES ('absent.xs', '3F000'), ('a b.c', '42602'), ('a.', '42602'), ('a.b.c.d', '42601')) AS names (name, state);
DROP TYPE "a.b", "it's {schema} 100%".xs;
SELECT is_empty('SELECT leftovers()', 'nothing is left after a drop');

-- Dependencies

SELECT exparray_create_type('mood') \gset
SELECT isnt_empty('SELECT leftovers()', 'a type that exists would be noticed');
SELECT throws_ok('DROP TYPE mood', '2BP01', NULL, 'the type depends on its element');
SELECT throws_ok('DROP EXTENSION exparray', '2BP01', NULL, 'and on the extension');
SELECT is_empty($$SELECT objid FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
                  WHERE extname = 'exparray' AND deptype = 'e' AND objid NOT IN (SELECT oid FROM at_start)$$,
                'but nothing of it is a member, or a cascade from the element would drop the extension');

SELECT is(exparray_create_type(element, name), 'exparray_mood', format('declaring it again as %L returns it', name))
FROM (VALUES ('mood', NULL), ('mood', 'exparray_mood'), ('public.mood', 'Public . exparray_mood')) AS again (element, name);
CREATE FUNCTION pg_temp.hint_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE query;
    RETURN 'none';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN SQLSTATE || ' ' || hint;
END $$;
SELECT matches(pg_temp.hint_of('SELECT ' || call), '^' || state || ' .*domain', call || ' hints at a domain')
FROM (VALUES ($$exparray_create_type('mood', 'moods')$$, '42710'), ($$exparray_create_type('varchar(3)')$$, '0A000'),
             ($$exparray_create_type('char(1)')$$, '0A000'), ($$exparray_create_type('interval day')$$, '0A000'),
             ($$exparray_create_type('exparray_int4(packed)')$$, '0A000'),
             ($$expmap_create_type('text', 'numeric(10, 2)')$$, '0A000')) AS calls (call, state);
DROP FUNCTION pg_temp.hint_of;

SELECT format('CREATE %s', definition),
       format($$SELECT throws_ok(%L, '2BP01', NULL, %L)$$,
              $$SELECT exparray_drop_type('exparray_mood')$$,
              'the drop is refused while used by ' || object),
       format('DROP %s', object)
FROM (VALUES
    ('TABLE moods (a exparray_mood)', 'TABLE moods'),
    ('TABLE mood_lists (a exparray_mood[])', 'TABLE mood_lists'),
    ($$VIEW counted AS SELECT cardinality(exparray_agg('sad'::mood))$$, 'VIEW counted'),
    ('DOMAIN some_moods AS exparray_mood', 'DOMAIN some_moods'),
    ('FUNCTION mine(exparray_mood) RETURNS int RETURN 1', 'FUNCTION mine'),
    ('AGGREGATE gather(mood) (SFUNC = exparray_append, STYPE = exparray_mood)',
     'AGGREGATE gather(mood)'),
    ('OPERATOR + (LEFTARG = exparray_mood, RIGHTARG = mood, FUNCTION = exparray_append)',
     'OPERATOR + (exparray_mood, mood)')
) AS users (definition, object) \gexec

SELECT exparray_create_type('exparray_mood') \gset
SELECT throws_ok($$SELECT exparray_drop_type('exparray_mood')$$, '2BP01', NULL,
                 'the drop is refused while used by another exparray');
SELECT exparray_drop_type('exparray_exparray_mood') \gset
SELECT throws_ok($$SELECT exparray_drop_type('exparray_uuid')$$, '2BP01', NULL,
                 'a standard type stays');
SELECT throws_ok($$SELECT exparray_drop_type('mood')$$, '42809',
                 'type public.mood is not an exparray');

-- A user's operator may have a name that ours have.
CREATE OPERATOR @> (LEFTARG = exparray_mood, RIGHTARG = mood, FUNCTION = exparray_has);
SELECT throws_ok($$SELECT exparray_drop_type('exparray_mood')$$, '2BP01', NULL,
                 'the drop is refused while used by a second @>');
DROP OPERATOR @> (exparray_mood, mood);

-- Updating

BEGIN;
ALTER FUNCTION exparray_append(exparray_mood, mood) VOLATILE COST 7;
ALTER FUNCTION exparray_append(exparray_int4, int4) VOLATILE COST 7;
ALTER EXTENSION "exparray:public.exparray_mood" DROP FUNCTION exparray_reverse(exparray_mood);
DROP FUNCTION exparray_reverse(exparray_mood);
SELECT exparray_update_types() \gset
SELECT count(*) FILTER (WHERE proname = 'exparray_append' AND (provolatile, procost) = ('i', 1)) AS changed,
       count(*) FILTER (WHERE proname = 'exparray_reverse') AS added
FROM pg_proc \gset
ROLLBACK;
SELECT is(ARRAY[:changed, :added], '{15,15}', 'an update changes a function as well as adding one');

-- As DROP TYPE

BEGIN READ ONLY;
SELECT outcome($$SELECT exparray_drop_type('exparray_mood')$$) AS dropping,
       outcome($$SELECT exparray_create_type('inet')$$) AS creating \gset
ROLLBACK;
SELECT is(:'dropping'::text || :'creating', 'error 25006error 25006', 'a read-only transaction');

BEGIN;
CREATE TABLE events (event text);
CREATE FUNCTION note_drop() RETURNS event_trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO public.events VALUES (tg_event || ' ' || tg_tag);
    IF tg_event = 'sql_drop' THEN
        INSERT INTO public.events
        SELECT object_identity FROM pg_event_trigger_dropped_objects()
        WHERE original OR object_identity LIKE '%exparray_heap_pop%';
    END IF;
END
$$;
SELECT format('CREATE EVENT TRIGGER %1$s ON %1$s EXECUTE FUNCTION note_drop()', event)
FROM unnest('{ddl_command_start, sql_drop, ddl_command_end}'::text[]) AS event \gexec
SELECT exparray_drop_type('exparray_mood') \gset
SELECT array_agg(event ORDER BY event COLLATE "C") AS events FROM events \gset
ROLLBACK;
SELECT is(:'events'::text[],
          ARRAY['ddl_command_end DROP TYPE', 'ddl_command_start DROP TYPE',
                'public.exparray_heap_pop(public.exparray_mood)', 'public.exparray_mood',
                'sql_drop DROP TYPE'], 'event triggers see one DROP TYPE, and all that it drops');

-- Privileges. Roles belong to the whole cluster, so this one is never committed.

BEGIN;
CREATE ROLE manage_types_user;
GRANT ALL ON SCHEMA public TO manage_types_user;
SET LOCAL ROLE manage_types_user;
SELECT outcome($$SELECT exparray_create_type('inet')$$) AS creating,
       outcome($$SELECT exparray_drop_type('exparray_mood')$$) AS dropping,
       outcome($$SELECT exparray_sort('{glad,sad}'::exparray_mood), count(*) FROM exparray_types()$$)
           AS using \gset
ROLLBACK;
SELECT is(ARRAY[:'creating', :'dropping'],
          array_fill('error 42501'::text, '{2}'), 'managing types takes a right');
SELECT is(:'using'::text, '("{sad,glad}",15)', 'anyone lists and uses them');

ALTER TYPE exparray_mood RENAME TO moods;
ALTER TYPE moods SET SCHEMA "it's {schema} 100%";
SELECT is(outcome($$SELECT '{sad}'::"it's {schema} 100%".moods || 'glad'::mood$$), '("{sad,glad}")',
          'a type works after a rename and a move');
SELECT exparray_drop_type('"it''s {schema} 100%".moods') \gset
SELECT is_empty('SELECT leftovers()', 'and can then be dropped');

CREATE EXTENSION exparray_compat;
TRUNCATE at_start;
INSERT INTO at_start TABLE catalog_rows;
SELECT format('CREATE SCHEMA s; CREATE DOMAIN s.id AS int8; CREATE DOMAIN s.other AS int8'),
       $$DO 'BEGIN PERFORM exparray_create_type(''s.id'', ''s.ids''), exparray_create_type(''s.other'', ''s.others''),
                           expmap_create_type(''s.id'', ''s.ids'', ''s.m''); END'$$,
       command,
       format($$SELECT is('{1}'::s.others || 2::s.other, '{1,2}', %L)$$, command || ' leaves a type that had casts to it'),
       format($$SELECT ok(to_regtype('s.ids') IS NULL AND to_regtype('s.m') IS NULL AND to_regproc('s.ids_type') IS NULL, %L)$$, 'and drops the types with their markers'),
       'DROP SCHEMA s CASCADE', $$SELECT is_empty('SELECT leftovers()', 'and then nothing is left')$$
FROM unnest(ARRAY['DROP DOMAIN s.id CASCADE', 'DROP TYPE s.ids CASCADE', 'DROP PROCEDURE s.ids_type CASCADE',
                  'DROP EXTENSION "exparray:s.ids" CASCADE']) AS command \gexec

-- Another extension's script
CREATE EXTENSION declaring;
SELECT is_empty($$SELECT FROM pg_proc WHERE proname = 'exparray_tone_type'$$, 'its types are its own members, and need no marker');
SELECT is(array_append('{low}'::exparray_tone, 'low')::exparray_label, '{low,low}', 'they have casts, and exparray_compat');
ALTER EXTENSION declaring UPDATE TO '2';
SELECT is_empty($$SELECT proname FROM pg_proc WHERE proname ~ '^exp.*_tone'$$, 'its update can drop them');
DROP EXTENSION declaring;
SELECT is_empty('SELECT leftovers()', 'and the rest go with it');
DROP EXTENSION exparray_compat;
DROP TYPE mood;

-- Types of the same name, between which there are casts
SELECT format('CREATE SCHEMA s%1$s; SET search_path = s%1$s, public; CREATE DOMAIN id AS int8', i),
       $$DO 'BEGIN PERFORM exparray_create_type(''id''); END'$$, 'RESET search_path'
FROM generate_series(1, 3) AS i \gexec
SELECT is('{1}'::s3.exparray_id::s1.exparray_id::s2.exparray_id::s3.exparray_id::text, '{1}',
          'types of one name in several schemas');
DROP SCHEMA s1, s2, s3 CASCADE;

-- A cast or a class that comes later

CREATE TYPE mood AS ENUM ('sad', 'glad');
SELECT exparray_create_type('mood'), exparray_create_type('point') AS unordered \gset
CREATE TABLE moods (a exparray_mood);
CREATE CAST (text AS mood) WITH INOUT AS ASSIGNMENT;
SELECT lives_ok($$INSERT INTO moods VALUES (ARRAY['sad'::text])$$, 'a cast of the element reaches the type');
CREATE FUNCTION always_glad(text[]) RETURNS exparray_mood RETURN '{glad}'::exparray_mood;
CREATE CAST (text[] AS exparray_mood) WITH FUNCTION always_glad;
SELECT exparray_update_types() \gset
SELECT is(ARRAY['sad'::text]::exparray_mood, '{glad}', 'a user''s cast takes the place of ours, and keeps it');

CREATE FUNCTION hash_point(p point) RETURNS int4 IMMUTABLE RETURN 0;
CREATE FUNCTION exparray_unique(exparray_point) RETURNS int4 RETURN 0;
\set point_class 'CREATE OPERATOR CLASS point_hash DEFAULT FOR TYPE point USING hash AS OPERATOR 1 ~=, FUNCTION 1 hash_point'
SET client_min_messages = error;
SELECT lives_ok(:'point_class', 'a namesake that keeps a type from following does not fail the command');
DROP OPERATOR FAMILY point_hash USING hash;
DROP FUNCTION exparray_unique(exparray_point);
:point_class;
SELECT ok(exparray_has('{"(1,2)"}'::exparray_point, '(1,2)'), 'a class of the element reaches the type');

DROP EXTENSION exparray CASCADE;
SELECT is_empty($$SELECT proname FROM pg_proc WHERE proname LIKE 'exparray%'
                  UNION ALL SELECT extname FROM pg_extension WHERE extname LIKE 'exparray%'
                  UNION ALL SELECT typname FROM pg_type WHERE typname LIKE '%exparray%'$$,
                'dropping the extension with CASCADE takes the users'' types along');

SELECT * FROM finish();
