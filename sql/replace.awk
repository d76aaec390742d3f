# Usage: awk -f replace.awk RELEASED FILE...
# Prints the files with OR REPLACE for the functions that RELEASED made, and for no others: that would
# take over a user's function of the same name, and leave it the user's.

function name_of(line) { return substr(line, 1, index(line, "(")) }

FNR == NR { if (/^CREATE FUNCTION exparray/) released[name_of($0)]; next }
name_of($0) in released { sub(/CREATE/, "CREATE OR REPLACE") }
{ print }
