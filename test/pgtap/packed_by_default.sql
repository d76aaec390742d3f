-- With no modifier, every way of writing a table packs a long value, and nothing else does.
\ir ../fixtures/storage.sql
SELECT no_plan();

CREATE FUNCTION series(n int) RETURNS exparray_int8 LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT generate_series(1, n))::exparray_int8;
CREATE FUNCTION format_of(a anyelement) RETURNS int LANGUAGE plpgsql STRICT AS
$$ BEGIN RETURN (SELECT max(format) FROM exparray_storage(a)); END $$;

SELECT set_config('test.file', format('%s/packed_%s', current_setting('data_directory'), pg_backend_pid()), false) \gset

-- The format and the sum of each row's value.
CREATE FUNCTION after(statement text, relation text DEFAULT 't') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    found text;
BEGIN
    EXECUTE replace(statement, 'FILE', quote_literal(current_setting('test.file')));
    EXECUTE format($q$SELECT string_agg(format_of(a::exparray_int8) || ':' || exparray_sum(a), ' ' ORDER BY id) FROM %s$q$, relation) INTO found;
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
    RETURN found;
END $$;

CREATE TABLE source (id int, a exparray_int8(plain));
INSERT INTO source VALUES (1, series(3)), (2, series(1000));
CREATE TABLE t (id int PRIMARY KEY, a exparray_int8 DEFAULT series(1000) CHECK (a[1] >= 0));
CREATE TABLE parts (LIKE t INCLUDING ALL) PARTITION BY LIST (id);
CREATE TABLE part_1 PARTITION OF parts FOR VALUES IN (1);
CREATE TABLE part_2 (a exparray_int8, gone int, id int NOT NULL, CONSTRAINT t_a_check CHECK (a[1] >= 0));
ALTER TABLE part_2 DROP gone;
ALTER TABLE parts ATTACH PARTITION part_2 FOR VALUES IN (2);
CREATE TABLE part_3 PARTITION OF parts FOR VALUES IN (3);
CREATE TABLE parent (LIKE t INCLUDING ALL);
CREATE TABLE child () INHERITS (parent);
CREATE FUNCTION lengthen() RETURNS trigger LANGUAGE plpgsql AS
$$ BEGIN NEW.a := series(CASE NEW.id WHEN 1 THEN 3 ELSE 1000 END); RETURN NEW; END $$;

SELECT is(after(replace(statement, 'TARGET', target), target), '1:6 2:500500', target || ': ' || regexp_replace(statement, '\s+', ' ', 'g'))
FROM unnest('{t,parts,parent}'::text[]) AS target, unnest(ARRAY[
    'INSERT INTO TARGET TABLE source',
    'INSERT INTO TARGET SELECT id, a::int8[] FROM source',
    'INSERT INTO TARGET VALUES (1, series(3)), (2, DEFAULT)',
    'INSERT INTO TARGET SELECT id, exparray_agg(n) FROM source, unnest(a) AS n GROUP BY id',
    'WITH added AS (INSERT INTO TARGET TABLE source) SELECT',
    'WITH added AS (INSERT INTO TARGET SELECT * FROM source WHERE id = 2) INSERT INTO TARGET VALUES (1, series(3))',
    'INSERT INTO TARGET SELECT id, a[:2] FROM source; UPDATE TARGET AS t SET a = s.a FROM source AS s WHERE s.id = t.id',
    'INSERT INTO TARGET SELECT id, exparray_pop(a) FROM source; UPDATE TARGET SET a[cardinality(a) + 1] = cardinality(a) + 1',
    'INSERT INTO TARGET VALUES (1, series(3)), (3, NULL); UPDATE TARGET SET id = 2, a = series(1000) WHERE id = 3',
    'INSERT INTO TARGET VALUES (2, series(1));
     INSERT INTO TARGET SELECT id, a[:3] FROM source ON CONFLICT (id) DO UPDATE SET a = series(1000)',
    'INSERT INTO TARGET TABLE source ON CONFLICT DO NOTHING',
    'MERGE INTO TARGET AS t USING source AS s ON s.id = t.id WHEN NOT MATCHED THEN INSERT VALUES (s.id, s.a)',
    'INSERT INTO TARGET VALUES (1, NULL), (2, NULL);
     MERGE INTO TARGET AS t USING source AS s ON s.id = t.id WHEN MATCHED THEN UPDATE SET a = s.a',
    'CREATE TRIGGER lengthen BEFORE INSERT ON TARGET FOR EACH ROW EXECUTE FUNCTION lengthen();
     INSERT INTO TARGET VALUES (1, NULL), (2, NULL)',
    'CREATE VIEW through AS SELECT * FROM TARGET WHERE id > 0 WITH CHECK OPTION; INSERT INTO through TABLE source',
    'CREATE TABLE front (LIKE t); CREATE RULE also AS ON INSERT TO front DO ALSO INSERT INTO TARGET VALUES (NEW.*);
     INSERT INTO front TABLE source',
    'INSERT INTO TARGET SELECT id, (SELECT a FROM source WHERE id = s.id) FROM generate_series(1, 2) AS s (id)',
    'EXPLAIN ANALYZE INSERT INTO TARGET TABLE source',
    'DO $$ DECLARE v exparray_int8; BEGIN FOR i IN 1..1000 LOOP v[i] := i;
     IF i IN (3, 1000) THEN INSERT INTO TARGET VALUES (1 + i / 1000, v); END IF; END LOOP; END $$',
    'COPY source TO FILE; COPY TARGET FROM FILE',
    'COPY source TO FILE (FORMAT binary); COPY TARGET FROM FILE (FORMAT binary)']) AS statement;

