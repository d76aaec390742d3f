# shellcheck shell=bash
# Usage: build_target COMPILER OUTPUT [FLAG|SOURCE]...
# Builds the fuzz target under ASan and UBSan. Run from the checkout's root.
build_target() {
    "$1" -o "$2" -g -O1 -fno-strict-aliasing -fsanitize=address,undefined \
        -fno-sanitize-recover=all -D_GNU_SOURCE -DUSE_ASSERT_CHECKING -Iinclude -Isrc \
        -isystem "$("${PG_CONFIG:-pg_config}" --includedir-server)" "${@:3}" \
        test/fuzz/{flat_target,packed_target,map_target,server_stubs}.c src/{flat,packed}/*.c \
        src/base/{view,memory}.c src/kernels/{bits,flags,frames,partition}*.c \
        src/kernels/{reduce,search,scan_portable}.c -lzstd -lm
}
