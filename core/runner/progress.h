/* A sweep's progress on standard error: a bar on a terminal, and plain lines off it. */
#ifndef PINTLAB_RUNNER_PROGRESS_H
#define PINTLAB_RUNNER_PROGRESS_H

#include "runner/advice.h"
#include "runner/queue.h"
#include "runner/worker.h"

struct pl_progress {
    const struct pl_queue *queue;
    size_t done, failed; /* of the queue's own runs; `done` counts the failed and earlier ones */
    double work_done, work_left;
    double started, shown;
    bool bar, drawn;
    struct pl_advice advice; /* of the runs that finished; the caller frees it */
};

/* Says what is to be done, on rank 0. */
struct pl_progress pl_progress_begin(const struct pl_queue *queue);

/* A run is under way. The residual is NaN until there is one. Call it as often as you like. */
void pl_progress_tick(struct pl_progress *progress, size_t row, size_t iteration, double residual);

/* Moves a position in the queue past the runs that another sweep has finished meanwhile. False at
 * the end of the queue. */
bool pl_progress_find_next(struct pl_progress *progress, size_t *next);

/* Counts a run as done. */
void pl_progress_count(struct pl_progress *progress, size_t row, const struct pl_reply *reply);

/* Clears the bar. */
void pl_progress_clear(struct pl_progress *progress);

/* Says why the sweep ends early, and how to go on. */
void pl_progress_interrupt(struct pl_progress *progress, const char *cause);

/* For a sweep that ends early: updates only results.csv, and ignores a failure. */
void pl_write_partial_results(const struct pl_sweep_request *request);

#endif
