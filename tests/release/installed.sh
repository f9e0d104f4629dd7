# Sourced by the tests of a release. Stages an installation, whose prefix is then $root, and puts
# it first in the paths of the shell and of pkg-config.
# shellcheck shell=bash source=tests/support/lib.sh
. "$SRCDIR/tests/support/lib.sh"

# staged TARGET FOLDER
staged() {
    MAKEFLAGS='' $MAKE -s -C "$BUILDDIR" "$1" DESTDIR="$2" >"$2.log" 2>&1 || fail "$(cat "$2.log")"
    rm "$2.log"
}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
staged install "$stage"
root=$stage$BUILD_PREFIX libdir=$stage$BUILD_LIBDIR
export PATH=$root/bin:$PATH PKG_CONFIG_PATH=$libdir/pkgconfig PKG_CONFIG_SYSROOT_DIR=$stage
export LD_LIBRARY_PATH=$libdir${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
