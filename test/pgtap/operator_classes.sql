-- Sorting, grouping, joining, indexing and partitioning, beside the same rows in built-in arrays.
\ir include/oracle.sql
SELECT no_plan();

SELECT results_eq($$
    SELECT amname::text COLLATE "default", count(*) FILTER (WHERE opcdefault AND amvalidate(c.oid))
    FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod
    JOIN exparray_types() ON type = opcintype
    GROUP BY 1 ORDER BY 1$$,
    $$VALUES ('btree', 14::int8), ('gin', 14), ('hash', 14)$$,
    'every type has three valid default classes');

-- Short lists with many repeats, NULL elements and other lower bounds; and a few long ones.
CREATE TABLE builtin_lists (id int, a int4[], words text[], floats float8[]);
INSERT INTO builtin_lists (id, a)
SELECT id, ARRAY(SELECT nullif(abs(hashint4(id * 7 + i)) % 6, 5)
                 FROM generate_series(1, id % 5) AS i)
FROM generate_series(1, CASE WHEN :'slow' THEN 60 ELSE 600 END) AS id;
UPDATE builtin_lists SET a[0] = 1 WHERE id % 7 = 0;
INSERT INTO builtin_lists (id, a)
VALUES (-1, NULL), (-2, NULL), (-3, array_fill(3, '{150}')), (-4, array_fill(3, '{150}'));
UPDATE builtin_lists SET words = a, floats = array_replace(a::float8[], 4, 'NaN');
UPDATE builtin_lists SET floats = array_replace(floats, 0, '-0') WHERE id % 2 = 0;

CREATE TABLE exp_lists (id int, a exparray_int4, words exparray_text, floats exparray_float8);
INSERT INTO exp_lists TABLE builtin_lists;
ANALYZE builtin_lists, exp_lists;

-- Tries a query on each column, in the place of %1$s, with some kinds of plan node turned off.
CREATE FUNCTION agrees(description text, query text, node text, disabled text[])
RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    queries text[] := ARRAY(SELECT format(query, c) FROM unnest('{a,words,floats}'::text[]) AS c);
BEGIN
    PERFORM set_config('enable_' || name, 'off', true) FROM unnest(disabled) AS name;
    RETURN NEXT is(array_agg(plan), NULL, description || ': plan')
    FROM unnest(queries) AS q, plan_of(q) AS plan WHERE plan !~ node;
    RETURN NEXT all_like_builtin(queries, description);
END
$$;

SELECT agrees('ORDER BY', 'SELECT id FROM exp_lists ORDER BY %s DESC, id', 'Sort', '{}');
SELECT agrees('DISTINCT by sorting',
              'SELECT count(*) FROM (SELECT DISTINCT %s FROM exp_lists) AS s',
              'Unique', '{hashagg}');
SELECT agrees('GROUP BY by hashing',
              'SELECT sum(id) FROM exp_lists GROUP BY %s ORDER BY min(id)', 'HashAgg', '{sort}');
SELECT agrees('EXCEPT', 'SELECT count(*) FROM (SELECT %1$s FROM exp_lists '
                        'EXCEPT ALL SELECT %1$s[2:] FROM exp_lists) AS s', 'SetOp', '{}');
SELECT agrees('window peers', 'SELECT rank() OVER (ORDER BY %s) FROM exp_lists ORDER BY id',
              'WindowAgg', '{}');

\set join 'SELECT count(*), sum(l.id * r.id) FROM exp_lists AS l JOIN exp_lists AS r '
\set join :join 'ON l.%1$s = r.%1$s[:]'
SELECT agrees('hash join', :'join', 'Hash Join', '{mergejoin,nestloop}');
SELECT agrees('merge join', :'join', 'Merge Join', '{hashjoin,nestloop}');

-- Indexes

CREATE PROCEDURE index_by(method name) LANGUAGE plpgsql AS $$
DECLARE
    name name;
BEGIN
    FOREACH name IN ARRAY '{a,words,floats}'::name[] LOOP
        EXECUTE format('DROP INDEX IF EXISTS by_%1$s; '
                       'CREATE INDEX by_%1$s ON exp_lists USING %2$s (%1$s)', name, method);
    END LOOP;

    -- Rows that arrive after the build, from expanded values.
    INSERT INTO exp_lists SELECT id + 1000, a[:], words[:], floats[:] FROM exp_lists WHERE id < 9;
    INSERT INTO builtin_lists
    SELECT id + 1000, a[:], words[:], floats[:] FROM builtin_lists WHERE id < 9;
