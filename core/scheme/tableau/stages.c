/* The stages fall into groups, each of which depends only on itself and on those before it. A group
 * is one explicit stage, or else a banded system in which its slopes are interleaved. */
#include "scheme/tableau/stages.h"

#include "base/memory.h"
#include "operator/varying/lu.h"

#include <stdlib.h>
#include <string.h>

struct group {
    size_t first, size;
    struct pl_matrix system; /* I - dt a_ij L_i */
    double *slopes;
    struct pl_lu *own;    /* NULL for an explicit stage */
    struct pl_lu *solver; /* `own`, or that of an earlier stage with the same matrix */
};

struct pl_stages {
    const struct pintlab_tableau *tableau;
    struct pl_matrix matrix; /* borrowed, with the weights of the stage at hand */
    size_t group_count;
    struct group groups[PINTLAB_MAX_STAGES];
    double *slopes; /* a state for each stage, and then one for a stage's value */
    double *buffer;
};

static size_t group_size(const struct pintlab_tableau *tableau, size_t first)
{
    size_t end = first + 1;
    for (size_t i = first; i < end; i++) {
        for (size_t j = end; j < tableau->stages; j++) {
            end = tableau->a[i][j] != 0 ? j + 1 : end;
        }
    }
    return end - first;
}

/* Row r of slope i is row r size + i of the system, so each lane keeps its segment of the grid. */
static bool make_system(struct group *group, const struct pl_matrix *pattern,
                        struct pl_error *error)
{
    const size_t size = group->size;
    struct pl_space space = pattern->space;
    space.size *= size;
    space.rows *= size;
    space.length = pl_aligned_count(space.rows * space.lanes);
    const struct pl_shape offsets =
        PL_LINE_SHAPE((pattern->shape.first[0] - 1) * (ptrdiff_t)size + 1,
                      (pattern->shape.count[0] + 1) * size - 1);
    if (!pl_diagonals_make(&space, offsets, &group->system, error)) {
        return false;
    }
    group->system.weights = pl_diagonals_create(&group->system, error);
    group->slopes = pl_states_create(&space, 1, error);
    group->own = pl_lu_create(&group->system, error);
    return group->system.weights != NULL && group->slopes != NULL && group->own != NULL;
}

struct pl_stages *pl_stages_create(const struct pintlab_tableau *tableau,
                                   const struct pl_matrix *pattern, struct pl_error *error)
{
    struct pl_stages *stages = pl_allocate(1, sizeof *stages, error);
    if (stages == NULL) {
        return NULL;
    }
    stages->tableau = tableau;
    stages->matrix = *pattern;
    stages->slopes = pl_states_create(&pattern->space, tableau->stages + 1, error);
    stages->buffer = pl_allocate(pl_matrix_work_length(pattern), sizeof(double), error);
    bool ok = stages->slopes != NULL && stages->buffer != NULL;
    for (size_t i = 0; ok && i < tableau->stages; i += group_size(tableau, i)) {
        struct group *group = &stages->groups[stages->group_count++];
        group->first = i;
        group->size = group_size(tableau, i);
        ok = (group->size == 1 && tableau->a[i][i] == 0) || make_system(group, pattern, error);
    }
    if (!ok) {
        pl_stages_destroy(stages);
        return NULL;
    }
    return stages;
}

void pl_stages_destroy(struct pl_stages *stages)
{
    if (stages == NULL) {
        return;
    }
    for (size_t g = 0; g < stages->group_count; g++) {
        pl_lu_destroy(stages->groups[g].own);
        pl_matrix_free(&stages->groups[g].system);
        free(stages->groups[g].slopes);
    }
    free(stages->slopes);
    free(stages->buffer);
    free(stages);
}

/* The block (i, j) of a group's system, but for the identity: factor times `matrix`. */
static void fill_block(const struct group *group, const struct pl_matrix *pattern, size_t i,
                       size_t j, double factor, const double *matrix)
{
    const size_t lanes = pattern->space.lanes;
    const size_t size = group->size;
    for (size_t row = 0; row < pattern->space.rows; row++) {
        double *to = group->system.weights +
                     ((row * size + i) * group->system.shape.count[0] + size - 1 + j - i) * lanes;
        for (size_t k = 0; k < pattern->shape.count[0]; k++, matrix += lanes, to += size * lanes) {
#pragma omp simd
            for (size_t lane = 0; lane < lanes; lane++) {
                to[lane] = factor * matrix[lane];
            }
        }
    }
}

