-- More steps for edit_list.sql: what else is done with an array, between its edits.

-- The first pays for an index, which the others then use across the edits.
INSERT INTO property.edit_list SELECT 'look-ups', * FROM (VALUES
    (2, false, 'FOR turn IN 1..36 LOOP {answer} := exparray_positions({s}, x); END LOOP',
     '{answer} := array_positions({s}, x)'),
    (12, false, '{answer} := exparray_position({s}, x)', NULL),
    (16, false, '{answer} := exparray_position({s}, {s}[i])', NULL),
    (4, false, '{answer} := exparray_position({s}, {o}[j], i)', NULL),
    (4, false, '{answer} := exparray_positions({s}, {s}[i])', NULL),
    (8, false, '{answer} := exparray_has({s}, {o}[j])', '{answer} := {o}[j] = ANY ({s})'),
    (2, false, '{answer} := {s} @> ARRAY[x, {o}[j]]', NULL),
    (1, false, '{answer} := {o}[j:j::int8 / 2 + i / 2 + 12] && {s}', NULL),
    (3, false, '{answer} := exparray_position(with_set({s}, i, x), {s}[i])', NULL),
    (0.2, true, 'FOR turn IN 1..turns LOOP
                     {s} := {s}[:]; {s} := exparray_append({s}[2:], {s}[1]);
                     {answer} := exparray_position({s}, {s}[1 + turn % greatest(length, 1)]); END LOOP', NULL)
) AS steps;

INSERT INTO property.edit_list SELECT 'built-in names', * FROM (VALUES
    (4, false, '{answer} := array_length({s}, 1)', NULL),
    (3, false, '{answer} := ROW(array_lower({s}, 1), array_upper({s}, 1), array_ndims({s}) IS NULL)', NULL),
    (1, false, '{answer} := ROW(array_lower({s}, 1), array_length({s}, 1))', NULL),
    (1, false, $${answer} := array_to_string({s}, ',', '*')$$, NULL),
    (3, false, '{answer} := array_position({s}, {s}[i])', NULL),
    (1, false, '{answer} := array_positions({s}, x)', NULL),
    -- The server's keeps every element if its new upper bound would be under the least integer.
    (2, false, '{t} := trim_array({s}, n)', '{t} := trim_array({s}[:], n)'),
    (3, false, '{t} := array_append({s}, x)', NULL),
    (2, false, '{t} := array_prepend(x, {s})', NULL),
    (1, false, '{t} := array_cat({s}, pool[:2])', NULL),
    (0.2, false, '{t} := array_remove({s}, x)', NULL),
    (0.2, false, '{t} := array_replace({s}, x, y)', NULL),
    (0.5, false, '{t} := array_larger({s}, {o})', NULL)
) AS steps;

INSERT INTO property.edit_list SELECT 'mixed operators', * FROM (VALUES
    (3, false, '{answer} := {s} = {twin}', NULL),
    (2, false, '{answer} := {twin} <> {o}', NULL),
    (2, false, '{answer} := {twin} < {s}', NULL),
    (2, false, '{answer} := {s} >= start', NULL),
    (3, false, '{answer} := {s} @> {twin}[j:j]', NULL),
    (2, false, '{answer} := pool[:2] <@ {s}', NULL),
    (2, false, '{answer} := pool[:4] && {s}', NULL),
    (1, false, '{answer} := {s}[i:i] <@ {twin}', NULL),
    (2, false, '{t} := {s} || pool[:2]', NULL),
    (2, false, '{t} := start[k:k] || {s}', NULL)
) AS steps;

INSERT INTO property.edit_list SELECT 'JSON', * FROM (VALUES
    (2, false, '{answer} := to_jsonb({s})', NULL),
    (1, false, '{answer} := array_to_json({s})', NULL),
    (5, false, '{answer} := to_jsonb({s}[i:i::int8 + n])', NULL),
    (2, false, '{answer} := to_json({s}[i:i::int8 + n])', NULL),
    (3, false, '{answer} := to_jsonb(to_jsonb({twin}[j:j::int8 + n])::{type})',
     '{answer} := to_jsonb({twin}[j:j::int8 + n])'),
    (3, false, '{answer} := to_jsonb(to_jsonb({twin}[j:j::int8 + n])::text::{type})',
     '{answer} := to_jsonb({twin}[j:j::int8 + n])')
) AS steps;

INSERT INTO property.edit_list SELECT 'stored reads', * FROM (VALUES
    (10, false, '{read} := {stored}[k]', NULL),
    (2, false, '{answer} := ROW(cardinality({stored}), array_lower({stored}, 1))', NULL),
    (3, false, '{answer} := {stored}[k:k::int8 + n]', NULL),
    (4, false, '{answer} := exparray_position({stored}, {s}[i])', NULL),
    (1, false, '{answer} := {s} = {stored}', NULL),
    (1, false, '{t} := {s} || {stored}[k:k]', NULL),
    (0.5, false, '{t} := {stored}', NULL)
) AS steps;

INSERT INTO property.edit_list
SELECT 'arithmetic', weight, false, format(statement, op),
       format('{t} := model_arithmetic(%s, %L, %s, {s})', first, op, second)
FROM unnest('{+,-,*,/}'::text[]) AS op, (VALUES
    (2, '{t} := {s} %s x', '{s}', 'repeated(x, {s})'),
    (1, '{t} := x %s {s}', 'repeated(x, {s})', '{s}'),
    (1, '{t} := {s} %s {s}', '{s}', '{s}'),
    (1, '{t} := {s} %s exparray_reverse({s})', '{s}', 'model_reverse({s})'),
    (0.2, '{t} := {s} %s {o}', '{s}', '{o}')
) AS forms (weight, statement, first, second);

INSERT INTO property.edit_list SELECT 'arithmetic', * FROM (VALUES
    (8, false, $${answer} := exparray_filter({s}, '<', x)$$,
     '{answer} := (SELECT ARRAY(SELECT e FROM unnest({s}) AS e WHERE e < x) WHERE {s} IS NOT NULL)'),
    (8, false, $${answer} := exparray_filter({s}, '>=', {s}[i])$$,
     '{answer} := (SELECT ARRAY(SELECT e FROM unnest({s}) AS e WHERE e >= {s}[i])
                   WHERE {s} IS NOT NULL)'),
    (8, false, '{answer} := exparray_median({s}) + 0',
     '{answer} := (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY e) + 0 FROM unnest({s}) AS e)'),
    (4, false, '{answer} := exparray_dot({s}, {s})',
     '{answer} := model_float_sum(ARRAY(SELECT e::float8 * e::float8 FROM unnest({s}) AS e))')
) AS steps;

INSERT INTO property.edit_list SELECT 'rewrites', * FROM (VALUES
    (6, false, '{t} := {s}', NULL),
    (6, false, '{t} := CASE WHEN i < j THEN {s} ELSE {o} END', NULL),
    (4, false, '{t} := CASE WHEN i < j THEN exparray_append({s}, x) ELSE {s} END', NULL),
    (4, false, '{t} := coalesce({s}, {o})', NULL),
    (8, false, 'DECLARE own {type} := {s}; BEGIN own[i] := x; {read} := coalesce({s}[i], own[j]); END', NULL),
    (10, false, '{answer} := {o}[j] = ANY ({s}::{builtin})', NULL),
    (8, false, '{answer} := x <> ALL ({s}::{builtin})', NULL),
    (3, false, 'SELECT {s}[subscript] INTO {read} FROM unnest(ARRAY[i]) AS subscript', NULL),
    -- The cursor fetches ten rows at a time, so it reads the last after the edits.
    (0.5, false, 'FOR {read} IN SELECT {s}[i] FROM generate_series(1, 11) LOOP {s}[j] := x; END LOOP', NULL)
) AS steps;

INSERT INTO property.edit_list SELECT 'packed', * FROM (VALUES
    (20, false, '{read} := {packed}[k]', NULL),
    (3, false, '{answer} := ROW(array_lower({packed}, 1), array_length({packed}, 1))', NULL),
    (6, false, '{answer} := {packed}[k:k::int8 + n]', NULL),
    (4, false, '{answer} := exparray_position({packed}, {s}[i])', NULL),
    (2, false, '{t} := {s} || {packed}[k:k]', NULL),
    (0.5, false, '{t} := {packed}', NULL),
    (3, false, '{t} := {s}::{type}(packed)', '{t} := {s}'),
    (1, false, '{t} := flattened({s}::{type}(packed))', '{t} := {s}'),
    (8, false, '{answer} := flattened({s}[i:i::int8 + n]::{type}(packed))', '{answer} := {s}[i:i::int8 + n]')
) AS steps;

-- Adding zero makes -0 and 0 alike, of which either may be the greater.
INSERT INTO property.edit_list
SELECT 'series', weight, false, format('{answer} := ' || call, '{s}[i:i::int8 + n]'),
       format('{answer} := (SELECT %s FROM (SELECT {s}[i:i::int8 + n]) AS slice (part) WHERE part IS NOT NULL)', model)
FROM (VALUES
    (9, 'exparray_deltas(%s) + 0', 'ARRAY(SELECT e - lag(e) OVER () + 0 FROM unnest(part) AS e)'),
    (9, $$exparray_moving(%s, 3, 'max') + 0$$,
     'ARRAY(SELECT max(e) OVER (ROWS 2 PRECEDING)::float8 + 0 FROM unnest(part) AS e)'),
    (9, $$exparray_downsample(%s, 2, 'count')$$,
     'ARRAY(SELECT count(e) FROM unnest(part) WITH ORDINALITY AS u (e, p) GROUP BY (p - 1) / 2 ORDER BY (p - 1) / 2)'),
    (9, 'exparray_top(%s, 3) + 0', 'ARRAY(SELECT e + 0 FROM unnest(part) AS e WHERE e IS NOT NULL ORDER BY e DESC LIMIT 3)'),
    (9, 'exparray_argmin(%s)', '(SELECT p FROM unnest(part) WITH ORDINALITY AS u (e, p) WHERE e IS NOT NULL ORDER BY e, p LIMIT 1)')
) AS steps (weight, call, model);
