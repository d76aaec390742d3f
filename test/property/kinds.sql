-- The kinds of element, and random built-in arrays of each.

CREATE EXTENSION hstore;
CREATE TYPE property.colour AS ENUM ('red', 'green', 'blue', 'NULL', 'a "b"');
ALTER TYPE property.colour ADD VALUE 'amber' BEFORE 'green';
CREATE DOMAIN property.bounded AS int4 CHECK (VALUE > -2000000000);
CREATE DOMAIN property.label AS text CHECK (VALUE <> 'forbidden');
CREATE TYPE property.task AS (priority int4, payload text);

CREATE TABLE property.kinds (
    kind text PRIMARY KEY,
    element regtype,
    abilities text[],
    ordinary text,  -- an expression in v, an integer within a million of zero
    unusual text[], -- literals
    collation_name text
);
INSERT INTO property.kinds VALUES
    ('bool', 'bool', '{equal,order,hash}', 'v % 2 = 0', '{t}', NULL),
    ('int2', 'int2', '{equal,order,hash,kernel,exact sum,number}', 'v % 32768',
     '{-32768,32767,0,-1}', NULL),
    ('int4', 'int4', '{equal,order,hash,kernel,exact sum,number}', 'v * 2003',
     '{-2147483648,2147483647,0,-1}', NULL),
    ('int8', 'int8', '{equal,order,hash,kernel,exact sum,number}', 'v * 4294967311',
     '{-9223372036854775808,9223372036854775807,0,-1,4294967296,2147483648}', NULL),
    ('float4', 'float4', '{equal,order,hash,kernel,float sum,number}', 'v / 7.0',
     '{NaN,-NaN,-0,0,Infinity,-Infinity,3e38,-3e38,1e-40}', NULL),
    ('float8', 'float8', '{equal,order,hash,kernel,float sum,number}', 'v / 7.0',
     '{NaN,-NaN,-0,0,Infinity,-Infinity,1.7e308,-1.7e308,1e-300}', NULL),
    ('numeric', 'numeric', '{equal,order,hash,exact sum,number}',
     'round(v / 4.0, 2 + abs(v) % 4)',
     '{NaN,Infinity,-Infinity,0,0.000,1.0,1.00,1e100,9999999999999999,-922337203685477.5808,1e-28,
       1e-29,0.33333333333333333333,0.33333333333333333334,9999999999999999999999999999}', NULL),
    ('text', 'text', '{equal,order,hash}', $$repeat('é', abs(v) % 5) || v$$,
     ARRAY['', 'NULL', 'a,b', '{"\}', ' ', repeat('x', 126), repeat('x', 127),
           repeat('long', 1300)], NULL),
    ('bytea', 'bytea', '{equal,order,hash}', 'substr(int4send(v), abs(v) % 4)',
     ARRAY['', '\x00', '\x0000', '\xff', repeat('b', 3000)], NULL),
    ('uuid', 'uuid', '{equal,order,hash}', 'md5(v::text)', ARRAY[repeat('0', 32), repeat('f', 32)],
     NULL),
    ('date', 'date', '{equal,order,hash,kernel}', $$date '2000-01-01' + v$$,
     '{infinity,-infinity,2000-01-01}', NULL),
    ('timestamp', 'timestamp', '{equal,order,hash,kernel}',
     $$timestamp '2000-01-01' + v * interval '61.5 min'$$, '{infinity,-infinity,2000-01-01}', NULL),
    ('timestamptz', 'timestamptz', '{equal,order,hash,kernel}', 'to_timestamp(v * 1000.5)',
     '{infinity,-infinity,2000-01-01}', NULL),
    ('jsonb', 'jsonb', '{equal,order,hash}', $$jsonb_build_object('k', v)$$,
     ARRAY['1.0', '1.00', '"s"', 'true', '{}', '[]', '[1, [2]]'], NULL),
    ('text_c', 'text', '{equal,order,hash}', $$chr(65 + abs(v) % 58) || 'a shared prefix' || v$$,
     '{"",a,A,é,z}', '"C"'),
    ('text_icu', 'text', '{equal,order,hash}', 'chr(65 + abs(v) % 58) || v', '{"",a,A,é,z}',
     '"und-x-icu"'),
    ('text_caseless', 'text', '{equal,order,hash}', 'chr(65 + abs(v) % 2 * 32) || v / 2',
     '{"",a,A,é,É}', 'caseless'),
    ('enum', 'colour', '{equal,order,hash}', '(enum_range(NULL::colour))[1 + abs(v) % 6]',
     '{amber}', NULL),
    ('int_domain', 'bounded', '{equal,order,hash,exact sum}', 'v', '{2147483647,0}', NULL),
    ('text_domain', 'label', '{equal,order,hash}', 'v', '{"",NULL}', NULL),
    ('composite', 'task', '{equal,order,hash}', 'ROW(v / 2, v::text)',
     ARRAY['(,)', '(1,)', '(,"")', '(1,' || repeat('p', 300) || ')'], NULL),
    ('interval', 'interval', '{equal,order,hash,exact sum}', $$v * interval '7 hours'$$,
     '{1 day,24 hours,1 mon,30 days,0}', NULL),
    ('time', 'time', '{equal,order,hash,kernel}', $$time '12:00' + v * interval '0.04 s'$$,
     '{00:00,24:00}', NULL),
    ('money', 'money', '{equal,order,kernel,money sum}', 'v / 4.0',
     '{-92233720368547758.08,92233720368547758.07,0}', NULL),
    ('oid', 'oid', '{equal,order,hash}', 'v * 2003', '{0,2147483648,4294967295}', NULL),
    ('name', 'name', '{equal,order,hash}', $$'n' || v$$, ARRAY['', repeat('n', 63)], '"C"'),
    ('varchar', 'varchar', '{equal,order,hash}', 'v', '{"",NULL,"a "}', NULL),
    ('xid', 'xid', '{equal,hash}', 'abs(v)::text', '{0,4294967295}', NULL),
    ('range', 'int4range', '{equal,order,hash}', 'int4range(v, v + abs(v) % 3)',
     '{empty,"(,)","[0,)"}', NULL),
    ('point', 'point', '{}', 'point(v, v / 3.0)', '{"(NaN,-0)"}', NULL),
    ('macaddr', 'macaddr', '{equal,order,hash}', 'left(md5(v::text), 12)',
     '{000000000000,ffffffffffff}', NULL),
    ('hstore', 'hstore', '{equal,order,hash}', $$hstore('k' || v % 3, v::text)$$,
     '{"",a=>NULL,"a=>1,b=>2"}', NULL),
    ('nested', 'exparray_int4', '{equal,order,hash,nested}', 'array_fill(v, ARRAY[abs(v) % 4])',
     ARRAY['{}', '{NULL}', '[0:1]={1,2}', '{1,2}'], NULL);

