-- The PL/pgSQL scenarios that lifetimes.sql runs, once on exparrays and once on built-in arrays.
--
-- A body has the arrays a (random, in a random form), b and c, an integer k, and a text[] trace.
-- Its setup declares things in the schema {here}. The holes are filled at random:
--
--   edit<A, K>   an expression: some edit of the array A, with arguments that follow from K
--   change<V>    statements: draw a new k, and edit the variable V
--   see<A>       a statement: add A to the trace, or one element, which leaves an old version old

CREATE TABLE property.scenario_list (
    name text PRIMARY KEY,
    trials int,
    setup text,
    body text,
    longest int DEFAULT 300,
    added int DEFAULT 0 -- to the length of most trials
);

INSERT INTO property.scenario_list (name, trials, setup, body) VALUES
('recursion', 8, $setup$
    CREATE FUNCTION {here}.search(INOUT a {type}, older {type}, depth int, OUT trace text[])
    LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        below record;
    BEGIN
        FOR branch IN 1..least(depth, 2) LOOP
            change<a>;
            below := {here}.search(edit<a, k>, a, depth - 1);
            trace := trace || below.trace;
            IF random() < 0.3 THEN a := below.a; END IF;
            see<a>;
        END LOOP;
        see<older>;
    END $$;

    CREATE FUNCTION {here}.descend(a {type}, depth int) RETURNS {type} LANGUAGE plpgsql AS $$
    DECLARE
        k int := roll();
        deepest {type};
    BEGIN
        IF depth = 0 THEN RETURN a; END IF;
        deepest := {here}.descend(edit<a, k>, depth - 1);
        IF random() < 0.1 THEN RETURN a; END IF;
        deepest[1 + k % 8] := a[1 + k % 5];
        RETURN deepest;
    END $$
$setup$, $body$
    trace := ({here}.search(a, a, 4)).trace;
    b := {here}.descend(a, below(80));
    change<a>; see<b>;
$body$),

('nested exception blocks', 8, $setup$
    CREATE FUNCTION {here}.risky(a {type}) RETURNS {type} LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        change<a>;
        BEGIN
            change<a>;
            IF random() < 0.5 THEN RETURN edit<a, k>; END IF;
            RAISE division_by_zero;
        EXCEPTION WHEN division_by_zero THEN
            IF random() < 0.3 THEN RAISE; END IF;
            RETURN a;
        END;
    END $$
$setup$, $body$
    FOR turn IN 1..10 LOOP
        BEGIN
            b := edit<a, k>;
            DECLARE
                local {type} := edit<b, turn>;
            BEGIN
                change<a>; change<local>;
                c := {here}.risky(local);
                -- The error comes after the edit, and before the assignment.
                a := (edit<a, k>)[1:1000 / below(3)];
                see<local>;
            EXCEPTION WHEN division_by_zero THEN
                see<local>; change<b>;
                a := {here}.risky(edit<a, turn>);
            END;
            b := {here}.risky(b);
        EXCEPTION WHEN division_by_zero THEN
            change<c>;
        END;
        see<a>; see<b>; see<c>;
    END LOOP;
$body$),

('procedures with INOUT parameters and COMMIT', 4, $setup$
    CREATE TABLE {here}.saved (id int, items {type});
    CREATE PROCEDURE {here}.work(INOUT a {type}, older {type}, depth int, INOUT trace text[])
    LANGUAGE plpgsql AS $$
    DECLARE
        k int := roll();
        sibling {type} := edit<a, k>;
    BEGIN
        change<a>;
        INSERT INTO {here}.saved VALUES (k, a);
        IF random() < 0.7 THEN COMMIT; ELSE ROLLBACK; END IF;
        IF depth > 0 THEN CALL {here}.work(sibling, a, depth - 1, trace); END IF;
        change<a>; see<older>; see<sibling>;
    END $$
$setup$, $body$
    FOR turn IN 1..3 LOOP
        CALL {here}.work(a, a, 2, trace);
        b := edit<a, k>;
        CALL {here}.work(c, edit<b, turn>, 0, trace);
        see<a>; see<b>;
    END LOOP;
    -- The first COMMIT saves the loop's other rows, and they are deleted before they are used.
    FOR b, c IN SELECT items, edit<a, id> FROM {here}.saved ORDER BY id, items::text LOOP
        COMMIT;
        DELETE FROM {here}.saved;
        change<a>; change<b>; see<b>; see<c>;
    END LOOP;
$body$),

