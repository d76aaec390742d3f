# shellcheck shell=bash disable=SC2034
# Sourced by the project's shell scripts.
set -euo pipefail
# What we hand to the server's user must be readable.
umask 022
# Our builds are not sub-makes of the make that called us.
unset MAKEFLAGS MAKELEVEL MFLAGS MAKEOVERRIDES

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
export PG_CONFIG=${PG_CONFIG:-pg_config}

if ((EUID == 0)); then
    cache=${EXPARRAY_CACHE:-/var/cache/exparray}
else
    cache=${EXPARRAY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/exparray}
fi

# The exit status for "this cannot run here".
skipped=77

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }
die() { say "$@"; exit 1; }
skip() { say "skipped: $*"; exit "$skipped"; }

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || { printf '%s\n' "$output" >&2; return 1; }
}

pg_major() { "$PG_CONFIG" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'; }

# The server's compiler, unless only the machine that built the server had it.
pg_cc() {
    local cc
    cc=$("$PG_CONFIG" --cc)
    if command -v "${cc%% *}" >/dev/null; then echo "$cc"; else echo cc; fi
}

# pgTAP and the Perl test modules are scripts, so those of another major version serve.
# Prints the directory that has FILE: the server's OWN, else Debian's DIRECTORY, in which * stands
# for the newest version that is installed or that tools/need has unpacked.
find_scripts() {
    local file=$1 own=$2 directory=$3 root found
    [[ ! -f $own/$file ]] || { echo "$own"; return; }
    for root in '' "$cache/borrowed"; do
        found=$(compgen -G "$root$directory/$file" | sort -V | tail -n 1) || continue
        echo "${found%"/$file"}"
        return
    done
    return 1
}

pgtap_dir() {
    find_scripts pgtap.control "$("$PG_CONFIG" --sharedir)/extension" \
        '/usr/share/postgresql/*/extension'
}

perl_modules_dir() {
    find_scripts PostgreSQL/Test/Cluster.pm "$("$PG_CONFIG" --pkglibdir)/pgxs/src/test/perl" \
        '/usr/lib/postgresql/*/lib/pgxs/src/test/perl'
}

# Usage: npm_modules PACKAGE@VERSION...
# Installs the packages in the cache, unless they are there, and prints their node_modules.
npm_modules() {
    local prefix
    prefix=$cache/npm/$(tr ' /' '+-' <<<"$*")
    { command -v node && command -v npm; } >/dev/null || "$top/tools/need" nodejs npm >&2 || return
    mkdir -p "$prefix" || return
    {
        flock 9
        [[ -f $prefix/installed ]] || {
            say "installing $* in $prefix"
            quietly npm install --prefix "$prefix" --no-save --no-package-lock --ignore-scripts \
                --no-audit --no-fund "$@" && touch "$prefix/installed"
        } || return
    } 9>"$prefix.lock" </dev/null
    echo "$prefix/node_modules"
}

build_dir() { echo "$top/build/${EXPARRAY_BUILD:-plain}-$(pg_major)"; }

# Sets $scratch to a directory that goes away on exit. It is under /tmp, not $TMPDIR, because the
# server's user and the chroots must reach it, and socket paths must be short.
make_scratch() {
    scratch=$(mktemp -d /tmp/exparray.XXXXXX)
    trap 'rm -rf "$scratch"' EXIT
}

# The server refuses to run as root. "nobody", unlike "postgres", owns no real cluster.
give_to_server_user() { ((EUID != 0)) || chown -R nobody "$@"; }

as_server_user() {
    if ((EUID == 0)); then
        setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups \
            env HOME=/nonexistent USER=nobody LOGNAME=nobody "$@"
    else
        "$@"
    fi
}
