-- Loops that ask "have I seen this?" on each turn. keys holds values that are not in a, and the
-- time includes building the index.

CREATE FUNCTION keys_table(element text, size int) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass('keys_' || element) IS NULL THEN
        PERFORM setseed(0.25);
        EXECUTE format('CREATE UNLOGGED TABLE keys_%s AS SELECT array_agg(%s) AS v '
                       'FROM generate_series(1, %s)', element, random_element(element), size);
    END IF;
    RETURN 'keys_' || element;
END $$;

-- The first read of keys unpacks it, which must not be timed.
CREATE TABLE lookup_parts AS
SELECT 'keys ELEMENT[]; seen bool; c TYPE;' AS variables,
       $$PERFORM keys_table('ELEMENT', 1000000);
         SELECT v[:turns + 50] INTO keys FROM keys_ELEMENT;
         seen := keys[1] IS NULL;$$ AS setup;

-- array_position serves both kinds. ANY is the quicker way for a built-in array.
INSERT INTO cases (section, name, element, size, turns, usual_turns, best_turns, variables, setup,
                   ours, best, best_name, target)
SELECT 'look-ups', name, element, size, size, 2000000 / size, 2000000 / size, variables, setup,
       format(turn, 'array_position(a, x) IS NOT NULL'), format(turn, 'x = ANY (a)'), 'ANY',
       CASE WHEN size = 100000 THEN 1000 END
FROM lookup_parts, (VALUES
    (1, 'visited list', 'x := keys[i]; IF NOT %s THEN a := a || x; END IF;'),
    (2, 'sliding window', 'x := keys[i]; seen := %s; a := a[2:] || x;'),
    (3, 'a[i] := x', 'x := keys[i]; seen := %s; a[i] := x;')
) AS loops (place, name, turn),
    unnest('{int8,text,uuid}'::text[]) AS element, unnest('{10000,100000,1000000}'::int[]) AS size
ORDER BY place, element, size;

-- A list that never changes, from each kind of source.

CREATE FUNCTION search_all(a anyelement, keys anycompatiblearray, turns int) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    place int;
BEGIN
    FOR i IN 1 .. turns LOOP
        place := array_position(a, keys[i]);
    END LOOP;
END $$;

SELECT format('CREATE TABLE list_%s_%2$s (v %s); ALTER TABLE list_%1$s_%2$s ALTER v SET STORAGE external',
              kind, element, type)
FROM unnest('{int8,text,uuid}'::text[]) AS element,
     LATERAL (VALUES ('ours', 'exparray_' || element), ('builtin', element || '[]')) AS kinds (kind, type)
\gexec

-- Each case is one turn, which makes all of the look-ups.
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, target)
SELECT 'look-ups', 'unchanged, ' || name, element, 100000, 200000, 20, variables,
       setup || 'TRUNCATE list_KIND_ELEMENT; INSERT INTO list_KIND_ELEMENT VALUES (a);' || source,
       code || ' EXIT;', 1000
FROM lookup_parts, CAST('FOR j IN 1 .. turns LOOP k := array_position(c, keys[j]); END LOOP;' AS text) AS loop,
     LATERAL (VALUES
    (1, 'SELECT INTO', $$SELECT a[:] INTO c FROM list_KIND_ELEMENT;$$, loop),
    (2, 'stored, in a variable', 'SELECT v INTO c FROM list_KIND_ELEMENT;', loop),
    (3, 'a cast', 'c := a::ELEMENT[];', loop),
    (4, 'c := a', 'c := a;', loop),
    (5, 'an argument', 'SELECT a INTO c FROM list_KIND_ELEMENT;', 'PERFORM search_all(c, keys, turns);'),
    (6, 'a constant',
     $$query := format('SELECT count(array_position(%L::TYPE, x)) FROM (SELECT unnest($1)) AS s (x)', a);
       EXECUTE 'PREPARE searches AS ' || replace(query, '$1', format('%L::ELEMENT[]', keys[:turns]));$$,
     $$EXECUTE 'EXECUTE searches'; DEALLOCATE searches;$$),
    (7, 'a parameter', 'SELECT a INTO c FROM list_KIND_ELEMENT; keys := keys[:turns];
                         SET LOCAL plan_cache_mode = force_generic_plan;',
     'PERFORM count(array_position(c, key)) FROM (SELECT unnest(keys)) AS s (key);'),
    (8, 'stored, in a join', 'keys := keys[:turns];',
     'PERFORM count(array_position(v, key)) FROM list_KIND_ELEMENT, unnest(keys) AS key;')
) AS sources (place, name, source, code), unnest('{int8,text,uuid}'::text[]) AS element
ORDER BY place, element;
UPDATE cases SET variables = variables || ' query text;' WHERE name = 'unchanged, a constant';

