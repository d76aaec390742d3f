# shellcheck shell=bash
# Usage: install.sh ARCHIVE PACKAGE, in a mount namespace of its own (see ./run).
# Installs each way in turn, and tries the README's first example and exparray_compat.
source "$(dirname "$0")/../../tools/lib.sh"

archive=$1 package=$2
[[ $(readlink /proc/self/ns/mnt) != "$(readlink "/proc/$PPID/ns/mnt")" ]] ||
    die "this would install into the system: use make test-install"

make_scratch
for dir in /usr /etc /var; do
    mkdir -p "$scratch/upper$dir" "$scratch/work$dir"
    mount -t overlay overlay \
        -o "lowerdir=$dir,upperdir=$scratch/upper$dir,workdir=$scratch/work$dir" "$dir" ||
        { echo "1..0 # SKIP cannot mount an overlay on $dir"; exit; }
done
chmod 755 "$scratch"
git -C "$top" show HEAD:README.md |
    awk '/^```/ && inside { exit } inside; /^```sql$/ { inside = 1 }' >"$scratch/example.sql"
grep -q exparray "$scratch/example.sql" || die "README.md has no SQL example"
cd "$scratch"

# pg_virtualenv runs a command against a throwaway cluster of the system's installation.
on_cluster() { pg_virtualenv -t -v "$(pg_major)" "$@"; }
example_runs() { on_cluster psql -X -v ON_ERROR_STOP=1 -f example.sql; }
script_runs() { on_cluster psql -X -v ON_ERROR_STOP=1 <"$top/test/install/$1"; }
has_updates() {
    local release
    while read -r release _; do
        compgen -G "$("$PG_CONFIG" --sharedir)/extension/exparray--$release--*.sql" || return
    done < <(grep '^[0-9]' "$top/RELEASES")
}
is_absent() { ! compgen -G "$("$PG_CONFIG" --sharedir)/extension/exparray*"; }
build_and_install() { make -C "$1" -j"$(nproc)" && make -C "$1" install; }

count=0
check() {
    count=$((count + 1))
    if quietly "${@:2}"; then echo "ok $count - $1"; else echo "not ok $count - $1"; fi
}

check_installed() {
    check "the example runs from the $1" example_runs
    check "the $1 has both extensions" script_runs extensions.sql
    check "the $1 has an update from each release" has_updates
}

unzip -q "$archive"
source=$(basename "$archive" .zip)
quietly make -C "$source" uninstall
check 'the extension is absent at first' is_absent

check 'the archive builds and installs' build_and_install "$source"
check_installed archive
check 'make installcheck passes' on_cluster make -C "$source" installcheck
quietly make -C "$source" uninstall
check 'make uninstall removes it' is_absent

check 'the package installs' dpkg --install "$package"
check_installed package
check 'the package has the C headers' \
    diff -r "$source/include/exparray" "$("$PG_CONFIG" --includedir-server)/extension/exparray"
quietly dpkg --purge "$(dpkg-deb --field "$package" Package)"
check 'purging the package removes it' is_absent

git clone --quiet "file://$top" clone
check 'a clone builds and installs' build_and_install clone
check_installed clone
check 'building leaves the clone clean' test -z "$(git -C clone status --porcelain)"

echo "1..$count"
