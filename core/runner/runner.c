#include "runner/runner.h"

#include "report/report.h"
#include "runner/execute.h"
#include "runner/guard.h"
#include "runner/termination.h"
#include "store/store.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* A shard leaves the runs of the others alone, since they may be under way. */
static bool remove_stored_runs(const struct pl_queue *queue, struct pl_error *error)
{
    const struct pl_sweep_request *request = queue->request;
    if (request->shards == 1) {
        return pl_report_remove(request->folder, error) &&
               pl_store_remove_runs(request->folder, request->task, error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < queue->count; i++) {
        const struct pl_id id = pl_manifest_id(&queue->manifest, queue->rows[i]);
        ok = pl_store_remove_run(request->folder, &id, request->task, error);
    }
    return ok;
}

static bool open_folder(struct pl_queue *queue, struct pl_sweep_end *end, struct pl_error *error)
{
    const struct pl_sweep_request *request = queue->request;
    const bool alone = request->fresh && request->shards == 1;
    return (end->experiment = pl_sweep_yaml(queue->sweep, error)) != NULL &&
           (end->lock = pl_store_open(request->folder, alone, error)) >= 0 &&
           pl_queue_fill(queue, error) && (!request->fresh || remove_stored_runs(queue, error)) &&
           pl_store_begin(request->folder, end->lock, &queue->manifest, end->experiment, error);
}

static int on_early_termination(void *context, struct pl_termination termination)
{
    const struct pl_queue *queue = context;
    const struct pl_error cause = pl_termination_describe(termination);
    if (termination.kind == PL_TERMINATION_STOP) {
        pl_log("%s before any run. To resume, run the same command again.", cause.message);
    } else {
        const size_t row = queue->sweep != NULL ? pl_sweep_run_in_validation(queue->sweep) : 0;
        pl_log("nothing ran: while row %zu was checked, %s", row + 1, cause.message);
    }
    return PL_EXIT_BAD_INPUT;
}

/* Guarded, since it loads the plugins and asks them to describe their schemes. Collective. */
static bool prepare(struct pl_queue *queue, struct pl_sweep_end *end, struct pl_error *error)
{
    struct pl_ranks *ranks = queue->ranks;
    const size_t rank = pl_ranks_rank(ranks);
    const bool dry_run = queue->request->dry_run;
    if (!dry_run) {
        pl_stop_catch();
    }
    const bool ready = pl_guard_start(rank, on_early_termination, queue, error) &&
                       (rank > 0 || !dry_run || pl_store_check(queue->request->folder, error));
    const bool ok =
        pl_ranks_agree(ranks, ready, error) && pl_queue_validate(queue, error) &&
        pl_ranks_agree(ranks, rank > 0 || dry_run || open_folder(queue, end, error), error);
    pl_guard_stop();
    return ok;
}

static void execute(const struct pl_queue *queue, struct pl_sweep_end *end)
{
    struct pl_error error;
    struct pl_progress progress = pl_progress_begin(queue);
    const bool ok = queue->ranks != NULL ? pl_execute_on_ranks(queue, &progress, &error)
                                         : pl_execute_in_workers(queue, &progress, &error);
    if (pl_ranks_rank(queue->ranks) > 0) {
        return;
    }
    pl_progress_clear(&progress);
    end->advice = progress.advice;
    end->run_count = queue->own_count;
    end->failed = progress.failed;
    end->begun = true;
    end->complete = ok && pl_stop_signal() == 0;
    end->status = end->complete && progress.failed == 0 ? PL_EXIT_OK : PL_EXIT_FAILED;
    if (!end->complete) {
        const struct pl_termination stop = {.kind = PL_TERMINATION_STOP, .code = pl_stop_signal()};
        pl_progress_interrupt(&progress,
                              ok ? pl_termination_describe(stop).message : error.message);
    }
}

struct pl_sweep_end pl_run_sweep(const struct pl_sweep_request *request, struct pl_ranks *ranks)
{
    const bool first = pl_ranks_rank(ranks) == 0;
    struct pl_sweep_end end = {.status = PL_EXIT_OK, .lock = -1};
    struct pl_error error;
    const int output = pl_output_divert();
    struct pl_queue queue = {.request = request, .ranks = ranks};
    if (request->dry_run && first) {
        queue.listing = fdopen(fcntl(output, F_DUPFD_CLOEXEC, 0), "w");
    }
    if (!prepare(&queue, &end, &error)) {
        end.status = first ? pl_log_error(PL_EXIT_BAD_INPUT, &error) : PL_EXIT_OK;
    } else if (!request->dry_run) {
        execute(&queue, &end);
    } else if (first && !pl_queue_list(&queue, &error)) {
        end.status = pl_log_error(PL_EXIT_FAILED, &error);
    }
    end.manifest = queue.manifest;
    queue.manifest = (struct pl_manifest){0};
    pl_queue_free(&queue);
    pl_output_restore(output);
    return end;
}

void pl_sweep_end_free(struct pl_sweep_end *end)
{
    if (end->lock >= 0) {
        close(end->lock);
    }
    pl_manifest_free(&end->manifest);
    pl_advice_free(&end->advice);
    free(end->experiment);
}