-- A visited list from empty to 100,000, beside what people use in its place. jsonb and hstore copy
-- the whole value on each turn, so they only add 20 keys to a full one.
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, usual,
                   usual_name, target)
SELECT 'sets', 'visited list', element, 100000, 100000, usual_turns,
       variables || ' document jsonb; store hstore;', setup || fill,
       'x := keys[i]; IF NOT exparray_has(b, x) THEN b := b || x; END IF;', 'x := keys[i];' || turn, name, 1
FROM lookup_parts, (VALUES
    ('temporary table', 100000,
     'DROP TABLE IF EXISTS visited; CREATE TEMP TABLE visited (key ELEMENT PRIMARY KEY);',
     'INSERT INTO visited VALUES (x) ON CONFLICT DO NOTHING;'),
    ('jsonb', 20, 'SELECT jsonb_object_agg(e::text, true) INTO document FROM unnest(a[:n / 2]) AS e;',
     'IF NOT document ? x::text THEN document := document || jsonb_build_object(x::text, true); END IF;'),
    ('hstore', 20, 'store := hstore(a[:n / 2]::text[], NULL::text[]);',
     'IF NOT store ? x::text THEN store := store || hstore(x::text, NULL); END IF;')
) AS others (name, usual_turns, fill, turn), unnest('{int8,text,uuid}'::text[]) AS element
ORDER BY element, name DESC;

-- What must not get slower, and what is chosen to hurt.
INSERT INTO cases (section, name, element, size, turns, usual_turns, variables, setup, ours, usual,
                   target)
SELECT 'hard look-ups', name, element, size, turns, least(turns, 40000000 / size), variables,
       setup || source, ours, usual, target
FROM lookup_parts, (VALUES
    ('one look-up', 'int8', 100000, 1, '', 'k := array_position(a, keys[i]);', NULL, 1),
    ('one look-up', 'text', 100000, 1, '', 'k := array_position(a, keys[i]);', NULL, 1),
    ('a short list', 'int8', 16, 100000, '', 'k := array_position(a, keys[i]);', NULL, 1),
    ('a short list', 'text', 16, 100000, '', 'k := array_position(a, keys[i]);', NULL, 1),
    ('all equal, absent', 'int8', 100000, 200, 'a := array_fill(x, ARRAY[n]);',
     'k := array_position(a, keys[i]); a[i] := x;', NULL, 0.5),
    ('all equal, present', 'int8', 100000, 100000,
     'a := array_fill(x, ARRAY[n]); FOR j IN 1 .. 50 LOOP k := array_position(a, keys[j]); END LOOP;',
     'k := array_position(a, x); a[n + 1 - i] := x;', NULL, 0.5),
    ('multiples of 2^32', 'int8', 100000, 200,
     'a := ARRAY(SELECT j::int8 << 32 FROM generate_series(1, n) AS j);',
     'k := array_position(a, (n + i)::int8 << 32);', NULL, 0.5),
    ('multiples of 2^32 + 1', 'int8', 100000, 200,
     'a := ARRAY(SELECT j * 4294967297 FROM generate_series(1, n) AS j);',
     'k := array_position(a, (n + i) * 4294967297);', NULL, 0.5),
    ('a prefix of 1,000 bytes', 'text', 10000, 30,
     $$a := ARRAY(SELECT repeat('p', 1000) || e FROM unnest(a) AS e);$$,
     $$k := array_position(a, repeat('p', 1000) || keys[i]);$$, NULL, 0.5),
    ('an insert in the middle', 'int8', 100000, 200, '',
     'k := array_position(a, keys[i]); a := exparray_insert(a, n / 2, x);',
     'k := array_position(a, keys[i]); a := a[:n / 2 - 1] || x || a[n / 2:];', 0.5),
    ('an insert in the middle', 'text', 100000, 50, '',
     'k := array_position(a, keys[i]); a := exparray_insert(a, n / 2, x);',
     'k := array_position(a, keys[i]); a := a[:n / 2 - 1] || x || a[n / 2:];', 0.5),
    ('a sixteenth overwritten', 'text', 100000, 50, 'b := a[:n / 16];',
     'k := array_position(a, keys[i]); a[1:n / 16] := b;', NULL, 0.5),
    ('a sixteenth shifted', 'int8', 100000, 200, 'b := a[:n / 16];',
     'k := array_position(a, keys[i]); a := a[n / 16 + 1:] || b;', NULL, 0.5),
    ('dropped once it is built', 'int8', 100000, 340, '',
     'k := array_position(a, keys[i]); IF i % 34 = 0 THEN a := a[:n / 2] || a[n / 2 + 1:]; END IF;',
     NULL, 0.5)
) AS patterns (name, element, size, turns, source, ours, usual, target);
