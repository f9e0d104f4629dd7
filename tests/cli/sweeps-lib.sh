# What the tests of `run` and `analyze` share.
. "$SRCDIR/tests/support/lib.sh"

export PINTLAB_GNUPLOT= MOODY_LOG=log
export OMP_WAIT_POLICY=passive # the tests start more threads than there are cores
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}handle_segv=0
ulimit -c 0

# build_moody FILE [COMPILER OPTION ...]
build_moody() {
    $CC -shared -fPIC -O1 -I"$SRCDIR/core/include" "${@:2}" -o "$1" "$SRCDIR/tests/cli/moody.c"
}
plugins=$(mktemp -d)
trap 'rm -rf "$plugins"' EXIT
build_moody "$plugins/moody.so" || exit 1

tiny=(scheme=heun-u2 nx=16 -o d)
moody=("scheme=$plugins/moody.so" nx=16 -o d)

# column NAME [FOLDER]: a column of results.csv on one line.
column() { cells "${2:-d}/results.csv" "$1" | paste -sd ' '; }

# A line for each stored record, which changes when the run is stored again.
records() { stat -c '%n %i %y' "${1:-d}"/runs/*/run.txt 2>/dev/null | sort; }

# The tags of the runs that the moody plugin has begun since the last call.
begun() {
    cut -d ' ' -f 1 log 2>/dev/null | sort -nu | paste -sd ' '
    rm -f log
}

# eventually COMMAND...: retries for up to a minute.
eventually() {
    local i
    for ((i = 0; i < 3000; i++)); do
        "$@" 2>/dev/null && return
        sleep 0.02
    done
    fail "never true: $*"
}

# ended PROCESS: also true of one that only waits to be reaped.
ended() { ! grep -qs '^State:.[^Z]' "/proc/$1/status"; }

no_drafts() { ! ls -AR "${1:-d}" | grep draft || fail "a draft is left"; }

# ends_with STATUS PROCESS
ends_with() {
    local status=0
    wait "$2" 2>/dev/null || status=$?
    equal "$status" "$1"
}

# same_results FOLDER FOLDER: equal to the bit, but for what depends on the clock and the threads.
same_results() {
    local side folder
    for side in 1 2; do
        folder=${!side}
        (cd "$folder" && sha256sum runs/*/*.{csv,yaml,npy} 2>/dev/null || true
            grep -Ev '^([a-z]*_seconds|[a-z_]*speedup|break_even_cores|threads|threads_used|ranks|date)\s' \
                runs/*/run.txt) >"side$side"
        column run "$folder" >>"side$side"
    done
    contains side1 history.csv
    equal "$(cat side1)" "$(cat side2)"
}

# npy_values FILE: its doubles, one a line.
npy_values() { od -An -v -j 128 -t f8 -w8 "$1"; }
