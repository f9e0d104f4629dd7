/* The kernel `stage`, which is a part of kernel_body.h. A stage is added up in sweeps over its
 * output. A sweep takes a few multiples and a few weights of one term, which stay in registers, or
 * two whole terms that are alike, as those along x and y are. Most stages need a single sweep. */

enum { SWEEP_MULTIPLES = 3, SWEEP_TAPS = 5 };

/* Its pointers are to the values at the first output. */
struct sweep {
    const double *in;
    double constant;
    struct pl_multiple multiples[SWEEP_MULTIPLES];
    size_t multiple_count;
    struct pl_stage_term terms[2];
    bool has_pair; /* else only the first term counts */
    size_t count;
    double *out;
};

/* What a term multiplies by the weight whose offset is `shift` values away. */
INLINE vector tap(enum pl_term_kind kind, const double *in, const double *velocity, ptrdiff_t shift)
{
    const vector value = load_unaligned(in + shift);
    if (kind == PL_TERM_UPWIND) {
        const bits mirrored = load_unaligned(velocity) < 0;
        return (vector)(((bits)value & ~mirrored) | ((bits)load_unaligned(in - shift) & mirrored));
    }
    if (kind == PL_TERM_FLUX) {
        return value * load_unaligned(velocity + shift);
    }
    return value;
}

/* The offset of the first weight of an upwind stencil of the usual kind. */
INLINE ptrdiff_t upwind_first(size_t taps)
{
    return -(ptrdiff_t)((taps + 1) / 2);
}

/* `sum` plus a term's values from j on. */
INLINE vector add_term(vector sum, const struct pl_stage_term *term, const vector *weights,
                       const double *in, size_t j)
{
    const double *velocity = term->kind == PL_TERM_PLAIN ? NULL : term->velocity + j;
    vector part = sum; /* which the speed then multiplies, in an upwind term */
    if (term->kind == PL_TERM_UPWIND) {
        part = broadcast(0);
    }
    UNROLL
    for (size_t k = 0; k < term->count; k++) {
        const ptrdiff_t shift = (term->first + (ptrdiff_t)k) * term->stride;
        part = FMA(weights[k], tap(term->kind, in + j, velocity, shift), part);
    }
    if (term->kind == PL_TERM_UPWIND) {
        part = FMA((vector)((bits)load_unaligned(velocity) & INT64_MAX), part, sum);
    }
    return part;
}

INLINE void sweep_as(struct sweep sweep, enum pl_term_kind kind, size_t terms, size_t taps,
                     size_t multiples)
{
    vector weights[2][SWEEP_TAPS];
    UNROLL
    for (size_t i = 0; i < terms; i++) {
        struct pl_stage_term *term = &sweep.terms[i];
        term->kind = kind;
        term->count = taps;
        if (terms == 2 && kind == PL_TERM_UPWIND) {
            term->first = upwind_first(taps); /* so the stencil and its mirror image share loads */
        }
        UNROLL
        for (size_t k = 0; k < taps; k++) {
            weights[i][k] = broadcast(term->factor * term->weights[k]);
        }
    }
    for (size_t j = 0; j < sweep.count; j += LANES) {
        vector sum = broadcast(sweep.constant);
        UNROLL
        for (size_t i = 0; i < multiples; i++) {
            const struct pl_multiple multiple = sweep.multiples[i];
            sum = FMA(broadcast(multiple.factor), load_unaligned(multiple.rows + j), sum);
        }
        UNROLL
        for (size_t i = 0; i < terms; i++) {
            sum = add_term(sum, &sweep.terms[i], weights[i], sweep.in, j);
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
static bool are_alike(const struct pl_stage_term terms[2])
{
    const size_t taps = terms[0].count;
    return terms[0].kind == terms[1].kind && taps == terms[1].count && taps <= SWEEP_TAPS &&
           (terms[0].kind != PL_TERM_UPWIND ||
            (terms[0].first == upwind_first(taps) && terms[1].first == upwind_first(taps)));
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
    struct sweep sweep = {stage->in + first, stage->constant, .count = count, .out = out};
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
        sweep.has_pair = term + 1 < stage->term_count && are_alike(stage->terms + term);
        if (sweep.has_pair) {
            sweep.terms[0] = part_of(stage->terms[term++], 0, first);
            sweep.terms[1] = part_of(stage->terms[term++], 0, first);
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
