/* Moving and removing a report's files. One that is not there is no error. */
#ifndef PINTLAB_REPORT_PATHS_H
#define PINTLAB_REPORT_PATHS_H

#include "base/error.h"

bool pl_report_unlink(const char *folder, const char *name, struct pl_error *error);
bool pl_report_move(const char *folder, const char *name, const char *new_folder,
                    const char *new_name, struct pl_error *error);

#endif
