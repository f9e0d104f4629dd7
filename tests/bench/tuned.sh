#!/bin/bash
# The tuned runs of doc/performance.md, each in a fresh process: bash tuned.sh BUILD-FOLDER [RUNS]
set -eu
BUILDDIR=$(realpath "$1")
SRCDIR=$(realpath "$(dirname "$0")/../..")
runs=${2:-11}
. "$SRCDIR/tests/support/lib.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

median() { sort -g "$1" | sed -n "$(((runs + 1) / 2))p"; }

# tuned NAME CORES KEY...: a run times sequential stepping right after its solve, so they alternate.
tuned() {
    local start=$EPOCHREALTIME column
    pintlab tune "${@:3}" --cores "$2" >tuned.yaml
    local took forecast
    took=$(awk "BEGIN { print $EPOCHREALTIME - $start }")
    forecast=$(awk '$2 == "Forecast:" { print $3 }' tuned.yaml)
    rm -f ./*.column
    for _ in $(seq "$runs"); do
        pintlab run tuned.yaml threads=2 --quiet --fresh --no-plots -o results >/dev/null
        for column in net_speedup total_seconds setup_seconds break_even_cores error_vs_sequential; do
            cells results/results.csv "$column" >>"$column.column"
        done
    done
    echo "$1, tuned for $2 cores in $took s:" \
        "$(grep -E '^(m|levels|coarse|target_bound|relaxation):' tuned.yaml | paste -sd ' ')"
    printf '  net_speedup %.2f, %.3f s with %.3f s of set-up (forecast %.3f s on %d cores), error %.1e,' \
        "$(median net_speedup.column)" "$(median total_seconds.column)" \
        "$(median setup_seconds.column)" "$forecast" "$2" "$(median error_vs_sequential.column)"
    echo " break_even_cores $(sort -g break_even_cores.column | paste -sd ' ')"
}

tuned SSP-RK3 2 scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^18
tuned SDIRK3 2 scheme=sdirk3-u3 cfl=4 nx=4096 nt=2^17
tuned 'SSP-RK3, speed in x' 2 scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^18 'speed=1+sin(pi*x)/2'
tuned 'SSP-RK3, inflow' 4 scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^18 boundary=inflow 'inflow=sin(pi*t)^4'
tuned 'SSP-RK3, 2-D' 2 scheme=ssprk3-u3 cfl=1.4 nx=512 ny=512 nt=8192 speed_y=0.5
