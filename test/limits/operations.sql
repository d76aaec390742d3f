-- The operations that take long on a large array, as PL/pgSQL. They are given:
--
--   a, b    n elements each, expanded and in random order; b has a few NULLs
--   x       an element that is in neither
--   places  n random subscripts
--   c, d    variables for results, NULL at first; m is such a map, g such a grid, and kept an empty reference
--
-- {T} is the exparray type, and {E} its element's. A statement may narrow what is metered with
-- started() and stopped(), to leave out the server's own copying. started() also hides a flat variable,
-- which would be expanded before the next statement, even in the handler of a cancel. Loops run only for "scale".

CREATE TABLE operations (
    place serial, name text, statement text, setup text, elements text DEFAULT '',
    is_loop bool DEFAULT false,
    may_wait bool DEFAULT false -- docs/guarantees.md says that a cancel can
);

-- A value with a store of its own, and no room to spare.
\set own 'c := exparray_reverse(b);'

INSERT INTO operations (name, statement, setup) VALUES
    ('flatten', 'c := a', NULL),
    ('expand', 'c := exparray_cat(c, NULL)', 'c := b;'),
    ('flat slice', 'c := c[2:]', 'c := b;'),
    ('flat =', 'done := c = b', 'c := b;'),
    ('flat max', 'done := exparray_max(c) IS NULL', 'c := b;'),
    ('stored max', 'done := exparray_max(c) IS NULL', 'c := stored(b);'),
    ('stored slice', 'c := c[2:]', 'c := stored(b);'),
    ('free', 'c := NULL', :'own'),
    ('output', 'string := textin(stopped({T}_out(b)))', NULL),
    ('input', 'done := stopped({T}_in(started(textout(string)))) IS NULL',
     'string := coalesce(string, b::text);'),
    ('send', $$bytes := stopped({T}_send(b)) || '\x00'$$, 'string := NULL;'),
    ('receive', 'done := stopped(receive(bytes, c)) IS NULL',
     $$bytes := coalesce(bytes, {T}_send(b) || '\x00');$$),
    ('to array', 'done := exparray_to_array(b) IS NULL', 'bytes := NULL;'),
    ('from array', 'c := exparray(started(exparray_to_array(b)))', NULL),
    ('to json', 'done := b::json IS NULL', NULL),
    ('to jsonb', 'document := stopped(b::jsonb)', NULL),
    ('from jsonb', 'c := document::{T}',
     'IF document IS NULL THEN document := b::jsonb; END IF;'),
    ('to_string', $$done := exparray_to_string(b, ',', '') IS NULL$$, 'document := NULL;'),
    ('unnest', 'PERFORM count(*) FROM (SELECT unnest(b)) AS rows', NULL),
    ('subscripts', 'PERFORM count(*) FROM (SELECT exparray_subscripts(b)) AS rows', NULL),
    ('agg', 'PERFORM stopped(exparray_agg(x)) IS NULL FROM (SELECT generate_series(1, n)) AS rows',
     NULL),
    ('cat_agg', 'PERFORM stopped(exparray_cat_agg(b)) IS NULL', NULL),

    ('fill', 'c := exparray_fill(x, n)', NULL),
    ('pad', 'c[1] := x; c[n] := x', NULL),
    ('cat', 'c := c || b', :'own'),
    ('cat in front', 'c := b[:n / 3] || c', :'own'),
    ('slice', 'c := b[:n / 3]', NULL),
    ('assign a slice', 'c[2:n] := b', :'own'),
    ('grow at the back', 'c := c || x', :'own'),
    ('grow at the front', 'c := x || c', :'own'),
    ('insert', 'c := exparray_insert(c, n / 2, x)', :'own'),
    ('delete', 'c := exparray_delete(c, n / 4, n / 4)', :'own'),
    ('pop most', 'c := exparray_pop(c, n / 3); c := exparray_pop(c, n / 3); c[1] := x', :'own'),
    ('old version', 'd := exparray_swap(c, 1, 2); done := c[1] IS NULL', :'own'),
    ('undo', 'd := exparray_delete(c, n / 4); d := NULL; done := c[1] IS NULL', :'own'),
    ('reverse', 'c := exparray_reverse(b)', NULL),
    ('take', 'c := exparray_take(b, places)', NULL),
    ('shuffle', 'c := exparray_shuffle(b)', NULL),
    ('sample', 'c := exparray_sample(b, n / 10)', NULL),

    ('position', 'done := exparray_position(a, x) IS NULL', NULL),
    ('positions', 'done := exparray_positions(c, x) IS NULL', 'c := exparray_fill(x, n);'),
    ('build an index', 'FOR i IN 1..40 LOOP done := exparray_has(c, x); END LOOP', :'own'),
    ('index equal elements', 'FOR i IN 1..40 LOOP done := exparray_has(c, x); END LOOP',
     'c := exparray_fill(a[1], n);'),
    ('unique', 'c := exparray_unique(b)', NULL),
    ('diff', 'done := exparray_diff(b, b) IS NULL', NULL),
    ('remove', 'c := exparray_remove(b, NULL)', NULL),
    ('replace', 'c := exparray_replace(b, a[1], x)', NULL),
    ('=', 'done := b = b', NULL),
    ('<', 'done := a < a', NULL),
    ('hash', 'done := exparray_hash(b) IS NULL', NULL),
    ('hash_extended', 'done := exparray_hash_extended(b, 1) IS NULL', NULL),
    ('@>', 'done := a @> a', NULL),
    ('&&', 'done := a && c', 'c := exparray_fill(x, n);'),
    ('min', 'done := exparray_min(a) IS NULL', NULL),
    ('max', 'done := exparray_max(b) IS NULL', NULL),
    ('heapify', 'c := exparray_heapify(a)', NULL),
    ('sort', 'sorted := exparray_sort(a)', NULL),
    ('argsort', 'done := exparray_argsort(b, true) IS NULL', NULL);

