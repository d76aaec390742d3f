-- Packed columns, on real series. KIND_NAME holds one as a packed, a plain and a built-in array.

SELECT 'packed' ~ :'pattern' OR :'pattern' ~ 'packed' AS wants_packed \gset
\if :wants_packed
\set directory `./series`

-- trial is the size to beat, in bits for each element.
CREATE TABLE series (place serial, name text, element text, trial float8, count int);
INSERT INTO series (name, element, trial) VALUES
    ('ecg', 'int2', 5.8), ('code_points', 'int4', 0.5), ('range_starts', 'int8', 6.2), ('hours', 'timestamp', 0.2),
    ('temperatures', 'float8', 5.8), ('countries', 'text', 6.1), ('words', 'text', 15.1);
CREATE TABLE lines (number serial, line text);
SELECT format($$TRUNCATE lines;
                COPY lines (line) FROM %3$L;
                CREATE TABLE pglz_%1$s (v %2$s[] COMPRESSION pglz);
                CREATE TABLE lz4_%1$s (v %2$s[] COMPRESSION lz4);
                CREATE TABLE plain_%1$s (v exparray_%2$s(plain));
                CREATE TABLE packed_%1$s (v exparray_%2$s(packed));
                INSERT INTO pglz_%1$s SELECT array_agg(line::%2$s ORDER BY number) FROM lines;
                INSERT INTO plain_%1$s TABLE pglz_%1$s;
                INSERT INTO lz4_%1$s TABLE plain_%1$s;
                INSERT INTO packed_%1$s TABLE plain_%1$s;
                UPDATE series SET count = (SELECT count(*) FROM lines) WHERE name = %1$L$$,
              name, element, :'directory' || '/' || name)
FROM series \gexec

-- FORM is packed for ours, pglz for the usual way, and plain for the best.
INSERT INTO cases (section, name, element, size, turns, per_turn, variables, setup, ours, usual, best, usual_name, best_name,
                   best_target, atomic)
SELECT 'packed', work || ', ' || name, 'int8', 1, CASE work WHEN 'one element' THEN 1 WHEN 'INSERT' THEN 2 + 500000 / count ELSE 10 + 5000000 / count END,
       CASE work WHEN 'one element' THEN 200 ELSE 1 END,
       format('listed %1$s[]; flat exparray_%1$s; one %1$s;', element),
       format('SELECT v INTO flat FROM plain_%1$s; flat := (SELECT exparray_pop(flat, 0)); listed := flat;
               CREATE TABLE IF NOT EXISTS into_packed_%1$s (LIKE packed_%1$s);
               CREATE TABLE IF NOT EXISTS into_pglz_%1$s (LIKE pglz_%1$s);
               CREATE TABLE IF NOT EXISTS into_plain_%1$s (LIKE plain_%1$s INCLUDING STORAGE);
               TRUNCATE into_packed_%1$s, into_pglz_%1$s, into_plain_%1$s;
               COMMIT;', name),
       format(code, 'packed', name, 'flat', count), format(code, 'pglz', name, 'listed', count),
       format(code, 'plain', name, 'flat', count), 'pglz', 'format 1',
       CASE WHEN work <> 'one element' THEN NULL WHEN element = 'text' THEN 1 / 3.5 ELSE 1 / 1.3 END, false
FROM series, (VALUES
    (1, 'INSERT', 'INSERT INTO into_%1$s_%2$s VALUES (%3$s);'),
    -- COMMIT empties the read cache, and is not timed.
    (2, 'one element', $$FOR j IN 1 .. 200 LOOP
                             COMMIT;
                             k := j * %4$s / 201;
                             started := clock_timestamp();
                             SELECT v[k] INTO one FROM %1$s_%2$s;
                             b[j] := date_part('microseconds', clock_timestamp() - started);
                         END LOOP;
                         started := clock_timestamp() - exparray_sum(b::exparray_int8) * interval '1 us';$$),
    (3, 'the whole value', 'COMMIT; PERFORM bare_fetch(v) FROM %1$s_%2$s;')) AS works (number, work, code)
ORDER BY number, place;

CREATE PROCEDURE make_packed_rows(element text) LANGUAGE plpgsql AS $$
BEGIN
    CALL make_rows('short_' || element, element, 'g % 21', 50000);
    IF to_regclass(format('short_%s_packed', element)) IS NULL THEN
        EXECUTE format('CREATE UNLOGGED TABLE short_%1$s_packed AS
                        SELECT id, place, value, one::exparray_%1$s(packed), other::exparray_%1$s(packed) FROM short_%1$s_ours;
                        ANALYZE short_%1$s_packed', element);
    END IF;
END $$;
INSERT INTO cases (section, name, element, size, per_turn, setup, ours, usual, usual_name, usual_is_exparray)
SELECT 'packed short', name, element, 20, 50000, $$CALL make_packed_rows('ELEMENT');$$,
       replace(code, 'ROWS', 'short_ELEMENT_packed'), replace(code, 'ROWS', 'short_ELEMENT_ours'), 'format 1', true
FROM short_work, unnest('{int8,text}'::text[]) AS element WHERE code ~ '\mone\M'
ORDER BY place, element;
\endif
