/* A sweep under MPI, which rules out forking. All ranks do each run together, in the order that
 * rank 0 gives. A rank that crashes, exits or hangs cannot tell the others, so it stores the
 * cause and ends, and the launcher then ends them all. */
#include "cli/commands.h"
#include "cli/mishap.h"
#include "cli/progress.h"
#include "store/file.h"

#include <stdatomic.h>
#include <stdint.h>

#define NO_ROW SIZE_MAX

struct team {
    const struct pl_agenda *agenda;
    struct pl_progress *progress;
    size_t rank;
    atomic_size_t row;
};

static int show(void *context, size_t iteration, double residual)
{
    struct team *team = context;
    pl_progress_tick(team->progress, team->row, iteration, residual);
    return 0;
}

static int on_mishap(void *context, struct pl_mishap mishap)
{
    struct team *team = context;
    const struct pl_agenda *agenda = team->agenda;
    const size_t row = team->row;
    struct pl_error cause = pl_mishap_describe(mishap);
    if (team->rank > 0) {
        pl_error_prefix(&cause, "rank %zu: ", team->rank);
    }
    const bool blamed = mishap.kind != PL_MISHAP_STOP && row != NO_ROW;
    struct pl_error said = cause;
    if (blamed) {
        pl_error_prefix(&said, "%s: failed: ", pl_agenda_label(agenda, row).text);
    }
    pl_progress_interrupt(team->progress, said.message);
    if (blamed && pl_file_exists(agenda->arguments->folder, PL_MANIFEST_FILE)) {
        (void)pl_perform_failure(agenda, row, cause.message);
    }
    if (team->rank == 0) {
        pl_tabulate_so_far(agenda->arguments);
    }
    return PL_EXIT_FAILED;
}

/* Moves all ranks on to rank 0's next row; false if there is none. */
static bool agree_on_row(struct team *team, size_t *next, bool go_on)
{
    size_t row = NO_ROW;
    if (team->rank == 0 && go_on && pl_progress_find_next(team->progress, next)) {
        row = team->agenda->queue[(*next)++];
    }
    pl_ranks_broadcast(team->agenda->ranks, 0, &row, sizeof row);
    team->row = row;
    return row != NO_ROW;
}

bool pl_perform_together(const struct pl_agenda *agenda, struct pl_progress *progress,
                         struct pl_error *error)
{
    struct team team = {agenda, progress, pl_ranks_rank(agenda->ranks), NO_ROW};
    const struct pl_performer performer = {.agenda = agenda,
                                           .cache = pl_cache_create(PL_CACHE_BYTES, error),
                                           .monitor = team.rank == 0 ? show : NULL,
                                           .context = &team};
    bool ok = performer.cache != NULL && pl_guard_start(team.rank, on_mishap, &team, error);
    ok = pl_ranks_agree(agenda->ranks, ok, error);
    for (size_t next = 0; agree_on_row(&team, &next, ok);) {
        /* Rank 0 waits for any rank that hangs, so its clock is enough. */
        pl_guard_set_timeout(team.rank == 0 ? agenda->entries[team.row].timeout : 0);
        const struct pl_verdict verdict = pl_perform(&performer, team.row);
        pl_guard_set_timeout(0);
        if (team.rank == 0 && verdict.stored) {
            pl_progress_count(progress, team.row, &verdict);
        } else if (team.rank == 0) {
            ok = PL_FAIL(error, "%s", verdict.message);
        }
    }
    pl_guard_stop();
    pl_cache_destroy(performer.cache);
    return ok;
}
