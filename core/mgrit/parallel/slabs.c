#include "mgrit/parallel/slabs.h"

#include "base/minmax.h"
#include "mgrit/parallel/team.h"
#include "mgrit/traversal.h"
#include "stepper/step_threads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct pl_stepper *stepper_at(const struct pl_system *system, size_t index)
{
    return index < system->timeline.levels ? system->steppers[index] : system->periodic_solve;
}

static bool set_up(void *context, size_t index, struct pl_error *error)
{
    const struct pl_slabs *slabs = context;
    struct pl_thread *thread = &slabs->threads[index];
    bool ok = pl_storage_place(slabs, index, error);
    /* Only the slab that takes the coarsest level's first step applies the periodic solve. */
    const size_t levels = thread->system->timeline.levels;
    const struct pl_level *coarsest = pl_slab_at(slabs, index) + levels - 1;
    const bool solves =
        thread->system->periodic_solve != NULL && coarsest->begin == 0 && coarsest->end > 0;
    while (ok && thread->opened < levels + solves) {
        ok = pl_stepper_open(stepper_at(thread->system, thread->opened),
                             &thread->work[thread->opened], error);
        thread->opened += ok;
    }
    if (ok && thread->system->guess != NULL) {
        ok = thread->has_guess_work =
            pl_stepper_open(thread->system->guess, &thread->guess_work, error);
    }
    return ok;
}

static bool tear_down(void *context, size_t index, struct pl_error *error)
{
    (void)error;
    struct pl_thread *thread = (struct pl_thread *)context + index;
    while (thread->opened > 0) {
        thread->opened--;
        pl_stepper_close(stepper_at(thread->system, thread->opened), thread->work[thread->opened]);
    }
    if (thread->has_guess_work) {
        thread->has_guess_work = false;
        pl_stepper_close(thread->system->guess, thread->guess_work);
    }
    pl_pages_unmap(thread->pages, thread->bytes);
    return true;
}

static bool make_own(const struct pl_system *system, const struct pl_method *method,
                     struct pl_slabs *slabs, struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    const struct pl_partition *partition = &slabs->partition;
    const size_t levels = system->timeline.levels;
    PL_REQUIRE_KEY(slabs->ranks == NULL || slabs->ranks->threaded || partition->threads == 1, error,
                   "threads", "this MPI library does not support threads; set threads to 1");
    slabs->levels = pl_allocate(partition->slabs, levels * sizeof *slabs->levels, error);
    slabs->threads = pl_allocate(partition->threads, sizeof *slabs->threads, error);
    slabs->links = pl_allocate(partition->threads, 2 * levels * sizeof *slabs->links, error);
    slabs->initial = pl_states_create(space, 2, error);
    slabs->squares = pl_allocate(partition->intervals + 1, sizeof *slabs->squares, error);
    if (!slabs->levels || !slabs->threads || !slabs->links || !slabs->initial || !slabs->squares) {
        return false;
    }
    if (system->periodic_solve == NULL) {
        pl_state_pack(space, system->initial, slabs->initial);
    }
    for (size_t t = 0; t < partition->threads; t++) {
        slabs->threads[t] = (struct pl_thread){
            .system = system, .method = method, .zero = slabs->initial + space->length};
    }
    if (!pl_team_run(partition->threads, partition->threads, set_up, slabs, error)) {
        return false;
    }
    pl_storage_connect(slabs);
    return true;
}

bool pl_slabs_make(const struct pl_system *system, const struct pl_method *method,
                   struct pl_ranks *ranks, struct pl_slabs *slabs, struct pl_error *error)
{
    *slabs = (struct pl_slabs){.ranks = ranks};
    slabs->partition = pl_partition_granted(&system->timeline, method, &system->steppers[0]->space,
                                            system->periodic_solve != NULL, ranks);
    return pl_ranks_agree(ranks, make_own(system, method, slabs, error), error);
}

