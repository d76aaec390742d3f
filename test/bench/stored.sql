-- A million elements in a table. "plain" columns are stored uncompressed, which is
-- the best choice for a built-in array that is read in part.

CALL define_for_each_type($$
    CREATE TABLE usual_KIND_ELEMENT (v TYPE);
    CREATE TABLE plain_KIND_ELEMENT (v TYPE);
    ALTER TABLE plain_KIND_ELEMENT ALTER v SET STORAGE external$$);

CREATE PROCEDURE fill(target regclass, value text) LANGUAGE plpgsql AS $$
DECLARE
    is_filled bool;
BEGIN
    EXECUTE format('SELECT EXISTS (TABLE %s)', target) INTO is_filled;
    IF NOT is_filled THEN
        EXECUTE format('INSERT INTO %s %s', target, value);
    END IF;
END $$;

CALL define_for_each_type($$
    CREATE TABLE read_usual_KIND_ELEMENT (LIKE usual_KIND_ELEMENT INCLUDING STORAGE);
    CREATE TABLE read_plain_KIND_ELEMENT (LIKE plain_KIND_ELEMENT INCLUDING STORAGE)$$);

-- The last of three reads is timed. COMMIT empties the read cache before each.
-- The texts resemble each other, so a built-in array compresses them unless told not to.
INSERT INTO cases (section, name, element, size, setup, ours, best, best_name, atomic, target)
SELECT 'stored', name, element, 1000000,
       format($$CALL fill('read_usual_KIND_ELEMENT', %1$L);
                CALL fill('read_plain_KIND_ELEMENT', %1$L);$$,
              format('SELECT array_agg(%s) FROM generate_series(1, 1000000)', value)),
       format(code, query, 'usual'), format(code, query, 'plain'), 'uncompressed', false,
       CASE element WHEN 'text' THEN 1000 ELSE 100 END
FROM (VALUES ('one element', 'SELECT v[700000] INTO x'),
             ('cardinality', 'SELECT cardinality(v) INTO k')) AS reads (name, query),
     CAST($$FOR j IN 1 .. 3 LOOP
                COMMIT;
                started := clock_timestamp();
                %s FROM read_%s_KIND_ELEMENT;
            END LOOP;$$ AS text) AS code,
     (VALUES ('int8', random_element('int8')),
             ('text', $$'customer ' || (random() * 1e6)::int$$)) AS data (element, value)
ORDER BY name DESC, element;

SELECT format('CREATE TABLE %1$s_%2$s (v exparray_%2$s(plain))', method, element),
       format('ALTER TABLE %s_%s ALTER v SET STORAGE %s, ALTER v SET COMPRESSION %s', method, element,
              CASE method WHEN 'uncompressed' THEN 'external' ELSE 'extended' END,
              CASE method WHEN 'uncompressed' THEN 'default' ELSE method END)
FROM unnest('{uncompressed,pglz,lz4}'::text[]) AS method, unnest('{int8,text}'::text[]) AS element
\gexec

-- The time includes fetching the value. It repeats itself, so that it is compressed.
INSERT INTO cases (section, name, element, size, setup, ours, usual, usual_name, usual_is_exparray,
                   atomic, target)
SELECT 'stored', 'full loop, ' || method || CASE WHEN atomic THEN '' ELSE ', in a procedure' END,
       element, 1000000,
       format($$CALL fill('%s_ELEMENT', 'SELECT exparray_agg((g %% 100)::ELEMENT) '
                                        'FROM generate_series(1, 1000000) AS g');$$, method),
       format('SELECT v INTO b FROM %s_ELEMENT; FOR j IN 1 .. n LOOP x := b[j]; END LOOP;', method),
       'FOR j IN 1 .. n LOOP x := a[j]; END LOOP;', 'expanded', true, atomic, 0.5
FROM (VALUES (1, 'uncompressed', true), (2, 'pglz', true), (3, 'lz4', true), (4, 'lz4', false))
         AS storage (place, method, atomic),
     unnest('{int8,text}'::text[]) AS element
ORDER BY place, element;

CALL define_for_each_type($$
    CREATE TABLE written_usual_KIND_ELEMENT (LIKE usual_KIND_ELEMENT INCLUDING STORAGE);
    CREATE TABLE written_plain_KIND_ELEMENT (LIKE plain_KIND_ELEMENT INCLUDING STORAGE)$$);