CREATE DOMAIN readings AS exparray_int8 CHECK (cardinality(VALUE) > 0);
CREATE VIEW builtin AS SELECT id, a::int8[] FROM source;
SELECT is(after(statement, 'made'), '1:6 2:500500', regexp_replace(statement, '\s+', ' ', 'g')) FROM unnest(ARRAY[
    'CREATE TABLE made AS SELECT id, a::exparray_int8 FROM builtin',
    'CREATE TABLE made AS SELECT id, exparray_sort(a::exparray_int8(packed)) AS a FROM source',
    'PREPARE query AS SELECT id, a[:] FROM source; CREATE TABLE made AS EXECUTE query; DEALLOCATE query',
    'CREATE MATERIALIZED VIEW made AS SELECT id, a[:] FROM source',
    'CREATE MATERIALIZED VIEW made AS SELECT id, a[:] FROM source WITH NO DATA; REFRESH MATERIALIZED VIEW made',
    'CREATE TABLE made (id int, a readings); INSERT INTO made TABLE source',
    'CREATE TABLE made (id int, a readings); COPY source TO FILE; COPY made FROM FILE',
    'CREATE TABLE made (id int, n int, a exparray_int8 GENERATED ALWAYS AS (series(n)) STORED);
     INSERT INTO made VALUES (1, 3), (2, 1); UPDATE made SET n = 1000 WHERE id = 2',
    'CREATE TABLE made AS TABLE builtin; ALTER TABLE made ALTER a TYPE exparray_int8',
    'CREATE TABLE made AS TABLE builtin; ALTER TABLE made ALTER a TYPE readings',
    'CREATE TABLE made AS SELECT id, a::text FROM source; ALTER TABLE made ALTER a TYPE exparray_int8 USING a::int8[]',
    'CREATE TABLE made AS SELECT id, a::int4[] FROM builtin; ALTER TABLE made ALTER a TYPE exparray_int8',
    'CREATE TABLE made AS TABLE source; ALTER TABLE made ALTER a TYPE exparray_int8',
    'CREATE TABLE made (LIKE builtin) PARTITION BY LIST (id); CREATE TABLE rest PARTITION OF made DEFAULT;
     INSERT INTO made TABLE builtin; ALTER TABLE made ALTER a TYPE exparray_int8']) AS statement;

SELECT is(after($$CREATE TABLE made (LIKE source) PARTITION BY LIST (id); ALTER TABLE made ALTER a TYPE exparray_int8;
                  CREATE TABLE rest PARTITION OF made DEFAULT; INSERT INTO made TABLE source$$, 'made'),
          '1:6 2:500500', 'a partition that a short row has opened');
SELECT is(after($$INSERT INTO t SELECT id, a FROM source
                  WHERE after('INSERT INTO parent TABLE source', 'parent') = '1:6 2:500500'$$),
          '1:6 2:500500', 'an INSERT whose query runs others, which are rolled back');

-- The server's own rules for a conversion hold.
CREATE TABLE words AS SELECT a::text FROM source;
SELECT throws_ok('ALTER TABLE words ALTER a TYPE exparray_int8' || clause, '42804', NULL, 'no explicit cast is implied' || clause)
FROM unnest(ARRAY['', ' USING a']) AS clause;
SELECT throws_ok('ALTER TABLE words ALTER missing TYPE exparray_int8', '42703');
SELECT lives_ok('ALTER TABLE IF EXISTS missing ALTER a TYPE exparray_int8');
SELECT pg_relation_filenode('t') AS file \gset
ALTER TABLE t ALTER a TYPE exparray_int8;
SELECT is(pg_relation_filenode('t'), :file::oid, 'a column that keeps its type is not rewritten');
CREATE FOREIGN DATA WRAPPER nowhere;
CREATE SERVER nowhere FOREIGN DATA WRAPPER nowhere;
SELECT is(after(statement || '; INSERT INTO near TABLE builtin; ALTER TABLE made ALTER a TYPE exparray_int8', 'near'),
          '1:6 1:500500', 'a table with a foreign ' || kind || ' is converted')
FROM (VALUES ('partition', 'CREATE TABLE made (LIKE builtin) PARTITION BY LIST (id); CREATE TABLE near PARTITION OF made DEFAULT;
                            CREATE FOREIGN TABLE far PARTITION OF made FOR VALUES IN (9) SERVER nowhere'),
             ('grandchild', 'CREATE TABLE made (LIKE builtin); CREATE TABLE near () INHERITS (made);
                             CREATE TABLE middle () INHERITS (made); CREATE FOREIGN TABLE far () INHERITS (middle) SERVER nowhere')
     ) AS cases (kind, statement);

CREATE TABLE indexed AS SELECT ARRAY(SELECT (i % 50)::int8 FROM generate_series(1, 5000) AS i) AS a;
CREATE UNIQUE INDEX ON indexed (a);
SELECT throws_ok('ALTER TABLE indexed ALTER a TYPE exparray_int8(plain)', '54000', NULL, 'a plain value is too long for a btree');
SELECT lives_ok('ALTER TABLE indexed ALTER a TYPE exparray_int8', 'but a packed one fits');
SELECT throws_ok('INSERT INTO indexed SELECT a::int8[] FROM indexed', '23505', NULL, 'and is found there');

-- The modifier "plain".
SELECT is(format_type(atttypid, atttypmod), 'exparray_int8(plain)', 'the type prints its modifier')
FROM pg_attribute WHERE attrelid = 'source'::regclass AND attname = 'a';
SELECT is(after('CREATE TABLE made (LIKE source); INSERT INTO t TABLE source; ' || statement, 'made'), '1:6 1:500500',
          'plain: ' || regexp_replace(statement, '\s+', ' ', 'g')) FROM unnest(ARRAY[
    'INSERT INTO made TABLE t', 'INSERT INTO made SELECT id, a::exparray_int8(packed) FROM t',
    'INSERT INTO made TABLE t; UPDATE made SET a[1] = 1', 'COPY t TO FILE; COPY made FROM FILE',
    'DO $$ DECLARE r record; v t.a%TYPE; w made.a%TYPE; BEGIN FOR r IN TABLE t LOOP
     v := r.a; PERFORM exparray_position(v, 1) FROM generate_series(1, 500); w := v; INSERT INTO made VALUES (r.id, w); END LOOP; END $$',
    'DROP TABLE made; CREATE TABLE made AS TABLE source',
    'DROP TABLE made; CREATE TABLE made AS TABLE t; ALTER TABLE made ALTER a TYPE exparray_int8(plain)',
    'DROP TABLE made; CREATE DOMAIN bare AS exparray_int8(plain); CREATE TABLE made (id int, a bare); INSERT INTO made TABLE t'
]) AS statement;

-- What is not written stays as it is.
SELECT is(format_of(series(1000)::text::exparray_int8), 1, 'a literal');
SELECT is(format_of((ROW(1, series(1000))::t).a), 1, 'a field of a record');
SELECT is((SELECT max(format_of(a)) FROM (SELECT a[:] FROM source ORDER BY 1) AS sorted), 1, 'a sorted value');
SELECT exparray_create_type('exparray_int8', 'lists') \gset
SELECT is(after('CREATE TABLE grid (g ' || type || $$); COPY (SELECT exparray_agg(a ORDER BY id) FROM source) TO FILE; COPY grid FROM FILE;
                  CREATE VIEW made AS SELECT id, g[id] AS a FROM grid, generate_series(1, 2) AS id$$, 'made'),
          '1:6 1:500500', 'a row within a value that is copied into ' || type)
FROM unnest('{lists,lists(plain)}'::text[]) AS type;

-- Packing has to pay.
CREATE TABLE noise AS
SELECT n, exparray_agg(hashint8extended(i, 0)) AS a, exparray_agg(random()) AS floats, exparray_agg(gen_random_uuid()) AS ids,
       exparray_agg(nullif(hashint8extended(i, 0), hashint8extended(i / 9 * 9, 0))) AS gaps
FROM unnest('{1000,40000}'::int[]) AS n, generate_series(1, n) AS i GROUP BY n;
SELECT is(ARRAY[format_of(a), format_of(floats), format_of(ids), format_of(gaps)], '{1,1,1,2}',
          format('%s random elements stay plain, unless a built-in array would be smaller', n)) FROM noise;

-- An update leaves alone what it does not change. Only a release before 1.3 wrote such a table.
CREATE TABLE old (id int PRIMARY KEY, n int, a exparray_int8(plain)) WITH (toast_tuple_target = 4000, fillfactor = 50);
CREATE INDEX ON old USING hash (a);
INSERT INTO old VALUES (1, 0, series(300)), (2, 0, series(1000));
UPDATE pg_attribute SET atttypmod = -1 WHERE attrelid = 'old'::regclass AND attname = 'a';
SELECT is(chunks_read_by('old', statement), 0::int8, 'no chunk is read: ' || statement) FROM unnest(ARRAY[
    'UPDATE old SET n = 1', 'UPDATE old SET a = a', 'INSERT INTO old VALUES (1), (2) ON CONFLICT (id) DO UPDATE SET n = 2',
    'MERGE INTO old USING source AS s ON s.id = old.id WHEN MATCHED THEN UPDATE SET n = 3']) AS statement;
SELECT is(after('SELECT', 'old'), '1:45150 1:500500', 'the values keep their form');
SELECT is(after('ALTER TABLE old ALTER a TYPE exparray_int8 USING a', 'old'), '2:45150 2:500500', 'until they are converted');
CREATE TABLE hot (n int, a exparray_int8 UNIQUE);
INSERT INTO hot VALUES (0, series(1000));
BEGIN;
UPDATE hot SET n = 1;
UPDATE hot SET a = series(1000);
SELECT is(pg_stat_get_xact_tuples_hot_updated('hot'::regclass), 2::int8, 'the same elements written again are a HOT update');
COMMIT;

CREATE MATERIALIZED VIEW summary AS SELECT id, a[:] FROM source;
CREATE UNIQUE INDEX ON summary (id);
SELECT array_agg(ctid ORDER BY id) AS places FROM summary \gset
REFRESH MATERIALIZED VIEW CONCURRENTLY summary;
SELECT is(array_agg(ctid ORDER BY id), :'places', 'a concurrent refresh finds no change') FROM summary;
SELECT is(after('UPDATE source SET a = a || 1; REFRESH MATERIALIZED VIEW CONCURRENTLY summary', 'summary'), '1:7 2:500501',
          'and packs one that there is');

-- The checks of the table itself still run, and a plan serves many runs.
CREATE ROLE packing_writer;
GRANT ALL ON t, parts, source TO packing_writer;
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
ALTER TABLE parts ENABLE ROW LEVEL SECURITY;
CREATE POLICY long_only ON t USING (cardinality(a) > 5);
CREATE POLICY long_only ON parts USING (cardinality(a) > 5);
SET ROLE packing_writer;
SET plan_cache_mode = force_generic_plan;
PREPARE into_t AS INSERT INTO t VALUES (2, series($1));
PREPARE into_parts AS INSERT INTO parts VALUES (2, series($1));
SELECT throws_ok(format('EXECUTE into_%s(3)', target), '42501', NULL, 'a policy of ' || target)
FROM unnest('{t,parts}'::text[]) AS target;
SELECT is(after(format('EXECUTE into_%s(1000)', target), target), '2:500500', 'with a policy of ' || target)
FROM unnest('{t,parts,t,parts}'::text[]) AS target;
RESET ROLE;
REVOKE ALL ON FUNCTION exparray_pack_row FROM PUBLIC;
SET ROLE packing_writer;
SELECT is(after('EXECUTE into_parts(1000)', 'parts'), '1:500500', 'without the right to pack, a row is still written');
RESET ROLE;
DROP OWNED BY packing_writer;
DROP ROLE packing_writer;
SELECT throws_ok('INSERT INTO t VALUES (1, -series(1000))', '23514', NULL, 'a constraint sees the packed value');

SELECT finish();
