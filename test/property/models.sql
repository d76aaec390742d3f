-- What the functions without a built-in twin should return, worked out on built-in arrays.

-- The same code for built-in arrays.
CREATE FUNCTION property.as_model(code text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN replace(regexp_replace(code, 'exparray_(append|prepend|cat|remove|replace|position|to_str)',
                              'array_\1', 'g'),
               'exparray_', 'model_');

-- unnest() would take a composite element apart.
CREATE FUNCTION property.entries(m anyarray) RETURNS TABLE (subscript int, value anyelement)
LANGUAGE sql IMMUTABLE AS 'SELECT s, m[s] FROM generate_subscripts(m, 1) AS s';

CREATE FUNCTION property.lower_of(m anyarray) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS 'SELECT coalesce(array_lower(m, 1), 1)';

-- Skips some elements, and puts the items in place of the next few.
CREATE FUNCTION property.splice(m anyarray, skipped int8, removed int, items anyarray)
RETURNS anyarray LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
    IF m IS NULL THEN
        RETURN NULL;
    ELSIF skipped IS NULL OR removed IS NULL THEN
        RAISE null_value_not_allowed;
    ELSIF skipped < 0 OR removed < 0 OR skipped + removed > cardinality(m) THEN
        RAISE array_subscript_error;
    END IF;
    items := (m[:])[:skipped] || items || (m[:])[skipped + removed + 1:];
    IF lower_of(m) = 1 THEN
        RETURN items;
    END IF;
    RETURN with_lower(items, lower_of(m));
END $$;

-- array_prepend does not notice when it pushes the upper bound past the limit.
CREATE FUNCTION property.model_prepend(x anyelement, m anyarray) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF array_upper(m, 1) = 2147483646 THEN
        RAISE program_limit_exceeded;
    END IF;
    RETURN array_prepend(x, m);
END $$;

CREATE FUNCTION property.model_pop(m anyarray, n int) RETURNS anyarray
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT splice(m, cardinality(m)::int8 - n, n, '{}') $$;

CREATE FUNCTION property.model_shift(m anyarray, n int) RETURNS anyarray
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT splice(m, 0, n, '{}') $$;

CREATE FUNCTION property.model_delete(m anyarray, i int, n int) RETURNS anyarray
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT splice(m, i::int8 - lower_of(m), n, '{}') $$;

CREATE FUNCTION property.model_insert(m anyarray, i int, x anyelement) RETURNS anyarray
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$ SELECT splice(coalesce(m, '{}'), i::int8 - lower_of(m), 0, ARRAY[x]) $$;

CREATE FUNCTION property.model_swap(m anyarray, i int, j int) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    result m%TYPE := m;
    subscript int;
BEGIN
    IF m IS NULL THEN
        RETURN NULL;
    END IF;
    FOREACH subscript IN ARRAY ARRAY[i, j] LOOP
        IF subscript IS NULL THEN
            RAISE null_value_not_allowed;
        ELSIF subscript::int8 - lower_of(m) NOT BETWEEN 0 AND cardinality(m) - 1 THEN
            RAISE array_subscript_error;
        END IF;
    END LOOP;
    result[i] := m[j];
    result[j] := m[i];
    RETURN result;
END $$;

-- Arrays compare NULL as the greatest value, and equal to itself.
CREATE FUNCTION property.precedes(x anyelement, y anyelement) RETURNS bool
LANGUAGE sql IMMUTABLE AS 'SELECT ARRAY[x] < ARRAY[y]';

CREATE FUNCTION property.model_heap_push(m anyarray, x anyelement) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    heap m%TYPE := array_append(m[:], x);
    at int := cardinality(heap);
BEGIN
    WHILE at > 1 AND precedes(x, heap[at / 2]) LOOP
        heap[at] := heap[at / 2];
        at := at / 2;
    END LOOP;
    heap[at] := x;
    RETURN with_lower(heap, lower_of(m));
END $$;

CREATE FUNCTION property.model_heap_pop(m anyarray) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    heap m%TYPE := m[:];
    last int := cardinality(m);
    at int := 1;
    child int;
BEGIN
    IF last = 0 THEN
        RAISE array_subscript_error;
    END IF;
    WHILE 2 * at < last LOOP
        child := 2 * at + (2 * at + 1 < last AND precedes(heap[2 * at + 1], heap[2 * at]))::int;
        EXIT WHEN NOT precedes(heap[child], heap[last]);
        heap[at] := heap[child];
        at := child;
    END LOOP;
    heap[at] := heap[last];
    RETURN with_lower(heap[:last - 1], lower_of(m));
END $$;

CREATE FUNCTION property.is_heap(m anyarray) RETURNS bool LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    m := m[:];
    RETURN NOT EXISTS (SELECT FROM generate_series(2, cardinality(m)) AS i
                       WHERE precedes(m[i], m[i / 2]));
END $$;

-- generate_subscripts in reverse never ends if the lower bound is the least integer.
CREATE FUNCTION property.model_reverse(m anyarray) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN with_lower(ARRAY(SELECT value FROM entries(m) ORDER BY subscript DESC), lower_of(m));
END $$;

CREATE FUNCTION property.model_argsort(m anyarray, descending bool, nulls_first bool) RETURNS int[]
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF m IS NULL THEN
        RETURN NULL;
    ELSIF descending IS NULL THEN
        RAISE null_value_not_allowed;
    END IF;
    RETURN ARRAY(SELECT subscript FROM entries(m)
                 ORDER BY (num_nulls(value) = 1) <> coalesce(nulls_first, descending),
                          CASE WHEN descending THEN value END DESC, value, subscript);
END $$;

CREATE FUNCTION property.model_take(m anyarray, subscripts int[]) RETURNS anyarray
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN ARRAY(SELECT m[s] FROM unnest(subscripts) AS s);
END $$;

CREATE FUNCTION property.model_sample_dims(m anyarray, n int) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF n NOT BETWEEN 0 AND cardinality(m) THEN
        RAISE invalid_parameter_value;
    END IF;
    RETURN array_dims(m[:lower_of(m) + n - 1]);
END $$;

CREATE FUNCTION property.model_sort(m anyarray, descending bool DEFAULT false,
                                    nulls_first bool DEFAULT NULL) RETURNS anyarray
LANGUAGE sql IMMUTABLE
AS 'SELECT with_lower(model_take(m, model_argsort(m, descending, nulls_first)), lower_of(m))';

CREATE FUNCTION property.model_bisect(m anyarray, x anyelement) RETURNS int
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN (SELECT lower_of(m) + count(*) FROM entries(m) WHERE precedes(value, x)
            HAVING m IS NOT NULL);
END $$;

-- The elements as a bag, in which 1.0 is not 1.00 and -0 is not 0.
CREATE FUNCTION property.bag(m anyarray) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN ARRAY(SELECT value::text COLLATE "C" FROM entries(m) ORDER BY 1);
END $$;

CREATE FUNCTION property.is_part_of(part text[], whole text[]) RETURNS bool LANGUAGE sql STRICT
RETURN NOT EXISTS (SELECT unnest(part) EXCEPT ALL SELECT unnest(whole));

-- In 32 lanes, as src/kernels/kernels.h says; and as sum() if that gives no finite number.
CREATE FUNCTION property.model_float_sum(m anyarray) RETURNS anyelement
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    lanes m%TYPE := array_fill('-0'::float4, '{32}', '{0}');
    width int;
BEGIN
    m := array_remove(m[:], NULL);
    BEGIN
        FOR i IN 0..cardinality(m) - 1 LOOP
            lanes[i % 32] := lanes[i % 32] + m[i + 1];
        END LOOP;
        FOREACH width IN ARRAY '{16,8,4,2,1}'::int[] LOOP
            FOR i IN 0..width - 1 LOOP
                lanes[i] := lanes[i] + lanes[i + width];
            END LOOP;
        END LOOP;
    EXCEPTION WHEN numeric_value_out_of_range THEN
        lanes[0] := 'Infinity';
    END;
    IF cardinality(m) > 0 AND abs(lanes[0]) < 'Infinity' THEN
        RETURN lanes[0];
    END IF;
    RETURN (SELECT sum(value) FROM entries(m));
END $$;

CREATE FUNCTION property.model_float_avg(m float8[]) RETURNS float8
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN (SELECT CASE WHEN max(abs(value)) < 1e140 THEN (0 + model_float_sum(m)) / count(value)
                        ELSE avg(value) END
            FROM entries(m));
END $$;

CREATE FUNCTION property.pairs(first anyarray, second anyarray)
RETURNS TABLE (p anyelement, q anyelement) LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(first) <> cardinality(second) THEN
        RAISE array_subscript_error;
    END IF;
    RETURN QUERY SELECT * FROM unnest(first, second);
END $$;

CREATE FUNCTION property.repeated(x anyelement, m anyarray) RETURNS anyarray
LANGUAGE sql AS 'SELECT array_fill(x, ARRAY[coalesce(cardinality(m), 0)])';

CREATE FUNCTION property.model_arithmetic(first anyarray, op text, second anyarray, bounds anyarray)
RETURNS anyarray LANGUAGE plpgsql STRICT AS $$
BEGIN
    first := ARRAY(SELECT CASE op WHEN '+' THEN p + q WHEN '-' THEN p - q
                                  WHEN '*' THEN p * q ELSE p / q END FROM pairs(first, second));
    -- The sign of the server's NaN depends on the processor.
    IF pg_typeof(first) = 'float8[]'::regtype THEN
        first := array_replace(first, 'NaN', 'NaN');
    END IF;
    RETURN with_lower(first, lower_of(bounds));
END $$;
