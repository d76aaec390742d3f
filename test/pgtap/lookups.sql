-- When the look-up index is built, what it costs, and that it cannot be observed.
-- property_edits.sql mixes look-ups with every edit.
\ir include/oracle.sql
\ir ../fixtures/icu.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE FUNCTION indexes() RETURNS int RETURN probe_contexts('exparray index');

CREATE TABLE lists (plain exparray_int8, packed exparray_int8, builtin int8[]);
ALTER TABLE lists ALTER packed SET STORAGE main;
INSERT INTO lists SELECT a, exparray_fill(2::int8, 30000) || a[:50], a
FROM (SELECT array_agg(2 * i::int8) FROM generate_series(1, 2000) AS i) AS s (a);

-- The statements run in a function, where a is empty and x is an odd number, and so absent.
CREATE FUNCTION indexes_after(setup text, turn text, turns int DEFAULT 200) RETURNS int
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.trial(argument exparray_int8) RETURNS int
        LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $trial$
        DECLARE
            a exparray_int8 := '{}';
            b exparray_int8;
            x int8 := 1;
            hit bool;
        BEGIN
            %s;
            FOR i IN 1..%s LOOP
                %s;
                ASSERT NOT coalesce(hit, false);
            END LOOP;
            RETURN indexes();
        END $trial$ $make$, setup, turns, turn);
    RETURN pg_temp.trial(probe_as(plain, 'flat')) FROM lists;
END
$$;
CREATE FUNCTION has_once(a exparray_int8, x int8) RETURNS bool LANGUAGE plpgsql
AS 'BEGIN RETURN exparray_has(a, x); END';
\set flat 'SELECT probe_as(plain, ''flat'') INTO a FROM lists'
\set edited 'SELECT plain INTO a FROM lists; a[1] := 0'

SELECT format('SELECT is(indexes_after(%L, %L), 1, %L)', setup, turn, 'indexed: ' || name)
FROM (VALUES
    ('an edited variable', :'edited', 'hit := exparray_has(a, x)'),
    ('SELECT INTO, flat', :'flat', 'hit := exparray_has(a, x)'),
    ('SELECT INTO, stored', 'SELECT plain INTO a FROM lists', 'hit := exparray_has(a, x)'),
    ('SELECT INTO, compressed', 'SELECT packed INTO a FROM lists', 'hit := exparray_has(a, x)'),
    ('a cast', 'a := (SELECT builtin FROM lists)', 'hit := exparray_has(a, x)'),
    ('a copy', :'edited' || '; b := a', 'hit := exparray_has(b, x)'),
    ('an argument', 'NULL', 'hit := exparray_has(argument, x)'),
    ('a variable that a callee searches', :'flat', 'hit := has_once(a, x)'),
    ('a variable in a query', :'flat', 'SELECT exparray_has(a, x) INTO hit FROM lists'),
    ('exparray_position', :'flat', 'hit := exparray_position(a, x) > 0'),
    ('a wider number', :'flat', 'hit := exparray_position(a::exparray_int8, x::int2) > 0'),
    ('exparray_positions', :'flat', 'hit := cardinality(exparray_positions(a, x)) > 0'),
    ('@>', :'flat', 'hit := a @> ARRAY[x]'),
    ('<@', :'flat', 'hit := ARRAY[2, x] <@ a'),
    ('&&', :'flat', 'hit := exparray_fill(x, 20) && a'),
    ('exparray_remove', :'flat', 'a := exparray_remove(a, x)'),
    ('a growing list', :'edited', 'hit := exparray_has(a, x); a := a || 2 * i::int8'),
    ('a sliding window', :'edited', 'hit := exparray_has(a, x); a := a[2:] || 2 * i::int8'),
    ('a list that is overwritten', :'edited', 'hit := exparray_has(a, x); a[i] := -2 * i')
) AS cases (name, setup, turn) \gexec

SELECT format('SELECT is(indexes_after(%L, %L, %s), 0, %L)', setup, turn, turns, 'no index: ' || name)
FROM (VALUES
    ('a few look-ups', :'edited', 'hit := exparray_has(a, x)', 20),
    ('look-ups that end at once', :'edited', 'hit := NOT exparray_has(a, 0)', 2000),
    ('a short list', :'edited' || '; a := a[:32]', 'hit := exparray_has(a, x)', 2000),
    ('an edit that moves many elements', :'edited',
     'hit := exparray_has(a, x); a := exparray_insert(a, 1000, 0)', 200)
) AS cases (name, setup, turn, turns) \gexec

