#include "plugin/shared_object.h"

#include "base/memory.h"
#include "plugin/libraries.h"
#include "plugin/origin.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct copy {
    struct pl_shared_object object; /* first, so that its pointer leads back here */
    void *handle;
    int file; /* stays open, for debuggers to read */
    char name[PATH_MAX];
    bool is_temporary;           /* it is on disk, and is removed once it is loaded */
    struct pl_libraries brought; /* that were loaded with it */
    size_t users;
    struct copy *next;
};

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static struct copy *copies;

/* A file in memory. dlopen knows an object by its name, so that must not be the name of an earlier
 * plugin which could not be unloaded. */
static void create_in_memory(struct copy *copy)
{
    char process[PATH_MAX];
    copy->file = realpath("/proc/self", process) ? memfd_create("pintlab-plugin", MFD_CLOEXEC) : -1;
    while (copy->file >= 0) {
        snprintf(copy->name, sizeof copy->name, "%.64s/fd/%d", process, copy->file);
        if (!pl_is_loaded(copy->name)) {
            return;
        }
        const int taken = copy->file;
        copy->file = fcntl(taken, F_DUPFD_CLOEXEC, taken + 1);
        close(taken);
    }
}

static void create_on_disk(struct copy *copy, const char *folder, const char *path)
{
    snprintf(copy->name, sizeof copy->name, "%s/%s-XXXXXX", folder, basename(path));
    copy->file = mkostemp(copy->name, O_CLOEXEC);
}

/* Profilers read a plugin's names from a file that lasts, and a system may have no /proc. */
static void create(struct copy *copy, const char *path)
{
    const char *kept = getenv("PINTLAB_PLUGIN_COPIES");
    if (kept != NULL && *kept != '\0') {
        create_on_disk(copy, kept, path);
        return;
    }
    create_in_memory(copy);
    if (copy->file < 0) {
        const char *folder = getenv("TMPDIR");
        create_on_disk(copy, folder != NULL && *folder != '\0' ? folder : "/tmp", path);
        copy->is_temporary = copy->file >= 0;
    }
}

static bool write_copy(struct copy *copy, const struct pl_image *image, struct pl_error *error)
{
    for (size_t done = 0; done < image->size;) {
        const ssize_t written =
            copy->file < 0
                ? -1
                : TEMP_FAILURE_RETRY(write(copy->file, image->bytes + done, image->size - done));
        PL_REQUIRE(written > 0, error, "its copy %s cannot be written: %s", copy->name,
                   strerror(errno));
        done += (size_t)written;
    }
    return true;
}

static bool load(struct copy *copy, const char *path, struct pl_error *error)
{
    /* Loading code that was linked with -Ofast makes the thread flush tiny numbers to zero. */
    femode_t modes;
    (void)fegetmode(&modes);
    copy->handle = dlopen(copy->name, RTLD_NOW | RTLD_LOCAL);
    if (copy->handle == NULL) {
        const char *reason = dlerror();
        const bool names_copy = strncmp(reason, copy->name, strlen(copy->name)) == 0;
        pl_error_set(
            error, NULL,
            "%s%s; build it for this machine, and link it with the libraries that it calls",
            names_copy ? path : "", reason + (names_copy ? strlen(copy->name) : 0));
    }
    (void)fesetmode(&modes);
    if (copy->handle == NULL) {
        return false;
    }
    copy->object.plugin = dlsym(copy->handle, "pintlab_descriptor");
    copy->object.is_shipped = dlsym(copy->handle, "pintlab_shipped") != NULL;
    PL_REQUIRE(copy->object.plugin != NULL, error,
               "it lacks the symbol pintlab_descriptor; define that with "
               "PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, ...};");
    return true;
}

static void destroy(struct copy *copy)
{
    if (copy->handle != NULL) {
        (void)dlclose(copy->handle);
    }
    if (copy->file >= 0) {
        close(copy->file);
    }
    free(copy->brought.names);
    free(copy);
}

/* A copy whose variables a later one uses is never released. */
static bool share_libraries(struct pl_image *image, struct pl_error *error)
{
    for (struct copy *copy = copies; copy != NULL; copy = copy->next) {
        bool shares = false;
        if (!pl_libraries_share(&copy->brought, copy->handle, image, &shares, error)) {
            return false;
        }
        copy->users += shares;
    }
    return true;
}

static struct copy *find_or_load(const char *path, struct pl_image *image, struct pl_error *error)
{
    for (struct copy *copy = copies; copy != NULL; copy = copy->next) {
        if (copy->object.hash == image->hash) {
            copy->users++;
            return copy;
        }
    }
    struct copy *copy = share_libraries(image, error) && pl_origin_expand(image, path, error)
                            ? pl_allocate(1, sizeof *copy, error)
                            : NULL;
    if (copy == NULL) {
        return NULL;
    }
    create(copy, path);
    const bool ok = pl_libraries_missing(image, &copy->brought, error) &&
                    write_copy(copy, image, error) && load(copy, path, error);
    if (copy->is_temporary) {
        (void)unlink(copy->name);
    }
    if (!ok) {
        destroy(copy);
        return NULL;
    }
    copy->object.hash = image->hash;
    copy->users = 1;
    copy->next = copies;
    copies = copy;
    return copy;
}

struct pl_shared_object *pl_shared_object_open(const char *path, struct pl_error *error)
{
    struct pl_image image;
    struct copy *copy = NULL;
    if (pl_image_read(path, &image, error)) {
        (void)pthread_mutex_lock(&loading);
        copy = find_or_load(path, &image, error);
        (void)pthread_mutex_unlock(&loading);
    }
    free(image.bytes);
    return (struct pl_shared_object *)copy;
}

/* A library that cannot be unloaded, as many of C++ cannot, holds on to the copy whose variables it
 * uses. That copy is kept for the next user, since the library would not see a new one. */
static bool unload(struct copy *copy)
{
    (void)dlclose(copy->handle);
    copy->handle = dlopen(copy->name, RTLD_LAZY | RTLD_NOLOAD);
    return copy->handle == NULL;
}

void pl_shared_object_close(struct pl_shared_object *object)
{
    struct copy *copy = (struct copy *)object;
    (void)pthread_mutex_lock(&loading);
    if (copy != NULL && --copy->users == 0 && unload(copy)) {
        struct copy **link = &copies;
        while (*link != copy) {
            link = &(*link)->next;
        }
        *link = copy->next;
        destroy(copy);
    }
    (void)pthread_mutex_unlock(&loading);
}
