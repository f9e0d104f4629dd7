/* The operations over a block of points: written once in blocks_body.h, and built for each
 * instruction set. A result has the same bits at every place in a block. */
#ifndef PINTLAB_FORMULA_BLOCKS_H
#define PINTLAB_FORMULA_BLOCKS_H

#include "formula/operation.h"

enum { PL_WIDEST = 8 }; /* doubles in the widest vector; a block has a multiple of that many */

/* Point j has values[j * stride]. With a stride of 0, `values` holds one number PL_WIDEST times. */
struct pl_operand {
    const double *values;
    size_t stride; /* 1 or 0 */
};

/* `out` may be an operand's values. */
typedef void pl_block_operation(const struct pl_operand operands[PL_MAX_OPERANDS], double *out,
                                size_t count);

struct pl_block_operations {
    pl_block_operation *operations[PL_OPERATION_COUNT]; /* NULL where the C library must serve */
    bool (*are_finite)(const double *values, size_t count);
};

extern const struct pl_block_operations pl_blocks_avx512, pl_blocks_avx2, pl_blocks_generic;

#endif
