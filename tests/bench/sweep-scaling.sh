#!/bin/bash
# What a sweep costs beyond its runs, and whether that grows with its length. It writes to the disk
# of the working folder, since durable storing is most of the cost. From the build folder:
#
#     bash ../tests/bench/sweep-scaling.sh [PINTLAB]
set -e
pintlab=${1:-./pintlab}
scratch=$(mktemp -d sweep-scaling.XXXXXX)
trap 'rm -rf "$scratch"' EXIT

# The milliseconds of a whole command, with its report but without gnuplot's fixed cost.
milliseconds() {
    local start
    start=$(date +%s%N)
    "$pintlab" run "$scratch/$1.yaml" -o "$scratch/$1" --quiet --no-plots >/dev/null || exit
    echo $((($(date +%s%N) - start) / 1000000))
}

for runs in 1000 10000; do
    printf 'scheme: heun-u2\nnx: 16\nthreads: 1\nseed: [%s]\n' "$(seq -s , $runs)" >"$scratch/$runs.yaml"
    sync
    first[runs]=$(milliseconds $runs)
    again=$(milliseconds $runs)
    awk -v n=$runs -v first="${first[runs]}" -v again="$again" 'BEGIN {
        printf "%5d tiny runs: %6.2f s, %.2f ms each; with all of them stored: %.2f s\n",
            n, first / 1000, first / n, again / 1000 }'
done
awk "BEGIN { printf \"ten times the runs take %.1f times as long\n\", ${first[10000]} / ${first[1000]} }"
