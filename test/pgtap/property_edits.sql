-- Random edits of coexisting versions, and all that is done between them, agree with built-in arrays.
\ir ../property/harness.sql
\ir ../property/kinds.sql
\ir ../property/models.sql
\ir ../property/edits.sql

-- By value, fixed-width by reference, and variable-width.
CREATE TABLE edited_kinds AS
SELECT unnest('{int2,int8,float8,macaddr,uuid,text,nested}'::text[]) AS kind;
DELETE FROM edited_kinds WHERE :slow AND kind NOT IN ('int8', 'text');
DO $$ BEGIN PERFORM prepare_edits(kind) FROM edited_kinds; END $$;

SELECT plan(count(*)::int * 5 + 2) FROM edited_kinds;

SELECT holds(format('run_%s_edits_%s(%s, %s)', mode, kind, longest, scaled(steps, power)),
             format('%s edits of up to %s elements of %s', mode, longest, kind))
FROM edited_kinds, (VALUES
    ('tame', 12, 20000, 1),
    ('tame', 300, 10000, 0.6),
    ('tame', 5000, 1500, 0.5),
    ('wild', 12, 4000, 0.5),
    ('wild', 300, 1000, 0.5)
) AS runs (mode, longest, steps, power);

SELECT diag(format('steps: %s short, %s long, %s', short, long, topic)) FROM shares ORDER BY topic;
SELECT is_empty('SELECT * FROM shares WHERE short + long < (SELECT sum(short + long) / 50 FROM shares)
                                            OR least(short, long) < (short + long) / 20',
                'every topic has a real share, on short arrays and on long ones');
SELECT is_empty('TABLE leftover_contexts', 'no memory context is left');
SELECT * FROM finish();