void pl_slabs_free(struct pl_slabs *slabs)
{
    struct pl_error ignored;
    const size_t threads = slabs->partition.threads;
    if (slabs->threads != NULL &&
        !pl_team_run(threads, threads, tear_down, slabs->threads, &ignored)) {
        pl_team_run(1, threads, tear_down, slabs->threads, &ignored); /* OpenMP withheld a thread */
    }
    free(slabs->levels);
    free(slabs->threads);
    free(slabs->links);
    free(slabs->initial);
    free(slabs->squares);
}

struct round {
    const struct pl_slabs *slabs;
    pl_pass *pass;
    size_t step_threads;
};

/* The residual of a nested guess may be all the work of a solve, which would then take as long as
 * its slowest core. So a thread that is done helps with the last slabs of the others. */
static void help_others(const struct pl_slabs *slabs, size_t own_slab)
{
    const struct pl_partition *partition = &slabs->partition;
    struct pl_thread *thread = pl_slab_at(slabs, own_slab)->thread;
    const size_t first =
        partition->slabs - pl_least(partition->slabs, PL_SHARED_ROUNDS * partition->threads);
    for (size_t slab = first; slab < partition->slabs; slab++) {
        if (pl_slab_at(slabs, slab)->thread != thread) {
            pl_f_relax_help(thread, pl_slab_at(slabs, slab), pl_measure_c_point);
        }
    }
}

static bool run_slab(void *context, size_t slab, struct pl_error *error)
{
    const struct round *round = context;
    struct pl_level *finest = pl_slab_at(round->slabs, slab);
    const struct pl_partition *partition = &round->slabs->partition;
    pl_set_step_threads(round->step_threads);
    round->pass(finest);
    pl_set_step_threads(1);
    if (round->pass == pl_guess_nested && slab + partition->threads >= partition->slabs) {
        help_others(round->slabs, slab);
    }
    if (finest->thread->failed) {
        *error = finest->thread->error;
    }
    return !finest->thread->failed;
}

/* With one level there is one slab, so the run's threads are free to share each step. */
static size_t step_threads(const struct pl_slabs *slabs)
{
    const bool runs_alone = slabs->partition.timeline.levels == 1 && slabs->ranks == NULL;
    return runs_alone ? pl_threads_wanted(slabs->threads->method->threads) : 1;
}

static bool run_scaled(const struct pl_slabs *slabs, pl_pass *pass, double scale, double *norm,
                       struct pl_error *error)
{
    for (size_t t = 0; t < slabs->partition.threads; t++) {
        slabs->threads[t].scale = scale;
        slabs->threads[t].failed = false;
    }
    const size_t count = slabs->partition.intervals + 1;
    memset(slabs->squares, 0, count * sizeof *slabs->squares);
    const bool ok = pl_team_run(slabs->partition.threads, slabs->partition.slabs, run_slab,
                                &(struct round){slabs, pass, step_threads(slabs)}, error);
    if (!pl_ranks_agree(slabs->ranks, ok, error)) {
        return false;
    }
    /* Each squared term is nonzero on one rank only, and the terms are added from early to late
     * times. So the bits of the sum do not depend on the partition. */
    if (slabs->ranks != NULL) {
        slabs->ranks->sum(slabs->ranks, slabs->squares, count);
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += slabs->squares[i];
    }
    *norm = sqrt(sum) / scale;
    return true;
}

/* If the norm overflows or may have underflowed, it is measured again with its terms scaled. The
 * scales are powers of 2, so they round nothing. */
bool pl_slabs_run(const struct pl_slabs *slabs, pl_pass *pass, pl_pass *measure, double *norm,
                  struct pl_error *error)
{
    return run_scaled(slabs, pass, 1, norm, error) &&
           (!(*norm < 0x1p-450 || isinf(*norm)) ||
            run_scaled(slabs, measure, isinf(*norm) ? 0x1p-600 : 0x1p600, norm, error));
}

double pl_slabs_term(const struct pl_slabs *slabs, size_t i)
{
    return sqrt(slabs->squares[i]) / slabs->threads[0].scale;
}
