/* The kernel `stage`, which is a part of kernel_body.h. A stage is added up in sweeps over its
 * output. A sweep takes a few multiples and a few weights of one term, which stay in registers.
 * Most stages along one axis need a single sweep. */

enum { SWEEP_MULTIPLES = 3, SWEEP_TAPS = 5 };

/* Its pointers are to the values at the first output. */
struct sweep {
    const double *in;
    double constant;
    struct pl_multiple multiples[SWEEP_MULTIPLES];
    size_t multiple_count;
    struct pl_stage_term term;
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

INLINE void sweep_as(struct sweep sweep, enum pl_term_kind kind, size_t taps, size_t multiples)
{
    const struct pl_stage_term *term = &sweep.term;
    vector weights[SWEEP_TAPS];
    UNROLL
    for (size_t k = 0; k < taps; k++) {
        weights[k] = broadcast(term->factor * term->weights[k]);
    }
    for (size_t j = 0; j < sweep.count; j += LANES) {
        const double *velocity = kind == PL_TERM_PLAIN ? NULL : term->velocity + j;
        vector sum = broadcast(sweep.constant);
        UNROLL
        for (size_t i = 0; i < multiples; i++) {
            const struct pl_multiple multiple = sweep.multiples[i];
            sum = FMA(broadcast(multiple.factor), load_unaligned(multiple.rows + j), sum);
        }
        vector part = sum; /* which the speed then multiplies, in an upwind term */
        if (kind == PL_TERM_UPWIND) {
            part = broadcast(0);
        }
        UNROLL
        for (size_t k = 0; k < taps; k++) {
            const ptrdiff_t shift = (term->first + (ptrdiff_t)k) * term->stride;
            part = FMA(weights[k], tap(kind, sweep.in + j, velocity, shift), part);
        }
        if (kind == PL_TERM_UPWIND) {
            part = FMA((vector)((bits)load_unaligned(velocity) & INT64_MAX), part, sum);
        }
        memcpy(sweep.out + j, &part, sizeof part);
    }
}

/* These three turn the sweep's sizes into constants, so that the compiler can unroll its loops. */
INLINE void sweep_with_taps(const struct sweep *sweep, enum pl_term_kind kind, size_t taps)
{
#define WITH_MULTIPLES(fixed)                                                                      \
    if (sweep->multiple_count == (fixed)) {                                                        \
        sweep_as(*sweep, kind, taps, fixed);                                                       \
    }
    WITH_MULTIPLES(0) WITH_MULTIPLES(1) WITH_MULTIPLES(2) WITH_MULTIPLES(3);
}

INLINE void sweep_of_kind(const struct sweep *sweep, enum pl_term_kind kind)
{
#define WITH_WEIGHTS(fixed)                                                                        \
    if (sweep->term.count == (fixed)) {                                                            \
        sweep_with_taps(sweep, kind, fixed);                                                       \
    }
    WITH_WEIGHTS(1) WITH_WEIGHTS(2) WITH_WEIGHTS(3) WITH_WEIGHTS(4) WITH_WEIGHTS(5);
}

static void take_sweep(const struct sweep *sweep)
{
    if (sweep->term.count == 0) {
        sweep_with_taps(sweep, PL_TERM_PLAIN, 0);
    } else if (sweep->term.kind == PL_TERM_PLAIN) {
        sweep_of_kind(sweep, PL_TERM_PLAIN);
    } else if (sweep->term.kind == PL_TERM_UPWIND) {
        sweep_of_kind(sweep, PL_TERM_UPWIND);
    } else {
        sweep_of_kind(sweep, PL_TERM_FLUX);
    }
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
        sweep.term.count = 0;
        if (term < stage->term_count) {
            const struct pl_stage_term *whole = &stage->terms[term];
            sweep.term = *whole;
            sweep.term.first += (ptrdiff_t)taken;
            sweep.term.weights += taken;
            sweep.term.count = pl_least(whole->count - taken, SWEEP_TAPS);
            sweep.term.velocity = whole->kind == PL_TERM_PLAIN ? NULL : whole->velocity + first;
            taken += sweep.term.count;
            if (taken == whole->count) {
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
