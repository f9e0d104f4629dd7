/* The numeric keys, which may name each other, and the numbers that follow from them. */
#include "experiment/keys/resolver.h"

#include "base/names.h"
#include "problem/speed.h"

#include <math.h>
#include <string.h>

const char *pl_quantity_name(const struct pl_resolver *resolver, size_t quantity)
{
    static const char *const derived_names[] = {"dx", "dy", "dt", "cfl_max"};
    return quantity >= PL_DX ? derived_names[quantity - PL_DX] : resolver->plan->names[quantity];
}

bool pl_resolve_grid(struct pl_resolver *resolver, struct pl_grid *grid)
{
    const size_t dimensions = pl_resolve_dimensions(resolver);
    double nx;
    double ny = 1;
    if (!pl_resolve_quantity(resolver, PL_KEY_NX, &nx) ||
        (dimensions > 1 && !pl_resolve_quantity(resolver, PL_KEY_NY, &ny))) {
        return false;
    }
    PL_REQUIRE_AT(nx * ny <= pl_key_at(PL_KEY_NX)->range.most, resolver->given[PL_KEY_NY],
                  resolver->error,
                  "a grid has at most 2^30 points, not %.0f x %.0f; lower nx or ny", nx, ny);
    *grid = pl_grid_make(dimensions, (const size_t[]){(size_t)nx, (size_t)ny}, 1);
    return true;
}

bool pl_resolve_start(struct pl_resolver *resolver, struct pl_problem *start)
{
    *start = (struct pl_problem){.dt = 1};
    return pl_resolve_grid(resolver, &start->grid) &&
           pl_resolve_quantity(resolver, PL_KEY_START_TIME, &start->start_time);
}

/* The velocity at the start, at the grid point where the CFL number is largest. */
struct fastest {
    double velocity[PL_MAX_DIMENSIONS];
    double speed; /* its pl_cfl_speed */
};

static bool find_fastest(struct pl_resolver *resolver, struct fastest *fastest)
{
    *fastest = (struct fastest){0};
    if (!pl_resolve_quantity(resolver, PL_KEY_SPEED, &fastest->velocity[0])) {
        return false;
    }
    fastest->speed = fabs(fastest->velocity[0]);
    if (pl_resolve_dimensions(resolver) == 1) {
        return true;
    }
    struct pl_problem start;
    if (!pl_resolve_quantity(resolver, PL_KEY_SPEED_Y, &fastest->velocity[1]) ||
        !pl_resolve_start(resolver, &start)) {
        return false;
    }
    start.speed_formula = resolver->settings->problem.speed_formula;
    start.speed_y_formula = resolver->settings->problem.speed_y_formula;
    if (start.speed_formula != NULL && start.speed_y_formula != NULL) {
        struct pl_peak peak; /* the two need not be largest at the same point */
        if (!pl_velocity_peak(&start, PL_START_SAMPLES, &peak, resolver->error)) {
            return pl_resolver_blame(resolver, PL_KEY_SPEED);
        }
        memcpy(fastest->velocity, peak.velocity, sizeof peak.velocity);
    }
    fastest->speed = pl_cfl_speed(&start.grid, fastest->velocity);
    return true;
}

/* A formula such as sin(pi*t) at t = 1 misses 0 by rounding, and cfl then gives an absurd dt. */
static bool check_speed_is_not_rounding(struct pl_resolver *resolver, double speed, double dt)
{
    const size_t dimensions = pl_resolve_dimensions(resolver);
    const struct pl_grid domain = pl_grid_make(dimensions, (const size_t[]){1, 1}, 1);
    for (size_t a = 0; a < dimensions; a++) {
        const char *formula = pl_problem_speed_formula(&resolver->settings->problem, a);
        double start;
        double reached = 0;
        if (formula != NULL &&
            (!pl_resolve_quantity(resolver, PL_KEY_START_TIME, &start) ||
             !pl_speed_in_step(formula, &domain, start, dt, &reached, resolver->error))) {
            return false;
        }
        PL_REQUIRE_AT(
            reached <= 1e9 * speed, resolver->given[PL_KEY_SPEED + a], resolver->error,
            "with speed 0 at the start, cfl cannot set dt; give final_time in its place (%.2g "
            "on the grid counts as 0, since the first step would meet a speed of %.2g)",
            speed, reached);
    }
    return true;
}

