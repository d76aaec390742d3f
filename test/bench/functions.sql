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
