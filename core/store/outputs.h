/* Writing the files beside a run's record. Each is left for the caller to commit or abandon. */
#ifndef PINTLAB_STORE_OUTPUTS_H
#define PINTLAB_STORE_OUTPUTS_H

#include "experiment/settings.h"
#include "solver/solver.h"
#include "store/files/file.h"

/* These begin `file` only if the solver has something to put in it. */
bool pl_history_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                      struct pl_error *error);
bool pl_modes_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                    struct pl_error *error);
bool pl_rows_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                   struct pl_error *error);
bool pl_operators_write(struct pl_file *file, const char *folder,
                        const struct pintlab_solver *solver, struct pl_error *error);

/* One time point at a time, into a file that is begun. Collective; the file is zeroed on the
 * ranks that do not write. */
bool pl_solution_write(struct pl_file *file, struct pintlab_solver *solver, enum pl_save save,
                       bool *step_failed, struct pl_error *error);

#endif
