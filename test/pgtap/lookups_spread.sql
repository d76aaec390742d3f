-- Keys spread over the hidden hash tables even if the server's hash chose them, or gives them all
-- one value. The work is counted in the buckets and entries that searches go over, not by a clock.
\ir ../fixtures/slow.sql
\ir ../fixtures/icu.sql
CREATE EXTENSION probe;
SET client_min_messages = warning;
SELECT no_plan();
SELECT CASE WHEN :'slow' THEN 300 ELSE 1500 END AS length \gset

CREATE DOMAIN big AS int8;
CREATE TYPE cell AS (x int8, y int8);
CREATE TYPE nest AS (name text, cells cell[]);
CREATE DOMAIN place AS cell;
CREATE TYPE moments AS (at timestamptz, of_day time, position pg_lsn, count big);
CREATE TYPE cell_range AS RANGE (subtype = cell);
SELECT format('CREATE TYPE wide AS (%s, last int8)', string_agg(format('f%s text', i), ', '))
FROM generate_series(1, 20) AS i \gexec

-- An int8 under another name, as contrib's isn types are.
CREATE TYPE code;
CREATE FUNCTION code_in(cstring) RETURNS code AS 'int8in' LANGUAGE internal IMMUTABLE STRICT;
CREATE FUNCTION code_out(code) RETURNS cstring AS 'int8out' LANGUAGE internal IMMUTABLE STRICT;
CREATE TYPE code (INPUT = code_in, OUTPUT = code_out, LIKE = int8);
CREATE FUNCTION code_eq(code, code) RETURNS bool AS 'int8eq' LANGUAGE internal IMMUTABLE STRICT;
CREATE FUNCTION code_hash(code) RETURNS int4 AS 'hashint8' LANGUAGE internal IMMUTABLE STRICT;
CREATE OPERATOR = (LEFTARG = code, RIGHTARG = code, FUNCTION = code_eq);
CREATE OPERATOR CLASS code_ops DEFAULT FOR TYPE code USING hash AS OPERATOR 1 =, FUNCTION 1 code_hash;

