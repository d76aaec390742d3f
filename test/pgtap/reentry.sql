-- A user's code that runs in the middle of a pass may edit another version of the same store.
\ir include/oracle.sql
SELECT no_plan();

SELECT exparray_create_type('exparray_int8', 'grid'), exparray_create_type('exparray_text', 'page') \gset
CREATE TABLE numbers AS SELECT ('{}'::grid || exparray_agg(i))::grid AS v FROM generate_series(1::int8, 20000) AS i;
CREATE TABLE words AS SELECT exparray_agg(rpad(i::text, 3000, '.')) AS v FROM generate_series(1, 20) AS i;

-- It runs a statement at the first element.
CREATE FUNCTION meddles(x anyelement) RETURNS bool IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
    IF x::text ~ '^1(\.|$)' THEN
        EXECUTE current_setting('test.meddling');
    END IF;
    RETURN true;
END $$;
CREATE FUNCTION meddling(x int8) RETURNS int8 IMMUTABLE RETURN CASE WHEN meddles(x) THEN x END;
CREATE DOMAIN checked AS int8 CHECK (meddles(VALUE));
CREATE DOMAIN checked_word AS text CHECK (meddles(VALUE));
SELECT exparray_create_type('checked'), exparray_create_type('checked_word') \gset

CREATE FUNCTION beside(meddling text, query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('test.meddling', meddling, true);
    RETURN outcome(query);
END $$;

SELECT is(beside(format('SELECT cardinality(%s) FROM numbers', edit),
                 format('SELECT DISTINCT (%1$s)[5], (%1$s)[20000] FROM numbers, generate_series(1, 30) AS s', pass)),
          '(5,20000)', format('%s beside %s of a cached row', pass, edit))
FROM unnest(ARRAY['exparray_swap(v[1], 5, 6)', 'exparray_prepend(0, v[1])']) AS edit,
     unnest(ARRAY['v[s / 100 + 1]::exparray_checked', $$exparray_apply(v[s / 100 + 1], 'meddling(int8)')$$]) AS pass;
SELECT is(beside('SELECT v[2], cardinality(exparray_swap(v[1:19], 5, 6)) FROM words',
                 'SELECT DISTINCT left((v[s / 1000 + 1:19]::exparray_checked_word)[5], 2) FROM words, generate_series(1, 300) AS s'),
          '(5.)', 'a cast beside an edit of a cached slice');

CREATE FUNCTION beside_cursor(searches bool) RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    q exparray_int8 := ARRAY(SELECT generate_series(1, 2000));
    g grid;
    c refcursor := 'meddler';
    cast_ exparray_checked;
BEGIN
    PERFORM set_config('test.meddling', 'SELECT fetch_one()', true);
    q[1] := 1;
    IF searches THEN
        g[1] := q;
        OPEN c FOR SELECT exparray_has(g[1], s::int8) FROM generate_series(1, 3) AS s;
        q[5] := -5;
    ELSE
        OPEN c FOR SELECT exparray_swap(q[s:1999], 5, 6) IS NULL FROM generate_series(1, 3) AS s;
    END IF;
    cast_ := q;
    CLOSE c;
    RETURN cast_[5];
END $$;
CREATE FUNCTION fetch_one() RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
    c refcursor := 'meddler';
    fetched bool;
BEGIN
    FETCH c INTO fetched;
    RETURN fetched;
END $$;
SELECT is(beside_cursor(searches => true), -5::int8, 'a cast beside a cursor that searches an older row');
SELECT is(beside_cursor(searches => false), 5::int8, 'a cast beside a cursor that edits a slice');

-- Nor may a value that only passes through leave memory with the rows that it shared.
CREATE FUNCTION held_mb() RETURNS numeric
RETURN (SELECT coalesce(sum(total_bytes), 0) / 1e6 FROM pg_backend_memory_contexts WHERE name LIKE 'exparray%');
CREATE FUNCTION growth_by_discarded_results() RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    p page;
    long text := repeat('x', 1000000);
    before numeric;
    n int4;
BEGIN
    FOR i IN 1 .. 50 LOOP
        FOR j IN 1 .. 20 LOOP p[i][j] := repeat('y', 100); END LOOP;
    END LOOP;
    before := held_mb();
    FOR i IN 1 .. 50 LOOP n := cardinality(p[i] || long); END LOOP;
    RETURN held_mb() - before;
END $$;
SELECT cmp_ok(growth_by_discarded_results(), '<', 3.0, 'a discarded result leaves its long element in no row');

SELECT expmap_create_type('int4', 'exparray_int8', 'lists') \gset
CREATE AGGREGATE appended(exparray_int8) (SFUNC = exparray_append, STYPE = grid);
CREATE AGGREGATE put(int4, exparray_int8) (SFUNC = expmap_put, STYPE = lists);
CREATE FUNCTION edited_row(i int4) RETURNS exparray_int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_fill(i::int8, 10000);
BEGIN
    a[1] := 1;
    IF i % 50 = 0 THEN
        PERFORM set_config('test.peak', greatest(held_mb(), current_setting('test.peak')::numeric)::text, false);
    END IF;
    RETURN a;
END $$;
CREATE FUNCTION peak_of(aggregate text) RETURNS numeric SET work_mem = '2MB' SET enable_sort = off LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('test.peak', '0', false);
    EXECUTE format('SELECT sum(n) FROM (SELECT cardinality(%s) FROM generate_series(1, 1000) AS i GROUP BY i) AS groups (n)', aggregate);
    RETURN current_setting('test.peak');
END $$;
SELECT ok(peak BETWEEN 0.1 AND 12, format('hash aggregation spills the rows of %s: %s MB', aggregate, round(peak)))
FROM unnest(ARRAY['expmap_agg(i, edited_row(i))', 'appended(edited_row(i))', 'put(i, edited_row(i))']) AS aggregate,
     peak_of(aggregate) AS peak;

SELECT finish();