CREATE PROCEDURE copy(name text, direction text, format text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('COPY %I %s %L (FORMAT %s)', name, direction,
                   current_setting('data_directory') || '/bench.copy', format);
END $$;

INSERT INTO cases (section, name, element, size, setup, ours, best, best_name, target)
SELECT 'stored', name, element, 1000000,
       $$CALL fill('usual_KIND_ELEMENT', 'TABLE source_ELEMENT_1000000');
         CALL fill('plain_KIND_ELEMENT', 'TABLE source_ELEMENT_1000000');
         TRUNCATE written_usual_KIND_ELEMENT, written_plain_KIND_ELEMENT;$$ || setup,
       replace(code, 'TABLE', 'usual_KIND_ELEMENT'), replace(code, 'TABLE', 'plain_KIND_ELEMENT'),
       'uncompressed', 1 / 1.1
FROM (VALUES
    (1, 'INSERT', '', 'INSERT INTO written_TABLE VALUES (a);'),
    (2, 'COPY TO, text', '', $$CALL copy('TABLE', 'TO', 'text');$$),
    (3, 'COPY TO, binary', '', $$CALL copy('TABLE', 'TO', 'binary');$$),
    (4, 'COPY FROM, text', $$CALL copy('plain_KIND_ELEMENT', 'TO', 'text');$$,
     $$CALL copy('written_TABLE', 'FROM', 'text');$$),
    (5, 'COPY FROM, binary', $$CALL copy('plain_KIND_ELEMENT', 'TO', 'binary');$$,
     $$CALL copy('written_TABLE', 'FROM', 'binary');$$)
) AS writes (place, name, setup, code), unnest('{int8,text}'::text[]) AS element
ORDER BY place, element;

-- What compression costs, on a series that it shrinks.
SELECT format('CREATE TABLE series_%1$s (LIKE %1$s_int8 INCLUDING STORAGE INCLUDING COMPRESSION)', method)
FROM unnest('{uncompressed,pglz,lz4}'::text[]) AS method \gexec

INSERT INTO cases (section, name, element, size, setup, ours, usual, usual_name, usual_is_exparray,
                   atomic)
SELECT 'compression', name || ', ' || method, 'int8', 1000000,
       $$a := ARRAY(SELECT 256 * (40 * g::int8 + floor(random() * 40)) FROM generate_series(1, n) AS g);
         TRUNCATE series_uncompressed, series_pglz, series_lz4;$$,
       format(code, method), format(code, 'uncompressed'), 'uncompressed', true, false
FROM (VALUES
    ('INSERT', 'INSERT INTO series_%s VALUES (a);'),
    ('one element', $$INSERT INTO series_%1$s VALUES (a);
                      FOR j IN 1 .. 3 LOOP
                          COMMIT;
                          started := clock_timestamp();
                          SELECT v[700000] INTO x FROM series_%1$s;
                      END LOOP;$$)
) AS work (name, code), unnest('{pglz,lz4}'::text[]) AS method
ORDER BY name, method;

-- Rows of a value that comes from a table. The time includes fetching the value.
SELECT expmap_create_type('int4', 'exparray_int8', 'rows_by_number') \gset
CREATE TABLE stored_rows_ours (size int, g grid_int8, m rows_by_number);
CREATE TABLE stored_rows_builtin (size int, g int8[], m int8[]);
CREATE TABLE in_row_ours (v exparray_int8(packed));
INSERT INTO in_row_ours SELECT array_agg(i) FROM generate_series(1, 20000) AS i;

INSERT INTO cases (section, name, element, size, per_turn, usual_turns, variables, setup, ours, usual, usual_name)
SELECT 'stored rows', name, 'int8', size, 2000000, 1, 'g GRID; m rows_by_number;', $$
    IF NOT EXISTS (SELECT FROM stored_rows_KIND WHERE size = n) THEN
        g := array_fill(1::int8, ARRAY[2, n]);
        INSERT INTO stored_rows_KIND VALUES (n, g, NULL);
        UPDATE stored_rows_ours AS t SET m = expmap('{1,2}'::int[], ARRAY[t.g[1], t.g[2]]) WHERE t.m IS NULL;
    END IF;$$, code,
       'SELECT t.g INTO g FROM stored_rows_builtin AS t WHERE size = n;
        FOR j IN 1 .. 2000000 LOOP x := g[1 + j % 2][1 + j % n]; END LOOP;', 'a matrix in a variable'
FROM (VALUES
    (1, 'g[i][j] after SELECT INTO', 'SELECT t.g INTO g FROM stored_rows_ours AS t WHERE size = n;
        FOR j IN 1 .. 2000000 LOOP x := g[1 + j % 2][1 + j % n]; END LOOP;'),
    (2, 'm[k][i] after SELECT INTO', 'SELECT t.m INTO m FROM stored_rows_ours AS t WHERE size = n;
        FOR j IN 1 .. 2000000 LOOP x := m[1 + j % 2][1 + j % n]; END LOOP;'),
    (3, 'g[i][j] in a join', 'PERFORM sum(t.g[1 + j % 2][1 + j % n])
        FROM stored_rows_ours AS t, generate_series(1, 2000000) AS j WHERE size = n;'),
    (4, 'm[k][i] in a join', 'PERFORM sum(t.m[1 + j % 2][1 + j % n])
        FROM stored_rows_ours AS t, generate_series(1, 2000000) AS j WHERE size = n;')
) AS reads (place, name, code), unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, size;

CREATE TABLE unpacked_in_table AS SELECT v::exparray_int8(plain) AS v FROM in_row_ours;
INSERT INTO cases (section, name, element, size, per_turn, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'stored rows', 'exparray_has in a join, packed in its row', 'int8', 20000, 100000, format(code, 'in_row_ours'),
       format(code, 'unpacked_in_table'), 'not packed', true, 0.5
FROM CAST('PERFORM count(*) FROM %s, generate_series(1, 100000) AS j WHERE exparray_has(v, j);' AS text) AS code;
