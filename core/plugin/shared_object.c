#include "plugin/shared_object.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/stat.h>

/* The common slips, for which dlopen has obscure words, or a bus error. */
static bool check_file(const char *path, struct pl_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 && errno == ENOENT) {
        return PL_FAIL(error, "there is no such file; check the path, or build it with make");
    }
    PL_REQUIRE(stat(path, &status) != 0 || S_ISREG(status.st_mode), error,
               "it is not a regular file; name the plugin's .so file");
    FILE *file = fopen(path, "rbe");
    PL_REQUIRE(file != NULL, error, "it cannot be read: %s", strerror(errno));
    ElfW(Ehdr) header;
    const bool has_header = fread(&header, sizeof header, 1, file) == 1;
    fclose(file);
    PL_REQUIRE(has_header && memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 &&
                   header.e_type == ET_DYN,
               error,
               "it is not a shared object; compile the source with -shared -fPIC, and name "
               "the .so file");
    PL_REQUIRE(header.e_shoff + (size_t)header.e_shnum * header.e_shentsize <=
                   (size_t)status.st_size,
               error, "the file is cut short; build or copy it again");
    return true;
}

void *pl_shared_object_open(const char *path, const struct pintlab_plugin **plugin,
                            struct pl_error *error)
{
    if (!check_file(path, error)) {
        return NULL;
    }
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (object == NULL) {
        pl_error_set(error, NULL,
                     "%s; build it for this machine, and link it with the libraries that it calls",
                     dlerror());
        return NULL;
    }
    *plugin = dlsym(object, "pintlab_descriptor");
    if (*plugin == NULL) {
        pl_error_set(error, NULL,
                     "it lacks the symbol pintlab_descriptor; define that with "
                     "PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, ...};");
        pl_shared_object_close(object);
        return NULL;
    }
    return object;
}

void pl_shared_object_close(void *object)
{
    if (object != NULL) {
        (void)dlclose(object);
    }
}
