# Follows doc/plugins.md: a block after a line that ends in `FILE`: is written to that file, and the
# sh blocks are run, in order.
. "$SRCDIR/tests/support/lib.sh"

test_the_page_works_as_written() {
    awk '
        /^```/ && inside { if (file) print "END-OF-FILE"; inside = 0; file = ""; next }
        /^```/ { inside = 1; shown = file || $0 == "```sh"
                 if (file) print "cat >" file " <<\"END-OF-FILE\""; next }
        inside { if (shown) print; next }
        /`[a-z\/-]+\.[a-z]+`:$/ { n = split($0, part, "`"); file = part[n - 1]; next }
        /./ { file = "" }' "$SRCDIR/doc/plugins.md" >page.sh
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
