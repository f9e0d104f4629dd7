/* Which plots a report has: the experiment's or the default ones, and those of single runs. */
#include "report/plot/plot.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool pl_find_run(const struct pl_results *results, const char *name, size_t *run,
                 struct pl_error *error)
{
    const size_t count = pl_results_count(results), length = strlen(name);
    const unsigned long long number = strtoull(name, NULL, 10);
    if (strspn(name, "0123456789") == length && name[0] != '0' && number >= 1 && number <= count) {
        *run = (size_t)number - 1;
    } else {
        enum { SHORTEST_ID = 4 }; /* so that a wrong number is not taken for an id */
        *run = count;
        for (size_t i = count; length >= SHORTEST_ID && i-- > 0;) {
            if (strncmp(pl_results_cell(results, i, "run"), name, length) == 0) {
                PL_REQUIRE(*run == count || pl_runs_agree(results, i, *run, "run"), error,
                           "several runs' ids start with '%s'; give more of the id", name);
                *run = i;
            }
        }
        PL_REQUIRE(*run < count, error,
                   "the sweep has no run '%s'; give a number from 1 to %zu, or at least %d "
                   "characters of an id in results.csv",
                   name, count, SHORTEST_ID);
    }
    PL_REQUIRE(pl_results_done(results, *run), error,
               "run %s is not done yet; finish the sweep first", name);
    return true;
}

enum { DEFAULT_KEYS = 2, DEFAULT_PLOTS = 2 * DEFAULT_KEYS + 2, RUNS_PLOTTED = 4 };

/* Without `plots`: the cycles and the table's value against the first swept numbers, or else the
 * first swept key; the scaling with threads; and the residuals. One level has no cycles to show,
 * but an error. */
static size_t default_plots(const struct pl_view *view, struct pl_plot_spec *specs,
                            struct pl_phrase *names)
{
    static const char *const others[] = {"error_vs_exact", "solve_seconds"};
    struct pl_list x = {0}, swept = pl_keys_needed(&view->runs, x, pl_list_names(&view->keys));
    size_t count = pl_list_has(&swept, "threads");
    specs[0] = (struct pl_plot_spec){"scaling", .kind = PL_PLOT_SCALING, .x = "threads",
                                     .y = {1, &others[1]}};
    pl_list_remove(&swept, "threads");
    for (size_t i = 0; i < swept.count && x.count < DEFAULT_KEYS; i++) {
        if (pl_is_numeric(&view->runs, swept.names[i])) {
            pl_list_add(&x, swept.names[i]);
        }
    }
    pl_list_extend(&x, (struct pl_names){x.count == 0 && swept.count > 0, swept.names});
    bool cycles = false;
    for (size_t run = 0; run < view->runs.count; run++) {
        cycles = cycles || pl_cell_number(view->results, run, "levels") != 1;
    }
    const char *const *y[] = {cycles ? &view->iterations : &others[0], &view->values.names[0]};
    const bool both = strcmp(*y[1], view->iterations) != 0 && strcmp(*y[1], *y[0]) != 0;
    for (size_t i = 0; i < x.count; i++) {
        for (size_t j = 0; j < (both ? 2 : 1); j++, count++) {
            pl_phrase_add(&names[count], "%.40s-%.40s", *y[j], x.names[i]);
            specs[count] = (struct pl_plot_spec){names[count].text, .x = x.names[i], .y = {1, y[j]},
                                                 .log = PL_LOG_AUTO};
        }
    }
    specs[count] = (struct pl_plot_spec){"residuals", .kind = PL_PLOT_RESIDUALS};
    return count + (cycles && pl_some_run_has(view->results, "iterations"));
}

static bool plot_history(struct pl_plots *plots, const struct pl_view *view, size_t run,
                         struct pl_error *error)
{
    struct pl_phrase name = {""};
    pl_phrase_add(&name, "%s-residuals", pl_results_cell(view->results, run, "run"));
    return pl_plot_runs(plots, view, &(struct pl_plot_spec){name.text, .kind = PL_PLOT_RESIDUALS},
                        run + 1, error);
}

enum { OPERATORS = 1, SOLUTION = 2, ASKED = 4 };

struct choice {
    const struct pl_results *results;
    struct pl_groups ids; /* rows that ask for the same run share its plots */
    unsigned char *wanted;
};