-- These begin with a sort, which is metered above. Sorted input gets them to the rest sooner.
INSERT INTO operations (name, statement, setup)
SELECT name, 'c := ' || call, 'IF sorted IS NULL THEN sorted := exparray_sort(a); END IF;'
FROM (VALUES
    ('insert_sorted', 'exparray_insert_sorted(sorted, sorted[n / 2])'),
    ('distinct', 'exparray_distinct(sorted)'),
    ('union', 'exparray_union(sorted[:n / 2], sorted[n / 2:])'),
    ('intersect', 'exparray_intersect(sorted, sorted)'),
    ('except', 'exparray_except(sorted, sorted[:n / 10])')
) AS calls (name, call);

INSERT INTO operations (name, statement, elements) VALUES
    ('sum', 'done := exparray_sum(b) IS NULL', 'int8|numeric'),
    ('avg', 'done := exparray_avg(b) IS NULL', 'int8|numeric'),
    ('cumsum', 'done := exparray_cumsum(b) IS NULL', 'int8|numeric'),
    ('-', 'done := a - b IS NULL', 'int8|numeric'),
    ('dot', 'done := exparray_dot(a, b) IS NULL', 'int8|numeric'),
    ('median', 'done := exparray_median(b) IS NULL', 'int8|numeric'),
    ('stddev', 'done := exparray_stddev(b) IS NULL', 'int8|numeric'),
    ('sum_agg', 'PERFORM stopped(exparray_sum_agg(b)) IS NULL FROM generate_series(1, 2)',
     'int8|numeric'),
    ('filter', $$c := exparray_filter(b, '<', a[1])$$, ''),
    ('where', $$done := exparray_where(b, '<', a[1]) IS NULL$$, ''),
    ('moving', 'done := exparray_moving(b, 1000) IS NULL', 'int8|numeric'),
    ('moving max', $$done := exparray_moving(b, 1000, 'max') IS NULL$$, 'int8'),
    ('downsample', 'done := exparray_downsample(b, 10) IS NULL', 'int8|numeric'),
    ('deltas', 'done := exparray_deltas(b) IS NULL', 'int8|numeric'),
    ('histogram', 'done := exparray_histogram(b, 0, 1e6, 100) IS NULL', 'int8|numeric'),
    ('top', 'c := exparray_top(b, 10)', ''),
    ('argmax', 'done := exparray_argmax(b) IS NULL', ''),
    ('fill_forward', 'c := exparray_fill_forward(b)', ''),
    ('apply', $$c := exparray_apply(b, 'abs(int8)')$$, 'int8'),
    ('cast to float8', 'done := b::exparray_float8 IS NULL', 'int8');

