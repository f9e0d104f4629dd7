/* The last step of `run`, `analyze` and `report`. */
#ifndef PINTLAB_CLI_REPORT_H
#define PINTLAB_CLI_REPORT_H

#include "report/report.h"

/* Writes a folder's report, prints its table to fit the terminal, and says its warnings. Returns
 * the exit status. */
int pl_report_show(const char *folder, struct pl_report_options options);

#endif
