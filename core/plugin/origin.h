/* A plugin may find its libraries by $ORIGIN, which the loader takes for the folder of the file
 * that it loads. The private copy is in another folder. */
#ifndef PINTLAB_PLUGIN_ORIGIN_H
#define PINTLAB_PLUGIN_ORIGIN_H

#include "plugin/image.h"

/* Writes the folder of `path` for $ORIGIN in the image's search paths and libraries' names. */
bool pl_origin_expand(struct pl_image *image, const char *path, struct pl_error *error);

#endif
