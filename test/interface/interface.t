#!/usr/bin/env bash
# The committed listing is true, and no released script has changed.
set -uo pipefail

check() {
    if "${@:3}" >&2; then echo "ok $1 - $2"; else echo "not ok $1 - $2"; fi
}

listing_is_true() { psql --no-psqlrc --file test/interface/list.sql | diff -u sql/interface.txt -; }

has_every_release() {
    local release
    while read -r release _; do
        grep -q " sql/exparray--$release.sql$" sql/frozen.sha256 || return
    done < <(grep '^[0-9]' RELEASES)
}

echo 1..3
check 1 'sql/interface.txt lists what the scripts make; if not, run make interface' listing_is_true
check 2 'the released scripts are as they were frozen' sha256sum --check --quiet sql/frozen.sha256
check 3 'every release has a frozen script' has_every_release
