/* The sequential steps are taken for a batch of compared time points at once, so that neither the
 * clock nor the comparison counts in the time of a cheap step. */
#include "solver/lockstep.h"

#include "base/clock.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_VALUES = 2048 }; /* a batch stays in the first-level cache */

struct lockstep {
    const struct pl_stepper *phi;
    void *work;
    size_t stride, last;
    double *states;         /* where the batch starts, and then its states */
    size_t room, made, met; /* states in a batch: at most, at hand, and compared */
    size_t reached;         /* the time point of the batch's last state */
    double largest;
    struct pl_deviation *deviation;
};

static double *state_at(const struct lockstep *self, size_t i)
{
    return self->states + i * self->phi->space.length;
}

static bool step_batch(struct lockstep *self, struct pl_error *error)
{
    const struct pl_space *space = &self->phi->space;
    if (self->made > 0) {
        pl_state_copy(space, state_at(self, self->made), self->states);
    }
    /* A faulty step that adds to its output would otherwise inflate the sizes. */
    memset(state_at(self, 1), 0, self->room * space->length * sizeof *self->states);
    const double start = pl_seconds();
    self->met = 0;
    for (self->made = 0; self->made < self->room && self->reached < self->last; self->made++) {
        const size_t count = pl_least(self->stride, self->last - self->reached);
        if (!self->phi->methods->advance(self->phi, self->work, self->reached, count,
                                         state_at(self, self->made), state_at(self, self->made + 1),
                                         error)) {
            pl_error_prefix(error, "in sequential stepping, ");
            return false;
        }
        self->reached += count;
    }
    self->deviation->seconds += pl_seconds() - start;
    return true;
}

static double larger_modulus(double largest, double value)
{
    return fabs(value) <= largest ? largest : isnan(value) ? INFINITY : fabs(value);
}

static bool compare_point(void *context, size_t n, const double *iterate, struct pl_error *error)
{
    struct lockstep *self = context;
    struct pl_deviation *deviation = self->deviation;
    if (n > 0 && self->met == self->made && !step_batch(self, error)) {
        return false;
    }
    self->met += n > 0;
    double *sequential = deviation->final_sequential;
    pl_state_unpack(&self->phi->space, state_at(self, self->met), sequential);
    double largest = 0;
    for (size_t j = 0; j < deviation->count; j++) {
        deviation->errors[j] = larger_modulus(deviation->errors[j], sequential[j] - iterate[j]);
        deviation->sizes[j] = larger_modulus(deviation->sizes[j], sequential[j]);
        largest = larger_modulus(largest, sequential[j]);
    }
    if (largest > self->largest) {
        self->largest = largest;
        deviation->peak_point = n;
        memcpy(deviation->peak, sequential, deviation->count * sizeof *sequential);
    }
    if (n == self->last) {
        memcpy(deviation->final_iterate, iterate, deviation->count * sizeof *iterate);
    }
    return true;
}

static bool make_deviation(size_t count, struct pl_deviation *result, struct pl_error *error)
{
    double *all = pl_allocate(5 * count, sizeof *all, error);
    *result = (struct pl_deviation){.count = count, .errors = all};
    if (all != NULL) {
        result->sizes = all + count;
        result->peak = all + 2 * count;
        result->final_iterate = all + 3 * count;
        result->final_sequential = all + 4 * count;
    }
    return all != NULL;
}

void pl_deviation_free(struct pl_deviation *deviation)
{
    free(deviation->errors);
    *deviation = (struct pl_deviation){0};
}

bool pl_solver_lockstep(struct pintlab_solver *solver, size_t stride, size_t last,
                        struct pl_deviation *result)
{
    struct pl_error *error = &solver->error;
    const struct pl_stepper *phi = solver->run.system.steppers[0];
    struct lockstep self = {.phi = phi,
                            .stride = stride,
                            .last = last,
                            .room = 1 + BATCH_VALUES / phi->space.length,
                            .deviation = result};
    if (make_deviation(phi->space.size, result, error)) {
        self.states = pl_states_create(&phi->space, 1 + self.room, error);
    }
    const double start = pl_seconds();
    const bool opened = self.states != NULL && pl_stepper_open(phi, &self.work, error);
    result->seconds = pl_seconds() - start;
    bool ok = pl_solver_agree(solver, opened) && opened;
    if (ok) {
        pl_state_pack(&phi->space, solver->run.initial, self.states);
        ok = pl_mgrit_read(solver->run.mgrit, 0, last, stride,
                           pl_solver_leads(solver) ? compare_point : NULL, &self, error);
    }
    if (opened) {
        pl_stepper_close(phi, self.work);
    }
    free(self.states);
    return ok;
}
