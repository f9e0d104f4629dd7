/* Fourier analysis in space: how fast a solve will converge, from the spectra of its steppers. */
#ifndef PINTLAB_ANALYSIS_ANALYSIS_H
#define PINTLAB_ANALYSIS_ANALYSIS_H

#include "analysis/ending.h"
#include "operator/circulant/stencil.h"

/* What is analyzed. It borrows all that it points to. */
struct pl_analysis {
    const struct pl_grid *grid;
    const struct pl_timeline *timeline;
    const struct pl_method *method;
    const struct pl_operator *operators; /* one a level; NULL where a scheme is not circulant */
    bool time_periodic;
    size_t periods; /* an error is taken to last this many times nt steps; 0 counts as 1 */
};

/* The columns of modes.csv, which describes the first two levels. What does not apply is NaN. */
enum pl_modes_column {
    PL_MODES_THETA,
    PL_MODES_ABS_LAMBDA,
    PL_MODES_ABS_MU,
    PL_MODES_BOUND,
    PL_MODES_EXACT_NORM,
    PL_MODES_LFA,
    PL_MODES_COLUMNS, /* in one dimension */
    PL_MODES_THETA_Y = PL_MODES_COLUMNS,
    PL_MODES_PLANE_COLUMNS /* in two */
};

/* A column's name; NULL past the last. */
const char *pl_mode_column(size_t index);

struct pl_estimates {
    size_t count;                            /* of modes; 0 without operators */
    double *columns[PL_MODES_PLANE_COLUMNS]; /* NULL for one that the grid lacks */
    double bound, exact_norm, lfa;           /* the maxima over the modes, or NaN */
};

bool pl_estimates_make(const struct pl_analysis *analysis, struct pl_estimates *result,
                       struct pl_error *error);
void pl_estimates_free(struct pl_estimates *estimates);

/* Runs the solver's cycle on a sample of modes; needs operators. `initial` holds the values at
 * t = 0 in the natural layout, and is not read for a time-periodic problem. */
bool pl_predict(const struct pl_analysis *analysis, const double *initial, struct pl_ending *result,
                struct pl_error *error);

#endif
