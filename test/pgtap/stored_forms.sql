-- Every storage and compression gives the answers of a built-in array.
\ir ../fixtures/storage.sql

-- Sizes on both sides of a short length word, of the TOAST threshold, and of a page.
CREATE TABLE sizes AS
SELECT unnest(CASE WHEN :slow THEN '{0,3,40,500,6000}' ELSE '{0,1,3,40,500,1100,6000}' END::int[]) AS n;

CREATE TABLE kinds (element text, value text);
INSERT INTO kinds VALUES
    ('int2', 'k::int2'),
    ('int8', 'k::int8'),
    ('uuid', 'md5(k::text)::uuid'),
    ('text', 'repeat(k::text, k % 4)'),
    ('numeric', 'k / 8.0');
DELETE FROM kinds WHERE :slow AND element NOT IN ('int8', 'text');

CREATE TABLE settings AS
SELECT 'external' AS storage, 'pglz' AS compression
UNION SELECT * FROM unnest('{extended,main}'::text[]) AS storage,
                    unnest(ARRAY['pglz', :'other_compression']) AS compression;

-- More and less repetitive built-in arrays, with and without NULLs, some with another lower bound.
CREATE PROCEDURE create_oracle(element text, value text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($query$
        CREATE TABLE %1$I AS
        SELECT row_number() OVER (ORDER BY n DESC, period DESC, has_nulls)::int AS id,
               ARRAY(SELECT CASE WHEN NOT has_nulls OR i %% 5 > 0 THEN %2$s END
                     FROM generate_series(1, n) AS i, mod(i, period) AS k) AS b
        FROM sizes, unnest('{3,701}'::int[]) AS period, unnest('{f,t}'::bool[]) AS has_nulls;
        ALTER TABLE %1$I ALTER b SET STORAGE external;
        UPDATE %1$I SET b[-2] = b[1] WHERE id %% 3 = 0
    $query$, 'oracle_' || element, value);
END
$$;
SELECT format('CALL create_oracle(%L, %L)', element, value) FROM kinds \gexec

CREATE TABLE comparisons (ours text, theirs text);
INSERT INTO comparisons VALUES
    ('cardinality(a)', 'cardinality(b)'),
    ('exparray_lower(a)', 'array_lower(b, 1)'),
    ('exparray_upper(a)', 'array_upper(b, 1)'),
    ('exparray_first(a)', 'b[array_lower(b, 1)]'),
    ('exparray_last(a)', 'b[array_upper(b, 1)]'),
    ('ARRAY[a[0], a[1], a[5], a[39], a[499], a[5999]]',
     'ARRAY[b[0], b[1], b[5], b[39], b[499], b[5999]]'),
    ('exparray_to_array(a[3:21])', 'b[3:21]'),
    ('exparray_to_array(a[490:])', 'b[490:]'),
    ('exparray_to_array(a)', 'b'),
    ('ARRAY(SELECT a[i] FROM exparray_subscripts(a, true) AS i)',
     'ARRAY(SELECT x FROM unnest(b) WITH ORDINALITY AS u (x, i) ORDER BY i DESC)'),
    ('exparray_to_array(a || a[2])', 'b || b[2]'),
    ('exparray_hash(a)', 'exparray_hash(exparray(b))');

CREATE TABLE forms_seen (storage text, compression text, form text);

CREATE FUNCTION differences(element text, s settings) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    oracle text := 'oracle_' || element;
    c comparisons;
BEGIN
    CALL create_stored('stored', 'exparray_' || element, s.storage, s.compression);
    EXECUTE format('INSERT INTO stored SELECT id, b FROM %I', oracle);
    INSERT INTO forms_seen SELECT s.storage, s.compression, form_of('stored', id) FROM stored;
    FOR c IN TABLE comparisons LOOP
        RETURN QUERY EXECUTE format(
            'SELECT $1 || id FROM stored JOIN %I USING (id) WHERE (%s) IS DISTINCT FROM (%s)',
            oracle, c.ours, c.theirs)
        USING c.ours || ' in row ';
    END LOOP;
    UPDATE stored SET a[2] = a[3], a[7:8] = exparray_fill(a[1], 2);
    EXECUTE format('CREATE TABLE updated AS TABLE %I', oracle);
    UPDATE updated SET b[2] = b[3], b[7:8] = array_fill(b[1], '{2}');
    RETURN QUERY SELECT 'UPDATE of row ' || id FROM stored JOIN updated USING (id)
                 WHERE exparray_to_array(a) <> b;
    DROP TABLE stored, updated;
END
$$;

SELECT plan(((SELECT count(*)::int FROM kinds) + 1) * count(*)::int) FROM settings;

SELECT is(ARRAY(SELECT differences(element, settings)), '{}',
          format('%s, %s, %s', element, storage, compression))
FROM kinds, settings;

SELECT ok(array_agg(form) @> CASE storage WHEN 'external' THEN '{short,plain,out of line}'
                                          ELSE '{short,compressed,compressed out of line}'
                             END::text[],
          format('%s, %s led to %s', storage, compression, string_agg(DISTINCT form, ', ')))
FROM forms_seen GROUP BY storage, compression;

SELECT * FROM finish();
