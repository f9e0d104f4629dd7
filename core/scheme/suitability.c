#include "scheme/suitability.h"

#include "base/memory.h"
#include "problem/data.h"
#include "problem/speed.h"
#include "scheme/tableau/runge_kutta.h"
#include "scheme/tableau/shu_osher.h"

/* Every run of a sweep passes through here, so a large grid is only sampled. */
enum { MOST_SAMPLES = 1024, MOST_SAMPLES_OF_TWO_AXES = 64 };

static bool has_initial_values(const struct pl_problem *problem, struct pl_error *error)
{
    const struct pl_grid *grid = &problem->grid;
    const struct pl_axis *axes = grid->axes;
    const size_t most = grid->dimensions > 1 ? MOST_SAMPLES_OF_TWO_AXES : MOST_SAMPLES;
    struct pl_expression *initial = pl_initial_create(problem->initial, grid->dimensions, error);
    double value = 0;
    bool ok = initial != NULL;
    for (size_t k = 0; ok && k < axes[1].size; k += (axes[1].size + most - 1) / most) {
        for (size_t j = 0; ok && j < axes[0].size; j += (axes[0].size + most - 1) / most) {
            const double x[] = {pl_axis_position(&axes[0], j), pl_axis_position(&axes[1], k)};
            ok = pl_initial_at(initial, grid, x, &value, error);
        }
    }
    pl_expression_destroy(initial);
    return ok;
}

static bool has_inflow_values(const struct pl_problem *problem, struct pl_error *error)
{
    struct pl_expression *inflow = pl_inflow_create(problem, error);
    const size_t stride = (problem->nt + MOST_SAMPLES - 1) / MOST_SAMPLES;
    double value = 0;
    bool ok = inflow != NULL;
    for (size_t n = 1; ok && n <= problem->nt; n += stride) {
        ok = pl_inflow_value(inflow, pl_problem_time(problem, 1, n), &value, error);
    }
    pl_expression_destroy(inflow);
    return ok;
}

static bool suits_inflow(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                         struct pl_error *error)
{
    PL_REQUIRE_KEY(pl_descriptor_form(plugin) != PL_FORM_STEP, error, "boundary",
                   "'%s' has a step of its own, which sets its own boundaries; remove 'boundary', "
                   "or use a described scheme",
                   plugin->name);
    PL_REQUIRE_KEY(problem->speed != 0 || problem->speed_formula != NULL, error, "boundary",
                   "nothing flows in at speed 0; give a speed, or use periodic boundaries");
    PL_REQUIRE_KEY(problem->diffusion == 0, error, "boundary",
                   "with diffusion an inflow value does not determine the solution, as the outflow "
                   "end needs a condition too; set diffusion to 0, or impose both in a stepping "
                   "plugin");
    PL_REQUIRE_KEY(problem->grid.axes[0].size >= 2, error, "nx",
                   "an inflow boundary needs an nx of 2 or more");
    int direction = 0;
    return (problem->speed_formula == NULL || pl_flow_direction(problem, &direction, error)) &&
           has_inflow_values(problem, error);
}

static bool has_finite_values(const char *key, const char *formula,
                              const struct pl_problem *problem, struct pl_error *error)
{
    struct pl_peak peak;
    return formula == NULL || pl_formula_peak(key, formula, problem, MOST_SAMPLES, &peak, error);
}

/* These terms enter a step through its stages. */
static bool suits_varying_terms(const struct pintlab_plugin *plugin,
                                const struct pl_problem *problem, struct pl_error *error)
{
    const enum pl_form form = pl_descriptor_form(plugin);
    const struct {
        bool is_given;
        const char *key, *term, *cure;
    } terms[] = {
        {problem->speed_formula != NULL, "speed",
         problem->grid.dimensions > 1 ? "a 'speed' in x, y or t" : "a 'speed' in x or t",
         "give a number"},
        {problem->speed_y_formula != NULL, "speed_y", "a 'speed_y' in x, y or t", "give a number"},
        {problem->conservative, "form", "'form: conservative'", "remove 'form'"},
        {problem->source != NULL, "source", "a 'source'", "remove it"},
    };
    for (size_t i = 0; i < PL_COUNT(terms); i++) {
        PL_REQUIRE_KEY(!terms[i].is_given || form == PL_FORM_TABLEAU, error, terms[i].key,
                       "'%s' %s, and cannot take %s; %s, or use a scheme that has a tableau and a "
                       "stencil",
                       plugin->name,
                       form == PL_FORM_PHI ? "gives Phi directly" : "has a step of its own",
                       terms[i].term, terms[i].cure);
    }
    return has_finite_values("speed", problem->speed_formula, problem, error) &&
           has_finite_values("speed_y", problem->speed_y_formula, problem, error) &&
           has_finite_values("source", problem->source, problem, error);
}

