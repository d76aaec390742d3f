-- The steps from which edits.sql builds its random programs.
--
-- {s} is the source variable, {t} the target (often the same), {o} another, and {twin} the model of
-- that. {stored} is the program's first value as it came from a table, {packed} the same from a packed
-- column, and k is a subscript near it.
-- Unless the program is drawing wild arguments, i and j are subscripts of {s}, and n elements follow
-- from i on; x and y are elements. The model is the same step on built-in arrays: by default, the
-- same statement with model_ or array_ for exparray_. A step that reads leaves an element in {read},
-- or text in {answer}.

-- Arithmetic and series are only for numbers, and may fail.
CREATE TYPE property.topic AS ENUM ('edits', 'lifetimes', 'look-ups', 'built-in names',
                                    'mixed operators', 'JSON', 'stored reads', 'arithmetic', 'series',
                                    'rewrites', 'packed', 'maps', 'inner rows');
CREATE TABLE property.edit_list (
    topic topic, weight float8, needs_elements bool, statement text, model text);

INSERT INTO property.edit_list SELECT 'edits', * FROM (VALUES
    -- One element
    (10, false, '{s}[i] := x', NULL),
    (0.5, false, '{s}[i] := NULL', NULL),
    (2, false, '{s}[lower::int8 + length] := x', NULL),
    (2, false, '{s}[lower::int8 - 1] := x', NULL),
    (0.3, false, '{s}[lower::int8 + length + 2] := x', NULL),
    (0.3, false, '{s}[lower::int8 - 3] := x', NULL),
    (8, false, '{t} := exparray_append({s}, x)', NULL),
    (5, false, '{t} := exparray_prepend(x, {s})', NULL),
    (2, false, '{t} := {s} || x', '{t} := array_append({s}, x)'),
    (2, false, '{t} := x || {s}', '{t} := array_prepend(x, {s})'),
    (3, false, '{t} := exparray_insert({s}, i, x)', NULL),
    (0.5, false, '{t} := exparray_insert({s}, lower + length, x)', NULL),
    (2, true, '{t} := exparray_swap({s}, i, j)', NULL),
    (1, false, '{t} := exparray_heap_push({s}, x)', NULL),
    (1, true, '{t} := exparray_heap_pop({s})', NULL),

    -- Ranges
    (2, false, '{t} := exparray_pop({s}, n)', NULL),
    (2, false, '{t} := exparray_shift({s}, n)', NULL),
    (2, false, '{t} := exparray_delete({s}, i, n)', NULL),
    (3, false, '{t} := {s}[lower + 1:]', NULL),
    (2, false, '{t} := {s}[:lower::int8 + length - 2]', NULL),
    (3, false, '{t} := {s}[:]', NULL),
    (0.5, false, '{t} := {s}[i:j]', NULL),
    (0.5, false, '{t} := {s}[i:]', NULL),
    (1, false, '{t} := {s} || {o}', NULL),
    (1, false, '{t} := pool[:3]::{type} || {s}', NULL),
    (1, true, '{s}[i:i::int8 + 2] := pool[:3]', NULL),
    (0.2, true, '{s}[lower::int8 - 4:lower::int8 - 2] := pool[:3]', NULL),
    (0.5, true, '{s}[i:] := exparray_fill(x, length)', '{s}[i:] := array_fill(x, ARRAY[length])'),

    -- An argument that the edit itself may move or overwrite
    (2, false, '{s}[i] := {s}[j]', NULL),
    (3, false, '{t} := exparray_append({s}, {s}[i])', NULL),
    (2, false, '{t} := exparray_prepend({s}[i], {s})', NULL),
    (1, false, '{t} := exparray_insert({s}, i, {s}[j])', NULL),
    (2, false, '{t} := exparray_append({s}, {o}[j])', NULL),
    (1, true, '{t} := exparray_shift({s}, 1) || {s}[lower]',
     '{t} := array_append(model_shift({s}, 1), {s}[lower])'),
    (1, true, '{t} := exparray_append(exparray_swap({s}, i, j), {s}[i])', NULL),
    (1, false, '{t} := exparray_prepend({s}[i], exparray_prepend({s}[j], with_set({s}, i, x)))',
     NULL),
    (0.5, false, '{t} := exparray_cat({s}, {s})', NULL),
    (0.5, false, '{t} := exparray_append({s}, x) || exparray_append({s}, y)', NULL),
    (0.5, false, '{t} := {s}[i:i] || {s}', NULL),
    (0.5, true, '{s}[i:] := {s}', NULL),
    (0.3, true, '{s}[lower::int8 + 1:lower::int8 + length] := {s}', NULL),

    -- Whole values
    (0.3, false, '{t} := {s}::{builtin}', NULL),
    (0.1, false, '{t} := exparray_reverse({s})', NULL),
    (0.1, false, '{t} := exparray_remove({s}, x)', NULL),
    (0.1, false, '{t} := exparray_replace({s}, x, y)', NULL),
    (0.1, false, '{t} := NULL', NULL),
    (0.1, false, '{t} := ''{}''', NULL),
    (1, false, '{t} := start', NULL),

    -- Long enough to overflow a journal, fill an arena with waste, or outgrow a buffer
    (0.1, true, 'FOR turn IN 1..turns LOOP
                     {s}[lower + turn % greatest(length, 1)] := pool[1 + turn % 32]; END LOOP', NULL),
    (0.1, true, 'FOR turn IN 1..turns LOOP {s}[lower + turn % greatest(length, 1)] := {s}[j]; END LOOP', NULL),
    (0.02, true, 'FOR turn IN 1..turns LOOP
                      {s} := {s}[:]; {s} := exparray_append({s}[2:], {s}[1]); END LOOP', NULL),
    (0.05, false, 'FOR turn IN 1..turns LOOP {s} := exparray_append({s}, {s}[i]); END LOOP', NULL),
    (0.02, false, 'FOR turn IN 1..turns LOOP {s} := exparray_prepend(x, {s}); END LOOP', NULL),

    -- Reads, which peek into the journal until that has cost too much
    (12, false, '{read} := {s}[i]', NULL),
    (1, false, '{read} := exparray_first({s})', '{read} := {s}[array_lower({s}, 1)]'),
    (1, false, '{read} := exparray_last({s})', '{read} := {s}[array_upper({s}, 1)]'),
    (0.1, false, 'FOR turn IN 1..turns LOOP {read} := {s}[i]; END LOOP', NULL)
) AS steps;

INSERT INTO property.edit_list SELECT 'lifetimes', * FROM (VALUES
    -- Through functions
    (8, false, '{t} := with_set({s}, i, x)', NULL),
    (3, false, '{t} := with_set(with_set({s}, i, x), j, {s}[i])', NULL),
    (3, false, '{t} := crossed({s}, {s}, i, j, x)', NULL),
    (3, false, '{t} := crossed({s}, {o}, lower, i, x)', NULL),
    (3, false, '{read} := (ARRAY[{s}[i], (with_set({s}, i, x))[j], (with_set({s}, j, y))[i]])[1]',
     NULL),
    (0.5, true, '{read} := outlives({s}[i], {s}, lower, y, turns)', NULL),

    -- Errors after an edit has been made
    (0.2, false, 'BEGIN {t} := with_set({s}, i, x); {t} := set_and_fail({t}, j, y);
                  EXCEPTION WHEN division_by_zero THEN END', NULL),
    (0.2, false, 'BEGIN {t} := exparray_pop(exparray_append({s}, x), -1);
                  EXCEPTION WHEN array_subscript_error THEN END', NULL)
) AS steps;

CREATE FUNCTION property.edit_helper_template() RETURNS text LANGUAGE sql RETURN $template$
    CREATE FUNCTION property.with_set(a {type}, i int, x {element}) RETURNS {type}
    LANGUAGE plpgsql AS $$
    BEGIN
        a[i] := x;
        RETURN a;
    END $$;

    CREATE FUNCTION property.set_and_fail(a {type}, i int, x {element}) RETURNS {type}
    LANGUAGE plpgsql AS $$
    BEGIN
        a[i] := x;
        a := {append}(a, x);
        RAISE division_by_zero;
    END $$;

    -- Neither argument may see the other's edits.
    CREATE FUNCTION property.crossed(a {type}, b {type}, i int, j int, x {element}) RETURNS {type}
    LANGUAGE plpgsql AS $$
    BEGIN
        a[i] := x;
        b := {append}(b, a[j]);
        a[j] := b[i];
        RETURN a;
    END $$;

    -- Returns an element that was read before its array was edited, read again, and left behind.
    CREATE FUNCTION property.outlives(held {element}, a {type}, i int, x {element}, turns int)
    RETURNS {element} LANGUAGE plpgsql AS $$
    DECLARE
        newer {type} := with_set(a, i, x);
        filler {type};
    BEGIN
        filler := {append}(a, x);
        newer := NULL;
        filler := array_fill(x, ARRAY[turns / 8]);
        filler := filler || filler;
        RETURN held;
    END $$
$template$;
