/* A plugin's file, loaded from a private copy: what happens to the file later cannot change the
 * code that runs. Files with equal bytes share one copy, and so their static variables. */
#ifndef PINTLAB_PLUGIN_SHARED_OBJECT_H
#define PINTLAB_PLUGIN_SHARED_OBJECT_H

#include "base/error.h"

#include <pintlab/plugin.h>

struct pl_shared_object {
    const struct pintlab_plugin *plugin; /* unchecked */
    uint64_t hash;                       /* as in struct pl_image */
    bool is_shipped;                     /* pintlab's build has marked it as one of its own */
};

struct pl_shared_object *pl_shared_object_open(const char *path, struct pl_error *error);
void pl_shared_object_close(struct pl_shared_object *object); /* takes NULL */

#endif
