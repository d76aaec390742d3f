-- A damaged value raises XX001, however it is stored and whatever reads it.
\ir ../fixtures/bytes.sql
\if :big_endian
    \echo '1..0 # SKIP the damage is little-endian'
    \quit
\endif
\ir ../fixtures/storage.sql

-- Offsets count from the length word, as in flat.h.
CREATE FUNCTION patched(bytes bytea, at int, number int8, width int DEFAULT 4) RETURNS bytea
LANGUAGE sql RETURN overlay(bytes PLACING little_endian(number, width) FROM at - 3);

-- n elements, of which the second is NULL. Each text takes 12 bytes.
CREATE FUNCTION healthy(element text, n int) RETURNS bytea LANGUAGE sql
RETURN (SELECT CASE element WHEN 'int8' THEN to_bytes(exparray_agg(i::int8 % 50))
                            ELSE to_bytes(exparray_agg(to_char(i % 50, 'FM000000'))) END
        FROM generate_series(1, n) AS place, nullif(place, 2) AS i);

-- Damage to the header is seen by every reader, and other damage by those that come by it.
CREATE FUNCTION damages(element text, n int)
RETURNS TABLE (damage text, place text, bytes bytea) LANGUAGE plpgsql AS $$
DECLARE
    b bytea := healthy(element, n);
    offsets int := 24 + (n + 63) / 64 * 8;
    payload int := offsets + (n + 2) / 2 * 8;
BEGIN
    RETURN QUERY VALUES
        ('nothing', 'nowhere', b),
        ('no bytes', 'header', ''),
        ('half a header', 'header', substr(b, 1, 19)),
        ('only a header', 'header', substr(b, 1, 20)),
        ('version 0', 'header', patched(b, 4, 0, 1)),
        ('version 2', 'header', patched(b, 4, 2, 1)),
        ('an unknown flag', 'header', patched(b, 5, 3, 1)),
        ('another element length', 'header', patched(b, 6, 4, 2)),
        ('another element type', 'header', patched(b, 8, 'float8'::regtype::int8)),
        ('a negative count', 'header', patched(b, 12, -1)),
        ('the largest count', 'header', patched(b, 12, 134217727)),
        ('a count that overflows the size', 'header', patched(b, 12, n + (1 << 30))),
        ('an upper bound past int4', 'header', patched(b, 16, 2147483647 - n + 1)),
        ('padding that is not zero', 'header', patched(b, 20, 1));
    IF element = 'int8' THEN
        RETURN QUERY VALUES
            ('a byte missing', 'header', substr(b, 1, length(b) - 1)),
            ('a byte too many', 'header', b || '\x00'),
            ('a count one too large', 'header', patched(b, 12, n + 1)),
            ('a count one too small', 'header', patched(b, 12, n - 1)),
            ('no flag for the bitmap', 'header', patched(b, 5, 0, 1));
    ELSE
        RETURN QUERY VALUES
            ('offsets cut short', 'header', substr(b, 1, payload - 5)),
            ('a byte missing', 'last', substr(b, 1, length(b) - 1)),
            ('four bytes too many', 'last', b || '\x00000000'),
            ('a last offset past the end', 'last', patched(b, offsets + 4 * n, 12 * n)),
            ('a first offset that is not zero', 'first', patched(b, offsets, 4)),
            ('an offset past the end', 'first', patched(b, offsets + 4, 12 * n)),
            ('an offset that wraps around', 'first', patched(b, offsets + 4, -4)),
            ('falling offsets', 'last', patched(b, offsets + 4 * (n - 1), 12 * n)),
            ('a misaligned offset', 'last', patched(b, offsets + 4 * (n - 1), 12 * (n - 2) + 1)),
            ('an element without bytes', 'first', patched(b, offsets + 4, 0)),
            ('an element of length zero', 'first', patched(b, payload, 0)),
            ('an element longer than its room', 'first', patched(b, payload, 13 << 2)),
            ('an element shorter than its room', 'first', patched(b, payload, 8 << 2)),
            ('an element of a gigabyte', 'first', patched(b, payload, -4)),
            ('a compressed element', 'first', patched(b, payload, (10 << 2) | 2)),
            ('a TOAST pointer as an element', 'first', patched(b, payload, x'1201'::int, 2)),
            ('a NULL that has bytes', 'all', patched(b, 24, 3, 1)),
            ('a NULL without its bit', 'all', patched(b, 24, 0, 1));
    END IF;
END
$$;

-- Each reads at least the places listed.
CREATE TABLE readers (places text[], expression text);
INSERT INTO readers
SELECT '{header}'::text[], unnest(ARRAY[
    'cardinality(a)', 'exparray_lower(a)', 'exparray_upper(a)', 'a[0]', 'a[2:1]',
    'exparray_subscripts(a)', 'exparray_bsearch(a, NULL)'])
UNION ALL SELECT '{header,first}', unnest(ARRAY[
    'a[1]', 'a[1:1]', 'exparray_first(a)', 'exparray_pop(a)'])
