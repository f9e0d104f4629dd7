/* Modes, stencils, spectra and steppers on small grids of two dimensions, against plain sums. */
#include "support/support.h"

#include "operator/circulant/circulant.h"
#include "operator/circulant/spectrum.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_POINTS = 30 };

static struct pl_error error;
static const size_t sizes[][2] = {{6, 5}, {5, 4}, {2, 3}};
static double a_weights[] = {0.5, -2, 1.5, 0.25, 3, -1};
static double b_weights[] = {0, 0, 0, 0, 0.5, 1, 0, 4, -0.25, 0, 0, 0.75};
static const struct pl_stencil a = {{{-2, 1}, {3, 2}}, a_weights};
static const struct pl_stencil b = {{{-1, -2}, {3, 4}}, b_weights};

/* (S u) at the point (x, y). */
static double complex apply(const struct pl_stencil *s, const size_t n[2], const double complex *u,
                            size_t x, size_t y)
{
    double complex sum = 0;
    for (size_t j = 0; j < s->shape.count[1]; j++) {
        for (size_t i = 0; i < s->shape.count[0]; i++) {
            const size_t from_x = (x + i + 8 * n[0] + (size_t)s->shape.first[0]) % n[0];
            const size_t from_y = (y + j + 8 * n[1] + (size_t)s->shape.first[1]) % n[1];
            sum += s->weights[j * s->shape.count[0] + i] * u[from_y * n[0] + from_x];
        }
    }
    return sum;
}

/* What the stencil makes of mode k at the point 0, where the mode is 1. */
static double complex eigenvalue(const struct pl_stencil *s, const size_t n[2], size_t k)
{
    const size_t kx = k % (n[0] / 2 + 1), ky = k / (n[0] / 2 + 1);
    double complex u[MOST_POINTS];
    for (size_t y = 0; y < n[1]; y++) {
        for (size_t x = 0; x < n[0]; x++) {
            const double turns = (double)(kx * x) / (double)n[0] + (double)(ky * y) / (double)n[1];
            u[y * n[0] + x] = cexp(2 * M_PI * I * turns);
        }
    }
    return apply(s, n, u, 0, 0);
}

static void assert_close(double complex value, double complex expected)
{
    ck_assert_double_le(cabs(value - expected), 1e-11);
}

START_TEST(modes_are_listed_as_the_transform_stores_them)
{
    const struct pl_grid grid = pl_grid_make(2, sizes[_i], 1);
    const struct pl_offset offset = {{-7, 3}};
    double complex *spectrum = pl_stencil_spectrum(&a, &grid, &error);
    ASSERT_OK(spectrum != NULL, error);
    double points = 0, squares = 0;
    for (size_t k = 0; k < pl_mode_count(&grid); k++) {
        const double x = pl_mode_theta(&grid, k, 0), y = pl_mode_theta(&grid, k, 1);
        ck_assert(x >= 0 && x <= M_PI + 1e-15 && y > -M_PI && y <= M_PI + 1e-15);
        assert_close(spectrum[k], eigenvalue(&a, sizes[_i], k));
        assert_close(pl_mode_wave(&grid, k, offset), cexp(I * (-7 * x + 3 * y)));
        assert_close(
            pl_mode_wave(&grid, k, offset),
            eigenvalue(&(struct pl_stencil){{{-7, 3}, {1, 1}}, &b_weights[5]}, sizes[_i], k));
        assert_close(k > 0 ? pl_mode_wavelength(&grid, k) * hypot(x, y) : 2 * M_PI, 2 * M_PI);
        points += pl_mode_multiplicity(&grid, k);
        squares += pl_mode_multiplicity(&grid, k) * pow(cabs(spectrum[k]), 2);
    }
    ck_assert_double_eq(points, (double)(sizes[_i][0] * sizes[_i][1]));
    struct pl_stencil back;
    ASSERT_OK(pl_stencil_from_spectrum(spectrum, &grid, offset, &back, &error), error);
    for (size_t k = 0; k < pl_mode_count(&grid); k++) {
        assert_close(eigenvalue(&back, sizes[_i], k), spectrum[k]);
    }
    for (size_t i = 0; i < pl_grid_points(&grid); i++) { /* Parseval's identity */
        squares -= points * back.weights[i] * back.weights[i];
    }
    assert_close(squares, 0);
    pl_stencil_free(&back);
    free(spectrum);
}
END_TEST

START_TEST(algebra_follows_the_eigenvalues)
{
    const size_t *n = sizes[_i];
    const struct pl_grid grid = pl_grid_make(2, n, 1);
    struct pl_stencil product, sum, folded, mirrored;
    ASSERT_OK(pl_stencil_multiply(&a, &b, &product, &error) &&
                  pl_stencil_combine(2, &a, -3, &b, &sum, &error) &&
                  pl_stencil_fold(&b, &grid, &folded, &error) &&
                  pl_stencil_copy(&b, &mirrored, &error),
              error);
    pl_stencil_trim(&mirrored);
    pl_stencil_mirror(&mirrored);
    ck_assert(mirrored.shape.count[0] == 2 && mirrored.shape.count[1] == 3);
    ck_assert(folded.shape.count[0] <= n[0] && folded.shape.count[1] <= n[1]);
    for (size_t k = 0; k < pl_mode_count(&grid); k++) {
        const double complex of_a = eigenvalue(&a, n, k), of_b = eigenvalue(&b, n, k);
        assert_close(eigenvalue(&product, n, k), of_a * of_b);
        assert_close(eigenvalue(&sum, n, k), 2 * of_a - 3 * of_b);
        assert_close(eigenvalue(&folded, n, k), of_b);
        assert_close(eigenvalue(&mirrored, n, k), conj(of_b));
    }
    const struct pl_operator op = {.explicit_part = a, .implicit_part = b};
    ck_assert_uint_eq(pl_operator_nonzeros(&op, &grid), _i < 2 ? 6 + 4 : 6);
    pl_stencil_free(&product);
    pl_stencil_free(&sum);
    pl_stencil_free(&folded);
    pl_stencil_free(&mirrored);
}
END_TEST

/* The step from u to v solves b v = a u. */
START_TEST(stepper_solves_its_equation)
{
    const size_t *n = sizes[_i];
    const struct pl_space space = pl_space_natural(pl_grid_make(2, n, 1));
    const struct pl_operator op = {.explicit_part = a, .implicit_part = b};
    struct pl_stepper *stepper = pl_circulant_stepper(&op, &space, &error);
    ASSERT_OK(stepper != NULL, error);
    double values[MOST_POINTS];
    double complex u[MOST_POINTS], v[MOST_POINTS];
    for (size_t j = 0; j < space.size; j++) {
        u[j] = values[j] = sin((double)(j * j));
    }
    ASSERT_OK(pl_stepper_run(stepper, 1, values, &error), error);
    for (size_t j = 0; j < space.size; j++) {
        v[j] = values[j];
    }
    for (size_t j = 0; j < space.size; j++) {
        assert_close(apply(&b, n, v, j % n[0], j / n[0]), apply(&a, n, u, j % n[0], j / n[0]));
    }
    pl_stepper_destroy(stepper);
}
END_TEST

TEST_SUITE("two dimensions")
{
    tcase_add_loop_test(tests, modes_are_listed_as_the_transform_stores_them, 0, COUNT(sizes));
    tcase_add_loop_test(tests, algebra_follows_the_eigenvalues, 0, COUNT(sizes));
    tcase_add_loop_test(tests, stepper_solves_its_equation, 0, COUNT(sizes));
}
