-- Values of every kind, and this processor's answers about them, for compare.sql.
SET client_min_messages = warning;
CREATE EXTENSION exparray;
\ir ../property/harness.sql
\ir ../property/kinds.sql

CREATE TABLE questions (query text);
CREATE TABLE answers (query text, answer text);

-- Their order comes from the C library or from ICU.
DELETE FROM kinds WHERE kind IN ('text_icu', 'text_caseless');

SELECT render($$
    CREATE TABLE stored_{kind} AS
    SELECT id, m, m::{exparray} AS a, m::{exparray}(packed) AS p
    FROM generate_series(0, 99) AS id,
         random_{kind}(CASE WHEN id < 90 THEN id ELSE id * id END, id % 3 = 0) AS m$$, prepare_kind(kind))
FROM kinds \gexec

INSERT INTO questions
SELECT render(format('SELECT md5(string_agg((%s)::text, '' '' ORDER BY id)) FROM stored_{kind}', call),
              prepare_kind(kind))
FROM kinds, (VALUES
    (NULL, 'a'), (NULL, 'a[id / 2]'), (NULL, 'a[2:id]'), (NULL, 'flat_bytes(m::{exparray})'),
    (NULL, 'flat_bytes(a || a[:3])'), (NULL, 'p'), (NULL, 'p[id * 3]'), (NULL, 'flat_bytes(m::{exparray}(packed))'),
    ('hash', 'exparray_hash(a)'), ('hash', 'exparray_hash_extended(a, 7)'),
    ('equal', 'exparray_positions(a, a[1])'), ('order', 'exparray_argsort(a)')
) AS calls (needs, call)
WHERE needs IS NULL OR needs = ANY (abilities);

-- Floats of many sizes, so that another order or a fused multiply-add would change the last bits.
SELECT format($$
    CREATE TABLE floats_%1$s AS
    SELECT id, exparray_agg(((random() - 0.5) * 10 ^ (4 * random()))::%1$s) AS a,
           exparray_agg((1e3 + random())::%1$s) AS b
    FROM generate_series(1, 200) AS id, generate_series(0, id * (1 + id / 190 * 500)) GROUP BY id$$, type)
FROM unnest('{float4,float8}'::text[]) AS type \gexec

INSERT INTO questions
SELECT format('SELECT md5(string_agg(%s::text, '' '' ORDER BY id)) FROM floats_%s', call, type)
FROM unnest('{float4,float8}'::text[]) AS type, unnest(ARRAY[
    'exparray_sum(a)', 'exparray_avg(a)', 'exparray_cumsum(a)', 'exparray_dot(a, b)',
    'exparray_variance(a)', 'exparray_stddev(b)', 'exparray_percentile(a, 0.3)', '(a * b + a / b - a)',
    'exparray_moving(a, 7)', 'exparray_downsample(a, 100)', 'exparray_histogram(a, -9, 9, 50)',
    '(SELECT exparray_sum_agg(v) FROM (VALUES (a), (b), (a)) AS t (v))']) AS call;

CREATE TABLE maps AS
SELECT id, expmap_agg(md5(i::text), random()) AS by_text, expmap_agg(hashint8extended(i, 0), to_jsonb(i)) AS by_number
FROM generate_series(1, 40) AS id, generate_series(1, id * id) AS i GROUP BY id;
INSERT INTO questions
SELECT format('SELECT md5(string_agg((%s)::text, '' '' ORDER BY id)) FROM maps', call)
FROM unnest(ARRAY['by_text', 'by_number', 'by_text[md5(id::text)]', 'expmap_hash(by_number)',
                  'expmap_put(by_number, id, NULL)']) AS call;

CREATE FUNCTION answer(query text, OUT answer text) LANGUAGE plpgsql
SET search_path = public, property AS 'BEGIN EXECUTE query INTO STRICT answer; END';
INSERT INTO answers SELECT query, answer(query) FROM questions;
