/* Each tuned stepper against the reference stepper, on seeded sizes and stencils. */
#include "operator/sets.h"
#include "support/support.h"

#include "base/memory.h"
#include "operator/circulant/circulant.h"
#include "operator/circulant/methods.h"
#include "operator/kernels/spaces.h"
#include "operator/reference.h"

#include <math.h>
#include <stdlib.h>

static struct pl_error error;

/* Its weights sum to at most 1 in size, so that steps do not grow. */
static struct pl_stencil random_stencil(uint64_t *seed, size_t widest, size_t farthest)
{
    struct pl_stencil stencil;
    const ptrdiff_t first = (ptrdiff_t)test_between(seed, 0, 2 * farthest) - (ptrdiff_t)farthest;
    ASSERT_OK(pl_stencil_make(first, test_between(seed, 1, widest), NULL, &stencil, &error), error);
    for (size_t k = 0; k < stencil.shape.count[0]; k++) {
        stencil.weights[k] = (1.5 * test_uniform(seed) - 0.5) / (double)stencil.shape.count[0];
    }
    return stencil;
}

/* One entry outweighs the others, which keeps the roots off the unit circle. */
static struct pl_operator random_operator(uint64_t *seed, size_t widest, size_t implicit_widest)
{
    struct pl_operator op = {.explicit_part = random_stencil(seed, widest, 20),
                             .implicit_part = random_stencil(seed, implicit_widest, 6)};
    op.implicit_part.weights[test_between(seed, 0, op.implicit_part.shape.count[0] - 1)] = 1.5;
    return op;
}

static void advance(const struct pl_stepper *stepper, size_t count, const double *from, double *to)
{
    void *work = NULL;
    ASSERT_OK(pl_stepper_open(stepper, &work, &error), error);
    ASSERT_OK(stepper->methods->advance(stepper, work, 0, count, from, to, &error), error);
    pl_stepper_close(stepper, work);
}

/* The fused pass must give the bits of the space's algebra on `stepped`, which it spoils. */
static void compare_fused(const struct pl_stepper *stepper, size_t count, const double *from,
                          double *stepped)
{
    const struct pl_space *space = &stepper->space;
    void *work = NULL;
    double *addend = pl_states_create(space, 5, &error);
    ASSERT_OK(addend != NULL && pl_stepper_open(stepper, &work, &error), error);
    double *other = addend + space->length, *total = other + space->length;
    double *expected_total = total + space->length, *result = expected_total + space->length;
    for (size_t n = 0; n < 4; n++) {
        space->random(space, 2, n < 2 ? n : 2, addend + n * space->length);
    }
    const double square = stepper->methods->advance_fused(
        stepper, work, count, from, (struct pl_fused){-0.3, addend, total, other, addend}, result);
    space->add(space, -0.3, addend, stepped);
    space->add(space, 1, stepped, expected_total);
    ck_assert_double_eq(space->distance_squared(space, stepped, result), 0);
    ck_assert_double_eq(space->distance_squared(space, total, expected_total), 0);
    ck_assert_double_eq(square, space->distance_squared(space, stepped, other));
    pl_stepper_close(stepper, work);
    free(addend);
}

/* Compares whole states, so the padding too; and all steps at once with one at a time. */
static void compare(struct pl_stepper *tuned, const struct pl_operator *op, size_t steps)
{
    ASSERT_OK(tuned != NULL, error);
    const struct pl_space *space = &tuned->space;
    struct pl_stepper *reference = reference_stepper(op, space, &error);
    double *start = pl_states_create(space, 4, &error);
    ASSERT_OK(reference != NULL && start != NULL, error);
    double *expected = start + space->length;
    double *actual = expected + space->length;
    double *single = actual + space->length;
    space->random(space, 1, steps, start);
    advance(reference, steps, start, expected);
    if (tuned->methods->advance_fused != NULL) {
        advance(tuned, steps, start, actual);
        compare_fused(tuned, steps, start, actual);
    }
    advance(tuned, steps, start, actual);
    for (size_t step = 0; step < steps; step++) {
        advance(tuned, 1, start, single);
        pl_state_copy(space, single, start);
    }
    double size = 0;
    size_t wrong = 0;
    for (size_t i = 0; i < space->length; i++) {
        size = fmax(size, fabs(expected[i]));
    }
    for (size_t i = 0; i < space->length; i++) {
        wrong += !(fabs(actual[i] - expected[i]) <= 1e-11 * size) || single[i] != actual[i];
    }
    ck_assert_msg(wrong == 0, "%zu wrong: nx %zu, %zu lanes, %zu weights from %td, %zu steps",
                  wrong, space->size, space->lanes, op->explicit_part.shape.count[0],
                  op->explicit_part.shape.first[0], steps);
    free(start);
    pl_stepper_destroy(reference);
    pl_stepper_destroy(tuned);
}

