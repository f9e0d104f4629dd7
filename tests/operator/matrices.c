/* The kernels of every instruction set, against the plain sums that define the matrices. */
#include "base/memory.h"
#include "operator/varying/banded.h"
#include "operator/varying/lu.h"
#include "operator/varying/stepper.h"
#include "operator/sets.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { TRIALS = 60, MOST_POINTS = 2500, MOST_WIDTH = 40 };

/* The reference: every row's start and weights, in the natural layout. */
static struct {
    size_t points, width;
    bool periodic;
    ptrdiff_t starts[MOST_POINTS];
    double weights[MOST_POINTS][MOST_WIDTH];
    double u[MOST_POINTS];
} plain;

static struct pl_error error;

static void draw(uint64_t *seed, size_t trial, size_t most_width)
{
    plain.points = test_between(seed, 1, trial % 3 == 0 ? MOST_POINTS : 40);
    plain.width = test_between(seed, 1, most_width);
    plain.periodic = true;
    for (size_t i = 0; i < plain.points; i++) {
        plain.u[i] = 2 * test_uniform(seed) - 1;
        for (size_t k = 0; k < plain.width; k++) {
            plain.weights[i][k] = 2 * test_uniform(seed) - 1;
        }
    }
}

static double plain_product(size_t row)
{
    double sum = 0;
    for (size_t k = 0; k < plain.width; k++) {
        const ptrdiff_t column = plain.starts[row] + (ptrdiff_t)k;
        if (plain.periodic || (column >= 0 && column < (ptrdiff_t)plain.points)) {
            sum += plain.weights[row][k] * plain.u[pl_wrap(column, plain.points)];
        }
    }
    return sum;
}

/* Compares the padding too. */
static void assert_state(const struct pl_space *space, const double *state, const double *values,
                         double tolerance)
{
    double *expected = pl_states_create(space, 1, &error);
    pl_state_pack(space, values, expected);
    const double distance = sqrt(space->distance_squared(space, state, expected));
    free(expected);
    ck_assert_msg(distance <= tolerance, "%s: off by %g on %zu points, with the width %zu",
                  space->kernels->name, distance, plain.points, plain.width);
}

static void assert_product(const struct pl_space *space, const double *state)
{
    double values[MOST_POINTS];
    for (size_t i = 0; i < plain.points; i++) {
        values[i] = plain_product(i);
    }
    assert_state(space, state, values, 1e-13);
}

START_TEST(windows_lie_anywhere)
{
    uint64_t seed = 1;
    const struct pl_kernels *kernels;
    for (size_t set = 0; (kernels = test_kernels_at(set)) != NULL; set++) {
        for (size_t trial = 0; trial < TRIALS; trial++) {
            draw(&seed, trial, MOST_WIDTH);
            plain.periodic = trial % 2 == 0;
            const struct pl_banded shape = {pl_kernels_space(kernels, pl_grid_line(plain.points, 1),
                                                             trial % 5 == 0 ? 1 : kernels->lanes),
                                            plain.width, plain.periodic};
            double *entries = pl_allocate(pl_banded_length(&shape), sizeof(double), &error);
            double *work = pl_allocate(pl_banded_work_length(&shape), sizeof(double), &error);
            double *state = pl_states_create(&shape.space, 1, &error);
            for (size_t i = 0; i < plain.points; i++) {
                plain.starts[i] = (ptrdiff_t)(i + test_between(&seed, 0, 120)) - 80;
                memcpy(pl_banded_set_row(&shape, entries, i, plain.starts[i]), plain.weights[i],
                       plain.width * sizeof(double));
            }
            for (size_t i = 0; i < pl_banded_work_length(&shape); i++) {
                work[i] = NAN;
            }
            pl_state_pack(&shape.space, plain.u, state);
            pl_banded_apply(&shape, entries, state, state, work);
            assert_product(&shape.space, state);
            free(entries);
            free(work);
            free(state);
        }
    }
}
END_TEST

START_TEST(a_row_reads_back_and_sees_only_its_window)
{
    const struct pl_banded shape = {pl_kernels_space(pl_kernels_at(0), pl_grid_line(8, 1), 1), 3,
                                    true};
    double *entries = pl_allocate(pl_banded_length(&shape), sizeof(double), &error);
    double *work = pl_allocate(pl_banded_work_length(&shape), sizeof(double), &error);
    _Alignas(PL_ALIGNMENT) double state[8] = {5, 7, NAN, NAN, NAN, NAN, NAN, 3};
    memcpy(pl_banded_set_row(&shape, entries, 2, -1), (double[]){1, 10, 100}, 3 * sizeof(double));
    pl_banded_set_row(&shape, entries, 3, 0)[0] = INFINITY;
    ptrdiff_t start = 0;
    ck_assert_double_eq(pl_banded_row(&shape, entries, 2, &start)[1], 10);
    ck_assert_int_eq(start, 7);
    pl_banded_apply(&shape, entries, state, state, work);
    ck_assert_double_eq(state[2], 753);
    free(entries);
    free(work);
}
END_TEST

