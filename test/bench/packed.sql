-- Columns with no modifier, on real and generated series. KIND_NAME holds one in each form.

SELECT 'packed' ~ :'pattern' OR :'pattern' ~ 'packed' AS wants_packed \gset
\if :wants_packed
\set directory `./series`

-- trial is the size to beat, in bits for each element. A generated series has an expression in i.
CREATE TABLE series (place serial, name text, element text, trial float8, expression text, count int);
INSERT INTO series (name, element, trial) VALUES
    ('ecg', 'int2', 5.8), ('code_points', 'int4', 0.5), ('range_starts', 'int8', 6.2), ('hours', 'timestamp', 0.2),
    ('temperatures', 'float8', 5.8), ('countries', 'text', 6.1), ('words', 'text', 15.1);
INSERT INTO series (name, element, expression) VALUES
    ('readings', 'float8', 'round((20 + 5 * sin(i / 100.0) + random())::numeric, 2)'),
    ('with_gaps', 'float4', 'CASE WHEN i / 50 % 7 > 0 THEN round((20 + 5 * sin(i / 100.0) + random())::numeric, 1) END'),
    ('counter', 'int8', 'sum((random() * 1000)::int) OVER (ORDER BY i)'),
    ('levels', 'int4', 'round(2000 + 500 * sin(i / 100.0) + 100 * random())'),
    ('tenths', 'float4', 'round((20 + 5 * sin(i / 100.0) + random())::numeric, 1)'),
    ('minutes', 'float8', 'floor(random() * 30000) / 60'),
    ('ordered_ids', 'uuid', $$lpad(to_hex(1700000000000 + i * 37), 12, '0') || '7' || left(md5(i::text), 19)$$),
    ('prices', 'numeric', 'round((1000 + sum(random() - 0.5) OVER (ORDER BY i))::numeric, 2)'),
    ('labels', 'text', $$'service/' || md5(floor(random() * 3000)::text)$$);
CREATE TABLE lines (number serial, line text);
SELECT setseed(0.5) \gset
SELECT format($$TRUNCATE lines;
                %3$s;
                CREATE TABLE pglz_%1$s (v %2$s[] COMPRESSION pglz);
                CREATE TABLE lz4_%1$s (v %2$s[] COMPRESSION lz4);
                CREATE TABLE plain_%1$s (v exparray_%2$s(plain));
                CREATE TABLE packed_%1$s (v exparray_%2$s);
                INSERT INTO pglz_%1$s SELECT array_agg(line::%2$s ORDER BY number) FROM lines;
                INSERT INTO plain_%1$s TABLE pglz_%1$s;
                INSERT INTO lz4_%1$s TABLE plain_%1$s;
                INSERT INTO packed_%1$s TABLE plain_%1$s;
                UPDATE series SET count = (SELECT count(*) FROM lines) WHERE name = %1$L$$,
              name, element,
              CASE WHEN expression IS NULL THEN format('COPY lines (line) FROM %L', :'directory' || '/' || name)
                   ELSE format('INSERT INTO lines SELECT i, %s FROM generate_series(1, 50000) AS i', expression) END)
FROM series ORDER BY place \gexec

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
       CASE WHEN work <> 'one element' THEN NULL WHEN element = 'text' THEN 1 / 3.5 ELSE 1 / 1.5 END, false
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

-- 500 rows of 10,000.
SELECT format('CREATE TABLE rows_%1$s_%2$s (LIKE %1$s_%2$s)', form, name)
FROM unnest('{packed,plain}'::text[]) AS form, unnest('{readings,counter,levels,tenths,ecg}'::text[]) AS name \gexec
INSERT INTO cases (section, name, element, size, per_turn, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'packed rows', work || ', ' || name, 'int8', 1, 5000000,
       format($$CALL fill('rows_plain_%1$s', 'SELECT v[i:i + 9999] FROM plain_%1$s, generate_series(1, 500) AS i');
                CALL fill('rows_packed_%1$s', 'TABLE rows_plain_%1$s');$$, name),
       format(query, call, 'packed', name), format(query, call, 'plain', name), 'format 1', true, 2
FROM (VALUES ('readings', '25'), ('counter', '4900000'), ('levels', '2500'), ('tenths', '25::float4'), ('ecg', '1100')) AS data (name, high),
     LATERAL (VALUES ('exparray_sum', 'exparray_sum(v)'), ('exparray_max', 'exparray_max(v)'),
                     ('exparray_filter', format($$exparray_filter(v, '>', %s)$$, high))) AS works (work, call),
     CAST('PERFORM count(%s) FROM rows_%s_%s;' AS text) AS query;

-- A plain column that is given plain values has no cast and no check, so it shows what looking for long ones costs.
CREATE TABLE few_plain (id int4, v exparray_int8(plain));
CREATE TABLE few_packed (id int4, v exparray_int8);
CREATE TABLE into_few_plain (LIKE few_plain);
CREATE TABLE into_few_packed (LIKE few_packed);
INSERT INTO few_plain SELECT i, exparray_fill(i::int8, i % 21) FROM generate_series(1, 2100) AS i;
INSERT INTO few_packed TABLE few_plain;
INSERT INTO cases (section, name, element, size, per_turn, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'packed rows', name, 'int8', 20, 2100, 'TRUNCATE into_few_plain, into_few_packed;',
       format(code, 'packed'), format(code, 'plain'), 'format 1', true, 1 / 1.05
FROM (VALUES ('short INSERT, in bulk', 'INSERT INTO into_few_%1$s TABLE few_%1$s;'),
             ('short INSERT, one at a time',
              'DECLARE r record; BEGIN FOR r IN TABLE few_%1$s LOOP INSERT INTO into_few_%1$s VALUES (r.id, r.v); END LOOP; END;')
) AS works (name, code);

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
