-- Functions written for built-in arrays give the same answers with only their declarations changed.
\ir include/oracle.sql
SELECT no_plan();

-- The server looks for unnest(a, b) only in pg_catalog, and so does an empty search path.
DROP EXTENSION exparray;
CREATE EXTENSION exparray SCHEMA pg_catalog;
CREATE EXTENSION exparray_compat SCHEMA pg_catalog;
CREATE TYPE job AS (name text, cost int4);
CREATE TYPE light AS ENUM ('red', 'amber', 'green');
SELECT count(exparray_create_type(element))
FROM unnest('{varchar, job, light}'::regtype[]) AS element \gset

CREATE TABLE edge (source, target) AS VALUES (1, 2), (1, 3), (2, 4), (3, 4), (4, 1), (5, 6);

-- Every T[] that does not follow :: is a declaration.
CREATE FUNCTION redeclared(source text) RETURNS text LANGUAGE sql
RETURN regexp_replace(source, '(?<!::)\m(?!ARRAY)(\w+)\[\]', 'exparray_\1', 'g');

-- Makes the function f, and gives the outcome of each call. Seven runs reach the generic plans.
CREATE FUNCTION answers(signature text, body text, calls text[]) RETURNS text[]
LANGUAGE plpgsql AS $$
DECLARE
    result text[];
BEGIN
    EXECUTE format('CREATE FUNCTION f%s LANGUAGE plpgsql AS %L', signature, body);
    result := ARRAY(SELECT outcome(format('SELECT f(%s)::text', split_part(call, ' => ', 1)))
                    FROM generate_series(1, 7) AS run, unnest(calls) WITH ORDINALITY AS c (call, place)
                    ORDER BY run, place);
    DROP FUNCTION f;
    RETURN result;
END
$$;

-- A call that is meant to fail is written with its SQLSTATE, as in "'{}' => 22004".
CREATE FUNCTION fails_only_as_asked(answers text[], calls text[]) RETURNS bool LANGUAGE sql
RETURN NOT EXISTS (
    SELECT FROM unnest(answers) WITH ORDINALITY AS given (answer, place)
    WHERE substring(answer FROM '^error (.*)')
          IS DISTINCT FROM substring(calls[1 + (place - 1) % cardinality(calls)] FROM ' => (.*)'));

CREATE FUNCTION ports(description text, signature text, body text, VARIADIC calls text[])
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    want text[] := answers(signature, body, calls);
BEGIN
    IF NOT fails_only_as_asked(want, calls) OR redeclared(signature || body) = signature || body THEN
        RETURN fail(format('%s: the original gives %s, or has no array', description, want));
    END IF;
    RETURN is(answers(redeclared(signature), redeclared(body), calls), want, description);
END
$$;

