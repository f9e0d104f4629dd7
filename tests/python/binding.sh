# The Python package, from a staged installation.
# shellcheck shell=bash source=tests/release/installed.sh
. "$SRCDIR/tests/release/installed.sh"

require_python numpy
unset LD_LIBRARY_PATH PINTLAB_LIBRARY
export PYTHONPATH=$stage$BUILD_PYTHONDIR PYTHONDONTWRITEBYTECODE=1

# ASan must be loaded before Python, which leaks on purpose; it needs C++'s library for exceptions.
python() {
    # shellcheck disable=SC2086 # CC may hold options
    case $BUILD_CFLAGS in
    *-fsanitize=address*)
        LD_PRELOAD="$($CC -print-file-name=libasan.so) $($CC -print-file-name=libstdc++.so.6)" \
            ASAN_OPTIONS=detect_leaks=0 "$python" "$@"
        ;;
    *) "$python" "$@" ;;
    esac
}

test_results() { python "$SRCDIR/tests/python/test_binding.py" Results; }
test_steps() { python "$SRCDIR/tests/python/test_binding.py" Steps; }
test_grids() { python "$SRCDIR/tests/python/test_binding.py" Grids; }
test_the_square() { python "$SRCDIR/tests/python/test_square.py"; }
test_files() { python "$SRCDIR/tests/python/test_binding.py" Files; }
test_the_host_program() { python "$SRCDIR/tests/python/test_binding.py" Host; }

example_works() {
    manual_block python.md python "$1" >example.py
    exits 0 python example.py
    equal "$(cat out)" "$(manual_block python.md text "$1")"
    equal "$(cat err)" ""
}

test_the_first_example_prints_what_the_manual_shows() { example_works 1; }

test_heat_with_a_sparse_solve_takes_under_20_lines() {
    "$python" -c 'import scipy' || { echo "skipped: there is no SciPy" && return; }
    example_works 2
    holds "$(wc -l <example.py) < 20"
}

# Prints the files that a solve has mapped.
solve='import pintlab; run = pintlab.solve(scheme="heun-u2", nx=8); print(open("/proc/self/maps").read())'

test_it_needs_nothing_but_its_installation() {
    PATH=/usr/bin:/bin exits 0 python -c "$solve"
    contains out "$libdir/libpintlab.so"
    lacks out "$SRCDIR/"
    lacks out "$BUILDDIR/"
}

test_pip_installs_it_and_it_finds_the_commands_library() {
    "$python" -c 'import setuptools, wheel, pip' || { echo "skipped: there is no pip" && return; }
    cp -r "$SRCDIR/python" source && chmod -R u+w source
    exits 0 "$python" -m pip install --no-index --no-deps --no-build-isolation --no-cache-dir \
        --target site ./source
    [ -f site/pintlab/py.typed ] || fail "the package is not marked as typed"
    [ -d "site/pintlab-$(pkg-config --modversion pintlab).dist-info" ] || fail "another version"
    PYTHONPATH=site exits 0 python -c "$solve"
    contains out "$libdir/libpintlab.so"
}

test_a_missing_library_is_named() {
    PINTLAB_LIBRARY=/no/such/file exits 1 python -c "$solve"
    contains err "cannot use libpintlab: /no/such/file"
}

run_tests
