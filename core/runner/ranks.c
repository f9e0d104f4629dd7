/* A sweep under MPI, which rules out forking. All ranks do each run together, in the order that
 * rank 0 gives. A rank that crashes, exits or hangs cannot tell the others, so it stores the
 * cause and ends, and the launcher then ends them all. */
#include "runner/execute.h"
#include "runner/guard.h"
#include "runner/log.h"
#include "runner/progress.h"
#include "store/files/file.h"

#include <stdatomic.h>
#include <stdint.h>

#define NO_ROW SIZE_MAX

struct rank_state {
    const struct pl_queue *queue;
    struct pl_progress *progress;
    size_t rank;
    atomic_size_t row;
};

static int show_cycle(void *context, size_t iteration, double residual)
{
    struct rank_state *state = context;
    pl_progress_tick(state->progress, state->row, iteration, residual);
    return 0;
}

static int on_termination(void *context, struct pl_termination termination)
{
    struct rank_state *state = context;
    const struct pl_queue *queue = state->queue;
    const size_t row = state->row;
    struct pl_error cause = pl_termination_describe(termination);
    if (state->rank > 0) {
        pl_error_prefix(&cause, "rank %zu: ", state->rank);
    }
    const bool blamed = termination.kind != PL_TERMINATION_STOP && row != NO_ROW;
    struct pl_error logged = cause;
    if (blamed) {
        pl_error_prefix(&logged, "%s: failed: ", queue->entries[row].label);
    }
    pl_progress_interrupt(state->progress, logged.message);
    if (blamed && pl_file_exists(queue->request->folder, PL_MANIFEST_FILE)) {
        (void)pl_execute_store_failure(queue, row, cause.message);
    }
    if (state->rank == 0) {
        pl_write_partial_results(queue->request);
    }
    return PL_EXIT_FAILED;
}

/* Moves all ranks on to rank 0's next row; false if there is none. */
static bool agree_on_row(struct rank_state *state, size_t *next, bool go_on)
{
    size_t row = NO_ROW;
    if (state->rank == 0 && go_on && pl_progress_find_next(state->progress, next)) {
        row = state->queue->rows[(*next)++];
    }
    pl_ranks_broadcast(state->queue->ranks, 0, &row, sizeof row);
    state->row = row;
    return row != NO_ROW;
}

bool pl_execute_on_ranks(const struct pl_queue *queue, struct pl_progress *progress,
                         struct pl_error *error)
{
    struct rank_state state = {queue, progress, pl_ranks_rank(queue->ranks), NO_ROW};
    struct pl_cache cache = {0};
    bool ok = pl_guard_start(state.rank, on_termination, &state, error);
    ok = pl_ranks_agree(queue->ranks, ok, error);
    for (size_t next = 0; agree_on_row(&state, &next, ok);) {
        /* Rank 0 waits for any rank that hangs, so its clock is enough. */
        pl_guard_set_timeout(state.rank == 0 ? queue->entries[state.row].timeout : 0);
        const struct pl_reply reply =
            pl_execute(queue, state.row, &cache, state.rank == 0 ? show_cycle : NULL, &state);
        pl_guard_set_timeout(0);
        if (state.rank == 0 && reply.code != PL_RUN_MISSING) {
            pl_progress_count(progress, state.row, &reply);
        } else if (state.rank == 0) {
            ok = PL_FAIL(error, "%s", reply.message);
        }
    }
    pl_guard_stop();
    pl_cache_empty(&cache);
    return ok;
}
