/* A run's keys, group by group. */
#include "experiment/keys/resolver.h"

#include "base/number.h"
#include "formula/expression.h"
#include "plugin/initial.h"
#include "problem/coefficient.h"
#include "scheme/cfl_limit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool resolve_velocity(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    struct pl_problem *problem = &settings->problem;
    const char *const *formulas[] = {&problem->speed_formula, &problem->speed_y_formula};
    double *speeds[] = {&problem->speed, &problem->speed_y};
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        if (!pl_resolve_real(resolver, PL_KEY_SPEED + a, speeds[a])) {
            return false;
        }
        if (*formulas[a] != NULL) {
            settings->text[PL_KEY_SPEED + a] = *formulas[a];
        }
    }
    if (problem->grid.dimensions == 1) {
        PL_REQUIRE_AT(problem->speed_y == 0 && problem->speed_y_formula == NULL,
                      resolver->given[PL_KEY_SPEED_Y], resolver->error,
                      "speed_y needs a second dimension; give ny, or remove speed_y");
        settings->text[PL_KEY_SPEED_Y] = "";
    }
    return true;
}

static bool resolve_terms(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    struct pl_problem *problem = &settings->problem;
    size_t form;
    const char *source;
    if (!resolve_velocity(resolver) || !pl_resolve_choice(resolver, PL_KEY_FORM, &form) ||
        !pl_resolve_real(resolver, PL_KEY_DIFFUSION, &problem->diffusion) ||
        !pl_resolve_real(resolver, PL_KEY_REACTION, &problem->reaction) ||
        !pl_resolve_formula(resolver, PL_KEY_SOURCE, &source)) {
        return false;
    }
    problem->conservative = form != 0;
    double constant;
    struct pl_error has_variables;
    if (pl_expression_constant(source, &constant, &has_variables) && constant == 0) {
        settings->text[PL_KEY_SOURCE] = "0";
    } else {
        problem->source = source;
    }
    return true;
}

static bool resolve_options(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    struct pl_problem *problem = &settings->problem;
    if (!pl_resolve_options(resolver, problem)) {
        return false;
    }
    const char **keys =
        pl_arena_allocate(&settings->arena, problem->option_count, sizeof *keys, resolver->error);
    for (size_t i = 0; keys != NULL && i < problem->option_count; i++) {
        keys[i] = pl_arena_format(&settings->arena, resolver->error, PL_OPTION_PREFIX "%s",
                                  problem->options[i].name);
        if (keys[i] == NULL) {
            return false;
        }
    }
    settings->option_keys = keys;
    return keys != NULL;
}

static bool resolve_problem(struct pl_resolver *resolver)
{
    struct pl_problem *problem = &resolver->settings->problem;
    size_t boundary;
    size_t time_periodic;
    size_t size;
    if (!pl_resolve_grid(resolver, &problem->grid) ||
        !pl_resolve_whole(resolver, PL_KEY_NX, &size) ||
        (problem->grid.dimensions > 1 && !pl_resolve_whole(resolver, PL_KEY_NY, &size))) {
        return false;
    }
    resolver->relative[PL_KEY_NY] |= problem->grid.dimensions == 1; /* a table then says "none" */
    if (!pl_resolve_whole(resolver, PL_KEY_NT, &problem->nt) || !resolve_terms(resolver) ||
        !pl_resolve_time_axis(resolver) || !resolve_options(resolver) ||
        !pl_resolve_choice(resolver, PL_KEY_BOUNDARY, &boundary) ||
        !pl_resolve_choice(resolver, PL_KEY_TIME_PERIODIC, &time_periodic)) {
        return false;
    }
    problem->boundary = (enum pl_boundary)boundary;
    problem->time_periodic = time_periodic != 0;
    problem->inflow = pl_key_at(PL_KEY_INFLOW)->default_value;
    return (problem->time_periodic || pl_resolve_initial(resolver)) &&
           (problem->boundary != PL_BOUNDARY_INFLOW ||
            pl_resolve_formula(resolver, PL_KEY_INFLOW, &problem->inflow));
}

