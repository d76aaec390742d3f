# shellcheck shell=bash
# For the scripts that run property tests in rounds. Source it after tools/lib.sh.

# Usage: enter_cluster SCRIPT [ARGUMENT]...
# Starts the script again inside a throwaway cluster, unless it is in one. Makes the template there.
enter_cluster() {
    if [[ -z ${EXPARRAY_SERVER_LOG:-} ]]; then
        tools/need server pgtap
        exec tools/with-cluster "$@"
    fi
    template=property_$$
    createdb "$template"
    psql -Xq -d "$template" -c 'CREATE EXTENSION pgtap; CREATE EXTENSION exparray'
}

# Usage: run_property NAME SEED SCALE
# Runs test/pgtap/property_NAME.sql and sets $output. If a test fails, says how to repeat it and exits.
run_property() {
    local file=test/pgtap/property_$1.sql
    if ! output=$(EXPARRAY_TEST_SEED=$2 EXPARRAY_TEST_SCALE=$3 \
        tools/with-database "$template" psql -XqAt -f "$file" 2>&1) ||
        grep -qE '^(not ok|# Looks like)' <<<"$output"; then
        grep -v '^ok ' <<<"$output" >&2 || true
        die "to repeat: EXPARRAY_TEST_SEED=$2 EXPARRAY_TEST_SCALE=$3 make test SUITES=$file"
    fi
}