SET plan_cache_mode = force_generic_plan;
SELECT plain AS list FROM lists \gset
PREPARE probed (exparray_int8) AS
SELECT is(ROW(count(*) FILTER (WHERE exparray_has($1, i)), max(indexes()))::text, '(150,1)',
          'indexed: a parameter')
FROM generate_series(1, 300) AS i;
EXECUTE probed (:'list');
RESET plan_cache_mode;
SELECT is(ROW(count(*) FILTER (WHERE exparray_has(:'list'::exparray_int8, i)), max(indexes()))::text,
          '(150,1)', 'indexed: a constant')
FROM generate_series(1, 300) AS i;
SELECT is(ROW(count(*) FILTER (WHERE exparray_has(plain, i)), max(indexes()))::text, '(150,1)',
          'indexed: a stored value')
FROM lists, generate_series(1, 300) AS i;
SELECT is(probe_contexts(), 0, 'and all of that is freed');

-- One address holds many values in turn.
CREATE FUNCTION mistakes() RETURNS int LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    a exparray_int4;
    r record;
    hit bool;
    mistakes int := 0;
BEGIN
    FOR r IN SELECT i, probe_as(exparray_fill(i, 3000), form) AS a
             FROM unnest('{flat,compressed}'::text[]) AS form, generate_series(1, 300) AS i LOOP
        a := r.a;
        SELECT exparray_has(a, r.i - 1) OR exparray_has(r.a, r.i - 1) OR a[1] <> r.i INTO hit;
        mistakes := mistakes + hit::int + (NOT exparray_has(a, r.i))::int
                    + exparray_has(r.a, r.i - 1)::int;
    END LOOP;
    RETURN mistakes;
END
$$;
SELECT is(mistakes(), 0, 'a twin is never taken for the next value');
-- The first rows are short, since addresses repeat only once the call sites have been set up.
SELECT is(sum((SELECT count(*) FROM generate_series(1, 100) AS turn
               WHERE exparray_has(a, i + 0 * turn))), 2000::numeric,
          'nor for the next row of an outer query')
FROM (SELECT i, exparray_fill(0, 200 * (i > 3)::int) || i AS a
      FROM generate_series(1, 20) AS i OFFSET 0) AS s;

