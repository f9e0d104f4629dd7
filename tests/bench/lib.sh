# What the benchmark scripts share: two threads, a $scratch folder, and the tests' helpers.
. "$SRCDIR/tests/support/lib.sh"
set -eu
bench=$BUILDDIR/tests/bench/bench
pintlab=$BUILDDIR/pintlab
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export OMP_NUM_THREADS=2

# measure COMMAND...: sets $seconds and $mib.
measure() {
    "$bench" command "$@" >"$scratch/out"
    read -r seconds mib < <(tail -n 1 "$scratch/out")
}
