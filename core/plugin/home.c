#include "plugin/home.h"

#include "base/memory.h"
#include "folders.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

static bool go_up(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash != NULL) {
        *slash = '\0';
    }
    return slash != NULL;
}

static const void *auxiliary_address(unsigned long type)
{
    return (const void *)getauxval(type); /* NOLINT(performance-no-int-to-ptr): the system's way */
}

/* The folder of the file that holds this code: libpintlab.so, or a program linked with the core. */
static bool own_folder(char folder[PATH_MAX], bool *is_library)
{
    static const char anchor = 0;
    Dl_info own;
    Dl_info program;
    *is_library = dladdr(&anchor, &own) != 0 && dladdr(auxiliary_address(AT_PHDR), &program) != 0 &&
                  own.dli_fbase != program.dli_fbase;
    const char *file = *is_library ? own.dli_fname : "/proc/self/exe";
    if (!*is_library && access(file, F_OK) != 0) { /* as in a chroot with no /proc */
        file = auxiliary_address(AT_EXECFN);
    }
    return file != NULL && realpath(file, folder) != NULL && go_up(folder);
}

static bool holds(const char *folder, const char *name)
{
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return access(path, F_OK) == 0;
}

/* libtool links in, or beside, a folder .libs. No installed file is in such a place, not even
 * under a prefix inside the build tree. */
static bool find_build_tree(const char *folder, char top[PATH_MAX])
{
    const char *last = strrchr(folder, '/');
    bool more = holds(folder, ".libs") || (last != NULL && strcmp(last, "/.libs") == 0);
    snprintf(top, PATH_MAX, "%s", folder);
    while (more && !holds(top, "plugins/.libs")) {
        more = go_up(top);
    }
    return more;
}

/* Where `target` is now, given that `configured` is now at `folder`. */
static bool relocate(const char *target, const char *configured, char *folder,
                     char result[PATH_MAX])
{
    char common[PATH_MAX];
    snprintf(common, sizeof common, "%s", configured);
    size_t length = strlen(common);
    while (strncmp(target, common, length) != 0 || target[length] != '/') {
        const bool ends_in_slash = length > 0 && common[length - 1] == '/';
        if (!go_up(common) || (!ends_in_slash && !go_up(folder))) {
            return false;
        }
        length = strlen(common);
    }
    return snprintf(result, PATH_MAX, "%s%s", folder, target + length) < PATH_MAX &&
           access(result, F_OK) == 0;
}

char *pl_home_folder(enum pl_home_folder which, struct pl_error *error)
{
    static const char *const installed[] = {[PL_HOME_PLUGINS] = PL_PLUGINSDIR,
                                            [PL_HOME_HEADERS] = PL_INCLUDEDIR,
                                            [PL_HOME_PKG_CONFIG] = PL_LIBDIR "/pkgconfig"};
    char folder[PATH_MAX];
    char found[PATH_MAX];
    bool is_library = false;
    if (!own_folder(folder, &is_library)) {
        return pl_copy_text(installed[which], error);
    }
    if (find_build_tree(folder, found)) {
        return which == PL_HOME_HEADERS
                   ? pl_copy_text(PL_SRCDIR "/core/include", error)
                   : pl_format(error, "%s%s", found,
                               which == PL_HOME_PLUGINS ? "/plugins/.libs" : "");
    }
    const bool there =
        relocate(installed[which], is_library ? PL_LIBDIR : PL_BINDIR, folder, found);
    return pl_copy_text(there ? found : installed[which], error);
}
