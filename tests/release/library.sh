# The library as a caller meets it: installed, and found through pkg-config.
# shellcheck shell=bash source=tests/release/installed.sh
. "$SRCDIR/tests/release/installed.sh"

# Builds and runs the Nth example with the compiler and options that follow, and holds its output
# against the manual's.
example_works() {
    rm -f ./*.gcda # the line counts of the last example, in a build that keeps them
    manual_block library.md c "$1" >example.c
    manual_block library.md console "$1" | tail -n +2 >expected
    # shellcheck disable=SC2046,SC2086 # lists of words
    "${@:2}" $BUILD_CFLAGS -Wall -Wextra -Wpedantic -Werror example.c $(pkg-config --cflags --libs pintlab)
    exits 0 ./a.out
    [ -s expected ] || fail "the manual shows no output of example $1"
    equal "$(cat out)" "$(cat expected)"
    equal "$(cat err)" ""
}

# shellcheck disable=SC2086 # CC may hold options
test_the_examples_print_what_the_manual_shows() {
    example_works 1 $CC -std=c11
    example_works 2 $CC -std=c11
}

# shellcheck disable=SC2086
test_an_example_builds_against_the_build_folder() {
    PKG_CONFIG_SYSROOT_DIR='' PKG_CONFIG_PATH=$BUILDDIR example_works 1 $CC
}

test_the_examples_are_cxx_too() {
    command -v g++ >/dev/null || { echo "skipped: there is no g++" && return; }
    example_works 1 g++ -std=c++11
    example_works 2 g++ -std=c++20
}

declared() { grep -o 'pintlab_[a-z_]*(' "$root/include/pintlab/pintlab.h" | tr -d '(' | sort -u |
    grep -vx 'pintlab_monitor\|pintlab_reader'; }

test_the_header_s_functions_are_all_that_is_exported() {
    equal "$(nm -D --defined-only "$libdir/libpintlab.so" | awk '{ print $3 }' | sort)" "$(declared)"
}

test_the_manual_names_every_function() {
    for name in $(declared); do
        contains "$SRCDIR/doc/library.md" "\`$name\`"
    done
}

test_the_soname_has_a_version_and_mpi_stays_out() {
    readelf -d "$libdir/libpintlab.so" >dynamic
    contains dynamic "soname: [libpintlab.so.1]"
    lacks dynamic "[libmpi"
}

test_the_library_has_no_way_to_print_or_exit() {
    nm --undefined-only "$BUILDDIR/.libs/libcore.a" | sed "s/.* //" >imports
    contains imports dlopen
    equal "$(grep -Ex '(__)?(v?printf|puts|putchar|perror|stdout|stderr|_?exit)(_chk)?' imports)" ""
}

run_tests
