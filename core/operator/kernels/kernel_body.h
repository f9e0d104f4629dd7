/* The kernels of kernels.h. The file that includes this defines
 *   KERNELS, NAME   the table to define, and its name
 *   LANES           doubles in a vector
 *   REGISTERS       vector registers
 *   BLOCK, TAPS     output rows and weights (at most MOST_HELD) that fit in them together
 *   FMA(a, b, c)    a * b + c on vectors
 *   IF_NEGATIVE(a, x, y)  optional: x in the lanes where a < 0, and y in the others
 *   PIN(x)          makes the compiler have the vector x in a register here; may do nothing */
#include "base/minmax.h"
#include "base/random.h"
#include "operator/kernels/kernels.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")

enum { MOST_HELD = 10 }; /* weights in registers at once */
enum { LINE = 8 };       /* doubles in a cache line */

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));

INLINE vector broadcast(double x)
{
    return x - (vector){0};
}

INLINE vector load_unaligned(const double *values)
{
    vector x;
    memcpy(&x, values, sizeof x);
    return x;
}

INLINE void hold(vector held[MOST_HELD], const double *weights, size_t taps)
{
    UNROLL
    for (size_t k = 0; k < MOST_HELD; k++) {
        held[k] = broadcast(k < taps ? weights[k] : 0);
    }
}

/* Loads each input row once, and adds it to each of the `block` sums that it reaches. */
INLINE void accumulate(vector sums[BLOCK], size_t block, bool starts, const vector *held,
                       size_t taps, const vector *in)
{
    /* Hidden from the compiler, which would else keep rows for the next call and spill the sums. */
    __asm__ volatile("" : "+r"(in));
    UNROLL
    for (size_t r = 0; r < BLOCK + MOST_HELD - 1; r++) {
        if (taps > 0 && r < block + taps - 1) {
            vector row = in[r];
            PIN(row);
            UNROLL
            for (size_t k = 0; k < MOST_HELD; k++) {
                if (k < taps && k <= r && r - k < block) {
                    if (starts && k == 0) {
                        sums[r] = held[0] * row;
                    } else {
                        sums[r - k] = FMA(held[k], row, sums[r - k]);
                    }
                    PIN(sums[r - k]);
                }
            }
        }
    }
}

INLINE void store(struct pl_output out, size_t row, vector sums[BLOCK], size_t block)
{
    row += out.offset / LANES;
    if (out.fused.addend != NULL) {
        const vector *addend = (const vector *)out.fused.addend + row;
        UNROLL
        for (size_t r = 0; r < block; r++) {
            sums[r] = FMA(broadcast(out.fused.factor), addend[r], sums[r]);
        }
    }
    vector *rows = (vector *)out.rows + row;
    UNROLL
    for (size_t r = 0; r < block; r++) {
        rows[r] = sums[r];
    }
    if (out.fused.upcoming != NULL) {
        UNROLL
        for (size_t i = 0; i < block * LANES; i += LINE) {
            __builtin_prefetch(out.fused.upcoming + row * LANES + i, 0, 2);
        }
    }
    if (out.fused.total != NULL) {
        vector *total = (vector *)out.fused.total + row;
        UNROLL
        for (size_t r = 0; r < block; r++) {
            total[r] += sums[r];
        }
    }
    if (out.fused.other != NULL) {
        const vector *other = (const vector *)out.fused.other + row;
        UNROLL
        for (size_t c = 0; c < pl_least(block, PL_CHAINS); c++) {
            vector *kept = (vector *)out.squares + (row + c) % PL_CHAINS;
            vector square = *kept;
            UNROLL
            for (size_t r = c; r < block; r += PL_CHAINS) {
                const vector difference = sums[r] - other[r];
                square = FMA(difference, difference, square);
            }
            *kept = square;
        }
    }
}

/* Whether a row may be stored twice, so that the last block can overlap the one before. */
INLINE bool only_stores(struct pl_output out)
{
    return out.fused.addend == NULL && out.fused.total == NULL && out.fused.other == NULL &&
           out.fused.upcoming == NULL;
}

