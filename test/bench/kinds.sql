-- Times every function of an array, by element type: with and without NULLs, in a variable and from a
-- column, at 10 and at 100,000 elements. Each time is the least of three runs. The records are those of records.sql.

CREATE TABLE kinds (place serial, element text, value text, is_number bool DEFAULT false, fields text DEFAULT 'e');
INSERT INTO kinds (element, value, is_number) VALUES
    ('int8', '(random() * 1e12)::int8', true), ('int4', '(random() * 1e6)::int4', true), ('float8', 'random()', true),
    ('numeric', random_element('numeric'), true), ('timestamptz', $$to_timestamp(round(random() * 1e9))$$, false),
    ('uuid', random_element('uuid'), false), ('text', random_element('text'), false);
INSERT INTO kinds (element, value, fields) TABLE record_kinds;

-- a and b are random, and same equals a. s and t are sorted, and x is an element. In plain SQL they are built-in
-- arrays, and FIELDS are the columns of unnest(a) AS e.
CREATE TABLE passes (place serial, name text, ours text, plain text, needs_numbers bool, is_pass bool DEFAULT true);
INSERT INTO passes (name, ours, plain, needs_numbers) SELECT *, false FROM (VALUES
    ('sort', 'exparray_sort(a)', 'ARRAY(SELECT e FROM unnest(a) AS e ORDER BY FIELDS)'),
    ('argsort', 'exparray_argsort(a)', NULL),
    ('heapify', 'exparray_heapify(a)', NULL),
    ('min', 'exparray_min(a)', '(SELECT e FROM unnest(a) AS e ORDER BY FIELDS LIMIT 1)'),
    ('max', 'exparray_max(a)', NULL), ('argmin', 'exparray_argmin(a)', NULL), ('argmax', 'exparray_argmax(a)', NULL),
    ('top', 'exparray_top(a, 10)', NULL),
    ('bottom', 'exparray_bottom(a, 10)', 'ARRAY(SELECT e FROM unnest(a) AS e ORDER BY FIELDS LIMIT 10)'),
    ('filter', $$exparray_filter(a, '<', x)$$, 'ARRAY(SELECT e FROM unnest(a) AS e WHERE e < x)'),
    ('where', $$exparray_where(a, '<', x)$$, NULL),
    ('=', 'a = same', 'a = same'), ('<', 'a < same', 'a < same'), ('hash', 'exparray_hash(a)', 'hash_array(a)'),
    ('positions, once', 'exparray_positions(exparray_reverse(a), x)', 'array_positions(a, x)'),
    ('remove', 'exparray_remove(a, x)', 'array_remove(a, x)'), ('replace', 'exparray_replace(a, x, x)', 'array_replace(a, x, x)'),
    ('@>', 'exparray_reverse(a) @> exparray_remove(same, NULL)', NULL), ('&&', 'exparray_reverse(a) && b', NULL),
    ('distinct', 'exparray_distinct(a)', 'ARRAY(SELECT DISTINCT e FROM unnest(a) AS e ORDER BY e)'),
    ('unique', 'exparray_unique(a)', 'ARRAY(SELECT DISTINCT e FROM unnest(a) AS e)'),
    ('union', 'exparray_union(a, b)', 'ARRAY(SELECT unnest(a) UNION SELECT unnest(b) ORDER BY 1)'),
    ('intersect', 'exparray_intersect(a, b)', 'ARRAY(SELECT unnest(a) INTERSECT SELECT unnest(b) ORDER BY 1)'),
    ('except', 'exparray_except(a, b)', NULL),
    ('union, sorted', 'exparray_union(s, t)', NULL), ('intersect, sorted', 'exparray_intersect(s, t)', NULL),
    ('reverse', 'exparray_reverse(a)', NULL), ('shuffle', 'exparray_shuffle(a)', NULL),
    ('sample', 'exparray_sample(a, cardinality(a) / 2)', NULL), ('fill', 'exparray_fill(x, cardinality(a))', 'array_fill(x, ARRAY[cardinality(a)])'),
    ('diff', 'exparray_diff(a, same)', NULL), ('apply', $$exparray_apply(a, 'same_ELEMENT(ELEMENT)')$$, 'ARRAY(SELECT same_ELEMENT(e) FROM unnest(a) AS e)'),
    ('unnest', '(SELECT count(*) FROM (SELECT unnest(a)) AS u)', '(SELECT count(*) FROM (SELECT unnest(a)) AS u)'),
    ('agg', '(SELECT exparray_agg(e) FROM (SELECT unnest(a) AS e) AS u)', '(SELECT array_agg(e) FROM (SELECT unnest(a) AS e) AS u)'),
    ('cat_agg', '(SELECT exparray_cat_agg(v) FROM (VALUES (a), (b)) AS u (v))', NULL),
    ('insert', 'exparray_insert(a, cardinality(a) / 2, x)', 'a[:cardinality(a) / 2 - 1] || x || a[cardinality(a) / 2:]'),
    ('delete', 'exparray_delete(a, cardinality(a) / 2)', 'a[:cardinality(a) / 2 - 1] || a[cardinality(a) / 2 + 1:]'),
    ('insert_sorted', 'exparray_insert_sorted(s, x)', NULL), ('a third as a slice', 'a[:cardinality(a) / 3]', 'a[:cardinality(a) / 3]'),
    ('take', 'exparray_take(a, places)', NULL), ('fill_forward', 'exparray_fill_forward(a)', NULL),
    ('||', 'exparray_reverse(a) || b', NULL),
    ('to a built-in array', 'a::ELEMENT[]', NULL), ('to text', 'a::text', 'a::text'), ('to jsonb', 'to_jsonb(a)', 'to_jsonb(a)'),
    ('from a built-in array', 'listed::exparray_ELEMENT', NULL), ('to json', 'to_json(a)', 'to_json(a)'),
    ('from text', 'printed::exparray_ELEMENT', 'printed::ELEMENT[]'),
    ('to_string', $$array_to_string(a, ',')$$, $$array_to_string(a, ',')$$),
    ('as keys of a map', 'expmap_count(a)', '(SELECT count(*) FROM (SELECT count(*) FROM unnest(a) AS e GROUP BY e) AS c)')
) AS any_type;
INSERT INTO passes (name, ours, plain, needs_numbers) SELECT *, true FROM (VALUES
    ('sum', 'exparray_sum(a)', '(SELECT sum(e) FROM unnest(a) AS e)'), ('avg', 'exparray_avg(a)', '(SELECT avg(e) FROM unnest(a) AS e)'),
    ('stddev', 'exparray_stddev(a)', '(SELECT stddev(e) FROM unnest(a) AS e)'),
    ('median', 'exparray_median(a)', '(SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY e) FROM unnest(a) AS e)'),
    ('variance', 'exparray_variance(a)', NULL), ('percentile', 'exparray_percentile(a, 0.99)', NULL),
    ('sum_agg', '(SELECT exparray_sum_agg(v) FROM (VALUES (a), (b)) AS u (v))', NULL),
    ('dot', 'exparray_dot(a, b)', NULL), ('cumsum', 'exparray_cumsum(a)', NULL), ('deltas', 'exparray_deltas(a)', NULL),
    ('a + b', 'exparray_add(a, b)', 'ARRAY(SELECT l + r FROM unnest(a, b) AS u (l, r))'), ('a * 2', 'a * 2', 'ARRAY(SELECT e * 2 FROM unnest(a) AS e)'),
    ('moving avg', 'exparray_moving(a, 5)', NULL), ('moving max', $$exparray_moving(a, 5, 'max')$$, NULL),
    ('downsample', 'exparray_downsample(a, 5)', NULL), ('histogram', 'exparray_histogram(a, 0, 1e6, 20)', NULL),
    ('cast to float4', 'a::exparray_float4', 'a::float4[]')
) AS numbers;
-- These do not go over the array, so their times are for a call.
INSERT INTO passes (name, ours, plain, needs_numbers, is_pass) SELECT 'a call: ' || name, ours, plain, false, false FROM (VALUES
    ('a[i]', 'a[7]', 'a[7]'), ('last', 'exparray_last(a)', 'a[cardinality(a)]'),
    ('append', 'exparray_append(a, x)', 'a || x'), ('prepend', 'exparray_prepend(x, a)', 'x || a'),
    ('pop', 'exparray_pop(a)', 'trim_array(a, 1)'), ('shift', 'exparray_shift(a)', 'a[2:]'), ('swap', 'exparray_swap(a, 1, 7)', NULL),
    ('has', 'exparray_has(a, x)', 'x = ANY (a)'), ('position', 'exparray_position(a, x)', 'array_position(a, x)'),
    ('bsearch', 'exparray_bsearch(s, x)', NULL), ('bisect', 'exparray_bisect(s, x)', NULL),
    ('heap_push', 'exparray_heap_push(s, x)', NULL), ('heap_pop', 'exparray_heap_pop(s)', NULL)
) AS calls (name, ours, plain);

