/* The columns that a run adds to its keys in results.csv. */
#ifndef PINTLAB_SOLVER_COLUMNS_H
#define PINTLAB_SOLVER_COLUMNS_H

/* As they stand in the file, from left to right. Stored results name their columns, so these may be
 * rearranged. */
enum pl_column {
    PL_COLUMN_STATUS,
    PL_COLUMN_MESSAGE,
    PL_COLUMN_CAVEAT,
    PL_COLUMN_ITERATIONS,
    PL_COLUMN_RESIDUAL_RATIO,
    PL_COLUMN_CONVERGENCE_FACTOR,
    PL_COLUMN_BOUND,
    PL_COLUMN_EXACT_NORM,
    PL_COLUMN_LFA,
    PL_COLUMN_PREDICTED_ITERATIONS,
    PL_COLUMN_COARSE_NONZEROS,
    PL_COLUMN_OPERATOR_COMPLEXITY,
    PL_COLUMN_PROBE_SWEEPS,
    PL_COLUMN_ERROR_VS_SEQUENTIAL,
    PL_COLUMN_ERROR_VS_EXACT,
    PL_COLUMN_ERROR_VS_EXACT_L2,
    PL_COLUMN_SETUP_SECONDS,
    PL_COLUMN_SOLVE_SECONDS,
    PL_COLUMN_TOTAL_SECONDS,
    PL_COLUMN_SEQUENTIAL_SECONDS,
    PL_COLUMN_SPEEDUP,
    PL_COLUMN_NET_SPEEDUP,
    PL_COLUMN_BREAK_EVEN_CORES,
    PL_COLUMN_COARSE_SPEEDUP,
    PL_COLUMN_STATE_SIZE,
    PL_COLUMN_THREADS_USED,
    PL_COLUMN_RANKS,
    PL_COLUMN_COUNT
};

enum pl_column_kind {
    PL_CELL_TEXT,
    PL_CELL_WHOLE, /* a whole number, or inf */
    PL_CELL_REAL,  /* reads back to the bit; may be inf */
    PL_CELL_TIMED  /* comes from a clock, so it differs from run to run; may be inf */
};

struct pl_column_description {
    const char *name;
    enum pl_column_kind kind;
    const char *help;
};

extern const struct pl_column_description pl_columns[PL_COLUMN_COUNT];

/* PL_COLUMN_COUNT if there is none of that name. */
enum pl_column pl_column_find(const char *name);

/* What the column `status` holds. */
enum pl_status {
    PL_STATUS_CONVERGED,
    PL_STATUS_MAX_ITERATIONS,
    PL_STATUS_DIVERGED,
    PL_STATUS_ANALYZED,
    PL_STATUS_FAILED,
    PL_STATUS_COUNT
};

extern const char *const pl_status_names[PL_STATUS_COUNT];

#endif
