/* Reading states from NumPy's .npy files: float64 or float32, in either byte order, stored by rows
 * or by columns. An array is read as rows: its last axis runs along a row, and the others number
 * the rows as in C. */
#ifndef PINTLAB_INPUT_NPY_H
#define PINTLAB_INPUT_NPY_H

#include "base/error.h"

#include <stdio.h>
#include <sys/types.h>

enum { PL_NPY_AXES = 4 }; /* time, y, x and the components */

struct pl_npy {
    FILE *stream; /* borrowed */
    size_t axes, shape[PL_NPY_AXES];
    size_t rows, columns;
    size_t value_bytes;
    bool is_swapped, is_by_columns;
    off_t start; /* of the values */
};

/* Reads the header, and checks that the file holds all the values that it promises. */
bool pl_npy_open(FILE *stream, struct pl_npy *npy, struct pl_error *error);

/* The rows first ... first + count - 1, one after another. */
bool pl_npy_rows(const struct pl_npy *npy, size_t first, size_t count, double *values,
                 struct pl_error *error);

#endif