('cursors held open', 6, $setup$
    -- The cursor outlives the variable that it reads.
    CREATE FUNCTION {here}.opened(a {type}) RETURNS refcursor LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        result refcursor;
    BEGIN
        change<a>;
        OPEN result SCROLL FOR SELECT edit<a, k + i> FROM generate_series(1, 8) AS i;
        change<a>;
        RETURN result;
    END $$
$setup$, $body$
    DECLARE
        versions refcursor := {here}.opened(a);
        elements NO SCROLL CURSOR (source {type}) FOR SELECT unnest(edit<source, k>)::text;
        failing NO SCROLL CURSOR FOR
            SELECT (edit<a, i>)[1:1000 / (3 - i)] FROM generate_series(1, 5) AS i;
        held refcursor := 'held';
        element text;
    BEGIN
        OPEN elements(edit<a, k>);
        OPEN failing;
        EXECUTE 'DECLARE held CURSOR WITH HOLD FOR
                 SELECT edit<$1, i> FROM generate_series(1, 9) AS i' USING a;
        FOR turn IN 1..8 LOOP
            change<a>;
            FETCH ABSOLUTE 1 + below(8) FROM versions INTO b;
            FETCH elements INTO element;
            trace := trace || element;
            BEGIN
                FETCH failing INTO c;
            EXCEPTION WHEN division_by_zero OR object_not_in_prerequisite_state THEN
                change<c>;
            END;
            change<b>; see<b>; see<c>;
        END LOOP;
        FETCH held INTO b;
        COMMIT;
        FOR turn IN 1..4 LOOP
            see<b>; change<a>;
            FETCH held INTO b;
        END LOOP;
        CLOSE held;
    END;
$body$),

('RETURN NEXT', 6, $setup$
    CREATE FUNCTION {here}.history(a {type}) RETURNS SETOF {type} LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        FOR turn IN 1..4 LOOP
            change<a>;
            RETURN NEXT a;
            RETURN NEXT edit<a, k>;
        END LOOP;
        RETURN QUERY SELECT edit<a, i> FROM generate_series(1, 2) AS i;
        RETURN NEXT a;
    END $$;

    CREATE FUNCTION {here}.pairs(a {type}) RETURNS TABLE (one {type}, other {type})
    LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        FOR one IN SELECT * FROM {here}.history(a) LOOP
            change<one>;
            other := edit<one, k>;
            RETURN NEXT;
        END LOOP;
    END $$
$setup$, $body$
    FOR b, c IN SELECT * FROM {here}.pairs(a) LOOP
        change<a>; change<b>; see<b>; see<c>;
    END LOOP;
    trace := trace || ARRAY(SELECT {here}.history(edit<a, k>)::text LIMIT 7);
$body$),

