\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

-- The library has the statements that make this version, from nothing or from any release. The
-- function is in pg_catalog, where no user can put a namesake for a superuser to call.
CREATE FUNCTION pg_catalog.EXTENSION_NAME_install() RETURNS pg_catalog.void AS 'MODULE_PATHNAME' LANGUAGE c;
SELECT pg_catalog.EXTENSION_NAME_install();
DROP FUNCTION pg_catalog.EXTENSION_NAME_install();
