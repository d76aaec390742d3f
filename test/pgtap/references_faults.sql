-- Fails each allocation of a write through a reference in turn, and sees that memory is given back.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT format('ref_other_%s', pg_backend_pid()) AS other \gset
CREATE ROLE :other;
SELECT exparray_store('session:a'::exparray_int8_ref, '{1}') \gset
SET ROLE :other;
SELECT exparray_store('session:a'::exparray_int8_ref, '{2}') \gset
DISCARD ALL;
DROP ROLE :other;
SELECT no_plan();
SELECT is(probe_contexts(), 1, 'DISCARD ALL frees the collections of every role, and leaves their table');

SELECT expmap_create_type('text', 'exparray_int8', 'lists') \gset
CREATE TABLE outcomes (statement text, failures int, problems text[]);
SELECT format($code$DO $do$
    DECLARE
        q exparray_text_ref := '%1$s:q'; g lists_ref := '%1$s:g'; a exparray_text;
        before text; wanted text; failures int := 0; problems text[] := '{}'; has_failed bool := true;
    BEGIN
        FOR step IN 0 .. 1000 LOOP
            q[:] := NULL; g[:] := NULL; a := NULL;
            COMMIT;
            IF probe_contexts() > 1 THEN problems := problems || format('step %%s: a context is left', step); END IF;
            EXIT WHEN NOT has_failed;
            %2$s;
            before := concat(q[:], g::lists, a);
            BEGIN
                PERFORM probe_fail_at(step);
                %3$s;
                PERFORM probe_fail_at(0);
                has_failed := step = 0;
            EXCEPTION WHEN out_of_memory THEN
                failures := failures + 1;
                IF concat(q[:], g::lists, a) <> before THEN problems := problems || format('step %%s: changed', step); END IF;
                %3$s;
            END;
            wanted := coalesce(wanted, concat(q[:], g::lists, a));
            IF concat(q[:], g::lists, a) <> wanted THEN problems := problems || format('step %%s: wrong', step); END IF;
        END LOOP;
        INSERT INTO outcomes VALUES (%3$L, failures, problems);
    END $do$ $code$, scope, scene, statement)
FROM unnest('{session,transaction}'::text[]) AS scope,
     unnest(ARRAY['NULL', $$q[:] := '{a,b}'; g['a'] := exparray_fill(1::int8, 300); g['a'][1] := 2$$]) AS scene,
     unnest(ARRAY[$$q[3] := 'c'$$, $$q[:] := q || 'c'::text$$, $$g['a'][2] := 3$$, $$g['b'] := '{1}'$$,
                  $$g[:] := expmap_put(g, 'c', '{}')$$, $$PERFORM exparray_store(q, '{z}')$$, $$q[1] := 'y'; a := q$$]) AS statement \gexec
SELECT is(ARRAY(SELECT unnest(problems) FROM outcomes AS o WHERE o.statement = s.statement LIMIT 3), '{}',
          format('%s survives %s failures', statement, sum(failures)))
FROM outcomes AS s GROUP BY statement;
SELECT is_empty('SELECT statement FROM outcomes WHERE failures = 0', 'each had some');

CREATE FUNCTION memory_after(turn text, turns int) RETURNS int8 LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($f$DO $d$ DECLARE q exparray_text_ref := 'session:q'; m lists_ref := 'session:m'; own exparray_text_ref;
                         BEGIN FOR i IN 1 .. %s LOOP %s; END LOOP; END $d$ $f$, turns, turn);
    RETURN probe_memory();
END $$;
SELECT exparray_store('session:q'::exparray_text_ref, exparray_fill('x'::text, 1000)) \gset
SELECT cmp_ok(memory_after(turn, CASE WHEN :slow THEN 1000 ELSE 50000 END), '<', 500000::int8, turn) FROM unnest(ARRAY[
    'q[1 + i % 1000] := i', 'q[:] := q[2:] || q[1]', 'm[(i % 50)::text][1] := i', $$m['row'] := m['row'][2:] || i$$,
    'BEGIN q[7] := i; EXCEPTION WHEN raise_exception THEN END',
    $$BEGIN q[7] := i; q[8] := i; RAISE 'no'; EXCEPTION WHEN raise_exception THEN END$$,
    'own := exparray_new_ref(); own[1] := i; own[:] := NULL']) AS turn;
SELECT exparray_store('session:q'::exparray_text_ref, NULL), expmap_store('session:m'::lists_ref, NULL) \gset
SELECT count(exparray_store(exparray_new_ref()::exparray_int8_ref, '{1}')) FROM generate_series(1, 1000) \gset
SELECT cmp_ok(probe_memory(), '<', 20000::int8, 'the end of a transaction frees its collections');

SELECT * FROM finish();