('triggers', 4, $setup$
    CREATE TABLE {here}.lists (id int PRIMARY KEY, items {type}, previous {type});
    CREATE TABLE {here}.log (entry text);

    CREATE FUNCTION {here}.revise() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        items {type} := NEW.items;
    BEGIN
        change<items>;
        change<NEW.items>;
        NEW.previous := edit<OLD.items, k>;
        IF random() < 0.5 THEN NEW.items := items; END IF;
        RETURN CASE WHEN random() < 0.9 THEN NEW END;
    END $$;
    CREATE TRIGGER first BEFORE INSERT OR UPDATE ON {here}.lists
        FOR EACH ROW EXECUTE FUNCTION {here}.revise();
    CREATE TRIGGER second BEFORE UPDATE ON {here}.lists
        FOR EACH ROW WHEN (cardinality(edit<NEW.items, NEW.id>) % 2 = 0)
        EXECUTE FUNCTION {here}.revise();

    CREATE FUNCTION {here}.record() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        INSERT INTO {here}.log
        SELECT concat(edit<items, id>, items, edit<OLD.items, id>, NEW) FROM changed;
        RETURN NULL;
    END $$;
    CREATE TRIGGER third AFTER UPDATE ON {here}.lists REFERENCING NEW TABLE AS changed
        FOR EACH ROW EXECUTE FUNCTION {here}.record()
$setup$, $body$
    FOR turn IN 1..4 LOOP
        change<a>;
        INSERT INTO {here}.lists AS l VALUES (k % 3, edit<a, k>, a)
            ON CONFLICT (id) DO UPDATE SET items = edit<excluded.items, k>, previous = l.items
            RETURNING edit<items, k> INTO b;
        UPDATE {here}.lists SET items[1 + k % 8] = a[1], items[2] = items[1] WHERE id = turn % 3
            RETURNING items INTO c;
        change<c>; see<b>; see<c>;
    END LOOP;
    trace := trace || ARRAY(SELECT entry FROM {here}.log
                            UNION ALL SELECT l::text FROM {here}.lists AS l ORDER BY 1);
    DELETE FROM {here}.lists;
    DELETE FROM {here}.log;
$body$),

('record fields and domains', 6, $setup$
    CREATE TYPE {here}.pair AS (one {type}, other {type});
    -- The constraint's edit must not show in the value that it checks.
    CREATE DOMAIN {here}.checked AS {type} CHECK (cardinality(edit<VALUE, 1>) >= 0);

    CREATE FUNCTION {here}.crossed(p {here}.pair) RETURNS {here}.pair LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        change<p.one>;
        p.other := edit<p.one, k>;
        RETURN p;
    END $$
$setup$, $body$
    DECLARE
        p {here}.pair := ROW(a, edit<a, k>);
        q record;
        pairs {here}.pair[];
        d {here}.checked;
    BEGIN
        FOR turn IN 1..6 LOOP
            p.one := edit<a, k>;
            change<a>; change<p.other>;
            b := edit<p.one, k>;
            q := {here}.crossed(p);
            change<q.one>;
            pairs[1 + k % 2] := q;
            pairs[1].other := edit<b, turn>;
            d := edit<b, k>;
            d[1 + k % 8] := p.one[1];
            see<p.one>; see<q.other>; see<b>; see<d::{type}>; see<(edit<a, k>)::{here}.checked>;
            SELECT edit<q.one, k>, d INTO p;
        END LOOP;
        trace := trace || p::text || q::text || pairs::text;
    END;
$body$),

('defaults, constraints and table rewrites', 1, $setup$
    CREATE TABLE {here}.lists (
        id int,
        items {type} DEFAULT edit<ARRAY[item_{kind}(1), item_{kind}(2)]::{type}, 3>
            CHECK (cardinality(edit<items, id>) >= 0),
        copy {type} GENERATED ALWAYS AS ((items || items)[2:]) STORED,
        source {type} CHECK (cardinality(edit<source, id>) >= 0));
$setup$, $body$
    EXECUTE format('COPY (VALUES (1), (2), (3)) TO %L', copy_file());
    EXECUTE format('COPY {here}.lists (id) FROM %L', copy_file());
    UPDATE {here}.lists SET source = edit<a, k + id>;
    ALTER TABLE {here}.lists ALTER source TYPE {type} USING edit<source, id>;
    trace := ARRAY(SELECT l::text FROM {here}.lists AS l ORDER BY id);
    DELETE FROM {here}.lists;
$body$),

