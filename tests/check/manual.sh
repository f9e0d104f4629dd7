# Follows doc/plugins.md.
. "$SRCDIR/tests/support/lib.sh"

test_the_page_works_as_written() {
    script_of plugins.md >page.sh
    command -v c++ >/dev/null || sed -i '/^c++ /d; /check \.\/decay\.so/d' page.sh
    exits 0 env -u MAKEFLAGS PKG_CONFIG_PATH="$BUILDDIR" bash -e page.sh
    holds "$(grep -c ' passes\.$' out) >= 4"
    lacks err 'warning:'
    for results in $(find . -name results.csv); do
        cells "$results" status
    done | sort -u >statuses
    equal "$(cat statuses)" converged
}

run_tests
