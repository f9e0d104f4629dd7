# What the tests of plugins share.
. "$SRCDIR/tests/support/lib.sh"

# build SOURCE NAME [SED-SCRIPT [OPTION...]]: NAME.so from a file of the source tree, changed by the
# script.
build() {
    sed "${3:-}" "$SRCDIR/$1" >"$2.c"
    [ -z "${3:-}" ] || ! cmp -s "$SRCDIR/$1" "$2.c" || fail "'$3' does not change $1"
    $CC -w -O1 -shared -fPIC -I"$SRCDIR/core/include" -o "$2.so" "$2.c" "${@:4}" -lm
}

# gcc 12's sanitizer guesses the bounds of a loaded library's thread-local block from its address. A
# block that happens to start 16 bytes into a page gets wild bounds, and the leak check crashes.
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}intercept_tls_get_addr=0
