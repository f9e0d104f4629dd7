/* libpintlab: Parareal and MGRIT from your own program. The manual is library.md.
 *
 * A solver holds one run: set its keys, then build, solve or analyze, then read the results.
 * Nothing here prints or exits. A solver serves one thread at a time, and any number of solvers
 * may work at once. A pointer that a solver returns stays good until its next pintlab_set*,
 * pintlab_build, pintlab_solve, pintlab_compare, pintlab_analyze or pintlab_destroy. */
#ifndef PINTLAB_PINTLAB_H
#define PINTLAB_PINTLAB_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct pintlab_solver;
struct pintlab_plugin; /* see pintlab/plugin.h */

/* Anything but PINTLAB_OK leaves its reason in pintlab_error. Later versions may add codes. */
enum pintlab_code {
    PINTLAB_OK = 0,        /* a solve that does not converge is a result, and gives this too */
    PINTLAB_FAILED = 1,    /* too little memory, a failed step, a fit that could not be made */
    PINTLAB_BAD_INPUT = 2, /* a key, a value, an argument or the order of the calls is wrong */
    PINTLAB_STOPPED = 3    /* a callback asked to stop */
};

/* The version of the library that is loaded, such as "1.0.0". */
const char *pintlab_version(void);

/* NULL if memory has run out. */
struct pintlab_solver *pintlab_create(void);
void pintlab_destroy(struct pintlab_solver *solver); /* takes NULL */

/* Why the last call that returns a code did not give PINTLAB_OK; otherwise "". */
const char *pintlab_error(const struct pintlab_solver *solver);

/* ---- Setting up. A change discards the results. ---- */

/* Sets a key of an experiment file to one value, written as it would be there: "scheme" to
 * "heun-u2", "nt" to "4*nx". NULL restores the default. Keys may name each other, so they are
 * checked together, by the next pintlab_build, pintlab_solve or pintlab_analyze. */
enum pintlab_code pintlab_set(struct pintlab_solver *solver, const char *key, const char *value);
enum pintlab_code pintlab_set_number(struct pintlab_solver *solver, const char *key, double value);

/* Your own scheme or step, in place of the key "scheme". The solver borrows the descriptor. */
enum pintlab_code pintlab_set_scheme(struct pintlab_solver *solver,
                                     const struct pintlab_plugin *plugin);

/* Called on the solving thread with the residual of the guess (iteration 0) and of each cycle.
 * It returns 0 to go on. A stopped solve can be read like one that reached max_iterations. */
typedef int pintlab_monitor(void *context, size_t iteration, double residual);

/* NULL removes the monitor. Keeps the results. */
void pintlab_set_monitor(struct pintlab_solver *solver, pintlab_monitor *monitor, void *context);

/* ---- Working ---- */

/* Checks the keys and builds the coarse steppers Psi. Solving and analyzing do so themselves. */
enum pintlab_code pintlab_build(struct pintlab_solver *solver);

/* Cycles from the guess until the tolerance or max_iterations is reached. */
enum pintlab_code pintlab_solve(struct pintlab_solver *solver);

/* After a solve: steps sequentially on one thread, and adds the results error_vs_sequential,
 * error_vs_exact, error_vs_exact_l2, sequential_seconds, speedup and break_even_cores. Only this
 * can find the caveat "inaccurate". */
enum pintlab_code pintlab_compare(struct pintlab_solver *solver);

/* Fourier analysis, with predicted_iterations. Solves nothing, and keeps an earlier solve. */
enum pintlab_code pintlab_analyze(struct pintlab_solver *solver);

/* ---- Reading ---- */

/* A column of results.csv, such as "status", "iterations" or "cfl". Text is "" where the column
 * does not apply, and NULL where there is no such column; a number is NaN in both cases. */
const char *pintlab_result(const struct pintlab_solver *solver, const char *column);
double pintlab_result_number(const struct pintlab_solver *solver, const char *column);

/* The names of those columns, for index = 0, 1, ...; NULL past the last. First come the keys, then
 * the scheme's options once Psi is built, and then the results. */
const char *pintlab_column(const struct pintlab_solver *solver, size_t index);

/* A key that is a number may hold a formula or a list instead. Any name that is neither a key nor a
 * result, such as an option's, counts as PINTLAB_REAL. */
enum pintlab_type { PINTLAB_TEXT = 0, PINTLAB_WHOLE = 1, PINTLAB_REAL = 2 };
enum pintlab_type pintlab_column_type(const char *column);

/* The names of the columns that every modes.csv has, for index = 0, 1, ...; NULL past the last. */
const char *pintlab_mode_column(size_t index);

/* These four return an array and its length, or NULL and 0 where there is none. */

/* The residual of the guess and of each cycle. */
const double *pintlab_history(const struct pintlab_solver *solver, size_t *count);

/* A column of history.csv: "residual"; "error", with track_error; or "jump", with stop: jump. */
const double *pintlab_history_column(const struct pintlab_solver *solver, const char *column,
                                     size_t *count);

/* A column of modes.csv, such as "abs_mu" or "bound", at the modes k = 0 ... nx/2. With ny these
 * come once for each wave number along y, and only then is there the column "theta_y". */
const double *pintlab_modes(const struct pintlab_solver *solver, const char *column, size_t *count);

enum pintlab_part { PINTLAB_EXPLICIT_PART = 0, PINTLAB_IMPLICIT_PART = 1 };

/* The stepper of a level is implicit^-1 explicit: Phi on level 0, and Psi below it. Gives the
 * weights of one part, which belong to the offsets first_offset, first_offset + 1, ...
 * With ny, whose offsets are pairs, there is none. */
const double *pintlab_operator(const struct pintlab_solver *solver, size_t level,
                               enum pintlab_part part, ptrdiff_t *first_offset, size_t *count);

/* The number of values in a state, and nt; 0 before Psi is built. */
size_t pintlab_points(const struct pintlab_solver *solver);
size_t pintlab_steps(const struct pintlab_solver *solver);

/* Writes the sizes of a state as a C array, and returns how many there are; 0 before Psi is built.
 * On the 2-D grid they are ny, nx and, of a system, the components. Any other state is a vector. */
enum { PINTLAB_MAX_SIZES = 3 };
size_t pintlab_shape(const struct pintlab_solver *solver, size_t shape[PINTLAB_MAX_SIZES]);

/* Copies the solution at time point n = 0 ... nt to `values`, which holds pintlab_points. */
enum pintlab_code pintlab_solution(struct pintlab_solver *solver, size_t n, double *values);

/* Receives the solution at time point n, and returns 0 to go on. */
typedef int pintlab_reader(void *context, size_t n, const double *values);

/* Hands `reader` the time points first ... last, in order. Only C-points are stored, so this is
 * faster than asking for each. */
enum pintlab_code pintlab_read_solution(struct pintlab_solver *solver, size_t first, size_t last,
                                        pintlab_reader *reader, void *context);

#ifdef __cplusplus
}
#endif

#endif