static double *as_diagonals(const struct pl_kernels *kernels, size_t below,
                            struct pl_diagonals *shape)
{
    const struct pl_space space =
        pl_kernels_space(kernels, pl_grid_line(plain.points, 1), kernels->lanes);
    ASSERT_OK(pl_diagonals_make(&space, -(ptrdiff_t)below, plain.width, shape, &error), error);
    double *entries = pl_diagonals_create(shape, &error);
    for (size_t j = 0; j < plain.points; j++) {
        plain.starts[j] = (ptrdiff_t)j + shape->first;
        for (size_t k = 0; k < plain.width; k++) {
            entries[pl_diagonals_index(shape, j, shape->first + (ptrdiff_t)k)] =
                plain.weights[j][k];
        }
    }
    return entries;
}

START_TEST(diagonals_multiply_and_solve)
{
    uint64_t seed = 2;
    const struct pl_kernels *kernels;
    for (size_t set = 0; (kernels = test_kernels_at(set)) != NULL; set++) {
        for (size_t trial = 0; trial < TRIALS; trial++) {
            draw(&seed, trial, 12);
            const size_t below = test_between(&seed, 0, plain.width - 1);
            for (size_t j = 0; j < plain.points; j++) {
                plain.weights[j][below] = (double)plain.width;
            }
            struct pl_diagonals shape;
            double *entries = as_diagonals(kernels, below, &shape);
            double *buffer =
                pl_allocate(pl_row_stencil_buffer(&shape.rows), sizeof(double), &error);
            double *u = pl_states_create(&shape.space, 2, &error);
            double *product = u + shape.space.length;
            pl_state_pack(&shape.space, plain.u, u);
            pl_diagonals_apply(&shape, entries, u, (struct pl_output){.rows = product}, buffer);
            assert_product(&shape.space, product);

            struct pl_lu *lu = pl_lu_create(&shape, &error);
            ck_assert(pl_lu_factor(lu, entries));
            pl_lu_solve(lu, product);
            assert_state(&shape.space, product, plain.u, 1e-13);
            pl_lu_destroy(lu);
            pl_diagonals_free(&shape);
            free(entries);
            free(buffer);
            free(u);
        }
    }
}
END_TEST

/* Passes of several steps have the bits of single products. */
START_TEST(the_stepper_repeats_the_product)
{
    uint64_t seed = 3;
    const struct pl_kernels *kernels;
    for (size_t set = 0; (kernels = test_kernels_at(set)) != NULL; set++) {
        for (size_t trial = 0; trial < TRIALS / 2; trial++) {
            draw(&seed, trial % 4 == 3, 13);
            struct pl_diagonals shape;
            double *entries =
                as_diagonals(kernels, test_between(&seed, 0, plain.width - 1), &shape);
            const struct pl_space *space = &shape.space;
            struct pl_stepper *stepper = pl_diagonals_stepper(&shape, entries, &error);
            void *work = NULL;
            ASSERT_OK(stepper != NULL && pl_stepper_open(stepper, &work, &error), error);
            double *buffer =
                pl_allocate(pl_row_stencil_buffer(&shape.rows), sizeof(double), &error);
            double *u = pl_states_create(space, 4, &error);
            double *result = u + space->length;
            double *turns[2] = {u + 2 * space->length, u + 3 * space->length};
            const size_t steps = test_between(&seed, 1, 40);
            pl_state_pack(space, plain.u, u);
            const double square = stepper->methods->advance_fused(
                stepper, work, steps, u, (struct pl_fused){0.3, u, .other = u}, result);
            for (size_t n = 0; n < steps; n++) {
                pl_diagonals_apply(&shape, entries, n == 0 ? u : turns[1 - n % 2],
                                   (struct pl_output){.rows = turns[n % 2]}, buffer);
            }
            space->add(space, 0.3, u, turns[1 - steps % 2]);
            ck_assert_double_eq(space->distance_squared(space, result, turns[1 - steps % 2]), 0);
            ck_assert_double_eq(square, space->distance_squared(space, result, u));
            pl_stepper_close(stepper, work);
            pl_stepper_destroy(stepper);
            pl_diagonals_free(&shape);
            free(entries);
            free(buffer);
            free(u);
        }
    }
}
END_TEST

/* Rows of {-c, 1 + c} couple all lanes as c grows. With {-1, 1} the constants are lost. */
START_TEST(a_stiff_matrix_is_solved_and_a_singular_one_is_not)
{
    plain.points = 100;
    plain.width = 2;
    for (size_t j = 0; j < plain.points; j++) {
        plain.weights[j][0] = _i == 0 ? -1e8 : -1;
        plain.weights[j][1] = _i == 0 ? 1e8 + 1 : 1;
    }
    struct pl_diagonals shape;
    double *entries = as_diagonals(pl_kernels_at(0), 1, &shape);
    struct pl_lu *lu = pl_lu_create(&shape, &error);
    ck_assert(pl_lu_factor(lu, entries) == (_i == 0));
    pl_lu_destroy(lu);
    pl_diagonals_free(&shape);
    free(entries);
}
END_TEST

TEST_SUITE("matrices")
{
    tcase_add_test(tests, windows_lie_anywhere);
    tcase_add_test(tests, a_row_reads_back_and_sees_only_its_window);
    tcase_add_test(tests, diagonals_multiply_and_solve);
    tcase_add_test(tests, the_stepper_repeats_the_product);
    tcase_add_loop_test(tests, a_stiff_matrix_is_solved_and_a_singular_one_is_not, 0, 2);
}
