/* How a solve ends, or is predicted to: what matters of its history. */
#ifndef PINTLAB_ANALYSIS_ENDING_H
#define PINTLAB_ANALYSIS_ENDING_H

#include "mgrit/history.h"

struct pl_ending {
    enum pl_outcome outcome;
    enum pl_floor floor;
    size_t iterations;
    struct pl_damping damping;
    double goal, first, largest, last; /* residuals */
    double last_ratio;                 /* what the last cycle left of the residual; NaN if none */
    bool stepped_through; /* it ended only because its cycles had made nearly all points exact */
    bool has_rate;        /* its residuals fell at the pace that Psi sets, also in the last cycle */
};

struct pl_ending pl_ending_of(const struct pl_history *history);

/* Whether so many cycles make nearly all C-points exact, where `exact_cycles` make all. */
bool pl_nearly_exact(double cycles, double exact_cycles);

#endif
