# One make for the whole tree; each folder lists its own files in local.am.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/core -I$(srcdir)/core/include -I$(srcdir)/tests \
	$(CMINPACK_CFLAGS) $(CHECK_CFLAGS)
# Without contraction, a * b + c rounds the same way wherever the compiler inlines it.
AM_CFLAGS = -std=c11 -ffp-contract=off $(OPENMP_CFLAGS) $(INLINING_CFLAGS) $(WARNING_CFLAGS)

bin_PROGRAMS = pintlab
lib_LTLIBRARIES = libpintlab.la
noinst_LTLIBRARIES = libcommand.la libcore.la
check_LTLIBRARIES =
check_PROGRAMS =
EXTRA_PROGRAMS =
TESTS =
BUILT_SOURCES =
CLEANFILES =
dist_doc_DATA =
experimentsdir = $(pkgdatadir)/experiments
dist_experiments_DATA =
EXTRA_DIST = .clang-format .clang-tidy bootstrap CITATION.cff CONTRIBUTING.md

# The command: the library, and the layers above it that only the command needs.
pintlab_SOURCES =
pintlab_LDADD = libcommand.la libcore.la $(MPI_LIBS)
libcommand_la_SOURCES =

# Everything that libpintlab is made of.
libcore_la_SOURCES =
libcore_la_LIBADD = $(CMINPACK_LIBS)

# The installed library is the same code, with only the public names visible. Its version is
# libtool's current:revision:age; a release that only adds raises current and age together, which
# keeps the soname. dlclose must not unload it: FFTW and fork keep hooks into it and its libraries.
libpintlab_la_SOURCES =
libpintlab_la_LIBADD = libcore.la
libpintlab_la_LDFLAGS = -version-info 3:0:2 -no-undefined -export-symbols-regex '^pintlab_' \
	-Wl,-z,nodelete
pkginclude_HEADERS = core/include/pintlab/pintlab.h core/include/pintlab/plugin.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = pintlab.pc

include core/base/local.am
include core/formula/local.am
include core/grid/local.am
include core/stepper/local.am
include core/mgrit/local.am
include core/operator/local.am
include core/plugin/local.am
include core/problem/local.am
include core/scheme/local.am
include core/check/local.am
include core/cost/local.am
include core/analysis/local.am
include core/diagnosis/local.am
include core/coarse/local.am
include core/input/local.am
include core/experiment/local.am
include core/solver/local.am
include core/tune/local.am
include core/store/local.am
include core/report/local.am
include core/runner/local.am
include core/cli/local.am
include plugins/local.am
include python/local.am
include experiments/local.am
include doc/local.am

include tests/support/local.am
include tests/base/local.am
include tests/formula/local.am
include tests/grid/local.am
include tests/mgrit/local.am
include tests/operator/local.am
include tests/problem/local.am
include tests/scheme/local.am
include tests/check/local.am
include tests/cost/local.am
include tests/analysis/local.am
include tests/diagnosis/local.am
include tests/coarse/local.am
include tests/input/local.am
include tests/experiment/local.am
include tests/solver/local.am
include tests/store/local.am
include tests/report/local.am
include tests/tune/local.am
include tests/cli/local.am
include tests/python/local.am
include tests/reference/local.am
include tests/bench/local.am
include tests/fuzz/local.am
include tests/release/local.am

# For tools that read the sources without building them.
.PHONY: built-sources
built-sources: $(BUILT_SOURCES)
