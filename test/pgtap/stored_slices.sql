-- Reading part of an out-of-line value fetches only the TOAST chunks which hold that part.
\ir ../fixtures/storage.sql

SELECT CASE WHEN :slow THEN 50000 ELSE 200000 END AS n \gset

-- Ascending from subscript -9. The last tenth of a value "with nulls" is NULL.
CREATE TABLE kinds (name text, element text, value text, parts int);
INSERT INTO kinds VALUES
    ('int8', 'int8', '%s::int8', 1),
    ('int8 with nulls', 'int8', '%s::int8', 2),
    ('uuid', 'uuid', $$to_char(%s, 'FM' || repeat('0', 32))::uuid$$, 1),
    ('text', 'text', $$to_char(%1$s, 'FM000000') || repeat('x', %1$s %% 7)$$, 2),
    ('text with nulls', 'text', $$to_char(%1$s, 'FM000000') || repeat('x', %1$s %% 7)$$, 3);

SELECT format('CALL create_stored(%L, %L, ''external'', ''pglz'')', name, 'exparray_' || element),
       format('INSERT INTO %I SELECT 1, exparray_cat(%L, exparray_agg(CASE WHEN i <= %s THEN %s '
              'END)) FROM generate_series(2, %s) AS i',
              name, '[-9:-9]={' || CASE element WHEN 'uuid' THEN repeat('0', 32) ELSE '0' END || '}',
              CASE WHEN name ~ 'nulls' THEN :n * 0.9 ELSE :n END, format(value, 'i'), :n)
FROM kinds \gexec

-- The header is one chunk. A read of bitmap, offsets or elements may straddle two.
CREATE TABLE reads (expression text, probes int, more_chunks int);
INSERT INTO reads VALUES
    ('cardinality(a)', 0, 0),
    ('exparray_lower(a)', 0, 0),
    ('exparray_upper(a)', 0, 0),
    ('(SELECT count(*) FROM exparray_subscripts(a))', 0, 0),
    ('a[-10]', 0, 0),
    ('a[5:4]', 1, 0),
    ('a[-9]', 1, 0),
    ('a[20000]', 1, 0),
    ('exparray_first(a)', 1, 0),
    ('exparray_last(a)', 1, 0),
    ('a[20000:20009]', 1, 0),
    ('a[:0]', 1, 0),
    (format('a[%s:]', :n - 20), 1, 0),
    ('a[20003:21002]', 1, 11),
    (format('exparray_pop(a, %s)', :n - 5), 1, 0),
    (format('exparray_shift(a, %s)', :n - 5), 1, 0);

CREATE FUNCTION reads_little(relation regclass, expression text, most int) RETURNS SETOF text
LANGUAGE plpgsql AS $$
DECLARE
    before int8 := chunks_read(relation);
    chunks int8;
    sliced text;
    whole text;
BEGIN
    EXECUTE format('SELECT (%s)::text FROM %s', expression, relation) INTO sliced;
    chunks := chunks_read(relation) - before;
    RETURN NEXT ok(chunks BETWEEN 1 AND most,
                   format('%s of %s reads %s chunks of at most %s', expression, relation, chunks,
                          most));
    EXECUTE format('SELECT (%s)::text FROM (SELECT exparray_cat(a, NULL) AS a FROM %s OFFSET 0) '
                   'AS expanded', expression, relation) INTO whole;
    RETURN NEXT is(sliced, whole, 'and gives what the expanded value gives');
END
$$;

SELECT plan((SELECT count(*)::int FROM kinds) * (2 * count(*)::int + 3) + 3) FROM reads;

-- Each in a statement of its own, which starts with an empty cache.
SELECT format($$SELECT cmp_ok(chunks_read_by(%L, %L), '>', %s::int8, %L)$$,
              quote_ident(name), format('SELECT exparray_hash(a) FROM %I', name), :n / 250,
              'all of ' || name || ' is many chunks')
FROM kinds \gexec

SELECT format('SELECT reads_little(%L, %L, %s)', quote_ident(name), expression,
              1 + 2 * probes * parts + more_chunks)
FROM kinds, reads \gexec

-- Without a cache, which might find the whole of so small a value cheaper than its probes.
-- Up to one probe in four may straddle two chunks.
SET exparray.read_cache_size = 0;
SELECT format('SELECT reads_little(%L, %L, %s)', quote_ident(name),
              format('exparray_bsearch(a, %s)', format(value, 31234)),
              1 + ceil((ceil(log(2, :n)) + 1) * (parts + 0.25)))
FROM kinds \gexec
RESET exparray.read_cache_size;

CALL create_stored('large', 'exparray_int8', 'external', 'pglz');
INSERT INTO large SELECT 1, exparray_agg(2 * i::int8) FROM generate_series(1, :n) AS i;
SELECT cmp_ok(chunks_read_by('large', 'SELECT exparray_bsearch(a, 62468) FROM large'), '<=',
              20::int8, 'a search by slices is cheap enough not to fill the cache');

-- pglz can stop early; lz4 needs all of its input.
CALL create_stored('compressed', 'exparray_int8', 'extended', 'pglz');
INSERT INTO compressed SELECT * FROM large;
SELECT is(form_of('compressed', 1), 'compressed out of line', 'the copy is compressed');
SELECT cmp_ok(chunks_read_by('compressed', 'SELECT cardinality(a), a[3] FROM compressed'), '<=',
              2::int8, 'the front of a pglz value is read without the rest');

SELECT * FROM finish();
