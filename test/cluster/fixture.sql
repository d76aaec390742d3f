-- A database that uses exparrays in every way that an operation has to preserve.
SET search_path = public, ext;

CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad');
CREATE TYPE pair AS (rank int4, label text);
CREATE DOMAIN positive AS int4 CHECK (VALUE > 0);

-- Each element type, and how to make one from a number n.
CREATE TABLE element (type text PRIMARY KEY, from_n text);
INSERT INTO element VALUES
    ('bool', 'n % 3 = 0'),
    ('int2', 'n'),
    ('int4', 'n * -100003'),
    ('int8', 'n * 10000000019'),
    ('float4', $$CASE n WHEN 1 THEN 'NaN' WHEN 2 THEN '-Infinity' ELSE n / 7::float4 END$$),
    ('float8', $$CASE n WHEN 1 THEN 'NaN' WHEN 2 THEN '-0' ELSE n / 7::float8 END$$),
    ('numeric', 'n / 7.0'),
    ('text', $$(ARRAY['', 'NULL', E'a "b", {c}\\\n\t', 'żółw', md5(n::text)])[n % 5 + 1]$$),
    ('bytea', 'int4send(n)'),
    ('uuid', 'md5(n::text)'),
    ('date', $$date '2000-01-01' + n$$),
    ('timestamp', $$timestamp '2000-01-01' + n * interval '1.5 s'$$),
    ('timestamptz', $$timestamptz '2000-01-01 +02' + n * interval '1.5 s'$$),
    ('jsonb', $$jsonb_build_object('n', n, 'list', ARRAY[n, NULL])$$),
    ('interval', $$n * interval '1 mon 2 s'$$),
    ('mood', '(enum_range(NULL::mood))[n % 3 + 1]'),
    ('pair', $$ROW(n, 'a, "b"')$$),
    ('positive', 'n');

-- Tables ours_T and builtin_T hold the same values: empty, short, with NULLs, long enough to be
-- stored out of line, NULL, and with another lower bound.
DO $$
DECLARE
    e element;
BEGIN
    FOR e IN TABLE element LOOP
        IF to_regtype('exparray_' || e.type) IS NULL THEN
            PERFORM exparray_create_type(e.type::regtype, 'exparray_' || e.type);
        END IF;
        EXECUTE format($sql$
            CREATE TABLE builtin_%1$s (id int4 PRIMARY KEY, a %1$s[]);
            INSERT INTO builtin_%1$s
            SELECT id, ARRAY(SELECT CASE WHEN n %% null_every <> 0 THEN (%2$s)::%1$s END
                             FROM generate_series(1, length) AS n)
            FROM (VALUES (1, 0, 1), (2, 6, 9), (3, 20, 3), (4, 3000, 1000))
                AS shape (id, length, null_every);
            INSERT INTO builtin_%1$s VALUES (5, NULL), (6, '[-3:-2]={NULL,NULL}');

            CREATE TABLE ours_%1$s (id int4 PRIMARY KEY, a exparray_%1$s);
            INSERT INTO ours_%1$s TABLE builtin_%1$s;
            $sql$, e.type, e.from_n);
    END LOOP;

    PERFORM exparray_create_type('exparray_int4', 'ragged');
END $$;

CREATE TABLE nested (a ragged);
INSERT INTO nested VALUES ('{"{1,2}","{}",NULL,"{3}"}');

CREATE TABLE indexed (
    id int4 PRIMARY KEY,
    numbers exparray_int8 UNIQUE CHECK (cardinality(numbers) < 9),
    tags exparray_text DEFAULT '{new}',
    moods exparray_mood
);
CREATE INDEX indexed_hash ON indexed USING hash (tags);
CREATE INDEX indexed_gin ON indexed USING gin (tags);
CREATE INDEX indexed_moods ON indexed USING gin (moods);
CREATE INDEX indexed_subscript ON indexed ((numbers[2]));
INSERT INTO indexed
SELECT n, ARRAY[n, -n], ARRAY['a' || n % 10, 'b' || n % 7],
       ARRAY[CASE WHEN n % 100 = 0 THEN 'glad' ELSE 'fine' END::mood]
FROM generate_series(1, 700) AS n;

CREATE TABLE hashed (numbers exparray_int8, tags exparray_text) PARTITION BY HASH (numbers, tags);
CREATE TABLE hashed_0 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE hashed_1 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO hashed SELECT numbers, tags FROM indexed;

CREATE VIEW summary AS
SELECT exparray_agg(numbers[1] ORDER BY id) AS firsts
FROM indexed WHERE tags @> '{a1,b1}' AND id < 200;

-- Its element is in no column, and so can be altered.
CREATE DOMAIN age AS int4;
SELECT exparray_create_type('age');

CREATE VIEW longer AS SELECT numbers || 0 || ARRAY[1] AS numbers FROM indexed WHERE id = 2;
CREATE INDEX indexed_concat ON indexed ((tags || 'end'::varchar));

CREATE FUNCTION rotate(a exparray_int8) RETURNS exparray_int8 LANGUAGE plpgsql AS $$
BEGIN
    a := a || a[1];
    RETURN a[2:];
END $$;