static bool resolve_timeline(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    struct pl_coarsening *coarsening = &settings->coarsening;
    const bool all = pl_resolve_is_word(resolver, PL_KEY_LEVELS);
    coarsening->levels = PL_ALL_LEVELS;
    size_t space_factor_count;
    if (!pl_resolve_factors(resolver, PL_KEY_M, coarsening->factors, &coarsening->factor_count) ||
        !pl_resolve_factors(resolver, PL_KEY_SPACE_COARSENING, settings->coarse.space_factors,
                            &space_factor_count) ||
        (!all && !pl_resolve_whole(resolver, PL_KEY_LEVELS, &coarsening->levels))) {
        return false;
    }
    settings->timeline = pl_timeline_make(settings->problem.nt, coarsening);
    if (!all && settings->timeline.levels < coarsening->levels) {
        pl_messages_add(&settings->messages,
                        (struct pl_message){.code = "fewer-levels",
                                            .summary = "nt has no room for all the levels."},
                        "nt = %zu has room for only %zu of the %zu levels.", settings->problem.nt,
                        settings->timeline.levels, coarsening->levels);
    }
    resolver->relative[PL_KEY_LEVELS] |= settings->timeline.levels != coarsening->levels;
    settings->text[PL_KEY_LEVELS] = pl_number_text(resolver, (double)settings->timeline.levels);
    return settings->text[PL_KEY_LEVELS] != NULL;
}

static bool resolve_method(struct pl_resolver *resolver)
{
    struct pl_method *method = &resolver->settings->method;
    size_t cycle;
    size_t seed;
    size_t stop;
    if (!pl_resolve_relaxations(resolver) || !pl_resolve_choice(resolver, PL_KEY_STOP, &stop) ||
        !pl_resolve_choice(resolver, PL_KEY_CYCLE, &cycle) || !pl_resolve_guess(resolver) ||
        !pl_resolve_whole(resolver, PL_KEY_SEED, &seed) ||
        !pl_resolve_real(resolver, PL_KEY_TOLERANCE, &method->tolerance) ||
        !pl_resolve_real(resolver, PL_KEY_ABSOLUTE_TOLERANCE, &method->absolute_tolerance) ||
        !pl_resolve_whole(resolver, PL_KEY_MAX_ITERATIONS, &method->max_iterations)) {
        return false;
    }
    method->cycle = (enum pl_cycle)cycle;
    method->seed = seed;
    method->stop = (enum pl_stop)stop;
    const size_t threads = pl_key_find("threads");
    return resolver->given[threads] == NULL ||
           pl_resolve_whole(resolver, threads, &method->threads);
}

/* A clock's 00:10:00, or 10m, for which an expression's advice would be 10*m. */
static bool is_duration(const char *text)
{
    double number;
    const size_t length = pl_number_scan(text, &number);
    const char *rest = text + length + strspn(text + length, " ");
    return length > 0 && (strspn(rest, "smhdSMHD") > 0 ||
                          (strchr(rest, ':') != NULL && strchr(rest, '?') == NULL));
}

static bool resolve_timeout(struct pl_resolver *resolver)
{
    const size_t id = pl_key_find("timeout");
    const struct pl_node node = pl_resolve_node(resolver, id);
    PL_REQUIRE_AT(!is_duration(node.text), &node, resolver->error,
                  "timeout is a number of seconds, not '%.100s'; write ten minutes as 600 or 10*60",
                  node.text);
    return pl_resolve_is_word(resolver, id) ||
           pl_resolve_real(resolver, id, &resolver->settings->timeout);
}

static bool resolve_output(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    size_t save;
    size_t compare;
    size_t track_error;
    const size_t track_id = pl_key_find("track_error");
    if (!pl_resolve_choice(resolver, pl_key_find("save"), &save) ||
        !pl_resolve_choice(resolver, pl_key_find("compare"), &compare) ||
        !pl_resolve_choice(resolver, track_id, &track_error)) {
        return false;
    }
    settings->compare = compare != 0;
    settings->track_error = track_error != 0;
    PL_REQUIRE_AT(
        !settings->track_error || settings->compare, resolver->given[track_id], resolver->error,
        "track_error steps sequentially, which compare: false leaves out; remove one of the two");
    PL_REQUIRE_AT(!settings->track_error || !settings->problem.time_periodic,
                  resolver->given[track_id], resolver->error,
                  "track_error compares with sequential stepping, for which a time_periodic "
                  "problem has no start; remove one of the two");
    settings->save = (enum pl_save)save;
    return pl_resolve_text(resolver, pl_key_find("label"), &settings->label) &&
           resolve_timeout(resolver);
}

