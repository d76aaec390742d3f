-- The read cache stays within its size, and never gives the elements of another value.
\ir ../fixtures/storage.sql

-- 40 kB. Values of different seeds differ in one element, and in no size, compressed or not.
CREATE FUNCTION marked(seed int) RETURNS exparray_int8 LANGUAGE sql
RETURN exparray_insert(exparray_fill(0::int8, 4999), 4000, 1100 + seed);

-- Reads often enough for the value to be cached.
CREATE FUNCTION mark_of(a exparray_int8) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN 1..20 LOOP
        ASSERT a[i] = 0;
    END LOOP;
    RETURN a[4000] - 1100;
END
$$;

CREATE TABLE forms (name text, storage text, compression text, form text);
INSERT INTO forms VALUES
    ('plain', 'external', 'pglz', 'out of line'),
    ('pglz', 'main', 'pglz', 'compressed'),
    ('other', 'extended', :'other_compression', 'compressed');
SELECT format('CALL create_stored(%L, ''exparray_int8'', %L, %L)', name, storage, compression),
       format('INSERT INTO %I SELECT i, marked(i) FROM generate_series(1, 40) AS i', name)
FROM forms \gexec

SELECT plan(31);

SELECT is(form_of(name, 1), form, name || ' is ' || form) FROM forms;
SELECT is(count(DISTINCT pg_column_size(a)), 1::int8, 'compressed values have one size') FROM pglz;

-- Its size

-- The most that the cache held while each row was read.
CREATE FUNCTION peak(relation regclass, cache_size text) RETURNS read_cache LANGUAGE plpgsql AS $$
DECLARE
    r record;
    most read_cache;
BEGIN
    PERFORM set_config('exparray.read_cache_size', cache_size, true);
    FOR r IN EXECUTE format('TABLE %s', relation) LOOP
        ASSERT mark_of(r.a) = r.id;
        SELECT greatest(known, most.known), greatest(loaded, most.loaded),
               greatest(bytes, most.bytes)
        INTO most FROM read_cache;
    END LOOP;
    RETURN most;
END
$$;

SELECT is(loaded, 32::int8, 'the cache holds 32 values') FROM peak('plain', '256MB');
SELECT ok(loaded = 5 AND bytes < 220 * 1024, 'or as many as fit') FROM peak('plain', '200kB');
SELECT ok(loaded = 5 AND bytes < 220 * 1024, 'compressed too') FROM peak('pglz', '200kB');
SELECT is(loaded, 0::int8, 'a value that does not fit is read by slices') FROM peak('plain', '39kB');
SELECT ok(known = 1 AND loaded = 0, 'as all are without a cache') FROM peak('plain', '0');
SELECT ok(known = 1 AND loaded = 1, 'but the compressed one in use is kept') FROM peak('pglz', '0');

SELECT chunks_read_by('plain', 'SELECT mark_of(a) FROM plain') AS each_once \gset
SELECT is(chunks_read_by('plain', 'SELECT mark_of(a), mark_of((SELECT a FROM plain WHERE id = 1)) '
                                  'FROM plain'),
          :each_once::int8, 'a value in constant use is not evicted');

CREATE FUNCTION loaded_by(statement text) RETURNS int8 LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
    RETURN (SELECT loaded FROM read_cache);
END
$$;
SELECT is(loaded_by('SELECT a[1], a[2] FROM plain'), 0::int8, 'a few reads of a row load nothing');
SELECT is(loaded_by('SELECT exparray_sum(a) FROM plain'), 0::int8, 'nor does one of all elements');
SELECT is(bytes, 0::numeric, 'nothing outlasts a transaction') FROM read_cache;

BEGIN;
SELECT is(loaded_by('SELECT mark_of(a) FROM plain'), 32::int8, 'a statement fills the cache');
SELECT is(loaded_by('SELECT a[1] FROM plain WHERE id = 40'), 0::int8, 'the next starts anew');
COMMIT;

-- Elements and slices in use, while the values that they came from are evicted

