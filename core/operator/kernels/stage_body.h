/* The kernel `stage`, which is a part of kernel_body.h. A stage is added up in sweeps over its
 * output. A sweep takes a few multiples and a few weights of one term, which stay in registers, or
 * two whole terms that are alike but for their axes. Most stages need a single sweep. */

enum { SWEEP_MULTIPLES = 3, SWEEP_TAPS = 5 };

/* clang unrolls these short loops by itself. With the pragma it would do so before it knows their
 * length, and take minutes to compile. */
#ifdef __clang__
#define UNROLL_SHORT
#else
#define UNROLL_SHORT UNROLL
#endif

/* Its pointers are to the values at the first output. */
struct sweep {
    const double *in;
    double constant;
    struct pl_multiple multiples[SWEEP_MULTIPLES];
    size_t multiple_count;
    struct pl_stage_term terms[2];
    bool has_pair; /* else only the first term counts */
    double centre; /* for a plain pair: the weight of in[j] beyond that in the first term */
    size_t count;
    double *out;
};

/* The offset of the first weight of an upwind stencil of the usual kind. */
INLINE ptrdiff_t upwind_first(size_t taps)
{
    return -(ptrdiff_t)((taps + 1) / 2);
}

/* A term's part of a sweep. Weight k is for the value that lies shifts[k] away. */
struct taps {
    vector weights[SWEEP_TAPS];
    ptrdiff_t shifts[SWEEP_TAPS];
    size_t count;
};

/* In a plain pair, the first term has all the weight of the centre, and the second skips it. */
INLINE struct taps taps_of(const struct sweep *sweep, size_t i, size_t count, bool is_plain_pair)
{
    const struct pl_stage_term *term = &sweep->terms[i];
    const bool skips = is_plain_pair && i == 1;
    struct taps taps = {.count = skips ? count - 1 : count};
    UNROLL_SHORT
    for (size_t k = 0; k < taps.count; k++) {
        const size_t index = skips && term->first + (ptrdiff_t)k >= 0 ? k + 1 : k;
        const ptrdiff_t offset = term->first + (ptrdiff_t)index;
        const double weight = term->factor * term->weights[index];
        taps.weights[k] = broadcast(is_plain_pair && offset == 0 ? weight + sweep->centre : weight);
        taps.shifts[k] = offset * term->stride;
    }
    return taps;
}

/* x in the lanes where a < 0, and y in the others. */
INLINE vector if_negative(vector a, vector x, vector y)
{
#ifdef IF_NEGATIVE
    return IF_NEGATIVE(a, x, y);
#else
    const bits mask = a < 0;
    return (vector)(((bits)x & mask) | ((bits)y & ~mask));
#endif
}

/* `sum` plus a term's values at `in` and `velocity`. */
INLINE vector add_term(vector sum, enum pl_term_kind kind, const struct taps *taps,
                       const double *in, const double *velocity)
{
    vector part = kind == PL_TERM_UPWIND ? broadcast(0) : sum;
    UNROLL_SHORT
    for (size_t k = 0; k < taps->count; k++) {
        vector value = load_unaligned(in + taps->shifts[k]);
        if (kind == PL_TERM_UPWIND) {
            value =
                if_negative(load_unaligned(velocity), load_unaligned(in - taps->shifts[k]), value);
        } else if (kind == PL_TERM_FLUX) {
            value *= load_unaligned(velocity + taps->shifts[k]);
        }
        part = FMA(taps->weights[k], value, part);
    }
    if (kind == PL_TERM_UPWIND) {
        part = FMA((vector)((bits)load_unaligned(velocity) & INT64_MAX), part, sum);
    }
    return part;
}

/* The same for an upwind stencil of the usual kind, which shares its loads with its mirror image.
 */
INLINE vector add_usual_upwind(vector sum, const struct taps *taps, ptrdiff_t stride,
                               const double *in, vector centre, const double *velocity)
{
    const ptrdiff_t reach = -upwind_first(taps->count);
    vector window[SWEEP_TAPS + 2];
    UNROLL_SHORT
    for (ptrdiff_t k = -reach; k <= reach; k++) {
        vector value = k == 0 ? centre : load_unaligned(in + k * stride);
        PIN(value);
        window[reach + k] = value;
    }
    vector speed = load_unaligned(velocity), part = broadcast(0);
    PIN(speed);
    UNROLL_SHORT
    for (ptrdiff_t k = 0; k < (ptrdiff_t)taps->count; k++) {
        part =
            FMA(taps->weights[k],
                k == reach ? centre : if_negative(speed, window[2 * reach - k], window[k]), part);
    }
    return FMA((vector)((bits)speed & INT64_MAX), part, sum);
}

INLINE void sweep_as(struct sweep sweep, enum pl_term_kind kind, size_t terms, size_t count,
                     size_t multiples)
{
    struct taps taps[2];
    UNROLL_SHORT
    for (size_t i = 0; i < terms; i++) {
        taps[i] = taps_of(&sweep, i, count, terms == 2 && kind == PL_TERM_PLAIN);
    }
    for (size_t j = 0; j < sweep.count; j += LANES) {
        const double *in = sweep.in + j;
        vector sum = broadcast(sweep.constant);
        UNROLL_SHORT
        for (size_t i = 0; i < multiples; i++) {
            const struct pl_multiple multiple = sweep.multiples[i];
            sum = FMA(broadcast(multiple.factor), load_unaligned(multiple.rows + j), sum);
        }
        UNROLL_SHORT
        for (size_t i = 0; i < terms; i++) {
            const struct pl_stage_term *term = &sweep.terms[i];
            const double *velocity = kind == PL_TERM_PLAIN ? NULL : term->velocity + j;
            sum = terms == 2 && kind == PL_TERM_UPWIND
                      ? add_usual_upwind(sum, &taps[i], term->stride, in, load_unaligned(in),
                                         velocity)
                      : add_term(sum, kind, &taps[i], in, velocity);
        }
        memcpy(sweep.out + j, &sum, sizeof sum);
    }
}