-- What a hash aggregate makes of a key's hash before it picks a bucket or a partition.
CREATE FUNCTION murmur(hash int4) RETURNS int8 LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    h int8 := hash::int8 & 4294967295;
BEGIN
    h := (h # (h >> 16))::numeric * 2246822507 % 4294967296;
    h := (h # (h >> 13))::numeric * 3266489909 % 4294967296;
    RETURN h # (h >> 16);
END
$$;

CREATE FUNCTION signs(i int8) RETURNS numeric[] IMMUTABLE
RETURN ARRAY(SELECT (i >> bit & 1) * 2 - 1 FROM generate_series(0, 11) AS bit);

CREATE FUNCTION array_type(element regtype) RETURNS regtype LANGUAGE sql
RETURN coalesce((SELECT oid::regtype FROM pg_type WHERE typelem = element AND typname LIKE 'exparray\_%'),
                exparray_create_type(element, 'exparray_of_' || element::oid));

-- Each number stands for a key. The halves of twin are the same, so hashint8 folds it to zero.
CREATE TABLE families (type text, key text, choice text DEFAULT 'true');
INSERT INTO families
SELECT type, key, format(choice, format('%s((%s)::%s)', hash, key, type))
FROM (VALUES ('text', '''user'' || i', 'hashtext'), ('varchar', 'repeat(''long'', 9) || i', 'hashtext'),
             ('uuid', 'md5(i::text)', 'uuid_hash'), ('bytea', 'int8send(i)', 'hashtext_of_bytes'),
             ('int8', 'i', 'hashint8'), ('float8', 'i', 'hashfloat8'), ('numeric', 'i / 8.0', 'hash_numeric'),
             ('bpchar', '''user'' || i', 'hashbpchar'), ('inet', '''10.0.0.0''::inet + i', 'hashinet'),
             ('cell', 'i, 0', 'hash_record')) AS keys (type, key, hash),
     unnest(ARRAY['%s >> 29 = 0', '%s & 1792 = 0', 'murmur(%s) >> 29 = 0', 'murmur(%s) & 1792 = 0']) AS choice;
CREATE FUNCTION hashtext_of_bytes(bytea) RETURNS int4 AS 'hashvarlena' LANGUAGE internal IMMUTABLE STRICT;

CREATE DOMAIN numbers AS int8[];
CREATE DOMAIN fractions AS numeric[];
INSERT INTO families VALUES
    ('int8', 'twin'), ('big', 'twin'), ('code', 'twin::text'), ('pg_lsn', '''0/0''::pg_lsn + twin'), ('xid8', 'twin::text'),
    ('cell', 'twin, 0'), ('place', '(0, twin)::cell'), ('nest', '''a'', ARRAY[NULL, (twin, 0)::cell]'),
    ('wide', format('''(%s'' || twin || '')''', repeat('a,', 20))),
    ('moments', '''2000-01-01Z''::timestamptz + twin * interval ''1 us'', NULL, NULL, NULL'),
    ('moments', 'NULL, NULL, ''0/0''::pg_lsn + twin, NULL'), ('moments', 'NULL, NULL, NULL, twin'),
    ('interval', 'twin * interval ''1 us'''),
    ('numbers', 'ARRAY[1, twin]'), ('numbers', 'array_fill(1, ''{1}'', ARRAY[i::int])'), ('fractions', 'signs(i)'),
    ('jsonb', 'to_jsonb(signs(i))'),
    ('int8range', 'int8range(0, twin)'), ('int8multirange', 'int8multirange(int8range(twin, NULL))'),
    ('tsrange', 'tsrange(NULL, timestamp ''2000-01-01'' + twin * interval ''1 us'')'),
    ('cell_range', 'cell_range((twin, 0), NULL)'),
    ('exparray_int8', 'ARRAY[twin]'), ('exparray_int8', 'array_fill(twin, ''{40}'')::exparray_int8(packed)'),
    ('expmap_int8_int8', 'expmap_put(NULL::expmap_int8_int8, twin, 1)'),
    ('expmap_int8_int8', 'expmap_put(NULL::expmap_int8_int8, 1, twin)');

CREATE TABLE types AS SELECT type, NULL::regtype AS array_type, NULL::regtype AS map_type FROM families GROUP BY type;
SELECT format('UPDATE types SET array_type = array_type(%1$L) WHERE type = %1$L', type) FROM types \gexec
UPDATE types SET map_type = expmap_create_type(type::regtype, 'oid', 'set_of_' || type)
WHERE type IN ('text', 'uuid', 'inet', 'cell', 'nest', 'interval', 'numbers', 'int8range', 'jsonb', 'exparray_int8');

-- The steps that a statement takes for each of the n keys in a. m is an empty map, where the type has one.
CREATE FUNCTION steps_per_key(family families, length int, statement text) RETURNS float8 LANGUAGE plpgsql STRICT AS $$
DECLARE
    made types := types FROM types WHERE type = family.type;
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.trial(n int) RETURNS float8 LANGUAGE plpgsql AS $trial$
        DECLARE
            a %1$s := (SELECT exparray_agg(key) FROM (
                           SELECT (%3$s)::%2$s AS key FROM generate_series(1::int8, 10 * n) AS i, CAST(i * 4294967297 AS int8) AS twin
                           WHERE %4$s LIMIT n) AS keys);
            m %5$s;
            before int8 := probe_search_steps();
        BEGIN
            ASSERT cardinality(a) = n;
            %6$s;
            RETURN (probe_search_steps() - before) / n::float8;
        END $trial$ $make$, made.array_type, family.type, family.key, family.choice, coalesce(made.map_type, 'int'), statement);
    RETURN pg_temp.trial(length);
END
$$;

-- A growing map takes the most, about 12. A crowded table takes hundreds.
SELECT ok(steps > 0 AND steps < 30, format('%s of %s, %s where %s: %s steps', use, type, key, choice, steps::numeric(9, 2)))
FROM families JOIN types USING (type),
     (VALUES ('sets', 'ASSERT cardinality(exparray_unique(a)) = n AND a[2:] <@ a AND NOT a[2:] @> a'),
             ('index', 'a[1] := a[1]; FOR i IN 1..n LOOP ASSERT exparray_position(a, a[i]) = i; END LOOP'),
             ('map', 'FOR i IN 1..n LOOP m[a[i]] := 1; END LOOP; ASSERT cardinality(m) = n')) AS uses (use, statement),
     steps_per_key(families, :length, CASE WHEN use <> 'map' OR map_type IS NOT NULL THEN statement END) AS steps
WHERE steps IS NOT NULL;

-- Equal values need equal hashes, however they are written or stored.
CREATE TYPE mixed AS (f float8, n numeric, t text, c bpchar);
CREATE TYPE altered AS (gone int4, kept int8);
CREATE TABLE long_texts (t text);
INSERT INTO long_texts VALUES (repeat('ab', 5000));
CREATE TABLE spellings (type text, one text, other text);
INSERT INTO spellings VALUES
    ('interval', '''1 month''', '''720 hours'''), ('interval', '''-1 day 25 hours''', '''1 hour'''),
    ('numeric', '1.5', '1.5000000'), ('numeric', '0', 'round(0, 100)'), ('numeric', '-1e-8', 'round(-1e-8, 100)'),
    ('numeric', '1e40', 'round(1e40, 100)'), ('numeric', '''NaN''', '''inf''::numeric - ''inf'''),
    ('fractions', '''{1.0,NULL,-0.0}''', '''{1,NULL,0}'''), ('numbers', '''{}''', '(''{1}''::int8[])[2:]'),
    ('jsonb', '''{"b": [1.0, null], "a": true}''', '''{"a":true,"b":[1.00,null]}'''),
    ('numrange', '''[1.0,2)''', '''[1,2.00)'''), ('numrange', '''empty''', '''[3,3)'''), ('numrange', '''(,1]''', '''[,1.0]'''),
    ('nummultirange', '''{[1.0,2),[2,3)}''', '''{[1,3.0)}'''), ('timetz', '''12:00+01''', '''12:00:00.0+01:00'''),
    ('mixed', '''(0,1.0,a,b)''', '''(-0,1,a,"b  ")'''), ('mixed', '''(NaN,,,)''', '''(-NaN,,,)'''),
    ('mixed', '(0, 0, repeat(''ab'', 5000), '''')', '(SELECT (0, 0, t, '''')::mixed FROM long_texts)'),
    ('exparray_numeric', '''{1.0,2}''', '''{1,2.0}''::exparray_numeric(packed)'),
    ('exparray_int8', 'exparray_fill(7::int8, 5000)', 'exparray_fill(7::int8, 5000)::exparray_int8(packed)'),
    ('expmap_text_float8', '''{"a": 0, "b": 1}''', '''{"b": 1, "a": -0.0}''');
\if :has_icu
CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE DOMAIN word AS text COLLATE any_case;
CREATE TYPE words AS (one word, many word[]);
CREATE TYPE word_range AS RANGE (subtype = text, collation = any_case);
INSERT INTO spellings VALUES ('words', '''(a,{b})''', '''(A,{B})'''), ('word_range', '''[a,c]''', '''[A,C]''');
\endif

CREATE FUNCTION count_of_unique(type regtype, one text, other text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    result int;
BEGIN
    PERFORM array_type(type);
    EXECUTE format('SELECT cardinality(exparray_unique(exparray_agg(x))) FROM (VALUES ((%2$s)::%1$s), ((%3$s)::%1$s)) AS pair (x)',
                   type, one, other) INTO result;
    RETURN result;
END
$$;
SELECT is(count_of_unique(type::regtype, one, other), 1, format('%s: %s and %s', type, one, other)) FROM spellings;

SELECT array_type('altered') AS altered_array \gset
CREATE TABLE old_rows AS SELECT exparray_agg((i, i % 2)::altered) AS a FROM generate_series(1, 9) AS i;
SELECT is(cardinality(exparray_unique(a)), 9, 'every field counts') FROM old_rows;
ALTER TYPE altered DROP ATTRIBUTE gone, ADD ATTRIBUTE added text;
SELECT is(exparray_unique(a || '(1,)'::altered)::text, '{"(1,)","(0,)"}', 'a dropped field does not count, and a new one is NULL')
FROM old_rows;

CREATE TYPE rank AS (n int4);
SELECT expmap_create_type('rank', 'int8', 'by_rank') \gset
CREATE VIEW old_map AS SELECT '{"(1)": 1, "(2)": 2}'::by_rank AS m;
CREATE FUNCTION rank_cmp(a rank, b rank) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp((b).n, (a).n);
CREATE FUNCTION rank_eq(a rank, b rank) RETURNS bool IMMUTABLE STRICT RETURN (a).n = (b).n;
CREATE FUNCTION rank_lt(a rank, b rank) RETURNS bool IMMUTABLE STRICT RETURN (a).n > (b).n;
CREATE OPERATOR = (LEFTARG = rank, RIGHTARG = rank, FUNCTION = rank_eq);
CREATE OPERATOR < (LEFTARG = rank, RIGHTARG = rank, FUNCTION = rank_lt);
CREATE OPERATOR CLASS descending DEFAULT FOR TYPE rank USING btree AS OPERATOR 1 <, OPERATOR 3 =, FUNCTION 1 rank_cmp;
SELECT is(count_of_unique('by_rank', 'TABLE old_map', $$'{"(1)": 1, "(2)": 2}'$$), 1,
          'the order in which a map was stored does not count');

SELECT * FROM finish();
