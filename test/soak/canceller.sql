-- Sends one cancel for each advisory lock that a client takes, until the table finished has a row.
DO $$
DECLARE
    served jsonb := '{}';
    request record;
BEGIN
    WHILE NOT EXISTS (TABLE finished) LOOP
        FOR request IN
            SELECT pid, objid::int8 AS ticket FROM pg_locks JOIN pg_database AS d ON d.oid = database
            WHERE locktype = 'advisory' AND datname = current_database()
              AND objid::int8 IS DISTINCT FROM (served ->> pid::text)::int8
        LOOP
            PERFORM pg_cancel_backend(request.pid);
            served := served || jsonb_build_object(request.pid, request.ticket);
        END LOOP;
        -- A long transaction would keep the old rows of lists from being vacuumed.
        COMMIT;
        PERFORM pg_sleep(0.003);
    END LOOP;
END
$$;
