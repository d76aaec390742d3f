# Usage: awk -v name=NAME -f embed.awk FILE...
# Prints the function NAME, which returns the files' statements as an array. Each takes along the
# comment right above it, and an {if ...} or {unless ...} for each \if that it is in.

BEGIN {
    print "CREATE FUNCTION " name "() RETURNS text[]"
    print "LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $templates$"
    printf "SELECT ARRAY["
}

/^\\if / { conditions[++depth] = "{if " substr($0, 5) "}"; next }
/^\\else$/ { sub(/if/, "unless", conditions[depth]); next }
/^\\endif$/ { depth--; next }
/^$/ { statement = ""; next }

{ statement = statement $0 "\n" }

/;$/ && !/^--/ {
    printf "%s\n$sql$", separator
    for (level = 1; level <= depth; level++)
        printf "%s", conditions[level]
    printf "%s$sql$", statement
    separator = ","
    statement = ""
}

END {
    print "]\n$templates$;"
    print "COMMENT ON FUNCTION " name "() IS 'internal: statements that declare a type''s objects';\n"
}
