-- A call of each function of the extensions on long values, made from its declaration.

CREATE TYPE pair AS (n int8, word text);
SELECT count(exparray_create_type(element::regtype, name))
FROM (VALUES ('pair', NULL), ('name', NULL), ('exparray_int8', 'grid'), ('expmap_text_int8', 'maps'))
    AS types (element, name) \gset
SELECT count(expmap_create_type(key::regtype, value::regtype, name))
FROM (VALUES ('int8', 'exparray_int8', 'groups'), ('pair', 'pair', 'routes'),
             ('int8', 'expmap_text_int8', 'tree')) AS types (key, value, name) \gset

-- The ith value of each element type; and for some a short value from which long results follow.
CREATE TABLE elements (type regtype, value text, swelling text);
INSERT INTO elements VALUES
    ('int4', 'i', NULL),
    ('int8', 'i::int8', NULL),
    ('numeric', 'i::numeric', 'CASE i % 2 WHEN 0 THEN 1e2000 ELSE 1e-2000 END'),
    ('text', 'i::text', $$'1'::text$$),
    ('name', 'i::text::name', $$'1'::name$$),
    ('jsonb', 'to_jsonb(i)', NULL),
    ('pair', $$ROW(i, 'w')::pair$$, NULL),
    ('exparray_int8', 'ARRAY[i]::exparray_int8', NULL),
    ('expmap_text_int8', $$expmap(ARRAY['k'], ARRAY[i])$$, NULL);

CREATE FUNCTION value_of(element regtype, swells bool) RETURNS text LANGUAGE sql
RETURN (SELECT coalesce(CASE WHEN swells THEN swelling END, value) FROM elements WHERE type = element);

CREATE TABLE collections AS
SELECT type, NULL::regtype AS key, element, typarray::regtype AS builtin
FROM exparray_types() JOIN pg_type ON oid = element WHERE element IN (SELECT type FROM elements)
UNION ALL
SELECT type, key, value, NULL FROM expmap_types()
WHERE type = ANY ('{expmap_text_int8,expmap_int8_jsonb,groups,routes,tree}'::regtype[]);

-- A table for each collection, and for each of its other forms, with one value that is not compressed.
CREATE PROCEDURE make_samples(n int, swells bool) LANGUAGE plpgsql AS $$
DECLARE
    c collections;
    form record;
BEGIN
    FOR c IN TABLE collections LOOP
        FOR form IN VALUES
            ('value', c.type, format('%s(%s) FROM generate_series(1, %s) AS i',
                CASE WHEN c.key IS NULL THEN 'exparray_agg' ELSE 'expmap_agg' END,
                concat_ws(', ', value_of(c.key, false), value_of(c.element, swells)), n)),
            ('other', c.type, CASE WHEN c.key IS NULL THEN 'exparray_reverse(@)' ELSE '@' END),
            ('builtin', c.builtin, 'exparray_to_array(@)'),
            ('jsonb', 'jsonb', '@::jsonb'),
            ('text', 'text', '@::text'),
            ('json', 'text', '@::json::text'),
            ('binary', 'bytea', format('%s(@)', (SELECT typsend FROM pg_type WHERE oid = c.type)))
        LOOP
            CONTINUE WHEN form.column2 IS NULL;
            EXECUTE format('CREATE UNLOGGED TABLE IF NOT EXISTS %1$I (v %2$s); TRUNCATE %1$I; '
                           'ALTER TABLE %1$I ALTER v SET STORAGE external; INSERT INTO %1$I SELECT %3$s',
                           concat(c.type, ' ', form.column1),
                           concat(form.column2, CASE form.column2 WHEN c.type THEN '(plain)' END),
                           replace(form.column3, '@', sample(c.type, 'value')));
        END LOOP;
    END LOOP;
END $$;

CREATE FUNCTION sample(type regtype, form text) RETURNS text RETURN format('(TABLE "%s %s")', type, form);

