# The library inside a program that has threads, libraries and folders of its own.
. "$SRCDIR/tests/check/lib.sh"

# host CASE [LIBRARY...]: builds host.c with these libraries, and runs that case.
host() {
    # shellcheck disable=SC2086 # lists of words
    $CC $BUILD_CFLAGS -O0 -w -D_GNU_SOURCE -fopenmp -rdynamic -I"$SRCDIR/core/include" -o host \
        "$SRCDIR/tests/check/host.c" -Wl,--no-as-needed "${@:2}" -lfftw3 -ldl
    exits 0 ./host "$BUILDDIR/.libs/libpintlab.so" "$1"
}

test_a_child_process_solves_too() { host fork; }
test_fftw_works_after_dlclose() { host unload; }
test_solvers_take_turns_in_an_fftw_without_a_lock() { host concurrent -lfftw3_omp; }
test_thread_counts_are_as_the_host_left_them() { host counts; }
test_a_blas_that_reads_openmp_s_count_has_one_thread() { host openmp-blas; }

# The first plugin cannot be unloaded, like many in C++.
test_a_relative_path_follows_the_current_folder() {
    mkdir a b
    build plugins/euler-u1.c a/p '' -Wl,-z,nodelete
    build plugins/heun-u2.c b/p
    host chdir
}

test_a_library_that_stays_loaded_sees_the_plugin_s_variable_again() {
    echo 'extern int variable; int *seen(void) { return &variable; }' >seen.c
    $CC -shared -fPIC -Wl,-z,nodelete -o libseen.so seen.c
    build tests/check/heun-step.c p 's/^static int step/int variable, *seen(void);\n&/
        s/(void)t;/if (seen() != \&variable) abort();/' -L. -lseen '-Wl,-rpath,$ORIGIN'
    host again
}

run_tests