/* All weights stay in registers, and the sums get the rest. This needs the fewest instructions,
 * which matters most on a core that runs two threads. */
INLINE size_t apply_narrow(const double *weights, size_t count, const vector *in,
                           struct pl_output out, size_t rows)
{
    const size_t block = pl_least(REGISTERS - 1 - count, BLOCK);
    vector held[MOST_HELD];
    hold(held, weights, count);
    const size_t end = only_stores(out) && rows >= block ? rows : rows - rows % block;
    for (size_t next = 0; next < end; next += block) {
        const size_t row = only_stores(out) ? pl_least(next, rows - block) : next;
        vector sums[BLOCK];
        accumulate(sums, block, true, held, count, in + row);
        store(out, row, sums, block);
    }
    return end;
}

/* The sums stay in registers, and the weights pass through: `rest`, then TAPS at a time. */
INLINE size_t apply_wide(const double *weights, size_t count, size_t rest, const vector *in,
                         struct pl_output out, size_t rows)
{
    const size_t end = only_stores(out) && rows >= BLOCK ? rows : rows - rows % BLOCK;
    for (size_t next = 0; next < end; next += BLOCK) {
        const size_t row = only_stores(out) ? pl_least(next, rows - BLOCK) : next;
        vector sums[BLOCK];
        vector held[MOST_HELD];
        __asm__ volatile("" : "+r"(weights));
        hold(held, weights, rest);
        accumulate(sums, BLOCK, true, held, rest, in + row);
        for (size_t k = rest; k < count; k += TAPS) {
            hold(held, weights + k, TAPS);
            accumulate(sums, BLOCK, false, held, TAPS, in + row + k);
        }
        store(out, row, sums, BLOCK);
    }
    return end;
}

/* Returns the rows that it has done in blocks. Only with constant sizes can the compiler keep
 * everything in registers. */
INLINE size_t apply_to_blocks(const double *weights, size_t count, const vector *in,
                              struct pl_output out, size_t rows)
{
    size_t done = 0;
#define WITH_TAPS(taps)                                                                            \
    if (count == (taps)) {                                                                         \
        done = apply_narrow(weights, taps, in, out, rows);                                         \
    } else if ((taps) <= TAPS && count > MOST_HELD && (count - 1) % TAPS + 1 == (taps)) {          \
        done = apply_wide(weights, count, taps, in, out, rows);                                    \
    }
    WITH_TAPS(1) WITH_TAPS(2) WITH_TAPS(3) WITH_TAPS(4) WITH_TAPS(5);
    WITH_TAPS(6) WITH_TAPS(7) WITH_TAPS(8) WITH_TAPS(9) WITH_TAPS(10);
    return done;
}

