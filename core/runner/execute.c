#include "runner/execute.h"

#include "base/minmax.h"
#include "runner/threads.h"

#include <string.h>

struct pl_reply pl_execute_store_failure(const struct pl_queue *queue, size_t row,
                                         const char *message)
{
    const struct pl_record_location location = pl_queue_location(queue, row);
    struct pl_error error;
    struct pl_reply reply = {0};
    const bool stored = pl_record_store_failure(&location, message, &error);
    reply.code = stored ? PL_RUN_FAILED : PL_RUN_MISSING;
    snprintf(reply.message, sizeof reply.message, "%s", stored ? message : error.message);
    return reply;
}

static const char *cell(const struct pintlab_solver *solver, enum pl_column column)
{
    return pintlab_result(solver, pl_columns[column].name);
}

static struct pl_reply summarize(const struct pintlab_solver *solver,
                                 const struct pl_settings *settings)
{
    struct pl_reply reply = {.code = PL_RUN_FINISHED};
    const char *status = cell(solver, PL_COLUMN_STATUS);
    const char *cycles = cell(solver, PL_COLUMN_ITERATIONS);
    const char *caveat = cell(solver, PL_COLUMN_CAVEAT);
    const char *comma = *caveat != '\0' ? ", " : "";
    if (settings->timeline.levels == 1 &&
        strcmp(status, pl_status_names[PL_STATUS_CONVERGED]) == 0) {
        snprintf(reply.summary, sizeof reply.summary, "solved on one level%s%s", comma, caveat);
    } else if (*cycles != '\0') {
        snprintf(reply.summary, sizeof reply.summary, "%s after %s cycle%s%s%s", status, cycles,
                 strcmp(cycles, "1") == 0 ? "" : "s", comma, caveat);
    } else {
        snprintf(reply.summary, sizeof reply.summary, "%s", status);
    }
    /* The settings' own warnings were logged before the sweep began. */
    const struct pl_messages *messages = pl_solver_messages(solver);
    for (size_t i = settings->messages.count; i < messages->count; i++) {
        pl_messages_put(&reply.messages, pl_messages_at(messages, i));
    }
    return reply;
}

static bool solve_or_analyze(struct pintlab_solver *solver, enum pl_task task,
                             struct pl_error *error)
{
    const bool ok = task == PL_TASK_ANALYZE ? pintlab_analyze(solver) == PINTLAB_OK
                                            : pintlab_solve(solver) == PINTLAB_OK &&
                                                  pintlab_compare(solver) == PINTLAB_OK;
    return ok || PL_FAIL(error, "%s", pintlab_error(solver));
}

struct pl_reply pl_execute(const struct pl_queue *queue, size_t row, struct pl_cache *cache,
                           pintlab_monitor *monitor, void *context)
{
    const struct pl_record_location location = pl_queue_location(queue, row);
    struct pl_error error;
    struct pl_reply reply = {.code = PL_RUN_MISSING};
    struct pintlab_solver *solver = NULL;
    struct pl_settings *settings = pl_sweep_settings(queue->sweep, row, &error);
    bool failed = !pl_ranks_agree(queue->ranks, settings != NULL, &error) || settings == NULL ||
                  (solver = pl_solver_create(settings, queue->ranks, cache, &error)) == NULL;
    if (!failed && queue->ranks != NULL) {
        /* No parent process sees a stack overflow here, so each thread must report its own. */
        pl_signal_stacks_install(pl_least(settings->method.threads, settings->problem.nt));
    }
    if (!failed) {
        pintlab_set_monitor(solver, monitor, context);
        failed = !solve_or_analyze(solver, location.task, &error);
    }
    if (!failed && pl_record_store(&location, settings, solver, queue->ranks, &failed, &error)) {
        reply = summarize(solver, settings);
    } else if (failed && pl_ranks_rank(queue->ranks) == 0) {
        reply = pl_execute_store_failure(queue, row, error.message);
    } else {
        memcpy(reply.message, error.message, sizeof reply.message);
    }
    pintlab_destroy(solver);
    pl_settings_destroy(settings);
    return reply;
}
