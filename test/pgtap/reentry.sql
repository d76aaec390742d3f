-- A user's code that runs in the middle of a pass may edit another version of the same store.
\ir include/oracle.sql
SET jit = off;
SELECT no_plan();

SELECT exparray_create_type('exparray_int8', 'grid'), exparray_create_type('exparray_text', 'page') \gset
CREATE TABLE numbers AS SELECT ('{}'::grid || exparray_agg(i))::grid AS v FROM generate_series(1::int8, 1200) AS i;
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
                 format('SELECT DISTINCT (%1$s)[5], (%1$s)[1200] FROM numbers, generate_series(1, 30) AS s', pass)),
          '(5,1200)', format('%s beside %s of a cached row', pass, edit))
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

-- A comparison, a hash and the check of a NULL run the statement once they are armed.
CREATE TYPE tag AS (n int4);
CREATE FUNCTION meddles_once(x int4) RETURNS bool IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
    IF current_setting('test.is_armed')::bool THEN
        PERFORM set_config('test.is_armed', 'off', false);
        EXECUTE current_setting('test.meddling');
    END IF;
    RETURN true;
END $$;
SET test.is_armed = off;
CREATE FUNCTION number(x tag) RETURNS int4 IMMUTABLE LANGUAGE plpgsql
AS 'BEGIN RETURN CASE WHEN meddles_once(x.n) THEN x.n END; END';
CREATE FUNCTION compare(tag, tag) RETURNS int4 IMMUTABLE LANGUAGE plpgsql
AS 'BEGIN RETURN btint4cmp(number($1), number($2)); END';
CREATE FUNCTION is_same(tag, tag) RETURNS bool IMMUTABLE LANGUAGE plpgsql
AS 'BEGIN RETURN compare($1, $2) = 0; END';
CREATE FUNCTION is_before(tag, tag) RETURNS bool IMMUTABLE LANGUAGE plpgsql
AS 'BEGIN RETURN compare($1, $2) < 0; END';
CREATE FUNCTION is_after(tag, tag) RETURNS bool IMMUTABLE LANGUAGE plpgsql
AS 'BEGIN RETURN compare($1, $2) > 0; END';
CREATE OPERATOR === (LEFTARG = tag, RIGHTARG = tag, FUNCTION = is_same);
CREATE OPERATOR <<< (LEFTARG = tag, RIGHTARG = tag, FUNCTION = is_before);
CREATE OPERATOR >>> (LEFTARG = tag, RIGHTARG = tag, FUNCTION = is_after);
CREATE OPERATOR CLASS tags DEFAULT FOR TYPE tag USING btree
AS OPERATOR 1 <<<, OPERATOR 3 ===, OPERATOR 5 >>>, FUNCTION 1 compare(tag, tag);
CREATE OPERATOR CLASS tags DEFAULT FOR TYPE tag USING hash AS OPERATOR 1 ===, FUNCTION 1 number(tag);
CREATE FUNCTION tag(n int4) RETURNS tag IMMUTABLE RETURN ROW(n)::tag;
CREATE DOMAIN watched AS tag CHECK (meddles_once((VALUE).n));
SELECT exparray_create_type('tag'), exparray_create_type('exparray_tag', 'tag_rows'),
       expmap_create_type('tag', 'int4', 'counts'), expmap_create_type('int4', 'counts', 'books'),
       exparray_create_type('watched'), exparray_create_type('exparray_watched', 'watched_rows') \gset

-- The variable q and the row g[1] share a store, and a cursor has g. Returns what q is used for, and
-- what q and the row then hold.
CREATE FUNCTION used_beside_cursor(types text[], fill text, meddling text, use text, is_armed bool)
RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    PERFORM set_config('test.meddling', 'SELECT fetch_one()', true);
    EXECUTE format($$
        DO $do$
        DECLARE
            q %s;
            g %s;
            c refcursor := 'meddler';
            result text;
        BEGIN
            FOR i IN 1 .. 200 LOOP %s; END LOOP;
            g[1] := q;
            OPEN c FOR SELECT (%s) IS NULL FROM generate_series(1, 3) AS s;
            PERFORM set_config('test.is_armed', %L, false);
            %s;
            ASSERT NOT current_setting('test.is_armed')::bool, 'no function of the user ran';
            CLOSE c;
            PERFORM set_config('test.result', md5(concat(result, q, g)), true);
        END $do$ $$, types[1], types[2], fill, meddling, is_armed::text, use);
    RETURN current_setting('test.result');
