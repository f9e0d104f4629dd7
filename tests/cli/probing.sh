#!/bin/bash
# Psi learnt by probing: variable speed, inflow and stepping plugins.
# make check runs a few cases of each; `make check TESTS=tests/cli/probing.sh TEST_FULL=1` runs all,
# in about five minutes, and holds them to the cycles in doc/probing.md and doc/methods.md.
. "$SRCDIR/tests/support/lib.sh"

speeds=('1+sin(pi*x)/2' '(1+cos(pi*x)^2)/2' '-sin(pi*x)/pi' '-sin(pi*(x-t))^2'
    'cos(2*pi*x)*cos(2*pi*t)')

# Scheme, form and the index of a speed; then the widths of tests/reference/probing.py at these m.
factors=(8 32 128)
model_widths='
ssprk3-u3 advective    0  14  18  22
ssprk3-u3 advective    1  13  17  23
ssprk3-u3 advective    2  16  20  30
ssprk3-u3 advective    3  16  21
ssprk3-u3 advective    4  17  23
euler-u1  advective    0   7  13  25
euler-u1  advective    1   7  13  26
euler-u1  advective    2   8  16  35
euler-u1  advective    3   8  16
euler-u1  advective    4   9  19
heun-u2   advective    0  13  20  35
heun-u2   advective    1  13  20  35
heun-u2   advective    2  14  23  40
rk4-u4    advective    0  15  19  26
rk4-u4    advective    1  14  19  28
rk4-u4    advective    2  17  22  36
ssprk3-u3 conservative 0  14  18  28
ssprk3-u3 conservative 1  14  18  33
ssprk3-u3 conservative 2  14  20  62
ssprk3-u3 conservative 3  15  24
ssprk3-u3 conservative 4  16  39
euler-u1  conservative 0  12  23  48
euler-u1  conservative 1  11  22  51
euler-u1  conservative 2  13  28 110
euler-u1  conservative 3  13  32
euler-u1  conservative 4  15  50
heun-u2   conservative 0  13  21  38
heun-u2   conservative 1  13  21  39
heun-u2   conservative 2  15  23  51
rk4-u4    conservative 0  15  22  36
rk4-u4    conservative 1  15  21  42
rk4-u4    conservative 2  17  25  80'

# solve_within LEAST MOST [key=value ...]: every run converges in so many cycles, to sequential
# stepping. The small grids of make check may need fewer.
solve_within() {
    local status cycles difference run least=0
    [ -z "$TEST_FULL" ] || least=$1
    exits 0 pintlab run --fresh --quiet --no-plots -o results coarse=auto threads=1 "${@:3}"
    rows results status iterations error_vs_sequential scheme cfl speed nx m >measured
    [ -s measured ] || fail "no runs"
    while read -r status cycles difference run; do
        converged_within "$run" "$status" "$cycles" "$least" "$2"
        holds "$difference < 1e-5"
    done <measured
}

list() { (IFS=, && echo "[$*]"); }

# The model tries each window in every position, and pintlab trims one from its ends. So pintlab's
# may be a quarter wider.
test_the_models_cases() {
    local scheme form speed widths keys i width
    while read -r scheme form speed widths; do
        read -ra widths <<<"$widths"
        keys=(cfl=0.8 nx=1024 nt=4096)
        ((speed < 3)) || keys=(cfl=0.8 nx=512 nt=1280)
        [ "$scheme" != heun-u2 ] || keys[0]=cfl=0.4
        for i in "${!widths[@]}"; do
            case "$TEST_FULL:$scheme $form $speed ${factors[i]}" in
            ?*:* | ':ssprk3-u3 conservative 2 32' | ':euler-u1 advective 4 8') ;;
            *) continue ;;
            esac
            solve_within 3 5 "scheme=$scheme" "form=$form" "speed=${speeds[speed]}" \
                "m=${factors[i]}" "${keys[@]}"
            width=$(cells results/results.csv coarse_nonzeros)
            echo "$scheme $form ${speeds[speed]} ${factors[i]}: $width points for ${widths[i]}"
            holds "$width <= 1.25 * ${widths[i]}"
        done
    done < <(sed 1d <<<"$model_widths")
}

