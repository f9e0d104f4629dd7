# What runs is the plugin's own code, as it was when it was loaded, and it changes no other scheme.
. "$SRCDIR/tests/check/lib.sh"

stepping=tests/check/heun-step.c

# last_history FOLDER KEY=VALUE...: runs a sweep in one worker, and prints the last run's residuals.
last_history() {
    exits 0 pintlab run -o "$1" --no-plots threads=1 "${@:2}"
    cells "$1/runs/$(cells "$1/results.csv" run | tail -1)/history.csv" residual
}

# same_history PLUGIN: as the sound plugin's.
same_history() {
    build $stepping sound
    last_history expected scheme=./sound.so nx=32 >expected.txt
    last_history found scheme="$1" nx=32 >found.txt
    holds "$(wc -l <found.txt) > 2"
    cmp expected.txt found.txt
}

# The C library has functions gamma and step, and a variable signgam.
test_its_own_definitions_win() {
    build $stepping clash 's/^static int step/int signgam = 2;\ndouble gamma(double x) { return x \/ signgam; }\nint step/
        s/(u\[j\] + next\[j\]) \/ 2/gamma(u[j] + next[j])/'
    same_history ./clash.so
}

test_a_plugin_without_section_headers_is_refused() {
    build $stepping bare
    dd if=/dev/zero of=bare.so bs=1 seek=60 count=2 conv=notrunc 2>err # e_shnum
    exits 2 pintlab run scheme=./bare.so
    contains err 'bare.so: it lacks the section .dynsym'
}

test_libraries_beside_it_are_found() {
    mkdir folder
    echo 'double half(double x) { return x / 2; }' >half.c
    $CC -shared -fPIC -o folder/libhalf.so half.c
    build $stepping folder/user 's/^static int step/double half(double);\n&/
        s/(u\[j\] + next\[j\]) \/ 2/half(u[j] + next[j])/' -Lfolder -lhalf '-Wl,-rpath,$ORIGIN'
    same_history folder/user.so
}

# C++ would share an inline variable between all the plugins that define one of its name.
test_plugins_keep_their_own_inline_variables() {
    command -v c++ >/dev/null || { echo "skipped: there is no c++" && return; }
    for cfl in 0.25 0.5; do
        cat >"p$cfl.cpp" <<END
#include <pintlab/plugin.h>
inline double limit = $cfl;
PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, .name = "p", .default_cfl = 0.1,
    .phi = [](pintlab_context *context, double, pintlab_stencil *e, pintlab_stencil *) -> int {
        *e = {.count = 1, .weights = {limit}};
        return limit == $cfl ? PINTLAB_SUCCESS : pintlab_fail(context, "it is %g", limit); }};
END
        c++ -std=c++20 -shared -fPIC -I"$SRCDIR/core/include" -o "p$cfl.so" "p$cfl.cpp"
    done
    exits 0 pintlab run -o results --no-plots 'scheme=[./p0.25.so, ./p0.5.so]' nx=8
}

# Its step empties its file, as cp does first.
test_the_file_may_be_overwritten_during_a_sweep() {
    build $stepping plugin 's/(void)t;/fclose(fopen("plugin.so", "w"));/'
    cp plugin.so kept.so
    exits 0 pintlab run -o results --no-plots scheme=./plugin.so 'nx=[8, 16]' threads=1
    equal "$(wc -c <plugin.so)" 0
    equal "$(cells results/results.csv status | xargs)" 'converged converged'
    cp kept.so plugin.so # the runs are stored under these bytes, so no step is taken again
    exits 0 pintlab run -o results --no-plots scheme=./plugin.so 'nx=[8, 16]' threads=1
    cmp kept.so plugin.so
}

test_plugins_load_without_proc() {
    local hidden=(unshare -rm bash -c 'mount -t tmpfs none /proc && exec "$@"' -)
    "${hidden[@]}" pintlab --version >out 2>&1 || { echo "skipped: /proc cannot be hidden" && return; }
    mkdir copies
    TMPDIR=$PWD/copies exits 0 "${hidden[@]}" pintlab analyze -o results --no-plots scheme=heun-u2 nx=16
    equal "$(ls copies)" ''
    TMPDIR=$PWD/absent exits 2 "${hidden[@]}" pintlab analyze scheme=heun-u2
    contains err 'cannot be written'
}

# leaves_alone PLUGIN SCHEME KEY=VALUE...: the scheme has the same bits after the plugin has run.
leaves_alone() {
    rm -rf alone after
    last_history alone scheme="$2" "${@:3}" >alone.txt
    last_history after "scheme=[$1, $2]" "${@:3}" >after.txt
    holds "$(wc -l <after.txt) > 1"
    cmp alone.txt after.txt
    equal "$(cells after/results.csv error_vs_exact | tail -1)" "$(cells alone/results.csv error_vs_exact)"
}

test_measured_plans_change_no_other_scheme() {
    build $stepping measuring 's/^PINTLAB_PLUGIN = {/#include <fftw3.h>\
static size_t plan(struct pintlab_context *c) {\
    double *u = fftw_alloc_real(c->nx); fftw_complex *modes = fftw_alloc_complex(c->nx);\
    fftw_destroy_plan(fftw_plan_dft_r2c_1d(c->nx, u, modes, FFTW_MEASURE));\
    fftw_destroy_plan(fftw_plan_dft_c2r_1d(c->nx, modes, u, FFTW_MEASURE));\
    fftw_free(u); fftw_free(modes); return c->nx; }\
& .state_size = plan,/' -lfftw3
    leaves_alone ./measuring.so ssprk3-u3 nx=256 nt=32
}

# Such sizes are planned under another restriction. At cfl 1, upwinding is a shift, and so is Phi^2.
test_transforms_of_a_large_prime_size() {
    exits 0 pintlab analyze -o results --no-plots scheme=euler-u1 cfl=1 nx=65537 nt=4 m=2 \
        coarse=auto relaxation=F
    holds "$(cells results/results.csv exact_norm) < 1e-9"
}

# Each differs from IEEE's default arithmetic: -Ofast flushes subnormal numbers to zero.
test_floating_point_modes_change_no_other_scheme() {
    local rounds_up='s/^#include <math.h>/&\n#include <fenv.h>/'
    build $stepping fast '' -Ofast
    leaves_alone ./fast.so heun-u2 nx=32 'initial=1e-310*sin(pi*x)'
    build $stepping loaded "$rounds_up"'; $a __attribute__((constructor)) void up(void) { fesetround(FE_UPWARD); }'
    leaves_alone ./loaded.so heun-u2 nx=32
    build $stepping stepped "$rounds_up; s/(void)t;/fesetround(FE_UPWARD);/"
    leaves_alone ./stepped.so heun-u2 nx=32
}

run_tests
