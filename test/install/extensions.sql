-- The recommended installation.
CREATE EXTENSION exparray SCHEMA pg_catalog;
CREATE EXTENSION exparray_compat SCHEMA pg_catalog;
DO $$ BEGIN ASSERT array_append('{1}'::exparray_int4, 2) = ARRAY[1, 2]; END $$;
