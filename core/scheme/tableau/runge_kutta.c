#include "scheme/tableau/runge_kutta.h"

#include "scheme/differences.h"

bool pl_runge_kutta_describe(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                             struct pl_runge_kutta *method, struct pl_error *error)
{
    method->tableau = plugin->tableau;
    method->derivative = plugin->derivative;
    if (plugin->describe != NULL) {
        struct pl_context context;
        const bool ok =
            pl_problem_context(problem, plugin, 0, 1, &context, error) &&
            pl_context_check(
                &context, plugin->describe(&context.shown, &method->tableau, &method->derivative),
                "describe", error);
        pl_context_close(&context);
        if (!ok) {
            return false;
        }
        if (!pl_tableau_validate(&method->tableau, error) ||
            !pl_weights_validate(&method->derivative, "the stencil", error)) {
            return PL_FAIL_KEY(error, "scheme", "after describe of the plugin '%s', %s",
                               plugin->name, error->message);
        }
    }
    method->r = pl_stability_function(&method->tableau);
    const size_t order = pl_derivative_order(&method->derivative);
    method->order = order > plugin->order ? order : plugin->order;
    return true;
}

/* stride dt (-speed d/dx + diffusion d^2/dx^2), where x and speed are those of one axis */
static bool make_axis_term(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                           size_t stride, size_t axis, struct pl_stencil *term,
                           struct pl_error *error)
{
    const struct pintlab_stencil *given = &method->derivative;
    const double dt = pl_problem_step(problem, stride, 0);
    const double dx = problem->grid.axes[axis].spacing;
    struct pl_stencil first = {0};
    struct pl_stencil second = {0};
    *term = (struct pl_stencil){0};
    bool ok = pl_stencil_make(given->first_offset, given->count, given->weights, &first, error) &&
              pl_second_derivative(method->order, &second, error);
    if (ok && pl_problem_speed(problem, axis) < 0) {
        pl_stencil_mirror(&first); /* gives -dx u_x, upwind for this speed */
    }
    ok = ok && pl_stencil_combine(-(double)stride * fabs(pl_problem_cells(problem, axis)), &first,
                                  problem->diffusion * dt / (dx * dx), &second, term, error);
    const struct pl_shape along_x = term->shape;
    term->shape = (struct pl_shape)PL_LINE_SHAPE(0, 1);
    term->shape.first[axis] = along_x.first[0];
    term->shape.count[axis] = along_x.count[0];
    pl_stencil_free(&first);
    pl_stencil_free(&second);
    return ok;
}

/* Z is the sum of the axes' terms, less stride dt reaction. */
static bool make_z(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                   size_t stride, struct pl_stencil *z, struct pl_error *error)
{
    bool ok = make_axis_term(method, problem, stride, 0, z, error);
    for (size_t axis = 1; ok && axis < problem->grid.dimensions; axis++) {
        struct pl_stencil before = *z;
        struct pl_stencil term;
        *z = (struct pl_stencil){0};
        ok = make_axis_term(method, problem, stride, axis, &term, error) &&
             pl_stencil_combine(1, &before, 1, &term, z, error);
        pl_stencil_free(&before);
        pl_stencil_free(&term);
    }
    if (ok) {
        z->weights[pl_shape_index(&z->shape, (struct pl_offset){{0}})] -=
            problem->reaction * pl_problem_step(problem, stride, 0);
        pl_stencil_trim(z);
    }
    return ok;
}

bool pl_runge_kutta_operator(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                             size_t stride, struct pl_operator *result, struct pl_error *error)
{
    struct pl_stencil z;
    const bool ok = make_z(method, problem, stride, &z, error) &&
                    pl_operator_rational(&method->r, &z, result, error);
    pl_stencil_free(&z);
    return ok;
}

void pl_stage_times(const struct pintlab_tableau *tableau, const struct pl_problem *problem,
                    size_t stride, size_t n, double *times)
{
    const double t = pl_problem_time(problem, stride, n);
    const double dt = pl_problem_step(problem, stride, n);
    for (size_t i = 0; i < tableau->stages; i++) {
        double c = 0;
        for (size_t j = 0; j < tableau->stages; j++) {
            c += tableau->a[i][j];
        }
        times[i] = c == 1 ? pl_problem_time(problem, stride, n + 1) : t + c * dt;
    }
}
