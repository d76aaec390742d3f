-- Describes every type, function, operator, cast and operator class of a database, without OIDs.
SET search_path = '';

WITH objects (catalog, oid, definition) AS (
    SELECT tableoid, oid, (typinput, typsubscript, typanalyze, typelem::regtype, typalign, typstorage,
                           typcategory, typcollation, typbasetype::regtype)::text
    FROM pg_type
    UNION ALL
    SELECT tableoid, oid,
           CASE prokind WHEN 'a' THEN (SELECT (a, proparallel)::text
                                       FROM (SELECT aggtransfn, aggfinalfn, aggcombinefn, aggserialfn,
                                                    aggmtransfn, aggsortop::regoperator, aggtransspace
                                             FROM pg_aggregate WHERE aggfnoid = oid) AS a)
                        ELSE pg_get_functiondef(oid) END
    FROM pg_proc
    UNION ALL
    SELECT tableoid, oid, (oprcode, oprcom::regoperator, oprnegate::regoperator, oprrest, oprjoin,
                           oprcanmerge, oprcanhash)::text
    FROM pg_operator
    UNION ALL SELECT tableoid, oid, (castfunc::regprocedure, castcontext)::text FROM pg_cast
    UNION ALL SELECT tableoid, oid, (opcdefault, opckeytype::regtype)::text FROM pg_opclass
    UNION ALL SELECT tableoid, oid, '' FROM pg_opfamily
    UNION ALL SELECT tableoid, oid, amopopr::regoperator::text FROM pg_amop
    UNION ALL SELECT tableoid, oid, amproc::regprocedure::text FROM pg_amproc
    UNION ALL SELECT tableoid, oid, (extversion, extrelocatable)::text FROM pg_extension
    UNION ALL SELECT tableoid, oid, (evtevent, evtenabled, evttags)::text FROM pg_event_trigger
)
SELECT translate(concat_ws(' | ', object.type, object.identity, definition,
           (SELECT description FROM pg_description WHERE classoid = catalog AND objoid = oid
            -- An update leaves the extension's comment.
            AND (object.type, object.identity) <> ('extension', 'exparray')),
           (SELECT string_agg(DISTINCT deptype::text || ' ' || other.identity, ', ')
            FROM pg_depend, pg_identify_object(refclassid, refobjid, 0) AS other
            WHERE classid = catalog AND objid = oid)), E'\n', ' ') COLLATE "C"
FROM objects, pg_identify_object(catalog, oid, 0) AS object
WHERE oid >= 16384 AND object.schema IS DISTINCT FROM 'pg_toast'
ORDER BY 1;
