/* The vector kernels: written once in kernel_body.h, built for each instruction set, and chosen
 * at run time. A row is `lanes` doubles, one from each segment of the grid, so that a shift along
 * the grid is an aligned load of another row. */
#ifndef PINTLAB_OPERATOR_KERNELS_KERNELS_H
#define PINTLAB_OPERATOR_KERNELS_KERNELS_H

#include "operator/kernels/stage.h"
#include "stepper/stepper.h"

enum { PL_MAX_RECURRENCE_ORDER = 8 };

/* y_r = x_r + sum over k < order of weights[k] y_{r - 1 - k}, with r counted in its direction. */
struct pl_recurrence {
    size_t order;
    double weights[PL_MAX_RECURRENCE_ORDER];
    size_t warm_up; /* the rows after which its starting values no longer show */
};

enum { PL_CHAINS = 4 }; /* independent sums, which hide the latency of an FMA */

/* Where a kernel's rows go, and what is done with them on the way. The pointers are to whole
 * states, in which the kernel's first row is `offset` doubles on. */
struct pl_output {
    double *rows;
    size_t offset;
    struct pl_fused fused;
    double *squares; /* with fused.other: PL_CHAINS rows of sums, to which the rows add in turn */
};

/* The same, `offset` doubles further on. */
static inline struct pl_output pl_output_from(struct pl_output out, size_t offset)
{
    out.offset += offset;
    return out;
}

/* A band matrix in each lane. Its entry (r, r + k - below) is row r (below + 1 + above) + k of
 * `entries`, and is zero if that column lies outside the matrix. */
struct pl_lane_bands {
    double *entries;
    size_t below, above, rows;
};

struct pl_multiple {
    double factor;
    const double *rows;
};

/* A piece of a product of matrices: sum i gets factors[k][i] times rows[k], for each k in turn. */
enum { PL_TILE = 4 };
struct pl_tile {
    double factors[PL_TILE][PL_TILE];
    const double *rows[PL_TILE]; /* need not be aligned */
};

struct pl_kernels {
    const char *name;
    size_t lanes;
    size_t block; /* the rows that `apply` holds in registers */
    /* Row r of `out` is the sum of weights[k] times row r + k of `in`, added in the order of k. */
    void (*apply)(const double *weights, size_t count, const double *in,
                  const struct pl_output *out, size_t rows);
    /* Runs in `direction` (1 or -1) from warm_up rows before `in`. `out` may be `in`. */
    void (*recur)(const struct pl_recurrence *recurrence, ptrdiff_t direction, const double *in,
                  double *out, size_t rows);
    /* As `apply`, where each value has its own weights: rows r count + k of `weights`.
     * out.rows may be `in`. */
    void (*apply_diagonals)(const double *weights, size_t count, const double *in,
                            const struct pl_output *out, size_t rows);
    /* Row r count of `weights` becomes `constant` plus the two multiples of their rows r. */
    void (*fill_diagonal)(double constant, const struct pl_multiple terms[2], double *weights,
                          size_t count, size_t rows);
    /* `entries` holds `count` windows, each a start and `width` weights. out[i stride] is the sum
     * of window i's weights[k] times in[start + k]. Reads up to a vector past each window. */
    void (*apply_windows)(const double *entries, size_t width, const double *in, double *out,
                          size_t stride, size_t count);
    /* LU factors in place, without pivoting; and the solution from them. `out` may be `in`. */
    void (*factor)(struct pl_lane_bands bands);
    void (*substitute)(struct pl_lane_bands bands, const double *in, double *out);
    /* `in` plus the multiples, in their order. `out` may be `in`. */
    void (*combine)(const double *in, const struct pl_multiple *multiples, size_t count,
                    double *out, size_t rows);
    /* out[j] becomes the stage's value at first + j, for j < count. `count` is at least `lanes`,
     * and `out` overlaps no input. A value's bits do not depend on its place in the call. */
    void (*stage)(const struct pl_stage *stage, size_t first, size_t count, double *out);
    /* Adds to PL_TILE sums, which lie `stride` doubles apart. */
    void (*add_tile)(const struct pl_tile *tile, double *sums, size_t stride, size_t rows);
    /* The sum of an output's squares, with the bits of `distance_squared`. */
    double (*sum_squares)(const double *squares);
    /* The algebra of a space with one lane or `lanes`. */
    void (*add)(const struct pl_space *space, double a, const double *x, double *y);
    double (*distance_squared)(const struct pl_space *space, const double *x, const double *y);
    void (*random)(const struct pl_space *space, uint64_t seed, size_t n, double *x);
};

extern const struct pl_kernels pl_kernels_avx512, pl_kernels_avx2, pl_kernels_generic;

/* The sets that this machine runs and PINTLAB_SIMD allows, best first; NULL past the last. */
const struct pl_kernels *pl_kernels_at(size_t index);

/* A space with one lane or kernels->lanes. */
struct pl_space pl_kernels_space(const struct pl_kernels *kernels, struct pl_grid grid,
                                 size_t lanes);

#endif
