-- The modifier "packed": every way of writing a column packs, and nothing else does.
\ir ../fixtures/storage.sql
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE FUNCTION formats(relation regclass) RETURNS int[] LANGUAGE plpgsql AS $$
DECLARE
    found int[];
BEGIN
    EXECUTE format('SELECT array_agg(DISTINCT format) FROM %s, exparray_storage(a)', relation) INTO found;
    RETURN found;
END $$;

CREATE TABLE t (id int PRIMARY KEY, a exparray_int8(packed) DEFAULT '{7}');
CREATE TABLE source AS SELECT n AS id, ARRAY(SELECT generate_series(1, n))::exparray_int8(plain) AS a FROM unnest('{0,3,5000}'::int[]) AS n;
SELECT is(format_type(atttypid, atttypmod), 'exparray_int8(packed)', 'the type prints its modifier')
FROM pg_attribute WHERE attrelid = 't'::regclass AND attname = 'a';
SELECT throws_ok(format('SELECT NULL::exparray_int8(%s)', modifier), '22023', NULL, 'no modifier ' || modifier)
FROM unnest(ARRAY['compact', '0', '1', 'packed, plain', 'packed, packed']) AS modifier;

CREATE FUNCTION edit_in_variable() RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v t.a%TYPE;
    row_of_t t;
    n int8;
BEGIN
    v := '{1}'; INSERT INTO t VALUES (1, v);
    v := v || 2; INSERT INTO t VALUES (2, v);
    v[3] := 3; INSERT INTO t VALUES (3, v);
    v[1:2] := '{4,5}'; INSERT INTO t VALUES (4, v);
    v := v[2:]; INSERT INTO t VALUES (5, v);
    SELECT a INTO v FROM source WHERE id = 5000; INSERT INTO t VALUES (6, v);
    SELECT a INTO v FROM t WHERE id = 6;
    FOR i IN 1..5000 LOOP n := v[i] + exparray_position(v, i); END LOOP;
    INSERT INTO t VALUES (7, v);
    v := v * 2; INSERT INTO t VALUES (8, v);
    row_of_t.id := 9; row_of_t.a[1] := 1; INSERT INTO t VALUES (row_of_t.*);
END $$;

CREATE FUNCTION written(statement text) RETURNS int[] LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE t;
    EXECUTE replace(statement, 'FILE', quote_literal(format('%s/packed_%s', current_setting('data_directory'), pg_backend_pid())));
    RETURN formats('t');
END $$;
SELECT is(written(statement), '{2}', replace(statement, E'\n', '')) FROM unnest(ARRAY[
    'INSERT INTO t TABLE source', 'INSERT INTO t SELECT id, a::int8[] FROM source', $$INSERT INTO t VALUES (1, '{1}'), (2, '[1]')$$,
    'INSERT INTO t (id) VALUES (1)', 'INSERT INTO t (id, a[2]) VALUES (1, 1)',
    'INSERT INTO t TABLE source; UPDATE t SET a = a || 1', 'INSERT INTO t TABLE source; UPDATE t SET a[2] = 1, a[3] = 2',
    $$INSERT INTO t TABLE source; UPDATE t SET a[1:2] = '{1,2}'$$, 'INSERT INTO t TABLE source; UPDATE t SET a = a[2:]',
    'INSERT INTO t VALUES (1, NULL); UPDATE t SET a[1] = 1',
    'INSERT INTO t TABLE source; INSERT INTO t TABLE source ON CONFLICT (id) DO UPDATE SET a = t.a || excluded.a',
    'INSERT INTO t VALUES (3); MERGE INTO t USING source AS s ON s.id = t.id WHEN MATCHED THEN UPDATE SET a[1] = 0
     WHEN NOT MATCHED THEN INSERT VALUES (s.id, s.a)',
    'COPY source TO FILE; COPY t FROM FILE', 'COPY source TO FILE (FORMAT binary); COPY t FROM FILE (FORMAT binary)',
    'COPY source (id) TO FILE; COPY t (id) FROM FILE',
    $$INSERT INTO t SELECT * FROM jsonb_populate_record(NULL::t, '{"id": 1, "a": [1]}')$$,
    'SELECT edit_in_variable()']) AS statement;
SELECT is(ARRAY(SELECT a[:3]::text FROM t ORDER BY id), '{"{1}","{1,2}","{1,2,3}","{4,5,3}","{5,3}","{1,2,3}","{1,2,3}","{2,4,6}","{1}"}',
          'a variable of the type has the right values');

CREATE DOMAIN series AS exparray_int8(packed);
CREATE TABLE of_domain (a series);
CREATE TABLE generated (n int8, a exparray_int8(packed) GENERATED ALWAYS AS (exparray_fill(n, 100)) STORED);
INSERT INTO of_domain SELECT a FROM source;
UPDATE of_domain SET a[1] = 0;
INSERT INTO generated VALUES (1);
SELECT is(formats('of_domain') || formats('generated'), '{2,2}', 'a domain and a generated column pack');

CREATE VIEW results AS SELECT a || 1 AS a FROM t UNION ALL SELECT a[1:2] FROM t UNION ALL SELECT exparray_sort(a) FROM t;
SELECT is(formats('source') || formats('results'), '{1,1}', 'a plain column and a result have format 1');

CREATE TABLE converted (LIKE source) PARTITION BY RANGE (id);
CREATE TABLE converted_all PARTITION OF converted DEFAULT;
INSERT INTO converted TABLE source;
ALTER TABLE converted ALTER a TYPE exparray_int8(packed);
SELECT is(formats('converted'), '{2}', 'ALTER TABLE packs');
ALTER TABLE converted ALTER a TYPE exparray_int8(plain);
SELECT is(formats('converted'), '{1}', 'and unpacks');
SELECT bag_eq('TABLE converted', 'TABLE source', 'and loses nothing');
SELECT lives_ok('ALTER TABLE generated ALTER a TYPE exparray_int8', 'a generated column can lose the modifier');