-- For exparray_apply, and for an element that is put in many places.
CREATE FUNCTION grown(x text) RETURNS text IMMUTABLE RETURN repeat(x, 1000);
SELECT format('CREATE FUNCTION same(x %1$s) RETURNS %1$s IMMUTABLE RETURN x', type) FROM elements \gexec

-- An alias has the symbol of the C function that it names.
CREATE TABLE functions AS
SELECT oid, proname, CASE WHEN probin IS NULL THEN proname::text ELSE prosrc END AS symbol, prokind,
       proargnames, ARRAY(SELECT unnest(proargtypes)::regtype) AS arguments, prorettype::regtype AS result
FROM pg_proc
WHERE proname ~ '^exp(array|map)' OR probin LIKE '%exparray'
      OR oid IN (SELECT objid FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
                 WHERE classid = 'pg_proc'::regclass AND deptype = 'e' AND extname LIKE 'exparray%');

CREATE TABLE our_types AS
SELECT type AS declared, type FROM exparray_types() UNION ALL SELECT type, type FROM expmap_types()
UNION ALL SELECT oid, type FROM pg_type JOIN exparray_types() ON type = typbasetype;

-- The collections that a function is called for: the first among its types, or else all of them.
CREATE VIEW subjects AS
SELECT f, c
FROM functions AS f, collections AS c,
     LATERAL (SELECT (SELECT type FROM unnest(CASE WHEN symbol ~ '^exp(array|map)_(agg|fill|prepend|from_arrays)$'
                                                   THEN result || arguments ELSE arguments || result END)
                                       WITH ORDINALITY AS types (declared, place) JOIN our_types USING (declared)
                      ORDER BY place LIMIT 1) OFFSET 0) AS first (type)
WHERE c.type = first.type OR first.type IS NULL AND 'anyelement'::regtype = ANY (arguments)
      OR f.oid = (SELECT typsubscript FROM pg_type WHERE oid = c.type);

-- NULL if there is none for the type. An aggregate's elements change with i.
CREATE FUNCTION argument(f functions, place int, c collections, form text, n int, swells bool) RETURNS text
LANGUAGE sql AS $$
    SELECT CASE
        WHEN name = 'op' THEN $t$'>='$t$
        WHEN name = 'how' THEN $t$'avg'$t$
        WHEN name = 'low' THEN '0'
        WHEN name = 'high' OR (f.symbol, place) = ('exparray_fill', 2) THEN n::text
        WHEN type = 'regprocedure'::regtype THEN quote_literal(
            CASE WHEN swells AND c.element = 'text'::regtype THEN 'grown(text)' ELSE format('same(%s)', c.element) END)
        WHEN (f.symbol, place) = ('exparray_with_modifier', 2) THEN $t$exparray_typmod_in('{packed}')$t$
        WHEN f.symbol = 'exparray_from_matrix' THEN
            CASE WHEN type = 'int8[]'::regtype THEN format('exparray_to_matrix(%s)', sample('grid', 'value')) END
        WHEN (f.symbol, place) = ('expmap_take', 2) THEN format('expmap_keys(%s)', sample(c.type, 'value'))
        WHEN (f.symbol, place) = ('exparray_of', 2) THEN CASE WHEN c.key IS NULL THEN value_of(c.element, swells) END
        WHEN (f.symbol, place) = ('expmap_in', 3) THEN '-1'
        WHEN f.symbol LIKE '%from_jsonb' THEN sample(c.type, 'jsonb')
        WHEN type = 'cstring'::regtype THEN format('textout(%s)', sample(c.type, form))
        WHEN swells AND type = 'text'::regtype AND (name = 'y' OR f.symbol = 'exparray_fill') THEN $t$grown('1')$t$
        WHEN type = c.key AND (place < 3 OR name = 'hi' OR type <> c.element) THEN value_of(type, false)
        WHEN type = c.element AND (type <> 'int4'::regtype OR name = 'x') THEN value_of(type, swells)
        WHEN type IN ('anynonarray', 'anycompatible') THEN value_of(c.element, swells)
        WHEN type IN ('anyarray', 'anycompatiblearray') THEN sample(c.type, 'builtin')
        WHEN type IN ('anyelement', '"any"') THEN sample(c.type, 'value')
        WHEN ours IS NOT NULL THEN format('%s::%s', sample(ours, CASE place WHEN 1 THEN 'value' ELSE 'other' END), type)
        WHEN of_builtin IS NOT NULL THEN sample(of_builtin, 'builtin')
        WHEN type IN ('int4', 'int8', 'float8', 'numeric', 'text', 'bool', 'oid') THEN format($t$'1'::%s$t$, type)
        END
    FROM (SELECT f.arguments[place], f.proargnames[place]) AS given (type, name),
         LATERAL (SELECT (SELECT type FROM our_types JOIN collections USING (type) WHERE declared = given.type),
                         (SELECT o.type FROM collections AS o WHERE builtin = given.type)) AS found (ours, of_builtin)
