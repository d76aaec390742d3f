-- The means of the packed cases, and the sizes and the WAL of packed columns.
\if :wants_packed

SELECT format(E'\nPacked, %s: geometric mean %s', work, verdict(figure(mean) || ', target ' || figure(target), mean >= target))
FROM (VALUES ('INSERT beside pglz', 'INSERT', false, 8), ('INSERT beside format 1', 'INSERT', true, 1),
             ('the whole value beside pglz', 'the whole', false, 1.5)) AS means (work, prefix, is_best, target),
     LATERAL (SELECT exp(avg(ln(CASE WHEN is_best THEN best_speed_up ELSE speed_up END))) FROM results
              WHERE section = 'packed' AND starts_with(name, prefix)) AS found (mean)
WHERE mean IS NOT NULL
UNION ALL
SELECT format(E'\nPacked, short rows of %s: geometric mean %s', element,
              verdict(figure(exp(avg(ln(speed_up)))) || ', target 0.90', exp(avg(ln(speed_up))) >= 0.9))
FROM results WHERE section = 'packed short' GROUP BY element;

CREATE FUNCTION bits_in(form text, name text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    bits float8;
BEGIN
    EXECUTE format('SELECT 8.0 * pg_column_size(v) / cardinality(v) FROM %s_%s', form, name) INTO bits;
    RETURN bits;
END $$;

\echo
\echo '| Bits for each element | Type | Elements | pglz | lz4 | Plain | Packed | Target |'
\echo '|---|---|---|---|---|---|---|---|'
SELECT format('| %s | %s | %s | %s | %s | %s | %s | %s |', name, element, to_char(count, 'FM999,999'), figure(pglz), figure(lz4),
              figure(bits_in('plain', name)), figure(packed),
              verdict(figure(most), packed <= most AND packed < least(pglz, lz4)))
FROM series, bits_in('pglz', name) AS pglz, bits_in('lz4', name) AS lz4, bits_in('packed', name) AS packed,
     LATERAL (SELECT CASE WHEN trial IS NULL THEN pglz ELSE greatest(1.1 * trial, 1) END) AS limits (most)
ORDER BY place;

SELECT format(E'\nPacked, size beside pglz: geometric mean %s', verdict(figure(mean) || ', target 0.50', mean <= 0.5))
FROM (SELECT exp(avg(ln(bits_in('packed', name) / bits_in('pglz', name)))) FROM series) AS found (mean);

SELECT format(E'\nRandom %s take %s of their own bytes', name, verdict(to_char(ratio, 'FM0.0000'), ratio <= 1.01))
FROM (SELECT pg_column_size(exparray_agg(hashint8extended(i, 0))::exparray_int8(packed)) / 8e5,
             pg_column_size(exparray_agg(md5(i::text)::uuid)::exparray_uuid(packed)) / 16e5,
             pg_column_size(exparray_agg(sha256(int4send(i)))::exparray_bytea(packed)) / 32e5
      FROM generate_series(1, 100000) AS i) AS sizes (a, b, c),
     LATERAL (VALUES ('int8', a), ('uuids', b), ('byteas', c)) AS ratios (name, ratio);

-- The texts are words.
CREATE TABLE short_sizes (length int, numbers int4[], packed_numbers exparray_int4(packed), words text[],
                          packed_words exparray_text(packed));
INSERT INTO short_sizes
SELECT length, numbers, numbers, words, words
FROM (SELECT exparray_pop(v, 0) AS v FROM plain_words OFFSET 0) AS pool, generate_series(0, 20) AS length, generate_series(1, 50) AS copy,
     LATERAL (SELECT ARRAY(SELECT hashint4(i + 20 * copy) FROM generate_series(1, length) AS i),
                     ARRAY(SELECT v[1 + abs(hashint4(i + 20 * copy) % cardinality(v))] FROM generate_series(1, length) AS i))
         AS made (numbers, words);
SELECT format(E'\nRows of 0 to 20 elements take at most %s of the built-in size for int4, and %s for words',
              verdict(figure(max(numbers)), max(numbers) < 1), verdict(figure(max(words)), max(words) <= 2 / 3.0))
FROM (SELECT sum(pg_column_size(packed_numbers))::float8 / sum(pg_column_size(numbers)),
             sum(pg_column_size(packed_words))::float8 / sum(pg_column_size(words))
      FROM short_sizes GROUP BY length) AS ratios (numbers, words);

-- A day of temperatures, each in a transaction of its own. The table has a primary key.
CREATE TABLE wal (place serial, way text, bytes numeric);
CREATE PROCEDURE measure_wal(way text, columns text, statement text) LANGUAGE plpgsql AS $$
DECLARE
    readings float8[] := (SELECT v[:1440] FROM pglz_temperatures);
    before pg_lsn;
BEGIN
    EXECUTE format('CREATE TABLE appended (id int4 PRIMARY KEY, %s) WITH (autovacuum_enabled = off)', columns);
    COMMIT;
    before := pg_current_wal_insert_lsn();
    FOR minute IN 0 .. 1439 LOOP
        EXECUTE statement USING minute, readings[minute + 1];
        COMMIT;
    END LOOP;
    INSERT INTO wal (way, bytes) VALUES (way, pg_current_wal_insert_lsn() - before);
    DROP TABLE appended;
END $$;
\set upsert 'INSERT INTO appended VALUES ($1 / %s, ARRAY[$2]) ON CONFLICT (id) DO UPDATE SET v = appended.v || $2'
CHECKPOINT;
CALL measure_wal('One row, built-in', 'v float8[]', format(:'upsert', 1440));
CALL measure_wal('One row, plain', 'v exparray_float8(plain)', format(:'upsert', 1440));
CALL measure_wal('One row, packed', 'v exparray_float8', format(:'upsert', 1440));
CALL measure_wal('Rows of 60, packed', 'v exparray_float8(packed)', format(:'upsert', 60));
CALL measure_wal('A row for each reading', 'v float8', 'INSERT INTO appended VALUES ($1, $2)');
\echo
\echo '| 1,440 appends | kB of WAL |'
\echo '|---|---|'
SELECT format('| %s | %s |', way,
              CASE way WHEN 'One row, packed' THEN verdict(figure(bytes / 1e3), bytes < (SELECT bytes FROM wal WHERE place = 1))
                       ELSE figure(bytes / 1e3) END)
FROM wal ORDER BY place;
\endif