CALL create_stored('words', 'exparray_text', 'extended', 'pglz');
INSERT INTO words SELECT i, exparray_fill(i::text, 2000) FROM generate_series(1, 3) AS i;
SET exparray.read_cache_size = 0;
SELECT is(string_agg(concat(x.a[2000], x.a[1999], y.a[2000], y.a[1999:], exparray_last(x.a),
                            exparray_last(y.a)), ' ' ORDER BY x.id),
          '112{2,2}12 223{3,3}23', 'results do not point into the cache')
FROM words AS x JOIN words AS y ON y.id = x.id + 1;
RESET exparray.read_cache_size;

-- Changes in the middle of a statement

-- Leaves what it saw in a table, because it cannot both commit and return rows.
CREATE TABLE seen (relation text, marks int[]);
CREATE PROCEDURE change_and_read(relation text) LANGUAGE plpgsql AS $$
DECLARE
    marks int[] := '{}';
    step text;
    mark int;
BEGIN
    FOREACH step IN ARRAY ARRAY[
        'SELECT',
        'UPDATE %1$I SET a[4000] = 1102 WHERE id = 1',
        'COMMIT',
        'TRUNCATE %1$I; INSERT INTO %1$I VALUES (1, marked(3))',
        'ROLLBACK',
        'TRUNCATE %1$I; INSERT INTO %1$I VALUES (1, marked(4))',
        'TRUNCATE %1$I; INSERT INTO %1$I VALUES (1, marked(5))',
        'COMMIT',
        'UPDATE %1$I SET a = marked(6)',
        'ROLLBACK',
        'CREATE INDEX %1$s_id ON %1$I (id); CLUSTER %1$I USING %1$s_id',
        'ALTER TABLE %1$I ALTER a TYPE exparray_int8(plain) USING marked(7)'
    ] LOOP
        CASE step
            WHEN 'COMMIT' THEN COMMIT;
            WHEN 'ROLLBACK' THEN ROLLBACK;
            ELSE EXECUTE format(step, relation);
        END CASE;
        EXECUTE format('SELECT mark_of(a) FROM %I WHERE id = 1', relation) INTO mark;
        marks := marks || mark;
    END LOOP;
    FOREACH step IN ARRAY ARRAY[
        'UPDATE %1$I SET a = marked(8)',
        'TRUNCATE %1$I; INSERT INTO %1$I VALUES (1, marked(9))'
    ] LOOP
        BEGIN
            EXECUTE format(step, relation);
            EXECUTE format('SELECT mark_of(a) FROM %I', relation) INTO mark;
            marks := marks || mark;
            RAISE division_by_zero;
        EXCEPTION WHEN division_by_zero THEN
            EXECUTE format('SELECT mark_of(a) FROM %I', relation) INTO mark;
            marks := marks || mark;
        END;
    END LOOP;
    INSERT INTO seen VALUES (relation, marks);
END
$$;

-- Variables of DO blocks hold compressed bytes, here of one size and likely at one address.
DO $$
DECLARE
    a exparray_int8;
    b exparray_int8;
    marks int[] := '{}';
BEGIN
    FOR seed IN 1..40 LOOP
        b := a;
        a := NULL;
        SELECT pglz.a INTO a FROM pglz WHERE id = seed;
        marks := marks || (a[4000] + a[4000] - coalesce(b[4000], 1100) - 1101)::int;
        IF seed % 7 = 0 THEN
            COMMIT;
            ASSERT a[4000] = 1100 + seed;
        END IF;
    END LOOP;
    INSERT INTO seen VALUES ('assigned', marks);

    marks := '{}';
    FOR a IN SELECT pglz.a FROM pglz ORDER BY id LOOP
        marks := marks || ((a[4000:4000])[1] - 1100)::int;
    END LOOP;
    INSERT INTO seen VALUES ('looped', marks);
END
$$;
SELECT is(marks, ARRAY(SELECT generate_series(1, 40)), 'a variable that is ' || relation) FROM seen;

