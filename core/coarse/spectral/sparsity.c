#include "coarse/spectral/sparsity.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "coarse/strategy.h"

#include <stdlib.h>

enum { MAX_SPAN = 1 << 22 }; /* a stencil is stored with the zeros between its offsets */

/* Offsets from a list, or without one those of a shape. */
struct part {
    size_t count;
    const struct pl_offset *list;
    struct pl_shape shape;
    const double *weights; /* if there are any, the shape's offsets of weight 0 are left out */
};

static size_t width_of(const struct pl_coarse_request *request)
{
    return (size_t)pl_coarse_value(request, &pl_key_width).number;
}

static const struct pl_pattern *pattern_of(const struct pl_coarse_request *request)
{
    return pl_coarse_value(request, &pl_key_pattern).object;
}

/* Psi_E's offsets and Psi_I's. `moving` serves the patterns that follow the departure point. */
static void parts_of(const struct pl_coarse_request *request, const struct pl_operator *phi,
                     struct part moving, struct part parts[2])
{
    const struct pl_pattern *pattern = pattern_of(request);
    const struct pl_stencil *stencils[2] = {&phi->explicit_part, &phi->implicit_part};
    const struct pl_offsets *lists[2] = {&pattern->explicit_offsets, &pattern->implicit_offsets};
    const bool is_plane = pl_discretization_space(request->fine)->grid.dimensions > 1;
    for (size_t i = 0; i < 2; i++) {
        if (pattern->kind == PL_PATTERN_FINE) {
            const bool skips = is_plane && pl_weights_size(stencils[i]) > 0;
            parts[i] = (struct part){pl_shape_size(&stencils[i]->shape), NULL, stencils[i]->shape,
                                     skips ? stencils[i]->weights : NULL};
        } else if (pattern->kind == PL_PATTERN_OFFSETS) {
            parts[i] = (struct part){.count = lists[i]->count, .list = lists[i]->values};
        } else {
            parts[i] = i == 0 ? moving : (struct part){0};
        }
    }
}

static struct part window_part(const struct pl_target *target, size_t width)
{
    const struct pl_shape window = pl_target_window(target, width);
    return (struct part){.count = pl_shape_size(&window), .shape = window};
}

static bool append(const struct part *part, bool skip_diagonal, const struct pl_grid *grid,
                   struct pl_sparsity *sparsity, struct pl_error *error)
{
    bool *taken = pl_allocate(pl_grid_points(grid), sizeof *taken, error);
    if (taken == NULL) {
        return false;
    }
    taken[0] = skip_diagonal;
    for (size_t i = 0; i < part->count; i++) {
        const struct pl_offset offset =
            part->list ? part->list[i] : pl_shape_offset(&part->shape, i);
        if (!taken[pl_grid_wrap(grid, offset)] &&
            (part->weights == NULL || part->weights[i] != 0)) {
            taken[pl_grid_wrap(grid, offset)] = true;
            sparsity->offsets[sparsity->count++] = offset;
        }
    }
    free(taken);
    return true;
}

static bool gather(const struct part parts[2], const struct pl_grid *grid,
                   struct pl_sparsity *result, struct pl_error *error)
{
    *result = (struct pl_sparsity){
        .offsets = pl_allocate(parts[0].count + parts[1].count, sizeof *result->offsets, error)};
    bool ok = result->offsets != NULL && append(&parts[0], false, grid, result, error);
    result->explicit_count = result->count;
    /* With every offset, Psi_E alone is exact. */
    ok = ok &&
         (result->count == pl_grid_points(grid) || append(&parts[1], true, grid, result, error));
    if (!ok) {
        free(result->offsets);
        *result = (struct pl_sparsity){0};
    }
    return ok;
}

bool pl_sparsity_make(const struct pl_target *target, struct pl_sparsity *result,
                      struct pl_error *error)
{
    const size_t width = width_of(target->request);
    if (pattern_of(target->request)->kind == PL_PATTERN_LARGEST) {
        const size_t count = pl_least(width, pl_grid_points(target->grid));
        *result = (struct pl_sparsity){count, count, pl_target_largest(target, count, error)};
        return result->offsets != NULL;
    }
    struct part parts[2];
    parts_of(target->request, target->phi, window_part(target, width), parts);
    return gather(parts, target->grid, result, error);
}