-- Its buckets are cleared in several steps.
CREATE FUNCTION positions_in_long_list(n int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int4 := ARRAY(SELECT generate_series(1, n));
BEGIN
    FOR i IN 0..99 LOOP
        ASSERT exparray_position(a, n - i) = n - i AND NOT exparray_has(a, -i);
    END LOOP;
    RETURN indexes();
END
$$;
SELECT is(positions_in_long_list(300000), '1', 'a long list is indexed too');

-- Memory

CREATE FUNCTION most_bytes_each(key text, turn text, turns int) RETURNS float8 LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($make$
        CREATE OR REPLACE FUNCTION pg_temp.measure() RETURNS float8 LANGUAGE plpgsql AS $trial$
        DECLARE
            a exparray_int8 := ARRAY(SELECT %1$s FROM generate_series(1, 5000) AS i);
            most float8 := 0;
        BEGIN
            FOR i IN 5001..5000 + %3$s LOOP
                ASSERT NOT exparray_has(a, -1) AND exparray_has(a, a[1]);
                %2$s;
                CONTINUE WHEN i %% 50 <> 0;
                most := greatest(most, probe_memory('exparray index')::float8 / cardinality(a));
            END LOOP;
            RETURN most;
        END $trial$ $make$, key, format(turn, key), turns);
    RETURN pg_temp.measure();
END
$$;
\set turns 30000
\getenv turns EXPARRAY_TEST_TURNS
SELECT ok(bytes BETWEEN 8 AND 32, format('%s with keys %s: %s bytes each', turn, key, bytes::numeric(4, 1)))
FROM unnest(ARRAY['i', 'i / 2', 'i % 7', '0 * i']) AS key,
     (VALUES ('a := a[2:] || (%s)::int8', :turns), ('a[i %% 5000 + 1] := %s + 1', :turns),
             ('a := a || (%s)::int8', 20000)) AS loops (turn, turns),
     most_bytes_each(key, turn, CASE WHEN :'slow' THEN 300 ELSE turns END) AS bytes;

-- Equality is the element's. Each list is long enough for an index, and searched until it has one.

CREATE FUNCTION with_index(a anyelement, x anycompatible) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    first text := concat(exparray_position(a, x), exparray_positions(a, x));
BEGIN
    a[1] := a[1];
    FOR i IN 1..80 LOOP
        ASSERT concat(exparray_position(a, x), exparray_positions(a, x)) = first;
    END LOOP;
    RETURN first || indexes();
END
$$;
SELECT is(with_index(exparray_fill(1::float8, 40) || '{-0,0}', 0::float8), '41{41,42}1', '-0 is 0');
SELECT is(with_index(exparray_fill(1::float4, 40) || '{-NaN,NaN}', 'NaN'::float4), '41{41,42}1',
          'every NaN is the same');
SELECT is(with_index(exparray_fill(2.0, 40) || '{1.00,1}', 1.0), '41{41,42}1', '1.0 is 1.00');
SELECT is(with_index(exparray_fill(1, 40) || '{0,NULL}', NULL::int), '42{42}1', 'NULL is not 0');
SELECT exparray_create_type('money') \gset
SELECT is(with_index(exparray_fill(1::money, 40) || 2::money, 2::money), '41{41}1',
          'a number needs no hash function');
SELECT exparray_create_type('tsvector') \gset
SELECT is(with_index(exparray_fill('a'::tsvector, 40) || '{b}', 'b'::tsvector), '41{41}0',
          'another type without one is scanned');

\if :has_icu
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE FUNCTION by_turns() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := exparray_fill('z'::text, 100) || '{A,a}';
    seen text[];
BEGIN
    FOR i IN 1..400 LOOP
        seen := seen || CASE WHEN i / 50 % 2 = 0 THEN 'exact ' || exparray_position(a, 'a')
                             ELSE 'caseless ' || exparray_position(a COLLATE caseless, 'a') END;
    END LOOP;
    RETURN ARRAY(SELECT DISTINCT unnest(seen) ORDER BY 1)::text || indexes();
END
$$;
SELECT is(by_turns(), '{"caseless 101","exact 102"}1', 'each call has its own collation');
\else
SELECT skip('this server has no ICU');
\endif

-- A new attribute changes the hash of every row.
CREATE TYPE job AS (p int);
SELECT exparray_create_type('job') \gset
CREATE FUNCTION across_changes() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_job := ARRAY(SELECT ROW(i)::job FROM generate_series(1, 100) AS i);
    seen text := '';
    change text;
BEGIN
    FOREACH change IN ARRAY '{q int, r money, s int}'::text[] LOOP
        FOR i IN 1..30 LOOP
            ASSERT exparray_position(a, a[99]) = 99;
        END LOOP;
        seen := seen || indexes();
        EXECUTE 'ALTER TYPE job ADD ATTRIBUTE ' || change;
    END LOOP;
    RETURN seen;
END
$$;
SELECT alike(across_changes(), '11_', 'a composite may change under its index');

-- exparray_has and exparray_unique

SELECT is(string_agg(format('%s in %s', x, a), ', ')
              FILTER (WHERE exparray_has(exparray(a), x) IS DISTINCT FROM (x = ANY (a))),
          NULL, 'exparray_has is = ANY')
FROM (VALUES (NULL::int[]), ('{}'), ('{1}'), ('{NULL}'), ('{1,NULL}')) AS arrays (a),
     unnest('{NULL,1,2}'::int[]) AS x;
SELECT is(exparray_unique('[0:6]={b,NULL,a,b,NULL,c,a}'::exparray_text), '[0:3]={b,NULL,a,c}',
          'exparray_unique keeps the first of each');
SELECT is(exparray_unique('{b,NULL,a,b,NULL}'::exparray_tsvector)::text, $${'b',NULL,'a'}$$,
          'also without a hash');
SELECT is(exparray_unique('{1.00,1.0}'::exparray_numeric)::text, '{1.00}', 'the very first');

-- The C API

CREATE FUNCTION found_in_c() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := exparray_fill('z'::text, 100) || '{a,NULL}';
BEGIN
    a[0] := 'y';
    FOR i IN 1..50 LOOP
        ASSERT ARRAY[probe_find(a, 'a'::text), probe_find(a, 'b'::text), probe_find(a, NULL)]
               = '{101,NULL,102}';
    END LOOP;
    RETURN concat(indexes(), probe_find(probe_as(a, 'flat'), 'y'::text));
END
$$;
SELECT is(found_in_c(), '10', 'find uses the index, and reads a flat value');

SELECT * FROM finish();
