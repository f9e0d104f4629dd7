/* Stencil algebra and spectra against the symbol, which turns them into scalar arithmetic. */
#include "support/support.h"

#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static struct pl_error error;
static double x_weights[] = {0.5, -2, 1.5};
static double y_weights[] = {0, 1, 0, 0.25, -0.5, 0};
static const struct pl_stencil x = {PL_LINE_SHAPE(-2, 3), x_weights};
static const struct pl_stencil y = {PL_LINE_SHAPE(3, 6), y_weights};

static void assert_symbol(struct pl_stencil *stencil, double theta, double complex expected)
{
    ck_assert_double_le(cabs(pl_stencil_symbol(stencil, theta) - expected), 1e-13);
    pl_stencil_free(stencil);
}

START_TEST(operations_follow_the_symbol)
{
    const struct pl_grid five = pl_grid_line(5, 1), four = pl_grid_line(4, 1);
    const struct pl_grid three = pl_grid_line(3, 1), many = pl_grid_line(64, 1);
    const double theta = 2 * M_PI / 5;
    const double complex sx = 0.5 * cexp(-2 * I * theta) - 2 * cexp(-I * theta) + 1.5;
    const double complex sy = pl_stencil_symbol(&y, theta);
    struct pl_stencil result;
    ASSERT_OK(pl_stencil_multiply(&x, &y, &result, &error), error);
    assert_symbol(&result, theta, sx * sy);
    ASSERT_OK(pl_stencil_combine(2, &x, -3, &y, &result, &error), error);
    assert_symbol(&result, theta, 2 * sx - 3 * sy);
    ASSERT_OK(pl_stencil_fold(&y, &five, &result, &error), error);
    ck_assert_uint_eq(result.shape.count[0], 5);
    assert_symbol(&result, theta, sy);
    ASSERT_OK(pl_stencil_copy(&y, &result, &error), error);
    pl_stencil_trim(&result);
    ck_assert_uint_eq(result.shape.count[0], 4);
    pl_stencil_mirror(&result);
    assert_symbol(&result, theta, conj(sy));
    ck_assert_double_le(cabs(pl_complex_power(sx, 5) - sx * sx * sx * sx * sx), 1e-12);
    ck_assert_uint_eq(
        pl_operator_nonzeros(&(struct pl_operator){.explicit_part = y, .implicit_part = x}, &many),
        3 + 2);

    /* On 4 points, the offsets -2 and 2 are one entry. */
    double wide[] = {1, 0, 1, 0, 1};
    double one = 1;
    struct pl_operator op = {.explicit_part = {PL_LINE_SHAPE(-2, 5), wide},
                             .implicit_part = {PL_LINE_SHAPE(0, 1), &one}};
    ck_assert_uint_eq(pl_operator_nonzeros(&op, &four), 2);
    op.implicit_part = op.explicit_part;
    ck_assert_uint_eq(pl_operator_nonzeros(&op, &four), 2 + 1);
    ck_assert_uint_eq(pl_operator_nonzeros(&op, &three), 3);
}
END_TEST

static bool spectrum_is_right(size_t nx)
{
    const struct pl_grid grid = pl_grid_line(nx, 1);
    struct pl_stencil back;
    double complex *spectrum = pl_stencil_spectrum(&x, &grid, &error);
    bool right = spectrum != NULL &&
                 pl_stencil_from_spectrum(spectrum, &grid, (struct pl_offset){{-2}}, &back, &error);
    for (size_t k = 0; right && k < pl_mode_count(&grid); k += 1 + nx / 100) {
        right = cabs(spectrum[k] - pl_stencil_symbol(&x, pl_mode_theta(&grid, k, 0))) < 1e-13;
    }
    if (right) {
        right = nx < 3 || fabs(pl_stencil_at(&back, -1) + 2) < 1e-13;
        pl_stencil_free(&back);
    }
    free(spectrum);
    return right;
}

START_TEST(spectrum_is_the_symbol)
{
    for (size_t nx = 1; nx < 40; nx++) {
        ck_assert_msg(spectrum_is_right(nx), "nx = %zu", nx);
    }
}
END_TEST

START_TEST(threaded_transform_works_after_a_fork)
{
    ck_assert(spectrum_is_right(1 << 18));
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(spectrum_is_right(1 << 18) ? 0 : 1);
    }
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}
END_TEST

TEST_SUITE("stencil algebra")
{
    tcase_add_test(tests, operations_follow_the_symbol);
    tcase_add_test(tests, spectrum_is_the_symbol);
    tcase_add_test(tests, threaded_transform_works_after_a_fork);
}