INSERT INTO operations (name, statement, setup, elements) VALUES
    ('- in place', 'c := c - a', 'c := exparray_reverse(a);', 'int8'),
    ('* in place', 'c := c * 1', :'own', 'int8'),
    ('/ by a number', 'c := c / 3', :'own', 'int8');

\set packed 'c := (SELECT b::{T}(packed));'
INSERT INTO operations (name, statement, setup) VALUES
    ('pack', rtrim(:'packed', ';'), NULL),
    ('pack a flat value', 'c := (SELECT c::{T}(packed))', 'c := b;'),
    ('unpack', 'c := exparray_cat(c, NULL)', :'packed'),
    ('packed slice', 'c := c[2:]', :'packed'),
    ('packed storage', 'PERFORM exparray_storage(c)', :'packed'),
    ('pack repeated elements', 'c := (SELECT c::{T}(packed))', 'c := exparray_take(b, places / (n / 3000) + 1);'),
    ('unpack them', 'c := exparray_cat(c, NULL)', 'c := (SELECT exparray_take(b, places / (n / 3000) + 1)::{T}(packed));'),
    ('packed max', 'done := exparray_max(c) IS NULL', :'packed'),
    ('packed filter', $$d := exparray_filter(c, '<', a[1])$$, :'packed'),
    ('store by reference', 'kept[:] := started(c)', 'c := b;'),
    ('undo by reference', $$BEGIN kept[:] := exparray_delete(kept, n / 4); RAISE 'undo'; EXCEPTION WHEN raise_exception THEN END; done := kept[1] IS NULL$$,
     'kept[:] := b;'),
    ('open a row', 'g[1][1] := NULL', 'g[1] := a;'),
    ('close a row', 'done := exparray_pop(g, 0) IS NULL', 'g[1] := a; g[1][1] := NULL;'),
    ('from a matrix', 'g := started(exparray_to_matrix(g))::grid_{E}', 'g := array_fill(x, ARRAY[n / 10, 10]);'),
    ('to a matrix', 'done := exparray_to_matrix(g) IS NULL', 'g := array_fill(x, ARRAY[n / 10, 10]);');

