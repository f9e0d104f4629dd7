# PINTLAB_MISSING(WHAT, DEBIAN-PACKAGE): stop, and name the package that cures it.
AC_DEFUN([PINTLAB_MISSING],
  [AC_MSG_ERROR([$1 is missing. On Debian or Ubuntu, install the package $2.])])

# PINTLAB_LIBRARY(WHAT, HEADER, FUNCTION, LIBRARIES, DEBIAN-PACKAGE)
AC_DEFUN([PINTLAB_LIBRARY],
  [AC_CHECK_HEADER([$2], [], [PINTLAB_MISSING([$1 (the header $2)], [$5])])
   AC_SEARCH_LIBS([$3], [$4], [], [PINTLAB_MISSING([$1 (the function $3)], [$5])])])

# PINTLAB_INSTRUCTION_SET(NAME, FLAGS): the conditional and macro HAVE_NAME, and NAME_CFLAGS,
# where the compiler can build for that set. The machine that builds need not have it.
AC_DEFUN([PINTLAB_INSTRUCTION_SET],
  [AC_MSG_CHECKING([whether $CC builds with $2])
   pintlab_saved_cflags=$CFLAGS
   CFLAGS="$CFLAGS $2"
   AC_LINK_IFELSE(
     [AC_LANG_PROGRAM([[#include <immintrin.h>]], [[return __builtin_cpu_supports("fma");]])],
     [pintlab_have_$1=yes
      AC_DEFINE([HAVE_$1], [1], [Define if the $1 kernels are built.])],
     [pintlab_have_$1=no])
   CFLAGS=$pintlab_saved_cflags
   AC_MSG_RESULT([$pintlab_have_$1])
   AC_SUBST([$1_CFLAGS], ["$2"])
   AM_CONDITIONAL([HAVE_$1], [test "$pintlab_have_$1" = yes])])

# PINTLAB_COMPILER_FLAG(VARIABLE, FLAG): VARIABLE is FLAG where the compiler takes it.
AC_DEFUN([PINTLAB_COMPILER_FLAG],
  [AC_MSG_CHECKING([whether $CC takes $2])
   pintlab_saved_cflags=$CFLAGS
   CFLAGS="$CFLAGS -Werror -fPIC $2"
   AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int pintlab;]])],
     [AC_SUBST([$1], ["$2"])
      AC_MSG_RESULT([yes])],
     [AC_MSG_RESULT([no])])
   CFLAGS=$pintlab_saved_cflags])

# PINTLAB_SPARE_CORE_FOLDER: configure cleans up core dumps with 'rm -f core'. Here that is a
# folder, so rm would complain after every check, and the final clean-up would stop short.
AC_DEFUN([PINTLAB_SPARE_CORE_FOLDER],
  [rm () {
     if test "$[]1 $[]2" = "-f core"; then shift; shift; set -- -f "$[]@"; fi
     command rm "$[]@"
   }])

# PINTLAB_PYTHON_FOLDER: pythondir is a folder under the prefix that Python searches, or else the
# usual one. Automake's own macro gives one that Debian's Python does not search.
AC_DEFUN([PINTLAB_PYTHON_FOLDER],
  [AC_ARG_VAR([PYTHON], [the Python to install the package for; by default the first with NumPy])
   AC_MSG_CHECKING([where the Python package goes])
   AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
     ["$ac_path_PYTHON" -c 'import numpy' 2>/dev/null &&
        ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:],
     [ac_cv_path_PYTHON=python3])
   PYTHON=$ac_cv_path_PYTHON
   pintlab_prefix=$prefix
   test "$prefix" != NONE || pintlab_prefix=$ac_default_prefix
   pintlab_folder=`$PYTHON -c '
import os, site, sys
prefix = sys.argv.pop()
folders = (os.path.relpath(p, prefix) for p in (*sys.path, site.getusersitepackages()) if p)
found = (p for p in folders if p.startswith("lib") and p.endswith("-packages"))
print(next(found, "lib/python{}.{}/site-packages".format(*sys.version_info)))
' "$pintlab_prefix" 2>/dev/null` || pintlab_folder=lib/python3/site-packages
   AC_SUBST([pythondir], ['${prefix}'/$pintlab_folder])
   AC_MSG_RESULT([$pintlab_prefix/$pintlab_folder])])
