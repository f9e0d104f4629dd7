# What make install leaves, and what make uninstall does not.
# shellcheck shell=bash source=tests/release/installed.sh
. "$SRCDIR/tests/release/installed.sh"

# The staged folder that holds a file of that name.
folder_of() { dirname "$(find "$stage" -type f -name "$1")"; }

test_the_installed_command_uses_the_installed_plugins() {
    exits 0 pintlab plugins
    contains out "$libdir/pintlab/plugins/heun-u2.so"
    lacks out "$BUILDDIR"
    PINTLAB_GNUPLOT='' exits 0 pintlab run scheme=heun-u2 coarse=linear-fit -o here
    equal "$(cells here/results.csv status)" converged
}

test_every_experiment_is_installed_and_valid_there() {
    local installed
    installed=$(folder_of paper-explicit.yaml)
    for file in "$SRCDIR"/experiments/*.yaml; do
        exits 0 pintlab run "$installed/${file##*/}" --dry-run
    done
}

test_the_installed_manual_has_every_page_that_it_links_to() {
    cd "$(folder_of library.md)"
    for page in "$SRCDIR"/doc/*.md; do
        [ -f "${page##*/}" ] || fail "${page##*/} is not installed"
    done
    for target in $(grep -oh '\]([a-z][a-z0-9_/-]*\.[a-z]*[#)]' ./*.md | tr -d ']()#' | sort -u); do
        [ -f "${target#doc/}" ] || fail "the manual links to $target, which is not installed"
    done
}

test_uninstall_leaves_no_file() {
    staged install "$PWD/again"
    [ -f "$PWD/again$BUILD_PREFIX/include/pintlab/plugin.h" ] || fail "nothing was installed"
    staged uninstall "$PWD/again"
    equal "$(find again ! -type d)" ""
}

test_one_version_is_stated_everywhere() {
    local version
    version=$(pkg-config --modversion pintlab)
    equal "$(pintlab --version | head -n 1)" "pintlab $version"
    contains "$SRCDIR/CITATION.cff" "version: $version"
}

run_tests
