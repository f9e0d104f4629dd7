AC_PREREQ([2.69])
AC_INIT([pintlab], [1.2.0])
AC_CONFIG_SRCDIR([core/stepper/stepper.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])
PINTLAB_SPARE_CORE_FOLDER

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static dlopen])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"], [PINTLAB_MISSING([pkg-config], [pkg-config])])

AC_OPENMP
AS_IF([test -z "$OPENMP_CFLAGS"], [PINTLAB_MISSING([OpenMP], [gcc, or libomp-dev for clang])])

AC_SEARCH_LIBS([cos], [m])
AC_SEARCH_LIBS([pthread_once], [pthread])
PINTLAB_LIBRARY([libdl], [dlfcn.h], [dlopen], [dl], [libc6-dev])
PINTLAB_LIBRARY([FFTW3], [fftw3.h], [fftw_execute], [fftw3], [libfftw3-dev])
PINTLAB_LIBRARY([Threaded FFTW 3.3.9 or later], [fftw3.h], [fftw_threads_set_callback], [fftw3_threads],
  [libfftw3-dev])
PINTLAB_LIBRARY([LAPACKE], [lapacke.h], [LAPACKE_dgelsy], [lapacke openblas], [liblapacke-dev])
PINTLAB_LIBRARY([libyaml], [yaml.h], [yaml_parser_initialize], [yaml], [libyaml-dev])
PKG_CHECK_MODULES([CMINPACK], [cminpack], [], [PINTLAB_MISSING([cminpack], [libcminpack-dev])])
PKG_CHECK_MODULES([CHECK], [check], [], [PINTLAB_MISSING([The test library check], [check])])

PINTLAB_INSTRUCTION_SET([AVX2], [-mavx2 -mfma])
PINTLAB_INSTRUCTION_SET([AVX512], [-mavx512f -mfma])

AC_ARG_WITH([sleef],
  [AS_HELP_STRING([--without-sleef], [take all functions in formulas from the C library])])
AS_IF([test "$with_sleef" != no],
  [AC_CHECK_HEADER([sleef.h],
     [AC_SEARCH_LIBS([Sleef_finz_sind8_u10avx512f], [sleef], [have_sleef=yes])])
   AS_IF([test "$have_sleef" = yes], [AC_DEFINE([HAVE_SLEEF], [1], [Define if SLEEF is used.])],
     [test "$with_sleef" = yes], [PINTLAB_MISSING([SLEEF for x86-64], [libsleef-dev])])])

# The command runs the library's position-independent code, where calls should still be inlined.
PINTLAB_COMPILER_FLAG([INLINING_CFLAGS], [-fno-semantic-interposition])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi], [split solves over MPI ranks])], [], [with_mpi=no])
AS_IF([test "$with_mpi" != no],
  [PKG_CHECK_MODULES([MPI], [mpi-c], [],
     [PKG_CHECK_MODULES([MPI], [ompi-c], [],
        [PINTLAB_MISSING([MPI (or set MPI_CFLAGS and MPI_LIBS)], [libopenmpi-dev])])])
   AC_DEFINE([HAVE_MPI], [1], [Define if MPI is built in.])])
AM_CONDITIONAL([HAVE_MPI], [test "$with_mpi" != no])

AC_ARG_ENABLE([strict], [AS_HELP_STRING([--enable-strict], [treat strict warnings as errors])])
AS_IF([test "$enable_strict" = yes],
  [WARNING_CFLAGS="-Werror -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wvla \
-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wundef"])
AC_SUBST([WARNING_CFLAGS])

PINTLAB_PYTHON_FOLDER

# Outside /usr the loader may not find the library, so pkg-config tells programs where it is.
AS_IF([test "$prefix" != /usr], [PC_RPATH='-Wl,-rpath,${libdir}'])
AC_SUBST([PC_RPATH])

AC_CONFIG_FILES([Makefile pintlab.pc pintlab-uninstalled.pc])
AC_OUTPUT
