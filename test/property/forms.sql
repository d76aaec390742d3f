-- The forms in which a function may meet an argument.

CREATE TYPE property.form AS ENUM (
    'flat', 'short header', 'compressed', 'out of line', 'compressed out of line',
    'expanded', 'worn', 'overwritten', 'abandoned',
    'packed', 'packed in a row', 'packed out of line', 'packed and compressed', 'to be packed');

CREATE FUNCTION property.random_form() RETURNS form LANGUAGE sql
RETURN (enum_range(NULL::form))[1 + below(cardinality(enum_range(NULL::form)))];

-- These serve exparrays and built-in arrays alike.
CREATE FUNCTION property.assigned(a anyelement, i int, x anycompatible) RETURNS anyelement
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
    a[i] := x;
    RETURN a;
END $$;

CREATE FUNCTION property.slice_assigned(a anyelement, i int, j int, b anyelement)
RETURNS anyelement LANGUAGE plpgsql AS $$
BEGIN
    a[i:j] := b;
    RETURN a;
END $$;

-- Statements that give the variable {v} the value of m{v}, in the form {v}_form. The value has been
-- stored under the name {v}. A newer version lives on in {v}_newer, unless it is abandoned.
CREATE FUNCTION property.take_form(variable text) RETURNS text LANGUAGE sql
RETURN render($template$
    {v}_newer := NULL;
    CASE {v}_form
    WHEN 'flat' THEN
        {v} := flattened(m{v}::{exparray});
    WHEN 'short header' THEN
        SELECT value INTO {v} FROM inline_{kind} WHERE name = '{v}';
    WHEN 'compressed' THEN
        SELECT compressed INTO {v} FROM toasted_{kind} WHERE name = '{v}';
    WHEN 'out of line' THEN
        SELECT out_of_line INTO {v} FROM toasted_{kind} WHERE name = '{v}';
    WHEN 'compressed out of line' THEN
        SELECT compressed_out_of_line INTO {v} FROM toasted_{kind} WHERE name = '{v}';
    WHEN 'expanded' THEN
        {v} := exparray_pop(m{v}::{exparray}, 0);
    WHEN 'packed' THEN
        {v} := flattened(m{v}::{exparray}(packed));
    WHEN 'packed in a row' THEN
        SELECT packed INTO {v} FROM inline_{kind} WHERE name = '{v}';
    WHEN 'packed out of line' THEN
        SELECT packed INTO {v} FROM toasted_{kind} WHERE name = '{v}';
    WHEN 'packed and compressed' THEN
        SELECT packed_and_compressed INTO {v} FROM toasted_{kind} WHERE name = '{v}';
    WHEN 'to be packed' THEN
        {v} := exparray_pop(m{v}::{exparray}, 0)::{exparray}(packed);
    WHEN 'worn' THEN
        -- Off the start of its buffer, and between dead elements, one of them a NULL.
        {v} := m{v};
        IF {v} IS NOT NULL THEN
            {v} := exparray_append(exparray_prepend(NULL::{element}, {v}), y);
            {v} := exparray_pop(exparray_shift({v}));
        END IF;
    WHEN 'overwritten', 'abandoned' THEN
        {v} := exparray_pop(m{v}::{exparray}, 0);
        {v}_newer := exparray_append(assigned({v}, lower_of(m{v}), y), x);
        {v}_newer[lower_of(m{v}) + coalesce(cardinality(m{v}), 0) / 2] := NULL;
        IF {v}_form = 'abandoned' THEN
            {v}_newer := NULL;
        END IF;
    END CASE;
$template$, jsonb_build_object('v', variable));

CREATE FUNCTION property.prepare_forms(bindings jsonb) RETURNS void LANGUAGE plpgsql AS $prepare$
BEGIN
    EXECUTE render($template$
        CREATE OR REPLACE FUNCTION property.flattened({exparray}) RETURNS {exparray}
        LANGUAGE internal STRICT AS 'byteasend';

        CREATE TABLE property.inline_{kind} (name text, value {exparray}(plain), packed {exparray}(packed));

        -- The padding makes the row so long that even small values are compressed or moved out.
        CREATE TABLE property.toasted_{kind} (
            name text, padding text, compressed {exparray}(plain), out_of_line {exparray}(plain),
            compressed_out_of_line {exparray}(plain), packed {exparray}(packed), packed_and_compressed {exparray}(packed));
        ALTER TABLE toasted_{kind} ALTER padding SET STORAGE plain,
            ALTER compressed SET STORAGE main, ALTER compressed_out_of_line SET STORAGE extended,
            ALTER packed_and_compressed SET STORAGE main;

        CREATE FUNCTION property.store_{kind}(variable text, a {exparray}) RETURNS void
        LANGUAGE plpgsql AS $$
        BEGIN
            DELETE FROM inline_{kind} WHERE name = variable;
            DELETE FROM toasted_{kind} WHERE name = variable;
            INSERT INTO inline_{kind} VALUES (variable, a, a);
            INSERT INTO toasted_{kind} VALUES (variable, repeat(' ', 2100), a, a, a, a, a);
        END $$
    $template$, bindings);
END $prepare$;