('SQL functions, inlined or not', 5, $setup$
    CREATE FUNCTION {here}.inlined(a {type}, k int) RETURNS {type} LANGUAGE sql STABLE
    AS 'SELECT edit<a, k>';
    CREATE FUNCTION {here}.inlined_rows(a {type}, k int) RETURNS SETOF {type} LANGUAGE sql STABLE
    AS 'SELECT edit<a, k + i> FROM generate_series(1, 3) AS i';

    -- A SET clause prevents inlining.
    CREATE FUNCTION {here}.called(a {type}, k int) RETURNS {type} LANGUAGE sql SET jit = off
    AS 'SELECT edit<a, k + 1>; SELECT edit<a, k>';
    CREATE FUNCTION {here}.itself(a {type}) RETURNS {type} LANGUAGE sql SET jit = off RETURN a;
    CREATE FUNCTION {here}.thrice(a {type}, k int) RETURNS text LANGUAGE sql STABLE
    RETURN concat(edit<a, k>, a, edit<a, k + 1>);
$setup$, $body$
    FOR turn IN 1..4 LOOP
        a := {here}.inlined(a, k);
        b := {here}.called(a, k);
        c := {here}.itself(edit<b, k>);
        change<a>;
        a := {here}.called({here}.inlined({here}.itself(a), turn), k);
        see<a>; see<b>; see<c>;
        trace := trace || {here}.thrice(a, k) || {here}.thrice(edit<a, turn>, k)
            || ARRAY(SELECT r::text FROM {here}.inlined_rows(edit<a, turn>, k) AS r)
            -- In a select list it runs a row at a time, and is abandoned.
            || ARRAY(SELECT {here}.inlined_rows(edit<a, turn>, k)::text LIMIT 2);
    END LOOP;
$body$),

('prepared statements', 3, '', $body$
    EXECUTE 'PREPARE edits ({type}, int) AS
             SELECT concat(edit<$1, $2 + i>, $1) FROM generate_series(1, 2) AS i';
    -- After five runs the server may change to a generic plan.
    FOR turn IN 1..8 LOOP
        change<a>;
        DECLARE
            line text;
        BEGIN
            FOR line IN EXECUTE replace('EXECUTE edits (edit<VALUE::{type}, 7>, ', 'VALUE',
                                        quote_nullable(a)) || k || ')' LOOP
                trace := trace || line;
            END LOOP;
        END;
        EXECUTE 'SELECT edit<$1, $2>, edit<$1, $2 + 1>' INTO b, c USING edit<a, k>, k;
        see<b>; see<c>;
        EXECUTE 'SELECT edit<$1, $2>' INTO a USING a, k;
    END LOOP;
    DEALLOCATE edits;
$body$),

('one value as two arguments', 6, $setup$
    CREATE FUNCTION {here}.both(a {type}, b {type}) RETURNS {type} LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        change<a>; change<b>;
        a[2] := b[1];
        RETURN CASE WHEN random() < 0.5 THEN a ELSE b[:4] || a END;
    END $$;
    CREATE FUNCTION {here}.doubled(a {type}) RETURNS {type} LANGUAGE sql RETURN {here}.both(a, a);

    CREATE PROCEDURE {here}.each(INOUT a {type}, INOUT b {type}) LANGUAGE plpgsql AS $$
    DECLARE
        k int;
    BEGIN
        change<a>; change<b>;
    END $$
$setup$, $body$
    FOR turn IN 1..4 LOOP
        b := {here}.both(a, a); see<b>;
        a := {here}.both(a, a); see<a>;
        a := {here}.both(edit<a, k>, a); see<a>;
        a := {here}.doubled(edit<a, k>); see<a>;
        SELECT {here}.both(v, v) INTO c FROM (SELECT edit<a, k> AS v OFFSET 0) AS s; see<c>;
        CALL {here}.each(a, a); see<a>;
        b := exparray_cat(a, a); see<b>;
        b := exparray_cat(edit<b, k>, b); see<b>;
        b := exparray_cat(b, edit<b, k>); see<b>;
        c := exparray_append(edit<c, k>, c[1]); see<c>;
        c[2:cardinality(c) + 1] := c; see<c>;
        change<a>;
    END LOOP;
$body$);

