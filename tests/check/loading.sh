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

# decay COMPILER NAME DECLARATION RATE OPTION...: NAME.so takes Euler's step of u' = -rate u. Its
# setup writes RATE to the variable `RATE`, and a library's function rate_ reads it.
decay() {
    cat >"$2.src" <<END
#include <pintlab/plugin.h>
$3
double rate_(void) __asm__("rate_");
static int setup(struct pintlab_context *context) { RATE = $4; return 0; }
static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    next[0] = u[0] - dt * rate_() * u[0];
    return 0;
}
static int exact(struct pintlab_context *context, double t, double *u)
{
    u[0] = __builtin_pow(1 - context->dt * $4, t / context->dt);
    return 0;
}
PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, .name = "decay", .step = step, .exact = exact, .setup = setup};
END
    $1 -w -shared -fPIC -I"$SRCDIR/core/include" -o "$2.so" "$2.src" "${@:5}" -lm
}

decays() {
    rm -rf results
    exits 0 pintlab run -o results --no-plots nx=1 initial=1 final_time=1 nt=16 threads=1 "$@"
    for error in $(cells results/results.csv error_vs_exact | sed 's/^$/1/'); do
        holds "$error < 1e-9"
    done
}

c_global='double shared_rate;
#define RATE shared_rate'
singleton='inline double &shared_rate() { static double value; return value; }
#define RATE shared_rate()'

test_a_library_beside_it_sees_its_variables() {
    echo 'extern double shared_rate; double rate_(void) { return shared_rate; }' >rate.c
    for folder in plain 'with:colon'; do
        mkdir -p $folder/lib $folder/bin
        $CC -shared -fPIC -o $folder/lib/librate.so rate.c
        for flag in '-rpath,$ORIGIN/../lib' '--disable-new-dtags,-rpath,/absent:${ORIGIN}/../lib'; do
            decay "$CC -x c" $folder/bin/p "$c_global" 1 -L$folder/lib -lrate "-Wl,$flag"
            decays scheme=$folder/bin/p.so
        done
    done
}

test_a_library_beside_it_shares_its_singleton() {
    command -v c++ >/dev/null || { echo "skipped: there is no c++" && return; }
    printf '%s\n' "$singleton" 'extern "C" double rate_() { return RATE; }' >rate.cpp
    c++ -shared -fPIC -Wl,-Bsymbolic-functions -o librate.so rate.cpp
    decay 'c++ -std=c++20 -x c++' p "$singleton" 1 -L. -lrate '-Wl,-rpath,$ORIGIN'
    decays scheme=./p.so
    decay 'c++ -std=c++20 -x c++' q "$singleton" 2 -L. -lrate '-Wl,-rpath,$ORIGIN'
    decays 'scheme=[./p.so, ./q.so]'
}

test_a_second_plugin_that_its_library_would_not_see_is_refused() {
    echo 'extern double shared_rate; double rate_(void) { return shared_rate; }' >rate.c
    $CC -shared -fPIC -o librate.so rate.c
    $CC -c -fPIC rate.c
    for rate in 1 2; do
        decay "$CC -x c" p$rate "$c_global" $rate -L. -lrate "-Wl,-rpath,$PWD"
        decay "$CC -x c" static$rate "$c_global" $rate -x none rate.o
    done
    exits 2 pintlab run 'scheme=[./p1.so, ./p2.so]'
    contains err "its library librate.so would not see its 'shared_rate'"
    decays 'scheme=[./static1.so, ./static2.so]'
}

test_a_library_beside_it_shares_its_common_block() {
    command -v gfortran >/dev/null || { echo "skipped: there is no gfortran" && return; }
    printf '%s\n' 'real(8) function rate()' 'real(8) r' 'common /model/ r' 'rate = r' end >rate.f90
    gfortran -shared -fPIC -Wl,-Bsymbolic-functions -o librate.so rate.f90
    decay "$CC -x c" p "${c_global//shared_rate/model_}" 1 -L. -lrate '-Wl,-rpath,$ORIGIN'
    decays scheme=./p.so
}

test_copies_are_kept_for_profilers() {
    build $stepping plugin '' -g
    mkdir copies
    PINTLAB_PLUGIN_COPIES=copies exits 0 pintlab run -o results --no-plots scheme=./plugin.so nx=8
    equal "$(cat copies/plugin.so-* | wc -c)" "$(wc -c <plugin.so)"
    PINTLAB_PLUGIN_COPIES=absent exits 2 pintlab run scheme=./plugin.so
    contains err 'its copy absent/plugin.so-'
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