-- An element must not take the modifier for its own.
CREATE TYPE visit AS (n int4, place text);
SELECT exparray_create_type('varchar'), exparray_create_type('visit'), exparray_create_type('exparray_int8', 'lists') \gset
CREATE TABLE typed (v exparray_varchar(packed), n exparray_numeric(packed), r exparray_visit(packed), g lists(packed));
INSERT INTO typed (v[1], n[1], r[1].place, g[1][1]) VALUES ('long enough', 1.2345, 'here', 5);
UPDATE typed SET g[2] = (SELECT a FROM t WHERE id = 7), g[3] = (SELECT a FROM t WHERE id = 3);
UPDATE typed SET g[2][2] = 0, g[3][1] = 9;
CREATE TABLE elements AS SELECT v[1] AS v, n[1] AS n, g[1] AS g FROM typed;
SELECT is(concat(v[1], n[1], r[1], (g[2])[:3], g[3]), 'long enough1.2345(,here){1,0,3}{9,2,3}', 'declared types pack, and rows may be packed')
FROM typed;
SELECT is(array_agg(atttypmod), '{-1,-1,-1}', 'an element has no modifier') FROM pg_attribute WHERE attrelid = 'elements'::regclass AND attnum > 0;

CREATE TABLE mixed (id int, a exparray_int8);
INSERT INTO mixed TABLE source;
INSERT INTO mixed SELECT -id, a::exparray_int8(packed) FROM source;
CREATE INDEX ON mixed USING hash (a);
CREATE INDEX ON mixed USING gin (a);
SET enable_seqscan = off;
SELECT is(ARRAY[count(DISTINCT a), count(DISTINCT exparray_hash(a)), (SELECT count(*) FROM mixed WHERE a = '{1,2,3}'::exparray_int8(packed)),
                (SELECT count(*) FROM mixed WHERE a @> '{4000}')], '{3,3,2,2}', 'both formats compare, hash and are indexed alike') FROM mixed;
RESET enable_seqscan;

SELECT results_eq($$SELECT * FROM exparray_storage('{1,2}'::exparray_int4)
                    UNION ALL SELECT * FROM exparray_storage('{1,2}'::exparray_int4(packed))
                    UNION ALL SELECT s.* FROM t, exparray_storage(a) AS s WHERE id = 7$$,
                  $$VALUES (1, 'plain', 0, 32::int8), (2, 'short', 0, 16), (2, 'header', 0, 44), (2, 'deltas', 5, 49)$$,
                  'how a value is stored');

SELECT is(concat(probe_count(a), probe_get(a, 3), probe_find(a, 2::int8), left(probe_flat_nulls(a), 3)),
          concat(probe_count(b), probe_get(b, 3), probe_find(b, 2::int8), left(probe_flat_nulls(b), 3)), 'the C API reads ' || id)
FROM (SELECT id, a::exparray_int8(packed), a AS b FROM source) AS both_formats;

-- Reading in parts.
SELECT CASE WHEN :slow THEN 100000 ELSE 1000000 END AS count \gset
CREATE TABLE long (a exparray_int8(packed), words exparray_text(packed));
INSERT INTO long SELECT exparray_agg(i * 1000::int8 + abs(hashint4(i) % 1000)), exparray_agg(md5(i::text)) FILTER (WHERE i <= :count / 10)
FROM generate_series(1, :count) AS i;
SELECT cmp_ok(chunks_read_by('long', format('SELECT %s FROM long', expression)), '<=', most::int8, expression)
FROM (VALUES ('cardinality(a)', 1), ('a[70000]', 3), ('a[70000:73000]', 6), ('exparray_bsearch(a, 5)', 32), ('exparray_last(a)', 4),
             ('words[7000]', 7)) AS cases (expression, most);

-- Unpacking a block takes an allocation or two, so a loop that did it for each element would soon fail.
CREATE FUNCTION steps_suffice(statement text, steps int) RETURNS bool LANGUAGE plpgsql AS $$
BEGIN
    PERFORM probe_fail_at(steps);
    EXECUTE statement;
    PERFORM probe_fail_at(0);
    RETURN true;
EXCEPTION WHEN out_of_memory THEN
    RETURN false;
END $$;
CREATE TABLE inline AS SELECT exparray_agg(i::int8)::exparray_int8(packed) AS a FROM generate_series(1, 20480) AS i;
SELECT ok(NOT steps_suffice('SELECT sum(a[1 + i * 7919 % 20480]) FROM inline, generate_series(1, 20480) AS i', 300),
          'a value in a row keeps only a few blocks');
SELECT format('SELECT ok(steps_suffice(%L, 300), %L)', statement, 'each block is unpacked once: ' || statement) FROM unnest(ARRAY[
    'SELECT sum(a[i]) FROM long, generate_series(1, 20480) AS i',
    'SELECT sum(a[1 + i * 7919 % 20480]) FROM long, generate_series(1, 20480) AS i',
    'SELECT sum(a[i]) FROM inline, generate_series(1, 20480) AS i',
    'DO $$ DECLARE v exparray_int8; x int8; BEGIN SELECT a INTO v FROM inline; FOR i IN 1..20480 LOOP x := v[i]; END LOOP; END $$',
    'DO $$ DECLARE v exparray_int8; x int8; BEGIN SELECT a INTO v FROM inline; FOR i IN 1..20480 LOOP x := exparray_position(v, 1); END LOOP; END $$'
]) AS statement \gexec

SELECT finish();
