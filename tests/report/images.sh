# Pictures of systems and of two dimensions: each value is drawn in its own panel, at its own place.
. "$SRCDIR/tests/report/common.sh"

# draw ARGUMENT...: a sweep with gnuplot, which must draw everything.
draw() {
    PINTLAB_GNUPLOT=gnuplot sweep "$@"
    lacks err gnuplot
    lacks err 'left out'
    lacks r/report.html 'Not drawn'
}

panels() { grep -c '^plot ' "r/plots/$(id 1)-$1.gp"; }

# pixels KIND PANEL: "x y value" for each pixel of the first run's image, as gnuplot places it.
pixels() {
    local name=r/plots/$(id 1)-$1 command
    command=$(grep "^plot data index $2 matrix" "$name.gp")
    gnuplot -e "data = '$name.dat'; visible(v) = v; set table 'pixels'; set format '%.12g'" \
        -e "s${command% with image*}"
    awk '/^ *[-0-9]/ { print $1, $2, $3 }' pixels
}

# is_image_of KIND PANEL EXPRESSION [CONDITION]: the pixels, or those that meet the awk condition,
# hold that awk expression in x and y.
is_image_of() {
    pixels "$1" "$2" | awk "{ x = \$1; y = \$2 } ${4:-1}" >chosen
    [ -s chosen ] || fail "panel $2 of $1 has no pixels"
    all_finite <chosen
    holds "$(awk "{ x = \$1; y = \$2; pi = atan2(0, -1); sum += (\$3 - ($3))^2 } END { print sum }" \
        chosen) < 1e-9" # gnuplot reads a matrix in single precision
}

test_a_system_has_a_panel_for_each_component() {
    draw scheme=acoustics nx=32 nt=16 levels=1 save=all
    equal "$(panels solution)" 2
    is_image_of solution 0 'exp(-200 * (x + 0.75)^2)' 'y == 0'
    is_image_of solution 1 0 'y == 0'
    draw scheme=shallow-water nx=32 nt=16 levels=1 save=final
    equal "$(panels solution)" 2
    equal "$(grep -c '^[^#]' "r/plots/$(id 1)-solution.dat")" 64
}

test_a_copy_of_a_system_is_known_by_its_record_and_a_shipped_one_without() {
    $CC -shared -fPIC -I"$SRCDIR/core/include" -o sound.so "$SRCDIR/plugins/acoustics.c" -lm
    sweep scheme=./sound.so nx=16 levels=1 save=all
    equal "$(panels solution)" 2
    sweep scheme=acoustics nx=16 levels=1 save=all
    sed -i '/^components/d' "r/runs/$(id 1)/run.txt" # as release 1.1.0 stored it
    exits 0 pintlab report r
    equal "$(panels solution)" 2
}

test_a_state_off_the_grid_is_not_split() {
    sed 's/return 2;/return 32;/' "$SRCDIR/tests/report/ode.c" >ode.c
    sed -i 's/u\[0\] = u\[1\] = 1;/for (int j = 0; j < 32; j++) u[j] = j;/' ode.c
    $CC -shared -fPIC -I"$SRCDIR/core/include" -o ode.so ode.c
    sweep scheme=./ode.so nx=16 final_time=1 nt=4 levels=1 save=all
    equal "$(panels solution)" 1
    is_image_of solution 0 'x / 1.25^(4 * y)'
}

# Upwind Euler at CFL 1 with a flow along y moves the data up by one point a step.
moving=(scheme=euler-u1 speed=0 speed_y=1 cfl=1 nx=12 ny=8 nt=6 levels=1 'initial=x+2+sin(pi*y)')

test_a_solution_in_two_dimensions_is_an_image_at_each_time() {
    draw "${moving[@]}" save=final
    equal "$(panels solution)" 1
    is_image_of solution 0 'x + 2 + sin(pi * (y - 1.5))'
    equal "$(wc -l <chosen)" 96
    draw "${moving[@]}" save=all
    equal "$(panels solution)" 4
    for panel in 0 1 2 3; do
        is_image_of solution $panel "x + 2 + sin(pi * (y - $panel / 2))"
    done
    equal "$(grep '^set title' "r/plots/$(id 1)-solution.gp" | grep -oE '= [0-9.]+' | cut -c 3- |
        xargs)" '0 0.5 1 1.5'
}

# Phi is 5/8 + X/4 + Y/8, where X and Y take the value from the left and from above. Phi^2 is its
# square, and the rediscretized Psi is 1/4 + X/2 + Y/4.
upwind=(scheme=euler-u1 speed=1 speed_y=-1 cfl=0.375 nx=16 ny=8 nt=16 coarse=rediscretize)

test_rows_and_bounds_in_two_dimensions_are_images() {
    draw "${upwind[@]}" relaxation=F
    is_image_of entries 1 '((x == 0 && y == 0) + 2 * (x == -1 && y == 0) + (x == 0 && y == 1)) / 4'
    is_image_of entries 0 '(x == 0 ? (y == 0 ? 25 : y == 1 ? 10 : y == 2) : \
        x == -1 ? (y == 0 ? 20 : 4 * (y == 1)) : 4 * (x == -2 && y == 0)) / 64'
    equal "$(pixels modes 0 | wc -l)" $((17 * 9))
    # Each mode's bound in modes.csv stands at its frequencies, and at their negatives.
    awk -F '[ ,]' 'function at(x, y) { return sprintf("%.3f %.3f", x + 9, y + 9) }
        NR == FNR { drawn[at($1, $2)] = $3; next }
        FNR > 2 { print drawn[at($1, $7)] - $4, drawn[at(-$1, -$7)] - $4 }' \
        <(pixels modes 0) "r/runs/$(id 1)/modes.csv" >differences
    all_finite <differences
    holds "$(awk '{ sum += $1^2 + $2^2 } END { print sum }' differences) < 1e-9"
}

test_learnt_rows_in_two_dimensions_get_a_pair_of_images_each() {
    sweep "${upwind[@]}"
    printf '%s\n' point,offset,ideal,psi,offset_y 0,-1,0.25,,2 0,0,0.75,1,2 35,3,1,0.5,-1 \
        >"r/runs/$(id 1)/rows.csv"
    exits 0 pintlab report r
    equal "$(panels rows)" 4
    is_image_of rows 0 '(y == 2) * (0.25 * (x == -1) + 0.75 * (x == 0))'
    is_image_of rows 1 'y == 2 && x == 0'
    is_image_of rows 3 '(y == -1 && x == 3) / 2'
    contains "r/plots/$(id 1)-rows.gp" 'Ψ at (3, 2)'
}

test_ny_is_a_size_like_nx() {
    sweep scheme=ssprk3-u3 speed_y=0.5 'nx=[24, 48]' ny=nx/2 nt=nx/2 levels=1 'initial=sin(pi*(x+y))' \
        'table={rows: [nx, ny, nt], value: [iterations, order(error_vs_exact)]}'
    contains out 'nx × ny × nt'
    contains out '48 × 24 × 24'
    holds "($(cells r/results.csv 'order(error_vs_exact)' | tail -1) - 3)^2 < 0.01"
    sweep "${moving[@]}"
    shows 'ny 8'
    lacks out state_size
}

run_tests
