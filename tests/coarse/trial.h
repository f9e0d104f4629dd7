/* One run from its keys to its operators, for the tests of core/coarse and core/analysis. */
#ifndef PINTLAB_TESTS_COARSE_TRIAL_H
#define PINTLAB_TESTS_COARSE_TRIAL_H

#include "experiment/sweep/sweep.h"
#include "support/support.h"

enum { TRIAL_MAX_CYCLES = 64 };

struct trial {
    struct pl_sweep *sweep;
    struct pl_settings *settings;
    struct pl_discretization *fine;
    struct pl_coarse_request request;
    struct pl_hierarchy *hierarchy;
    struct pl_operators operators; /* the hierarchy's */
    struct pl_analysis analysis;
    double *initial;
    struct pl_ending ending; /* this and the next after trial_solve */
    double residuals[TRIAL_MAX_CYCLES + 1];
};

/* The keys are written as in a YAML flow mapping: "scheme: heun-u2, nx: %zu". The first only
 * resolves them; the second validates and builds too. */
struct trial *trial_open(const char *format, ...) PL_PRINTF(1, 2);
struct trial *trial_create(const char *format, ...) PL_PRINTF(1, 2);
void trial_build(struct trial *trial);
void trial_destroy(struct trial *trial);

/* The cycles to convergence; SIZE_MAX without. */
size_t trial_solve(struct trial *trial);
size_t trial_cycles(const char *format, ...) PL_PRINTF(1, 2);

/* The largest bound of the first two levels. */
double trial_bound(const struct trial *trial);

/* Asserts that validation fails, blames the key and says this. Destroys the trial. */
void trial_refused(struct trial *trial, const char *key, const char *words);

extern const struct pl_strategy pl_file, pl_linear_fit;

bool operators_equal(const struct pl_operator *a, const struct pl_operator *b);

#endif