-- Most of the planner's rewrites begin where a value is no longer short.
INSERT INTO property.scenario_list (name, trials, added, setup, body) VALUES
('assigning one variable to another', 8, 600, $setup$
    CREATE FUNCTION {here}.kept(a {type}, b {type}) RETURNS {type} LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        saved {type} := a;
    BEGIN
        change<a>;
        IF k % 3 = 0 THEN a := saved; END IF;
        IF k % 7 = 0 THEN RAISE division_by_zero; END IF;
        RETURN CASE WHEN k % 2 = 0 THEN a ELSE coalesce(b, saved) END;
    END $$
$setup$, $body$
    FOR turn IN 1..24 LOOP
        k := roll();
        BEGIN
            CASE below(9)
            WHEN 0 THEN b := a;
            WHEN 1 THEN c := a; a := coalesce(b, a); b := c;
            WHEN 2 THEN b := a; change<a>; see<a>; a := b;
            WHEN 3 THEN a := CASE WHEN k % 2 = 0 THEN edit<a, k> ELSE a END;
            WHEN 4 THEN c := coalesce(c, a, '{}'); change<c>;
            WHEN 5 THEN c := {here}.kept(a, b);
            WHEN 6 THEN a := {here}.kept(a, a);
            WHEN 7 THEN DECLARE d {type} := a; BEGIN change<d>; b := d; k := 1 / (k % 2); END;
            ELSE a := a; change<b>;
            END CASE;
        EXCEPTION WHEN division_by_zero THEN
            see<b>;
        END;
        IF k % 5 = 0 THEN COMMIT; END IF;
        see<a>; see<c>;
    END LOOP;
$body$),

('a variable in queries and cursors', 6, 600, $setup$
    CREATE FUNCTION {here}.is_in(a {type}, x {element}) RETURNS bool LANGUAGE plpgsql STABLE
    AS 'BEGIN RETURN x = ANY (a::{builtin}); END';

    CREATE FUNCTION {here}.opened(a {type}) RETURNS refcursor LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        result refcursor;
    BEGIN
        a[1] := a[2];
        OPEN result FOR SELECT concat(a[i], cardinality(a)) FROM generate_series(1, 9) AS i;
        change<a>;
        RETURN result;
    END $$
$setup$, $body$
    DECLARE
        outliving refcursor := {here}.opened(a);
        line text;
    BEGIN
        FOR turn IN 1..4 LOOP
            change<a>;
            FETCH outliving INTO line;
            trace := trace || line || concat(x = ANY (a::{builtin}), a[3] <> ALL (a::{builtin}))
                || ARRAY(SELECT concat(a[k % 9], a[i], array_upper(a, 1), {here}.is_in(a, item_{kind}(i)))
                         FROM generate_series(1, 12) AS i);
        END LOOP;
        CLOSE outliving;
        FOR line IN SELECT concat(a[i], a[k % 9], cardinality(a), y = ANY (a::{builtin}))
                    FROM generate_series(1, 70) AS i LOOP
            trace := trace || line;
            CONTINUE WHEN random() < 0.8;
            BEGIN
                b := a; change<a>;
                IF k % 3 = 0 THEN RAISE division_by_zero; END IF;
            EXCEPTION WHEN division_by_zero THEN
                a := b;
            END;
            IF k % 7 = 0 THEN COMMIT; ELSIF k % 7 = 1 THEN ROLLBACK; END IF;
        END LOOP;
    END;
$body$);

