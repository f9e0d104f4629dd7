/* The build tree or installation that the running code belongs to. */
#ifndef PINTLAB_PLUGIN_HOME_H
#define PINTLAB_PLUGIN_HOME_H

#include "base/error.h"

enum pl_home_folder { PL_HOME_PLUGINS, PL_HOME_HEADERS, PL_HOME_PKG_CONFIG };

/* One of its folders, released with free(). An installation may have been moved as a whole. */
char *pl_home_folder(enum pl_home_folder which, struct pl_error *error);

#endif
