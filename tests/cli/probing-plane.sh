#!/bin/bash
# Psi and Jacobians learnt by probing in two dimensions.
# make check runs a few small cases; with TEST_FULL=1 it runs more of the table.
. "$SRCDIR/tests/support/lib.sh"

shear=('speed=1+sin(pi*y)/2' 'speed_y=cos(pi*x)/2')
cellular=('speed=sin(pi*x)*cos(pi*y)' 'speed_y=-cos(pi*x)*sin(pi*y)')
unsteady=('speed=sin(pi*y)^2*cos(2*pi*t/3.4)' 'speed_y=-cos(pi*x)^2*cos(2*pi*t/3.4)')

# Scheme, flow, cfl, nx = ny, nt and m; then the fewest entries of a square window, fitted along x
# and then along y, with which the cycles number at most 5.
table='
euler-u1  shear    0.85  64  256  8  49
euler-u1  cellular 0.85  64  256  8  49
euler-u1  unsteady 0.85  64  128  8  25
heun-u2   shear    0.4   64  256  8 169
heun-u2   cellular 0.4   64  256  8  81
heun-u2   unsteady 0.4   64  128  8  81
ssprk3-u3 shear    1.4   64  256  8  81
ssprk3-u3 cellular 1.4   64  256  8 289
euler-u1  shear    0.85 128 1024 32  81
euler-u1  cellular 0.85 128  512 16  49'

# solve_within MOST [key=value ...]: every run converges in so many cycles, to sequential stepping.
solve_within() {
    local status cycles difference run
    exits 0 pintlab run --fresh --quiet --no-plots -o results "coarse=${coarse:-auto}" \
        "threads=${threads:-1}" "${@:2}"
    rows results status iterations error_vs_sequential scheme speed form nx m >measured
    [ -s measured ] || fail "no runs"
    while read -r status cycles difference run; do
        converged_within "$run" "$status" "$cycles" 1 "$1"
        holds "$difference < 1e-5"
    done <measured
}

test_the_table() {
    local scheme flow cfl nx nt m entries keys
    while read -r scheme flow cfl nx nt m entries; do
        [ -n "$TEST_FULL" ] || [ "$scheme $nx" = 'euler-u1 64' ] || continue
        keys="${flow}[@]"
        solve_within 6 "scheme=$scheme" "${!keys}" "cfl=$cfl" "nx=$nx" "ny=$nx" "nt=$nt" "m=$m"
        holds "$(cells results/results.csv coarse_nonzeros) <= 1.5 * $entries"
        holds "$(cells results/results.csv coarse_speedup) > 0"
    done < <(sed 1d <<<"$table")
}

test_a_flow_that_compresses_in_both_forms() {
    solve_within 7 scheme=ssprk3-u3 'speed=1+sin(pi*x)/2' 'speed_y=cos(pi*(x+y))/3' cfl=0.7 \
        nx=50 ny=37 nt=128 m=4 'form=[advective, conservative]'
}

test_levels_and_threads() {
    local threads='[1, 2, 3]' flow
    for flow in 'unsteady[@]' 'shear[@]'; do
        solve_within 6 scheme=euler-u1 "${!flow}" cfl=0.8 nx=36 ny=20 nt=32 m=4 levels=3 save=final
        equal "$(cksum results/runs/*/solution.npy | awk '{ n[$1]++ } END { print n[$1] }')" 3
    done
}

# Upwind steps of two substances that turn into each other. It says only that it is linear.
test_a_linear_plugin() {
    cat >pair.c <<'EOF'
#include <pintlab/plugin.h>
#include <math.h>
static int step(struct pintlab_context *c, double t, double dt, const double *u, double *next)
{
    const size_t nx = c->nx, ny = c->ny;
    for (size_t k = 0; k < ny; k++) {
        const double a = dt / c->dx * (0.6 + 0.3 * sin(M_PI * k * c->dy)), b = dt / c->dy / 4;
        for (size_t j = 0; j < nx; j++) {
            const double *here = u + (k * nx + j) * COMPONENTS;
            const double *left = u + (k * nx + (j + nx - 1) % nx) * COMPONENTS;
            const double *above = u + ((k + 1) % ny * nx + j) * COMPONENTS;
            for (size_t i = 0; i < COMPONENTS; i++) {
                next[here - u + i] = (1 - a - b) * here[i] + a * left[i] + b * above[i] +
                                     dt * (here[COMPONENTS - 1 - i] - here[i]);
            }
        }
    }
    return PINTLAB_SUCCESS;
}
static int initial(struct pintlab_context *c, double *u)
{
    for (size_t i = 0; i < c->points; i++) u[i] = cos(i);
    return PINTLAB_SUCCESS;
}
PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, .name = "pair", .description = "upwind", .order = 1,
                  .flags = PINTLAB_LINEAR | PINTLAB_SERVES_2D, .step = step, .initial = initial,
                  .components = COMPONENTS};
EOF
    local count
    for count in 1 2; do
        $CC -w -O2 -shared -fPIC -I"$SRCDIR/core/include" -DCOMPONENTS=$count -o pair.so pair.c -lm
        solve_within 6 scheme=./pair.so cfl=0.8 nx=32 ny=24 nt=96 m=8
        holds "$(cells results/results.csv coarse_nonzeros) <= 9 * 9 * $count" # as Phi^8 has
    done
}

test_newton() {
    local coarse=newton
    solve_within 8 scheme=gray-scott guess=coarse-grid nx=32 ny=24 nt=160 m=4
    # The Jacobian of a linear step is the step, so one cycle leaves only the differences' error.
    solve_within 2 scheme=euler-u1 "${shear[@]}" cfl=0.8 nx=30 ny=22 nt=64 m=4
}

# Upwind steps keep constants, and move the centre of a row by m dt times the velocity: here by
# 8 / 4 cells along x, and as many against y. The speed is a formula in x, so that Phi is probed.
test_a_run_stores_some_rows() {
    solve_within 6 scheme=euler-u1 'speed=1+1e-9*sin(pi*x)' speed_y=-1 cfl=0.5 nx=32 ny=32 nt=64 m=8
    local file=(results/runs/*/rows.csv)
    equal "$(head -n 1 "${file[0]}")" point,offset,ideal,psi,offset_y
    holds "$(awk -F, 'NR > 1 { sum += $3; x += $2 * $3; y += $5 * $3; psi += $4 }
        END { print (sum - 4) ^ 2 + (x + 8) ^ 2 + (y - 8) ^ 2 + (psi - 4) ^ 2 }' "${file[0]}") < 0.01"
}

test_a_wide_psi_is_told() {
    solve_within 6 scheme=ssprk3-u3 "${cellular[@]}" cfl=1.4 nx=28 ny=28 nt=64 m=16
    contains results/results.csv 'No narrow Psi exists'
}

test_a_run_that_does_not_fit_is_told_what_would() {
    local keys=(scheme=ssprk3-u3 "${unsteady[@]}" coarse=auto nt=65536 m=8 -o results) grid
    exits 2 pintlab run "${keys[@]}" nx=512 ny=384
    contains err 'would fit, or use coarse: rediscretize'
    read -ra grid < <(sed -n 's/.*; nx = \([0-9]*\) and ny = \([0-9]*\) would.*/nx=\1 ny=\2/p' err)
    exits 0 pintlab run --dry-run "${keys[@]}" "${grid[@]}"
}

run_tests
