-- A map or a grid that is nearly 1 GB refuses to grow by any road, and stays as it was.
\ir ../fixtures/slow.sql
SET jit = off;
SELECT exparray_create_type('exparray_text', 'grid'), expmap_create_type('text', 'exparray_text', 'groups') \gset

-- Ten pieces fit, and an eleventh does not. Tries each statement on the one variable v.
CREATE FUNCTION refusals(type text, filling text, summary text, VARIADIC statements text[])
RETURNS SETOF text LANGUAGE plpgsql AS $refusals$
BEGIN
    EXECUTE format($$
        CREATE OR REPLACE FUNCTION attempts() RETURNS SETOF text LANGUAGE plpgsql AS $body$
        DECLARE
            piece CONSTANT text := repeat(repeat('x', 1024), 100 * 1024);
            v %s;
            before text;
            state text;
        BEGIN
            FOR i IN 1 .. 10 LOOP %s; END LOOP;
            before := %s;
            %s
        END $body$ $$, type, filling, summary,
        (SELECT string_agg(format($$
            state := NULL;
            BEGIN %s; EXCEPTION WHEN OTHERS THEN state := SQLSTATE; END;
            RETURN NEXT is(ARRAY[state, %s], ARRAY['54000', before], %1$L);$$, statement, summary), '')
         FROM unnest(statements) AS statement));
    RETURN QUERY SELECT attempts();
END $refusals$;

SELECT plan(10);
\if :slow
SELECT skip('too long', 10);
\else
SELECT refusals('expmap_text_text', $$IF i <= 5 THEN v[i::text] := piece; ELSE v[i || piece] := ''; END IF$$,
                $$concat_ws(' ', cardinality(v), length(v['1']), expmap_has(v, 'new'))$$,
                $$v['new'] := piece$$, $$v[piece] := ''$$, $$v['1'] := piece || piece$$,
                $$v := v || expmap(ARRAY['new'], ARRAY[piece])$$);

SELECT refusals('groups', $$IF i <= 5 THEN v['a'] := v['a'] || piece; ELSE v[i || piece] := '{}'; END IF$$,
                $$concat_ws(' ', cardinality(v), cardinality(v['a']))$$,
                $$v['a'] := v['a'] || piece$$, $$v['a'][6] := piece$$, $$v['b'][1] := piece$$);

SELECT refusals('grid', 'v[1 + i % 2] := v[1 + i % 2] || piece',
                $$concat_ws(' ', cardinality(v), cardinality(v[1]), cardinality(v[2]))$$,
                'v[1] := v[1] || piece', 'v[2][6] := piece', 'v[3][1] := piece');
\endif
SELECT * FROM finish();
