#!/bin/bash
# Prints the figures of doc/performance.md. Run it through `make bench`, on an idle machine.
. "$SRCDIR/tests/bench/lib.sh"

"$pintlab" --version
"$bench" kernels
"$bench" formulas
"$bench" plane
bash "$SRCDIR/tests/bench/tuned.sh" "$BUILDDIR"
bash "$SRCDIR/tests/bench/commands.sh"
bash "$SRCDIR/tests/bench/forecasts.sh"
"$bench" solves
"$bench" model

measure "$pintlab" run --quiet -o "$scratch/memory" scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=65536 m=16
echo "nx = 4096, nt = 65536, m = 16: $mib MiB at the peak, for 128 MiB of C-points"
for table in explicit implicit; do
    measure "$pintlab" run --quiet -o "$scratch/$table" "$SRCDIR/experiments/paper-$table.yaml"
    echo "the paper's $table table, with fits and report: $seconds s"
done
measure "$pintlab" analyze --quiet -o "$scratch/analysis" scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^20
echo "analyze at nx = 4096, nt = 2^20, m = 2: $seconds s, $mib MiB"
bash "$SRCDIR/tests/bench/probing.sh"

[ -n "${MPIRUN:-}" ] || exit 0
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo

# large NAME THREADS [LAUNCHER...]: adds a solve's seconds to the file NAME.
large() {
    measure "${@:3}" "$pintlab" run --quiet --fresh --no-plots -o "$scratch/large" \
        scheme=ssprk3-u3 cfl=1.4 nx=4096 nt=2^17 m=16 "threads=$2"
    cells "$scratch/large/results.csv" solve_seconds >>"$scratch/$1"
    echo "$mib" >"$scratch/$1.mib"
}
median() { sort -g "$scratch/$1" | sed -n 3p; }

for _ in 1 2 3 4 5; do
    large threads 2
    large ranks 1 "$MPIRUN" -np 2
done
awk "BEGIN { printf \"nt = 2^17, m = 16: 2 ranks take %.2f times as long as 2 threads\", \
    $(median ranks) / $(median threads) }"
echo ", with $(cat "$scratch/ranks.mib") MiB each against $(cat "$scratch/threads.mib") MiB"