static bool time_step(struct pl_resolver *resolver, double *dt)
{
    const struct pl_node *final_time = resolver->given[PL_KEY_FINAL_TIME];
    double a;
    double b;
    if (final_time != NULL) {
        PL_REQUIRE_AT(resolver->given[PL_KEY_CFL] == NULL, final_time, resolver->error,
                      "cfl and final_time both set dt; remove one, or set it to null");
        double start;
        if (!pl_resolve_quantity(resolver, PL_KEY_FINAL_TIME, &a) ||
            !pl_resolve_quantity(resolver, PL_KEY_START_TIME, &start) ||
            !pl_resolve_quantity(resolver, PL_KEY_NT, &b)) {
            return false;
        }
        PL_REQUIRE_AT(a > start, final_time, resolver->error,
                      "final_time is the time at the end, so it must be after start_time = %g",
                      start);
        *dt = (a - start) / b;
        return true;
    }
    double dx;
    struct fastest fastest;
    if (!find_fastest(resolver, &fastest)) {
        return false;
    }
    PL_REQUIRE_AT(fastest.speed != 0, resolver->given[PL_KEY_SPEED], resolver->error,
                  "with speed 0%s, cfl cannot set dt; give final_time in its place",
                  pl_problem_velocity_varies(&resolver->settings->problem) ? " at the start" : "");
    if (!pl_resolve_quantity(resolver, PL_KEY_CFL, &a) ||
        !pl_resolve_quantity(resolver, PL_DX, &dx)) {
        return false;
    }
    *dt = a * dx / fastest.speed;
    return check_speed_is_not_rounding(resolver, fastest.speed, *dt);
}

static bool implied_cfl(struct pl_resolver *resolver, double *cfl)
{
    if (resolver->given[PL_KEY_FINAL_TIME] == NULL) {
        if (!pl_resolve_scheme(resolver)) {
            return false;
        }
        *cfl = pl_scheme_default_cfl(resolver->scheme->scheme);
        if (!(*cfl > 0)) {
            pl_error_set(resolver->error, NULL,
                         "the scheme %s has no default cfl; give cfl or final_time",
                         resolver->scheme->name);
            return pl_resolver_blame(resolver, PL_KEY_SCHEME);
        }
        return true;
    }
    double dt;
    double dx;
    struct fastest fastest;
    if (!pl_resolve_quantity(resolver, PL_DT, &dt) || !pl_resolve_quantity(resolver, PL_DX, &dx) ||
        !find_fastest(resolver, &fastest)) {
        return false;
    }
    *cfl = dt * fastest.speed / dx;
    return true;
}

/* For advection alone on a line, the limit depends on neither the grid nor the speed. */
static bool cfl_limit(struct pl_resolver *resolver, double *limit)
{
    struct pl_problem problem = {.grid = pl_grid_line(256, 1), .nt = 1};
    struct fastest fastest;
    if (!pl_resolve_scheme(resolver) || !pl_resolve_options(resolver, &problem) ||
        !find_fastest(resolver, &fastest) ||
        !pl_resolve_quantity(resolver, PL_KEY_DIFFUSION, &problem.diffusion) ||
        !pl_resolve_quantity(resolver, PL_KEY_REACTION, &problem.reaction)) {
        return false;
    }
    problem.speed = fastest.velocity[0];
    problem.speed_y = fastest.velocity[1];
    /* The conservative form damps by each component's largest value, wherever that is reached. */
    size_t is_conservative = 0;
    if (pl_resolve_dimensions(resolver) > 1 &&
        (!pl_resolve_choice(resolver, PL_KEY_FORM, &is_conservative) ||
         (is_conservative && (!pl_resolve_quantity(resolver, PL_KEY_SPEED, &problem.speed) ||
                              !pl_resolve_quantity(resolver, PL_KEY_SPEED_Y, &problem.speed_y))))) {
        return false;
    }
    if (problem.diffusion == 0 && problem.reaction == 0 && pl_resolve_dimensions(resolver) == 1) {
        problem.speed = (problem.speed > 0) - (problem.speed < 0);
    } else if (!pl_resolve_grid(resolver, &problem.grid)) {
        return false;
    }
    struct pl_arena **arena = &resolver->settings->arena;
    const char *text = pl_arena_format(
        arena, resolver->error, "%p %zu %zu %zu %a %a %a %a", (const void *)resolver->scheme,
        problem.grid.dimensions, problem.grid.axes[0].size, problem.grid.axes[1].size,
        problem.speed, problem.speed_y, problem.diffusion, problem.reaction);
    for (size_t i = 0; text != NULL && i < problem.option_count; i++) {
        text = pl_arena_format(arena, resolver->error, "%s\n%s", text, problem.options[i].value);
    }
    struct pl_item *item =
        text != NULL ? pl_catalog_item(resolver->catalog, "cfl_max", text, resolver->error) : NULL;
    if (item == NULL) {
        return false;
    }
    if (item->name == NULL &&
        !pl_scheme_cfl_limit(resolver->scheme->scheme, &problem, &item->number, resolver->error)) {
        return pl_resolver_blame(resolver, PL_KEY_SCHEME);
    }
    item->name = item->key;
    *limit = item->number;
    if (is_conservative) {
        *limit *= fastest.speed /
                  pl_cfl_speed(&problem.grid, (const double[]){problem.speed, problem.speed_y});
    }
    return true;
}

