#include "solver/columns.h"

#include <string.h>

const struct pl_column_description pl_columns[PL_COLUMN_COUNT] = {
    [PL_COLUMN_STATUS] = {"status", PL_CELL_TEXT,
                          "converged, max-iterations, diverged, analyzed or failed"},
    [PL_COLUMN_MESSAGE] = {"message", PL_CELL_TEXT, "why the run failed, or warnings"},
    [PL_COLUMN_CAVEAT] = {"caveat", PL_CELL_TEXT,
                          "any of stepped-through, rounding, unstable and inaccurate"},
    [PL_COLUMN_ITERATIONS] = {"iterations", PL_CELL_WHOLE, "cycles taken"},
    [PL_COLUMN_RESIDUAL_RATIO] = {"residual_ratio", PL_CELL_REAL,
                                  "the last residual over the first"},
    [PL_COLUMN_CONVERGENCE_FACTOR] = {"convergence_factor", PL_CELL_REAL,
                                      "the geometric mean of that ratio for one cycle"},
    [PL_COLUMN_BOUND] = {"bound", PL_CELL_REAL, "the two-level bound of the worst mode"},
    [PL_COLUMN_EXACT_NORM] = {"exact_norm", PL_CELL_REAL,
                              "the norm of the two-level error propagator on the C-points"},
    [PL_COLUMN_LFA] = {"lfa", PL_CELL_REAL,
                       "the largest local Fourier estimate among the modes with abs_mu < 1"},
    [PL_COLUMN_PREDICTED_ITERATIONS] = {"predicted_iterations", PL_CELL_WHOLE,
                                        "the cycles that analyze predicts"},
    [PL_COLUMN_COARSE_NONZEROS] = {"coarse_nonzeros", PL_CELL_WHOLE,
                                   "entries in a row of the first coarse stepper"},
    [PL_COLUMN_OPERATOR_COMPLEXITY] = {"operator_complexity", PL_CELL_REAL,
                                       "the work of a traversal of each level over the fine one's"},
    [PL_COLUMN_PROBE_SWEEPS] =
        {"probe_sweeps", PL_CELL_REAL,
         "the fine steps spent on learning Psi and on a coarse-grid guess, over nt"},
    [PL_COLUMN_ERROR_VS_SEQUENTIAL] =
        {"error_vs_sequential", PL_CELL_REAL,
         "the largest difference from sequential stepping at the end"},
    [PL_COLUMN_ERROR_VS_EXACT] = {"error_vs_exact", PL_CELL_REAL,
                                  "the largest difference from the exact solution at the end"},
    [PL_COLUMN_ERROR_VS_EXACT_L2] = {"error_vs_exact_l2", PL_CELL_REAL,
                                     "that difference in the L2 norm"},
    [PL_COLUMN_SETUP_SECONDS] = {"setup_seconds", PL_CELL_TIMED, "building the coarse steppers"},
    [PL_COLUMN_SOLVE_SECONDS] = {"solve_seconds", PL_CELL_TIMED,
                                 "allocation, the guess and all cycles"},
    [PL_COLUMN_TOTAL_SECONDS] = {"total_seconds", PL_CELL_TIMED, "set-up plus solve"},
    [PL_COLUMN_SEQUENTIAL_SECONDS] = {"sequential_seconds", PL_CELL_TIMED,
                                      "plain time stepping with the same kernel on one thread"},
    [PL_COLUMN_SPEEDUP] = {"speedup", PL_CELL_TIMED, "sequential_seconds over solve_seconds"},
    [PL_COLUMN_NET_SPEEDUP] = {"net_speedup", PL_CELL_TIMED,
                               "sequential_seconds over total_seconds"},
    [PL_COLUMN_BREAK_EVEN_CORES] = {"break_even_cores", PL_CELL_TIMED,
                                    "the fewest cores with a net_speedup of 1, by the cost model"},
    [PL_COLUMN_COARSE_SPEEDUP] = {"coarse_speedup", PL_CELL_TIMED,
                                  "the time of m fine steps over that of one coarse step"},
    [PL_COLUMN_STATE_SIZE] = {"state_size", PL_CELL_WHOLE, "the values in one state"},
    [PL_COLUMN_THREADS_USED] = {"threads_used", PL_CELL_WHOLE,
                                "the most threads at work in one process"},
    [PL_COLUMN_RANKS] = {"ranks", PL_CELL_WHOLE, "the processes that shared the solve"},
};

const char *const pl_status_names[PL_STATUS_COUNT] = {
    [PL_STATUS_CONVERGED] = "converged", [PL_STATUS_MAX_ITERATIONS] = "max-iterations",
    [PL_STATUS_DIVERGED] = "diverged",   [PL_STATUS_ANALYZED] = "analyzed",
    [PL_STATUS_FAILED] = "failed",
};

enum pl_column pl_column_find(const char *name)
{
    enum pl_column column = PL_COLUMN_STATUS;
    while (column < PL_COLUMN_COUNT && strcmp(pl_columns[column].name, name) != 0) {
        column++;
    }
    return column;
}
