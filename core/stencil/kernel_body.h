/* The kernels of kernels.h. The file that includes this defines
 *   KERNELS, NAME   the table to define, and its name
 *   LANES           doubles in a vector
 *   BLOCK, TAPS     output rows and weights (at most 10) that fit in the registers together
 *   FMA(a, b, c)    a * b + c on vectors */
#include "base/random.h"
#include "stencil/kernels.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));

INLINE vector broadcast(double x)
{
    return x - (vector){0};
}

/* Loads each input row once, and adds it to every output that it reaches. */
INLINE void accumulate(vector sums[BLOCK], const double *weights, size_t taps, const vector *in)
{
    /* Hidden from the compiler, which would else keep rows for the next call and spill the sums. */
    __asm__ volatile("" : "+r"(in), "+r"(weights));
    vector held[TAPS];
    UNROLL
    for (size_t k = 0; k < TAPS; k++) {
        held[k] = broadcast(k < taps ? weights[k] : 0);
    }
    UNROLL
    for (size_t r = 0; r < BLOCK + TAPS - 1; r++) {
        UNROLL
        for (size_t k = 0; k < TAPS; k++) {
            if (k < taps && k <= r && r - k < BLOCK) {
                sums[r - k] = FMA(held[k], in[r], sums[r - k]);
            }
        }
    }
}

INLINE void store(struct pl_output out, size_t row, vector sum)
{
    ((vector *)out.rows)[row] = sum;
}

INLINE void store_adding(struct pl_output out, size_t row, vector sum)
{
    store(out, row, FMA(broadcast(out.factor), ((const vector *)out.addend)[row], sum));
}

/* For rows >= BLOCK and count = groups * TAPS + rest. The last block may overlap its neighbour. */
INLINE void apply_blocks(const double *weights, size_t groups, size_t rest, const vector *in,
                         struct pl_output out, size_t rows)
{
    for (size_t next = 0; next < rows; next += BLOCK) {
        const size_t row = next + BLOCK <= rows ? next : rows - BLOCK;
        vector sums[BLOCK];
        UNROLL
        for (size_t r = 0; r < BLOCK; r++) {
            sums[r] = broadcast(0);
        }
        for (size_t k = 0; k < groups * TAPS; k += TAPS) {
            accumulate(sums, weights + k, TAPS, in + row + k);
        }
        accumulate(sums, weights + groups * TAPS, rest, in + row + groups * TAPS);
        if (out.addend == NULL) {
            UNROLL
            for (size_t r = 0; r < BLOCK; r++) {
                store(out, row + r, sums[r]);
            }
        } else {
            UNROLL
            for (size_t r = 0; r < BLOCK; r++) {
                store_adding(out, row + r, sums[r]);
            }
        }
    }
}

static void apply(const double *weights, size_t count, const double *in, struct pl_output out,
                  size_t rows)
{
    const vector *x = (const vector *)in;
    if (rows < BLOCK) {
        for (size_t r = 0; r < rows; r++) {
            vector sum = broadcast(0);
            for (size_t k = 0; k < count; k++) {
                sum = FMA(broadcast(weights[k]), x[r + k], sum);
            }
            if (out.addend == NULL) {
                store(out, r, sum);
            } else {
                store_adding(out, r, sum);
            }
        }
        return;
    }
    /* A constant `rest` lets the compiler keep everything in registers. */
#define WITH_REST(rest)                                                                            \
    if ((rest) < TAPS && count % TAPS == (rest)) {                                                 \
        apply_blocks(weights, count / TAPS, rest, x, out, rows);                                   \
    }
    WITH_REST(0) WITH_REST(1) WITH_REST(2) WITH_REST(3) WITH_REST(4);
    WITH_REST(5) WITH_REST(6) WITH_REST(7) WITH_REST(8) WITH_REST(9);
}

