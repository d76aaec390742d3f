-- Maps in a column with no modifier, beside jsonb for their size, and beside plain maps for their speed.

-- The ith key and value of each kind of map. r is a random number from 0 to 1.
CREATE TABLE map_kinds (place serial, kind text, type text, key text, value text, is_numbers bool);
INSERT INTO map_kinds (kind, type, key, value, is_numbers) VALUES
    ('labels', 'expmap_text_text', $$('{app,team,zone,tier,env,release,owner}'::text[])[1 + i % 7] || '_' || i / 7$$,
     $$('{prod,staging,eu-west-1,checkout,true,v1.14.2}'::text[])[1 + floor(r * 6)] || left('-' || floor(r * 1e6) % 1000, i % 5)$$, false),
    ('counters by id', 'expmap_int8_int8', '1000000 + 20 * i + floor(r * 20)::int8', 'floor(1 / (r * 1e4 % 1 + 1e-5))::int8', true),
    ('prices by id', 'expmap_int8_float8', 'i::int8', 'round(r * 500, 2)::float8', true),
    ('amounts by id', 'expmap_int8_numeric', '3 * i::int8', 'round(r * 500, 2)', true),
    ('paths', 'expmap_text_int8',
     $$'/usr/' || ('{lib,share/doc,include}'::text[])[1 + i % 3] || '/' || left(md5((i / 24)::text), 7) || '/' || left(md5(r::text), 4 + i % 6) || '.h'$$,
     'floor(exp(r * 14))::int8', false);

CREATE FUNCTION maps_of(of_kind text, entries int, row_count int) RETURNS text LANGUAGE sql
RETURN (SELECT format('SELECT expmap_agg(%s, %s) AS m FROM (SELECT g, i, random()::numeric AS r
                       FROM generate_series(1, %s) AS g, generate_series(1, %s) AS i) AS entries GROUP BY g', key, value, row_count, entries)
        FROM map_kinds WHERE kind = of_kind);

-- Fills the tables NAME_ours and NAME_usual with the same maps and one key of each.
CREATE PROCEDURE make_keyed_maps(name text, of_kind text, entries int, row_count int) LANGUAGE plpgsql AS $$
BEGIN
    IF to_regclass(name || '_ours') IS NULL THEN
        PERFORM setseed(0.5);
        EXECUTE format('CREATE UNLOGGED TABLE %1$s_ours AS
                        SELECT m, (expmap_keys(m))[1 + floor(random() * cardinality(m))] AS key FROM (%2$s) AS made;
                        CREATE UNLOGGED TABLE %1$s_usual AS SELECT m::%3$s(plain), key FROM %1$s_ours',
                       name, maps_of(of_kind, entries, row_count), (SELECT type FROM map_kinds WHERE kind = of_kind));
    END IF;
END $$;

-- Each row's map is read once, so no cache serves it.
INSERT INTO cases (section, name, element, size, per_turn, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'packed maps', format('one key of %s %s', to_char(entries, 'FM999,999'), kind), 'int8', row_count, row_count,
       format('CALL make_keyed_maps(%L, %L, %s, %s);', name, kind, entries, row_count),
       format('PERFORM count(t.m[t.key]) FROM %s_ours AS t;', name), format('PERFORM count(t.m[t.key]) FROM %s_usual AS t;', name),
       'plain', true, 1 / CASE WHEN is_numbers THEN 1.5 ELSE 3.5 END
FROM map_kinds, (VALUES (10, 5000), (50, 2000), (100, 1000), (300, 300), (1000, 100), (100000, 3)) AS sizes (entries, row_count),
     format('keyed_maps_%s_%s', place, entries) AS name
ORDER BY place, entries;

-- A value of the plain table's type needs no cast, so that INSERT does nothing to it.
CREATE UNLOGGED TABLE short_labels AS
SELECT g AS id, (SELECT coalesce(expmap_agg('label_' || i, 'value ' || g % 97), '{}') FROM generate_series(1, g % 21) AS i)::expmap_text_text(plain) AS m
FROM generate_series(1, 20000) AS g;
CREATE UNLOGGED TABLE short_counters AS
SELECT g AS id, (SELECT coalesce(expmap_agg(1000 * i + g % 97, g % 1000), '{}') FROM generate_series(1, g % 21) AS i)::expmap_int8_int8(plain) AS m
FROM generate_series(1, 20000) AS g;
CREATE TABLE written_labels_ours (id int, m expmap_text_text);
CREATE TABLE written_labels_usual (LIKE short_labels);
CREATE TABLE written_counters_ours (id int, m expmap_int8_int8);
CREATE TABLE written_counters_usual (LIKE short_counters);

INSERT INTO cases (section, name, element, size, per_turn, variables, setup, ours, usual, usual_name, usual_is_exparray, target)
SELECT 'packed maps', format('INSERT of 0 to 20 %s, %s', kind, way), 'int8', 20000, 20000, 'r record;',
       format('TRUNCATE written_%s_WAY;', kind), format(code, kind, 'ours'), format(code, kind, 'usual'), 'plain', true, 1 / 1.05
FROM unnest('{labels,counters}'::text[]) AS kind,
     (VALUES ('in bulk', 'INSERT INTO written_%1$s_%2$s TABLE short_%1$s;'),
             ('one at a time', 'FOR r IN TABLE short_%1$s LOOP INSERT INTO written_%1$s_%2$s VALUES (r.id, r.m); END LOOP;')) AS ways (way, code);
