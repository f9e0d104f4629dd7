#include "coarse/probed/matrices.h"

#include "base/memory.h"

#include <stdlib.h>

bool pl_matrix_store(const struct pl_matrix *matrix, size_t threads, struct pl_step_data *step,
                     struct pl_error *error)
{
    size_t bytes = 0;
    void *block = pl_matrix_pack(matrix, threads, &bytes, error);
    if (block != NULL) {
        free(step->block);
        *step = (struct pl_step_data){block, bytes};
    }
    return block != NULL;
}

struct stepper {
    struct pl_stepper base;
    struct pl_step_table *table;
};

static bool open_work(const struct pl_stepper *base, void **work, struct pl_error *error)
{
    const struct pl_matrix widest = {
        base->space, PL_PACKED, .shape = pl_grid_shape(&base->space.grid, (struct pl_offset){{0}})};
    *work = pl_allocate(pl_matrix_work_length(&widest), sizeof(double), error);
    return *work != NULL;
}

static bool advance(const struct pl_stepper *base, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct pl_step_table *table = ((const struct stepper *)base)->table;
    for (size_t n = first; n < first + count; n++, from = to) {
        void *block = table->steps[base->traits.autonomous ? 0 : n].block;
        PL_REQUIRE(block != NULL, error, "this process has no Psi for step %zu of level %zu", n,
                   table->level);
        const struct pl_matrix matrix = pl_matrix_packed(&base->space, block);
        pl_matrix_apply(&matrix, from, (struct pl_output){.rows = to}, work);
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
