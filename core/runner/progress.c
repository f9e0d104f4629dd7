#include "runner/progress.h"

#include "base/clock.h"
#include "report/report.h"
#include "runner/log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_CELLS = 20 };

/* In seconds: how often the bar is drawn, and how often a log without a bar gets a line. */
static const double bar_period = 0.1, line_period = 10;

struct pl_progress pl_progress_begin(const struct pl_queue *queue)
{
    const char *terminal = getenv("TERM");
    struct pl_progress progress = {
        .queue = queue,
        .done = queue->own_count - queue->count,
        .started = pl_seconds(),
        .bar = isatty(STDERR_FILENO) && (terminal == NULL || strcmp(terminal, "dumb") != 0),
    };
    progress.shown = progress.bar ? -INFINITY : progress.started;
    size_t outdated = 0;
    for (size_t i = 0; i < queue->count; i++) {
        outdated += queue->entries[queue->rows[i]].state == PL_RUN_OUTDATED;
        progress.work_left += queue->entries[queue->rows[i]].work;
    }
    if (!queue->request->quiet && pl_ranks_rank(queue->ranks) == 0) {
        pl_log("%zu run%s to do and %zu already stored, in '%s'", queue->count,
               queue->count == 1 ? "" : "s", progress.done, queue->request->folder);
        if (outdated > 0) {
            pl_log("a fix may change %zu stored result%s of an earlier release, to be done again",
                   outdated, outdated == 1 ? "" : "s");
        }
    }
    return progress;
}

static void add_time_left(const struct pl_progress *progress, char *line)
{
    if (progress->work_done > 0 && progress->done < progress->queue->own_count) {
        const double spent = pl_seconds() - progress->started;
        const double left = ceil(spent * progress->work_left / progress->work_done);
        if (left < 100) {
            pl_message_add(line, "(%.0f s left)", left);
        } else if (left < 6000) {
            pl_message_add(line, "(%.0f min left)", left / 60);
        } else {
            pl_message_add(line, "(%.1f h left)", left / 3600);
        }
    }
}

static void draw_bar(struct pl_progress *progress, const char *state)
{
    const size_t total = progress->queue->own_count;
    char cells[BAR_CELLS + 1] = "";
    memset(cells, '.', BAR_CELLS);
    memset(cells, '#', progress->done * BAR_CELLS / total);
    char line[PL_MESSAGE_SIZE] = "";
    pl_message_add(line, "[%s] %zu/%zu %s", cells, progress->done, total, state);
    fprintf(stderr, "\r%.*s\033[K", pl_log_width() - 1, line);
    progress->drawn = true;
}

void pl_progress_clear(struct pl_progress *progress)
{
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
        progress->drawn = false;
    }
}

void pl_progress_tick(struct pl_progress *progress, size_t row, size_t iteration, double residual)
{
    const struct pl_queue *queue = progress->queue;
    if (queue->request->quiet ||
        pl_seconds() - progress->shown < (progress->bar ? bar_period : line_period)) {
        return;
    }
    progress->shown = pl_seconds();
    char state[PL_MESSAGE_SIZE] = "";
    if (isnan(residual)) {
        pl_message_add(state, "working");
    } else {
        pl_message_add(state, "cycle %zu, residual %.1e", iteration, residual);
    }
    add_time_left(progress, state);
    if (progress->bar) {
        draw_bar(progress, state);
    } else {
        pl_log("[%zu/%zu] %s: %s", progress->done, queue->own_count, queue->entries[row].label,
               state);
    }
}

bool pl_progress_find_next(struct pl_progress *progress, size_t *next)
{
    const struct pl_queue *queue = progress->queue;
    for (; *next < queue->count; ++*next) {
        const size_t row = queue->rows[*next];
        if (pl_queue_state(queue, row) != PL_RUN_FINISHED) {
            return true;
        }
        progress->done++;
        progress->work_left -= queue->entries[row].work;
    }
    return false;
}

void pl_progress_count(struct pl_progress *progress, size_t row, const struct pl_reply *reply)
{
    const struct pl_queue *queue = progress->queue;
    progress->done++;
    progress->work_left -= queue->entries[row].work;
    progress->work_done += queue->entries[row].work;
    const bool failed = reply->code == PL_RUN_FAILED;
    progress->failed += failed;
    if (!failed) {
        struct pl_error ignored; /* the column `message` has it too */
        (void)pl_advice_add(&progress->advice, queue->entries[row].keys, &reply->messages,
                            &ignored);
        if (queue->request->quiet || progress->bar) {
            return;
        }
    }
    char state[PL_MESSAGE_SIZE] = "";
    pl_message_add(state, failed ? "failed: %s" : "%s", failed ? reply->message : reply->summary);
    add_time_left(progress, state);
    pl_progress_clear(progress);
    pl_log("[%zu/%zu] %s: %s", progress->done, queue->own_count, queue->entries[row].label, state);
    progress->shown = progress->bar ? -INFINITY : pl_seconds();
}

void pl_progress_interrupt(struct pl_progress *progress, const char *cause)
{
    const struct pl_sweep_request *request = progress->queue->request;
    pl_progress_clear(progress);
    pl_log("%s.\nThe finished runs are safe in '%s'. To resume, run the same command again%s.",
           cause, request->folder, request->fresh ? ", without --fresh" : "");
}

void pl_write_partial_results(const struct pl_sweep_request *request)
{
    struct pl_report report;
    struct pl_error ignored;
    (void)pl_report_write(request->folder, &(struct pl_report_options){.csv_only = true}, &report,
                          &ignored);
    free(report.table);
}