-- The same, but the port also replaces one expression, without which it must give the error.
CREATE FUNCTION ports_with(old text, new text, state text, signature text, body text,
                           VARIADIC calls text[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN NEXT is((answers(redeclared(signature), redeclared(body), calls))[1], 'error ' || state,
                   old || ' does not port');
    RETURN NEXT ok(fails_only_as_asked(answers(signature, body, calls), calls), old || ' works at first');
    RETURN NEXT is(answers(redeclared(signature), replace(redeclared(body), old, new), calls),
                   answers(signature, body, calls), new || ' does');
END
$$;

-- Loops over the bounds

SELECT ports('1 .. array_length', '(a int4[]) RETURNS int8', $$
    DECLARE total int8 := 0;
    BEGIN
        FOR i IN 1 .. array_length(a, 1) LOOP total := total + i * a[i]; END LOOP;
        RETURN total;
    END$$, $$'{4,5,6}'$$, $$'{}' => 22004$$, 'NULL => 22004', $$'{1,NULL}'$$, $$'[0:1]={1,2}'$$);

SELECT ports('array_upper down to array_lower', '(a text[]) RETURNS text[]', $$
    DECLARE mirrored text[];
    BEGIN
        IF array_ndims(a) IS NULL THEN RETURN a; END IF;
        FOR i IN REVERSE array_upper(a, 1) .. array_lower(a, 1) LOOP
            mirrored[-i] := upper(a[i]);
        END LOOP;
        RETURN mirrored;
    END$$, $$'{a,NULL,"b c"}'$$, $$'{}'$$, 'NULL', $$'[-3:-2]={x,y}'$$);

SELECT ports('tests for emptiness', '(a int4[]) RETURNS text', $$
    BEGIN
        RETURN format('%s/%s/%s/%s/%s/%s/%s', a = '{}', a = ARRAY[]::int4[], a <> '{}'::int4[],
                      coalesce(array_length(a, 1), 0), cardinality(a), array_dims(a),
                      array_length(a, 2));
    END$$, $$'{1}'$$, $$'{}'$$, 'NULL', $$'{NULL}'$$);

SELECT ports('generate_subscripts in a query', '(a float8[], b float8[]) RETURNS float8[]', $$
    BEGIN
        RETURN ARRAY(SELECT a[i] - b[i] FROM generate_subscripts(a, 1) AS i ORDER BY i);
    END$$, $$'{1.5,2}', '{1,0.25}'$$, $$'{1,2}', '{1}'$$, $$'{}', NULL$$);

-- Growing and shrinking

SELECT ports('array_append to a NULL variable', '(n int8) RETURNS int8[]', $$
    DECLARE factors int8[]; divisor int4 := 2;
    BEGIN
        WHILE n > 1 LOOP
            IF n % divisor = 0 THEN
                factors := array_append(factors, divisor);
                n := n / divisor;
            ELSE
                divisor := divisor + 1;
            END IF;
        END LOOP;
        RETURN factors;
    END$$, '360', '1');

SELECT ports('literals, NULL and varchar as elements', '(who varchar) RETURNS text[]', $$
    DECLARE problems text[] := ARRAY[]::text[];
    BEGIN
        IF length(who) < 3 THEN problems := array_append(problems, 'too short'); END IF;
        problems := array_prepend(who, array_append(problems, NULL));
        problems := problems || format('saw %L', who) || ARRAY['x', 'NULL'];
        SELECT array_append(problems, 'done') INTO problems;
        RETURN array_cat(problems, '{y}');
    END$$, $$'al'$$, $$'"q", {r}'$$, 'NULL');

SELECT ports('array_prepend of digits', '(n int4, radix int4) RETURNS text', $$
    DECLARE digits int2[] := '{}';
    BEGIN
        WHILE n > 0 LOOP
            digits := array_prepend(n % radix, digits);
            n := n / radix;
        END LOOP;
        RETURN array_to_string(digits, ':');
    END$$, '100000, 60', '0, 2', '40000, 50000 => 22003');

SELECT ports('a stack, popped by slice and by trim_array', '(program text) RETURNS numeric[]', $$
    DECLARE stack numeric[] := '{}'; token text; top numeric;
    BEGIN
        FOR token IN SELECT regexp_split_to_table(program, ' ') LOOP
            top := stack[array_upper(stack, 1)];
            IF token = '+' THEN
                stack := stack[1:array_length(stack, 1) - 1];
                stack[cardinality(stack)] := stack[cardinality(stack)] + top;
            ELSIF token = 'drop' THEN
                stack := trim_array(stack, 1);
            ELSE
                stack := stack || token::numeric;
            END IF;
        END LOOP;
        RETURN stack;
    END$$, $$'1 2.50 + 7 8 drop'$$, $$'1 drop'$$, $$'drop' => 2202E$$, $$'1 +'$$);

SELECT ports('a queue and a visited list', '(start int4) RETURNS int4[]', $$
    DECLARE queue int4[] := ARRAY[start]; seen int4[] := ARRAY[]::int4[]; here int4;
    BEGIN
        WHILE array_length(queue, 1) > 0 LOOP
            here := queue[1];
            queue := queue[2:];
            CONTINUE WHEN seen @> ARRAY[here];
            seen := seen || here;
            queue := array_cat(queue, ARRAY(SELECT target FROM edge WHERE source = here ORDER BY 1));
        END LOOP;
        RETURN seen;
    END$$, '1', '5', '9');

SELECT ports('assignment past the end, from 0', '(n int4) RETURNS int8[]', $$
    DECLARE ways int8[];
    BEGIN
        ways[0] := 1;
        FOR i IN 1 .. n LOOP
            ways[array_upper(ways, 1) + 1] := ways[i - 1] + coalesce(ways[i - 3], 0);
        END LOOP;
        RETURN ways;
    END$$, '12', '0', '200 => 22003');

-- Tables of values

SELECT ports('array_fill and a sieve', '(n int4) RETURNS SETOF int4', $$
    DECLARE struck bool[] := array_fill(false, ARRAY[n - 1], ARRAY[2]);
    BEGIN
        FOR i IN 2 .. n LOOP
            CONTINUE WHEN struck[i];
            FOR j IN i * i .. n BY i LOOP struck[j] := true; END LOOP;
        END LOOP;
        RETURN QUERY SELECT unnest(array_positions(struck, false));
    END$$, '30', '1');

SELECT ports('two rows that swap', '(s text, t text) RETURNS int4', $$
    DECLARE above int4[] := array_fill(0, ARRAY[length(t) + 1], ARRAY[0]); here int4[] := above;
    BEGIN
        FOR i IN 1 .. length(s) LOOP
            FOR j IN 1 .. length(t) LOOP
                here[j] := CASE WHEN substr(s, i, 1) = substr(t, j, 1) THEN above[j - 1] + 1
                                ELSE greatest(above[j], here[j - 1]) END;
            END LOOP;
            above := here;
        END LOOP;
        RETURN here[length(t)];
    END$$, $$'abracadabra', 'barbara'$$, $$'', 'a'$$);

SELECT ports('constant look-up tables', '(note text, steps int4) RETURNS text', $$
    DECLARE notes CONSTANT varchar[] := ARRAY['do', 're', 'mi', 'fa', 'so'];
            octaves CONSTANT text[] := '{low,high}';
            place int4 := array_position(notes, note) + steps - 1;
    BEGIN
        RETURN octaves[place / 5 + 1] || ' ' || notes[place % array_length(notes, 1) + 1];
    END$$, $$'mi', 4$$, $$'ti', 1$$, 'NULL, 1');

SELECT ports('an argument sorted in place', '(INOUT a date[], OUT moves int4)', $$
    DECLARE j int4;
    BEGIN
        moves := 0;
        FOR i IN 2 .. coalesce(array_upper(a, 1), 0) LOOP
            j := i;
            WHILE a[j - 1] > a[j] LOOP
                a[j - 1:j] := ARRAY[a[j], a[j - 1]];
                j := j - 1;
                moves := moves + 1;
            END LOOP;
        END LOOP;
    END$$, $$'{2003-01-01,2001-01-01,2002-01-01}'$$, $$'{}'$$);

SELECT ports('recursion on slices', '(a int4[]) RETURNS int4[]', $$
    DECLARE half int4 := cardinality(a) / 2;
    BEGIN
        IF half = 0 THEN RETURN a; END IF;
        RETURN f(a[half + 1:]) || f(a[:half]);
    END$$, $$'{1,2,3,4,5}'$$, $$'{}'$$);

-- Strings and queries

SELECT ports('split, edit and join', '(path text) RETURNS text', $$
    DECLARE parts text[] := string_to_array(path, '/'); up int4;
    BEGIN
        parts := array_remove(array_replace(parts, '~', 'home'), '');
        LOOP
            up := array_position(parts, '..', 2);
            EXIT WHEN up IS NULL;
            parts := parts[:up - 2] || parts[up + 1:];
        END LOOP;
        RETURN array_to_string(parts, '/', '?');
    END$$, $$'~//a/b/../c'$$, $$''$$, 'NULL');

SELECT ports('regexp_match, and a cast to numbers', '(version text) RETURNS bool', $$
    DECLARE pieces text[] := regexp_match(version, '(\d+)\.(\d+)'); numbers int4[];
    BEGIN
        numbers := pieces::int4[];
        RETURN numbers >= ARRAY[9, 6] AND ARRAY[15] > numbers;
    END$$, $$'v10.2'$$, $$'9.5'$$, $$'15.0'$$, $$'none'$$);

SELECT ports('array_agg INTO, unnest and ordinality', '(a numeric[]) RETURNS jsonb', $$
    DECLARE sorted numeric[];
    BEGIN
        SELECT array_agg(x ORDER BY x, n) INTO sorted FROM unnest(a) WITH ORDINALITY AS u (x, n);
        RETURN jsonb_build_object('middle', sorted[(array_length(sorted, 1) + 1) / 2],
                                  'all', sorted, 'json', array_to_json(sorted));
    END$$, $$'{3,1.0,NULL,2}'$$, $$'{}'$$);

SELECT ports('unnest of two arrays', '(k text[], v int4[]) RETURNS TABLE (key text, n int4)', $$
    BEGIN
        RETURN QUERY SELECT * FROM unnest(k, v);
    END$$, $$'{a,b}', '{1}'$$, $$NULL, '{1}'$$);

SELECT ports('containment beside built-in arrays', '(roles text[]) RETURNS bool[]', $$
    BEGIN
        RETURN ARRAY[roles && ARRAY['admin', 'owner'], ARRAY['guest'] <@ roles, roles <@ '{guest}',
                     roles IS DISTINCT FROM ARRAY['guest']];
    END$$, $$'{guest,owner}'$$, $$'{guest}'$$, $$'{}'$$, $$'{NULL}'$$, 'NULL');

SELECT ports('dynamic SQL', '(a int4[]) RETURNS int4[]', $$
    DECLARE result int4[];
    BEGIN
        EXECUTE format('SELECT %L::int4[] || array_length($1, 1)', a) INTO result USING a;
        RETURN result;
    END$$, $$'{7,8}'$$, $$'{}'$$, 'NULL');

SELECT ports('an edit that an exception interrupts', '(words text[]) RETURNS int4[]', $$
    DECLARE numbers int4[] := '{}';
    BEGIN
        FOR i IN 1 .. cardinality(words) LOOP
            BEGIN
                numbers := array_append(numbers, words[i]::int4);
            EXCEPTION WHEN invalid_text_representation THEN
                numbers := numbers || -1;
            END;
        END LOOP;
        RETURN numbers;
    END$$, $$'{1,x,NULL,4}'$$);

SELECT ports('a default, and %TYPE', $$(a int4[] DEFAULT ARRAY[1, 2]) RETURNS SETOF int4[]$$, $$
    DECLARE prefix a%TYPE := '{}';
    BEGIN
        FOR i IN 1 .. cardinality(a) LOOP
            prefix := prefix || a[i];
            RETURN NEXT prefix;
        END LOOP;
    END$$, '', $$'{5,NULL,6}'$$);

SELECT ports('an empty search path', $$(a text[]) RETURNS text[] SET search_path = ''$$, $$
    BEGIN
        RETURN array_append(a || 'x'::text, array_length(a, 1)::text);
    END$$, $$'{a}'$$, 'NULL');

-- Declared element types

SELECT ports('composites', '(n int4) RETURNS job[]', $$
    DECLARE jobs job[]; one job;
    BEGIN
        FOR i IN 1 .. n LOOP
            one := ROW('job ' || i, i);
            jobs := array_append(jobs, one) || ROW('rest', 0)::job;
            jobs[i].cost := (jobs[i]).cost + 10;
        END LOOP;
        RETURN jobs;
    END$$, '3', '0');

SELECT ports('enums', '(off light) RETURNS light[]', $$
    DECLARE lights light[] := enum_range(NULL::light);
    BEGIN
        RETURN array_append(array_remove(lights, off), 'red');
    END$$, $$'amber'$$, 'NULL');

-- What needs a cast

SELECT ports_with('IN ARRAY a', 'IN ARRAY a::text[]', '42804', '(a text[]) RETURNS int4[]', $$
    DECLARE word text; lengths int4[];
    BEGIN
        FOREACH word IN ARRAY a LOOP lengths := array_append(lengths, length(word)); END LOOP;
        RETURN lengths;
    END$$, $$'{one,NULL,three}'$$, $$'{}'$$, 'NULL => 22004');

SELECT ports_with('ANY (kept)', 'ANY (kept::int4[])', '42809', '(a int4[]) RETURNS int4[]', $$
    DECLARE kept int4[] := '{}';
    BEGIN
        FOR i IN 1 .. cardinality(a) LOOP
            IF NOT a[i] = ANY (kept) THEN kept := kept || a[i]; END IF;
        END LOOP;
        RETURN kept;
    END$$, $$'{2,1,2,NULL,3}'$$, $$'{NULL,1}'$$);

SELECT ports_with('coalesce(a,', 'coalesce(a::int4[],', '42804', '(a int4[]) RETURNS int4[]', $$
    BEGIN
        RETURN coalesce(a, ARRAY[]::int4[]);
    END$$, 'NULL', $$'{1}'$$);

SELECT ports_with('VARIADIC a', 'VARIADIC a::text[]', '42804', '(a text[]) RETURNS text', $$
    BEGIN
        RETURN format('%s and %s', VARIADIC a);
    END$$, $$'{salt,pepper}'$$, $$'{salt}' => 22023$$);

CREATE FUNCTION last_of(anyarray) RETURNS anyelement LANGUAGE sql AS 'SELECT $1[array_upper($1, 1)]';
SELECT ports_with('last_of(a)', 'last_of(a::int4[])', '42883', '(a int4[]) RETURNS int4', $$
    BEGIN
        RETURN last_of(a);
    END$$, $$'{1,2}'$$, $$'{}'$$);

SELECT * FROM finish();
