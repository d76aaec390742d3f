-- The planner's rewrites change no answer, and keep the plans that a built-in array gets.
\ir include/oracle.sql
CREATE EXTENSION probe;
SELECT no_plan();

CREATE TABLE plain AS SELECT i AS id, i::int8 AS big FROM generate_series(1, 20000) AS i;
CREATE TABLE keyed AS TABLE plain;
CREATE INDEX ON keyed (id);
CREATE TABLE parts (id int8) PARTITION BY RANGE (id);
CREATE TABLE low PARTITION OF parts FOR VALUES FROM (0) TO (100);
CREATE TABLE high PARTITION OF parts FOR VALUES FROM (100) TO (100000);
INSERT INTO parts SELECT id FROM plain;
ANALYZE plain, keyed, parts;

-- What a block of PL/pgSQL leaves in r, or its SQLSTATE. a is long, and holds 1 to 3000.
CREATE FUNCTION result_of(block text, is_builtin bool) RETURNS text LANGUAGE plpgsql AS $outer$
DECLARE
    code text := format($code$
        CREATE OR REPLACE FUNCTION run() RETURNS text LANGUAGE plpgsql AS $$
        DECLARE
            a exparray_int8 := ARRAY(SELECT generate_series(1, 3000));
            b exparray_int8; x int8; k int := 2; r text := ''; q record; c refcursor;
        BEGIN
            a[1] := 1;
            %s;
            RETURN r;
        END $$ $code$, block);
BEGIN
    EXECUTE CASE WHEN is_builtin THEN for_builtin(code) ELSE code END;
    RETURN outcome('SELECT run()');
END $outer$;

CREATE FUNCTION agrees(block text, errors text[] DEFAULT '{}') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    wanted text := result_of(block, true);
    got text[];
    mode text;
    rewrites text;
BEGIN
    FOR mode, rewrites IN SELECT * FROM unnest('{force_custom_plan,force_generic_plan}'::text[]) AS m,
                                        unnest('{off,on}'::text[]) AS r LOOP
        PERFORM set_config('plan_cache_mode', mode, true), set_config('exparray.rewrites', rewrites, true);
        got := got || result_of(block, false);
    END LOOP;
    RETURN is(got, CASE WHEN NOT differs(wanted, wanted, errors) THEN array_fill(wanted, '{4}') END,
              regexp_replace(block, '\s+', ' ', 'g'));
END $$;

SELECT agrees(format($$%s; FOREACH x IN ARRAY '{1,5000,NULL}'::int8[] LOOP
                           r := r || ROW(x = ANY (a::int8[]), x <> ALL (a::int8[]), x::int2 = ANY (a::int8[]),
                                         x = ALL (a::int8[]), x <> ANY (a::int8[]), x < ANY (a::int8[]),
                                         x = ANY (a::numeric[]), x + 0.5 = ANY (a::int8[]));
                       END LOOP$$, start))
FROM unnest(ARRAY['NULL', 'a[7] := NULL', 'a := NULL', $$a := '{}'$$, $$a := '{NULL}'$$]) AS start;

