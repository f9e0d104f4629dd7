/* A library is loaded once, and binds to the definitions of the plugin that brings it in. A later
 * plugin that links the same library must not count on its own definitions of those names. */
#ifndef PINTLAB_PLUGIN_LIBRARIES_H
#define PINTLAB_PLUGIN_LIBRARIES_H

#include "plugin/image.h"

/* The names of libraries, as an argz vector. */
struct pl_libraries {
    char *names; /* released with free() */
    size_t size;
};

/* Whether dlopen knows an object of that name. */
bool pl_is_loaded(const char *name);

/* Those that the image links, and that are not loaded yet. */
bool pl_libraries_missing(const struct pl_image *image, struct pl_libraries *missing,
                          struct pl_error *error);

/* For an image that links some of the libraries that the plugin `earlier`, a handle of dlopen, has
 * brought in. A variable of which C++ has one for the whole program becomes the earlier plugin's,
 * which sets `shares`. Any other definition that such a library would not see is refused. */
bool pl_libraries_share(const struct pl_libraries *brought, void *earlier, struct pl_image *image,
                        bool *shares, struct pl_error *error);

#endif
