-- The extension, and a word list from psql's input.
CREATE EXTENSION exparray SCHEMA pg_catalog;

CREATE TABLE word (spelling text COLLATE "C" PRIMARY KEY);
\copy word FROM pstdin WHERE spelling ~ '^[a-z]+$'
CREATE INDEX ON word (length(spelling));
VACUUM ANALYZE word;

CREATE FUNCTION words_as_long_as(model text) RETURNS text[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT spelling FROM word WHERE length(spelling) = length(model));

CREATE FUNCTION alphabet() RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN string_to_array('abcdefghijklmnopqrstuvwxyz', NULL);
