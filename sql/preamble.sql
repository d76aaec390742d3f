\echo Use CREATE EXTENSION or ALTER EXTENSION to load this file. \quit

-- This script runs as a superuser, under the session's settings, in a schema that others may have
-- written to. So it has no backslash in a string, it calls nothing but by its exact argument types,
-- and its functions search pg_catalog alone.