$$;

CREATE FUNCTION call_of(f functions, c collections, form text, n int, swells bool) RETURNS text LANGUAGE sql
RETURN CASE
    WHEN f.symbol LIKE '%recv' THEN format('probe_receive(%s, NULL::%s)', sample(c.type, 'binary'), c.type)
    WHEN f.symbol LIKE '%subscript_handler' THEN
        format('%s[%s]', sample(c.type, 'value'), coalesce(value_of(c.key, false), '2:'))
    WHEN f.prokind = 'a' AND f.arguments[1] = c.type THEN
        format('%I(CASE i WHEN 1 THEN %s ELSE %s END)', f.proname, sample(c.type, 'value'), sample(c.type, 'other'))
    ELSE (SELECT format('%I(%s)', f.proname, string_agg(given, ', ' ORDER BY place))
          FROM generate_subscripts(f.arguments, 1) AS place, argument(f, place, c, form, n, swells) AS given
          HAVING count(given) = count(*)) END;

-- One call for each C function and collection; for a cast, also for each target that takes any digits.
CREATE FUNCTION calls(n int, swells bool)
RETURNS TABLE (symbol text, result regtype, call text, row_count int) LANGUAGE sql AS $$
    SELECT DISTINCT ON ((f).symbol, (c).type, form, target, is_cast AND (f).arguments[1] = (c).type)
           (f).symbol, (f).result, call,
           CASE WHEN (f).prokind <> 'a' THEN 1 WHEN (f).arguments[1] = (c).type THEN 2 ELSE n END
    FROM subjects,
         unnest(CASE (f).symbol WHEN 'exparray_in' THEN '{text,json}' ELSE '{text}' END::text[]) AS form,
         LATERAL (SELECT (f).symbol = 'exparray_cast_elements') AS kind (is_cast),
         LATERAL (SELECT CASE WHEN is_cast THEN (f).result END) AS cast_to (target),
         call_of(f, c, form, n, swells) AS call
    WHERE call IS NOT NULL
          AND (NOT is_cast OR target::text ~ '^(exparray_(int8|numeric|text|name)|text\[\])$' AND (c).element::text !~ '^exp')
          AND ((f).symbol <> 'exparray_convert' OR (c).key IS NULL)
          -- These have the C functions of expmap_count and expmap, and take only the right two types.
          AND (f).proname NOT IN ('expmap_count_as', 'expmap_by_subscript_as')
          -- With a built-in array, these only refuse.
          AND NOT ((f).symbol IN ('exparray_plus', 'exparray_minus') AND 'int4[]'::regtype = ANY ((f).arguments))
          -- Only the operator can tell a row from a grid.
          AND ((f).symbol, (c).type) <> ('exparray_concat', 'grid'::regtype)
          AND (NOT swells OR (c).element IN (SELECT type FROM elements WHERE swelling IS NOT NULL))
    ORDER BY (f).symbol, (c).type, form, target, is_cast AND (f).arguments[1] = (c).type,
             cardinality((f).arguments) DESC, call COLLATE "C"
$$;
