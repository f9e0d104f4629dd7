/* A validated sweep, and which of its runs this process is to do. */
#ifndef PINTLAB_CLI_AGENDA_H
#define PINTLAB_CLI_AGENDA_H

#include "cli/arguments.h"
#include "store/record.h"

struct pl_entry {
    double bytes, timeout;
    double work;             /* a rough measure, for the time left */
    size_t original;         /* the first row with the same id, which stands for them all */
    bool own;                /* whether it is such a first row, and in this shard */
    enum pl_run_state state; /* of an own one, before the sweep */
};

struct pl_agenda {
    const struct pl_arguments *arguments;
    struct pl_ranks *ranks;
    struct pl_machine machine;
    struct pl_sweep *sweep;
    struct pl_manifest manifest;
    struct pl_entry *entries; /* one a row */
    _Atomic size_t checked;   /* rows that validation has come through */
    size_t own_count;
    size_t queue_count;
    size_t *queue; /* the rows to do: the missing ones, and then those that failed before */
};

/* Reads and validates the experiment; writes nothing. Call pl_agenda_free even if it fails. */
bool pl_agenda_make(const struct pl_arguments *arguments, struct pl_ranks *ranks,
                    struct pl_agenda *agenda, struct pl_error *error);
void pl_agenda_free(struct pl_agenda *agenda);

/* Shares out the runs among the shards, and queues those of this one that are not finished. */
bool pl_agenda_queue(struct pl_agenda *agenda, struct pl_error *error);

struct pl_slot pl_agenda_slot(const struct pl_agenda *agenda, size_t row);

/* A row's swept keys, as "nx=64 m=4"; its scheme where nothing is swept. */
struct pl_label {
    char text[PL_MESSAGE_SIZE];
};
struct pl_label pl_agenda_label(const struct pl_agenda *agenda, size_t row);

/* What --dry-run prints. */
void pl_agenda_print(const struct pl_agenda *agenda);

#endif
