/* operator.yaml: Phi and each level's Psi, exact to the bit.
 *
 *     format: 1
 *     nx: 256
 *     phi: {explicit: {-1: 0.5, 0: 0.5}}
 *     psi:
 *       - {m: 2, explicit: {-2: 0.25, -1: 0.5, 0: 0.25}, implicit: {0: 1}}
 *
 * One that is typed in needs no more than `explicit: {...}`. */
#ifndef PINTLAB_EXPERIMENT_OPERATOR_FILE_H
#define PINTLAB_EXPERIMENT_OPERATOR_FILE_H

#include "coarse/coarse.h"

enum { PL_MAX_OPERATOR_FILE_BYTES = 1 << 26 };

struct pl_operator_file {
    size_t nx;                                /* 0 where the file does not say */
    size_t count;                             /* of levels, with level 0 */
    struct pl_operator levels[PL_MAX_LEVELS]; /* [0] is Phi, and empty where the file lacks it */
    size_t m[PL_MAX_LEVELS];                  /* from level l to l + 1; 0 where it does not say */
};

/* The file's text, for operators->count >= 1 levels. Released with free(). */
char *pl_operator_file_text(size_t nx, const struct pl_time_grid *grid,
                            const struct pl_operators *operators, struct pl_error *error);

/* These leave nothing to free when they fail. */
bool pl_operator_file_load(const char *path, struct pl_operator_file *result,
                           struct pl_error *error);
bool pl_operator_file_parse(const char *source, const char *bytes, size_t size,
                            struct pl_operator_file *result, struct pl_error *error);

void pl_operator_file_free(struct pl_operator_file *file);

#endif
