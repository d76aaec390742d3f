-- No change to the order or the hash of a map's parts makes it lose a key, or an index lose a row.
\ir include/oracle.sql
SELECT no_plan();

CREATE TYPE k AS (n int4);
SELECT expmap_create_type('k', 'int8', 'km') \gset
CREATE FUNCTION k_cmp(a k, b k) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp((b).n, (a).n);
CREATE FUNCTION k_lt(a k, b k) RETURNS bool IMMUTABLE STRICT RETURN k_cmp(a, b) < 0;
CREATE FUNCTION k_gt(a k, b k) RETURNS bool IMMUTABLE STRICT RETURN k_cmp(a, b) > 0;
CREATE FUNCTION k_eq(a k, b k) RETURNS bool IMMUTABLE STRICT RETURN k_cmp(a, b) = 0;
CREATE OPERATOR < (LEFTARG = k, RIGHTARG = k, FUNCTION = k_lt);
CREATE OPERATOR > (LEFTARG = k, RIGHTARG = k, FUNCTION = k_gt);
CREATE OPERATOR = (LEFTARG = k, RIGHTARG = k, FUNCTION = k_eq);
\set descending 'CREATE OPERATOR CLASS k_ops DEFAULT FOR TYPE k USING btree AS OPERATOR 1 <, OPERATOR 3 =, OPERATOR 5 >, FUNCTION 1 k_cmp'
\set three '{"(1)": 1, "(2)": 2, "(3)": 3}'
CREATE FUNCTION found(m km) RETURNS text LANGUAGE sql
AS $$ SELECT concat_ws(' ', m['(1)'], m['(2)'], m['(3)'], expmap_first_key(m), expmap_values(expmap_put(m, '(2)', 0))) $$;

-- A new class

CREATE TABLE stored AS SELECT :'three'::km AS m;
SELECT throws_ok(:'descending', '0A000', 'cannot change the order of type k', 'a stored map stops a class for its key');
TRUNCATE stored;

