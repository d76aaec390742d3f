-- Functions of a whole array that is already in a variable.

INSERT INTO cases (section, name, element, size, ours, usual, target)
SELECT 'functions', name, element, 1000000, ours, usual, 1
FROM (VALUES
    ('aggregate', 'PERFORM exparray_agg(x) FROM (SELECT generate_series(1, n)) AS rows;',
     'PERFORM array_agg(x) FROM (SELECT generate_series(1, n)) AS rows;'),
    ('aggregate, 100,000 groups',
     'PERFORM exparray_agg(x) FROM (SELECT generate_series(1, n)) AS rows (g) GROUP BY g / 10;',
     'PERFORM array_agg(x) FROM (SELECT generate_series(1, n)) AS rows (g) GROUP BY g / 10;'),
    ('unnest', 'PERFORM count(*) FROM (SELECT unnest(a)) AS rows;', NULL),
    ('unnest in FROM', 'PERFORM count(*) FROM unnest(a);', NULL)
) AS functions (name, ours, usual), unnest('{int8,text}'::text[]) AS element
ORDER BY name, element;

-- The built-in's worst cases: every element is found, in reverse order; or none is.
INSERT INTO cases (section, name, element, size, turns, usual_turns, setup, ours, target)
SELECT 'functions', name, element, 10000, 20, 1, setup, ours, 100
FROM (VALUES
    ('@>', 'b := exparray_reverse(a::exparray_ELEMENT);', 'k := (a @> b)::int;'),
    ('&&', $$b := ARRAY(SELECT ('-' || e)::ELEMENT FROM unnest(a) AS e);$$, 'k := (a && b)::int;')
) AS operators (name, setup, ours), unnest('{int8,text}'::text[]) AS element
ORDER BY name DESC, element;

INSERT INTO cases (section, name, element, size, ours, usual, usual_name, target) VALUES
('functions', 'sort', 'int8', 1000000, 'b := exparray_sort(a);',
 'b := ARRAY(SELECT unnest(a) ORDER BY 1);', 'ORDER BY', 20),
('functions', 'sort', 'float8', 1000000, 'b := exparray_sort(a);',
 'b := ARRAY(SELECT unnest(a) ORDER BY 1);', 'ORDER BY', 20),
('functions', 'sort', 'int4', 1000000, 'b := exparray_sort(a);', 'b := sort(a);', 'intarray', 15),
('functions', 'sort, collation "C"', 'text', 1000000, 'b := exparray_sort(a COLLATE "C");',
 'b := ARRAY(SELECT unnest(a) COLLATE "C" ORDER BY 1);', 'ORDER BY', 2);

INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, ours, usual, best,
                   usual_name, best_name, target)
SELECT 'functions', name, element, 1000000, 10, 1, 'result numeric;',
       format('result := exparray_%s(a);', name),
       format('SELECT %s(e) INTO result FROM unnest(a) AS e;', name),
       format('SELECT %s(e) INTO result FROM (SELECT unnest(a)) AS rows (e);', name),
       'over unnest', 'unnest in SELECT', 300
FROM unnest('{sum,min,max}'::text[]) AS name, unnest('{int8,float8}'::text[]) AS element
ORDER BY name DESC, element DESC;

INSERT INTO cases (section, name, element, size, turns, setup, ours, usual, best, best_name, target,
                   best_target)
VALUES ('functions', 'position, no match', 'int4', 1000000, 10, 'a := a[:];',
        'k := exparray_position(a, -1);', 'k := array_position(a, -1);', 'k := idx(a, -1);',
        'intarray', 50, 5);

-- About a tenth of the numbers are in both arrays.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, target)
SELECT 'functions', name || ' of sorted arrays', 'int4', 100000, 20, 'result TYPE;',
       $$b := ARRAY(SELECT e / 7 % 1000000 FROM unnest(a) AS e ORDER BY 1);
         a := ARRAY(SELECT e % 1000000 FROM unnest(a) AS e ORDER BY 1);$$,
       format('result := exparray_%s(a, b);', name), format('result := a %s b;', operator), 'intarray', 3
FROM (VALUES ('union', '|'), ('intersect', '&')) AS operations (name, operator);

-- A turn pushes every element and then pops them all.
INSERT INTO cases (section, name, element, size, variables, ours, usual, usual_name, target)
VALUES ('functions', 'heap, push and pop all', 'int8', 200000,
        'size int := 0; at int; child int; moving int8;', $$
    FOR j IN 1 .. n LOOP
        b := exparray_heap_push(b, a[j]);
    END LOOP;
    FOR j IN 1 .. n LOOP
        x := b[1];
        b := exparray_heap_pop(b);
    END LOOP;$$, $$
    FOR j IN 1 .. n LOOP
        moving := a[j];
        size := size + 1;
        at := size;
        WHILE at > 1 AND b[at / 2] > moving LOOP
            b[at] := b[at / 2];
            at := at / 2;
        END LOOP;
        b[at] := moving;
    END LOOP;
    FOR j IN 1 .. n LOOP
        x := b[1];
        moving := b[size];
        size := size - 1;
        at := 1;
        LOOP
            child := 2 * at;
            EXIT WHEN child > size;
            IF child < size AND b[child + 1] < b[child] THEN
                child := child + 1;
            END IF;
            EXIT WHEN b[child] >= moving;
            b[at] := b[child];
            at := child;
        END LOOP;
        b[at] := moving;
    END LOOP;$$, 'inline heap', 10);

-- With a tenth NULL, a pass may take three times as long. Each side has its own values in a, b and same.
CREATE UNLOGGED TABLE packed_sources (way text, int4 exparray_int4(packed), int8 exparray_int8(packed), float8 exparray_float8(packed));
INSERT INTO packed_sources
SELECT way, array_agg((r * 1e6)::int4), array_agg((r * 1e12)::int8), array_agg(r)
FROM (SELECT way, CASE WHEN way = 'usual' OR random() >= 0.1 THEN random() END
      FROM unnest('{ours,usual}'::text[]) AS way, generate_series(1, 100000)) AS made (way, r) GROUP BY way;
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'a tenth NULL', name, element, 100000, 50, 'same TYPE;',
       $$a := (SELECT s.ELEMENT FROM packed_sources AS s WHERE way = 'WAY');
         b := exparray_reverse(a); same := exparray_reverse(b); a[1] := a[1];$$,
       format('k := num_nulls(%s);', replace(expression, 'WAY', 'ours')),
       format('k := num_nulls(%s);', replace(expression, 'WAY', 'usual')), 'with no NULL', true, 1 / 3.0
FROM (VALUES ('min', 'exparray_min(a)'), ('argmax', 'exparray_argmax(a)'), ('dot', 'exparray_dot(a, b)'),
             ('moving average of 10', 'exparray_moving(a, 10)'), ('downsample by 60', 'exparray_downsample(a, 60)'),
             ('=', 'a = same'), ('heapify', 'exparray_heapify(a)'), ('cast to float4', 'a::exparray_float4'),
             ('cast to a built-in array', 'a::ELEMENT[]'),
             ('unpacking', $$(SELECT s.ELEMENT[2:] FROM packed_sources AS s WHERE way = 'WAY')$$)) AS passes (name, expression),
     unnest('{int4,int8,float8}'::text[]) AS element;
