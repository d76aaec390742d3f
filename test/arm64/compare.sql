-- Fails unless this server gives the answers that store.sql kept. A float's text has all its bits.
DO $$
DECLARE
    wrong text := (SELECT string_agg(query, E'\n') FROM answers
                   WHERE answer IS NULL OR answer(query) IS DISTINCT FROM answer);
BEGIN
    ASSERT wrong IS NULL, E'other answers than on x86-64:\n' || wrong;
    ASSERT EXISTS (TABLE answers), 'there are no answers';
END $$;
SELECT count(*) || ' answers are those of x86-64' FROM answers;