bool pl_pattern_count(const struct pl_coarse_request *request, struct pl_sparsity *result,
                      struct pl_error *error)
{
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    if (pattern_of(request)->kind == PL_PATTERN_LARGEST) {
        const size_t count = pl_least(width_of(request), pl_grid_points(grid));
        *result = (struct pl_sparsity){count, count, NULL};
        return true;
    }
    struct pl_operator phi;
    if (!pl_discretization_operator(request->fine, 1, &phi, error)) {
        return false;
    }
    struct part parts[2];
    const struct pl_target unmoved = {.grid = grid}; /* the departure does not change the count */
    parts_of(request, &phi, window_part(&unmoved, width_of(request)), parts);
    const bool ok = gather(parts, grid, result, error);
    pl_operator_free(&phi);
    free(result->offsets);
    result->offsets = NULL;
    return ok;
}

/* Whether the box around the offsets and 0 is small enough to be stored. */
static bool is_compact(const struct pl_offsets *offsets)
{
    bool compact = true;
    for (size_t i = 0; i < offsets->count; i++) {
        const ptrdiff_t *along = offsets->values[i].along;
        compact = compact && (labs(along[0]) + 1) * (labs(along[1]) + 1) <= MAX_SPAN;
    }
    return compact;
}

bool pl_pattern_validate(const struct pl_coarse_request *request, size_t most,
                         struct pl_error *error)
{
    const struct pl_pattern *pattern = pattern_of(request);
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    if (!pl_require_circulant(request, error)) {
        return false;
    }
    PL_REQUIRE_KEY(is_compact(&pattern->explicit_offsets) && is_compact(&pattern->implicit_offsets),
                   error, "pattern", "the pattern's offsets must lie within %d%s of 0", MAX_SPAN,
                   grid->dimensions > 1 ? " points, counted as x times y," : "");
    struct pl_sparsity sparsity;
    if (!pl_pattern_count(request, &sparsity, error)) {
        return false;
    }
    const bool has_width =
        pattern->kind == PL_PATTERN_CHARACTERISTIC || pattern->kind == PL_PATTERN_LARGEST;
    const bool by_size = pattern->kind == PL_PATTERN_LARGEST || grid->dimensions > 1;
    PL_REQUIRE_KEY(sparsity.count <= most || sparsity.explicit_count == pl_grid_points(grid), error,
                   has_width ? "width" : "pattern",
                   "the pattern has %zu entries, and coarse: %s fits at most %zu; use pattern: "
                   "%s with a smaller width, or coarse: auto or truncate",
                   sparsity.count, request->options->strategy->name, most,
                   by_size ? "largest" : "characteristic");
    return true;
}

static bool spread(const struct pl_offset *offsets, const double *entries, size_t count,
                   bool unit_diagonal, struct pl_stencil *result, struct pl_error *error)
{
    const struct pl_offset diagonal = {{0}};
    struct pl_shape shape =
        pl_shape_including((struct pl_shape){0}, unit_diagonal ? diagonal : offsets[0]);
    for (size_t i = 0; i < count; i++) {
        shape = pl_shape_including(shape, offsets[i]);
    }
    if (!pl_stencil_shaped(&shape, NULL, result, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        result->weights[pl_shape_index(&shape, offsets[i])] = entries[i];
    }
    if (unit_diagonal) {
        result->weights[pl_shape_index(&shape, diagonal)] = 1;
    }
    return true;
}

bool pl_sparsity_fill(const struct pl_sparsity *sparsity, const double *entries,
                      struct pl_operator *result, struct pl_error *error)
{
    const size_t split = sparsity->explicit_count;
    *result = (struct pl_operator){0};
    if (spread(sparsity->offsets, entries, split, false, &result->explicit_part, error) &&
        spread(sparsity->offsets + split, entries + split, sparsity->count - split, true,
               &result->implicit_part, error)) {
        return true;
    }
    pl_operator_free(result);
    return false;
}

bool pl_sparsity_truncate(const struct pl_target *target, const struct pl_sparsity *sparsity,
                          struct pl_operator *result, struct pl_error *error)
{
    const size_t count = sparsity->explicit_count;
    struct pl_stencil ideal = {0};
    double *entries = pl_allocate(count, sizeof *entries, error);
    bool ok = entries != NULL && pl_target_entries(target, &ideal, error);
    for (size_t i = 0; ok && i < count; i++) {
        const struct pl_offset place =
            pl_offset_add(sparsity->offsets[i], -1, pl_shape_offset(&ideal.shape, 0));
        entries[i] = ideal.weights[pl_grid_wrap(target->grid, place)];
    }
    ok = ok && pl_sparsity_fill(&(struct pl_sparsity){count, count, sparsity->offsets}, entries,
                                result, error);
    pl_stencil_free(&ideal);
    free(entries);
    return ok;
}
