#include "tune/choice.h"

#include "base/memory.h"
#include "base/number.h"
#include "coarse/strategy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_KEYS = 20, ASSIGNMENT_SIZE = 80 };

struct assignments {
    size_t count;
    size_t ids[MOST_KEYS];
    char texts[MOST_KEYS][ASSIGNMENT_SIZE];
};

/* NULL takes the key out of the experiment. */
static void assign(struct assignments *own, const char *key, const char *value)
{
    own->ids[own->count] = pl_key_find(key);
    snprintf(own->texts[own->count++], ASSIGNMENT_SIZE, "%s=%s", key,
             value != NULL ? value : "null");
}

static void assign_number(struct assignments *own, const char *key, double value)
{
    assign(own, key, value > 0 ? pl_number_format(value).text : NULL);
}

static bool is_replaced(const struct assignments *own, const char *assignment)
{
    char key[ASSIGNMENT_SIZE];
    snprintf(key, sizeof key, "%.*s", (int)strcspn(assignment, "="), assignment);
    size_t i = 0;
    while (i < own->count && own->ids[i] != pl_key_find(key)) {
        i++;
    }
    return i < own->count;
}

static void assign_choice(struct assignments *own, const struct pl_choice *choice, size_t threads)
{
    const bool is_parallel = choice->strategy != NULL;
    char m[ASSIGNMENT_SIZE / 2];
    if (choice->deeper_m > 0) {
        snprintf(m, sizeof m, "[[%zu, %zu]]", choice->m, choice->deeper_m);
    } else {
        snprintf(m, sizeof m, "%zu", choice->m);
    }
    assign(own, "levels", !is_parallel ? "1" : choice->deeper_m > 0 ? "max" : "2");
    assign(own, "m", m);
    assign(own, "coarse", is_parallel ? choice->strategy->name : NULL);
    for (size_t i = 0; i < pl_strategy_count(); i++) {
        const struct pl_key *key = pl_strategy_at(i)->bound_key;
        const bool is_chosen = is_parallel && key == choice->strategy->bound_key;
        if (key != NULL && !is_replaced(own, key->name)) {
            assign_number(own, key->name, is_chosen ? choice->target : 0);
        }
    }
    assign(own, "guess", "nested");
    assign(own, "relaxation", !is_parallel ? NULL : choice->relaxes_c ? "FCF" : "F");
    /* Too small to end the solve; but at 0, it would not stop at the rounding floor. */
    assign(own, "tolerance", is_parallel ? "1e-16" : NULL);
    assign_number(own, "absolute_tolerance", choice->tolerance);
    assign_number(own, "threads", (double)threads);
    static const char *const at_default[] = {
        "relaxation_weight", "cycle", "max_iterations", "stop", "space_coarsening", "guess_file"};
    for (size_t i = 0; i < PL_COUNT(at_default); i++) {
        assign(own, at_default[i], NULL);
    }
}

struct pl_sweep *pl_choice_sweep(const struct pl_tune_request *request,
                                 const struct pl_choice *choice, size_t threads,
                                 struct pl_error *error)
{
    struct assignments own = {0};
    assign_choice(&own, choice, threads);
    const struct pl_names given = request->source.overrides;
    const char **all = (const char **)pl_allocate(given.count + own.count, sizeof *all, error);
    if (all == NULL) {
        return NULL;
    }
    struct pl_sweep_source source = request->source;
    source.needs_no_ids = true;
    source.overrides = (struct pl_names){0, all};
    for (size_t i = 0; i < given.count + own.count; i++) {
        if (i >= given.count || !is_replaced(&own, given.names[i])) {
            all[source.overrides.count++] =
                i < given.count ? given.names[i] : own.texts[i - given.count];
        }
    }
    struct pl_sweep *sweep = pl_sweep_create(&source, error);
    free((void *)all);
    if (sweep != NULL && pl_sweep_count(sweep) > 1) {
        const struct pl_names swept = pl_sweep_swept(sweep);
        pl_error_set(error, NULL,
                     "tune takes one problem, and this is a sweep of %zu runs; give %s one value",
                     pl_sweep_count(sweep), swept.count > 0 ? swept.names[0] : "each key");
        pl_sweep_destroy(sweep);
        return NULL;
    }
    return sweep;
}

bool pl_choice_open(const struct pl_tune_request *request, const struct pl_choice *choice,
                    size_t threads, struct pl_choice_run *run, struct pl_error *error)
{
    *run = (struct pl_choice_run){.sweep = pl_choice_sweep(request, choice, threads, error)};
    run->settings = run->sweep != NULL ? pl_sweep_valid_settings(run->sweep, error) : NULL;
    return run->settings != NULL;
}

void pl_choice_close(struct pl_choice_run *run)
{
    pl_settings_destroy(run->settings);
    pl_sweep_destroy(run->sweep);
}
