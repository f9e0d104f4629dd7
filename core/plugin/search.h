/* Finding plugins: files NAME.so in the folders of PINTLAB_PLUGIN_PATH, then in pintlab's own. */
#ifndef PINTLAB_PLUGIN_SEARCH_H
#define PINTLAB_PLUGIN_SEARCH_H

#include "base/error.h"

#include <stddef.h>

/* By folder, then by name. Where names are equal, the first hides the others. */
struct pl_plugin_files {
    size_t count;
    char **names, **paths;
};

bool pl_plugin_files_find(struct pl_plugin_files *files, struct pl_error *error);
void pl_plugin_files_free(struct pl_plugin_files *files); /* after a failed search too */

/* The path of the plugin of that name, or a copy of what has a '/'. Released with free(). */
char *pl_plugin_locate(const char *name_or_path, struct pl_error *error);

#endif
