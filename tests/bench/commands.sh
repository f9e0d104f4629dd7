#!/bin/bash
# Whole commands by the user's clock: a tuned file against levels=1, and what the check adds.
. "$SRCDIR/tests/bench/lib.sh"
cd "$scratch"
runs=7

median() { sort -g "$1" | sed -n "$(((runs + 1) / 2))p"; }

# run KEY...: sets $seconds.
run() { measure "$pintlab" run tuned.yaml --quiet --fresh --no-plots -o results "$@" 2>/dev/null; }

fast() {
    "$pintlab" tune scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^20 "speed=$1" --cores 2 >tuned.yaml
    rm -f ./*.column
    for _ in $(seq $runs); do
        run compare=false levels=1
        local sequential=$seconds
        run compare=false
        echo "$seconds" >>seconds.column
        awk "BEGIN { print $sequential / $seconds }" >>ratio.column
    done
    printf 'speed %s, nt = 2^20, compare=false: %.2f s; levels=1 takes %.2f times as long\n' \
        "$1" "$(median seconds.column)" "$(median ratio.column)"
}

check() {
    "$pintlab" tune scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^18 "speed=$1" --cores 2 >tuned.yaml
    rm -f ./*.column
    for _ in $(seq $runs); do
        run compare=false
        local unchecked=$seconds
        run
        awk "BEGIN { print ($seconds - $unchecked) / $(cells results/results.csv sequential_seconds) }" \
            >>ratio.column
    done
    printf 'speed %s, nt = 2^18: the check adds %.2f times sequential_seconds\n' \
        "$1" "$(median ratio.column)"
}

fast 1
fast '1+sin(pi*x)/2'
check '1+sin(pi*x)/2'