static struct pl_number_text six_digits(double value)
{
    char text[64];
    snprintf(text, sizeof text, "%.6g", value);
    return pl_number_format(strtod(text, NULL));
}

/* The limit is found numerically, so a CFL number right on it passes. */
static bool is_over(double cfl, double limit)
{
    return cfl > limit * (1 + 1e-6);
}

/* A speed that depends on t may pass the limit only later. */
static bool warn_of_growing_speed(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    if (settings->is_over_cfl_limit || pl_velocity_is_steady(&settings->problem)) {
        return true;
    }
    struct pl_cfl_peak peak;
    if (!pl_cfl_peak(pl_scheme_descriptor(settings->scheme), &settings->problem, &peak,
                     resolver->error)) {
        return pl_resolver_blame(resolver, PL_KEY_SPEED);
    }
    if (is_over(peak.cfl, peak.limit)) {
        settings->is_over_cfl_limit = true;
        settings->cfl_limit = peak.limit;
        pl_messages_add(
            &settings->messages,
            (struct pl_message){.code = "speed-over-limit",
                                .summary = "The speed outgrows the scheme's stability limit."},
            "The speed outgrows the stability limit of %s, %s: at %s, t = %s the "
            "CFL number is %s.",
            resolver->scheme->name, six_digits(peak.limit).text,
            pl_position_text(settings->problem.grid.dimensions, peak.x).text,
            six_digits(peak.t).text, six_digits(peak.cfl).text);
    }
    return true;
}

static bool warn_of_instability(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    double limit;
    if (!pl_resolve_quantity(resolver, PL_CFL_MAX, &limit)) {
        return false;
    }
    /* `cfl` has the speed of the start, which speaks for later steps only if it stays. */
    const struct pl_problem *problem = &settings->problem;
    const bool is_steady = pl_velocity_is_steady(problem);
    const size_t n = is_steady ? pl_problem_longest_step(problem) : 0;
    const double cfl = problem->cfl * (pl_problem_step(problem, 1, n) / problem->dt);
    const char *step = is_steady ? " in the longest step" : " in the first step";
    settings->cfl_limit = limit;
    settings->is_over_cfl_limit = is_over(cfl, limit);
    if (settings->is_over_cfl_limit && limit == 0) {
        pl_messages_add(&settings->messages, (struct pl_message){.code = "never-stable"},
                        "%s is unstable at every cfl: its stability limit is 0.",
                        resolver->scheme->name);
    } else if (settings->is_over_cfl_limit) {
        pl_messages_add(&settings->messages,
                        (struct pl_message){.code = "cfl-over-limit",
                                            .summary = "cfl is over the scheme's stability limit."},
                        "cfl = %s%s is over the stability limit of %s, %s.", six_digits(cfl).text,
                        problem->times != NULL ? step : "", resolver->scheme->name,
                        six_digits(limit).text);
    }
    return warn_of_growing_speed(resolver);
}

bool pl_resolve(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    for (size_t id = 0; id < pl_key_count(); id++) {
        settings->text[id] = "";
    }
    if (!pl_resolve_scheme(resolver)) {
        return false;
    }
    if (resolver->scheme->path != NULL) {
        pl_resolver_add_plugin(resolver, PL_KEY_SCHEME, resolver->scheme);
    }
    return pl_resolve_strategy(resolver) && resolve_problem(resolver) &&
           warn_of_instability(resolver) && resolve_timeline(resolver) &&
           resolve_method(resolver) && pl_resolve_coarse_options(resolver) &&
           resolve_output(resolver);
}
