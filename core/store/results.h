/* Reading a results folder. All text is borrowed from the results, and is the user's own:
 * nothing is quoted or escaped. */
#ifndef PINTLAB_STORE_RESULTS_H
#define PINTLAB_STORE_RESULTS_H

#include "base/messages.h"
#include "experiment/sweep/sweep.h"
#include "grid/grid.h"

/* The sweep that was last started in a folder. */
struct pl_overview {
    const char *command;   /* "run" or "analyze" */
    bool joined;           /* its runs come from several sweeps */
    struct pl_names swept; /* the keys that tell the runs apart, the slowest to vary first */
    /* Where the numbers came from: version, compiler, cpu, instruction_set, threads, ... */
    struct pl_names provenance_names, provenance_values;
};

struct pl_results;
struct pl_manifest;

/* Refuses a folder that is no results folder, or whose format is newer than this release. With
 * a manifest, which it borrows, it has those runs in place of the folder's last sweep. */
struct pl_results *pl_results_open(const char *folder, const struct pl_manifest *manifest,
                                   struct pl_error *error);
void pl_results_close(struct pl_results *results); /* takes NULL */

const char *pl_results_folder(const struct pl_results *results);
const struct pl_overview *pl_results_overview(const struct pl_results *results);

/* The columns of results.csv, in order: "run", the keys, then "status" and the other outcomes. */
struct pl_names pl_results_columns(const struct pl_results *results);
struct pl_names pl_results_keys(const struct pl_results *results); /* the keys among them */

/* Adds a column after the others, with a value for each row, or NaN for none. Borrows the name. */
bool pl_results_add_column(struct pl_results *results, const char *name, const double *values,
                           struct pl_error *error);

/* Rows are in sweep order. Two rows that ask for the same run have the same "run". */
size_t pl_results_count(const struct pl_results *results);

/* False for a run that is not done yet: it has its id and keys, and the status "pending". */
bool pl_results_done(const struct pl_results *results, size_t row);

/* "" where the column does not apply or does not exist. Numbers are as strtod reads them, "inf"
 * and "nan" among them. */
const char *pl_results_cell(const struct pl_results *results, size_t row, const char *column);

/* The causes that make up the cell `message`, each with its code, text and cure. */
struct pl_messages pl_results_messages(const struct pl_results *results, size_t row);

/* What tables and legends group by: the cell, but "max" or "0.5*cfl_max" where a key was given so.
 */
const char *pl_results_heading(const struct pl_results *results, size_t row, const char *column);

/* Numbers from a run's file, row by row; `values` is released with free(). A file that the run
 * does not have gives no rows, and no error. */
struct pl_numbers {
    size_t rows, columns;
    double *values;
};

/* The columns are iteration and residual. */
bool pl_results_history(const struct pl_results *results, size_t row, struct pl_numbers *history,
                        struct pl_error *error);

/* The columns are those of enum pl_modes_column. An empty cell reads as NaN. */
bool pl_results_modes(const struct pl_results *results, size_t row, struct pl_numbers *modes,
                      struct pl_error *error);

/* Rows of a Psi that was learnt by probing, and of Phi^m. */
enum pl_rows_column {
    PL_ROWS_POINT,
    PL_ROWS_OFFSET,
    PL_ROWS_IDEAL,
    PL_ROWS_PSI,
    PL_ROWS_COLUMNS, /* in one dimension */
    PL_ROWS_OFFSET_Y = PL_ROWS_COLUMNS,
    PL_ROWS_PLANE_COLUMNS /* in two */
};
bool pl_results_rows(const struct pl_results *results, size_t row, struct pl_numbers *rows,
                     struct pl_error *error);

/* Every stride-th point, from the first. A stride of 0 spreads them from the first to the last. */
struct pl_sampling {
    size_t count, stride;
};

/* Part of solution.npy. `numbers` has a row for each time that is taken; in it the component varies
 * fastest, then x, then y. The values of a state that is on no grid count as points along x, with
 * one component. */
struct pl_solution_sample {
    struct pl_numbers numbers;
    struct pl_grid grid; /* of the states in the file */
    size_t times;        /* in the file; 1 with `save: final` */
    struct pl_sampling time, x, y;
    size_t components;
};

/* Takes at most `limit` points along each direction. Of several states in two dimensions it
 * takes up to four, with half as many points along x and y. No rows if the run has no such file. */
bool pl_results_solution(const struct pl_results *results, size_t row, size_t limit,
                         struct pl_solution_sample *sample, struct pl_error *error);

/* Which of the file's states the sample's row i is. */
size_t pl_sample_time_point(const struct pl_solution_sample *sample, size_t i);

/* The folder with a run's files, such as operator.yaml; released with free(). */
char *pl_results_run_folder(const struct pl_results *results, size_t row, struct pl_error *error);

/* As pl_results_solution, from a run's folder that has the file. `limit` is at least 1. */
bool pl_npy_read(const char *folder, size_t limit, struct pl_solution_sample *sample,
                 struct pl_error *error);

#endif
