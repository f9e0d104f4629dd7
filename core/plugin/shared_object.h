/* A plugin's file, opened with dlopen. */
#ifndef PINTLAB_PLUGIN_SHARED_OBJECT_H
#define PINTLAB_PLUGIN_SHARED_OBJECT_H

#include "base/error.h"

#include <pintlab/plugin.h>

/* `plugin` is its descriptor, unchecked, and valid until it is closed. */
void *pl_shared_object_open(const char *path, const struct pintlab_plugin **plugin,
                            struct pl_error *error);
void pl_shared_object_close(void *object); /* takes NULL */

#endif
