-- An old version takes the place of a newer one. Every version stays true, and memory is bounded.
\ir ../fixtures/slow.sql
CREATE EXTENSION probe;
SELECT no_plan();

-- Three maps branch from one another. The model of each is an array of values by key, 0 for none.
CREATE PROCEDURE branch_maps(sample anyelement, keys anycompatiblearray, turns int, INOUT wrong int) LANGUAGE plpgsql AS $$
DECLARE
    m1 sample%TYPE; m2 sample%TYPE; m3 sample%TYPE; m sample%TYPE;
    size int := cardinality(keys);
    v1 int8[] := array_fill(0, ARRAY[size]); v2 int8[]; v3 int8[]; v int8[];
    at int;
    dice float8;
BEGIN
    PERFORM setseed(0.25);
    FOR i IN 1..size BY 2 LOOP m1[keys[i]] := i; v1[i] := i; END LOOP;
    m2 := m1; m3 := m1; v2 := v1; v3 := v1;
    FOR turn IN 1..turns LOOP
        dice := random();
        IF dice < 0.6 THEN m := m1; v := v1; ELSIF dice < 0.8 THEN m := m2; v := v2; ELSE m := m3; v := v3; END IF;
        FOR edit IN 1..floor(random() * 3) LOOP
            at := 1 + floor(random() * CASE WHEN turn % 2 = 0 THEN 12 ELSE size END);
            IF random() < 0.5 THEN m[keys[at]] := turn; v[at] := turn; ELSE m := expmap_delete(m, keys[at]); v[at] := 0; END IF;
        END LOOP;
        dice := random();
        IF dice < 0.1 THEN m1 := m; v1 := v; ELSIF dice < 0.6 THEN m2 := m; v2 := v; ELSIF dice < 0.9 THEN m3 := m; v3 := v; END IF;

        at := 1 + floor(random() * 12);
        wrong := wrong + (ARRAY[coalesce(m1[keys[at]], 0), coalesce(m2[keys[at]], 0), coalesce(m3[keys[at]], 0)]
                          <> ARRAY[v1[at], v2[at], v3[at]])::int;
        IF turn % 3 = 0 THEN m := m1; v := v1; END IF;
        wrong := wrong + (expmap_next_key(m, keys[at])
                          IS DISTINCT FROM keys[(SELECT min(i) FROM generate_series(at + 1, 60) AS i WHERE v[i] <> 0)])::int;
        IF turn % 500 = 0 THEN
            wrong := wrong + (expmap_values(m2)::int8[] <> array_remove(v2, 0))::int;
            COMMIT;
        END IF;
    END LOOP;
END $$;

SELECT CASE WHEN :slow THEN 600 ELSE 6000 END AS turns \gset
SELECT array_agg(i::int8) AS numbers, array_agg(to_char(i, 'FM0000')) AS words FROM generate_series(1, 2000) AS i \gset
CALL branch_maps(NULL::expmap_int8_int8, :'numbers'::int8[], :turns, 0) \gset
SELECT is(:wrong, 0, 'maps with numbers for keys branch');
CALL branch_maps(NULL::expmap_text_int8, :'words'::text[], :turns, 0) \gset
SELECT is(:wrong, 0, 'maps with text for keys branch');

CREATE FUNCTION lent_across_a_return() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    a exparray_text := exparray_fill('old'::text, 2000);
    b exparray_text;
BEGIN
    b := a;
    b[1] := 'new';
    RETURN concat_ws(' ', b[1], (exparray_swap(a, 1, 2))[1], exparray_position(a, 'new'), b[1], exparray_position(b, 'new'), a[1]);
END $$;
SELECT is(lent_across_a_return(), 'new old new 1 old', 'an element outlasts the return of another version');

-- exparray_apply has a view of the newer version while the cursor searches the older one.
CREATE FUNCTION after_fetch(x int8) RETURNS int8 LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    pending refcursor := 'pending';
    position int;
BEGIN
    FETCH pending INTO position;
    RETURN x;
END $$;
CREATE FUNCTION view_beside_a_cursor() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_int8 := exparray_fill(1::int8, 2000);
    pending refcursor := 'pending';
BEGIN
    a[1] := 1;
    OPEN pending FOR SELECT exparray_position(a, i) FROM generate_series(1, 3) AS i;
    a[2] := 7;
    RETURN (exparray_apply(a, 'after_fetch(int8)'))[2];
END $$;
SELECT is(view_beside_a_cursor(), 7::int8, 'a cursor does not take over');

CREATE FUNCTION growth_of(statements text, turns int) RETURNS int8 LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE format($$CREATE OR REPLACE FUNCTION pg_temp.run() RETURNS int8 LANGUAGE plpgsql AS $run$
        DECLARE
            a exparray_text := exparray_fill('word'::text, 2000); b exparray_text; c exparray_text;
            m expmap_int8_int8 := (SELECT expmap_agg(k, k) FROM generate_series(1, 2000) AS k); n expmap_int8_int8;
            before int8 := probe_memory();
            most int8 := 0;
        BEGIN
            c := a || 'other'::text;
            FOR i IN 1..%s LOOP
                %s;
                IF i %% 997 = 0 THEN most := greatest(most, probe_memory() - before); END IF;
            END LOOP;
            RETURN most;
        END $run$ $$, turns, statements);
    RETURN pg_temp.run();
END $outer$;
SELECT :turns * 25 AS turns \gset
\getenv turns EXPARRAY_TEST_TURNS
SELECT cmp_ok(growth_of(statements, :turns), '<', 600000::int8, 'memory is bounded: ' || statements)
FROM unnest(ARRAY['b := exparray_swap(a, 1, 2 + i % 99)', 'b := a || i::text', 'b := a || i::text; IF i % 9 = 0 THEN a := b[2:]; END IF',
                  'b := a; b[1] := i; c := a; c[2] := i',
                  'a[1] := i; c[2] := i', 'n := expmap_put(m, -i, i)',
                  'n := expmap_put(expmap_delete(m, expmap_first_key(m)), 2000 + i, i); IF i % 3 = 0 THEN m := n; END IF'])
     AS statements;

CREATE FUNCTION bisect_old_version(a anyelement) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    old a%TYPE;
    before int8;
    place int;
BEGIN
    a[1] := a[1];
    old := a;
    a[500] := a[1];
    before := (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray store');
    place := exparray_bisect(old, old[500]);
    RETURN ROW(place, (SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'exparray store') - before);
END $$;
SELECT is(ARRAY[bisect_old_version(exparray_agg(i)), bisect_old_version(exparray_agg(i::numeric))], '{"(500,0)","(500,0)"}',
          'an old version is bisected where it lies') FROM generate_series(1, 10000) AS i;

SELECT finish();
