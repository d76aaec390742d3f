#!/usr/bin/env bash
# Each input of the corpus gets its verdict from the fuzz target, under ASan and UBSan.
source tools/lib.sh
source test/fuzz/build.sh

if [[ $(printf '\1\0' | od -An -tu2) -ne 1 ]]; then
    echo '1..0 # SKIP the corpus is little-endian'
    exit
fi
make_scratch
build_target gcc "$scratch/replay" -O0 test/fuzz/replay.c
grep -v '^#' test/fuzz/corpus.txt >"$scratch/corpus"

echo "1..$(wc -l <"$scratch/corpus")"
cut -d' ' -f3 "$scratch/corpus" | "$scratch/replay" >"$scratch/verdicts"
paste -d' ' "$scratch/verdicts" "$scratch/corpus" |
    awk '{ print ($1 == $2 ? "ok" : "not ok"), NR, "-", $3, "is", $2 }'
