#include "formula/sampler.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "formula/evaluator.h"
#include "formula/program.h"
#include "formula/regroup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)PL_MAX_TERMS <= (int)PL_MAX_PRODUCTS, "each term may be a product");

/* Where the parts of the scratch begin. The program's part comes first. */
struct layout {
    size_t times, retried; /* a block each, for `as_written` */
    size_t evaluator;
    size_t nodes; /* the values of those in time */
    size_t time;
    size_t end;
};

struct pl_sampler {
    struct pl_regrouped formula;
    struct pl_program program;
    struct pl_evaluator *as_written; /* for the points where the program's value is not finite */
    struct layout layout;
    struct pl_points points;
    double *storage;                                  /* of the coordinates and the tables */
    const double **tables;                            /* one for each array of the program */
    struct pl_scaled_table products[PL_MAX_PRODUCTS]; /* without numbers; a peak may be NaN */
};

static void fill_tables(const struct pl_sampler *sampler, double *tables, size_t stride,
                        double *nodes)
{
    const struct pl_program *program = &sampler->program;
    for (size_t j = 0; j < sampler->points.count; j++) {
        double point[PL_MAX_AXES];
        for (size_t axis = 0; axis < sampler->points.axes; axis++) {
            point[axis] = sampler->points.coordinates[axis][j];
        }
        pl_tree_evaluate(&sampler->formula.tree, PL_SPACE, point, nodes);
        for (size_t i = 0; i < program->array_count; i++) {
            tables[i * stride + j] = nodes[program->arrays[i]];
        }
    }
}

static bool tabulate(struct pl_sampler *sampler, const struct pl_points *points,
                     struct pl_error *error)
{
    const size_t stride = pl_aligned_count(points->count), count = sampler->program.array_count;
    sampler->storage = pl_allocate(stride, (points->axes + count) * sizeof(double), error);
    sampler->tables = pl_allocate(count, sizeof *sampler->tables, error);
    double *nodes = pl_allocate(sampler->formula.tree.count, sizeof *nodes, error);
    const bool ok = sampler->storage != NULL && sampler->tables != NULL && nodes != NULL;
    if (ok) {
        sampler->points = *points;
        for (size_t axis = 0; axis < points->axes; axis++) {
            sampler->points.coordinates[axis] =
                memcpy(sampler->storage + (count + axis) * stride, points->coordinates[axis],
                       points->count * sizeof(double));
        }
        for (size_t i = 0; i < count; i++) {
            sampler->tables[i] = sampler->storage + i * stride;
        }
        fill_tables(sampler, sampler->storage, stride, nodes);
    }
    free(nodes);
    return ok;
}

/* The table of a node; NULL if the program does not read it. */
static const double *find_table(const struct pl_sampler *sampler, size_t node)
{
    for (size_t i = 0; i < sampler->program.array_count; i++) {
        if (sampler->program.arrays[i] == node) {
            return sampler->tables[i];
        }
    }
    return NULL;
}

static void find_products(struct pl_sampler *sampler)
{
    for (size_t i = 0; i < sampler->formula.product_count; i++) {
        const size_t node = sampler->formula.roots[1 + 2 * i];
        const double *table = find_table(sampler, node);
        double peak = sampler->formula.tree.nodes[node].dependence == PL_CONSTANT ? 1 : NAN;
        for (size_t j = 0; table != NULL && j < sampler->points.count; j++) {
            peak = pl_operation_apply(PL_MAX, j == 0 ? 0 : peak, fabs(table[j]), 0);
        }
        sampler->products[i].table = table;
        sampler->products[i].peak = peak;
    }
}

static struct layout lay_out(const struct pl_sampler *sampler)
{
    struct layout layout = {.times = pl_program_scratch(&sampler->program)};
    layout.retried = layout.times + PL_BLOCK_POINTS;
    layout.evaluator = layout.retried + PL_BLOCK_POINTS;
    layout.nodes = layout.evaluator + pl_evaluator_scratch(sampler->as_written);
    layout.time = layout.nodes + sampler->formula.tree.count;
    layout.end = pl_aligned_count(layout.time + 1);
    return layout;
}