-- whole is a flat map from a's elements to their subscripts. One that is filled has not been sorted yet.
\set whole 'IF whole IS NULL THEN FOR i IN 1..n LOOP m[a[i]] := i; END LOOP; whole := m; m := NULL; END IF;'
\set filled 'FOR i IN 1..n LOOP m[a[i]] := i; END LOOP;'
\set expanded :whole 'm := expmap_put(started(whole), x, 0);'
INSERT INTO operations (name, statement, setup, elements) SELECT 'map: ' || name, statement, setup, 'int8|text' FROM (VALUES
    ('flatten', 'whole := m', :'filled'),
    ('order', 'done := expmap_first_key(m) IS NULL', :'filled'),
    ('expand', 'm := expmap_put(started(whole), x, 0)', :'whole'),
    ('old version', 'done := expmap_has(expmap_put(m, a[1], 0), x) AND expmap_has(expmap_put(m, a[2], 0), x)', :'expanded'),
    ('from arrays', 'done := stopped(expmap(a::{E}[], started(places::int8[]))) IS NULL', NULL),
    ('agg', 'PERFORM stopped(expmap_agg(e, 1::int8)) IS NULL FROM (SELECT unnest(a)) AS rows (e)', NULL),
    ('keys', 'done := expmap_keys(m) IS NULL', :'expanded'),
    ('range', 'done := m[expmap_first_key(m):] IS NULL', :'expanded'),
    ('delete a range', 'm := expmap_delete(m, expmap_first_key(m), expmap_last_key(m))', :'expanded'),
    ('take', 'done := expmap_take(whole, a) IS NULL', :'whole'),
    ('entries', 'PERFORM count(*) FROM (SELECT expmap_entries(whole)) AS rows', :'whole'),
    ('||', 'm := m || whole', :'expanded'),
    ('=', 'done := whole = whole', :'whole'),
    ('<', 'done := whole < whole', :'whole'),
    ('@>', 'done := whole @> whole', :'whole'),
    ('+', 'm := m + whole', :'expanded'),
    ('sum_agg', 'PERFORM stopped(expmap_sum_agg(whole)) IS NULL FROM generate_series(1, 2)', :'whole'),
    ('count', 'done := expmap_count(b) IS NULL', NULL),
    ('cast', 'done := whole::expmap_{E}_float8 IS NULL', :'whole'),
    ('pack', 'm := (SELECT whole::expmap_{E}_int8(packed))', :'whole'),
    ('unpack', 'm := expmap_put(m, x, 0)', :'whole' || 'm := (SELECT whole::expmap_{E}_int8(packed));'),
    ('hash', 'done := expmap_hash(whole) IS NULL', :'whole'),
    ('diff', 'done := expmap_diff(whole, whole) IS NULL', :'whole'),
    ('output', 'string := textin(stopped(expmap_{E}_int8_out(whole)))', :'whole'),
    ('input', 'done := stopped(expmap_{E}_int8_in(started(textout(string)))) IS NULL',
     :'whole' || 'string := coalesce(string, whole::text);'),
    ('send', $$bytes := stopped(expmap_{E}_int8_send(whole)) || '\x00'$$, :'whole' || 'string := NULL;'),
    ('receive', 'done := stopped(receive(bytes, m)) IS NULL',
     :'whole' || $$bytes := coalesce(bytes, expmap_{E}_int8_send(whole) || '\x00');$$),
    -- A jsonb holds 256 MB.
    ('to jsonb', 'document := stopped(m::jsonb)', 'bytes := NULL; FOR i IN 1..n / 2 LOOP m[a[i]] := 0; END LOOP;'),
    ('from jsonb', 'done := stopped(document::expmap_{E}_int8) IS NULL',
     'IF document IS NULL THEN FOR i IN 1..n / 2 LOOP m[a[i]] := 0; END LOOP; document := m::jsonb; END IF;')
) AS maps (name, statement, setup);

UPDATE operations SET may_wait = true WHERE name IN ('input', 'receive');

INSERT INTO operations (name, statement, setup, is_loop)
SELECT name, format('FOR i IN 1..n LOOP %s; END LOOP', turn), setup, true
FROM (VALUES
    ('append loop', 'c := c || x', NULL),
    ('prepend loop', 'c := x || c', NULL),
    ('assignment loop', 'c[i] := x', :'own'),
    ('pop loop', 'c := exparray_pop(c)', :'own'),
    ('queue loop', 'c := c[2:] || x', :'own'),
    ('look-up loop', 'done := exparray_has(c, a[i])', :'own'),
    ('stored read loop', 'done := c[i] IS NULL', 'c := stored(b);'),
    ('packed read loop', 'done := c[i] IS NULL', :'packed'),
    ('row loop', 'g[1 + i % 2] := g[1 + i % 2] || x', NULL),
    ('reference loop', 'kept[i] := x', NULL),
    ('map: add loop', 'm[a[i]] := i', NULL),
    ('map: delete loop', 'm := expmap_delete(m, expmap_first_key(m))', :'filled')
) AS loops (name, turn, setup);