UNION ALL SELECT '{header,last}', unnest(ARRAY[
    'a[n]', 'a[n:]', 'exparray_last(a)', 'exparray_shift(a)', 'exparray_bisect(a, NULL)'])
UNION ALL SELECT '{header,first,last}', unnest(ARRAY[
    'unnest(a)', 'a = a', 'exparray_cmp(a, a)', 'exparray_hash(a)'])
UNION ALL SELECT '{header,first,last,all}', unnest(ARRAY[
    'a[:]', 'a::text', 'exparray_%s_send(a)', 'exparray_to_array(a)', 'a::jsonb', 'a @> a',
    'exparray_append(a, NULL)', 'exparray_cat(NULL, a)', 'exparray_sort(a)', 'exparray_max(a)',
    'exparray_reverse(a)', 'exparray_position(a, NULL)', 'exparray_cat_agg(a)']);

CREATE TABLE forms (form text, storage text, compression text, n int);
INSERT INTO forms VALUES
    ('short', 'external', 'pglz', 4),
    ('plain', 'external', 'pglz', 60),
    ('out of line', 'external', 'pglz', 3000),
    ('compressed', 'main', 'pglz', 300),
    ('compressed out of line', 'extended', :'other_compression', 60000);
DELETE FROM forms WHERE :slow AND n > 3000;

-- Lists the readers that did not end as they should.
CREATE FUNCTION wrong_outcomes(element text, f forms) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    read record;
    outcome text;
BEGIN
    -- A value that already has the domain's type is written with no cast, which would read it.
    EXECUTE format('CREATE DOMAIN as_it_is AS exparray_%s(plain); '
                   'CREATE TABLE damaged (id int, a as_it_is COMPRESSION %s, n int, damage text, place text); '
                   'ALTER TABLE damaged ALTER a SET STORAGE %s', element, f.compression, f.storage);
    EXECUTE 'INSERT INTO damaged SELECT row_number() OVER (), '
            'from_bytes(bytes, NULL::as_it_is), $2, damage, place FROM damages($1, $2)'
    USING element, f.n;
    RETURN QUERY SELECT 'it is stored ' || form_of('damaged', 1)
                 WHERE form_of('damaged', 1) <> f.form;
    FOR read IN
        SELECT id, damage, format(expression, element) AS expression,
               CASE place WHEN 'nowhere' THEN 'no error' ELSE 'XX001' END AS wanted
        FROM damaged JOIN readers ON place = ANY (places) OR place = 'nowhere'
        -- Larger values take the same paths, only for longer.
        WHERE f.n <= 3000 OR place <> 'nowhere'
    LOOP
        BEGIN
            EXECUTE format('SELECT %s FROM damaged WHERE id = %s', read.expression, read.id);
            outcome := 'no error';
        EXCEPTION WHEN OTHERS THEN
            outcome := SQLSTATE;
        END;
        IF outcome <> read.wanted THEN
            RETURN NEXT format('%s with %s: %s', read.expression, read.damage, outcome);
        END IF;
    END LOOP;
    DROP TABLE damaged;
    DROP DOMAIN as_it_is;
END
$$;

SELECT plan(2 * count(*)::int + 6) FROM forms;

SELECT is(ARRAY(SELECT wrong_outcomes(element, forms)), '{}', format('%s, %s', element, form))
FROM forms, unnest('{int8,text}'::text[]) AS element;

SELECT throws_ok($$SELECT from_bytes(patched(to_bytes('{}'::exparray_int8), 16, 0),
                                     NULL::exparray_int8)::text$$,
                 'XX001', NULL, 'an empty value with a lower bound');
SELECT throws_ok($$SELECT from_bytes(to_bytes('{1,2,3}'::int8[]), NULL::exparray_int8)::text$$,
                 'XX001', NULL, 'the bytes of a built-in array');

SELECT exparray_create_type('exparray_int8', 'nested') \gset
SELECT throws_ok($$SELECT (exparray_append(NULL::nested,
                                           from_bytes('\x01', NULL::exparray_int8)))[1][1]$$,
                 'XX001', NULL, 'a damaged value inside a sound one');

-- Its first byte says that it is packed, so it is written as it is.
CREATE TABLE mistyped (id int, a exparray_int8);
INSERT INTO mistyped
SELECT 1, from_bytes(patched(healthy('int8', 3000), 4, 2, 1), NULL::exparray_int8);
SELECT throws_ok('UPDATE mistyped SET a[1] = 0', 'XX001', NULL, 'assignment to an element');
SELECT throws_ok('CREATE INDEX ON mistyped USING gin (a)', 'XX001', NULL, 'building a GIN index');

-- The failed reads leave an entry in the read cache, which must not come to look sound.
CREATE FUNCTION failures_in(turns int) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := (SELECT mistyped.a FROM mistyped);
    failures int := 0;
BEGIN
    FOR i IN 1..turns LOOP
        BEGIN
            PERFORM a[i];
        EXCEPTION WHEN data_corrupted THEN
            failures := failures + 1;
        END;
    END LOOP;
    RETURN failures;
END
$$;
SELECT is(failures_in(20), 20, 'every read of a loop fails');

SELECT * FROM finish();