CREATE VIEW viewed AS SELECT :'three'::km AS m;
ALTER TABLE stored ALTER m SET DEFAULT :'three';
CREATE FUNCTION in_body() RETURNS km RETURN :'three'::km;
CREATE FUNCTION in_plan() RETURNS text LANGUAGE plpgsql AS $$ BEGIN RETURN found('{"(1)": 1, "(2)": 2, "(3)": 3}'); END $$;
SELECT is(in_plan(), '1 2 3 (1) {1,0,3}', 'keys start in the order of their fields');
CREATE FUNCTION across(change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    flat km := '{"(1)": 1, "(2)": 2, "(3)": 3}';
    edited km := expmap_put(flat, '(1)', 1);
BEGIN
    PERFORM expmap_first_key(edited), edited['(1)'];
    EXECUTE change;
    RETURN found(flat) || ', ' || found(edited);
END $$;
SELECT is(across(:'descending'), '1 2 3 (3) {3,0,1}, 1 2 3 (3) {3,0,1}', 'variables follow a new class');
INSERT INTO stored DEFAULT VALUES;
SELECT is(found, '1 2 3 (3) {3,0,1}', 'and so does a literal in ' || place)
FROM (VALUES ('a view', (SELECT found(m) FROM viewed)), ('a default', (SELECT found(m) FROM stored)),
             ('a function', found(in_body())), ('a cached plan', in_plan())) AS places (place, found);
SELECT is(m, :'three', 'such a map equals a new one') FROM viewed;
SELECT throws_ok('DROP OPERATOR CLASS k_ops USING btree', '2BP01', NULL, 'the map depends on the class');

-- A new comparison

INSERT INTO stored SELECT expmap_agg(ROW(i)::k, i::int8) FROM generate_series(1, 500) AS i;
CREATE OR REPLACE FUNCTION k_cmp(a k, b k) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp((a).n, (b).n);
SELECT is(ARRAY[m['(1)'], m['(250)'], m['(500)']], '{1,250,500}', 'a stored map follows a replaced comparison')
FROM stored WHERE cardinality(m) = 500;
\ir ../fixtures/bytes.sql
UPDATE stored SET m = m || '{}';
SELECT is(to_bytes(m), to_bytes(m::text::km(packed)), 'and is written in the new order') FROM stored;
CREATE FUNCTION rank_of(a k) RETURNS int4 IMMUTABLE RETURN (a).n;
CREATE OR REPLACE FUNCTION k_cmp(a k, b k) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp(rank_of(a), rank_of(b));
UPDATE stored SET m = m || '{}';
CREATE OR REPLACE FUNCTION rank_of(a k) RETURNS int4 IMMUTABLE RETURN -(a).n;
SELECT is(ARRAY[m['(1)'], m['(2)'], m['(3)']], '{1,2,3}', 'it follows a function that the comparison calls') FROM stored;
CREATE OR REPLACE FUNCTION k_cmp(a k, b k) RETURNS int4 IMMUTABLE STRICT RETURN btint4cmp((a).n / 2, (b).n / 2);
SELECT throws_ok(query, '23505', 'two keys of a map have become equal', 'keys that it makes equal stop ' || query)
FROM unnest(ARRAY[$$SELECT m['(1)'] FROM viewed$$, $$SELECT expmap_put(m, '(9)', 9) FROM viewed$$]) AS query;
SELECT is(expmap_values(m), '{1,2,3}', 'and no entry is lost') FROM viewed;

CREATE TYPE outer_key AS (n int4, part k);
SELECT expmap_create_type('outer_key', 'int8', 'om') \gset
ALTER TYPE outer_key DROP ATTRIBUTE part;
SELECT is_empty($$SELECT FROM pg_depend WHERE objid = 'om'::regtype AND refclassid = 'pg_opclass'::regclass$$,
                'a map does not depend on the class of a field that is gone');

-- A field that is lost, retyped or has no order

CREATE DOMAIN height AS int4;
CREATE TYPE p AS (x int4, y int4, z height);
SELECT expmap_create_type('p', 'int8', 'pm') \gset
CREATE FUNCTION beside(holder text, change text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE replace(holder, '@', $m$'{"(1,9,0)": 9, "(2,8,0)": 8}'::pm$m$);
    EXECUTE change;
    RAISE 'allowed';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLERRM;
END $$;
SET client_min_messages = error;
SELECT is(beside(holder, change), 'cannot change the order of type p', format('%s stops %s', holder, change))
FROM unnest(ARRAY['CREATE VIEW h AS SELECT cardinality(@)', 'CREATE VIEW h AS SELECT ARRAY[@]::text',
                  'CREATE TABLE h (n int4 DEFAULT cardinality(@))', 'CREATE TABLE h (n int4 CHECK (n < cardinality(@)))',
                  'CREATE FUNCTION h() RETURNS int4 RETURN cardinality(@)',
                  'CREATE FUNCTION h(m pm = @) RETURNS int4 LANGUAGE sql AS ''SELECT 1''',
                  'CREATE DOMAIN h AS pm DEFAULT @', 'CREATE TABLE h (n int4); CREATE INDEX ON h ((n + cardinality(@)))',
                  'CREATE TABLE h (n int4); CREATE POLICY h ON h USING (n < cardinality(@))']) AS holder,
     unnest(ARRAY['ALTER TYPE p DROP ATTRIBUTE x', 'DROP DOMAIN height CASCADE', 'ALTER TYPE p ADD ATTRIBUTE w point']) AS change;
-- Some servers refuse this themselves.
SELECT matches(beside('CREATE VIEW h AS SELECT cardinality(@)', 'ALTER TYPE p ALTER ATTRIBUTE x TYPE float4'),
               '^cannot (change the order of type p|alter type "p")', 'a view stops a new type for a field');
SELECT is(beside(holder, change), 'allowed', format('%s does not stop %s', holder, change))
FROM (VALUES ('CREATE TABLE h AS SELECT @', 'ALTER TYPE p ADD ATTRIBUTE w text'),
             ('CREATE TABLE h AS SELECT @', 'ALTER TYPE p RENAME ATTRIBUTE x TO w'),
             ('CREATE FUNCTION h(m pm) RETURNS int4 LANGUAGE sql AS ''SELECT 1''', 'ALTER TYPE p DROP ATTRIBUTE x'),
             ('ALTER TYPE p DROP ATTRIBUTE x; CREATE TABLE h (m pm)', 'CREATE SCHEMA s; DROP SCHEMA s CASCADE'),
             ('ALTER TYPE p ADD ATTRIBUTE w json; CREATE TABLE h (m pm)', 'CREATE SCHEMA s; DROP SCHEMA s CASCADE'),
             ('ALTER TYPE p ADD ATTRIBUTE w json; CREATE TABLE h (m pm)', 'ALTER TYPE p DROP ATTRIBUTE IF EXISTS v')
) AS cases (holder, change);
DO $$
DECLARE
    m pm := '{"(1,9,0)": 9, "(2,8,0)": 8, "(3,7,0)": 7}';
BEGIN
    ALTER TYPE p DROP ATTRIBUTE x;
    CREATE TABLE after_loss AS SELECT ARRAY[m['(7,0)'], m['(8,0)'], m['(9,0)']] AS found;
END $$;
SELECT is(found, '{7,8,9}', 'a variable follows the loss of a field') FROM after_loss;

-- Hashes

CREATE FUNCTION hash_money(m money) RETURNS int4 IMMUTABLE STRICT RETURN hash_numeric(m::numeric);
\set hashable 'CREATE OPERATOR CLASS money_ops DEFAULT FOR TYPE money USING hash AS OPERATOR 1 =, FUNCTION 1 hash_money'
CREATE TYPE price AS (amount money, note text);
SELECT expmap_create_type('text', 'money', 'prices'), expmap_create_type('money', 'bool', 'paid'),
       expmap_create_type('text', 'price', 'offers') \gset
SELECT is(beside(format('CREATE TABLE h (m %s); CREATE INDEX ON h USING hash (%s)', type, indexed), change),
          'cannot change the hash of type ' || part, format('a hash index on %s of %s stops %s', indexed, type, left(change, 32)))
FROM (VALUES ('prices', 'm', :'hashable', 'money'), ('paid', 'm', :'hashable', 'money'), ('offers', 'm', :'hashable', 'money'),
             ('prices[]', 'm', :'hashable', 'money'), ('jsonb', $$(expmap(ARRAY[m ->> 0], ARRAY[NULL::money]))$$, :'hashable', 'money'),
             ('offers', 'm', 'ALTER TYPE price DROP ATTRIBUTE amount', 'price'),
             ('offers', 'm', 'ALTER TYPE price ADD ATTRIBUTE n int4', 'price')) AS cases (type, indexed, change, part);
CREATE TABLE unrelated (m expmap_text_int8, p prices);
CREATE INDEX ON unrelated USING hash (m);
SELECT lives_ok(:'hashable', 'an index on another map does not, and nor does a table');
INSERT INTO unrelated VALUES (NULL, '{"a": "1"}');
CREATE INDEX ON unrelated USING hash (p);
SELECT throws_ok(change, '0A000', 'cannot change the hash of type money', 'a hash index stops ' || change)
FROM unnest(ARRAY['DROP OPERATOR CLASS money_ops USING hash', 'DROP FUNCTION hash_money CASCADE']) AS change;
SET enable_seqscan = off;
SELECT is(count(*), 1::int8, 'and so finds its row') FROM unrelated WHERE p = '{"a": "1"}';

SELECT finish();
