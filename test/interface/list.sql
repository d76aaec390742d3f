-- Lists the objects that exist once, and those of two types. It is the same on every server.
\set QUIET on
\set ON_ERROR_STOP on
\pset format unaligned
\pset tuples_only on
SET jit = off;
SET enable_nestloop = off;
CREATE EXTENSION exparray;
CREATE EXTENSION exparray_compat;

SELECT '# The SQL interface, with exparray_int8 and expmap_text_int8 standing for every type. Made by `make interface`.';

WITH members AS MATERIALIZED (
    SELECT extname, extversion, classid, objid, (pg_identify_object(classid, objid, 0)).type AS kind
    FROM pg_depend JOIN pg_extension AS e ON refclassid = e.tableoid AND refobjid = e.oid
    WHERE deptype = 'e' AND extname LIKE 'exparray%'
), lines (oid, catalog, line) AS MATERIALIZED (
    SELECT oid, tableoid, concat_ws(' ', format_type(oid, NULL), 'over ' || nullif(typbasetype, 0)::regtype,
               'of ' || nullif(typelem, 0)::regtype, 'with modifier ' || nullif(typmodin::oid, 0)::regproc)
    FROM pg_type WHERE typcategory <> 'A'
    UNION ALL
    SELECT oid, tableoid, concat_ws(' ',
               format('%s(%s) -> %s:', proname, pg_get_function_arguments(oid), pg_get_function_result(oid)),
               CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END,
               CASE WHEN proisstrict THEN 'strict' END, CASE WHEN prosecdef THEN 'definer' END,
               CASE proparallel WHEN 'r' THEN 'restricted' WHEN 'u' THEN 'unsafe' END,
               'cost ' || nullif(procost, 1), 'support ' || nullif(prosupport::oid, 0)::regproc,
               CASE WHEN probin IS NOT NULL AND prosrc <> proname THEN 'as ' || prosrc END)
    FROM pg_proc WHERE oid >= 16384 AND proname NOT IN ('array_shuffle', 'array_sample', 'array_reverse', 'array_sort')
    UNION ALL
    SELECT oid, tableoid, concat_ws(' ', nullif(oprleft, 0)::regtype, oprname, oprright::regtype, '->',
               oprresult::regtype || ':', (SELECT proname FROM pg_proc WHERE oid = oprcode),
               'restrict ' || nullif(oprrest::oid, 0)::regproc, 'join ' || nullif(oprjoin::oid, 0)::regproc,
               CASE WHEN oprcanmerge THEN 'merges' END, CASE WHEN oprcanhash THEN 'hashes' END,
               CASE WHEN oprnamespace = 'pg_catalog'::regnamespace THEN 'in pg_catalog' END)
    FROM pg_operator
    UNION ALL
    SELECT oid, tableoid, format('%s -> %s: %s', castsource::regtype, casttarget::regtype,
               CASE castcontext WHEN 'e' THEN 'explicit' WHEN 'a' THEN 'assignment' ELSE 'implicit' END)
    FROM pg_cast
    UNION ALL
    SELECT c.oid, c.tableoid, format('%s using %s: %s; %s', opcname, amname,
               (SELECT string_agg(oprname, ' ' ORDER BY amopstrategy) FROM pg_amop JOIN pg_operator AS o
                ON o.oid = amopopr WHERE amopfamily = opcfamily),
               (SELECT string_agg(proname, ' ' ORDER BY amprocnum) FROM pg_amproc JOIN pg_proc AS p
                ON p.oid = amproc WHERE amprocfamily = opcfamily))
    FROM pg_opclass AS c JOIN pg_am ON pg_am.oid = opcmethod
    UNION ALL
    SELECT oid, tableoid, format('%s on %s: %s', evtname, evtevent, array_to_string(evttags, ', '))
    FROM pg_event_trigger
)
SELECT format(E'\n## %s %s: %s\n', extname, extversion, kind) || string_agg(line, E'\n' ORDER BY line COLLATE "C")
FROM members JOIN lines ON (catalog, oid) = (classid, objid)
     CROSS JOIN (SELECT string_agg('\m' || type, '|') FROM exparray_types()) AS known (any_type)
-- The sums of narrower integers are int8 too.
WHERE (line !~ any_type OR line ~ '\mexparray_int8' AND line !~ '^exparray_(cumsum|sum_agg\w*)\(.*exparray_int[24]\)')
  AND (line !~ '\mexpmap_(int8|text)_' OR line ~ '\mexpmap_text_int8')
  -- Which of these int8 can be cast to depends on the server.
  AND line !~ '(reg\w+|oid8|bytea)\[\]|exparray_bytea'
GROUP BY extname, extversion, kind ORDER BY extname COLLATE "C", kind COLLATE "C";
