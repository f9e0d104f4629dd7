/* An iterate against sequential stepping over all of time: the caveat `inaccurate`, and
 * track_error. */
#include "solver/object.h"

#include <math.h>
#include <stdlib.h>

double pl_largest_difference(const double *x, const double *y, size_t points)
{
    double largest = 0;
    for (size_t j = 0; j < points && !isnan(largest); j++) {
        const double difference = fabs(y != NULL ? x[j] - y[j] : x[j]);
        largest = difference <= largest ? largest : difference; /* fmax would drop a NaN */
    }
    return isnan(largest) ? INFINITY : largest;
}

/* Sequential stepping that keeps pace with a reading of the iterate. */
struct escort {
    const struct pl_stepper *phi;
    void *work;
    double *state, *next, *values;
    double error, size; /* the largest so far */
    size_t stride;      /* it compares the time points that are multiples of this */
};

static bool compare_point(void *context, size_t n, const double *iterate, struct pl_error *error)
{
    struct escort *escort = context;
    const struct pl_space *space = &escort->phi->space;
    if (n > 0) {
        pl_state_clear(space, escort->next); /* or a step that adds to it would inflate the size */
        if (!escort->phi->methods->advance(escort->phi, escort->work, n - 1, 1, escort->state,
                                           escort->next, error)) {
            return false;
        }
        pl_state_copy(space, escort->next, escort->state);
    }
    if (n % escort->stride != 0) {
        return true;
    }
    pl_state_unpack(space, escort->state, escort->values);
    escort->size = fmax(escort->size, pl_largest_difference(escort->values, NULL, space->points));
    escort->error =
        fmax(escort->error, pl_largest_difference(escort->values, iterate, space->points));
    return true;
}

static bool compare_all_points(struct pintlab_solver *solver, struct escort *escort)
{
    const struct pl_space *space = &escort->phi->space;
    struct pl_error *error = &solver->error;
    double *states = pl_states_create(space, 3, error);
    const bool opened = states != NULL && pl_stepper_open(escort->phi, &escort->work, error);
    bool ok = pl_solver_agree(solver, opened) && opened;
    if (ok) {
        escort->state = states;
        escort->next = states + space->length;
        escort->values = states + 2 * space->length;
        pl_state_pack(space, solver->run.initial, escort->state);
        ok = pl_mgrit_read(solver->run.mgrit, 0, pintlab_steps(solver),
                           pl_solver_leads(solver) ? compare_point : NULL, escort, error);
    }
    if (opened) {
        pl_stepper_close(escort->phi, escort->work);
    }
    free(states);
    return ok;
}

static bool is_inaccurate(const struct pintlab_solver *solver, double error, double size)
{
    const struct pl_method *method = &solver->settings->method;
    return pl_is_inaccurate(error, size, method->tolerance, method->absolute_tolerance);
}

/* An error that lasts shows at the final time. One that dies out is a sum of residuals, which
 * spread over the points of a state. */
static bool is_in_doubt(const struct pintlab_solver *solver, const struct pl_ending *ending,
                        double final_error, double final_size)
{
    const struct pl_run *run = &solver->run;
    const size_t points = pintlab_points(solver);
    const double intervals = run->system.grid.levels > 1 ? (double)run->system.grid.steps[1] : 0;
    const double passing_error = ending->last * sqrt(1 + intervals / (double)points);
    return ending->outcome == PL_CONVERGED &&
           run->record.diagnosis.inaccuracy == PL_INACCURACY_NONE &&
           is_inaccurate(solver, fmax(10 * final_error, passing_error),
                         fmax(final_size, pl_largest_difference(run->initial, NULL, points)));
}

bool pl_solver_check_accuracy(struct pintlab_solver *solver, double final_error, double final_size)
{
    struct pl_run *run = &solver->run;
    const struct pl_ending ending = pl_ending_of(pl_mgrit_history(run->mgrit));
    bool in_doubt = is_in_doubt(solver, &ending, final_error, final_size);
    pl_ranks_broadcast(solver->ranks, 0, &in_doubt, sizeof in_doubt);
    struct escort escort = {.phi = run->system.steppers[0], .error = final_error, .stride = 1};
    if (!in_doubt || !compare_all_points(solver, &escort)) {
        return !in_doubt;
    }
    if (pl_solver_leads(solver) && is_inaccurate(solver, escort.error, escort.size)) {
        struct pl_evidence evidence = pl_solver_evidence(solver, &ending);
        evidence.error = escort.error;
        evidence.size = escort.size;
        pl_caveats_add(&run->record.caveats, PL_CAVEAT_INACCURATE);
        pl_diagnose_inaccuracy(&evidence, &run->record.diagnosis, run->record.message);
    }
    return true;
}

bool pl_solver_track_error(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const struct pl_time_grid *grid = &run->system.grid;
    const size_t k = pl_mgrit_history(run->mgrit)->iterations;
    double *errors = realloc(run->errors, (k + 1) * sizeof *errors);
    run->errors = errors != NULL ? errors : run->errors;
    struct escort escort = {.phi = run->system.steppers[0],
                            .stride = grid->levels > 1 ? grid->m[0] : grid->steps[0]};
    const bool has_room = errors != NULL || PL_FAIL(&solver->error, "out of memory for the errors");
    if (!pl_solver_agree(solver, has_room) || !compare_all_points(solver, &escort)) {
        return false;
    }
    pl_ranks_broadcast(solver->ranks, 0, &escort.error, sizeof escort.error);
    run->errors[k] = escort.error;
    return true;
}
