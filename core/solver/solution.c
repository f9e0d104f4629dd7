/* Reading the solution. */
#include "solver/object.h"

#include <string.h>

struct reading {
    pintlab_reader *reader;
    void *context;
    bool stopped;
};

static bool pass_on(void *context, size_t n, const double *values, struct pl_error *error)
{
    struct reading *reading = context;
    reading->stopped = reading->reader(reading->context, n, values) != 0;
    PL_REQUIRE(!reading->stopped, error, "the reader stopped at time point %zu", n);
    return true;
}

enum pintlab_code pintlab_read_solution(struct pintlab_solver *solver, size_t first, size_t last,
                                        pintlab_reader *reader, void *context)
{
    if (solver->run.mgrit == NULL) {
        return PL_REFUSE(solver, "there is no solution yet; call pintlab_solve first");
    }
    if (first > last) {
        return PL_REFUSE(solver, "the first time point, %zu, is after the last, %zu", first, last);
    }
    if (last > pintlab_steps(solver)) {
        return PL_REFUSE(solver, "there is no time point %zu; they run from 0 to nt = %zu", last,
                         pintlab_steps(solver));
    }
    struct reading reading = {reader, context, false};
    if (pl_mgrit_read(solver->run.mgrit, first, last, 1, reader == NULL ? NULL : pass_on, &reading,
                      &solver->error)) {
        solver->error.message[0] = '\0';
        return PINTLAB_OK;
    }
    return pl_solver_agree(solver, !reading.stopped) ? PINTLAB_FAILED : PINTLAB_STOPPED;
}

struct destination {
    double *values;
    size_t count;
};

static int copy_values(void *context, size_t n, const double *values)
{
    (void)n;
    const struct destination *destination = context;
    memcpy(destination->values, values, destination->count * sizeof *values);
    return 0;
}

enum pintlab_code pintlab_solution(struct pintlab_solver *solver, size_t n, double *values)
{
    struct destination destination = {.count = pintlab_points(solver)};
    destination.values = values;
    return pintlab_read_solution(solver, n, n, copy_values, &destination);
}
