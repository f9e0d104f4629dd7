/* Sweeps from text. Overrides follow the file's text, each after a '|'. */
#ifndef PINTLAB_TESTS_EXPERIMENTS_H
#define PINTLAB_TESTS_EXPERIMENTS_H

#include "support/support.h"

#include "experiment/sweep/sweep.h"

#define HEUN "scheme: heun-u2\n"

/* Created as "sweep.yaml" and validated; NULL if either fails. */
struct pl_sweep *try_sweep(const char *text, struct pl_error *error);
struct pl_sweep *valid_sweep(const char *text);

/* The texts of some keys, such as "nx m", in each run: "64 2; 64 4". */
void assert_runs(struct pl_sweep *sweep, const char *keys, const char *expected);

#endif
