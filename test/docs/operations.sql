-- The table of conversions.
CREATE EXTENSION exparray;
CREATE TABLE checked (tags text[] CHECK ('x' <> ALL (tags)));
DO $$
BEGIN
    ALTER TABLE checked ALTER tags TYPE exparray_text;
    RAISE 'it was converted';
EXCEPTION WHEN wrong_object_type THEN
END $$;

CREATE TABLE limited (codes varchar(3)[]);
ALTER TABLE limited ALTER codes TYPE exparray_text;
INSERT INTO limited VALUES ('{longer}') RETURNING codes;    -- => {longer}

-- What was left after the extension went.
INSERT INTO post DEFAULT VALUES RETURNING tags;             -- => {new}
SELECT count(*) FROM pg_constraint, pg_class WHERE conname = 'tagged' AND relname = 'urgent';   -- => 1
