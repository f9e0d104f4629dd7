#include "problem/coefficient.h"

#include "base/memory.h"
#include "formula/expression.h"
#include "formula/sampler.h"

#include <math.h>
#include <stdlib.h>

enum { X, T, VARIABLES };

static const char *const names[VARIABLES] = {"x", "t"};

struct pl_coefficient {
    const char *key;
    struct pl_axis axis;
    struct pl_expression *whole;
    struct pl_sampler *sampler;
    double *scratch;
};

static bool add_sampler(struct pl_coefficient *coefficient, const char *text,
                        struct pl_error *error)
{
    double *x = pl_allocate(coefficient->axis.size, sizeof *x, error);
    if (x == NULL) {
        return false;
    }
    for (size_t j = 0; j < coefficient->axis.size; j++) {
        x[j] = pl_axis_position(&coefficient->axis, j);
    }
    coefficient->sampler =
        pl_sampler_create(text, names, &(struct pl_points){1, coefficient->axis.size, {x}}, error);
    free(x);
    if (coefficient->sampler != NULL) {
        coefficient->scratch =
            pl_allocate(pl_sampler_scratch(coefficient->sampler), sizeof(double), error);
    }
    return coefficient->scratch != NULL;
}

struct pl_coefficient *pl_coefficient_create(const char *key, const char *text,
                                             const struct pl_grid *grid, struct pl_error *error)
{
    struct pl_coefficient *coefficient = pl_allocate(1, sizeof *coefficient, error);
    if (coefficient == NULL) {
        return NULL;
    }
    coefficient->key = key;
    coefficient->axis = grid != NULL ? grid->axes[0] : (struct pl_axis){0};
    coefficient->whole = pl_expression_create(text, names, VARIABLES, error);
    if (coefficient->whole == NULL || (grid != NULL && !add_sampler(coefficient, text, error))) {
        error->key = key;
        pl_coefficient_destroy(coefficient);
        return NULL;
    }
    return coefficient;
}

void pl_coefficient_destroy(struct pl_coefficient *coefficient)
{
    if (coefficient == NULL) {
        return;
    }
    pl_expression_destroy(coefficient->whole);
    pl_sampler_destroy(coefficient->sampler);
    free(coefficient->scratch);
    free(coefficient);
}

bool pl_formula_is_steady(const char *text)
{
    return text == NULL || !pl_expression_names(text, names[T]);
}

double pl_coefficient_value(struct pl_coefficient *coefficient, double x, double t)
{
    return pl_expression_evaluate(coefficient->whole, (const double[]){x, t});
}

bool pl_coefficient_refuse(const char *key, double x, double t, struct pl_error *error)
{
    return PL_FAIL_KEY(error, key,
                       "'%s' is not finite at x = %g, t = %g; it must be on the whole domain until "
                       "the final time",
                       key, x, t);
}

bool pl_coefficient_at(struct pl_coefficient *coefficient, double x, double t, double *value,
                       struct pl_error *error)
{
    *value = pl_coefficient_value(coefficient, x, t);
    return isfinite(*value) || pl_coefficient_refuse(coefficient->key, x, t, error);
}

bool pl_coefficient_sample(struct pl_coefficient *coefficient, double t, double *values,
                           struct pl_error *error)
{
    pl_sampler_set_time(coefficient->sampler, t, coefficient->scratch);
    if (pl_sampler_values(coefficient->sampler, 0, coefficient->axis.size, values,
                          coefficient->scratch)) {
        return true;
    }
    size_t j = 0;
    while (isfinite(values[j])) {
        j++;
    }
    return pl_coefficient_refuse(coefficient->key, pl_axis_position(&coefficient->axis, j), t,
                                 error);
}
