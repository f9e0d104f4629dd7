#!/bin/bash
# `make fuzz` runs this in the build folder: fuzz.sh SOURCE...
# It builds the sources with libFuzzer, ASan and UBSan, and gives each reader FUZZ_SECONDS.
# A find is saved as fuzz/READER-crash-...; once mended, it belongs in tests/fuzz/corpus/READER.
set -eu
read -ra compile <<<"$FUZZ_CC $FUZZ_CFLAGS -g -O1 -fsanitize=address,undefined,float-cast-overflow \
    -fno-sanitize-recover=all -Wno-pass-failed"
read -ra libraries <<<"$FUZZ_LIBS"
command -v "${compile[0]}" >/dev/null || {
    echo "make fuzz needs clang; install the packages clang, libclang-rt-dev and libomp-dev" >&2
    exit 1
}

mkdir -p fuzz/objects
objects=()
for source in "$@"; do
    [[ $source == *.c ]] || continue
    object=fuzz/objects/${source//\//-}.o
    objects+=("$object")
    # The dependency file names the source and its headers.
    if [ ! -e "$object" ] || [ -n "$(sed 's/^[^ ]*://; s/\\$//' "$object.d" |
        xargs sh -c 'find "$@" -newer "$0" 2>&1' "$object")" ]; then
        "${compile[@]}" -fsanitize=fuzzer-no-link -MMD -MF "$object.d" -c "$SRCDIR/$source" \
            -o "$object"
    fi
done
./libtool --silent --tag=CC --mode=link "${compile[@]}" -fsanitize=fuzzer "${objects[@]}" \
    "${libraries[@]}" -o fuzz/fuzzer

for reader in $FUZZ_READERS; do
    mkdir -p "fuzz/$reader"
    FUZZ_READER=$reader PINTLAB_PLUGIN_PATH=$PWD/plugins/.libs fuzz/fuzzer \
        -max_total_time="$FUZZ_SECONDS" -timeout=20 -max_len=8192 -print_final_stats=1 \
        -dict="$SRCDIR/tests/fuzz/words.dict" -artifact_prefix="fuzz/$reader-" \
        "fuzz/$reader" "$SRCDIR/tests/fuzz/corpus/$reader"
done
