#include "fixtures.h"

struct pl_scheme *load(const char *name)
{
    struct pl_error error;
    struct pl_scheme *scheme = pl_scheme_load(name, &error);
    ASSERT_OK(scheme != NULL, error);
    return scheme;
}

struct pl_scheme *adopt(const struct pintlab_plugin *plugin)
{
    struct pl_error error;
    struct pl_scheme *scheme = pl_scheme_adopt(plugin, &error);
    ASSERT_OK(scheme != NULL, error);
    return scheme;
}

struct pl_discretization *discretize(const struct pl_scheme *scheme,
                                     const struct pl_problem *problem)
{
    struct pl_error error;
    struct pl_discretization *d = pl_discretization_create(scheme, problem, &error);
    ASSERT_OK(d != NULL, error);
    return d;
}

struct pl_operator phi_of(const struct pl_scheme *scheme, const struct pl_problem *problem,
                          size_t stride)
{
    struct pl_error error;
    struct pl_operator phi;
    struct pl_discretization *d = discretize(scheme, problem);
    ASSERT_OK(pl_discretization_operator(d, stride, &phi, &error), error);
    pl_discretization_destroy(d);
    return phi;
}

double limit_of(const struct pl_scheme *scheme, const struct pl_problem *problem)
{
    struct pl_error error;
    double limit = 0;
    ASSERT_OK(pl_scheme_cfl_limit(scheme, problem, &limit, &error), error);
    return limit;
}

struct pl_problem on_grid(struct pl_problem terms, size_t nx, size_t nt, double cfl)
{
    terms.grid = pl_grid_line(nx, 1);
    terms.nt = nt;
    terms.cfl = cfl;
    terms.speed = terms.speed != 0 ? terms.speed : 1;
    terms.dt = cfl * terms.grid.axes[0].spacing / fabs(terms.speed);
    return terms;
}

double *final_values(const struct pl_discretization *discretization)
{
    struct pl_error error;
    const struct pl_space *space = pl_discretization_space(discretization);
    double *values = pl_states_create(space, 1, &error);
    struct pl_stepper *phi =
        pl_discretization_stepper(discretization, space, 0, 1, PL_ROLE_SOLUTION, &error);
    ASSERT_OK(
        phi != NULL && pl_discretization_initial(discretization, values, &error) &&
            pl_stepper_run(phi, pl_discretization_problem(discretization)->nt, values, &error),
        error);
    pl_stepper_destroy(phi);
    return values;
}

void take(const struct pl_stepper *stepper, size_t first, size_t count, const double *from,
          double *to)
{
    struct pl_error error;
    void *work = NULL;
    ASSERT_OK(stepper != NULL && pl_stepper_open(stepper, &work, &error), error);
    ASSERT_OK(stepper->methods->advance(stepper, work, first, count, from, to, &error), error);
    pl_stepper_close(stepper, work);
}

double distance(const double *a, const double *b, size_t count)
{
    double largest = 0;
    for (size_t j = 0; j < count; j++) {
        largest = isnan(a[j] - b[j]) ? INFINITY : fmax(largest, fabs(a[j] - b[j]));
    }
    return largest;
}

double final_error(const struct pl_scheme *scheme, const struct pl_problem *problem)
{
    struct pl_error error;
    struct pl_discretization *d = discretize(scheme, problem);
    double *values = final_values(d);
    double *exact = pl_states_create(pl_discretization_space(d), 1, &error);
    bool known = false;
    ASSERT_OK(
        pl_discretization_exact(d, (double)problem->nt * problem->dt, 1, exact, &known, &error),
        error);
    ck_assert(known);
    const double result = distance(values, exact, pl_discretization_space(d)->size);
    free(values);
    free(exact);
    pl_discretization_destroy(d);
    return result;
}

double observed_order(const struct pl_scheme *scheme, struct pl_problem terms)
{
    const double cfl = pl_scheme_default_cfl(scheme);
    const size_t nt = (size_t)(0.8 / on_grid(terms, 400, 1, cfl).dt);
    const struct pl_problem coarse = on_grid(terms, 400, nt, cfl);
    const struct pl_problem fine = on_grid(terms, 800, 2 * nt, cfl);
    return log2(final_error(scheme, &coarse) / final_error(scheme, &fine));
}

void assert_refused(const struct pl_scheme *scheme, const struct pl_problem *problem,
                    const char *key, const char *words)
{
    struct pl_error error;
    ck_assert_ptr_null(pl_discretization_create(scheme, problem, &error));
    ASSERT_CONTAINS(error.message, words);
    ck_assert_pstr_eq(error.key, key);
}
