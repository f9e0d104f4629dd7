/* The kernel `stage` against plain loops, on every instruction set. */
#include "support/support.h"

#include "operator/sets.h"

#include <math.h>

enum { MARGIN = 120, MOST = 200, LENGTH = MOST + 2 * MARGIN, ARRAYS = 5, WIDEST = 5 };

static double term_at(const struct pl_stage_term *term, const double *u, ptrdiff_t j)
{
    const double *a = term->velocity;
    double sum = 0;
    for (size_t k = 0; k < term->count; k++) {
        const ptrdiff_t shift = (term->first + (ptrdiff_t)k) * term->stride;
        const double value = term->kind == PL_TERM_PLAIN  ? u[j + shift]
                             : term->kind == PL_TERM_FLUX ? a[j + shift] * u[j + shift]
                             : a[j] < 0                   ? -a[j] * u[j - shift]
                                                          : a[j] * u[j + shift];
        sum += term->weights[k] * value;
    }
    return term->factor * sum;
}

static double stage_at(const struct pl_stage *stage, size_t j)
{
    double sum = stage->constant;
    for (size_t i = 0; i < stage->multiple_count; i++) {
        sum += stage->multiples[i].factor * stage->multiples[i].rows[j];
    }
    for (size_t i = 0; i < stage->term_count; i++) {
        sum += term_at(&stage->terms[i], stage->in, (ptrdiff_t)j);
    }
    return sum;
}

/* Between -1 and 1, and sometimes 0. */
static double draw(uint64_t *seed)
{
    return test_uniform(seed) < 0.1 ? 0 : 2 * test_uniform(seed) - 1;
}

static void try_stage(const struct pl_kernels *kernels, uint64_t *seed)
{
    double arrays[ARRAYS][LENGTH];
    double weights[ARRAYS][2 * WIDEST];
    struct pl_multiple multiples[ARRAYS];
    struct pl_stage_term terms[ARRAYS];
    /* Along x in the lane layout, and along x and y in rows of 19 values; also mirrored. */
    const ptrdiff_t strides[] = {(ptrdiff_t)kernels->lanes, 1, 19, -1, -19};
    for (size_t i = 0; i < ARRAYS; i++) {
        for (size_t j = 0; j < LENGTH; j++) {
            arrays[i][j] = draw(seed);
            weights[i][j % COUNT(weights[i])] = draw(seed);
        }
        multiples[i] = (struct pl_multiple){draw(seed), arrays[i]};
        terms[i] = (struct pl_stage_term){.kind = (enum pl_term_kind)test_between(seed, 0, 2),
                                          .stride = strides[test_between(seed, 0, 4)],
                                          .first = -(ptrdiff_t)test_between(seed, 0, WIDEST),
                                          .weights = weights[i],
                                          .velocity = arrays[(i + 1) % ARRAYS]};
        terms[i].count = test_between(seed, 1, (size_t)(WIDEST - terms[i].first));
        terms[i].factor = draw(seed);
        if (i % 2 == 1 && test_uniform(seed) < 0.5) { /* two terms that one sweep may take */
            terms[i - 1].count = terms[i].count = test_between(seed, 1, WIDEST);
            terms[i - 1].first = terms[i].first = -(ptrdiff_t)(terms[i].count + 1) / 2;
            terms[i - 1].kind = terms[i].kind;
        }
    }
    struct pl_stage stage = {arrays[0], draw(seed), .multiples = multiples, .terms = terms};
    stage.multiple_count = test_between(seed, 0, ARRAYS);
    stage.term_count = test_between(seed, 0, ARRAYS);
    const size_t count = test_between(seed, kernels->lanes, MOST);
    double out[MOST + 2] = {7};
    out[count + 1] = 7;
    kernels->stage(&stage, MARGIN, count, out + 1);
    bool right = out[0] == 7 && out[count + 1] == 7;
    for (size_t j = 0; j < count; j++) {
        right &= fabs(out[1 + j] - stage_at(&stage, MARGIN + j)) < 1e-14;
    }
    ck_assert_msg(right, "%s differs from the loops", kernels->name);

    double part[MOST];
    const size_t skipped = test_between(seed, 0, count - kernels->lanes);
    kernels->stage(&stage, MARGIN + skipped, kernels->lanes, part);
    ck_assert_mem_eq(part, out + 1 + skipped, kernels->lanes * sizeof *part);
}

START_TEST(a_stage_is_the_sum_of_its_multiples_and_terms)
{
    uint64_t seed = 3;
    for (size_t set = 0; test_kernels_at(set) != NULL; set++) {
        for (size_t trial = 0; trial < 400; trial++) {
            try_stage(test_kernels_at(set), &seed);
        }
    }
}
END_TEST

TEST_SUITE("stage")
{
    tcase_add_test(tests, a_stage_is_the_sum_of_its_multiples_and_terms);
}