SELECT agrees('a[2] := 1e10; r := 1 = ANY (a::int4[])', errors => '{22003}');
SELECT agrees('r := (SELECT count(*) FROM plain WHERE id = 1 / (a[1] - 1))', errors => '{22012}');
SELECT agrees(block) FROM unnest(ARRAY[
    $$DECLARE f exparray_float8 := '{NaN,-0}'; n exparray_numeric := '{1.10}'; BEGIN
          r := ROW('NaN' = ANY (f::float8[]), 0 = ANY (f::float8[]), 1.1 = ANY (n::numeric[])); END$$,
    $$DECLARE t exparray_text := '{"a ",bcd}'; BEGIN
          r := ROW('a'::varchar = ANY (t::text[]), 'a' = ANY (t::bpchar[]), 'bc' = ANY (t::varchar(2)[])); END$$,
    'r := (SELECT count(*) FROM plain WHERE id = ANY (a::int8[]))',
    'r := (SELECT count(*) FROM keyed WHERE NOT id = ANY (a::int8[]))',
    'r := ARRAY(SELECT ROW(id = ANY (a::int8[]), count(*)) FROM plain GROUP BY id = ANY (a::int8[]) ORDER BY 1)',
    'r := (SELECT sum(id) FROM keyed WHERE id BETWEEN a[k] AND a[cardinality(a)] - array_lower(a, 1))',
    $$r := ARRAY(SELECT ROW(id, 1 = ANY (a[id:id]::int8[])) FROM keyed WHERE id < 3
                 GROUP BY GROUPING SETS (id, a[id:id]::int8[]) ORDER BY 1)$$,
    'r := ARRAY(SELECT 1 = ANY (a[id:id]::int8[]) FROM keyed WHERE id < 3 GROUP BY a[id:id]::int8[] ORDER BY 1)',
    'r := (SELECT sum(a[id]) FROM keyed WHERE id < 9)',
    'r := ARRAY(SELECT a[k] + id % 2 FROM plain GROUP BY a[k] + id % 2 ORDER BY 1)',
    'r := (SELECT count(*) FROM plain WHERE id = CASE WHEN k = 2 THEN a[1] ELSE a[1 / (k - 2)] END)',
    'r := (SELECT count(*) FROM plain WHERE id = CASE WHEN k = 2 THEN 1 ELSE 1 / (a[1] - 1) END)',
    'r := (SELECT (a[k:k + 1], a IS NULL, a[9999], (a || id)[3001]) FROM keyed WHERE id = a[7])',
    'FOR q IN SELECT a[id] AS v FROM plain WHERE id < 99 LOOP a[q.v + 1] := 0; r := r || q.v; END LOOP',
    'FOR q IN SELECT a[id] AS v FROM plain WHERE id < 99 LOOP a := NULL; r := r || q.v; END LOOP',
    'OPEN c FOR SELECT a FROM plain; a[1] := 7; FETCH c INTO b; CLOSE c; a := NULL; r := md5(b::text)',
    'OPEN c SCROLL FOR SELECT a[id] FROM plain; a := a[5:]; FETCH ABSOLUTE 9 FROM c INTO r; CLOSE c',
    'b := a; a[1] := 7; b[2] := 8; r := ROW(a[1:2], b[1:2])',
    'b := a; a := a || 7::int8; a[1] := 7; a := b; b[2] := 0; r := ROW(a[1:2], cardinality(a), b[1:2])',
    'b := coalesce(b, a); a[1] := 7; b := CASE WHEN k = 2 THEN b ELSE a END; r := b[1]'
]) AS block;