test_other_speeds_sizes_and_factors() {
    local keys=(nx=100 m=5)
    [ -z "$TEST_FULL" ] || keys=('nx=[100, 333]' 'm=[2, 5, 16, 64]')
    keys+=('nt=3*nx' 'form=[advective, conservative]')
    keys+=('speed=[0.3+exp(-20*x^2), cos(3*pi*x)+0.2, 1+sin(2*pi*x)*cos(t)/3]')
    solve_within 1 6 scheme=ssprk3-u3 cfl=0.5 "${keys[@]}"
    solve_within 1 6 scheme=sdirk3-u3 cfl=4 "${keys[@]}"
}

test_sdirk3_at_the_five_speeds() {
    local keys=(nx=64 m=8)
    [ -z "$TEST_FULL" ] || keys=(nx=256 'm=[8, 32]')
    solve_within 3 4 scheme=sdirk3-u3 cfl=4 "speed=$(list "${speeds[@]}")" 'nt=2*nx' \
        'form=[advective, conservative]' "${keys[@]}"
}

test_v_cycles_on_all_levels() {
    local sizes=64
    [ -z "$TEST_FULL" ] || sizes='[256, 512, 1024, 2048]'
    solve_within 3 5 scheme=ssprk3-u3 cfl=0.8 "speed=$(list "${speeds[@]}")" "nx=$sizes" 'nt=4*nx' \
        'form=[advective, conservative]' m=4 levels=max
}

test_stepping_plugins() {
    local keys=(nx=128 nt=512)
    [ -z "$TEST_FULL" ] || keys=(nx=1024 nt=4096)
    solve_within 4 4 scheme=variable-speed m=8 "${keys[@]}"
    solve_within 1 1 scheme=acoustics m=8 "${keys[@]}"
}

test_inflow() {
    local keys=(nx=64 'm=[2, 64]') explicit=(0.05 0.9) implicit=(8)
    if [ -n "$TEST_FULL" ]; then
        keys=('nx=[64, 256]' 'm=[2, 4, 8, 16, 32, 64]')
        explicit=(0.05 0.1 0.3 0.6 0.9)
        implicit=(0.05 0.4 1 4 8)
    fi
    keys+=(nt=1024 boundary=inflow 'inflow=sin(pi*t)^4' 'speed=[1, -1]')
    solve_within 1 6 'scheme=[euler-u1, heun-u2, ssprk3-u3, rk4-u4, lax-wendroff]' \
        "cfl=$(list "${explicit[@]/%/*cfl_max}")" "${keys[@]}"
    solve_within 1 6 'scheme=[beuler-u1, sdirk2-u2, sdirk3-u3]' "cfl=$(list "${implicit[@]}")" \
        "${keys[@]}"
}

test_inflow_with_a_variable_speed() {
    local keys=(nx=64 m=4)
    [ -z "$TEST_FULL" ] || keys=('nx=[64, 256]' 'm=[2, 8, 32]')
    solve_within 1 6 'scheme=[heun-u2, ssprk3-u3, sdirk3-u3]' 'cfl=[0.05, 0.4]' nt=512 \
        'speed=[1+x/2, -1-sin(x+t)/3]' boundary=inflow 'inflow=sin(pi*t)^4' "${keys[@]}"
}

test_the_experiments() {
    local name
    for name in speeds acoustics heat-auto; do
        exits 0 pintlab run "$SRCDIR/experiments/$name.yaml" nx=32 --quiet --no-plots -o "$name"
        rows "$name" coarse status iterations | grep ^auto >measured || fail "no runs"
        while read -r _ status cycles; do converged_within "$name" "$status" "$cycles" 0 6; done <measured
    done
}

test_a_run_stores_some_rows() {
    exits 0 pintlab run scheme=variable-speed coarse=auto nx=64 nt=256 m=8 option.amplitude=0 \
        cfl=0.5 --quiet -o results
    local file=(results/runs/*/rows.csv)
    equal "$(head -n 1 "${file[0]}")" point,offset,ideal,psi
    # Interpolation keeps constants and lines: each row sums to 1, about the point 4 cells upwind.
    holds "$(awk -F, 'NR > 1 { sum += $3; centre += $2 * $3; sum_psi += $4 }
        END { print (sum - 4) ^ 2 + (centre + 16) ^ 2 + (sum_psi - 4) ^ 2 }' "${file[0]}") < 1e-4"
}

run_tests
