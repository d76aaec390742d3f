#!/usr/bin/env bash
# The committed listing is true.
set -uo pipefail

echo 1..1
psql --no-psqlrc --file test/interface/list.sql | diff -u sql/interface.txt - >&2 || printf 'not '
echo 'ok 1 - sql/interface.txt lists what the scripts make; if not, run make interface'
