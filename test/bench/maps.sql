-- Maps, beside what people use in their place. a holds the keys, and j picks one at random.

CREATE TEMP TABLE keyed_int8 (key int8 PRIMARY KEY, value int8, used int8);
CREATE TEMP TABLE keyed_text (key text COLLATE "C" PRIMARY KEY, value int8, used int8);
CREATE TEMP TABLE cache_int8 (key int8 PRIMARY KEY, value int8, used int8 UNIQUE);
CREATE TEMP TABLE cache_text (key text COLLATE "C" PRIMARY KEY, value int8, used int8 UNIQUE);
SELECT expmap_create_type('int8', 'exparray_int8', 'groups_int8'), expmap_create_type('text', 'exparray_int8', 'groups_text') \gset
CALL define_for_each_type($$
    CREATE OR REPLACE FUNCTION counted(m expmap_ELEMENT_int8, x ELEMENT) RETURNS expmap_ELEMENT_int8 LANGUAGE plpgsql
    AS 'BEGIN m[x] := 1; RETURN m; END'$$);

-- Each way has its own setup, which a case holds as one statement.
CREATE FUNCTION by_way(ours text, usual text, best text DEFAULT 'NULL;') RETURNS text LANGUAGE sql
RETURN format($$CASE 'WAY' WHEN 'ours' THEN %s WHEN 'usual' THEN %s ELSE %s END CASE;$$, ours, usual, best);

\set variables 'm expmap_ELEMENT_int8; other expmap_ELEMENT_int8; keys TYPE; items exparray_int8; got int8; y ELEMENT; r record; '
\set variables :variables 'ages expmap_int8_ELEMENT; g groups_ELEMENT; h hstore; document jsonb;'
\set fill 'FOR j IN 1 .. n LOOP m[a[j]] := j; END LOOP;'
\set fill_arrays 'keys := a[:]; items := exparray_fill(1::int8, n); FOR j IN 1 .. 40 LOOP got := exparray_position(keys, a[n]); END LOOP;'
\set fill_table 'TRUNCATE keyed_ELEMENT; INSERT INTO keyed_ELEMENT SELECT DISTINCT unnest(a), 1;'
\set pick 'x := a[1 + i * 7919::int8 % n];'

INSERT INTO cases (section, name, element, size, turns, usual_turns, best_turns, variables, setup, ours, usual, usual_name,
                   best, best_name, target, best_target, usual_is_exparray)
SELECT 'maps', name, element, 100000, 100000, usual_turns, 5, :'variables', setup, ours, usual, usual_name, best, best_name,
       target, best_target, true