/* These four turn the sweep's sizes into constants, so that the compiler can unroll its loops. */
INLINE void sweep_with_taps(const struct sweep *sweep, enum pl_term_kind kind, size_t terms,
                            size_t taps)
{
#define WITH_MULTIPLES(fixed)                                                                      \
    if (sweep->multiple_count == (fixed)) {                                                        \
        sweep_as(*sweep, kind, terms, taps, fixed);                                                \
    }
    WITH_MULTIPLES(0) WITH_MULTIPLES(1) WITH_MULTIPLES(2) WITH_MULTIPLES(3);
}

INLINE void sweep_of_kind(const struct sweep *sweep, enum pl_term_kind kind, size_t terms)
{
#define WITH_WEIGHTS(fixed)                                                                        \
    if (sweep->terms[0].count == (fixed)) {                                                        \
        sweep_with_taps(sweep, kind, terms, fixed);                                                \
    }
    WITH_WEIGHTS(1) WITH_WEIGHTS(2) WITH_WEIGHTS(3) WITH_WEIGHTS(4) WITH_WEIGHTS(5);
}

INLINE void sweep_with_terms(const struct sweep *sweep, size_t terms)
{
    if (sweep->terms[0].kind == PL_TERM_PLAIN) {
        sweep_of_kind(sweep, PL_TERM_PLAIN, terms);
    } else if (sweep->terms[0].kind == PL_TERM_UPWIND) {
        sweep_of_kind(sweep, PL_TERM_UPWIND, terms);
    } else {
        sweep_of_kind(sweep, PL_TERM_FLUX, terms);
    }
}

static void take_sweep(const struct sweep *sweep)
{
    if (sweep->terms[0].count == 0) {
        sweep_with_taps(sweep, PL_TERM_PLAIN, 0, 0);
    } else if (sweep->has_pair) {
        sweep_with_terms(sweep, 2);
    } else {
        sweep_with_terms(sweep, 1);
    }
}

/* Whether one sweep can take both terms. */
static bool are_pair(const struct pl_stage_term terms[2])
{
    const bool alike = terms[0].kind == terms[1].kind && terms[0].count == terms[1].count &&
                       terms[0].first == terms[1].first && terms[0].stride != terms[1].stride &&
                       terms[0].stride != -terms[1].stride;
    const ptrdiff_t first = terms[0].first;
    const size_t count = terms[0].count;
    return alike && count <= SWEEP_TAPS &&
           (terms[0].kind == PL_TERM_UPWIND ? first == upwind_first(count)
                                            : first <= 0 && first + (ptrdiff_t)count > 0);
}

/* Gathers a plain pair's weight of the centre, also from the last multiple if that is of `in`. */
static void merge_centre(struct sweep *sweep)
{
    const struct pl_stage_term *second = &sweep->terms[1];
    sweep->centre = second->factor * second->weights[-second->first];
    if (sweep->multiple_count > 0 &&
        sweep->multiples[sweep->multiple_count - 1].rows == sweep->in) {
        sweep->centre += sweep->multiples[--sweep->multiple_count].factor;
    }
}

/* As many of a term's weights as a sweep holds, after those `taken`, for the outputs from `first`
 * on. */
static struct pl_stage_term part_of(struct pl_stage_term term, size_t taken, size_t first)
{
    term.first += (ptrdiff_t)taken;
    term.weights += taken;
    term.count = pl_least(term.count - taken, SWEEP_TAPS);
    term.velocity = term.kind == PL_TERM_PLAIN ? NULL : term.velocity + first;
    return term;
}

/* `count` is a multiple of LANES. */
static void take_sweeps(const struct pl_stage *stage, size_t first, size_t count, double *out)
{
    struct sweep sweep = {stage->in + first, stage->constant, .count = count};
    sweep.out = out;
    size_t multiple = 0;
    size_t term = 0;
    size_t taken = 0; /* of that term's weights */
    do {
        while (multiple < stage->multiple_count && sweep.multiple_count < SWEEP_MULTIPLES) {
            const struct pl_multiple next = stage->multiples[multiple++];
            sweep.multiples[sweep.multiple_count++] =
                (struct pl_multiple){next.factor, next.rows + first};
        }
        sweep.terms[0].count = 0;
        sweep.has_pair = term + 1 < stage->term_count && are_pair(stage->terms + term);
        if (sweep.has_pair) {
            sweep.terms[0] = part_of(stage->terms[term++], 0, first);
            sweep.terms[1] = part_of(stage->terms[term++], 0, first);
            if (sweep.terms[0].kind == PL_TERM_PLAIN) {
                merge_centre(&sweep);
            }
        } else if (term < stage->term_count) {
            sweep.terms[0] = part_of(stage->terms[term], taken, first);
            taken += sweep.terms[0].count;
            if (taken == stage->terms[term].count) {
                term++;
                taken = 0;
            }
        }
        take_sweep(&sweep);
        sweep.constant = 0; /* the next sweep adds to this one's result */
        sweep.multiples[0] = (struct pl_multiple){1, out};
        sweep.multiple_count = 1;
    } while (multiple < stage->multiple_count || term < stage->term_count);
}

/* Values that do not fill a vector are computed together with some of those before them. */
static void take_stage(const struct pl_stage *stage, size_t first, size_t count, double *out)
{
    take_sweeps(stage, first, count - count % LANES, out);
    if (count % LANES != 0) {
        take_sweeps(stage, first + count - LANES, LANES, out + count - LANES);
    }
}
