-- What every property needs: a seed, a size, templates, and a way to fail.
--
--   EXPARRAY_TEST_SEED   an integer (default: 1)
--   EXPARRAY_TEST_SCALE  multiplies the work (default: 1)
--   EXPARRAY_TEST_SLOW   1 to do a thirtieth of it

\set ON_ERROR_STOP on
\set seed 1
\getenv seed EXPARRAY_TEST_SEED
\set scale 1
\getenv scale EXPARRAY_TEST_SCALE
\ir ../fixtures/slow.sql

SET client_min_messages = warning;
-- A custom plan would flatten its parameters, and generated code is compiled when called anyway.
SET plan_cache_mode = force_generic_plan;
SET check_function_bodies = off;
SET jit = off;
SET property.seed = :'seed';
SET property.scale = :'scale';
SET property.slow = :'slow';

CREATE SCHEMA property;
SET search_path = public, property;

-- Each property has its own stream of random numbers, so it fails alone as it did among others.
CREATE FUNCTION property.start_stream(name text) RETURNS void LANGUAGE sql
RETURN setseed(hashtext(current_setting('property.seed') || ' ' || name) / 2147483648.0);

-- Costly work can grow more slowly than the scale, as a power of it.
CREATE FUNCTION property.scaled(amount int, power float8 DEFAULT 1) RETURNS int LANGUAGE sql STABLE
RETURN ceil(amount * current_setting('property.scale')::float8 ^ power
            / CASE current_setting('property.slow') WHEN 'true' THEN 30 ELSE 1 END);

CREATE FUNCTION property.below(bound int) RETURNS int LANGUAGE sql
RETURN floor(random() * bound);

CREATE FUNCTION property.one_of(VARIADIC choices anycompatiblearray) RETURNS anycompatible
LANGUAGE plpgsql AS $$
BEGIN
    RETURN choices[1 + below(cardinality(choices))];
END $$;

-- Replaces each {key}.
CREATE FUNCTION property.render(template text, bindings jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    key text;
BEGIN
    FOR key IN SELECT jsonb_object_keys(bindings) LOOP
        template := replace(template, '{' || key || '}', bindings ->> key);
    END LOOP;
    RETURN template;
END $$;

-- No handler for OTHERS catches assert_failure, so the code under test cannot swallow it.
CREATE FUNCTION property.fail(what text, got text, wanted text, input text DEFAULT '')
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    RAISE assert_failure USING
        MESSAGE = format('EXPARRAY_TEST_SEED=%s: %s', current_setting('property.seed'), what),
        DETAIL = format(E'got    %L\nwanted %L\n%s',
                        left(got, 500), left(wanted, 500), left(input, 1500));
END $$;

CREATE FUNCTION property.copy_file() RETURNS text LANGUAGE sql
RETURN format('%s/%s.copy', current_setting('data_directory'), pg_backend_pid());

CREATE VIEW property.leftover_contexts AS
SELECT name FROM pg_backend_memory_contexts WHERE name LIKE 'exparray%';

-- One pgTAP test. The call returns how many comparisons it made, or raises an error.
CREATE FUNCTION property.holds(call text, description text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    compared int8;
    detail text;
    context text;
BEGIN
    PERFORM start_stream(description);
    EXECUTE 'SELECT ' || call INTO compared;
    RETURN ok(compared > 0, format('%s (%s comparisons)', description, compared));
EXCEPTION WHEN assert_failure OR OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, context = PG_EXCEPTION_CONTEXT;
    RETURN ok(false, format('%s, EXPARRAY_TEST_SEED=%s', description,
                            current_setting('property.seed')))
           || E'\n'
           || diag(concat_ws(E'\n', SQLSTATE || ' ' || SQLERRM, detail, left(context, 600)));
END $$;
