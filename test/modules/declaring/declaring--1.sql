CREATE TYPE tone AS ENUM ('low');
CREATE DOMAIN label AS text;
SELECT exparray_create_type('tone'), exparray_create_type('label'), expmap_create_type('tone', 'int8');