-- Long enough for the look-up index, and for many returns before two versions part.
INSERT INTO property.scenario_list (name, trials, added, setup, body) VALUES
('branches', 4, 700, $setup$
    CREATE FUNCTION {here}.explore(a {type}, depth int) RETURNS text LANGUAGE plpgsql AS $$
    DECLARE
        k int;
        neighbour {type};
        seen text := '';
    BEGIN
        FOR branch IN 1..least(depth, 1) * 2 LOOP
            k := roll();
            neighbour := edit<a, k>;
            seen := md5(concat(seen, {here}.explore(neighbour, depth - 1), a[1], neighbour[2]));
        END LOOP;
        RETURN concat(seen, a[1 + below(8)], exparray_position(a, a[1 + below(700)]));
    END $$
$setup$, $body$
    FOR turn IN 1..60 LOOP k := exparray_position(a, a[600]); END LOOP;
    DECLARE
        pending refcursor;
        fetched text;
    BEGIN
        FOR turn IN 1..60 LOOP
            k := roll();
            x := item_{kind}(k);
            CASE below(9)
            WHEN 0 THEN b := a; b[1 + k % 8] := x;
            WHEN 1 THEN c := a; change<c>;
            WHEN 2 THEN a := coalesce(b, a);
            WHEN 3 THEN change<a>; change<b>; change<c>;
            WHEN 4 THEN trace := trace || {here}.explore(a, 3);
            WHEN 5 THEN
                BEGIN
                    b := (edit<a, k>)[1:1000 / below(2)];
                EXCEPTION WHEN division_by_zero THEN
                    change<c>;
                END;
                COMMIT;
            WHEN 6 THEN
                OPEN pending FOR SELECT concat(a[i], exparray_position(a, x)) FROM generate_series(1, 3) AS i;
                FOR i IN 1..3 LOOP
                    b := edit<a, k>; change<a>;
                    FETCH pending INTO fetched;
                    trace := trace || fetched;
                END LOOP;
                CLOSE pending;
            ELSE b := edit<a, k>;
            END CASE;
            trace := trace || concat_ws(' ', a[1 + k % 8], b[1 + k % 8], c[1 + k % 8], cardinality(b));
            IF k % 3 = 0 THEN
                trace := trace || concat(exparray_position(a, x), ' ', exparray_position(b, x));
            END IF;
            IF k % 23 = 0 THEN see<a>; see<b>; see<c>; END IF;
        END LOOP;
    END;
$body$);

INSERT INTO property.scenario_list (name, trials, added, setup, body) VALUES
('assignments with subqueries', 6, 700, $setup$
    CREATE FUNCTION {here}.deeper(a {type}, depth int) RETURNS {type} LANGUAGE plpgsql AS $$
    BEGIN
        IF depth > 0 THEN a[depth] := (SELECT ({here}.deeper(a, depth - 1))[depth + 1]); END IF;
        a := exparray_append(a, (SELECT a[2]));
        RETURN a;
    END $$
$setup$, $body$
    FOR turn IN 1..9 LOOP
        k := roll();
        a[1 + k % 8] := (SELECT item_{kind}(k));
        b := edit<a, (SELECT k)>;
        c := CASE WHEN (SELECT k % 3) = 0 THEN a WHEN k % 3 = 1 THEN c END;
        c[2] := (SELECT b[i] FROM generate_series(1, 3) AS i ORDER BY i DESC LIMIT 1);
        BEGIN
            a := (edit<a, (SELECT k + 1)>)[1:(SELECT 1000 / (k % 2))];
            b[1] := (SELECT x FROM generate_series(1, k % 3));
        EXCEPTION WHEN division_by_zero OR cardinality_violation THEN
            change<b>;
        END;
        IF k % 4 = 0 THEN COMMIT; a := {here}.deeper(a, (SELECT 3)); END IF;
        see<a>; see<b>; see<c>;
    END LOOP;
$body$);
