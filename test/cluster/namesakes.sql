-- Run in a database that has both extensions. Prints statements that plant a near-namesake for each
-- function and operator in the scripts and in the library's SQL, in the schema "home". Each raises an error if called.
WITH scripts AS MATERIALIZED (
    SELECT 'exparray_install() ' || string_agg(line, E'\n') AS text
    FROM pg_config, string_to_table(encode(pg_read_binary_file(setting || '/exparray.so'), 'escape'), '\000') AS line
    WHERE name = 'PKGLIBDIR' AND line ~ '\m(CREATE|SELECT|ALTER|regnamespace) ?' AND line !~ '\\\d'
), near (type) AS (
    SELECT unnest('{oid,regtype,regnamespace,regproc,text,name,int4,jsonb,text[],regtype[]}'::regtype[])::oid
), usable AS (
    -- Only C functions can take the pseudo-types, and our own types do not exist yet.
    SELECT proname, p.oid < 16384 AS is_builtin,
           ARRAY(SELECT CASE WHEN t.typtype = 'p' OR t.oid >= 16384 THEN 'text'::regtype ELSE t.oid END
                 FROM unnest(proargtypes || CASE WHEN provariadic <> 0 THEN array_fill(provariadic, ARRAY[more]) END)
                          WITH ORDINALITY AS a (type, place)
                 JOIN pg_type AS t ON t.oid = a.type ORDER BY place)::oid[] AS types
    FROM pg_proc AS p, generate_series(0, 2) AS more
    WHERE proname IN (SELECT (regexp_matches(text, '(\w+)\(', 'g'))[1] FROM scripts)
      -- The test's own calls would find these.
      AND proname !~ '_create_type$'
), functions AS (
    SELECT proname, types FROM usable WHERE is_builtin
    UNION
    SELECT proname, types[:place - 1] || type || types[place + 1:]
    FROM usable, generate_subscripts(types, 1) AS place, near
    EXCEPT
    SELECT proname, ARRAY(SELECT unnest(proargtypes)) FROM pg_proc WHERE oid >= 16384
), operators AS (
    SELECT DISTINCT oprname FROM pg_operator
    WHERE oprname IN (SELECT (regexp_matches(text, '[-+*/<>=~@#%&|?]+', 'g'))[1] FROM scripts)
)
SELECT format($$CREATE FUNCTION home.%I(%s) RETURNS text LANGUAGE plpgsql
                AS 'BEGIN RAISE ''the namesake %1$s(%2$s) was called''; END';$$,
              proname, replace(array_to_string(types::regtype[], ', '), '"char"', 'pg_catalog.char'))
FROM functions
UNION ALL
SELECT format($$CREATE OR REPLACE FUNCTION home.namesake(%2$s, %3$s) RETURNS bool LANGUAGE plpgsql
                AS 'BEGIN RAISE ''a namesake of an operator was called''; END';
                CREATE OPERATOR home.%1$s (LEFTARG = %2$s, RIGHTARG = %3$s, FUNCTION = home.namesake);$$,
              oprname, l.type::regtype, r.type::regtype)
FROM operators, near AS l, near AS r
UNION ALL
SELECT format('CREATE TABLE home.%I ();', relname)
FROM pg_class, scripts
WHERE relnamespace = 'pg_catalog'::regnamespace AND text ~ ('\m' || relname || '\M')
UNION ALL
SELECT format('CREATE DOMAIN home.%I AS bool CHECK (false);', typname)
FROM pg_type, scripts
WHERE typnamespace = 'pg_catalog'::regnamespace AND typtype <> 'c' AND text ~ ('\m' || typname || '\M');
