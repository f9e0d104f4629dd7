/* The matrix of some steps of any stepper, learnt by stepping combs.
 *
 * A comb is 1 in one component of grid points that lie at least W apart along each axis, and 0
 * elsewhere. If each row's weights lie within a window of that size, then at most one tooth of a
 * comb falls into it, and the row's response to that comb is the weight at that tooth. So about W
 * combs, or W^2 on a plane, for each component give all weights. A few random vectors, stepped with
 * them, show where each window lies and whether it is wide enough; if not, W grows. Many steps of
 * an autonomous linear stepper on a line are learnt by squaring the matrix of one. The bits do not
 * depend on the threads. */
#ifndef PINTLAB_COARSE_PROBED_COMBS_H
#define PINTLAB_COARSE_PROBED_COMBS_H

#include "operator/varying/matrix.h"
#include "stepper/stepper.h"

/* What is learnt: the derivative of `count` steps from time point `first`. */
struct pl_probe {
    size_t first, count;
    /* For a stepper that is not linear: the state at which, or NULL for zero; where the steps take
     * it, or NULL if that is not known; and the combs' height, relative to the larger of these
     * states' values and 1. The height 1 suits an affine stepper. Given a base, a stepper that can
     * differentiate does so instead. */
    const double *base, *stepped;
    double height;
    /* A row is good once it predicts its responses to the random vectors within this. With
     * INFINITY, each window is centred on its row. */
    double tolerance;
    size_t width; /* the first W to try; the combs grow in number by half until all rows are good */
    /* Unless 0, W stops growing here, and each window is centred on its row. No W would be good for
     * a step with kinks, such as a limiter's, since its responses do not add up. */
    size_t widest;
    double bytes; /* the memory that the combs may take */
};

/* The workspace, which one thread uses for any number of probes. */
struct pl_combs;

/* Borrows the stepper, and takes a state that is not on the grid for one grid point. The combs are
 * shared among `threads`, which OpenMP must grant. */
struct pl_combs *pl_combs_create(const struct pl_stepper *stepper, size_t threads,
                                 struct pl_error *error);
void pl_combs_destroy(struct pl_combs *combs); /* takes NULL */

/* The rows, as PL_WINDOWS. The caller may change them, and they last until the next call. If
 * the steps overflow, the rows are zero and pl_combs_overflowed says so. */
struct pl_matrix *pl_combs_probe(struct pl_combs *combs, const struct pl_probe *probe,
                                 struct pl_error *error);
bool pl_combs_overflowed(const struct pl_combs *combs);

/* After a probe that failed: whether a step did so, and not an allocation. */
bool pl_combs_refused(const struct pl_combs *combs);

/* The steps that all its probes have taken. */
size_t pl_combs_steps(const struct pl_combs *combs);

/* The W of its last combs, which serves as the first W of a similar probe. */
size_t pl_combs_width(const struct pl_combs *combs);

/* The grid points in a window of this width along each axis. */
static inline size_t pl_window_points(const struct pl_grid *grid, size_t width)
{
    const struct pl_shape window =
        pl_shape_clipped((struct pl_shape){{0, 0}, {width, width}}, grid);
    return pl_shape_size(&window);
}

/* Grid point i of `count` that are spread evenly along each axis. `count` is a power of two. */
static inline size_t pl_spread_point(const struct pl_grid *grid, size_t i, size_t count)
{
    const size_t x = (2 * i + 1) * grid->axes[0].size / (2 * count);
    const size_t y = (2 * (3 * i % count) + 1) * grid->axes[1].size / (2 * count);
    return y * grid->axes[0].size + x;
}

/* The memory for windows of this many grid points. */
double pl_combs_bytes(const struct pl_grid *grid, size_t width);

#endif
