\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

-- This script runs as a superuser, under the session's settings, in a schema that others may own.
-- So it has no backslash in a string, and it computes nothing outside functions that search
-- pg_catalog alone. It calls its own functions with their exact argument types.

-- A schema's owner could rename it while the script runs, and put another in its place.
DO $guard$
DECLARE
    script_path pg_catalog.text := pg_catalog.current_setting('search_path');
    stranger pg_catalog.regprocedure;
BEGIN
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname IN ('exparray', 'exparray_compat') FOR SHARE;
    PERFORM FROM pg_extension AS e JOIN pg_namespace AS n ON n.oid = extnamespace
    WHERE extname = 'exparray' AND nspname <> '$user'
      AND starts_with(script_path, quote_ident(nspname) || ', ');
    IF NOT FOUND THEN
        RAISE serialization_failure USING MESSAGE = 'search_path does not lead to the extension''s schema';
    END IF;

    SELECT p.oid INTO stranger
    FROM pg_extension AS e
         JOIN pg_depend ON refclassid = e.tableoid AND refobjid = e.oid AND deptype = 'e'
         JOIN pg_proc AS p ON classid = p.tableoid AND objid = p.oid
         JOIN pg_roles AS r ON r.oid = proowner
    WHERE extname = 'exparray' AND proname ~ '^exp(array|map)' AND NOT rolsuper;
    IF FOUND THEN
        RAISE duplicate_function USING
            MESSAGE = format('function %s already exists, and no superuser owns it', stranger),
            HINT = 'Check who made it. Then drop it, or make a superuser its owner.';
    END IF;
    PERFORM set_config('search_path', script_path, true);
END
$guard$;

