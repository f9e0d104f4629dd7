/* The kernels of every instruction set, against the plain sums that define the matrices. */
#include "base/memory.h"
#include "operator/sets.h"
#include "operator/varying/diagonals_stepper.h"
#include "operator/varying/lu.h"
#include "operator/varying/matrix.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { TRIALS = 60, MOST_POINTS = 2500, MOST_WIDTH = 40 };

/* The reference: every row's start and weights, in the natural layout. */
static struct {
    size_t points, width;
    ptrdiff_t starts[MOST_POINTS];
    double weights[MOST_POINTS][MOST_WIDTH];
    double u[MOST_POINTS];
} plain;

static struct pl_error error;

static void draw(uint64_t *seed, size_t trial, size_t most_width)
{
    plain.points = test_between(seed, 1, trial % 3 == 0 ? MOST_POINTS : 40);
    plain.width = test_between(seed, 1, most_width);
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
        sum += plain.weights[row][k] * plain.u[pl_wrap(column, plain.points)];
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

/* Windows of several lengths that start anywhere, as they are and packed. */
START_TEST(windows_lie_anywhere)
{
    static struct pl_window windows[MOST_POINTS];
    uint64_t seed = 1;
    const struct pl_kernels *kernels;
    for (size_t set = 0; (kernels = test_kernels_at(set)) != NULL; set++) {
        for (size_t trial = 0; trial < TRIALS; trial++) {
            draw(&seed, trial, MOST_WIDTH);
            const struct pl_space space = pl_kernels_space(kernels, pl_grid_line(plain.points, 1),
                                                           trial % 5 == 0 ? 1 : kernels->lanes);
            for (size_t i = 0; i < plain.points; i++) {
                const size_t count = test_between(&seed, 1, plain.width);
                memset(plain.weights[i] + count, 0, (plain.width - count) * sizeof(double));
                plain.starts[i] = (ptrdiff_t)(i + test_between(&seed, 0, 120)) - 80;
                windows[i] = pl_line_window(plain.starts[i], count, plain.weights[i]);
            }
            const struct pl_matrix matrix = {space, PL_WINDOWS, .count = plain.points,
                                             .windows = windows};
            double *state = pl_states_create(&space, 2, &error);
            pl_state_pack(&space, plain.u, state);
            pl_matrix_apply(&matrix, state, (struct pl_output){.rows = state + space.length}, NULL);
            assert_product(&space, state + space.length);

            size_t bytes = 0;
            void *block = pl_matrix_pack(&matrix, 1, &bytes, &error);
            const struct pl_matrix packed = pl_matrix_packed(&space, block);
            double *work = pl_allocate(pl_matrix_work_length(&packed), sizeof(double), &error);
            for (size_t i = 0; i < pl_matrix_work_length(&packed); i++) {
                work[i] = NAN;
            }
            pl_matrix_apply(&packed, state, (struct pl_output){.rows = state}, work);
            assert_product(&space, state);
            free(block);
            free(work);
            free(state);
        }
    }
}
END_TEST

START_TEST(a_packed_row_sees_only_its_window)
{
    const struct pl_space space = pl_kernels_space(pl_kernels_at(0), pl_grid_line(8, 1), 1);
    double weights[] = {1, 10, 100};
    double infinite[] = {INFINITY, 0, 0};
    struct pl_window windows[8];
    for (size_t j = 0; j < 8; j++) {
        windows[j] = pl_line_window(-1, 3, j == 2 ? weights : infinite);
    }
    size_t bytes = 0;
    void *block = pl_matrix_pack(
        &(struct pl_matrix){space, PL_WINDOWS, .count = 8, .windows = windows}, 1, &bytes, &error);
    const struct pl_matrix packed = pl_matrix_packed(&space, block);
    double *work = pl_allocate(pl_matrix_work_length(&packed), sizeof(double), &error);
    _Alignas(PL_ALIGNMENT) double state[8] = {5, 7, NAN, NAN, NAN, NAN, NAN, 3};
    pl_matrix_apply(&packed, state, (struct pl_output){.rows = state}, work);
    ck_assert_double_eq(state[2], 753);
    free(block);
    free(work);
}
END_TEST

static void as_diagonals(const struct pl_kernels *kernels, size_t below, struct pl_matrix *matrix)
{
    const struct pl_space space =
        pl_kernels_space(kernels, pl_grid_line(plain.points, 1), kernels->lanes);
    ASSERT_OK(pl_diagonals_make(&space,
                                (struct pl_shape)PL_LINE_SHAPE(-(ptrdiff_t)below, plain.width),
                                matrix, &error),
              error);
    matrix->weights = pl_diagonals_create(matrix, &error);
    for (size_t j = 0; j < plain.points; j++) {
        plain.starts[j] = (ptrdiff_t)j + matrix->shape.first[0];
        for (size_t k = 0; k < plain.width; k++) {
            matrix->weights[pl_diagonals_index(matrix, j, matrix->shape.first[0] + (ptrdiff_t)k)] =
                plain.weights[j][k];
        }
    }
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
            struct pl_matrix matrix;
            as_diagonals(kernels, below, &matrix);
            double *buffer = pl_allocate(pl_matrix_work_length(&matrix), sizeof(double), &error);
            double *u = pl_states_create(&matrix.space, 2, &error);
            double *product = u + matrix.space.length;
            pl_state_pack(&matrix.space, plain.u, u);
            pl_matrix_apply(&matrix, u, (struct pl_output){.rows = product}, buffer);
            assert_product(&matrix.space, product);

            struct pl_lu *lu = pl_lu_create(&matrix, &error);
            ck_assert(pl_lu_factor(lu));
            pl_lu_solve(lu, product);
            assert_state(&matrix.space, product, plain.u, 1e-13);
            pl_lu_destroy(lu);
            pl_matrix_free(&matrix);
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
            struct pl_matrix matrix;
            as_diagonals(kernels, test_between(&seed, 0, plain.width - 1), &matrix);
            const struct pl_space *space = &matrix.space;
            struct pl_stepper *stepper = pl_diagonals_stepper(&matrix, &error);
            void *work = NULL;
            ASSERT_OK(stepper != NULL && pl_stepper_open(stepper, &work, &error), error);
            double *buffer = pl_allocate(pl_matrix_work_length(&matrix), sizeof(double), &error);
            double *u = pl_states_create(space, 4, &error);
            double *result = u + space->length;
            double *turns[2] = {u + 2 * space->length, u + 3 * space->length};
            const size_t steps = test_between(&seed, 1, 40);
            pl_state_pack(space, plain.u, u);
            const double square = stepper->methods->advance_fused(
                stepper, work, steps, u, (struct pl_fused){0.3, u, .other = u}, result);
            for (size_t n = 0; n < steps; n++) {
                pl_matrix_apply(&matrix, n == 0 ? u : turns[1 - n % 2],
                                (struct pl_output){.rows = turns[n % 2]}, buffer);
            }
            space->add(space, 0.3, u, turns[1 - steps % 2]);
            ck_assert_double_eq(space->distance_squared(space, result, turns[1 - steps % 2]), 0);
            ck_assert_double_eq(square, space->distance_squared(space, result, u));
            pl_stepper_close(stepper, work);
            pl_stepper_destroy(stepper);
            pl_matrix_free(&matrix);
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
    struct pl_matrix matrix;
    as_diagonals(pl_kernels_at(0), 1, &matrix);
    struct pl_lu *lu = pl_lu_create(&matrix, &error);
    ck_assert(pl_lu_factor(lu) == (_i == 0));
    pl_lu_destroy(lu);
    pl_matrix_free(&matrix);
}
END_TEST

TEST_SUITE("matrices")
{
    tcase_add_test(tests, windows_lie_anywhere);
    tcase_add_test(tests, a_packed_row_sees_only_its_window);
    tcase_add_test(tests, diagonals_multiply_and_solve);
    tcase_add_test(tests, the_stepper_repeats_the_product);
    tcase_add_loop_test(tests, a_stiff_matrix_is_solved_and_a_singular_one_is_not, 0, 2);
}