\ir ../fixtures/icu.sql
\if :has_icu
    CREATE COLLATION property.caseless
        (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
\else
    DELETE FROM property.kinds WHERE kind IN ('text_icu', 'text_caseless');
\endif

CREATE FUNCTION property.with_lower(elements anyarray, lower int) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    result elements%TYPE;
BEGIN
    IF cardinality(elements) = 0 THEN
        RETURN elements;
    END IF;
    result[lower:lower::int8 + cardinality(elements) - 1] := elements;
    RETURN result;
END $$;

CREATE FUNCTION property.random_lower() RETURNS int LANGUAGE sql
RETURN one_of(1, 1, 1, 0, 2, -7, 1000, -1000);

-- Declares what a kind needs, if that is not done yet, and returns its bindings for render().
CREATE FUNCTION property.prepare_kind(name text) RETURNS jsonb LANGUAGE plpgsql AS $prepare$
DECLARE
    facts kinds := (SELECT k FROM kinds AS k WHERE kind = name);
    bindings jsonb := jsonb_build_object(
        'kind', name, 'element', facts.element, 'builtin', facts.element || '[]',
        'exparray', coalesce((SELECT type FROM exparray_types() WHERE element = facts.element),
                             exparray_create_type(facts.element)),
        'collate', coalesce('COLLATE ' || facts.collation_name, ''),
        'ordinary', facts.ordinary, 'unusual', quote_literal(facts.unusual));
BEGIN
    IF to_regproc('random_' || name) IS NOT NULL THEN
        RETURN bindings;
    END IF;
    EXECUTE render($template$
        -- Each array has its own share of duplicates and of unusual values.
        CREATE FUNCTION property.random_{kind}(length int, with_nulls bool) RETURNS {builtin}
        LANGUAGE plpgsql AS $$
        DECLARE
            spread int := one_of(3, 12, 100, 2000000);
            null_share float8 := CASE WHEN with_nulls THEN one_of(0.03, 0.2, 0.2, 0.9) ELSE 0 END;
            unusual_share float8 := one_of(0, 0.03, 0.03, least(1, 30.0 / (length + 1)));
            unusual {builtin} := {unusual}::text[]::{builtin};
            result {builtin} := '{}';
            v int;
        BEGIN
            -- A few unusual values at a time, or NaN would hide all the others from a sum.
            unusual := unusual[1 + below(cardinality(unusual)):];
            unusual := unusual[:one_of(1, 2, 100)];
            FOR i IN 1..length LOOP
                v := below(spread) - spread / 2;
                result[i] := CASE WHEN random() < null_share THEN NULL
                                  WHEN random() < unusual_share
                                      THEN unusual[1 + below(cardinality(unusual))]
                                  ELSE ({ordinary})::{element} END;
            END LOOP;
            RETURN result;
        END $$;

        -- byteasend knows only the flat format, and returns it as it is.
        CREATE OR REPLACE FUNCTION property.flat_bytes({exparray}) RETURNS bytea
        LANGUAGE internal IMMUTABLE STRICT AS 'byteasend'
    $template$, bindings);
    RETURN bindings;
END $prepare$;