/* A key stands for what is written; one with an entry for each level, for its first. */
static bool written(struct pl_resolver *resolver, size_t id, double *value)
{
    const struct pl_key *key = pl_key_at(id);
    struct pl_node node = key != NULL ? pl_resolve_node(resolver, id) : *resolver->given[id];
    const bool by_level =
        id == PL_KEY_M || id == PL_KEY_SPACE_COARSENING || id == PL_KEY_RELAXATION_WEIGHT;
    if (by_level && node.kind == PL_NODE_LIST && node.count > 0) {
        node = *node.items[0];
    }
    return pl_node_number(&node, resolver->plan->names[id], key != NULL ? &key->range : NULL,
                          &resolver->evaluator, value, resolver->error);
}

static bool compute(struct pl_resolver *resolver, size_t quantity, double *value)
{
    if (quantity == PL_DT) {
        return time_step(resolver, value);
    }
    if (quantity == PL_CFL_MAX) {
        return cfl_limit(resolver, value);
    }
    if (quantity == PL_KEY_CFL && resolver->given[quantity] == NULL) {
        return implied_cfl(resolver, value);
    }
    double a;
    double b;
    if (quantity == PL_DX || quantity == PL_DY) {
        if (!pl_resolve_quantity(resolver, quantity == PL_DX ? PL_KEY_NX : PL_KEY_NY, &a)) {
            return false;
        }
        *value = 2 / a;
        return true;
    }
    if (quantity == PL_KEY_FINAL_TIME && resolver->given[quantity] == NULL) {
        double start;
        if (!pl_resolve_quantity(resolver, PL_KEY_NT, &a) ||
            !pl_resolve_quantity(resolver, PL_DT, &b) ||
            !pl_resolve_quantity(resolver, PL_KEY_START_TIME, &start)) {
            return false;
        }
        *value = start + a * b;
        return true;
    }
    return written(resolver, quantity, value);
}

/* `first` is where the circle starts among the pending quantities. */
static void describe_circle(const struct pl_resolver *resolver, size_t first)
{
    char circle[PL_MESSAGE_SIZE] = "";
    size_t culprit = PL_KEY_SCHEME;
    for (size_t i = first; i < resolver->depth; i++) {
        const size_t quantity = resolver->pending[i];
        pl_message_add(circle, "%s ->", pl_quantity_name(resolver, quantity));
        culprit = quantity < PL_DX && resolver->given[quantity] != NULL ? quantity : culprit;
    }
    pl_error_set(resolver->error, NULL, "keys define each other: %s %s; give one of them a number",
                 circle, pl_quantity_name(resolver, resolver->pending[first]));
    pl_resolver_blame(resolver, culprit);
}

bool pl_resolve_quantity(struct pl_resolver *resolver, size_t quantity, double *value)
{
    if (!resolver->known[quantity]) {
        for (size_t i = 0; i < resolver->depth; i++) {
            if (resolver->pending[i] == quantity) {
                describe_circle(resolver, i);
                return false;
            }
        }
        double result = 0;
        resolver->pending[resolver->depth++] = quantity;
        resolver->known[quantity] = compute(resolver, quantity, &result);
        resolver->depth--;
        resolver->values[quantity] = result + 0.0; /* no -0 */
    }
    *value = resolver->values[quantity];
    return resolver->known[quantity];
}

bool pl_resolve_real(struct pl_resolver *resolver, size_t id, double *value)
{
    if (!pl_resolve_quantity(resolver, id, value)) {
        return false;
    }
    resolver->settings->text[id] = pl_number_text(resolver, *value);
    return resolver->settings->text[id] != NULL;
}

bool pl_resolve_whole(struct pl_resolver *resolver, size_t id, size_t *value)
{
    double number;
    if (!pl_resolve_real(resolver, id, &number)) {
        return false;
    }
    *value = (size_t)number;
    return true;
}

const char *pl_resolve_given(struct pl_resolver *resolver, size_t id, bool is_number)
{
    const struct pl_node *node = resolver->given[id];
    resolver->used[id] = true;
    if (!is_number) {
        return pl_node_check_scalar(node, resolver->plan->names[id], resolver->error) ? node->text
                                                                                      : NULL;
    }
    double number;
    return pl_resolve_quantity(resolver, id, &number) ? pl_number_text(resolver, number) : NULL;
}

bool pl_resolve_options(struct pl_resolver *resolver, struct pl_problem *problem)
{
    struct pl_option *options = NULL;
    size_t count = 0;
    struct pl_declared_option option;
    for (size_t i = 0; pl_resolver_option(resolver, i, &option); i++) {
        size_t same = 0;
        while (same < count && !pl_name_equal(options[same].name, option.name)) {
            same++;
        }
        if (same == count) {
            const size_t id = pl_plan_find_option(resolver->plan, option.name);
            const char *value = id < resolver->plan->key_count && resolver->given[id] != NULL
                                    ? pl_resolve_given(resolver, id, option.is_number)
                                    : option.default_value;
            options = pl_arena_extend(&resolver->settings->arena, options, count, sizeof *options,
                                      resolver->error);
            if (value == NULL || options == NULL) {
                return false;
            }
            options[count++] = (struct pl_option){option.name, value};
        }
    }
    problem->option_count = count;
    problem->options = options;
    return true;
}
