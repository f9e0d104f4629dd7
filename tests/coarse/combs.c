/* The combs and the fit, against matrices that are known. */
#include "support/support.h"

#include "base/memory.h"
#include "coarse/probed/combs.h"
#include "coarse/probed/narrow.h"
#include "operator/circulant/stencil.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>

static struct pl_error error;

enum { MOST_VALUES = 330 };

/* Step n is u -> (1 + drift n) A u + bend u^2 + source. */
static struct dense {
    struct pl_stepper base;
    double drift, bend, source;
    double a[MOST_VALUES][MOST_VALUES];
} dense;

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *unused)
{
    (void)work, (void)unused;
    const size_t size = stepper->space.size;
    double u[MOST_VALUES];
    double next[MOST_VALUES];
    pl_state_unpack(&stepper->space, from, next);
    for (size_t n = first; n < first + count; n++) {
        memcpy(u, next, size * sizeof *u);
        for (size_t i = 0; i < size; i++) {
            double sum = 0;
            for (size_t k = 0; k < size; k++) {
                sum += dense.a[i][k] * u[k];
            }
            next[i] = (1 + dense.drift * (double)n) * sum + dense.bend * u[i] * u[i] + dense.source;
        }
    }
    pl_state_pack(&stepper->space, next, to);
    return true;
}

static void clear_dense_on(struct pl_grid grid)
{
    static const struct pl_stepper_methods methods = {.advance = advance};
    memset(&dense, 0, sizeof dense);
    dense.base = (struct pl_stepper){
        &methods, pl_space_lanes(grid), {.linearity = PL_LINEAR, .autonomous = true}};
}

static void clear_dense(size_t nx, size_t components)
{
    clear_dense_on(pl_grid_line(nx, components));
}

/* Random windows that lie anywhere, drift, and now and then jump. */
static void fill_dense(uint64_t *seed, size_t width)
{
    const size_t components = dense.base.space.grid.components;
    const size_t size = dense.base.space.size;
    size_t start = 0;
    for (size_t row = 0; row < size; row++) {
        if (row % components == 0) {
            start +=
                test_uniform(seed) < 0.05 ? test_between(seed, 0, size) : test_between(seed, 0, 2);
        }
        for (size_t k = 0; k < width * components; k++) {
            dense.a[row][(start * components + k) % size] = 2 * test_uniform(seed) - 1;
        }
    }
}

static double entry_of(const struct pl_matrix *rows, size_t row, size_t column)
{
    const size_t c = rows->space.grid.components;
    const struct pl_window *window = &rows->windows[row / c];
    const size_t nx = rows->space.grid.axes[0].size;
    const size_t ny = rows->space.grid.axes[1].size;
    const size_t *count = window->shape.count;
    const size_t k = pl_wrap((ptrdiff_t)(column / c % nx) - window->shape.first[0], nx);
    const size_t l = pl_wrap((ptrdiff_t)(column / c / nx) - window->shape.first[1], ny);
    return k < count[0] && l < count[1]
               ? window->weights[((l * count[0] + k) * c + row % c) * c + column % c]
               : 0;
}

static struct pl_probe one_step(void)
{
    return (struct pl_probe){.count = 1, .height = 1, .tolerance = 1e-9, .width = 3, .bytes = 1e9};
}

/* The rows must be factor A + diag(diagonal), where the latter may be NULL. */
static void assert_rows(const struct pl_matrix *rows, double factor, const double *diagonal,
                        double tolerance)
{
    ASSERT_OK(rows != NULL, error);
    double worst = 0;
    for (size_t i = 0; i < dense.base.space.size; i++) {
        for (size_t k = 0; k < dense.base.space.size; k++) {
            const double extra = diagonal != NULL && i == k ? diagonal[i] : 0;
            worst = test_max(worst, fabs(entry_of(rows, i, k) - factor * dense.a[i][k] - extra));
        }
    }
    ck_assert_double_le(worst, tolerance);
}