END
$$;

-- The built-in table has no index, so that its answers come from the operators alone.
CREATE FUNCTION finds(method text, operator text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT agrees(format('%s %s', method, operator), format($query$
        SELECT ARRAY(SELECT id FROM exp_lists WHERE %%1$s %s sought ORDER BY id)
        FROM (SELECT %%1$s AS sought, id AS place FROM exp_lists WHERE id < 30) AS s
        ORDER BY place$query$, operator), 'Index Cond', '{seqscan}')
$$;

CALL index_by('btree');
SELECT finds('btree', operator) FROM unnest('{<,<=,=,>=,>}'::text[]) AS operator;
SELECT agrees('btree order',
              'SELECT %1$s = %1$s[:], cardinality(%1$s) FROM exp_lists ORDER BY %1$s',
              'Index Only Scan', '{sort,seqscan}');
CREATE EXTENSION amcheck;
SELECT lives_ok($$SELECT bt_index_parent_check(index, heapallindexed => true)
                  FROM unnest('{by_a,by_words,by_floats}'::regclass[]) AS index$$,
                'amcheck accepts the btrees');

CALL index_by('hash');
SELECT finds('hash', '=');

CALL index_by('gin');
SELECT finds('GIN', operator) FROM unnest('{@>,<@,&&,=}'::text[]) AS operator;
SELECT agrees('GIN, with the column on the right',
              $$SELECT id FROM exp_lists WHERE '{1,2}' <@ %s ORDER BY id$$,
              'Index Cond', '{seqscan}');

CREATE TABLE keys (a exparray_numeric PRIMARY KEY, seen int DEFAULT 1);
INSERT INTO keys VALUES ('{1,NULL}');
SELECT throws_ok($$INSERT INTO keys VALUES (exparray_append('{1.00}'::exparray_numeric, NULL))$$,
                 '23505', NULL, 'a unique index refuses an equal value');
SELECT lives_ok($$INSERT INTO keys VALUES ('[0:1]={1,NULL}')$$, 'but takes other bounds');
INSERT INTO keys VALUES ('{1,NULL}') ON CONFLICT (a) DO UPDATE SET seen = keys.seen + 1;
SELECT results_eq('SELECT seen FROM keys ORDER BY a', ARRAY[1, 2], 'ON CONFLICT');
CREATE TABLE referring (a exparray_numeric REFERENCES keys);
SELECT lives_ok($$INSERT INTO referring VALUES ('{1.0,NULL}')$$, 'a foreign key finds its row');
SELECT throws_ok($$INSERT INTO referring VALUES ('{1}')$$, '23503', NULL, 'or refuses the value');

-- Hashes are stored in indexes and decide partitions, so they must never change.

SELECT is_empty($$
    SELECT id FROM exp_lists
    WHERE exparray_hash(a) <> hash_array(a::int4[])
       OR exparray_hash_extended(words, 7) <> hash_array_extended(words::text[], 7)
       OR exparray_hash_extended(floats, 0)::bit(32) <> exparray_hash(floats)::bit(32)$$,
    'hashes are those of built-in arrays');

SELECT format('CREATE TABLE %s_parts (LIKE %1$s_lists) PARTITION BY HASH (words)', side),
       string_agg(format('CREATE TABLE %s_part_%s PARTITION OF %1$s_parts '
                         'FOR VALUES WITH (MODULUS 3, REMAINDER %2$s)', side, remainder), ';'),
       format('INSERT INTO %s_parts TABLE %1$s_lists', side)
FROM unnest('{exp,builtin}'::text[]) AS side, generate_series(0, 2) AS remainder
GROUP BY side \gexec
SELECT like_builtin('SELECT id, right(tableoid::regclass::text, 1) FROM exp_parts ORDER BY 1, 2',
                    'rows go to the same hash partitions');
SELECT like_builtin_by_plan($$SELECT id FROM exp_parts WHERE words = '{1}' ORDER BY id$$,
                            '^(?!.*Append).*exp_part_', 'pruning leaves one partition');

-- The slice lies in a longer run of zeros, where a scan that strays would see no difference.
SELECT is(exparray_cmp((exparray_insert(exparray_fill(0, 4000), place, 1))[1500:],
                       exparray_fill(0, 2502)), 1, 'one element decides the order: ' || place)
FROM unnest('{1500,2500,4001}'::int[]) AS place;

SELECT * FROM finish();
