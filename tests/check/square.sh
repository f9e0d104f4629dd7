# Stepping plugins on the 2-D grid.
. "$SRCDIR/tests/check/lib.sh"

template=plugins/templates/square.c
grid=(nx=20 ny=12 speed_y=-0.5 nt=64 m=4 threads=1 --no-plots)

test_a_grid_that_the_plugin_does_not_take_is_refused() {
    exits 2 pintlab run scheme=burgers nx=16 ny=16
    contains err PINTLAB_SERVES_2D
    build $template drift
    exits 2 pintlab run scheme=./drift.so nx=16
    contains err "give 'ny'"
    exits 2 pintlab plugin check burgers ny=16
    contains err PINTLAB_SERVES_2D
}

# In 16 steps the data move by 16 cells along x and -16 along y, with no interpolation.
test_whole_cells_are_moved_exactly() {
    build $template drift
    exits 0 pintlab run -o results scheme=./drift.so nx=20 ny=10 speed_y=-2 final_time=1.6 nt=16 m=4 \
        'initial=x+3*y*y*y' coarse=rediscretize --no-plots
    holds "$(cells results/results.csv error_vs_exact) < 1e-12"
}

test_the_initial_value_along_x_alone_is_refused() {
    build $template line 's/pintlab_initial_2d(context, \(.*\), y - .*/pintlab_initial(context, \1);/'
    exits 1 pintlab plugin check ./line.so
    contains out pintlab_initial_2d
}

# A plugin without a 2-D flag also loads in a release whose context ends with start_time.
test_the_initial_value_needs_no_field_beyond_an_earlier_context() {
    cat >old.c <<'END'
#include <pintlab/plugin.h>
static double twice(struct pintlab_context *context, double x) { return 2 * x; }
int main(void)
{
    struct pintlab_context context = {.size = offsetof(struct pintlab_context, ny), .initial = twice};
    return pintlab_initial_2d(&context, 3, 5) != 6;
}
END
    $CC -w -I"$SRCDIR/core/include" -o old old.c
    exits 0 ./old
}

test_a_circulant_step_is_fitted() {
    build $template drift
    exits 0 pintlab run -o results scheme=./drift.so "${grid[@]}" 'coarse=[ideal, auto]'
    equal "$(cells results/results.csv status | sort -u)" converged
    equal "$(cells results/results.csv iterations | head -1)" 1
    holds "$(cells results/results.csv iterations | tail -1) <= 6"
}

test_own_transfers_see_both_finer_sizes() {
    build $template drift '/^PINTLAB_PLUGIN/i\
static int transfer(struct pintlab_context *c, size_t fine_nx, const double *from, double *to)\
{ return pintlab_fail(c, "%zu by %zu, %zu by %zu", fine_nx, c->fine_ny, c->nx, c->ny); }
s/\.exact = exact/.restriction = transfer, .interpolation = transfer/'
    exits 1 pintlab run -o results scheme=./drift.so "${grid[@]}" coarse=rediscretize space_coarsening=2
    contains results/results.csv '20 by 12, 10 by 6'
}

# fails CHECK SED-SCRIPT: the checker finds that fault of the template.
fails() {
    build $template faulty "$2"
    exits 1 pintlab plugin check ./faulty.so nx=16
    contains out "FAIL  $1"
}

test_the_checker_finds_faults_along_y() {
    fails order 's/dt \/ context->dy/dt \/ context->dx/'
    fails memory 's/(k + y.cells + 1) % ny/(k + y.cells + 1)/'
    fails shift-invariance 's/(k + y.cells + 1) % ny/(k + 1 < ny ? (k + y.cells + 1) % ny : k)/'
}

# Euler's step at cfl 0.4 is stable for the default initial value, and not for three times that.
test_a_plugin_sees_the_initial_value_from_a_file() {
    keys=(scheme=conservation-law option.order=1 nx=32 nt=8 m=2 threads=1 --no-plots)
    exits 0 pintlab run -o first "${keys[@]}" 'initial=3*sin(pi*x)^4' cfl=1e-9 save=final
    file=$(echo first/runs/*/solution.npy)
    exits 1 pintlab run -o second "${keys[@]}" initial_file="$file" cfl=0.4
    contains second/results.csv "reaches 3"
    exits 0 pintlab run -o third "${keys[@]}" initial_file="$file" cfl=0.1
}

run_tests
