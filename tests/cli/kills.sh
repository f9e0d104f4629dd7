#!/bin/bash
# Kills a sweep with SIGKILL at random moments, and checks that no finished run is begun again and
# that the sweep ends with the results of one left alone. From the build folder:
#
#     bash ../tests/cli/kills.sh [KILLS [SEED]]
export SRCDIR=${SRCDIR:-$(cd "$(dirname "$0")/../.." && pwd)} BUILDDIR=${BUILDDIR:-$PWD} CC=${CC:-cc}
. "$SRCDIR/tests/cli/sweeps-lib.sh"
set -e
wanted=${1:-200}
RANDOM=${2:-$$}
cd "$plugins"
build_moody linear.so '-DFLAGS=(PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT)'
sweep=(pintlab run scheme=./linear.so nx=64 nt=128 save=all "option.tag=[$(seq -s , 24)]" --quiet)

start=$(date +%s%N)
"${sweep[@]}" -o alone >out
span=$((($(date +%s%N) - start) / 2000000 + 1)) # milliseconds: half of a whole sweep

finished_tags() { cat d/runs/*/run.txt 2>/dev/null | awk '$2 == "option.tag" { print $3 }'; }

# attempt [MILLISECONDS]: sets `status`.
attempt() {
    local worker
    finished_tags >finished
    records >before
    : >log
    "${sweep[@]}" -o d --jobs $((1 + RANDOM % 2)) >out 2>err &
    if [ $# = 1 ]; then
        sleep "${1}e-3"
        kill -KILL $! 2>/dev/null || true
    fi
    status=0
    wait $! 2>/dev/null || status=$?
    for worker in $(cut -d ' ' -f 2 log | sort -u); do
        eventually ended "$worker"
    done
    ! cut -d ' ' -f 1 log | grep -xFf finished || fail "a finished run was begun again"
    equal "$(records | comm -13 - before)" ''
    if [ $status != 137 ]; then
        [ $status = 0 ] || fail "status $status: $(cat err)"
        same_results d alone
        no_drafts
        rm -r d
        sweeps=$((sweeps + 1))
    fi
}

kills=0 sweeps=0
while ((kills < wanted)); do
    attempt $((RANDOM % span))
    kills=$((kills + (status == 137)))
done
attempt
echo "$kills kills in $sweeps sweeps, each equal to one left alone; no finished run was begun again"
