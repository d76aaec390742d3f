-- Checks that use a built-in array as the oracle.

\ir ../../fixtures/slow.sql

-- Compiling the tests' queries would take longer than running them.
SET jit = off;
SET client_min_messages = warning;

-- The rows of a query as text.
CREATE FUNCTION rows_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    found_row record;
    printed text := '';
BEGIN
    FOR found_row IN EXECUTE query LOOP
        printed := printed || found_row::text;
    END LOOP;
    RETURN printed;
END
$$;

-- The same, or the SQLSTATE of its error. Compare it with a constant, with rows_of, or by differs.
CREATE FUNCTION outcome(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN public.rows_of(query);
EXCEPTION WHEN OTHERS THEN
    RETURN 'error ' || SQLSTATE;
END
$$;

-- Two broken queries would agree, so an error is a difference unless the test lists its SQLSTATE.
CREATE FUNCTION differs(ours text, theirs text, errors text[] DEFAULT '{}') RETURNS bool LANGUAGE sql
RETURN ours IS DISTINCT FROM theirs
       OR coalesce(theirs LIKE 'error %' AND substr(theirs, 7, 5) <> ALL (errors), false);

-- exparray_int4 becomes int4[], exparray_cat becomes array_cat, and table exp_t becomes builtin_t.
CREATE FUNCTION for_builtin(query text) RETURNS text LANGUAGE sql
RETURN replace(regexp_replace(regexp_replace(query,
    '\mexparray_(bool|int[248]|float[48]|numeric|text|bytea|uuid|date|timestamp(?:tz)?|jsonb)\M',
    '\1[]', 'g'), '\mexp_', 'builtin_', 'g'), 'exparray_', 'array_');

CREATE FUNCTION difference_from_builtin(query text, errors text[] DEFAULT '{}') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    ours text := outcome(query);
    theirs text := outcome(for_builtin(query));
BEGIN
    IF differs(ours, theirs, errors) OR query = for_builtin(query) THEN
        RETURN format('%s gives %s, built-in %s', query, left(ours, 200), left(theirs, 200));
    END IF;
    RETURN NULL;
END
$$;

CREATE FUNCTION all_like_builtin(queries text[], description text, errors text[] DEFAULT '{}')
RETURNS text LANGUAGE sql
RETURN (SELECT is(string_agg(difference_from_builtin(query, errors), E'\n'),
                  CASE WHEN count(*) = 0 THEN 'some queries' END, description)
        FROM unnest(queries) AS query);

CREATE FUNCTION like_builtin(query text, description text, errors text[] DEFAULT '{}') RETURNS text
LANGUAGE sql RETURN all_like_builtin(ARRAY[query], description, errors);

CREATE FUNCTION plan_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    line text;
    lines text := '';
BEGIN
    FOR line IN EXECUTE 'EXPLAIN (VERBOSE, COSTS OFF) ' || query LOOP
        lines := lines || line || E'\n';
    END LOOP;
    RETURN lines;
END
$$;

CREATE FUNCTION like_builtin_by_plan(query text, node text, description text) RETURNS SETOF text
LANGUAGE sql AS $$
    VALUES (matches(plan_of(query), node, description || ': plan')),
           (like_builtin(query, description))
$$;

CREATE FUNCTION server_major() RETURNS int LANGUAGE sql
RETURN current_setting('server_version_num')::int / 10000;

-- The rows that the planner expects.
CREATE FUNCTION estimate(query text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN (plan -> 0 -> 'Plan' ->> 'Plan Rows')::numeric;
END
$$;