/* Most steps only store their rows, and get loops that test for nothing else. */
static void apply(const double *weights, size_t count, const double *in,
                  const struct pl_output *output, size_t rows)
{
    const vector *x = (const vector *)in;
    const struct pl_output out = *output;
    size_t row = only_stores(out)
                     ? apply_to_blocks(weights, count, x,
                                       (struct pl_output){.rows = out.rows + out.offset}, rows)
                     : apply_to_blocks(weights, count, x, out, rows);
    for (; row < rows; row++) {
        vector sums[BLOCK];
        sums[0] = broadcast(weights[0]) * x[row];
        for (size_t k = 1; k < count; k++) {
            sums[0] = FMA(broadcast(weights[k]), x[row + k], sums[0]);
        }
        store(out, row, sums, 1);
    }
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

INLINE void combine_rows(const vector *in, const struct pl_multiple *multiples, size_t count,
                         vector *out, size_t rows)
{
    struct pl_multiple held[4]; /* copies, which a store to `out` cannot change */
    if (count <= 4) {
        multiples = memcpy(held, multiples, count * sizeof *held);
    }
    for (size_t r = 0; r < rows; r++) {
        vector sum = in[r];
        _Pragma("GCC unroll 4") for (size_t k = 0; k < count; k++)
        {
            sum = FMA(broadcast(multiples[k].factor), ((const vector *)multiples[k].rows)[r], sum);
        }
        out[r] = sum;
    }
}

static void combine(const double *in, const struct pl_multiple *multiples, size_t count,
                    double *out, size_t rows)
{
#define WITH_COUNT(condition, fixed)                                                               \
    if (condition) {                                                                               \
        combine_rows((const vector *)in, multiples, fixed, (vector *)out, rows);                   \
    }
    WITH_COUNT(count == 1, 1) WITH_COUNT(count == 2, 2) WITH_COUNT(count == 3, 3);
    WITH_COUNT(count == 4, 4) WITH_COUNT(count == 0 || count > 4, count);
}

static void add_tile(const struct pl_tile *tile, double *sums, size_t stride, size_t rows)
{
    const struct pl_tile held = *tile; /* a copy, which a store to a sum cannot change */
    for (size_t j = 0; j < rows * LANES; j += LANES) {
        vector terms[PL_TILE];
        UNROLL
        for (size_t k = 0; k < PL_TILE; k++) {
            terms[k] = load_unaligned(held.rows[k] + j);
        }
        UNROLL
        for (size_t i = 0; i < PL_TILE; i++) {
            vector sum = *(vector *)(sums + i * stride + j);
            UNROLL
            for (size_t k = 0; k < PL_TILE; k++) {
                sum = FMA(broadcast(held.factors[k][i]), terms[k], sum);
            }
            *(vector *)(sums + i * stride + j) = sum;
        }
    }
}

static void add(const struct pl_space *space, double a, const double *x, double *y)
{
    const size_t rows = space->length / LANES;
    _Pragma("GCC unroll 4") for (size_t r = 0; r < rows; r++)
    {
        ((vector *)y)[r] = FMA(broadcast(a), ((const vector *)x)[r], ((vector *)y)[r]);
    }
}

static double sum_squares(const double *squares)
{
    const vector *sums = (const vector *)squares;
    const vector total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    double sum = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        sum += total[lane];
    }
    return sum;
}

static double distance_squared(const struct pl_space *space, const double *x, const double *y)
{
    const size_t rows = space->length / LANES;
    vector sums[PL_CHAINS] = {{0}};
    for (size_t r = 0; r < rows; r += PL_CHAINS) {
        UNROLL
        for (size_t c = 0; c < PL_CHAINS; c++) {
            if (r + c < rows) {
                const vector difference = ((const vector *)x)[r + c] - ((const vector *)y)[r + c];
                sums[c] = FMA(difference, difference, sums[c]);
            }
        }
    }
    return sum_squares((const double *)sums);
}

static void random_state(const struct pl_space *space, uint64_t seed, size_t n, double *x)
{
    enum { GROUP = 16 }; /* values drawn together; the length is a multiple of 8 */
    const uint64_t key = pl_random_key(seed, n);
    const size_t lanes = space->lanes;
    const size_t length = space->length;
    uint32_t point[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        point[i] = (uint32_t)(i % lanes * space->rows + i / lanes);
    }
    const uint32_t group_rows = (uint32_t)(GROUP / lanes);
    uint32_t row = 0;
    size_t start = 0;
    for (; start + GROUP <= length; start += GROUP, row += group_rows) {
#pragma omp simd
        for (size_t i = 0; i < GROUP; i++) {
            x[start + i] = pl_random_uniform(key, point[i] + row);
        }
    }
    for (size_t i = 0; start + i < length; i++) {
        x[start + i] = pl_random_uniform(key, point[i] + row);
    }
    pl_state_clear_padding(space, x);
}

#include "operator/kernels/varying_body.h"

#include "operator/kernels/stage_body.h"

const struct pl_kernels KERNELS = {.name = NAME,
                                   .lanes = LANES,
                                   .block = BLOCK,
                                   .apply = apply,
                                   .recur = recur,
                                   .apply_diagonals = apply_diagonals,
                                   .fill_diagonal = fill_diagonal,
                                   .apply_windows = apply_windows,
                                   .factor = factor,
                                   .substitute = substitute,
                                   .combine = combine,
                                   .stage = take_stage,
                                   .add_tile = add_tile,
                                   .sum_squares = sum_squares,
                                   .add = add,
                                   .distance_squared = distance_squared,
                                   .random = random_state};