CREATE TABLE kind_cases AS
SELECT k.place AS kind_place, p.place, name, element, size, has_nulls, is_pass, format('kind_%s_%s_%s', element, size, has_nulls) AS source,
       replace(ours, 'ELEMENT', element) AS ours,
       -- Only a composite's fields come apart.
       replace(replace(replace(plain, 'ELEMENT', element), 'FIELDS', fields), 'SELECT e FROM', CASE WHEN fields = 'e' THEN 'SELECT e FROM'
                                                                    ELSE 'SELECT e::' || element || ' FROM' END) AS plain
FROM kinds AS k JOIN passes AS p ON is_number OR NOT needs_numbers,
     unnest('{10,100000}'::int[]) AS size, unnest('{f,t}'::bool[]) AS has_nulls
WHERE 'kinds: ' || name || ' ' || element || ' ' || size ~ :'pattern';
SELECT count(*) > 0 AS wants_kinds FROM kind_cases \gset
\if :wants_kinds

SELECT count(expmap_create_type(element, 'int8')) FROM kinds WHERE element NOT IN ('int8', 'text') \gset
SELECT format('CREATE FUNCTION same_%1$s(e %1$s) RETURNS %1$s LANGUAGE plpgsql IMMUTABLE AS $$BEGIN RETURN e; END$$', element) FROM kinds \gexec
SELECT setseed(0.5) \gset

