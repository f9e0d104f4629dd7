/* The stepper: the one interface between the solver and everything that it runs.
 *
 * An implementation puts struct pl_stepper first in a struct of its own. Except by `renew`, a
 * stepper does not change once made. Any number of threads may use it, each with its own
 * workspace. */
#ifndef PINTLAB_STEPPER_STEPPER_H
#define PINTLAB_STEPPER_STEPPER_H

#include "base/error.h"
#include "stepper/space.h"

struct pl_operator;
struct pl_stepper;

/* The space's algebra on the result of steps, in this order. A NULL leaves its part out. */
struct pl_fused {
    double factor;
    const double *addend;   /* result += factor addend */
    double *total;          /* total += result */
    const double *other;    /* gives |result - other|^2 */
    const double *upcoming; /* a hint: a state to fetch into the cache meanwhile */
};

struct pl_stepper_methods {
    /* Makes one thread's workspace, on that thread. Optional, with `close`. */
    bool (*open)(const struct pl_stepper *stepper, void **work, struct pl_error *error);
    void (*close)(const struct pl_stepper *stepper, void *work);
    /* Takes `count` >= 1 steps from the state at time point `first` of this stepper's level.
     * `to` is another state than `from`, and its padding is zero before and after. The bits must
     * not depend on how the steps are split over calls. Allocates nothing and takes no lock,
     * though FFTW, at some odd sizes, and a plugin's own callbacks may. */
    bool (*advance)(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error);
    void (*destroy)(struct pl_stepper *stepper); /* optional, where free() is all it takes */
    /* Optional: `advance` and then that algebra, with the same bits, in one pass over memory. For
     * steppers that cannot fail and do not depend on time. */
    double (*advance_fused)(const struct pl_stepper *stepper, void *work, size_t count,
                            const double *from, struct pl_fused fused, double *to);
    /* Optional, for a linear coarse stepper that follows the iterate: remakes step n. The finer
     * level's steps over that interval take its iterate `from` to `to`. The cycle calls this at
     * each restriction, on the one thread and rank that take step n (see mgrit/step_table.h). */
    bool (*renew)(const struct pl_stepper *stepper, void *work, size_t n, const double *from,
                  const double *to, struct pl_error *error);
    /* Optional: replaces v by the derivative of step n at u in the direction v. */
    bool (*differentiate)(const struct pl_stepper *stepper, void *work, size_t n, const double *u,
                          double *v, struct pl_error *error);
};

/* Between a coarse stepper's space and the next finer level's: the linear maps R and P. They take
 * that stepper and its workspace, and allocate nothing. */
struct pl_transfer {
    /* coarse = R fine. The two may overlap. */
    bool (*restrict_state)(const struct pl_stepper *stepper, void *work, const double *fine,
                           double *coarse, struct pl_error *error);
    /* fine += a P coarse */
    bool (*add_interpolated)(const struct pl_stepper *stepper, void *work, double a,
                             const double *coarse, double *fine, struct pl_error *error);
    const double *start; /* the initial value, as a state of the coarse space */
};

/* A linear step is u -> A u, and an affine one u -> A u + g. */
enum pl_linearity { PL_NONLINEAR, PL_AFFINE, PL_LINEAR };

/* What is known of a step; all zero claims nothing. pl_stepper_destroy releases `circulant` and
 * `linear_part`. */
struct pl_traits {
    enum pl_linearity linearity;
    bool autonomous;                /* the step, or an affine step's A, is the same at every time */
    struct pl_operator *circulant;  /* A, from pl_operator_clone; or NULL */
    bool has_ends;                  /* A is `circulant` only away from the ends of the grid */
    struct pl_stepper *linear_part; /* A, of an affine stepper that has it at hand; or NULL */
    const struct pl_transfer *transfer; /* where the finer level has another space; or NULL */
};

struct pl_stepper {
    const struct pl_stepper_methods *methods;
    struct pl_space space;
    struct pl_traits traits;
};

/* The stepper that an error takes: without the source, where that is at hand. */
static inline const struct pl_stepper *pl_linear_part(const struct pl_stepper *stepper)
{
    return stepper->traits.linear_part != NULL ? stepper->traits.linear_part : stepper;
}

bool pl_stepper_open(const struct pl_stepper *stepper, void **work, struct pl_error *error);
void pl_stepper_close(const struct pl_stepper *stepper, void *work); /* after a good open */
void pl_stepper_destroy(struct pl_stepper *stepper);                 /* takes NULL */

/* The `close` method for a workspace that is one allocation. */
void pl_stepper_free_work(const struct pl_stepper *stepper, void *work);

/* Sequential stepping from time point 0, in place, on values in the natural layout. */
bool pl_stepper_run(const struct pl_stepper *stepper, size_t count, double *values,
                    struct pl_error *error);

#endif