struct pl_sampler *pl_sampler_create(const char *text, const char *const *names,
                                     const struct pl_points *points, struct pl_error *error)
{
    struct pl_sampler *sampler = pl_allocate(1, sizeof *sampler, error);
    if (sampler == NULL) {
        return NULL;
    }
    struct pl_regrouped *formula = &sampler->formula;
    sampler->as_written = pl_evaluator_create(text, names, points->axes + 1, error);
    if (sampler->as_written == NULL ||
        !pl_regroup(text, names, points->axes + 1, true, formula, error) ||
        !pl_program_compile(&formula->tree, formula->roots[0], &sampler->program, error) ||
        !tabulate(sampler, points, error)) {
        pl_sampler_destroy(sampler);
        return NULL;
    }
    find_products(sampler);
    sampler->layout = lay_out(sampler);
    return sampler;
}

void pl_sampler_destroy(struct pl_sampler *sampler)
{
    if (sampler != NULL) {
        free(sampler->formula.tree.nodes);
        pl_program_release(&sampler->program);
        pl_evaluator_destroy(sampler->as_written);
        free(sampler->storage);
        free(sampler->tables);
        free(sampler);
    }
}

const struct pl_points *pl_sampler_points(const struct pl_sampler *sampler)
{
    return &sampler->points;
}

size_t pl_sampler_scratch(const struct pl_sampler *sampler)
{
    return sampler->layout.end;
}

void pl_sampler_set_time(const struct pl_sampler *sampler, double t, double *scratch)
{
    double variables[PL_MAX_AXES + 1] = {0};
    variables[sampler->points.axes] = scratch[sampler->layout.time] = t;
    double *nodes = scratch + sampler->layout.nodes;
    pl_tree_evaluate(&sampler->formula.tree, PL_TIME, variables, nodes);
    for (size_t i = 0; i < sampler->program.number_count; i++) {
        pl_program_set_number(i, nodes[sampler->program.numbers[i]], scratch);
    }
}

/* Replaces those of a block's values that are not finite by the formula's as it is written, since
 * regrouping may be at fault. Returns whether all are finite then. */
static bool retry(const struct pl_sampler *sampler, size_t first, size_t count, double *values,
                  double *scratch)
{
    double *times = scratch + sampler->layout.times, *retried = scratch + sampler->layout.retried;
    const double *variables[PL_MAX_AXES + 1];
    for (size_t axis = 0; axis < sampler->points.axes; axis++) {
        variables[axis] = sampler->points.coordinates[axis] + first;
    }
    variables[sampler->points.axes] = times;
    for (size_t j = 0; j < count; j++) {
        times[j] = scratch[sampler->layout.time];
    }
    pl_evaluator_values(sampler->as_written, variables, count, retried,
                        scratch + sampler->layout.evaluator);
    bool finite = true;
    for (size_t j = 0; j < count; j++) {
        values[j] = isfinite(values[j]) ? values[j] : retried[j];
        finite &= isfinite(values[j]) != 0;
    }
    return finite;
}

bool pl_sampler_values(const struct pl_sampler *sampler, size_t first, size_t count, double *values,
                       double *scratch)
{
    bool finite = true;
    for (size_t j = 0; j < count; j += PL_BLOCK_POINTS) {
        const size_t length = pl_least(count - j, PL_BLOCK_POINTS);
        finite &= pl_program_run(&sampler->program, sampler->tables, first + j, length, values + j,
                                 scratch) ||
                  retry(sampler, first + j, length, values + j, scratch);
    }
    return finite;
}

size_t pl_sampler_products(const struct pl_sampler *sampler, const double *scratch,
                           struct pl_scaled_table products[PL_MAX_PRODUCTS])
{
    double bound = 0;
    for (size_t i = 0; i < sampler->formula.product_count; i++) {
        const double number = scratch[sampler->layout.nodes + sampler->formula.roots[2 + 2 * i]];
        products[i] = sampler->products[i];
        products[i].number = number;
        bound += sampler->products[i].peak * fabs(number);
    }
    return isfinite(bound) ? sampler->formula.product_count : 0;
}
