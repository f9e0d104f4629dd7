/* What holds for every way to take a step. */
#include "fixtures.h"

#include <stdatomic.h>

static struct pl_error error;
static atomic_size_t allocations;

/* The sanitizers own malloc, and report to hooks. Without them, these stand before glibc's. */
/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl*, readability-*) */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define IS_SANITIZED
#endif
#endif
#if defined(IS_SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
void __sanitizer_malloc_hook(const volatile void *memory, size_t size);

__attribute__((visibility("default"))) void __sanitizer_malloc_hook(const volatile void *memory,
                                                                    size_t size)
{
    (void)memory, (void)size;
    allocations++;
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

#pragma GCC visibility push(default)
void *malloc(size_t size)
{
    allocations++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    allocations++;
    return __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
    allocations++;
    return __libc_realloc(memory, size);
}

int posix_memalign(void **memory, size_t alignment, size_t size)
{
    allocations++;
    *memory = __libc_memalign(alignment, size);
    return *memory == NULL;
}
#pragma GCC visibility pop
#endif
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl*, readability-*) */

/* Both parts lie one point off, which leaves the periodic step as it is. */
static int box(struct pintlab_context *context, double c, struct pintlab_stencil *e,
               struct pintlab_stencil *i)
{
    (void)context;
    *e = (struct pintlab_stencil){.count = 2, .weights = {1 + c, 1 - c}};
    *i = (struct pintlab_stencil){.count = 2, .weights = {1 - c, 1 + c}};
    return PINTLAB_SUCCESS;
}

/* Its Phi_I reads beyond the outflow end, and for c > 4 its diagonal is not the largest entry. */
static int crank_nicolson(struct pintlab_context *context, double c, struct pintlab_stencil *e,
                          struct pintlab_stencil *i)
{
    (void)context;
    *e = (struct pintlab_stencil){.first_offset = -1, .count = 3, .weights = {c / 4, 1, -c / 4}};
    *i = (struct pintlab_stencil){.first_offset = -1, .count = 3, .weights = {-c / 4, 1, c / 4}};
    return PINTLAB_SUCCESS;
}

static const struct pintlab_plugin implicit_plugins[] = {
    {.abi = PINTLAB_ABI, .name = "box", .order = 2, .default_cfl = 2, .phi = box},
    {.abi = PINTLAB_ABI, .name = "cn", .order = 2, .default_cfl = 6, .phi = crank_nicolson}};

static const char *const schemes[] = {"lax-wendroff", "semi-lagrangian", "heun-u2", "sdirk3-u3",
                                      "heat"};
enum { SHIPPED = COUNT(schemes), IMPLICIT = COUNT(implicit_plugins), NT = 4 };

static struct pl_scheme *scheme_at(int i)
{
    return i < IMPLICIT ? adopt(&implicit_plugins[i]) : load(schemes[i - IMPLICIT]);
}

static void make_uneven(struct pl_problem *problem, double *times)
{
    for (size_t n = 0; n <= NT; n++) {
        times[n] = problem->dt * (double)(n * n) / NT;
    }
    problem->times = times;
}

static void assert_no_allocation(const struct pl_stepper *stepper)
{
    const size_t at_start = allocations;
    double *states = pl_states_create(&stepper->space, 2, &error);
    void *work = NULL;
    ASSERT_OK(states != NULL && pl_stepper_open(stepper, &work, &error), error);
    const size_t before = allocations;
    const bool ok = stepper->methods->advance(stepper, work, 0, NT, states,
                                              states + stepper->space.length, &error);
    const size_t after = allocations;
    ASSERT_OK(ok, error);
    ck_assert_uint_gt(before, at_start); /* so the count works */
    ck_assert_uint_eq(after, before);
    pl_stepper_close(stepper, work);
    free(states);
}

/* Each scheme, with every combination of four terms that it takes, on the line and the square. */
START_TEST(advance_allocates_nothing)
{
    struct pl_scheme *scheme = scheme_at(_i);
    for (unsigned terms = 0; terms < 32; terms++) {
        struct pl_problem problem = on_grid(
            (struct pl_problem){.boundary = terms & 1 ? PL_BOUNDARY_INFLOW : PL_BOUNDARY_PERIODIC,
                                .inflow = "sin(t)",
                                .source = terms & 2 ? "x*t" : NULL,
                                .speed_formula = terms & 4 ? "1 - x^2/2" : NULL},
            64, NT, pl_scheme_default_cfl(scheme));
        if (terms & 16) {
            problem.grid = pl_grid_make(2, (size_t[]){64, 5}, 1);
        }
        double times[NT + 1];
        if (terms & 8) {
            make_uneven(&problem, times);
        }
        struct pl_discretization *d = pl_discretization_create(scheme, &problem, &error);
        ASSERT_OK(d != NULL || terms > 0, error);
        for (enum pl_role role = PL_ROLE_SOLUTION; d != NULL && role <= PL_ROLE_ERROR; role++) {
            struct pl_stepper *stepper =
                pl_discretization_stepper(d, pl_discretization_space(d), 0, 1, role, &error);
            ASSERT_OK(stepper != NULL, error);
            assert_no_allocation(stepper);
            pl_stepper_destroy(stepper);
        }
        pl_discretization_destroy(d);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

static void run(const struct pl_scheme *scheme, const struct pl_problem *problem, double *values)
{
    struct pl_discretization *d = discretize(scheme, problem);
    struct pl_stepper *stepper =
        pl_discretization_stepper(d, pl_discretization_space(d), 0, 1, PL_ROLE_SOLUTION, &error);
    ASSERT_OK(stepper != NULL && pl_stepper_run(stepper, problem->nt, values, &error), error);
    pl_stepper_destroy(stepper);
    pl_discretization_destroy(d);
}

/* The even steps share no code with the uneven ones, and inflow.c holds them to their equations. */
START_TEST(an_uneven_step_of_phi_is_the_even_step_of_its_length)
{
    static const size_t sizes[] = {5, 8, 37, 64};
    struct pl_scheme *scheme = scheme_at(_i);
    uint64_t seed = 1;
    for (unsigned i = 0; i < 4 * COUNT(sizes); i++) {
        const size_t nx = sizes[i / 4];
        struct pl_problem problem = on_grid(
            (struct pl_problem){.boundary = i & 1 ? PL_BOUNDARY_INFLOW : PL_BOUNDARY_PERIODIC,
                                .speed = i & 2 ? -0.7 : 1.3,
                                .reaction = 0.1,
                                .inflow = "cos(3*t)"},
            nx, NT, pl_scheme_default_cfl(scheme));
        double times[NT + 1];
        make_uneven(&problem, times);
        double uneven[64];
        double even[64];
        for (size_t j = 0; j < nx; j++) {
            uneven[j] = even[j] = test_uniform(&seed);
        }
        run(scheme, &problem, uneven);
        for (size_t n = 0; n < NT; n++) {
            struct pl_problem step = problem;
            step.times = NULL;
            step.nt = 1;
            step.start_time = times[n];
            step.dt = times[n + 1] - times[n];
            step.cfl *= step.dt / problem.dt;
            run(scheme, &step, even);
        }
        ck_assert_double_le(distance(uneven, even, nx), 1e-11);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("ways")
{
    tcase_add_loop_test(tests, advance_allocates_nothing, 0, IMPLICIT + SHIPPED);
    tcase_add_loop_test(tests, an_uneven_step_of_phi_is_the_even_step_of_its_length, 0,
                        IMPLICIT + 2);
}
