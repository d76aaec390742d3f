-- Ranges of a map, expmap_take, and expmap_entries under a LIMIT. property_maps.sql has random cases.
\ir include/oracle.sql
\ir ../fixtures/storage.sql
SELECT no_plan();

CREATE TYPE spot AS (x int4, label text);
CREATE DOMAIN positive AS int4 NOT NULL CHECK (VALUE > 0);
SELECT expmap_create_type('spot', 'int8', 'by_spot'), expmap_create_type('positive', 'positive', 'strict_map'),
       expmap_create_type('int4', 'expmap_text_int8', 'nested'), exparray_create_type('expmap_text_int8', 'maps'),
       expmap_create_type('numeric', 'text', 'by_number') \gset
CREATE VIEW given AS
SELECT '{"b": 2, "a": 1, "n": null, "B": 3}'::expmap_text_int8 AS m, NULL::expmap_text_int8 AS nothing,
       '{"1": 10, "2": 20, "3": 30}'::expmap_int8_int8 AS numbers;
CREATE VIEW expanded AS SELECT expmap_delete(m, 'z') AS m, nothing, expmap_delete(numbers, 9) AS numbers FROM given OFFSET 0;

SELECT is(outcome(format('SELECT (%s)::text FROM %s', expression, source)),
          CASE WHEN wanted LIKE 'error %' THEN wanted ELSE ROW(wanted)::text END, source || ': ' || expression)
FROM (VALUES
    ($$m['a':'b']$$, '{"a": 1, "b": 2}'), ($$m['aa':]$$, '{"b": 2, "n": null}'), ($$m[:'a']$$, '{"B": 3, "a": 1}'),
    ('m[:]', '{"B": 3, "a": 1, "b": 2, "n": null}'), ($$m['b':'b']$$, '{"b": 2}'),
    ($$concat(m['n':'a'], m['c':'d'], m['z':], m[:'A'], ('{}'::expmap_text_int8)['a':])$$, '{}{}{}{}{}'),
    ($$m[NULL:'b']$$, NULL), ($$m['a':NULL]$$, NULL), ($$nothing['a':'b']$$, NULL), ('nothing[:]', NULL),
    ($$(m['a':'b'])['b']$$, '2'), ($$m['a':'b']['b']$$, 'error 2202E'), ($$numbers['a'::text:]$$, 'error 42804'),
    ($$(expmap(ARRAY[1], ARRAY[m]))[1]['a':'b']$$, '{"a": 1, "b": 2}'), ($$(expmap(ARRAY[1], ARRAY[m]))[2]['a':'b']$$, NULL),
    ($$(ARRAY[m]::maps)[1][:'B']$$, '{"B": 3}'), ($$('{"1": 1, "2": 2}'::strict_map)[-1:1]$$, '{"1": 1}'),

    ($$expmap_delete(m, 'a', 'b')$$, '{"B": 3, "n": null}'), ($$expmap_delete(m, '', 'z')$$, '{}'),
    ($$ARRAY[expmap_delete(m, 'n', 'a') = m, expmap_delete(m, NULL, 'z') = m, expmap_delete(m, 'a', NULL) = m]$$, '{t,t,t}'),
    ($$expmap_delete(nothing, 'a', 'b')$$, '{}'), ($$expmap_delete('{"1": 1, "2": 2}'::strict_map, -1, 1)$$, '{"2": 2}'),

    ($$expmap_take(m, '{n,z,a,NULL,n}')$$, '{"a": 1, "n": null}'), ($$expmap_take(m, '{b}'::exparray_text)$$, '{"b": 2}'),
    ($$expmap_take(m, '{{b},{B}}'::varchar[])$$, '{"B": 3, "b": 2}'), ($$expmap_take(m, '{}')$$, '{}'),
    ($$expmap_take(m, NULL)$$, NULL), ($$expmap_take(nothing, '{a}')$$, NULL),
    ($$concat(expmap_take(numbers, ARRAY[3, 1]), expmap_take(numbers, '{2}'::exparray_int2), expmap_take(numbers, '{1}'))$$,
     '{"1": 10, "3": 30}{"2": 20}{"1": 10}'),
    ($$expmap_take('{"1": 1}'::strict_map, ARRAY[-1, NULL, 1])$$, '{"1": 1}'),
    ($$expmap_take('{"1.0": "x"}'::by_number, ARRAY[1])$$, '{"1.0": "x"}'),
    ($$expmap_take('{"(1,a)": 1, "(2,b)": 2}'::by_spot, ARRAY['(2,b)'::spot])$$, '{"(2,b)": 2}'),
    ($$expmap_take('{"(1,a)": 1, "(2,b)": 2}'::by_spot, ARRAY[ROW(2::int8, 'b'::text), NULL])$$, '{"(2,b)": 2}'),
    ($$expmap_take('{"(1,a)": 1}'::by_spot, ARRAY[ROW(2)])$$, 'error 42846'), ($$expmap_take(m, ARRAY[ROW(2)])$$, 'error 42804'),
    ($$expmap_take(numbers, 1)$$, 'error 42804'), ($$expmap_take(numbers, ARRAY[1.5])$$, 'error 42804'),
    ($$expmap_take(m, m)$$, 'error 42804'), ($$expmap_take(numbers, '{x}')$$, 'error 22P02')
) AS cases (expression, wanted), unnest('{given,expanded}'::text[]) AS source;

