/* Tests of a plugin against its contract. They run the plugin's code in the calling process. */
#ifndef PINTLAB_CHECK_CHECK_H
#define PINTLAB_CHECK_CHECK_H

#include "scheme/scheme.h"

struct pl_subject {
    const struct pl_scheme *scheme;
    size_t option_count;
    const struct pl_option *options;
    size_t nx; /* the coarsest grid; the finest is 8 times as fine */
    size_t ny; /* of that grid; 0 in 1-D */
    size_t nt; /* the steps on that grid over which the order is measured; 0 if none were given */
    double cfl, diffusion, reaction; /* NaN where the user gave none */
};

enum pl_check_result { PL_FAILED, PL_PASSED, PL_SKIPPED };

struct pl_check {
    const char *name;
    /* `finding` says what was seen, why it was skipped, or what is wrong and how to mend it. */
    enum pl_check_result (*run)(const struct pl_subject *subject, struct pl_error *finding);
    bool is_vital; /* once it has failed, the later checks would mean nothing */
};

/* The dt at which the CFL number is 1, on the subject's coarsest grid. */
double pl_subject_unit_step(const struct pl_subject *subject);

/* In the order in which to run them; NULL past the last. */
const struct pl_check *pl_check_at(size_t index);

#endif
