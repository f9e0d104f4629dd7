#include "coarse/probed/matrices.h"

#include "base/memory.h"
#include "mgrit/parallel/team.h"
#include "operator/varying/banded.h"

#include <stdlib.h>
#include <string.h>

struct matrix {
    size_t width;
    _Alignas(PL_ALIGNMENT) double entries[]; /* of a periodic struct pl_banded */
};

struct filling {
    const struct pl_rows *rows;
    struct pl_banded shape;
    double *entries;
    size_t shares;
};

/* Fresh pages take longer than the copying, so each thread is the first to touch its own. */
static bool fill_share(void *context, size_t share, struct pl_error *error)
{
    (void)error;
    const struct filling *filling = context;
    const size_t nx = filling->rows->nx;
    const size_t components = filling->rows->components;
    for (size_t j = share * nx / filling->shares; j < (share + 1) * nx / filling->shares; j++) {
        const struct pl_window *window = &filling->rows->windows[j];
        for (size_t to = 0; to < components; to++) {
            double *weights =
                pl_banded_set_row(&filling->shape, filling->entries, j * components + to,
                                  window->start * (ptrdiff_t)components);
            memset(weights, 0, filling->shape.width * sizeof *weights);
            for (size_t from = 0; from < components; from++) {
                for (size_t k = 0; k < window->count; k++) {
                    weights[k * components + from] =
                        window->weights[(k * components + to) * components + from];
                }
            }
        }
    }
    return true;
}

bool pl_matrix_store(const struct pl_rows *rows, const struct pl_space *space, size_t threads,
                     struct pl_step_data *step, struct pl_error *error)
{
    const struct pl_banded shape = {*space, pl_rows_width(rows) * rows->components, true};
    const size_t bytes = sizeof(struct matrix) + pl_banded_length(&shape) * sizeof(double);
    struct matrix *matrix = pl_allocate_unset(1, bytes, error);
    if (matrix == NULL) {
        return false;
    }
    const size_t padding = (size_t)2 * PL_ALIGNMENT; /* the most that follows the rows */
    memset((char *)matrix + bytes - padding, 0, padding);
    memset(matrix, 0, sizeof *matrix);
    matrix->width = shape.width;
    free(step->block);
    *step = (struct pl_step_data){matrix, bytes};
    return pl_team_run(threads, threads, fill_share,
                       &(struct filling){rows, shape, matrix->entries, threads}, error);
}

double pl_matrix_bytes(size_t points, size_t entries)
{
    return (double)points * ((double)entries + 1) * sizeof(double) + 3 * PL_ALIGNMENT;
}

struct stepper {
    struct pl_stepper base;
    struct pl_step_table *table;
};

static bool open_work(const struct pl_stepper *base, void **work, struct pl_error *error)
{
    const struct pl_banded widest = {base->space, base->space.size, true};
    *work = pl_allocate(pl_banded_work_length(&widest), sizeof(double), error);
    return *work != NULL;
}

static bool advance(const struct pl_stepper *base, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct pl_step_table *table = ((const struct stepper *)base)->table;
    for (size_t n = first; n < first + count; n++, from = to) {
        const struct matrix *matrix = table->steps[base->traits.autonomous ? 0 : n].block;
        PL_REQUIRE(matrix != NULL, error, "this process has no Psi for step %zu of level %zu", n,
                   table->level);
        const struct pl_banded shape = {base->space, matrix->width, true};
        pl_banded_apply(&shape, matrix->entries, from, to, work);
    }
    return true;
}

static void destroy(struct pl_stepper *base)
{
    pl_step_table_destroy(((struct stepper *)base)->table);
    free(base);
}

struct pl_stepper *pl_matrix_stepper(struct pl_step_table *table, const struct pl_stepper *finer,
                                     struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = pl_stepper_free_work, .advance = advance, .destroy = destroy};
    struct stepper *stepper = pl_allocate(1, sizeof *stepper, error);
    if (stepper == NULL) {
        pl_step_table_destroy(table);
        return NULL;
    }
    const struct pl_traits traits = {.linearity = PL_LINEAR,
                                     .autonomous = finer->traits.autonomous &&
                                                   finer->traits.linearity != PL_NONLINEAR};
    *stepper = (struct stepper){{&methods, finer->space, traits}, table};
    return &stepper->base;
}
