/* The columns of modes.csv. */
#include "solver/object.h"

#include "base/memory.h"

#include <string.h>

static const struct {
    const char *name;
    size_t offset;
} columns[] = {
    {"theta", offsetof(struct pl_mode, theta)},
    {"abs_lambda", offsetof(struct pl_mode, abs_lambda)},
    {"abs_mu", offsetof(struct pl_mode, abs_mu)},
    {"bound", offsetof(struct pl_mode, bound)},
    {"exact_norm", offsetof(struct pl_mode, exact_norm)},
    {"lfa", offsetof(struct pl_mode, lfa)},
};

const char *pl_mode_column(size_t index)
{
    return index < PL_COUNT(columns) ? columns[index].name : NULL;
}

double *pl_mode_table(const struct pl_estimates *estimates, struct pl_error *error)
{
    double *table = pl_allocate(PL_COUNT(columns) * estimates->count, sizeof *table, error);
    for (size_t c = 0; table != NULL && c < PL_COUNT(columns); c++) {
        for (size_t k = 0; k < estimates->count; k++) {
            memcpy(&table[c * estimates->count + k],
                   (const char *)&estimates->modes[k] + columns[c].offset, sizeof *table);
        }
    }
    return table;
}

const double *pintlab_modes(const struct pintlab_solver *solver, const char *column, size_t *count)
{
    const struct pl_run *run = &solver->run;
    for (size_t c = 0; c < PL_COUNT(columns); c++) {
        if (run->estimates.count > 0 && strcmp(columns[c].name, column) == 0) {
            *count = run->estimates.count;
            return run->mode_table + c * *count;
        }
    }
    *count = 0;
    return NULL;
}
