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
    struct pl_id id;
    struct pl_id name; /* of its folder: the id, unless an older release or a join named it */
    const char *label; /* its swept keys, as "nx=64 m=4"; its scheme where nothing is swept */
    const char *keys;  /* the same keys, a line each */
    struct pl_plugin_facts plugins;
    double bytes, timeout;
    double work;             /* a rough measure, for the time left */
    size_t original;         /* the first row with the same id, which stands for them all */
    bool own;                /* whether it is its own original, and belongs to this shard */
    enum pl_run_state state; /* as last read; only where `own` is set */
};

struct pl_queue {
    const struct pl_sweep_request *request;
    struct pl_ranks *ranks;
    FILE *listing; /* for --dry-run on rank 0; else NULL */
    struct pl_sweep *sweep;
    struct pl_manifest manifest;
    struct pl_queue_entry *entries; /* one a row */
    struct pl_arena *labels;
    size_t listed; /* rows that are in the listing */
    size_t own_count;
    size_t count;
    size_t *rows; /* to do: the missing ones, the outdated, and then those that failed before */
};

/* Reads and validates the experiment, and shares out its runs among the shards; writes nothing.
 * The caller sets `request`, `ranks` and `listing`, and zeroes the rest. Free it even if this
 * fails. */
bool pl_queue_validate(struct pl_queue *queue, struct pl_error *error);
void pl_queue_free(struct pl_queue *queue);

/* Queues the runs of this shard that are not finished. */
bool pl_queue_fill(struct pl_queue *queue, struct pl_error *error);

/* What is stored of a row at this moment. */
enum pl_run_state pl_queue_state(const struct pl_queue *queue, size_t row);

/* What will be stored of it when the sweep begins, after any --fresh. Sets its entry's `state`. */
enum pl_run_state pl_queue_read_state(struct pl_queue *queue, size_t row);

struct pl_record_location pl_queue_location(const struct pl_queue *queue, size_t row);

/* For --dry-run: lists the rows before `end` that are not listed yet. */
void pl_queue_list_rows(struct pl_queue *queue, size_t end);

/* Lists all the rows that are left, and logs a summary. */
bool pl_queue_list(struct pl_queue *queue, struct pl_error *error);

#endif