-- Each call has its own variable, whose value is the caller's.
CREATE FUNCTION marks_down_from(a exparray_int8, seed int) RETURNS int8[] LANGUAGE plpgsql AS $$
BEGIN
    IF a IS NULL THEN
        RETURN '{}';
    END IF;
    RETURN a[4000] || marks_down_from((SELECT pglz.a FROM pglz WHERE id = seed - 1), seed - 1)
                   || a[4000];
END
$$;
SELECT is(marks_down_from(a, id),
          ARRAY(SELECT 1100::int8 + abs(i) FROM generate_series(-40, 40) AS i WHERE i <> 0),
          'more variables than the cache has entries')
FROM pglz WHERE id = 40;

SELECT format('CREATE FUNCTION search_all() RETURNS void LANGUAGE plpgsql AS %L',
              format('DECLARE %s BEGIN FOR turn IN 1..100 LOOP %s END LOOP; END',
                     string_agg(format('v%s exparray_int8 := (SELECT a FROM plain WHERE id = %1$s);', id), ' '),
                     string_agg(format('ASSERT exparray_position(v%s, 1100 + %1$s) = 4000;', id), ' ')))
FROM plain \gexec

-- A chunk holds about 2,000 bytes. How often a value is fetched depends on what the cache evicts.
SELECT cmp_ok(chunks_read_by('plain', 'SELECT search_all()'), '<=', 15 * sum(pg_column_size(a)) / 2000,
              'a hundred searches of each of them fetch it only a few times')
FROM plain;

TRUNCATE seen;
SELECT format('CALL change_and_read(%L)', name) FROM forms \gexec
SELECT is(marks, '{1,2,2,3,2,4,5,5,6,5,5,7,8,7,9,7}', 'changes within a statement: ' || relation)
FROM seen;

-- A TOAST pointer could be reused only after the OIDs wrap around, so look at the cache itself.
CREATE FUNCTION known_after(statement text) RETURNS int8 LANGUAGE plpgsql AS $$
BEGIN
    PERFORM mark_of(a) FROM plain;
    EXECUTE statement;
    PERFORM a[1] FROM words WHERE id = 1;
    RETURN (SELECT known FROM read_cache);
END
$$;
SELECT is(known_after('CREATE TABLE unrelated ()'), 2::int8, 'other DDL leaves the cache alone');
SELECT is(known_after('TRUNCATE plain'), 1::int8, 'TRUNCATE empties it');

-- Changes between statements

INSERT INTO plain VALUES (1, marked(1));

-- pgTAP's own count would be rolled back too, so the marks wait in psql's variables.
BEGIN;
SELECT mark_of(a) AS first FROM plain \gset
UPDATE plain SET a = marked(2);
SAVEPOINT second;
UPDATE plain SET a = marked(3);
SELECT mark_of(a) AS updated FROM plain \gset
ROLLBACK TO second;
SELECT mark_of(a) AS at_savepoint FROM plain \gset
ROLLBACK;
SELECT mark_of(a) AS rolled_back FROM plain \gset
SELECT is(ARRAY[:first, :updated, :at_savepoint, :rolled_back], '{1,3,2,1}', 'ROLLBACK');

UPDATE plain SET a = marked(4);
SELECT is(mark_of(a), 4, 'COMMIT') FROM plain;
VACUUM FULL plain;
SELECT is(mark_of(a), 4, 'VACUUM FULL') FROM plain;

BEGIN;
DECLARE held CURSOR WITH HOLD FOR SELECT mark_of(a) AS held FROM plain, generate_series(1, 2);
FETCH held \gset early_
UPDATE plain SET a = marked(5);
SELECT is(mark_of(a), 5, 'beside an open cursor') FROM plain;
COMMIT;
TRUNCATE plain;
FETCH held \gset late_
SELECT is(ARRAY[:early_held, :late_held], '{4,4}', 'which keeps its own snapshot');

SELECT * FROM finish();
