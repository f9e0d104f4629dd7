#!/bin/bash
# What tune prints for varied problems on 2 cores, against what its files then take.
. "$SRCDIR/tests/bench/lib.sh"
cd "$scratch"
runs=5

median() { sort -g "$1" | sed -n "$(((runs + 1) / 2))p"; }

set -f
while read -r keys; do
    # shellcheck disable=SC2086 # a list of words
    "$pintlab" tune $keys --cores 2 >tuned.yaml
    forecast=$(awk '$2 == "Forecast:" { print $3 }' tuned.yaml)
    rm -f speedups seconds
    for _ in $(seq $runs); do
        "$pintlab" run tuned.yaml --quiet --fresh --no-plots -o results >/dev/null
        cells results/results.csv net_speedup >>speedups
        cells results/results.csv total_seconds >>seconds
    done
    printf '%s\n  %s: net_speedup %.2f, measured over forecast %.2f\n' "$keys" \
        "$(grep -E '^(levels|coarse):' tuned.yaml | paste -sd ' ')" "$(median speedups)" \
        "$(awk "BEGIN { print $(median seconds) / $forecast }")"
done <<'END'
scheme=heun-u2 nx=1024 nt=2^19
scheme=sdirk3-u3 nx=2048 nt=2^16 diffusion=1e-4
scheme=lax-wendroff nx=4000 nt=2^18
scheme=rk4-u4 nx=2048 nt=2^17 speed=1+cos(pi*x)/4 form=conservative
scheme=sdirk2-u2 nx=1024 nt=2^16 speed=1+sin(pi*x)/2
scheme=ssprk3-u3 nx=2048 nt=2^16 source=sin(pi*x)*cos(t)
scheme=ssprk3-u3 nx=2048 nt=2^17 boundary=inflow inflow=sin(pi*t)^4
scheme=ssprk3-u3 nx=1024 nt=2^16 speed=cos(2*pi*x)*cos(2*pi*t)
scheme=heat nx=1024 nt=2^16 final_time=1
scheme=acoustics nx=1024 nt=2^16
scheme=variable-speed nx=1024 nt=2^14
scheme=burgers nx=512 nt=2^13
END
