-- Records: their sort beside ORDER BY their fields, and their heap beside one of int8.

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
