-- The life of a user's exparray type: names, dependencies, privileges, upgrades and the drop.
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
SELECT is_empty('SELECT leftovers()', 'nothing is left after a drop');

-- Dependencies

SELECT exparray_create_type('mood') \gset
SELECT isnt_empty('SELECT leftovers()', 'a type that exists would be noticed');
SELECT throws_ok('DROP TYPE mood', '2BP01', NULL, 'the type depends on its element');
SELECT throws_ok('DROP EXTENSION exparray', '2BP01', NULL, 'and on the extension');
SELECT is_empty($$SELECT objid FROM pg_depend WHERE deptype = 'e'
                  AND objid NOT IN (SELECT oid FROM at_start) AND classid <> 'pg_class'::regclass$$,
                'but nothing of it is a member, which pg_dump would leave out');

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
       outcome($$SELECT exparray_declare_type('public', 'inet', NULL)$$) AS declaring,
       outcome($$SELECT exparray_extend_type('exparray_mood', 'DROP TYPE {type} CASCADE')$$)
           AS extending,
       outcome($$SELECT exparray_drop_type('exparray_mood')$$) AS dropping,
       outcome($$SELECT exparray_sort('{glad,sad}'::exparray_mood), count(*) FROM exparray_types()$$)
           AS using \gset
ROLLBACK;
SELECT is(ARRAY[:'creating', :'declaring', :'extending', :'dropping'],
          array_fill('error 42501'::text, '{4}'), 'only a superuser manages types');
SELECT is(:'using'::text, '("{sad,glad}",15)', 'anyone lists and uses them');

ALTER TYPE exparray_mood RENAME TO moods;
ALTER TYPE moods SET SCHEMA "it's {schema} 100%";
SELECT is(outcome($$SELECT '{sad}'::"it's {schema} 100%".moods || 'glad'::mood$$), '("{sad,glad}")',
          'a type works after a rename and a move');
SELECT exparray_drop_type('"it''s {schema} 100%".moods') \gset
SELECT is_empty('SELECT leftovers()', 'and can then be dropped');

SELECT exparray_create_type('mood') \gset
DROP TYPE mood CASCADE;
SELECT is_empty($$SELECT * FROM leftovers() WHERE leftovers NOT LIKE 'pg_opfamily %'$$,
                'dropping the element with CASCADE leaves only empty families, as for any type');

-- Types of the same name, between which there are casts
SELECT format('CREATE SCHEMA s%1$s; SET search_path = s%1$s, public; CREATE DOMAIN id AS int8', i),
       $$DO 'BEGIN PERFORM exparray_create_type(''id''); END'$$, 'RESET search_path'
FROM generate_series(1, 3) AS i \gexec
SELECT is('{1}'::s3.exparray_id::s1.exparray_id::s2.exparray_id::s3.exparray_id::text, '{1}',
          'types of one name in several schemas');
DROP SCHEMA s1, s2, s3 CASCADE;

-- Upgrades

CREATE TYPE mood AS ENUM ('sad', 'glad');
SELECT exparray_create_type('mood'), exparray_create_type('point') AS unordered \gset
ALTER EXTENSION exparray UPDATE TO 'test';

CREATE VIEW additions AS
SELECT proargtypes[0]::regtype AS type, proname,
       EXISTS (SELECT FROM pg_depend WHERE objid = p.oid AND deptype = 'e') AS is_member
FROM pg_proc AS p WHERE proname IN ('exparray_length', 'exparray_least');

SELECT is(exparray_length('{sad,glad}'::exparray_mood), 2, 'an upgrade extends a user''s type');
SELECT is(#'{sad}'::exparray_mood, 1, 'with operators too');
SELECT results_eq(
    $$SELECT proname::text COLLATE "default", is_member, count(*)::int FROM additions
      GROUP BY 1, 2 ORDER BY 1, 2$$,
    $$VALUES ('exparray_least', false, 1), ('exparray_least', true, 14),
             ('exparray_length', false, 2), ('exparray_length', true, 14)$$,
    'only additions to the standard types join the extension, each where its condition holds');
SELECT is_empty($$SELECT FROM pg_depend JOIN pg_operator AS o ON o.oid = objid
                  WHERE deptype = 'e' AND oprright = 'exparray_mood'::regtype$$,
                'nor does the operator join it');
DROP OPERATOR # (NONE, exparray_mood);
SELECT lives_ok($$SELECT exparray_drop_type('exparray_mood')$$, 'added functions go with the type');

DROP EXTENSION exparray CASCADE;
SELECT is_empty($$SELECT proname FROM pg_proc WHERE proname LIKE 'exparray%'
                  UNION ALL SELECT typname FROM pg_type WHERE typname LIKE '%exparray%'$$,
                'dropping the extension with CASCADE takes the users'' types along');

SELECT * FROM finish();