-- The plan of a statement whose parameter is long, and holds 1 to 3000.
CREATE FUNCTION plan_with(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    shown text;
BEGIN
    EXECUTE 'PREPARE tried (exparray_int8) AS ' || query;
    shown := plan_of('EXECUTE tried (counted(3000))');
    DEALLOCATE tried;
    RETURN shown;
END $$;
CREATE FUNCTION counted(n int) RETURNS exparray_int8 LANGUAGE sql
RETURN (SELECT exparray_agg(i::int8) FROM generate_series(1, n) AS i);

SET plan_cache_mode = force_custom_plan;
SELECT matches(plan_with('SELECT FROM keyed WHERE id = $1[5]'), 'Index Cond: \(keyed.id = .5.::bigint',
               'a custom plan has the element as a constant');
SELECT doesnt_match(plan_with('SELECT FROM parts WHERE id < $1[5]'), 'high|Append', 'and prunes by it');
SELECT matches(plan_with('SELECT FROM plain WHERE id = ANY ($1::int8[])'), 'exparray_has', 'ANY is a look-up');
SELECT matches(plan_with('SELECT FROM keyed WHERE id = ANY ($1[:3]::int8[])'), 'Index Cond',
               'but a column keeps its index');
SELECT doesnt_match(plan_with('SELECT FROM parts WHERE id = ANY ($1[:3]::int8[])'), 'high', 'and its pruning');
SELECT doesnt_match(plan_with('SELECT FROM keyed LEFT JOIN plain USING (id) WHERE plain.big = ANY ($1[:3]::int8[])'),
                    'Left|Right', 'and makes an outer join an inner one');
SET plan_cache_mode = force_generic_plan;
CREATE TYPE colour AS ENUM ('red');
SELECT exparray_create_type('colour') \gset
CREATE TABLE painted (colour colour);
PREPARE by_colour (exparray_colour) AS SELECT FROM painted WHERE colour = ANY ($1::colour[]);
SELECT matches(plan_of($$EXECUTE by_colour ('{red}')$$), 'exparray_has', 'ANY of enums is a look-up');
SELECT exparray_create_type('cidr') \gset
CREATE TABLE hosts (address inet);
PREPARE by_address (exparray_cidr) AS SELECT FROM hosts WHERE address = ANY ($1::cidr[]);
SELECT matches(plan_of($$EXECUTE by_address ('{10/8}')$$), 'exparray_has', 'as it is under the equality of another type');
SET plan_cache_mode = force_custom_plan;
SELECT exparray_create_type('tid') \gset
PREPARE by_tid (exparray_tid) AS SELECT FROM plain WHERE ctid = ANY ($1::tid[]);
SELECT matches(plan_of($$EXECUTE by_tid ('{"(0,1)"}')$$), 'Tid Scan', 'ctid keeps its scan');
SET exparray.rewrites = off;
SELECT doesnt_match(plan_with('SELECT FROM plain WHERE id = ANY ($1::int8[])'), 'exparray_has',
                    'the setting turns it off');
RESET exparray.rewrites;
RESET plan_cache_mode;

-- exparray_has and a table's indexes.
CREATE TABLE tagged AS SELECT id, ARRAY[id % 1000, 1000 + id % 2]::exparray_int4 AS tags FROM plain;
INSERT INTO tagged VALUES (0, '{NULL}'), (0, NULL), (0, '{}');
CREATE INDEX ON tagged USING gin (tags);
ANALYZE tagged;

SELECT matches(plan_of(format('SELECT FROM %s WHERE %s', source, ours)), 'Index Cond', ours || ' uses an index')
       || E'\n' || is(outcome(format('SELECT count(*) FROM %s WHERE %s', source, ours)), format('(%s)', wanted),
                      ours || ' finds its rows')
       || E'\n' || ok(estimate(format('SELECT FROM %s WHERE %s', source, ours)) BETWEEN wanted / 3 AND wanted * 3 + 3,
                      ours || ' is estimated')
FROM (VALUES
    ('keyed', $$exparray_has('{1,5,5,NULL,-1}'::exparray_int4, id)$$, 2),
    ('keyed', $$exparray_has('{1,5,10000000000}'::exparray_int8, id)$$, 2),
    ('keyed', $$exparray_has('{1,5}'::exparray_int2, id)$$, 2),
    ('tagged', 'exparray_has(tags, 7)', 20),
    ('tagged', 'exparray_has(tags, 7::int8)', 20)
) AS cases (source, ours, wanted);
SELECT ok(estimate('SELECT FROM tagged WHERE exparray_has(tags, 1001)') BETWEEN 8000 AND 12000,
          'a common element is estimated as common');
SET enable_seqscan = off;
SELECT is(count(*), 999::int8, 'an index is not asked for a value of its own row') FROM tagged WHERE exparray_has(tags, id) AND id < 1000;
RESET enable_seqscan;
SELECT is(count(*), 0::int8, 'an index finds no NULL')
FROM tagged WHERE exparray_has(tags, (SELECT NULL::int4));
SELECT is(count(*), 0::int8, 'nor a number that is too wide') FROM tagged WHERE exparray_has(tags, 4294967303);
SELECT is(count(*), 60::int8, 'an index serves a join')
FROM tagged, generate_series(1, 3) AS i WHERE exparray_has(tags, i);

SELECT is(ARRAY(SELECT exparray_has('{1}'::exparray_int8, id) FROM keyed WHERE id < 3
                GROUP BY ROLLUP (id::int8) ORDER BY 1), '{f,t,NULL}', 'a widened column may be grouped by');
CREATE FUNCTION same(x int4) RETURNS int4 IMMUTABLE LANGUAGE sql AS 'SELECT x';
SELECT is(ARRAY(SELECT exparray_has('{1}'::exparray_int8, same(id)) FROM keyed WHERE id < 3
                GROUP BY ROLLUP (same(id)::int8) ORDER BY 1), '{f,t,NULL}', 'through a function that is inlined');
SELECT is(ARRAY(SELECT exparray_has('{1}'::exparray_int8, id) FROM keyed JOIN parts USING (id) WHERE id < 3
                GROUP BY ROLLUP (id) ORDER BY 1), '{f,t,NULL}', 'and as the column of a join');
SELECT matches(plan_of($$SELECT FROM keyed WHERE exparray_has('{1}'::exparray_int8, id) GROUP BY big / 10, id % 2$$),
               'Index Cond', 'other groups leave it its index');
CREATE INDEX ON tagged ((id::int8));
SELECT matches(plan_of($$SELECT FROM tagged WHERE exparray_has('{1}'::exparray_int8, id::int8)$$), 'Index Cond',
               'the cast may have an index');
SELECT is(ARRAY(SELECT exparray_fold(generate_series(1, 2))), '{1,2}', 'a set is not folded');

-- RETURN QUERY checks the modifier. The sixth call has a generic plan.
CREATE TABLE series (a exparray_int8(packed));
CREATE FUNCTION packed_row(length int4) RETURNS SETOF series LANGUAGE plpgsql
AS 'DECLARE v series.a%TYPE := counted(length); BEGIN RETURN QUERY SELECT v; END';
SELECT is(ARRAY(SELECT cardinality(a) FROM unnest('{3,3000,3000,3000,3000,3000,3000,3}'::int4[]) AS n, packed_row(n)),
          '{3,3000,3000,3000,3000,3000,3000,3}', 'a variable keeps its modifier');

CREATE SEQUENCE turns;
CREATE FUNCTION with_turn(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql
AS $$ BEGIN RETURN a[:0] || nextval('turns'); END $$;
PREPARE in_turn (exparray_int8) AS SELECT nextval('turns') + 1 = ANY (with_turn($1)::int8[]);
SELECT is(outcome($$EXECUTE in_turn ('{}')$$), '(t)', 'the operands of ANY are evaluated from the left');

-- No rewrite spares a caller the right to execute a function.
CREATE FUNCTION outcome_without(revoked regprocedure, query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    seen text;
BEGIN
    EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', revoked);
    SET LOCAL ROLE pg_read_all_data;
    seen := outcome(query);
    RESET ROLE;
    EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', revoked);
    RETURN seen;
END $$;
PREPARE sought (exparray_int8) AS SELECT 1::int8 = ANY ($1::int8[]);
SELECT is(outcome_without(revoked::regprocedure, query), wanted, format('without %s: %s', revoked, query))
FROM (VALUES
    ('int8eq(int8, int8)', $$EXECUTE sought ('{1}')$$, 'error 42501'),
    ('exparray_to_array(exparray_int8)', $$EXECUTE sought ('{1}')$$, 'error 42501'),
    ('exparray_has(exparray_int8, int8)', $$EXECUTE sought ('{1}')$$, '(t)'),
    ('exparray_has(exparray_int4, int4)', $$SELECT FROM keyed WHERE exparray_has('{1}'::exparray_int4, id)$$,
     'error 42501')
) AS cases (revoked, query, wanted);

CREATE TYPE mood AS ENUM ('calm');
CREATE FUNCTION loop_over_field(query text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    source record;
    r record;
BEGIN
    EXECUTE query INTO source;
    FOR r IN SELECT (source.a)[i] FROM generate_series(1, 2) AS i LOOP END LOOP;
END $$;
SET plan_cache_mode = force_generic_plan;
SELECT lives_ok($$SELECT loop_over_field('SELECT counted(3000) AS a')$$, 'a cursor reads a field');
SELECT throws_ok($$SELECT loop_over_field('SELECT enum_first(NULL::mood) AS a')$$, '42804', NULL,
                 'and refuses it once it has another type');
RESET plan_cache_mode;

-- Any number of variables get their look-up index.
CREATE FUNCTION forms_after_searches(variables int, source text) RETURNS text LANGUAGE plpgsql AS $outer$
BEGIN
    EXECUTE (SELECT format($code$
        CREATE OR REPLACE FUNCTION run() RETURNS text LANGUAGE plpgsql AS $$
        DECLARE %s
        BEGIN
            FOR i IN 1 .. 200 LOOP %s END LOOP;
            RETURN ARRAY(SELECT DISTINCT unnest(forms));
        END $$ $code$,
        string_agg(format('v%s exparray_int8 := (%s);', v, format(source, v)), ' ') || ' forms text[];',
        string_agg(format('forms[%1$s] := probe_form(v%1$s); ASSERT NOT exparray_has(v%1$s, -i);', v), ' '))
        FROM generate_series(1, variables) AS v);
    RETURN run();
END $outer$;
CREATE TABLE packed (id int, items exparray_int8);
ALTER TABLE packed ALTER items SET STORAGE main;
INSERT INTO packed SELECT i, exparray_fill(i::int8, 5000) FROM generate_series(1, 40) AS i;
SELECT is(forms_after_searches(40, source), '{read-only}', 'forty variables are expanded: ' || source)
FROM unnest(ARRAY['SELECT counted(5000 + %s)', 'SELECT items FROM packed WHERE id = %s']) AS source;

SELECT * FROM finish();
