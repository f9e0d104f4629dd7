/* Parareal and MGRIT for u^n = Phi(u^{n-1}), n = 1 ... nt. The solver knows only steppers. */
#ifndef PINTLAB_MGRIT_MGRIT_H
#define PINTLAB_MGRIT_MGRIT_H

#include "base/minmax.h"
#include "mgrit/parallel/ranks.h"
#include "mgrit/timeline.h"
#include "stepper/stepper.h"

struct pl_mgrit;

/* The same problem with fewer time steps, and if its states are on the grid, fewer points. */
struct pl_coarse_grid {
    const struct pl_stepper *phi;
    const double *initial; /* in the natural layout */
    size_t nt;
    bool has_ends;                 /* or else the grid is periodic */
    const struct pl_mgrit *solved; /* on the same ranks; NULL if it is to be stepped */
};

/* What is solved. The solver borrows all that this points to. */
struct pl_system {
    struct pl_timeline timeline;
    /* One for each level, with that level's space. That is the finer level's, unless the stepper
     * has a transfer; its states are then no longer, and the problem is not periodic. */
    const struct pl_stepper *steppers[PL_MAX_LEVELS];
    const double
        *initial; /* the values at time point 0, in the natural layout; unused if periodic */
    /* Makes the problem time-periodic; for nt >= m. One step of it applies (I - M)^-1, where M is
     * the derivative of the way once around: all the steps of the coarsest level, then on each
     * finer level l the steps[l] % m[l] that are left over. */
    const struct pl_stepper *periodic_solve;
    const double *periodic_start; /* the state at which M is taken; NULL for zero */
    /* For the guesses of a plugin and of a file: its step onto a time point of level 0 gives the
     * guess there, from any state. */
    const struct pl_stepper *guess;
    const struct pl_coarse_grid *coarse_grid; /* for that guess; read only while it is made */
};

/* The initial value as a state of this level, if its space is not the finest level's; or NULL. */
static inline const double *pl_system_coarse_start(const struct pl_system *system, size_t level)
{
    while (level > 0 && system->steppers[level]->traits.transfer == NULL) {
        level--;
    }
    return level > 0 ? system->steppers[level]->traits.transfer->start : NULL;
}

/* Whether the coarse level with this stepper solves for the error. If not, it takes the full
 * approximation scheme, which for a linear stepper would give the same iterates at more cost. */
static inline bool pl_solves_for_error(const struct pl_stepper *coarse)
{
    return coarse->traits.linearity == PL_LINEAR;
}

struct pl_relaxation {
    size_t c_relaxations; /* 0 for F, 1 for FCF, 2 for FCFCF */
    double weight;        /* of each C-relaxation */
};

enum pl_cycle { PL_CYCLE_V, PL_CYCLE_F };
enum pl_guess {
    PL_GUESS_RANDOM,
    PL_GUESS_ZERO,
    PL_GUESS_NESTED,
    PL_GUESS_SEQUENTIAL,
    PL_GUESS_PLUGIN,
    PL_GUESS_FILE,
    PL_GUESS_COARSE_GRID
};
enum pl_stop { PL_STOP_RESIDUAL, PL_STOP_JUMP }; /* what the tolerances apply to */

/* How it is solved. */
struct pl_method {
    size_t relaxation_count;                         /* at least 1; the last one repeats */
    struct pl_relaxation relaxations[PL_MAX_LEVELS]; /* read with pl_method_relaxation */
    enum pl_cycle cycle;
    enum pl_guess guess;
    uint64_t seed;
    double tolerance, absolute_tolerance;
    size_t max_iterations;
    size_t threads; /* 0 for OpenMP's default */
    enum pl_stop stop;
};

static inline struct pl_relaxation pl_method_relaxation(const struct pl_method *method,
                                                        size_t level)
{
    return method->relaxations[pl_least(level, method->relaxation_count - 1)];
}

enum pl_outcome { PL_ITERATING, PL_CONVERGED, PL_MAX_ITERATIONS, PL_DIVERGED };

/* A residual that is this many times the first, or not finite, has diverged. */
#define PL_DIVERGED_RATIO 1e100

/* What keeps a residual from falling to its goal. Either ends a solve, unless `tolerance` is 0. */
enum pl_floor {
    PL_FLOOR_NONE,
    PL_FLOOR_ROUNDING, /* it is the rounding of the steps; that counts as converged */
    PL_FLOOR_AMPLIFIED /* it is more, though the cycles would be exact but for rounding */
};

/* What a solve whose Psi follows the iterate has taken back of its cycles. */
struct pl_damping {
    size_t cycles;     /* that made the residual worse */
    size_t failures;   /* of these, the ones after which a step failed or overflowed */
    size_t traversals; /* of level 0, to measure the damped iterates */
};

struct pl_history {
    enum pl_outcome outcome;
    size_t iterations;
    const double *residuals; /* iterations + 1 of them; the first is the guess's */
    enum pl_floor floor;
    double goal;         /* the residual, or the jump, that the tolerances ask for */
    double exact_cycles; /* after which any Psi is exact; INFINITY if there is no such number */
    struct pl_damping damping;
    const double *jumps; /* with PL_STOP_JUMP: each cycle's change of the C-points, after a NaN */
};

/* The goal, given the residuals of the guess and of the zero guess: one that is worse than zero
 * must not loosen the tolerance. For the random guess, both are its own, as in the paper. */
double pl_goal(const struct pl_method *method, double guess_residual, double zero_residual);

/* For an initial-value problem with so many intervals and this relaxation on level 0. */
double pl_exact_cycles(size_t intervals, struct pl_relaxation relaxation);

/* With ranks, the functions that take an error are collective and fail on all ranks or none. */

/* Allocates the levels, makes the guess and takes its residual. */
struct pl_mgrit *pl_mgrit_create(const struct pl_system *system, const struct pl_method *method,
                                 struct pl_ranks *ranks, struct pl_error *error);
void pl_mgrit_destroy(struct pl_mgrit *mgrit);

/* One cycle, and the residual after it. To solve, repeat while the outcome is PL_ITERATING. */
bool pl_mgrit_iterate(struct pl_mgrit *mgrit, struct pl_error *error);

/* Creates, and iterates to the end. */
struct pl_mgrit *pl_mgrit_solve(const struct pl_system *system, const struct pl_method *method,
                                struct pl_ranks *ranks, struct pl_error *error);

const struct pl_history *pl_mgrit_history(const struct pl_mgrit *mgrit);

/* The threads at work in this process: those asked for, but at most one an interval. */
size_t pl_mgrit_threads(const struct pl_mgrit *mgrit);

/* Receives the values at time point n, in the natural layout. */
typedef bool pl_solution_reader(void *context, size_t n, const double *values,
                                struct pl_error *error);

/* Hands `reader` the iterate at the time points first ... last, in order. A rank that wants none
 * passes NULL. */
bool pl_mgrit_read(struct pl_mgrit *mgrit, size_t first, size_t last, pl_solution_reader *reader,
                   void *context, struct pl_error *error);

/* The same for first, first + stride, ... and last. */
bool pl_mgrit_read_strided(struct pl_mgrit *mgrit, size_t first, size_t last, size_t stride,
                           pl_solution_reader *reader, void *context, struct pl_error *error);

/* The bytes that one of `ranks` processes needs to solve with states of `points` values. */
double pl_mgrit_bytes(const struct pl_timeline *timeline, const struct pl_method *method,
                      size_t points, size_t ranks);

#endif
