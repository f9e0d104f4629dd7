/* The kernels for matrices whose rows differ. It is a part of kernel_body.h. */

typedef int64_t bits __attribute__((vector_size(LANES * sizeof(double))));
typedef double pair __attribute__((vector_size(2 * sizeof(double))));

INLINE double sum_of_lanes(vector x)
{
    pair pairs[LANES / 2];
    memcpy(pairs, &x, sizeof x);
    UNROLL
    for (size_t half = LANES / 4; half > 0; half /= 2) {
        UNROLL
        for (size_t i = 0; i < half; i++) {
            pairs[i] += pairs[i + half];
        }
    }
    return pairs[0][0] + pairs[0][1];
}

/* A window is `whole` vectors, and then the lanes of one more that `mask` keeps. */
INLINE void apply_windows_of(const double *entries, size_t width, size_t whole, bits mask,
                             const double *in, double *out, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++, entries += width + 1) {
        const double *weights = entries + 1;
        const double *x = in + (ptrdiff_t)entries[0];
        const vector last =
            load_unaligned(weights + whole * LANES) * load_unaligned(x + whole * LANES);
        vector sum = (vector)((bits)last & mask);
        size_t k = 0;
        if (whole / PL_CHAINS >= 2) {
            vector sums[PL_CHAINS] = {sum};
            const size_t round = (size_t)PL_CHAINS * LANES;
            for (; k + round <= whole * LANES; k += round) {
                UNROLL
                for (size_t c = 0; c < PL_CHAINS; c++) {
                    sums[c] = FMA(load_unaligned(weights + k + c * LANES),
                                  load_unaligned(x + k + c * LANES), sums[c]);
                }
            }
            sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        }
        for (; k < whole * LANES; k += LANES) {
            sum = FMA(load_unaligned(weights + k), load_unaligned(x + k), sum);
        }
        out[i * stride] = sum_of_lanes(sum);
    }
}

static void apply_windows(const double *entries, size_t width, const double *in, double *out,
                          size_t stride, size_t count)
{
    const size_t whole = (width - 1) / LANES;
    bits mask = {0};
    for (size_t lane = 0; lane < LANES; lane++) {
        mask[lane] = whole * LANES + lane < width ? -1 : 0;
    }
    if (whole == 1) { /* the usual widths, with their loops unrolled */
        apply_windows_of(entries, width, 1, mask, in, out, stride, count);
    } else if (whole == 2) {
        apply_windows_of(entries, width, 2, mask, in, out, stride, count);
    } else {
        apply_windows_of(entries, width, whole, mask, in, out, stride, count);
    }
}

/* The input rows slide through registers, so that an FMA needs one load: that of its weight. */
INLINE void apply_diagonals_of(const vector *weights, size_t count, const vector *in,
                               struct pl_output out, size_t row, size_t block)
{
    vector sums[BLOCK];
    vector window[BLOCK];
    UNROLL
    for (size_t r = 0; r < block; r++) {
        window[r] = in[row + r];
        sums[r] = weights[(row + r) * count] * window[r];
    }
    for (size_t k = 1; k < count; k++) {
        UNROLL
        for (size_t r = 0; r < block; r++) {
            window[r] = r + 1 < block ? window[r + 1] : in[row + r + k];
            sums[r] = FMA(weights[(row + r) * count + k], window[r], sums[r]);
        }
    }
    store(out, row, sums, block);
}

static void apply_diagonals(const double *weights, size_t count, const double *in,
                            const struct pl_output *output, size_t rows)
{
    enum { TOGETHER = REGISTERS / 4 };
    const struct pl_output out = *output;
    size_t row = 0;
    for (; row + TOGETHER <= rows; row += TOGETHER) {
        apply_diagonals_of((const vector *)weights, count, (const vector *)in, out, row, TOGETHER);
    }
    for (; row < rows; row++) {
        apply_diagonals_of((const vector *)weights, count, (const vector *)in, out, row, 1);
    }
}

static void fill_diagonal(double constant, const struct pl_multiple terms[2], double *weights,
                          size_t count, size_t rows)
{
    const struct pl_multiple first = terms[0];
    const struct pl_multiple second = terms[1];
    for (size_t r = 0; r < rows; r++) {
        const vector sum =
            FMA(broadcast(first.factor), ((const vector *)first.rows)[r], broadcast(constant));
        ((vector *)weights)[r * count] =
            FMA(broadcast(second.factor), ((const vector *)second.rows)[r], sum);
    }
}

/* A row of the factors holds that of L over its pivot, the pivot's reciprocal, and that of U. */
static void factor(struct pl_lane_bands bands)
{
    const size_t count = bands.below + 1 + bands.above;
    for (size_t r = 0; r < bands.rows; r++) {
        vector *row = (vector *)bands.entries + r * count;
        const vector reciprocal = broadcast(1) / row[bands.below];
        for (size_t k = 0; k < count; k++) {
            row[k] *= reciprocal;
        }
        row[bands.below] = reciprocal;
        for (size_t i = 1; i <= bands.below && r + i < bands.rows; i++) {
            vector *later = row + i * count + bands.below - i;
            for (size_t k = 1; k <= bands.above; k++) {
                later[k] = FMA(-later[0], row[bands.below + k], later[k]);
            }
        }
    }
}

/* The newest value stays in a register and is taken last, so that a row waits for one FMA. */
static void substitute(struct pl_lane_bands bands, const double *in, double *out)
{
    const size_t count = bands.below + 1 + bands.above;
    const vector *pivots = (const vector *)bands.entries + bands.below;
    vector *y = (vector *)out;
    vector newest = {0};
    for (size_t r = 0; r < bands.rows; r++) {
        const vector *pivot = pivots + r * count;
        vector sum = *pivot * ((const vector *)in)[r];
        for (size_t i = pl_least(bands.below, r); i > 1; i--) {
            sum = FMA(-*(pivot - i), y[r - i], sum);
        }
        if (bands.below > 0) {
            sum = FMA(-pivot[-1], newest, sum);
        }
        y[r] = newest = sum;
    }
    for (size_t r = bands.rows - 1; bands.above > 0 && r-- > 0;) {
        const vector *pivot = pivots + r * count;
        vector sum = y[r];
        for (size_t i = pl_least(bands.above, bands.rows - 1 - r); i > 1; i--) {
            sum = FMA(-pivot[i], y[r + i], sum);
        }
        y[r] = newest = FMA(-pivot[1], newest, sum);
    }
}