static void fill_system(const struct pl_stages *stages, const struct group *group,
                        const struct pl_step_terms *terms)
{
    for (size_t i = 0; i < group->size; i++) {
        for (size_t j = 0; j < group->size; j++) {
            const double a = stages->tableau->a[group->first + i][group->first + j];
            fill_block(group, &stages->matrix, i, j, -terms->dt * a,
                       terms->matrices[group->first + i]);
        }
    }
    pl_diagonals_add_identity(&group->system, 1);
}

/* An SDIRK method with a steady speed has one matrix for all its stages. */
static bool are_alike(const struct pl_stages *stages, const struct group *one,
                      const struct group *other, const struct pl_step_terms *terms)
{
    const size_t i = one->first;
    const size_t j = other->first;
    return one->size == 1 && other->size == 1 && terms->matrices[i] == terms->matrices[j] &&
           stages->tableau->a[i][i] == stages->tableau->a[j][j];
}

bool pl_stages_factor(struct pl_stages *stages, const struct pl_step_terms *terms)
{
    for (size_t g = 0; g < stages->group_count; g++) {
        struct group *group = &stages->groups[g];
        const struct group *alike = stages->groups;
        while (alike < group && !are_alike(stages, alike, group, terms)) {
            alike++;
        }
        group->solver = alike->own;
        if (alike == group && group->own != NULL) {
            fill_system(stages, group, terms);
            if (!pl_lu_factor(group->own)) {
                return false;
            }
        }
    }
    return true;
}

bool pl_stages_refuse(double t, double dt, struct pl_error *error)
{
    return PL_FAIL_KEY(error, "scheme",
                       "the implicit step from t = %g with dt = %g is singular, or too "
                       "ill-conditioned to solve; take a smaller time step",
                       t, dt);
}

/* u + dt times the first `count` slopes with these weights, in `to`; or u, if there are none. */
static const double *add_slopes(const struct pl_stages *stages, const double *u, double dt,
                                const double *weights, size_t count, double *to)
{
    const struct pl_space *space = &stages->matrix.space;
    struct pl_multiple multiples[PINTLAB_MAX_STAGES];
    size_t used = 0;
    for (size_t j = 0; j < count; j++) {
        multiples[used] = (struct pl_multiple){dt * weights[j], stages->slopes + j * space->length};
        used += weights[j] != 0;
    }
    if (used == 0) {
        return u;
    }
    space->kernels->combine(u, multiples, used, to, space->rows);
    return to;
}

static void copy_rows(const struct pl_space *space, const double *from, size_t from_stride,
                      double *to, size_t to_stride)
{
    for (size_t row = 0; row < space->rows; row++) {
        memcpy(to + row * to_stride * space->lanes, from + row * from_stride * space->lanes,
               space->lanes * sizeof *to);
    }
}

static void solve_group(const struct pl_stages *stages, const struct group *group)
{
    const struct pl_space *space = &stages->matrix.space;
    double *slopes = stages->slopes + group->first * space->length;
    if (group->size == 1) {
        pl_lu_solve(group->solver, slopes);
        return;
    }
    for (size_t i = 0; i < group->size; i++) {
        copy_rows(space, slopes + i * space->length, 1, group->slopes + i * space->lanes,
                  group->size);
    }
    pl_lu_solve(group->solver, group->slopes);
    for (size_t i = 0; i < group->size; i++) {
        copy_rows(space, group->slopes + i * space->lanes, group->size, slopes + i * space->length,
                  1);
    }
}

void pl_stages_step(struct pl_stages *stages, const struct pl_step_terms *terms, const double *from,
                    double *to)
{
    const struct pintlab_tableau *tableau = stages->tableau;
    const struct pl_space *space = &stages->matrix.space;
    double *spare = stages->slopes + tableau->stages * space->length;
    for (size_t g = 0; g < stages->group_count; g++) {
        const struct group *group = &stages->groups[g];
        for (size_t i = group->first; i < group->first + group->size; i++) {
            const double *known =
                add_slopes(stages, from, terms->dt, tableau->a[i], group->first, spare);
            const struct pl_output slope = {stages->slopes + i * space->length,
                                            .fused = {1, .addend = terms->forcings[i]}};
            stages->matrix.weights = terms->matrices[i];
            pl_matrix_apply(&stages->matrix, known, slope, stages->buffer);
        }
        if (group->own != NULL) {
            solve_group(stages, group);
        }
    }
    if (add_slopes(stages, from, terms->dt, tableau->b, tableau->stages, to) != to) {
        pl_state_copy(space, from, to);
    }
}
