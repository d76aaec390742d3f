-- What each backend holds between two transactions.
CREATE UNLOGGED TABLE samples (turn bigserial, backend int, contexts int, used int8, resident int8);

-- The session's reference keeps a version and its store.
-- A context that was unlinked but never freed shows only in the resident size, which needs Linux.
CREATE VIEW backend_now AS
SELECT pg_backend_pid() AS backend,
       count(*) FILTER (WHERE name LIKE 'exparray%')
           - (SELECT 2 * count(*) FROM exparray_refs() WHERE name = 'session:recent')
           - count(*) FILTER (WHERE name = 'exparray references') AS contexts,
       sum(used_bytes) AS used,
       substring(pg_read_file('/proc/self/status', 0, 8192, true) FROM 'RssAnon:\s*(\d+) kB')::int8
           * 1024 AS resident
FROM pg_backend_memory_contexts;

-- The least of each quarter, since a leak raises the floor and a passing peak does not.
CREATE VIEW quarters AS
SELECT backend, quarter, min(used) AS used, min(resident) AS resident
FROM (SELECT *, ntile(4) OVER (PARTITION BY backend ORDER BY turn) AS quarter FROM samples) AS s
GROUP BY backend, quarter;

-- The first quarter fills the server's caches. After a rare peak, malloc keeps a megabyte or so of
-- one backend resident. All of them do the same work, so a leak raises even the least.
CREATE VIEW growth AS
SELECT max(late.used - early.used) AS used, min(late.resident - early.resident) AS resident
FROM quarters AS early JOIN quarters AS late USING (backend)
WHERE early.quarter = 2 AND late.quarter = 4;

CREATE FUNCTION contexts_beside_a_live_value() RETURNS int8 LANGUAGE plpgsql AS $$
DECLARE
    a exparray_float8 := exparray_fill(random(), 1);
BEGIN
    RETURN (SELECT contexts FROM backend_now);
END
$$;