CREATE TABLE t (m expmap_text_int8, n nested);
SELECT throws_ok($$UPDATE t SET m['a':'b'] = '{}'$$, '0A000');
SELECT throws_ok($$UPDATE t SET n[1]['a':] = '{}'$$, '0A000');
CREATE VIEW ranges AS SELECT m['a':] AS tail, m[:] AS whole, n[1][:'b'] AS head FROM t;
SELECT is(regexp_replace(pg_get_viewdef('ranges'), 't\.|::text|\s', '', 'g'),
          $$SELECTm['a':]AStail,m[:]ASwhole,(n[1])[:'b']ASheadFROMt;$$, 'a view keeps its ranges');

CREATE FUNCTION long_deletion() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    m expmap_int8_int8 := (SELECT expmap_agg(i, -i) FROM generate_series(1, 12000) AS i);
    before expmap_int8_int8;
BEGIN
    m[0] := 0;
    before := m;
    m := expmap_delete(m, 2, 11998);
    RETURN concat(m, cardinality(before), before[5000:5001]);
END $$;
SELECT is(long_deletion(), '{"0": 0, "1": -1, "11999": -11999, "12000": -12000}12001{"5000": -5000, "5001": -5001}',
          'a deletion that takes several edits');

SELECT CASE WHEN :slow THEN 20000 ELSE 100000 END AS count \gset
CALL create_stored('numbers', 'expmap_int8_int8', 'external', 'pglz');
CALL create_stored('words', 'expmap_text_text', 'external', 'pglz');
INSERT INTO numbers SELECT 1, expmap_agg(2 * i, nullif(hashint8extended(i, 0), hashint8extended(620, 0))) FROM generate_series(1, :count) AS i;
INSERT INTO words SELECT 1, expmap_agg(md5(i::text), md5((-i)::text)) FROM generate_series(1, :count) AS i;

SELECT cmp_ok(chunks_read_by(relation, query), '<=', most::int8, query)
FROM (VALUES ('numbers'::regclass, 'SELECT a[1234:1254] FROM numbers', 40),
             ('numbers', $$SELECT expmap_take(a, '{2,30000}') FROM numbers$$, 40),
             ('numbers', 'SELECT expmap_entries(a) FROM numbers LIMIT 5', 15),
             ('words', $$SELECT a['800':'801'] FROM words$$, 80)) AS cases (relation, query, most);
SELECT is(a[1234:1254], (SELECT expmap_agg(key, value) FROM expmap_entries(a) WHERE key BETWEEN 1234 AND 1254), 'a stored range')
FROM numbers;
SELECT is(a['80':'82'], (SELECT expmap_agg(key, value) FROM expmap_entries(a) WHERE key COLLATE "C" BETWEEN '80' AND '82'),
          'and one of words')
FROM words;
SELECT ok(expmap_take(a, ARRAY(SELECT generate_series(9000, 1, -1))) = a[:9000], 'many keys of a stored map') FROM numbers;
CREATE TABLE documents AS SELECT expmap_agg('key' || i, to_jsonb(md5(i::text))) AS a FROM generate_series(1, 5000) AS i;
SET exparray.read_cache_size = '64kB';
SELECT cmp_ok(chunks_read_by('documents', 'SELECT a @> a FROM documents'), '<=', 3 * chunks_read_by('documents', 'SELECT a::text FROM documents'),
              '@> does not open a map again for each of many entries');
SELECT is(ROW(a @> a, a @> expmap_put(a, 'key77', '1')), ROW(true, false), 'and has the right answer') FROM documents;
RESET exparray.read_cache_size;
SELECT ok(ARRAY(SELECT expmap_entries(m)::text) = ARRAY(SELECT e::text FROM expmap_entries(m) AS e), 'rows one by one: ' || form)
FROM words, LATERAL (VALUES ('stored', a), ('flat', a[:'1']), ('expanded', expmap_put(a[:'1'], '0', NULL))) AS forms (form, m);

CREATE FUNCTION edits_between_rows() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    m expmap_int8_text := (SELECT expmap_agg(i::int8, i::text) FROM generate_series(1, 3000) AS i);
    entry record;
    agreeing int8 := 0;
BEGIN
    m[0] := '0';
    FOR entry IN SELECT (e).* FROM (SELECT expmap_entries(m) AS e) AS entries LOOP
        agreeing := agreeing + (entry.key = agreeing AND entry.value = agreeing::text)::int;
        m := expmap_delete(m, entry.key, entry.key + 100);
        m[entry.key + 200] := 'changed';
    END LOOP;
    RETURN agreeing;
END $$;
SELECT is(edits_between_rows(), 3001::int8, 'the rows are those of the map as it was');

SELECT finish();
