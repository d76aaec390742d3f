-- Every function and operator takes a reference wherever it takes the collection, and gives the same.
\ir include/oracle.sql
CREATE EXTENSION exparray_compat;
SELECT no_plan();

CREATE TYPE pair AS (n int8, word text);
SELECT exparray_create_type('pair', 'pairs'), exparray_create_type('exparray_int8', 'grid'), exparray_create_type('json'),
       exparray_create_type('varchar'), expmap_create_type('text', 'exparray_int8', 'groups') \gset

-- For each type, the values that its parameters are given. The first has the parameter's own type.
CREATE TABLE samples (type regtype, literal text, others text[] DEFAULT '{}');
INSERT INTO samples VALUES
    ('exparray_int8', '{3,1,2}'), ('exparray_int4', '{2,1,3}'), ('exparray_float8', '{0.5,2,1}'), ('exparray_numeric', '{1.5,2,1}'),
    ('exparray_text', '{b,a,c}'), ('exparray_jsonb', '{1,2}'), ('exparray_varchar', '{b,a}'), ('exparray_json', '{1,2}'),
    ('pairs', '{"(2,b)","(1,a)"}'), ('grid', '{"{1,2}","{3,4}"}'),
    ('expmap_text_int8', '{"a": 1, "b": 2}'), ('expmap_int8_text', '{"1": "a", "2": "b"}'), ('groups', '{"a": [1], "b": [2]}');
CREATE TABLE collections AS
SELECT type, literal, coalesce(element, value) AS element, format('%s_ref', type)::regtype AS reference
FROM samples LEFT JOIN exparray_types() USING (type) LEFT JOIN expmap_types() USING (type);
SELECT format('SELECT FROM %s_store(%L::%s, %L)', CASE WHEN literal ~ ':' THEN 'expmap' ELSE 'exparray' END,
              'session:' || type, reference, literal) FROM collections \gexec
INSERT INTO samples VALUES
    ('int2', '1', '{}'), ('int4', '1', '{1::int2}'), ('int8', '2', '{2,2::int2}'), ('float8', '0.5', '{1,0.5}'), ('numeric', '1.5', '{1}'),
    ('text', 'a', $${"'a'::varchar"}$$), ('varchar', 'a', $${"'a'::text"}$$), ('bool', 't', '{}'), ('json', '1', '{}'), ('jsonb', '1', '{}'),
    ('pair', '(1,a)', $${"ROW(1, 'a')"}$$), ('regprocedure', 'abs(int8)', '{}');
INSERT INTO samples SELECT typarray, ARRAY[literal]::text FROM samples JOIN pg_type ON oid = type;

CREATE TABLE signatures AS
SELECT oid, format('%I(%s)', proname, (SELECT string_agg('%s', ', ') FROM unnest(proargtypes))) AS pattern,
       ARRAY(SELECT unnest(proargtypes)::regtype) AS types, proargnames AS names
FROM pg_proc WHERE oid >= 16384 AND (probin LIKE '%exparray' OR prokind = 'a') AND provolatile <> 'v'
  AND oid NOT IN (SELECT typoutput FROM pg_type UNION SELECT typsend FROM pg_type)
  AND proname NOT IN ('exparray_share', 'exparray_fold')
UNION ALL
SELECT oid, CASE oprkind WHEN 'l' THEN '' ELSE '%s ' END || oprname || ' %s',
       array_remove(ARRAY[oprleft, oprright], 0)::regtype[], NULL
FROM pg_operator WHERE oid >= 16384;

-- The ways to write an argument. A collection has a second spelling, which is its reference.
CREATE FUNCTION spellings(declared regtype, name text, subject collections) RETURNS TABLE (plain text, by_reference text)
LANGUAGE sql AS $$
    SELECT spelt, coalesce(CASE WHEN declared <> 'anycompatible'::regtype THEN named END, spelt)
    FROM (SELECT CASE WHEN declared::text IN ('anycompatible', 'anynonarray') THEN subject.element
                      WHEN declared::text IN ('anyarray', 'anycompatiblearray')
                          THEN (SELECT typarray FROM pg_type WHERE oid = subject.element)
                      ELSE (SELECT coalesce(nullif(typbasetype, 0), oid) FROM pg_type WHERE oid = declared) END::regtype) AS given (type)
         JOIN samples USING (type) LEFT JOIN collections AS c USING (type),
         LATERAL (SELECT CASE name WHEN 'op' THEN '>' WHEN 'how' THEN 'sum' WHEN 'high' THEN '9' ELSE samples.literal END) AS l (written),
         LATERAL (SELECT format('%L::%s', written, type), quote_literal('session:' || type) || '::' || c.reference
                  UNION ALL SELECT format('%L::%s', written, type), NULL WHERE c.type IS NOT NULL
                  UNION ALL SELECT quote_literal(written), NULL
                  UNION ALL SELECT unnest(others), NULL WHERE name IS DISTINCT FROM 'op' AND name IS DISTINCT FROM 'how'
                  UNION ALL SELECT '1.5::float8', NULL WHERE declared = 'anycompatible'::regtype) AS ways (spelt, named)