START_TEST(combs_find_every_entry_of_a_banded_matrix)
{
    uint64_t seed = 40;
    for (size_t trial = 0; trial < 40; trial++) {
        const size_t nx = test_between(&seed, 1, trial % 2 ? 12 : 110);
        const size_t width = test_between(&seed, 1, 9);
        clear_dense(nx, test_between(&seed, 1, 3));
        fill_dense(&seed, width);
        dense.drift = 0.25;
        dense.source = trial % 3 == 0 ? 1e9 : 0;
        dense.base.traits.autonomous = false;
        dense.base.traits.linearity = dense.source != 0 ? PL_AFFINE : PL_LINEAR;
        struct pl_combs *combs = pl_combs_create(&dense.base, test_between(&seed, 1, 3), &error);
        ASSERT_OK(combs != NULL, error);
        struct pl_probe probe = one_step();
        probe.first = 4;
        const struct pl_matrix *rows = pl_combs_probe(combs, &probe, &error);
        assert_rows(rows, 2, NULL, 1e-14);
        /* The width grows by half, and is rounded up to divide the grid. */
        ck_assert_uint_le(pl_matrix_width(rows), 3 * width + 3);
        pl_combs_destroy(combs);
    }
}
END_TEST

/* The same on a plane, with boxes of wx by wy points. */
static void fill_boxes(uint64_t *seed, size_t wx, size_t wy)
{
    const struct pl_grid *grid = &dense.base.space.grid;
    const size_t c = grid->components;
    const size_t nx = grid->axes[0].size;
    struct pl_shape box = {{0, 0}, {wx, wy}};
    for (size_t j = 0; j < pl_grid_points(grid); j++) {
        const size_t most = test_uniform(seed) < 0.05 ? 20 : 1;
        box.first[0] = (ptrdiff_t)(j % nx + test_between(seed, 0, most));
        box.first[1] = (ptrdiff_t)(j / nx + test_between(seed, 0, most));
        for (size_t k = 0; k < wx * wy * c * c; k++) {
            const size_t point = pl_grid_wrap(grid, pl_shape_offset(&box, k / (c * c)));
            dense.a[j * c + k % c][point * c + k / c % c] = 2 * test_uniform(seed) - 1;
        }
    }
}

static void assert_packed_product(const struct pl_matrix *rows, size_t threads)
{
    const struct pl_space *space = &dense.base.space;
    size_t bytes = 0;
    void *block = pl_matrix_pack(rows, threads, &bytes, &error);
    ASSERT_OK(block != NULL, error);
    const struct pl_matrix packed = pl_matrix_packed(space, block);
    double *work = pl_allocate(pl_matrix_work_length(&packed), sizeof *work, &error);
    double *state = pl_states_create(space, 2, &error);
    ASSERT_OK(work != NULL && state != NULL, error);
    space->random(space, 1, 0, state);
    advance(&dense.base, NULL, 0, 1, state, state + space->length, &error);
    pl_matrix_apply(&packed, state, (struct pl_output){.rows = state}, work);
    ck_assert_double_le(space->distance_squared(space, state, state + space->length), 1e-24);
    free(state);
    free(work);
    free(block);
}

START_TEST(on_a_plane_the_rows_are_found_applied_and_transposed)
{
    uint64_t seed = 42;
    size_t narrow = 0;
    for (size_t trial = 0; trial < 30; trial++) {
        const size_t c = trial % 3 == 0 ? 2 : 1;
        const size_t sizes[] = {test_between(&seed, 1, 12), test_between(&seed, 1, 26 / c)};
        clear_dense_on(pl_grid_make(2, trial % 2 ? sizes : (size_t[]){sizes[1], sizes[0]}, c));
        const size_t wx = test_between(&seed, 1, 4);
        fill_boxes(&seed, wx, test_between(&seed, 1, 4));
        const size_t threads = test_between(&seed, 1, 3);
        struct pl_combs *combs = pl_combs_create(&dense.base, threads, &error);
        ASSERT_OK(combs != NULL, error);
        const struct pl_probe probe = one_step();
        struct pl_matrix *rows = pl_combs_probe(combs, &probe, &error);
        assert_rows(rows, 1, NULL, 1e-14);
        narrow += 4 * pl_matrix_width(rows) <= rows->count;
        assert_packed_product(rows, threads);
        if (c == 1) {
            for (size_t i = 0; i < rows->count; i++) {
                for (size_t k = 0; k < i; k++) {
                    const double below = dense.a[i][k];
                    dense.a[i][k] = dense.a[k][i];
                    dense.a[k][i] = below;
                }
            }
            ASSERT_OK(pl_matrix_transpose(rows, &error), error);
            assert_rows(rows, 1, NULL, 1e-14);
            assert_packed_product(rows, threads);
        }
        pl_combs_destroy(combs);
    }
    ck_assert_uint_ge(narrow, 5); /* a window as large as the grid needs no placing */
}
END_TEST

