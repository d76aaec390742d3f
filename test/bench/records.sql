-- Records: their passes beside plain SQL, and their heap and look-ups beside those of int8.

CREATE TYPE by_number AS (n int8, word text);
CREATE TYPE by_time AS (at timestamptz, n int4);
CREATE TYPE by_word AS (word text, n int8);
CREATE TABLE record_kinds (element text, value text, fields text);
INSERT INTO record_kinds VALUES
    ('by_number', format('ROW((random() * 1e6)::int8, %s)::by_number', random_element('text')), 'n, word'),
    ('by_time', 'ROW(to_timestamp(round(random() * 1e4)), (random() * 1e9)::int4)::by_time', 'at, n'),
    ('by_word', format('ROW(%s, (random() * 1e6)::int8)::by_word', random_element('text')), 'word, n');
SELECT count(exparray_create_type(element)) FROM record_kinds \gset

INSERT INTO cases (section, name, element, size, per_turn, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'records', 'sort ' || element, 'int8', 100000, 100000,
       format('plain %1$s[]; records exparray_%1$s; sorted exparray_%1$s;', element),
       format('plain := ARRAY(SELECT %s FROM generate_series(1, 100000)); records := plain;', value),
       'sorted := exparray_sort(records);',
       format('plain := ARRAY(SELECT e::%s FROM unnest(plain) AS e ORDER BY e.%s);', element, replace(fields, ', ', ', e.')),
       'ORDER BY', true, 5
FROM record_kinds;

INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
VALUES ('records', 'heap push and pop', 'int8', 100000, 100000, 'records exparray_by_number;',
        $$b := exparray_heapify(a); records := ARRAY(SELECT ROW(e, 'job')::by_number FROM unnest(b) AS e);$$,
        $$records := exparray_heap_push(records, ROW(a[i], 'job')::by_number); records := exparray_heap_pop(records);$$,
        'b := exparray_heap_push(b, a[i]); b := exparray_heap_pop(b);', 'a heap of int8', true, 1 / 3.0);

INSERT INTO cases (section, name, element, size, per_turn, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'records', name || ' ' || element, 'int8', 100000, 100000,
       format('plain %1$s[]; others %1$s[]; records exparray_%1$s; more exparray_%1$s; same exparray_%1$s; one %1$s;', element),
       format('plain := ARRAY(SELECT %1$s FROM generate_series(1, 100000)); others := ARRAY(SELECT %1$s FROM generate_series(1, 100000));
               records := plain; same := plain; more := others; one := (exparray_sort(records))[50000];', value),
       format('k := num_nulls(%s);', ours), format('k := num_nulls(%s);', replace(replace(usual, 'RECORD', element), 'FIELDS', 'e.' || replace(fields, ', ', ', e.'))),
       'plain SQL', true, target
FROM record_kinds, (VALUES
    ('min', 'exparray_min(records)', '(SELECT e::RECORD FROM unnest(plain) AS e ORDER BY FIELDS LIMIT 1)', 15),
    ('filter', $$exparray_filter(records, '<', one)$$, 'ARRAY(SELECT e::RECORD FROM unnest(plain) AS e WHERE e < one)', 10),
    ('=', 'records = same', 'plain = plain', 10),
    ('union', 'exparray_union(records, more)', 'ARRAY(SELECT ROW(FIELDS)::RECORD FROM (SELECT * FROM unnest(plain) UNION SELECT * FROM unnest(others)) AS e ORDER BY FIELDS)', 3),
    ('to_jsonb', 'to_jsonb(records)', 'to_jsonb(plain)', 3)) AS passes (name, ours, usual, target);

SELECT expmap_create_type('by_number', 'int4'), expmap_create_type('int8', 'int4') \gset
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'records', name, 'int8', 100000, 100000, 'records exparray_by_number; by_record expmap_by_number_int4; by_int8 expmap_int8_int4;',
       $$records := ARRAY(SELECT ROW(e, 'job')::by_number FROM unnest(a) AS e);
         FOR j IN 1 .. n LOOP by_record[records[j]] := j; by_int8[a[j]] := j; END LOOP;$$, ours, usual, 'the same of int8', true, 1 / 1.5
FROM (VALUES ('position', 'k := exparray_position(records, records[i]);', 'k := exparray_position(a, a[i]);'),
             ('read a map', 'k := by_record[records[i]];', 'k := by_int8[a[i]];')) AS lookups (name, ours, usual);
