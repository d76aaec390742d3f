-- The script of 1.0, and the one that leads on from it.
CREATE EXTENSION exparray VERSION '1.0';
CREATE TABLE kept AS SELECT '{1,2}'::exparray_int4 AS a;
ALTER EXTENSION exparray UPDATE;
DO $$ BEGIN ASSERT (SELECT exparray_has(a, 2) FROM kept); END $$;