END $outer$;

SELECT is(used_beside_cursor(types, fill, meddling, use, true), used_beside_cursor(types, fill, meddling, use, false),
          format('%s beside %s', use, meddling))
FROM (VALUES
    ('{exparray_tag, tag_rows}'::text[], 'q[i] := tag(i)',
     ARRAY['exparray_swap(g[s], 100, 200)', 'g[s] || exparray_fill(tag(0), 100)', 'exparray_delete(g[s], 120, 5)'],
     ARRAY['result := exparray_position(q, tag(200))', 'result := exparray_position(g[1], tag(200))',
           'result := exparray_argsort(q)', 'result := exparray_unique(q)', 'result := exparray_argmax(q)',
           'result := q < exparray(q::tag[] || tag(0))', 'result := exparray_hash(q)',
           'q := exparray_heap_push(q, tag(0))', 'q := exparray_heap_pop(q)',
           'q[5] := tag(-5); result := exparray_position(q, tag(200))',
           'result := exparray_remove(q, tag(200))']),
    ('{exparray_tag, tag_rows}', 'q[i] := tag(i)', ARRAY['exparray_has(g[s], tag(7))'],
     ARRAY['q[5] := tag(-5); result := exparray_position(q, tag(-5))', 'q[5] := tag(-5); q := exparray_heap_pop(q)']),
    ('{counts, books}', 'q := expmap_put(q, tag(i), i)',
     ARRAY['expmap_delete(g[s], tag(100))', 'expmap_put(g[s], tag(100), 0)', 'g[s][tag(7)]'],
     ARRAY['result := q[tag(100)]', 'q[tag(300)] := 1', 'q := expmap_delete(q, tag(100))',
           'result := expmap_next_key(q, tag(99))', 'result := q']),
    ('{exparray_watched, watched_rows}', 'q[i] := tag(i)',
     ARRAY['exparray_swap(g[s], 100, 200)', 'exparray_delete(g[s], 120, 5)'],
     ARRAY['q[203] := q[1]', 'q[198:203] := q[1:6]; q[210] := q[1]'])
) AS kinds (types, fill, meddlings, uses), unnest(meddlings) AS meddling, unnest(uses) AS use;

CREATE TABLE tags AS SELECT ('{}'::tag_rows || exparray_agg(tag(i)))::tag_rows AS v FROM generate_series(1, 500) AS i;
CREATE FUNCTION armed_at_last(s int4) RETURNS int4 LANGUAGE plpgsql
AS $$ BEGIN PERFORM set_config('test.is_armed', (s = 30)::text, false); RETURN 1; END $$;
SELECT is(beside(format('SELECT cardinality(%s) FROM tags', edit),
                 'SELECT DISTINCT exparray_position(v[armed_at_last(s)], tag(CASE s WHEN 30 THEN 400 ELSE 1 END)) '
                 'FROM tags, generate_series(1, 30) AS s ORDER BY 1 DESC LIMIT 1'),
          '(400)', format('a search beside %s of a cached row', edit))
FROM unnest(ARRAY['exparray_swap(v[1], 400, 401)', 'exparray_prepend(tag(0), v[1])']) AS edit;

-- An error ends the call of a user's function, so the edits after it do not copy.
CREATE FUNCTION stores_after_failed_comparison() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 1000);
    b exparray_int8;
    before int8;
BEGIN
    a[1] := 0;
    b := a;
    PERFORM set_config('test.meddling', 'SELECT 1 / 0', true), set_config('test.is_armed', 'on', true);
    ASSERT outcome($q$SELECT exparray_has(exparray_fill(tag(1), 2), tag(2))$q$) = 'error 22012';
    before := count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray store';
    b[2] := 0;
    RETURN count(*) - before FROM pg_backend_memory_contexts WHERE name = 'exparray store';
END $$;
SELECT is(stores_after_failed_comparison(), 0::int8, 'a failed comparison leaves no store frozen');
SET test.is_armed = off;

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