FROM (VALUES
    (1, 'add a key', 100000, $$keys := '{}'; items := '{}';$$, 'm[a[i]] := i;',
     'x := a[i]; k := exparray_position(keys, x);
      IF k IS NULL THEN keys := keys || x; items := items || i; ELSE items[k] := i; END IF;', 'two exparrays',
     NULL, NULL, 1.5, NULL::float8),
    (2, 'read a key', 100000, by_way(:'fill', :'fill_arrays'), 'got := m[a[i]];', 'got := items[exparray_position(keys, a[i])];',
     'two exparrays', NULL, NULL, 1.2, NULL),
    (3, 'count', 20000, by_way(:'fill', :'fill_table'), 'x := a[i]; m[x] := m[x] + 1;',
     'x := a[i]; INSERT INTO keyed_ELEMENT AS t VALUES (x, 1) ON CONFLICT (key) DO UPDATE SET value = t.value + 1;',
     'table', NULL, NULL, 15, NULL),
    (4, 'count', 20, by_way(:'fill', $$h := hstore(a::text[], array_fill('1'::text, ARRAY[n]));$$,
                            'document := (SELECT jsonb_object_agg(key, 1) FROM unnest(a) AS key);'),
     'x := a[i]; m[x] := m[x] + 1;', 'x := a[i]; h[x::text] := h[x::text]::int8 + 1;', 'hstore',
     'x := a[i]; document[x::text] := to_jsonb(document[x::text]::int8 + 1);', 'jsonb', 1000, 1000),
    (5, 'LRU cache of half the keys', 20000,
     by_way('FOR j IN 1 .. n / 2 LOOP m[a[j]] := j; other[a[j]] := -j; ages[-j] := a[j]; END LOOP; got := expmap_first_key(ages);',
            'TRUNCATE cache_ELEMENT; INSERT INTO cache_ELEMENT SELECT a[j], j, -j FROM generate_series(1, n / 2) AS j; k := -n;'),
     :'pick' || '
     got := m[x];
     IF got IS NULL THEN
         got := expmap_first_key(ages);
         y := ages[got];
         m := expmap_delete(m, y); other := expmap_delete(other, y); ages := expmap_delete(ages, got);
         m[x] := i;
     ELSE
         ages := expmap_delete(ages, other[x]);
     END IF;
     other[x] := i; ages[i] := x;',
     :'pick' || '
     UPDATE cache_ELEMENT SET used = i WHERE key = x RETURNING value INTO got;
     IF NOT FOUND THEN
         DELETE FROM cache_ELEMENT WHERE used = (SELECT min(used) FROM cache_ELEMENT WHERE used > k) RETURNING used INTO k;
         INSERT INTO cache_ELEMENT VALUES (x, i, i);
     END IF;', 'table', NULL, NULL, 10, NULL),
    -- The table gets few turns, as its search for the first key passes over all that it has deleted.
    (6, 'order book', 200,
     by_way(:'fill' || 'x := expmap_first_key(m);', :'fill_table')
     || 'b := ARRAY(SELECT RANDOM_ELEMENT FROM generate_series(1, turns)); b[1] := b[1];',
     'm[b[i]] := i; m := expmap_delete(m, expmap_first_key(m));',
     'x := b[i]; INSERT INTO keyed_ELEMENT VALUES (x, i) ON CONFLICT (key) DO UPDATE SET value = i;
      DELETE FROM keyed_ELEMENT WHERE key = (SELECT min(key) FROM keyed_ELEMENT);', 'table', NULL, NULL, 10, NULL)
) AS works (place, name, usual_turns, setup, ours, usual, usual_name, best, best_name, target, best_target),
  unnest('{int8,text}'::text[]) AS element
ORDER BY place, element;
UPDATE cases SET setup = replace(setup, 'RANDOM_ELEMENT', random_element(element)) WHERE section = 'maps';

-- At a million entries beside ten thousand. Keys are taken in no order.
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray)
SELECT 'map costs', name, element, size, turns, :'variables',
       by_way(CASE WHEN code ~ '\mg\[' THEN $$FOR j IN 1 .. n LOOP g[a[j]] := '{}'; END LOOP;$$ ELSE :'fill' END
              || CASE WHEN code ~ '_key|entries|x, x' THEN 'y := expmap_first_key(m);' ELSE '' END, 'NULL;'),
       :'pick' || code, :'pick', 'picking the key', true
FROM (VALUES
    (1, 'm[k]', 200000, 'got := m[x];'),
    (2, 'm[k] := v', 200000, 'm[x] := i;'),
    (3, 'expmap_has', 200000, 'k := expmap_has(m, x)::int;'),
    (4, 'delete and put', 200000, 'm := expmap_delete(m, x); m := expmap_put(m, x, i);'),
    (5, 'm[k] := m[k] || x', 100000, 'g[x] := g[x] || i;'),
    (6, 'cardinality', 200000, 'k := cardinality(m);'),
    (7, 'first and last key', 200000, 'y := expmap_first_key(m); y := expmap_last_key(m);'),
    (8, 'next key, in a walk', 200000, 'y := coalesce(expmap_next_key(m, y), x);'),
    (9, 'next key of any', 200000, 'y := expmap_next_key(m, x);'),
    (10, 'previous key, between edits', 200000, 'm := expmap_delete(m, x); y := expmap_prev_key(m, x); m[x] := i;'),
    (11, 'an edit in a callee', 200000, 'm := counted(m, x);'),
    (12, 'n := m', 200000, 'other := m;'),
    (13, 'm[k] in a query', 20000, 'PERFORM FROM keyed WHERE id = m[x];'),
    (14, 'branch: put', 200000, 'other := expmap_put(m, x, i);'),
    (15, 'branch: delete, and read both', 200000, 'other := expmap_delete(m, x); got := m[x] + other[x];'),
    (16, 'branch: delete, and walk', 200000, 'other := expmap_delete(m, x); y := expmap_first_key(other);'),
    (17, 'm[k] := (SELECT ...)', 20000, 'm[x] := (SELECT id FROM keyed WHERE id = 7);'),
    (18, 'expmap_take of three keys', 50000, 'other := expmap_take(m, ARRAY[x, a[1], a[2]]);'),
    (19, 'delete a range of one, and put', 100000, 'm := expmap_delete(m, x, x); m[x] := i;'),
    (20, 'expmap_entries under a LIMIT', 10000, 'PERFORM expmap_entries(m) LIMIT 5;')
) AS operations (place, name, turns, code), unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY place, element, size;

-- The keys are sorted, so that each range has eleven.
CALL define_for_each_type('CREATE TABLE IF NOT EXISTS ranged_ELEMENT (size int, map expmap_ELEMENT_int8)');
INSERT INTO cases (section, name, element, size, turns, variables, setup, ours, usual, usual_name, usual_is_exparray, atomic)
SELECT 'map costs', name, element, size, turns, :'variables', 'a := exparray_sort(a COLLATION);' || by_way(setup, 'NULL;'),
       pick || code, pick, 'picking the key', true, atomic
FROM (VALUES
    ('eleven keys by range', 100000, :'fill' || 'y := expmap_first_key(m);', 'other := m[x:y];', true),
    ('eleven keys by range, stored', 200,
     'INSERT INTO ranged_ELEMENT SELECT n, (SELECT expmap_agg(key, 1) FROM unnest(a) AS key)
      WHERE NOT EXISTS (SELECT FROM ranged_ELEMENT WHERE size = n);',
     'COMMIT; SELECT map[x:y] INTO other FROM ranged_ELEMENT WHERE size = n;', false)
) AS operations (name, turns, setup, code, atomic),
  CAST('k := 1 + i * 7919::int8 % (n - 10); x := a[k]; y := a[k + 10];' AS text) AS pick,
  unnest('{int8,text}'::text[]) AS element, unnest('{10000,1000000}'::int[]) AS size
ORDER BY name, element, size;
UPDATE cases SET setup = replace(setup, 'COLLATION', CASE element WHEN 'text' THEN 'COLLATE "C"' ELSE '' END)
WHERE section = 'map costs';

-- Adds, reads and walks keys that are chosen to hurt, beside random ones of their length.
INSERT INTO cases (section, name, element, size, per_turn, variables, setup, ours, usual_name, usual_is_exparray, target)
SELECT 'hard keys', name, element, 100000, 100000, :'variables',
       by_way(format(keys, hard), format(keys, easy)) || 'a[1] := a[1];',
       :'fill' || 'FOR j IN 1 .. n LOOP got := m[a[j]]; y := expmap_next_key(m, a[j]); END LOOP;', 'random keys', true, 1 / 3.0
FROM (VALUES
    ('multiples of 2^32', 'int8', '(j * 7919::int8 % n) << 32', random_element('int8')),
    ('sorted', 'int8', 'j', random_element('int8')),
    ('reversed', 'int8', '-j', random_element('int8')),
    ('a long common prefix', 'text', $$repeat('p', 200) || md5(j::text)$$, $$md5(j::text) || repeat('p', 200)$$),
    ('sorted', 'text', $$to_char(j, 'FM000000000000')$$, random_element('text')),
    ('reversed', 'text', $$to_char(n - j, 'FM000000000000')$$, random_element('text'))
) AS kinds (name, element, hard, easy), CAST('a := ARRAY(SELECT %s FROM generate_series(1, n) AS j);' AS text) AS keys;

INSERT INTO cases (section, name, element, size, variables, setup, ours, usual, usual_name, usual_is_exparray, most_bytes)
SELECT 'map memory', name, 'int8', 100000, :'variables', 'memory_before := memory_in_use();', :'fill' || code, 'NULL;', '', true, bytes
FROM (VALUES ('filled', '', 64), ('ordered', 'x := expmap_first_key(m);', 96),
             ('after ten million adds and deletes',
              'FOR j IN 1 .. 5000000 LOOP m[hashint8extended(j, 0)] := j; m := expmap_delete(m, expmap_first_key(m));
                   IF j % 10000 = 0 THEN bytes := greatest(bytes, memory_in_use()); END IF;
               END LOOP;', 96)) AS stages (name, code, bytes);
