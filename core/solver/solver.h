/* What a sweep needs of the solver beyond pintlab.h. One run of the command is
 *
 *     solver = pl_solver_create(settings, ranks, cache, &error);
 *     pintlab_set_monitor(solver, ...);
 *     pintlab_solve(solver) and then pintlab_compare(solver), or pintlab_analyze(solver);
 *     pintlab_result(solver, pl_columns[i].name), pintlab_history, pintlab_read_solution, ...
 *     pintlab_destroy(solver);
 *
 * After a failure the column `status` is "failed", and `message` holds the reason.
 *
 * With ranks, pl_solver_create and the pintlab_ functions that return a code are collective, and
 * give the same code on all. A monitor on any rank stops them all, and ranks that do not want the
 * solution pass NULL for the reader. Only rank 0 has the whole record and the modes. */
#ifndef PINTLAB_SOLVER_SOLVER_H
#define PINTLAB_SOLVER_SOLVER_H

#include "base/number.h"
#include "coarse/coarse.h"
#include "solver/columns.h"

#include <pintlab/pintlab.h>

struct pl_settings;

/* Borrows its arguments; `ranks` and `cache` may be NULL. */
struct pintlab_solver *pl_solver_create(const struct pl_settings *settings, struct pl_ranks *ranks,
                                        struct pl_cache *cache, struct pl_error *error);

/* The entries from which the column `message` is made. The settings' own come first. */
const struct pl_messages *pl_solver_messages(const struct pintlab_solver *solver);

/* Phi and each level's Psi; NULL until they are built, and where they are not matrices. */
const struct pl_operators *pl_solver_operators(const struct pintlab_solver *solver);

/* Some rows of a Psi that was learnt, and of Phi^m; or NULL. */
const struct pl_shown_rows *pl_solver_shown_rows(const struct pintlab_solver *solver);

/* The bytes that one of `ranks` processes needs to solve this run, or only to analyze it. */
double pl_solver_bytes(const struct pl_settings *settings, const struct pl_discretization *fine,
                       bool solve, size_t ranks);

/* Whether that many bytes are within a limit; otherwise the error states both, and the cure. */
bool pl_solver_fits(const struct pl_settings *settings, double bytes, double limit,
                    struct pl_error *error);

/* Such as "1.5 GiB". */
struct pl_number_text pl_bytes_text(double bytes);

/* Whether Fourier analysis applies to this run; otherwise the error says why not. */
bool pl_solver_can_analyze(const struct pl_settings *settings, struct pl_error *error);

#endif