static void compare_explicit(struct pl_stencil stencil, size_t nx, size_t steps)
{
    struct pl_operator op;
    ASSERT_OK(pl_operator_make(&stencil, NULL, &op, &error), error);
    for (size_t set = 0; test_kernels_at(set) != NULL; set++) {
        const struct pl_kernels *kernels = test_kernels_at(set);
        const struct pl_space space =
            pl_kernels_space(kernels, pl_grid_line(nx, 1), kernels->lanes);
        compare(pl_explicit_stepper(kernels, &stencil, &space, &error), &op, steps);
    }
    pl_operator_free(&op);
    pl_stencil_free(&stencil);
}

START_TEST(stencil_kernel)
{
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 400; trial++) {
        const size_t nx = trial < 70 ? trial + 1 : test_between(&seed, 1, 1500);
        compare_explicit(random_stencil(&seed, 45, trial % 3 == 0 ? 2000 : 12), nx, trial % 4 + 1);
    }
}
END_TEST

START_TEST(tiled_stencil_kernel)
{
    uint64_t seed = 2;
    compare_explicit(random_stencil(&seed, 3, 2), 32771, 61);
    compare_explicit(random_stencil(&seed, 10, 8), 65536, 5);
    compare_explicit(random_stencil(&seed, 10, 90), 40001, 7);
}
END_TEST

START_TEST(recurrences)
{
    uint64_t seed = 3;
    for (size_t trial = 0; trial < 120; trial++) {
        struct pl_operator op = random_operator(&seed, 12, 9);
        struct pl_factors factors;
        ck_assert(pl_stencil_factor(&op.implicit_part, 10000, &factors));
        const size_t nx = test_between(&seed, 1, 130);
        for (size_t set = 0; test_kernels_at(set) != NULL; set++) {
            const struct pl_kernels *kernels = test_kernels_at(set);
            const struct pl_space space =
                pl_kernels_space(kernels, pl_grid_line(nx, 1), kernels->lanes);
            compare(pl_recurrence_stepper(kernels, &op.explicit_part, &factors, &space, &error),
                    &op, trial % 3 + 1);
        }
        pl_operator_free(&op);
    }
}
END_TEST

START_TEST(any_operator_in_either_space)
{
    static const char *const sets[] = {"avx512", "avx2", "generic"};
    uint64_t seed = 4;
    for (size_t trial = 0; trial < 120; trial++) {
        setenv("PINTLAB_SIMD", sets[trial % 3], 1);
        struct pl_operator op = random_operator(&seed, trial % 5 == 0 ? 300 : 12, trial % 20 + 1);
        if (trial % 4 == 0) {
            op.implicit_part.shape.first[0] = 0;
            op.implicit_part.shape.count[0] = 1;
            op.implicit_part.weights[0] = 1;
        }
        const size_t nx = test_between(&seed, 1, trial % 2 == 0 ? 20 : 300);
        const struct pl_space spaces[] = {pl_space_lanes(pl_grid_line(nx, 1)),
                                          pl_space_natural(pl_grid_line(nx, 1))};
        for (size_t s = 0; s < COUNT(spaces); s++) {
            compare(pl_circulant_stepper(&op, &spaces[s], &error), &op, 3);
        }
        pl_operator_free(&op);
    }
}
END_TEST

/* (1 - z^-1 / 2)^3 (1 - z / 4)^3, with triple roots as in an SDIRK method. */
START_TEST(multiple_roots_factor_to_rounding)
{
    struct pl_stencil product;
    ASSERT_OK(
        pl_stencil_multiply(
            &(struct pl_stencil){PL_LINE_SHAPE(-3, 4), (double[]){-0.125, 0.75, -1.5, 1}},
            &(struct pl_stencil){PL_LINE_SHAPE(0, 4), (double[]){1, -0.75, 0.1875, -0.015625}},
            &product, &error),
        error);
    struct pl_factors factors;
    ck_assert(pl_stencil_factor(&product, 200, &factors));
    ck_assert_int_eq(factors.shift, 0);
    ck_assert_double_eq_tol(factors.scale, 1, 1e-14);
    ck_assert_double_eq_tol(factors.forward.weights[2], 0.125, 1e-14);
    ck_assert_double_eq_tol(factors.backward.weights[0], 0.75, 1e-14);
    ck_assert(!pl_stencil_factor(&product, 20, &factors));
    pl_stencil_free(&product);
}
END_TEST

START_TEST(singular_implicit_part_is_refused)
{
    const struct pl_operator op = {.explicit_part = {PL_LINE_SHAPE(0, 1), (double[]){1}},
                                   .implicit_part = {PL_LINE_SHAPE(-1, 2), (double[]){1, 1}}};
    const struct pl_space space = pl_space_lanes(pl_grid_line(4096, 1));
    ck_assert_ptr_null(pl_circulant_stepper(&op, &space, &error));
    ASSERT_CONTAINS(error.message, "singular");
    ASSERT_CONTAINS(error.message, "3.142");
}
END_TEST

TEST_SUITE("circulant steppers")
{
    tcase_add_test(tests, stencil_kernel);
    tcase_add_test(tests, tiled_stencil_kernel);
    tcase_add_test(tests, recurrences);
    tcase_add_test(tests, any_operator_in_either_space);
    tcase_add_test(tests, multiple_roots_factor_to_rounding);
    tcase_add_test(tests, singular_implicit_part_is_refused);
}
