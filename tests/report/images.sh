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
    gnuplot -e "data = '$name.dat'; set table 'pixels'; set format '%.12g'; s${command% with image}"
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

run_tests
