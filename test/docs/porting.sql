-- Each row of the table for intarray.
SELECT (a + 5)::text = (e || 5)::text AND (a + b)::text = (e || f)::text
       AND (a - 3)::text = exparray_remove(e, 3)::text AND (a - b)::text = exparray_except(e, f)::text
       AND (a | 5)::text = exparray_distinct(e || 5)::text AND (a | b)::text = exparray_union(e, f)::text
       AND (a & b)::text = exparray_intersect(e, f)::text AND #a = cardinality(e)
       AND a # 9 = coalesce(exparray_position(e, 9), 0) AND a # 3 = coalesce(exparray_position(e, 3), 0)
       AND e::int4[] @@ '3&4'::query_int
FROM CAST('{4,3,1,3}' AS int4[]) AS a, CAST('{7,1}' AS int4[]) AS b, exparray(a) AS e, exparray(b) AS f;  -- => t

CREATE FUNCTION state_of(statement text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
    RETURN '00000';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;
SELECT string_agg(DISTINCT state_of(format($$SELECT %s FROM exparray('{1}'::int4[]) AS a$$, expression)), ' ')
FROM unnest(ARRAY['a | 1', 'a | a', 'a & a', '#a', 'a # 1', $$a @@ '1'::query_int$$]) AS expression;  -- => 42883

SELECT state_of($$SELECT 'cardinality'::regproc$$), state_of($$SELECT 'cardinality(anyarray)'::regprocedure$$);
                                                                                        -- => 42725|00000
SET client_min_messages = error;
CREATE TABLE filtered (n int4, days exparray_date, day date);
SELECT state_of($$CREATE PUBLICATION p FOR TABLE filtered WHERE (array_position('{1}', n) = 1)$$),
       state_of($$CREATE PUBLICATION p FOR TABLE filtered WHERE (array_position('{1}'::int4[], n) = 1)$$);
                                                                                        -- => 0A000|00000
SELECT state_of($$ALTER TABLE filtered ADD v int GENERATED ALWAYS AS (array_position('{1}', n)) VIRTUAL$$)
       = CASE WHEN current_setting('server_version_num')::int < 180000 THEN '42601' ELSE '0A000' END;  -- => t
SELECT state_of('CREATE INDEX ON filtered (array_position(days, day))'),
       state_of('CREATE INDEX ON filtered (exparray_position(days, day))');             -- => 42P17|00000

CREATE EXTENSION ltree;
SELECT exparray_create_type('ltree');                                                   -- => exparray_ltree
SELECT state_of($$SELECT '{a.b}'::exparray_ltree ~ 'a.*'::lquery$$),
       '{a.b}'::exparray_ltree::ltree[] ~ 'a.*'::lquery;                                -- => 42883|t

BEGIN;
CREATE ROLE porter;
REVOKE USAGE ON TYPE ltree FROM PUBLIC;
SET ROLE porter;
SELECT state_of('CREATE TEMP TABLE a (paths ltree[])'), state_of('CREATE TEMP TABLE b (paths exparray_ltree)');
                                                                                        -- => 42501|00000
ROLLBACK;