static bool can_show(const struct choice *choice, size_t id, unsigned char kind)
{
    const size_t run = choice->ids.first[id];
    const char *save = pl_results_cell(choice->results, run, "save");
    if (kind == OPERATORS) {
        return pl_results_cell(choice->results, run, "coarse_nonzeros")[0] != '\0';
    }
    return save[0] != '\0' && strcmp(save, "none") != 0 &&
           pl_results_cell(choice->results, run, "solve_seconds")[0] != '\0';
}

/* A few runs, spread over the sweep. */
static void choose(struct choice *choice, unsigned char kind, const char *what, char *notes)
{
    size_t able = 0, shown = 0;
    for (size_t id = 0; id < choice->ids.count; id++) {
        able += can_show(choice, id, kind);
    }
    const size_t taken = pl_least(able, RUNS_PLOTTED);
    for (size_t id = 0, seen = 0, next = 0; id < choice->ids.count; id++) {
        if (can_show(choice, id, kind)) {
            if (next < taken && seen++ == pl_spread(next, taken, able)) {
                choice->wanted[id] |= kind;
                next++;
            }
            shown += (choice->wanted[id] & (kind | ASKED)) != 0;
        }
    }
    if (shown < able) {
        pl_message_add(
            notes,
            "%s are plotted for %zu of %zu runs; 'pintlab report DIR --run NUMBER' adds others.",
            what, shown, able);
    }
}

static void mark_asked(struct choice *choice, struct pl_names asked)
{
    for (size_t i = 0; i < asked.count; i++) {
        struct pl_error ignored;
        size_t run = 0;
        if (pl_find_run(choice->results, asked.names[i], &run, &ignored)) {
            choice->wanted[choice->ids.of[run]] |= ASKED;
        }
    }
}

/* Warns of a failure, unless `told` has the same one. */
static void warn(bool ok, const struct pl_error *error, struct pl_messages *told, char *warnings)
{
    bool is_new = !ok;
    for (size_t i = 0; is_new && i < told->count; i++) {
        is_new = strcmp(pl_messages_at(told, i).text, error->message) != 0;
    }
    if (is_new) {
        pl_messages_add(told, (struct pl_message){.code = "no-plot"}, "%s", error->message);
        pl_message_add(warnings, "A plot is left out: %s.", error->message);
    }
}

void pl_plots_choose(struct pl_plots *plots, const struct pl_view *view, struct pl_names asked,
                     char *warnings)
{
    static const struct {
        unsigned char kind;
        pl_run_plotter *plot;
    } plotters[] = {{ASKED, plot_history},
                    {OPERATORS, pl_plot_operators},
                    {OPERATORS, pl_plot_rows},
                    {OPERATORS, pl_plot_modes},
                    {SOLUTION, pl_plot_solution}};
    static const char *const id_column[] = {"run"};
    struct pl_error error;
    struct pl_messages told = {0};
    struct pl_plot_spec defaults[DEFAULT_PLOTS];
    struct pl_phrase names[DEFAULT_PLOTS] = {{""}};
    const bool declared = view->spec->plots != NULL;
    const size_t count = declared ? view->spec->plot_count : default_plots(view, defaults, names);
    for (size_t i = 0; i < count; i++) {
        const struct pl_plot_spec *spec = declared ? &view->spec->plots[i] : &defaults[i];
        warn(pl_plot_runs(plots, view, spec, 0, &error), &error, &told, warnings);
    }
    if (declared && plots->notes[0] != '\0' && pl_some_run_has(view->results, "iterations")) {
        pl_message_add(warnings, "%s", plots->notes);
    }

    struct choice choice = {.results = view->results};
    const bool ok =
        pl_groups_make(&view->runs, (struct pl_names){1, id_column}, &choice.ids, &error) &&
        (choice.wanted = pl_allocate(choice.ids.count, 1, &error)) != NULL;
    warn(ok, &error, &told, warnings);
    if (ok) {
        mark_asked(&choice, asked);
        choose(&choice, OPERATORS, "Spectra, entries and modes", plots->notes);
        choose(&choice, SOLUTION, "Solutions", plots->notes);
    }
    for (size_t id = 0; ok && id < choice.ids.count; id++) {
        for (size_t i = 0; i < PL_COUNT(plotters); i++) {
            if ((choice.wanted[id] & (plotters[i].kind | ASKED)) != 0) {
                warn(plotters[i].plot(plots, view, choice.ids.first[id], &error), &error, &told,
                     warnings);
            }
        }
    }
    free(choice.wanted);
    pl_groups_free(&choice.ids);
}
