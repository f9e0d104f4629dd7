#include "operator/kernels/row_stencil.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <stdlib.h>
#include <string.h>

enum { GATHERED_ROWS = 128 }; /* outputs for each filling of the buffer, which stays in L1 */

bool pl_row_stencil_make(const struct pl_kernels *kernels, const struct pl_stencil *stencil,
                         const struct pl_space *space, ptrdiff_t first, ptrdiff_t end,
                         struct pl_row_stencil *result, struct pl_error *error)
{
    const ptrdiff_t rows = (ptrdiff_t)space->rows;
    const ptrdiff_t padding = (ptrdiff_t)(space->rows * space->lanes - space->size);
    const ptrdiff_t whole = padding < rows ? rows - padding : 0;
    const ptrdiff_t low = first + stencil->shape.first[0];
    const ptrdiff_t high = end + stencil->shape.first[0] + (ptrdiff_t)stencil->shape.count[0] - 1;
    *result =
        (struct pl_row_stencil){.kernels = kernels,
                                .whole = whole,
                                .first_input = low,
                                .skipped = pl_clamp(whole, low, high) - pl_clamp(0, low, high)};
    result->indices =
        pl_allocate((size_t)(high - low - result->skipped), space->lanes * sizeof(size_t), error);
    if (result->indices == NULL || !pl_stencil_copy(stencil, &result->stencil, error)) {
        pl_row_stencil_free(result);
        return false;
    }
    size_t *index = result->indices;
    for (ptrdiff_t row = low; row < high; row++) {
        for (ptrdiff_t lane = 0; (row < 0 || row >= whole) && lane < (ptrdiff_t)space->lanes;
             lane++) {
            *index++ = pl_space_index(space, pl_wrap(lane * rows + row, space->size));
        }
    }
    return true;
}

void pl_row_stencil_free(struct pl_row_stencil *rows)
{
    pl_stencil_free(&rows->stencil);
    free(rows->indices);
    rows->indices = NULL;
}

size_t pl_row_stencil_buffer(const struct pl_row_stencil *rows)
{
    return (GATHERED_ROWS + rows->stencil.shape.count[0]) * (PL_ALIGNMENT / sizeof(double));
}

/* Copies `count` rows that the table lists from its row `listed` on. Returns the end of `out`. */
static double *gather_listed(const struct pl_row_stencil *rows, const double *state,
                             ptrdiff_t listed, ptrdiff_t count, double *out)
{
    const ptrdiff_t lanes = (ptrdiff_t)rows->kernels->lanes;
#pragma GCC unroll 4
    for (ptrdiff_t i = listed * lanes; i < (listed + count) * lanes; i++) {
        *out++ = state[rows->indices[i]];
    }
    return out;
}

static void gather(const struct pl_row_stencil *rows, const double *state, ptrdiff_t first,
                   ptrdiff_t end, double *out)
{
    const size_t lanes = rows->kernels->lanes;
    const ptrdiff_t inside = pl_clamp(0, first, end);
    const ptrdiff_t after = pl_clamp(rows->whole, inside, end);
    out = gather_listed(rows, state, first - rows->first_input, inside - first, out);
    if (after > inside) {
        const size_t values = (size_t)(after - inside) * lanes;
        memcpy(out, state + (size_t)inside * lanes, values * sizeof *out);
        out += values;
    }
    gather_listed(rows, state, after - rows->first_input - rows->skipped, end - after, out);
}

/* A product in the making. The weights, if any, and the output begin at the row `first`. */
struct product {
    const struct pl_row_stencil *rows;
    const double *weights, *state;
    ptrdiff_t first;
    struct pl_output *out;
    size_t out_offset; /* of the row `first`; out->offset is that of the rows at hand */
};

static void apply_rows(const struct product *product, const double *in, ptrdiff_t first,
                       ptrdiff_t end)
{
    const struct pl_kernels *kernels = product->rows->kernels;
    const struct pl_stencil *stencil = &product->rows->stencil;
    const size_t offset = (size_t)(first - product->first) * kernels->lanes;
    struct pl_output *out = product->out;
    out->offset = product->out_offset + offset;
    if (product->weights == NULL) {
        kernels->apply(stencil->weights, stencil->shape.count[0], in, out, (size_t)(end - first));
    } else {
        kernels->apply_diagonals(product->weights + offset * stencil->shape.count[0],
                                 stencil->shape.count[0], in, out, (size_t)(end - first));
    }
}

static void apply_gathered(const struct product *product, ptrdiff_t first, ptrdiff_t end,
                           double *buffer)
{
    const struct pl_stencil *stencil = &product->rows->stencil;
    for (ptrdiff_t row = first; row < end; row += GATHERED_ROWS) {
        const ptrdiff_t count = pl_clamp(end - row, 0, GATHERED_ROWS);
        const ptrdiff_t input = row + stencil->shape.first[0];
        gather(product->rows, product->state, input,
               input + count + (ptrdiff_t)stencil->shape.count[0] - 1, buffer);
        apply_rows(product, buffer, row, row + count);
    }
}

void pl_row_stencil_apply_varying(const struct pl_row_stencil *rows, const double *weights,
                                  const double *state, ptrdiff_t first, ptrdiff_t end,
                                  double *buffer, struct pl_output out)
{
    const struct product product = {rows, weights, state, first, &out, out.offset};
    const struct pl_stencil *stencil = &rows->stencil;
    const ptrdiff_t lanes = (ptrdiff_t)rows->kernels->lanes;
    const ptrdiff_t block = (ptrdiff_t)rows->kernels->block;
    /* Outputs inner ... outer - 1 read whole rows only. An edge is at least a block, if any. */
    ptrdiff_t inner = pl_clamp(-stencil->shape.first[0], first, end);
    if (inner > first) {
        inner = pl_clamp(first + block, inner, end);
    }
    ptrdiff_t outer = pl_clamp(
        rows->whole - stencil->shape.first[0] - (ptrdiff_t)stencil->shape.count[0] + 1, inner, end);
    if (outer < end) {
        outer = pl_clamp(end - block, inner, outer);
    }
    apply_gathered(&product, first, inner, buffer);
    if (outer > inner) {
        apply_rows(&product, state + (inner + stencil->shape.first[0]) * lanes, inner, outer);
    }
    apply_gathered(&product, outer, end, buffer);
}

void pl_row_stencil_apply(const struct pl_row_stencil *rows, const double *state, ptrdiff_t first,
                          ptrdiff_t end, double *buffer, struct pl_output out)
{
    pl_row_stencil_apply_varying(rows, NULL, state, first, end, buffer, out);
}
