-- Casts between the number types, beside the server's casts of built-in arrays.
\ir include/oracle.sql
SELECT no_plan();
SELECT setseed(0.5) \gset

CREATE TABLE types AS SELECT unnest('{int2,int4,int8,float4,float8,numeric}'::text[]) AS type;

CREATE TABLE edges AS
SELECT sign || value AS value FROM unnest('{"",-}'::text[]) AS sign, (
    SELECT unnest('{0,0.0,NaN,Infinity,0.5,1.5,2.5,0.49999999999999994,0.4999999999999999999999,1e-46,1e-45,1e-38,3.4028235e38,3.4028236e38,1e39,
                    1e-320,1e400,1e-400,100000.5,100001.5,999999.5,100000000000000.5,100000000000001.5,999999999999999.5,0.1220703125,
                    16777217,16777217.000000000001,16777219,1.00000005960464477539,9007199791611905,9007199254740993}'::text[])
    UNION ALL SELECT (2::numeric ^ bits + step)::numeric(25, 1)::text
    FROM unnest('{15,31,62,63}'::int[]) AS bits, unnest('{-1,-0.6,-0.5,0,0.4,0.5,1}'::numeric[]) AS step
    UNION ALL SELECT (2::numeric ^ bits + step)::numeric(25)::text FROM unnest('{15,31,63}'::int[]) AS bits, generate_series(-1, 1) AS step
    UNION ALL SELECT digits || 'e' || power
    FROM generate_series(-25, 16) AS power, unnest('{1,9.999999999999996,9.999999999999994,9.999996,1.23456789012345678}'::text[]) AS digits
    WHERE power % 7 = 0 OR NOT :slow
) AS magnitudes (value);

-- Each edge stands alone, so that one error hides no other answer. A long array is made in a store of its own.
CREATE TABLE samples AS
SELECT type, format('[3:4]={NULL,%s}', value) AS listed FROM types, edges WHERE outcome(format('SELECT %L::%s', value, type)) NOT LIKE 'error%'
UNION ALL
SELECT type, ARRAY(SELECT CASE WHEN random() >= nulls THEN round(((random() - 0.5) * 10 ^ (digits - random() * spread))::numeric,
                                                                 CASE WHEN type LIKE 'int%' THEN 0 ELSE (random() * 22)::int END) END
                   FROM generate_series(1, CASE WHEN :slow THEN 70 ELSE 1100 END))::text
FROM types, unnest('{0,0.2}'::float8[]) AS nulls, (VALUES (4, 1), (4, 20), (9, 5), (18, 8)) AS sizes (digits, spread)
WHERE digits <= CASE type WHEN 'int2' THEN 4 WHEN 'int4' THEN 9 ELSE 18 END;

-- The binary form shows every bit, and the scale.
CREATE FUNCTION differences(source text, target text) RETURNS text[] LANGUAGE plpgsql AS $f$
BEGIN
    EXECUTE format($$
        CREATE OR REPLACE FUNCTION pg_temp.ours(listed text) RETURNS text LANGUAGE plpgsql AS $b$
        BEGIN RETURN array_send(listed::exparray_%1$s::exparray_%2$s::%2$s[]); EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE || SQLERRM; END $b$;
        CREATE OR REPLACE FUNCTION pg_temp.model(listed text) RETURNS text LANGUAGE plpgsql AS $b$
        BEGIN RETURN array_send(listed::%1$s[]::%2$s[]); EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE || SQLERRM; END $b$ $$, source, target);
    RETURN ARRAY(SELECT left(listed, 60) FROM samples
                 WHERE type = source AND differs(pg_temp.ours(listed), pg_temp.model(listed), '{22003,0A000}'));
END $f$;

SELECT is(differences(source.type, target.type), '{}', format('%s to %s', source.type, target.type))
FROM types AS source, types AS target WHERE source.type <> target.type;

CREATE DOMAIN positive AS int8 CHECK (VALUE > 0);
SELECT exparray_create_type('positive') \gset
SELECT is(outcome($$SELECT '{1,-1}'::exparray_int4::exparray_positive$$), 'error 23514', 'a domain still checks what is cast to it');
SELECT is('{1,NULL,70000}'::exparray_positive::exparray_float4::text, '{1,NULL,70000}', 'a domain is cast as its base type is');

SELECT finish();
