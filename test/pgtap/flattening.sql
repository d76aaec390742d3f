-- From 18, sorts and hash tables flatten values in a bump context, where nothing may be freed. So
-- flattening must allocate nothing in the current context, whatever the value and the settings.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TYPE pair AS (n int4, word text);
SELECT exparray_create_type('exparray_text', 'page'), expmap_create_type('pair', 'exparray_text', 'by_pair') \gset
CREATE FUNCTION counted(n int) RETURNS int8[] LANGUAGE sql RETURN ARRAY(SELECT generate_series(n, 1, -1));

-- Each leaves an expanded value in a. What is kept in b makes that an old version.
CREATE TABLE kinds (name text, type text, code text);
INSERT INTO kinds VALUES
    ('numbers', 'exparray_int8', 'a := counted(3000); a[2] := NULL;'),
    ('an old version', 'exparray_text', 'a := counted(3000)::text[]; a[2] := NULL; b := a; b[1] := 0;'),
    ('an undone version', 'exparray_text', 'a := counted(3000)::text[]; a[2] := NULL; b := a; b[1] := 0; b := NULL;'),
    ('packed numbers', 'exparray_int8(packed)', 'a := counted(3000); a[2] := NULL;'),
    ('packed floats', 'exparray_float8(packed)', 'a := counted(3000); a[2] := 0.1;'),
    ('packed numerics', 'exparray_numeric(packed)', 'a := counted(3000); a[2] := 0.1;'),
    ('old packed text', 'exparray_text(packed)', 'a := counted(3000)::text[]; a[2] := NULL; b := a; b[1] := 0;'),
    ('an open row', 'page', 'a := array_fill(0, ARRAY[2, 3000])::text[]; a[1][1] := 12345678;'),
    ('a packed open row', 'page(packed)', 'a := array_fill(0, ARRAY[2, 3000])::text[]; a[1][1] := 12345678;'),
    ('a map', 'expmap_int8_int8', 'FOR i IN 1 .. 3000 LOOP a[-i] := i; END LOOP;'),
    ('a walked map', 'expmap_text_int8', 'FOR i IN 1 .. 3000 LOOP a[i::text] := i; PERFORM expmap_first_key(a); END LOOP;'),
    ('an old map', 'expmap_int8_int8', 'FOR i IN 1 .. 3000 LOOP a[-i] := i; END LOOP; b := a; b := expmap_delete(b, -1);'),
    ('a map of records and rows', 'by_pair',
     $$FOR i IN 1 .. 50 LOOP a[(-i, 'w')::pair] := counted(1000)::text[]; END LOOP;
       a[(-1, 'w')::pair] := a[(-1, 'w')::pair] || 'x'::text;$$);

-- The name is long enough for the notice to outgrow its first buffer.
CREATE FUNCTION result_of(type text, code text, query text) RETURNS text LANGUAGE plpgsql AS $outer$
DECLARE
    result text;
BEGIN
    DROP FUNCTION IF EXISTS function_with_a_signature_that_is_long_enough_to_need_more_room;
    EXECUTE format($code$
        CREATE FUNCTION function_with_a_signature_that_is_long_enough_to_need_more_room(
            timestamptz = NULL, timestamptz = NULL, timestamptz = NULL, timestamptz = NULL)
        RETURNS text LANGUAGE plpgsql AS $$
        DECLARE a %1$s; b %1$s;
        BEGIN %2$s
            RETURN %3$s;
        END $$ $code$, type, code, query);
    EXECUTE 'SELECT function_with_a_signature_that_is_long_enough_to_need_more_room()' INTO result;
    RETURN result;
END $outer$;

-- Only a line's first copy in a statement gets a notice, and it is worded only if it goes somewhere.
SET exparray.report_copies = 0;
SET log_min_messages = notice;
SET plan_cache_mode = force_generic_plan;
SELECT format($$SELECT is(result_of(%L, %L, 'probe_flattening_allocates(a)'), 'false', %L)$$,
              type, code, name || ': nothing is allocated')
FROM kinds \gexec

SELECT format($$SELECT is(result_of(%1$L, %2$L, %3$L), result_of(%1$L, %2$L, 'md5(a::text)'), %4$L)$$,
              type, code, query, name || ': ' || place)
FROM kinds, (VALUES
    ('sorted rows', '(SELECT md5(x::text) FROM (SELECT a AS x, i FROM generate_series(1, 2) AS i ORDER BY -i OFFSET 1) AS s)'),
    ('hashed rows', '(SELECT md5(x::text) FROM (SELECT a AS x FROM generate_series(1, 2) UNION SELECT a) AS s)')
) AS places (place, query) \gexec

SELECT * FROM finish();