static bool suits_square(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                         struct pl_error *error)
{
    const enum pl_form form = pl_descriptor_form(plugin);
    PL_REQUIRE_KEY(problem->boundary == PL_BOUNDARY_PERIODIC, error, "boundary",
                   "'boundary: inflow' serves one dimension, and the square of 'ny' is periodic; "
                   "remove one of the two");
    PL_REQUIRE_KEY(form != PL_FORM_PHI, error, "ny",
                   "'%s' gives Phi directly, for one dimension; remove 'ny', or use a scheme that "
                   "has a tableau and a stencil",
                   plugin->name);
    if (form == PL_FORM_STEP) {
        PL_REQUIRE_KEY((plugin->flags & PINTLAB_SERVES_2D) != 0, error, "ny",
                       "'%s' has a step of its own, for one dimension; remove 'ny', or use a "
                       "scheme that has a tableau and a stencil, or the flag PINTLAB_SERVES_2D",
                       plugin->name);
        return true;
    }
    struct pl_runge_kutta method;
    if (!pl_runge_kutta_describe(plugin, problem, &method, error)) {
        return false;
    }
    const char *varying = pl_speed_key(problem->speed_formula == NULL);
    PL_REQUIRE_KEY(pl_tableau_is_explicit(&method.tableau) || !pl_problem_velocity_varies(problem),
                   error, varying,
                   "'%s' is implicit, and with 'ny' it takes only a constant velocity; give '%s' a "
                   "number, or use an explicit scheme",
                   plugin->name, varying);
    return true;
}

bool pl_plugin_suits(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                     struct pl_error *error)
{
    const enum pl_form form = pl_descriptor_form(plugin);
    if (problem->grid.dimensions > 1 && !suits_square(plugin, problem, error)) {
        return false;
    }
    PL_REQUIRE_KEY(problem->grid.dimensions > 1 || (plugin->flags & PINTLAB_NEEDS_2D) == 0, error,
                   "scheme", "'%s' takes only the 2-D grid; give 'ny'", plugin->name);
    PL_REQUIRE_KEY(problem->diffusion >= 0, error, "diffusion",
                   "negative diffusion makes the problem ill-posed; give 0 or more");
    PL_REQUIRE_KEY(problem->diffusion == 0 || form == PL_FORM_TABLEAU ||
                       (plugin->flags & PINTLAB_USES_DIFFUSION) != 0,
                   error, "diffusion",
                   "'%s' would ignore diffusion; set it to 0, or use a scheme that has a tableau "
                   "or the flag PINTLAB_USES_DIFFUSION",
                   plugin->name);
    PL_REQUIRE_KEY(problem->reaction == 0 || form != PL_FORM_STEP ||
                       (plugin->flags & PINTLAB_USES_REACTION) != 0,
                   error, "reaction",
                   "'%s' would ignore reaction; set it to 0, or use a scheme that is described or "
                   "has the flag PINTLAB_USES_REACTION",
                   plugin->name);
    PL_REQUIRE_KEY(problem->times == NULL || form != PL_FORM_STEP ||
                       (plugin->flags & PINTLAB_UNEVEN_STEPS) != 0,
                   error, "time_map",
                   "'%s' counts on one dt for each level; remove 'time_map', or use a scheme that "
                   "is described or has the flag PINTLAB_UNEVEN_STEPS",
                   plugin->name);
    return suits_varying_terms(plugin, problem, error) &&
           (problem->boundary != PL_BOUNDARY_INFLOW || suits_inflow(plugin, problem, error)) &&
           (problem->initial == NULL || has_initial_values(problem, error));
}
