# Usage: awk -v name=NAME -v library=PATH -f embed.awk FILE...
# Prints the C array NAME, of the files' statements. Each takes along the comment right above it,
# and an {if ...} or {unless ...} for each \if or \unless that it is in.

BEGIN { print "\nconst char *const " name "[] = {" }

/^\\(if|unless) / { conditions[++depth] = "{" substr($0, 2) "}"; next }
/^\\else$/ { sub(/if/, "unless", conditions[depth]); next }
/^\\endif$/ { depth--; next }
/^$/ { statement = ""; next }

{
    gsub(/MODULE_PATHNAME/, library)
    gsub(/["\\?]/, "\\\\&")
    statement = statement "\n    \"" $0 "\\n\""
}

/;$/ && !/^--/ {
    printf "    \""
    for (level = 1; level <= depth; level++)
        printf "%s", conditions[level]
    print "\"" statement ","
    statement = ""
}

END { print "    NULL};" }