-- A table has 100,000 elements in all, or a fifth of that in short rows. It is stored as a user's would be.
SELECT format($$CREATE UNLOGGED TABLE %1$s_plain AS
                SELECT a, b, a AS same, exparray_sort(exparray(a))::%2$s[] AS s, exparray_sort(exparray(b))::%2$s[] AS t,
                       exparray_min(exparray_top(exparray(a), %3$s / 2)) AS x, exparray_argsort(exparray(b)) AS places,
                       a AS listed, a::text AS printed
                FROM (SELECT array_agg(%4$s) AS a, array_agg(%4$s) AS b FROM generate_series(0, %5$s - 1) AS i GROUP BY i / %3$s) AS made$$,
              source, element, size, format('CASE WHEN random() >= %s THEN %s END', has_nulls::int / 10.0, value),
              greatest(size, 20000)),
       format('CREATE UNLOGGED TABLE %1$s AS SELECT a::%2$s, b::%2$s, same::%2$s, s::%2$s, t::%2$s, x, places, listed, printed FROM %1$s_plain',
              source, 'exparray_' || element)
FROM (SELECT DISTINCT source, element, size, has_nulls FROM kind_cases) AS sources JOIN kinds USING (element) \gexec

-- In ns an element, or a call. A built-in array copies or scans in a call, so a long one gets few.
CREATE FUNCTION time_pass(expression text, source text, size int, is_pass bool, is_in_variable bool) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    turns CONSTANT int := CASE WHEN is_pass OR NOT is_in_variable OR source LIKE '%plain' THEN greatest(size, 20000) / size ELSE 2000 END;
BEGIN
    EXECUTE format($f$CREATE OR REPLACE FUNCTION pg_temp.pass(OUT ns float8) LANGUAGE plpgsql AS $b$
        #variable_conflict use_column
        DECLARE
            a %1$s.a%%TYPE; b %1$s.a%%TYPE; same %1$s.a%%TYPE; s %1$s.a%%TYPE; t %1$s.a%%TYPE; x %1$s.x%%TYPE;
            places exparray_int4; listed %1$s.listed%%TYPE; printed text; got int; started timestamptz;
        BEGIN
            SELECT a, b, same, s, t, places, listed, printed || '' INTO a, b, same, s, t, places, listed, printed FROM %1$s LIMIT 1;
            x := (SELECT x FROM %1$s LIMIT 1);
            a[1] := a[1]; b[1] := b[1]; same[1] := same[1]; s[1] := s[1]; t[1] := t[1]; places[1] := places[1];
            listed := listed[:];
            FOR run IN 1 .. 3 LOOP
                started := clock_timestamp();
                %2$s;
                ns := least(ns, date_part('epoch', clock_timestamp() - started) * 1e9);
            END LOOP;
        END $b$ $f$, source,
        format(CASE WHEN is_in_variable THEN 'FOR i IN 1 .. %3$s LOOP got := num_nulls(%1$s); END LOOP'
                    ELSE 'got := (SELECT sum(num_nulls(%1$s)) FROM %2$s)' END, expression, source, turns));
    RETURN pg_temp.pass() / turns / CASE WHEN is_pass THEN size ELSE 1 END;
