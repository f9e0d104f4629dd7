/* A validated sweep, and which of its runs this process is to do. */
#ifndef PINTLAB_RUNNER_QUEUE_H
#define PINTLAB_RUNNER_QUEUE_H

#include "store/record.h"

/* What the command line asks for. */
struct pl_sweep_request {
    enum pl_task task;
    const char *file; /* or NULL */
    struct pl_names overrides;
    char *folder;
    size_t jobs, shard, shards;
    bool dry_run, fresh, no_plots, quiet;
};

struct pl_queue_entry {
    double bytes, timeout;
    double work;             /* a rough measure, for the time left */
    size_t original;         /* the first row with the same id, which stands for them all */
    bool own;                /* whether it is such a first row, and in this shard */
    enum pl_run_state state; /* of an own one, before the sweep */
};

struct pl_queue {
    const struct pl_sweep_request *request;
    struct pl_ranks *ranks;
    struct pl_sweep *sweep;
    struct pl_manifest manifest;
    struct pl_queue_entry *entries; /* one a row */
    _Atomic size_t checked;         /* rows that validation has come through */
    size_t own_count;
    size_t count;
    size_t *rows; /* the rows to do: the missing ones, and then those that failed before */
};

/* Reads and validates the experiment; writes nothing. Call pl_queue_free even if it fails. */
bool pl_queue_validate(const struct pl_sweep_request *request, struct pl_ranks *ranks,
                       struct pl_queue *queue, struct pl_error *error);
void pl_queue_free(struct pl_queue *queue);

/* Shares out the runs among the shards, and queues those of this one that are not finished. */
bool pl_queue_fill(struct pl_queue *queue, struct pl_error *error);

struct pl_record_location pl_queue_location(const struct pl_queue *queue, size_t row);

/* A row's swept keys, as "nx=64 m=4"; its scheme where nothing is swept. */
struct pl_queue_label {
    char text[PL_MESSAGE_SIZE];
};
struct pl_queue_label pl_queue_label(const struct pl_queue *queue, size_t row);

/* What --dry-run prints. */
void pl_queue_print(const struct pl_queue *queue);

#endif
