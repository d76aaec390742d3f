-- Series of every shape come back from a packed column bit for bit, under every kernel variant.
\ir ../property/harness.sql
\ir ../property/kinds.sql

-- Each is an expression in i, the subscript; r, random in [0, 1); w, a random walk; and p, a random size.
CREATE TABLE shapes (shape text);
INSERT INTO shapes VALUES
    ('p'), ('i * p'), ('floor(r * p)'), ('w'), ('w * p'), ('i % p'), ('i / p'), ('(i / p) * (i / p) * 3'), ('floor(r * 7) * p + i'),
    ('CASE WHEN r < 0.03 THEN floor((r - 0.015) * 6e7) ELSE i % 4 END'), ('floor(1 / (r + 1e-6))'), ('hashint4(floor(r * r * p)::int) / 2200'),
    ('i * 60 + floor(i / p) * 7919'), ('-i');

CREATE TABLE encodings (encoding text);
INSERT INTO kinds VALUES
    ('decimal8', 'float8', '{}', 'v / 100.0', '{NaN,-0,1e300,0.30000000000000004}', NULL),
    ('decimal4', 'float4', '{}', 'v / 10.0', '{NaN,-0,1e30,0.333333333}', NULL),
    ('near', 'float8', '{}', 'v * 0.01::float8', '{NaN,-0,1e300,-Infinity,1e-300}', NULL),
    ('thirds', 'float8', '{}', 'v * 7919::float8 / 3', '{NaN,0.7}', NULL),
    ('ordered', 'uuid', '{}', $$lpad(to_hex(v), 16, '0') || left(md5(v::text), 16)$$, '{ffffffff-ffff-ffff-ffff-ffffffffffff}', NULL),
    ('fresh', 'float8', '{}', 'sin(v + random())', '{0}', NULL),
    ('noise', 'float8', '{}', 'sin(v)', '{0}', NULL),
    ('wide', 'int8', '{}', 'hashint8extended(v, 0)', '{-9223372036854775808,9223372036854775807}', NULL),
    ('price', 'numeric', '{}', 'round(v / 100.0, 2)', '{0,0.00,-1e14,0.00010000,9e17,20000,7}', NULL),
    ('paths', 'text', '{}', $$'/usr/share/' || repeat('x', abs(v) % 150) || v$$, ARRAY['', repeat('long', 40000)], NULL);
DELETE FROM kinds WHERE collation_name IS NOT NULL AND kind <> 'name' OR (:slow AND kind NOT IN ('int8', 'decimal8', 'price', 'paths'));
SELECT plan(count(*)::int + 1) FROM kinds;

-- What is worked out a block at a time, for the types that have it. Floats print all their bits.
CREATE FUNCTION summary(a anyelement) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    expression text;
    result text;
    results text[];
BEGIN
    FOREACH expression IN ARRAY ARRAY['exparray_sum($1)', 'exparray_avg($1)', 'exparray_min($1)', 'exparray_max($1)',
                                      'exparray_filter($1, ''>'', exparray_last($1))'] LOOP
        BEGIN
            EXECUTE 'SELECT (' || expression || ')::text' INTO result USING a;
        EXCEPTION WHEN undefined_function OR numeric_value_out_of_range THEN
            result := SQLSTATE;
        END;
        results := results || result;
    END LOOP;
    RETURN results::text;
END $$;

SELECT render($template$
    CREATE TABLE packed_{kind} (a {exparray}(packed));
    CREATE FUNCTION run_{kind}() RETURNS int8 LANGUAGE plpgsql AS $$
    DECLARE
        plain {exparray};
        packed {exparray};
        length int; first int; last int;
        shape text;
        compared int8 := 0;
    BEGIN
        FOR trial IN 1..scaled(12) LOOP
            shape := (SELECT s.shape FROM shapes AS s ORDER BY random() LIMIT 1);
            length := one_of(below(40), below(300), 1023 + below(3), below(5000));
            EXECUTE format($make$
                SELECT with_lower(array_agg(CASE WHEN random() < $2 OR i / 1500 = $5 THEN NULL
                                                 WHEN random() < $3 THEN ($6)[1 + below(cardinality($6))]
                                                 ELSE (%s)::{element} END ORDER BY i), random_lower())
                FROM (SELECT i, random() AS r, sum(floor(random() * 9) - 4) OVER (ORDER BY i) AS w, $4 AS p
                      FROM generate_series(1, $1) AS i) AS inputs, CAST((%s)::int8 %% 1000000 AS int4) AS v$make$,
                $o${ordinary}$o$, shape)
            INTO plain USING length, one_of(0, 0, 0.01, 0.5, 0.99), one_of(0, 0, 0.002, 0.02), one_of(2, 7, 24, 256, 1000),
                             one_of(-1, -1, 1), {unusual}::text[]::{builtin};
            plain := coalesce(plain, '{}');
            DELETE FROM packed_{kind};
            INSERT INTO packed_{kind} VALUES (plain) RETURNING a INTO packed;
            INSERT INTO encodings SELECT encoding FROM exparray_storage(packed);
            first := coalesce(exparray_lower(plain), 1) + below(length + 1);
            last := first + below(one_of(3, 2000));
            PERFORM set_config('exparray.kernels', one_of('portable', boot_val), true) FROM pg_settings WHERE name = 'exparray.kernels';
            IF flat_bytes(packed::{builtin}::{exparray}) <> flat_bytes(plain::{builtin}::{exparray})
               OR (SELECT (flat_bytes(a[first:last]), a[first]::text, a[last]::text, array_dims(a)) FROM packed_{kind})::text
                  <> (flat_bytes(plain[first:last]), plain[first]::text, plain[last]::text, array_dims(plain))::text THEN
                PERFORM fail(format('{kind}, %s, [%s:%s]', shape, first, last), packed::text, plain::text);
            END IF;
            IF summary(packed) <> summary(plain) THEN
                PERFORM fail(format('{kind}, %s', shape), summary(packed), summary(plain));
            END IF;
            compared := compared + length + 1;
        END LOOP;
        RETURN compared;
    END $$
$template$, prepare_kind(kind)) FROM kinds \gexec

SELECT format('SELECT holds(%L, %L)', format('run_%s()', kind), 'packing ' || kind) FROM kinds \gexec
SELECT CASE WHEN :slow THEN skip('too few trials')
            ELSE set_has('TABLE encodings', $$SELECT unnest('{short,nulls,bytes,zstd,bits,deltas,runs,dictionary,decimals,float parts,
                                                              numerics,strings,prefixes,indexes,words,quotients}'::text[])$$, 'every encoding was used') END;
SELECT * FROM finish();
