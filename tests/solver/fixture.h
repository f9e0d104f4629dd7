/* What the solver's tests share. */
#ifndef PINTLAB_TESTS_SOLVER_FIXTURE_H
#define PINTLAB_TESTS_SOLVER_FIXTURE_H

#include "diagnosis/diagnosis.h"
#include "experiment/sweep/sweep.h"
#include "support/support.h"

#include <pintlab/pintlab.h>
#include <pintlab/plugin.h>

#define ASSERT_DONE(solver, call) ck_assert_msg((call) == PINTLAB_OK, "%s", pintlab_error(solver))

#define ASSERT_CODE(solver, call, code, reason)                                                    \
    do {                                                                                           \
        ck_assert_int_eq(call, code);                                                              \
        ASSERT_CONTAINS(pintlab_error(solver), reason);                                            \
    } while (0)

/* `keys` is "key=value key=value ...", where a value may hold spaces. */
void set_keys(struct pintlab_solver *solver, const char *keys);
struct pintlab_solver *solver_with(const char *keys);

/* The same, solved and compared. */
struct pintlab_solver *solved_with(const char *keys);

/* One rank's solver for the first run of an experiment, with what it borrows. */
struct share {
    struct pl_sweep *sweep;
    struct pl_settings *settings;
    struct pintlab_solver *solver;
};
struct share share_of(struct pl_ranks *ranks, const char *yaml,
                      const struct pintlab_plugin *plugin);
void release(struct share share);

/* Writes `count` states of `points` values as a .npy file. `path` is a template for mkstemp. */
void save_states(char *path, size_t count, size_t points, const double *values);

struct pl_diagnosis diagnosis_of(const struct pintlab_solver *solver);

/* Backward Euler for u' = -u with u(0) = (1, 2). Steps of the fine level that start after
 * `fails_after` fail, and those after `nan_after` make u[0] NaN. */
struct decay {
    double fails_after, nan_after;
    struct pintlab_plugin plugin;
};
void decay_describe(struct decay *decay);

/* Describes it, and sets a solver to take 32 steps up to t = 2. */
struct pintlab_solver *decay_solver(struct decay *decay);

#endif
