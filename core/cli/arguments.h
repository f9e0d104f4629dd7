/* The arguments of `run` and `analyze`. */
#ifndef PINTLAB_CLI_ARGUMENTS_H
#define PINTLAB_CLI_ARGUMENTS_H

#include "experiment/sweep.h"
#include "store/layout.h"

struct pl_arguments {
    enum pl_task task;
    const char *file; /* or NULL */
    size_t override_count;
    const char **overrides;
    char *folder;
    size_t jobs, shard, shards;
    bool dry_run, fresh, no_plots, quiet;
};

/* Borrows from argv. Call pl_arguments_free even if it fails. */
bool pl_arguments_parse(enum pl_task task, int argc, char **argv, struct pl_arguments *arguments,
                        struct pl_error *error);
void pl_arguments_free(struct pl_arguments *arguments);

void pl_arguments_help(enum pl_task task);

#endif