/* The newest value is added last, so that a row waits for only one FMA of the row before. */
INLINE vector recur_row(const vector *held, vector *past, size_t order, vector x)
{
    UNROLL
    for (size_t k = PL_MAX_RECURRENCE_ORDER; k > 0; k--) {
        if (k <= order) {
            x = FMA(held[k - 1], past[k - 1], x);
            past[k] = past[k - 1];
        }
    }
    past[0] = x;
    return x;
}

INLINE void recur_rows(const struct pl_recurrence *recurrence, size_t order, ptrdiff_t direction,
                       const vector *in, vector *out, size_t rows)
{
    vector held[PL_MAX_RECURRENCE_ORDER];
    vector past[PL_MAX_RECURRENCE_ORDER + 1] = {{0}};
    UNROLL
    for (size_t k = 0; k < PL_MAX_RECURRENCE_ORDER; k++) {
        held[k] = broadcast(recurrence->weights[k]);
    }
    for (ptrdiff_t r = -(ptrdiff_t)recurrence->warm_up; r < 0; r++) {
        recur_row(held, past, order, in[r * direction]);
    }
    for (ptrdiff_t r = 0; r < (ptrdiff_t)rows; r++) {
        out[r * direction] = recur_row(held, past, order, in[r * direction]);
    }
}

static void recur(const struct pl_recurrence *recurrence, ptrdiff_t direction, const double *in,
                  double *out, size_t rows)
{
#define WITH_ORDER(fixed)                                                                          \
    if (recurrence->order == (fixed)) {                                                            \
        recur_rows(recurrence, fixed, direction, (const vector *)in, (vector *)out, rows);         \
    }
    WITH_ORDER(0) WITH_ORDER(1) WITH_ORDER(2) WITH_ORDER(3) WITH_ORDER(4);
    WITH_ORDER(5) WITH_ORDER(6) WITH_ORDER(7) WITH_ORDER(8);
}

static void add(const struct pl_space *space, double a, const double *x, double *y)
{
    const size_t rows = space->length / LANES;
    _Pragma("GCC unroll 4") for (size_t r = 0; r < rows; r++)
    {
        ((vector *)y)[r] = FMA(broadcast(a), ((const vector *)x)[r], ((vector *)y)[r]);
    }
}

static double distance_squared(const struct pl_space *space, const double *x, const double *y)
{
    enum { CHAINS = 4 }; /* independent sums, which hide the latency of an FMA */
    const size_t rows = space->length / LANES;
    vector sums[CHAINS] = {{0}};
    for (size_t r = 0; r < rows; r += CHAINS) {
        UNROLL
        for (size_t c = 0; c < CHAINS; c++) {
            if (r + c < rows) {
                const vector difference = ((const vector *)x)[r + c] - ((const vector *)y)[r + c];
                sums[c] = FMA(difference, difference, sums[c]);
            }
        }
    }
    const vector total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    double sum = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        sum += total[lane];
    }
    return sum;
}

static void random_state(const struct pl_space *space, uint64_t seed, size_t n, double *x)
{
    enum { GROUP = 16 }; /* slots drawn together; the length is a multiple of 8 */
    const uint64_t key = pl_random_key(seed, n);
    const size_t lanes = space->lanes;
    const size_t length = space->length;
    uint32_t point[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        point[i] = (uint32_t)(i % lanes * space->rows + i / lanes);
    }
    const uint32_t group_rows = (uint32_t)(GROUP / lanes);
    uint32_t row = 0;
    size_t slot = 0;
    for (; slot + GROUP <= length; slot += GROUP, row += group_rows) {
#pragma omp simd
        for (size_t i = 0; i < GROUP; i++) {
            x[slot + i] = pl_random_uniform(key, point[i] + row);
        }
    }
    for (size_t i = 0; slot + i < length; i++) {
        x[slot + i] = pl_random_uniform(key, point[i] + row);
    }
    pl_state_clear_padding(space, x);
}

const struct pl_kernels KERNELS = {NAME,        LANES, BLOCK, apply, recur, add, distance_squared,
                                   random_state};