$$;

CREATE TABLE subjects AS
SELECT DISTINCT ON (s.oid) s.*, c AS subject
FROM signatures AS s, unnest(types) WITH ORDINALITY AS declared (type, place)
     JOIN pg_type AS t ON t.oid = declared.type JOIN collections AS c ON c.type IN (t.oid, t.typbasetype)
WHERE NOT 'internal'::regtype = ANY (types) AND NOT types && ARRAY(SELECT reference FROM collections)
  AND NOT types && ARRAY(SELECT oid::regtype FROM pg_type WHERE typcategory = 'x'
                         AND ARRAY[oid, typbasetype]::regtype[] && ARRAY(SELECT type FROM collections) IS FALSE)
  AND (NOT :slow OR c.type = 'grid'::regtype)
ORDER BY s.oid, place;

CREATE TABLE calls AS
WITH RECURSIVE written (oid, place, plain, by_reference) AS (
    SELECT oid, 0, '{}'::text[], '{}'::text[] FROM subjects
    UNION ALL
    SELECT oid, place + 1, w.plain || next.plain, w.by_reference || next.by_reference
    FROM written AS w JOIN subjects USING (oid), spellings(types[place + 1], names[place + 1], subject) AS next
    WHERE place < cardinality(types))
SELECT DISTINCT oid, format(pattern, VARIADIC plain) AS plain, format(pattern, VARIADIC by_reference) AS by_reference
FROM written JOIN subjects USING (oid) WHERE place = cardinality(types) AND plain <> by_reference;

-- A result's type is part of its answer.
CREATE FUNCTION answer(call text) RETURNS text RETURN outcome(format('SELECT pg_typeof(x), x FROM (SELECT %s AS x) AS r', call));
CREATE TABLE answers AS
SELECT plain, by_reference, wanted, answer(by_reference) AS got
FROM (SELECT plain, answer(plain) AS wanted FROM calls GROUP BY plain) AS each JOIN (SELECT DISTINCT plain, by_reference FROM calls) AS c USING (plain);

SELECT is_empty($$SELECT by_reference, got, wanted FROM answers WHERE got <> wanted AND wanted NOT LIKE 'error%'$$,
                format('%s calls with a reference give what they give with its collection', count(*)))
FROM answers WHERE wanted NOT LIKE 'error%';
SELECT is_empty($$SELECT by_reference, got FROM answers WHERE got LIKE '%session:%'$$, 'none takes the name for text');
SELECT is_empty($$SELECT pattern, types FROM subjects
                  WHERE oid NOT IN (SELECT oid FROM calls JOIN answers USING (plain) WHERE wanted NOT LIKE 'error%')
                    AND types <@ ARRAY(SELECT type FROM samples)
                    AND oid NOT IN (SELECT castfunc FROM pg_cast WHERE castcontext = 'e')
                    AND pattern !~ '^exparray_(apply|plus|minus|to_regclass_array)\('
                    AND NOT (pattern ~ '[-+]' AND 'int4[]'::regtype = ANY (types))$$,
                'each has had an answer, but for casts that refuse the samples and intarray''s spellings');
SELECT is_empty(format('SELECT %L WHERE (%L::%s)::%s::text <> %L::%4$s::text', type, 'session:' || type, reference, type, literal),
                format('none has changed the %s', type))
FROM collections;

SELECT is_empty($$SELECT type FROM (SELECT type FROM exparray_types() UNION ALL SELECT type FROM expmap_types()) AS every
                  WHERE NOT EXISTS (SELECT FROM pg_cast WHERE (castsource, casttarget, castcontext)
                                                              = (to_regtype(type || '_ref'), type, 'i'))$$,
                'every type has a reference');
SELECT cmp_ok(count(DISTINCT (classid, objid)), '<=', 22::int8, format('%s brings about twenty objects', reference))
FROM collections JOIN pg_depend ON (refclassid, refobjid) = ('pg_type'::regclass, reference)
WHERE type IN ('pairs', 'groups') GROUP BY reference;

SELECT * FROM finish();