START_TEST(around_a_state_they_give_the_jacobian)
{
    enum { NX = 50 };
    clear_dense(NX, 1);
    dense.bend = 0.5;
    dense.base.traits.linearity = PL_NONLINEAR;
    double u[NX];
    for (size_t j = 0; j < NX; j++) {
        dense.a[j][(j + 2) % NX] = u[j] = sin((double)j);
    }
    double *base = pl_states_create(&dense.base.space, 1, &error);
    struct pl_combs *combs = pl_combs_create(&dense.base, 1, &error);
    ASSERT_OK(base != NULL && combs != NULL, error);
    pl_state_pack(&dense.base.space, u, base);
    const struct pl_probe probe = {
        .count = 1, .base = base, .height = 1e-7, .tolerance = INFINITY, .width = 5, .bytes = 1e9};
    assert_rows(pl_combs_probe(combs, &probe, &error), 1, u, 1e-6);
    ck_assert_uint_eq(pl_combs_steps(combs), 1 + 2 + 5); /* the base, the trials, the combs */
    pl_combs_destroy(combs);
    free(base);
}
END_TEST

START_TEST(overflow_and_lack_of_memory_are_told)
{
    uint64_t seed = 41;
    clear_dense(100, 1);
    fill_dense(&seed, 40);
    struct pl_combs *combs = pl_combs_create(&dense.base, 1, &error);
    ASSERT_OK(combs != NULL, error);
    struct pl_probe probe = one_step();
    probe.bytes = pl_combs_bytes(&dense.base.space.grid, 30);
    ck_assert_ptr_null(pl_combs_probe(combs, &probe, &error));
    ASSERT_CONTAINS(error.message, "no narrow Psi");
    dense.drift = 1e200;
    probe.first = 1;
    assert_rows(pl_combs_probe(combs, &probe, &error), 0, NULL, 0);
    ck_assert(pl_combs_overflowed(combs));
    pl_combs_destroy(combs);
}
END_TEST

/* m steps of upwind Euler have binomial weights, and the symbol (1 - c + c e^(-i theta))^m. For
 * such a circulant matrix the bound is known. The estimate takes it for twice its mean over the
 * waves, which is right within a factor of 2. */
START_TEST(the_estimate_is_about_the_bound)
{
    enum { NX = 256, WAVES = 2000 };
    const double c = 0.4;
    const size_t m = (size_t)16 << _i % 3;
    const double target = _i < 3 ? 0.02 : 1e-4;
    const struct pl_two_level cycle = {m, 500 * m, .c_relaxations = 1, .relaxation_weight = 1};
    clear_dense(NX, 1);
    for (size_t j = 0; j < NX; j++) {
        double weight = pow(1 - c, (double)m);
        for (size_t k = 0; k <= m; k++) {
            dense.a[j][(j + NX - k) % NX] = weight;
            weight *= c / (1 - c) * (double)(m - k) / (double)(k + 1);
        }
    }
    struct pl_combs *combs = pl_combs_create(&dense.base, 1, &error);
    ASSERT_OK(combs != NULL, error);
    struct pl_probe probe = one_step();
    probe.width = m + 1;
    struct pl_matrix *rows = pl_combs_probe(combs, &probe, &error);
    struct pl_narrowing result = {0};
    ASSERT_OK(rows != NULL && pl_narrow(rows, &cycle, target, 2, &result, &error), error);
    const struct pl_window *window = &rows->windows[NX / 2];
    const struct pl_stencil psi = {
        PL_LINE_SHAPE((ptrdiff_t)pl_wrap(window->shape.first[0], NX) - NX / 2,
                      window->shape.count[0]),
        window->weights};
    double bound = 0;
    for (size_t i = 0; i <= WAVES; i++) {
        const double theta = M_PI * (double)i / WAVES;
        bound = test_max(bound, pl_bound(&cycle, cpow(1 - c + c * cexp(-I * theta), (double)m),
                                         pl_stencil_symbol(&psi, theta)));
    }
    ck_assert_double_le(result.estimate, target);
    ck_assert_double_le(bound, 2 * result.estimate);
    ck_assert_double_ge(bound, result.estimate / 4); /* trimming counts at its worst */
    ck_assert_uint_lt(window->shape.count[0], result.reach);
    pl_combs_destroy(combs);
}
END_TEST

TEST_SUITE("combs")
{
    tcase_add_test(tests, combs_find_every_entry_of_a_banded_matrix);
    tcase_add_test(tests, on_a_plane_the_rows_are_found_applied_and_transposed);
    tcase_add_test(tests, around_a_state_they_give_the_jacobian);
    tcase_add_test(tests, overflow_and_lack_of_memory_are_told);
    tcase_add_loop_test(tests, the_estimate_is_about_the_bound, 0, 6);
}
