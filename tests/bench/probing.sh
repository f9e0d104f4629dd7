#!/bin/bash
# What a learnt Psi costs, and how that grows. Run it through `make bench`, on an idle machine.
. "$SRCDIR/tests/bench/lib.sh"

# solve SPEED NX NT: sets $setup, $solve, $sequential and $mib.
solve() {
    measure "$pintlab" run --quiet --fresh --no-plots -o "$scratch/run" scheme=ssprk3-u3 cfl=0.8 \
        m=32 "speed=$1" "nx=$2" "nt=$3"
    setup=$(cells "$scratch/run/results.csv" setup_seconds)
    solve=$(cells "$scratch/run/results.csv" solve_seconds)
    sequential=$(cells "$scratch/run/results.csv" sequential_seconds)
}
ratio() { awk "BEGIN { printf \"%.3g\", ($1) / ($2) }"; }

# report SPEED NT: at nx = 4096 and that nt, and then the growth from a tenth of nt or of nx.
report() {
    solve 1 4096 "$2"
    local constant=$sequential
    solve "$1" 4096 "$2"
    local total="$setup + $solve" memory=$mib
    echo "speed $1, nx = 4096, nt = $2, m = 32: set-up takes $(ratio "$setup" "$solve") of the" \
        "solve, and a step $(ratio "$sequential" "$constant") times a constant speed's"
    solve "$1" 4096 $(($2 / 10))
    echo "  ten times nt: $(ratio "$total" "$setup + $solve") times the time," \
        "$(ratio "$memory" "$mib") times the memory"
    solve "$1" 410 "$2"
    echo "  ten times nx: $(ratio "$total" "$setup + $solve") times the time," \
        "$(ratio "$memory" "$mib") times the memory"
}

report '1 + sin(pi*x)/2' 65536
report 'cos(2*pi*x)*cos(2*pi*t)' 65536 # takes minutes, and 1.5 GiB

# plane SIDE: the same for a steady flow on a grid of SIDE x SIDE points.
plane() {
    measure "$pintlab" run --quiet --fresh --no-plots -o "$scratch/run" scheme=ssprk3-u3 cfl=1.4 \
        'speed=1+sin(pi*y)/2' 'speed_y=cos(pi*x)/2' coarse=auto nt=256 m=8 "nx=$1" "ny=$1"
}
plane 64
small_seconds=$seconds small_mib=$mib
plane 202
echo "a steady flow in 2-D, nt = 256, m = 8: ten times the points take" \
    "$(ratio "$seconds" "$small_seconds") times the time, $(ratio "$mib" "$small_mib") times the memory"