END $$;

CREATE TABLE kind_times (place int, kind_place int, name text, element text, size int, has_nulls bool,
                         in_variable float8, from_column float8, plain float8);
SELECT format('INSERT INTO kind_times VALUES (%s, %s, %L, %L, %s, %L, time_pass(%7$L, %8$L, %5$s, %9$L, true), time_pass(%7$L, %8$L, %5$s, %9$L, false), %10$s)',
              place, kind_place, name, element, size, has_nulls, ours, source, is_pass,
              CASE WHEN plain IS NULL THEN 'NULL' ELSE format('time_pass(%L, %L, %s, %L, true)', plain, source || '_plain', size, is_pass) END)
FROM kind_cases ORDER BY size, element, has_nulls, place \gexec

\echo
\echo 'In ns an element, or a call. ! is slower than plain SQL on a built-in array. * is over ten times the time for int8.'
\echo '? is over three times the time with no NULL.'
WITH cells AS (
    SELECT size, has_nulls, way, place, name, kind_place, element,
           figure(ns) || CASE WHEN way = 'in a variable' AND ns > plain THEN ' !' ELSE '' END
           || CASE WHEN ns > 10 * max(ns) FILTER (WHERE element = 'int8') OVER (PARTITION BY place, size, has_nulls, way)
                   THEN ' *' ELSE '' END
           || CASE WHEN ns > 3 * max(ns) FILTER (WHERE NOT has_nulls) OVER (PARTITION BY place, size, element, way)
                   THEN ' ?' ELSE '' END AS cell
    FROM kind_times, LATERAL (VALUES ('in a variable', in_variable), ('from a column', from_column), ('in plain SQL', plain)) AS ways (way, ns)
    WHERE ns IS NOT NULL
), timed AS (SELECT DISTINCT kind_place, element FROM kind_times
), lines AS (
    SELECT size, has_nulls, way, place, rpad(name, 48) || string_agg('| ' || rpad(coalesce(cell, ''), 12), '' ORDER BY kind_place) AS line
    FROM (SELECT DISTINCT size, has_nulls, way, place, name FROM cells) AS rows CROSS JOIN timed
         LEFT JOIN cells USING (size, has_nulls, way, place, name, kind_place)
    GROUP BY size, has_nulls, way, place, name
    UNION ALL
    SELECT size, has_nulls, way, 0,
           rpad(format('%s elements%s, %s', size, CASE WHEN has_nulls THEN ', a tenth NULL' END, way), 48)
           || string_agg('| ' || rpad(element, 12), '' ORDER BY kind_place)
    FROM (SELECT DISTINCT size, has_nulls, way FROM cells) AS tables, timed GROUP BY size, has_nulls, way)
SELECT CASE WHEN place = 0 THEN format(E'\n| %1$s|\n|%2$s|', line, regexp_replace(' ' || line, '[^|]', '-', 'g')) ELSE format('| %s|', line) END
FROM lines ORDER BY size DESC, has_nulls, way <> 'in a variable', way, place;

\endif
