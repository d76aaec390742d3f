-- Assignments and casts across element types give what they give between built-in arrays.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE DOMAIN flag AS bool;
CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);
CREATE FUNCTION rank_of(m mood) RETURNS int4 IMMUTABLE RETURN CASE m WHEN 'sad' THEN 1 ELSE 2 END;
CREATE CAST (mood AS int4) WITH FUNCTION rank_of AS ASSIGNMENT;
SELECT count(exparray_create_type(element))
FROM unnest('{mood, flag, positive, bpchar, inet, time}'::regtype[]) AS element \gset

-- Values that print in another way than they cast.
CREATE TABLE samples (element regtype, literal text);
INSERT INTO samples VALUES
    ('bool', '{t,NULL}'), ('int2', '[0:1]={-1,1}'), ('int4', '{16777217,1}'), ('int8', '{1,1259}'),
    ('float4', '{0.1,1.6}'), ('float8', '{1.6,2.5}'), ('numeric', '{1.50,2.5}'), ('text', '{1,NULL}'),
    ('varchar', '{"1 "}'), ('bpchar', '{"1  "}'), ('name', '{1}'), ('"char"', '{1}'),
    ('bytea', '{a}'), ('uuid', '{}'), ('date', '{2001-02-03}'), ('timestamp', '{"2001-02-03 04:05"}'),
    ('timestamptz', '{"2001-02-03 23:05-09"}'), ('time', '{04:05}'), ('interval', '{25:00}'),
    ('json', '{"[1 ]"}'), ('jsonb', '{1.6}'), ('money', '{1.5}'), ('oid', '{4294967295}'),
    ('regclass', '{pg_class}'), ('inet', '{10.0.0.1}'), ('cidr', '{10.0.0.0/8}'),
    ('mood', '{glad}'), ('flag', '{t}'), ('positive', '{2}');
DELETE FROM samples WHERE :'slow' AND element::text NOT IN ('boolean', 'text', 'real', 'integer');

CREATE VIEW kinds AS
SELECT element, literal, format_type(typarray, -1) AS builtin, type::text AS ours
FROM samples JOIN pg_type ON oid = element LEFT JOIN exparray_types() USING (element);

CREATE FUNCTION assigned(literal text, source text, target text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('DO %L', format(
        'DECLARE s %s := %L; t %s; BEGIN t := s; PERFORM set_config(%L, t::text, true); END',
        source, literal, target, 'test.assigned'));
    RETURN current_setting('test.assigned');
EXCEPTION WHEN OTHERS THEN
    RETURN 'error ' || SQLSTATE;
END
$$;

-- How the elements of an array type can refuse a value of another type.
CREATE FUNCTION refusals(target text) RETURNS text[] LANGUAGE sql
RETURN CASE WHEN target = 'regclass[]' THEN '{42P01,3F000,42601,42602,22003}'
            WHEN target ~ '^(date|time|interval)' THEN '{22007,22008}'
            WHEN target = 'positive[]' THEN '{22P02,22003,23514}'
            -- From 19 on a bytea can be cast, if it has 16 bytes.
            WHEN target = 'uuid[]' THEN '{22P02,22P03}'
            ELSE '{22P02,22003,22023}' END::text[];

-- A cast names two types, so there is none for the built-in array of a user's type.
CREATE TABLE pairs AS
SELECT s.literal, s.builtin AS builtin_source, t.builtin AS builtin_target, source, target
FROM kinds AS s, kinds AS t, unnest(ARRAY[s.builtin, s.ours]) AS source,
     unnest(ARRAY[t.builtin, t.ours]) AS target
WHERE source || target ~ 'exparray'
  AND (s.element = t.element OR ' ' || source || ' ' || target !~ ' (mood|flag|positive)\[');
SELECT cmp_ok(count(*), '>', CASE WHEN :'slow' THEN 10 ELSE 1000 END::int8, 'the pairs are found')
FROM pairs;

SELECT is(string_agg(format('%s to %s: %s, built-in %s', source, target, ours, theirs), E'\n'), NULL,
          'assignment in PL/pgSQL')
FROM pairs, assigned(literal, source, target) AS ours,
     assigned(literal, builtin_source, builtin_target) AS theirs
WHERE differs(ours, theirs, refusals(builtin_target));

SELECT is(string_agg(format('%s to %s: %s, built-in %s', source, target, ours, theirs), E'\n'), NULL,
          'explicit casts')
FROM pairs, outcome(format('SELECT %L::%s::%s', literal, source, target)) AS ours,
     outcome(format('SELECT %L::%s::%s', literal, builtin_source, builtin_target)) AS theirs
-- Of the casts by way of text, only those between text and the standard elements are promised.
WHERE differs(ours, theirs, refusals(builtin_target) || '{42846}')
  AND (ours <> 'error 42846' OR builtin_source || builtin_target !~ 'name|char'
                                AND source || target !~ '(time.*zone|interval|json|money|oid|reg.*|cidr|inet)\[');

CREATE TABLE stored (words exparray_text, numbers int4[]);
INSERT INTO stored VALUES (ARRAY[true], '{1.6}'::exparray_float8);
SELECT is(stored::text, '({true},{2})', 'assignment to columns') FROM stored;
SELECT throws_ok($$INSERT INTO stored (numbers) VALUES ('{1}'::exparray_text)$$, '42804', NULL,
                 'which takes no cast that has to be explicit');
SELECT is(provolatile, 's', 'a cast that depends on the time zone is stable')
FROM pg_proc WHERE oid = 'exparray_timestamptz(date[])'::regprocedure;

-- JSON

SELECT is(outcome(format($$SELECT '[[1,2],[3,4]]'::jsonb::%s$$, type)), 'error 2202E',
          'two dimensions from JSON: ' || type)
FROM unnest('{exparray_text, exparray_int4, exparray_bpchar}'::text[]) AS type;
SELECT is('[1, [2]]'::jsonb::exparray_text::text[], items, 'a later array is an element')
FROM jsonb_to_record('{"items": [1, [2]]}') AS (items text[]);
SELECT is('[[1], [2]]'::jsonb::exparray_jsonb::text, '{[1],[2]}', 'as is any for jsonb');

CREATE FUNCTION vector_assigned_to(type text, vector text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE OR REPLACE FUNCTION pg_temp.trial() RETURNS text LANGUAGE plpgsql AS %L',
                   format('DECLARE a %s; BEGIN a := %s; RETURN a; END', type, vector));
    RETURN pg_temp.trial();
END $$;
SELECT exparray_create_type('oid') \gset
SELECT is(vector_assigned_to('exparray_' || element, vector), vector_assigned_to(element || '[]', vector),
          format('%s, to %s', vector, element))
FROM (VALUES ($$'3 1'::int2vector$$, '{int2,int4,int8,numeric,text,oid}'::text[]),
             ($$'3 1'::oidvector$$, '{int4,int8,text,oid}')) AS vectors (vector, elements),
     unnest(elements) AS element;
SELECT is(vector_assigned_to('exparray_int2', $$''::int2vector$$), '{}', 'an empty vector');

SELECT * FROM finish();
