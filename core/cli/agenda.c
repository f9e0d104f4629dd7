/* Validating a sweep, and noting what is needed of each run. */
#include "cli/agenda.h"

#include "base/memory.h"
#include "cli/commands.h"
#include "input/hash.h"
#include "store/store.h"

#include <stdlib.h>
#include <string.h>

enum { WARNINGS_SHOWN = 8 };

/* What any run costs beyond its points in space and time, in such points. */
static const double fixed_work = 1e5;

/* Ample room, for each point in space, for the spectra that check the coarse keys. */
static const double check_bytes = 64;

struct survey {
    struct pl_agenda *agenda;
    struct pl_roster *roster;
    struct pl_digests digests;
    double memory;
    size_t warning_count;
    char warnings[WARNINGS_SHOWN][PL_MESSAGE_SIZE];
};

static void note_warning(struct survey *survey, const char *warning)
{
    for (size_t i = 0; i < survey->warning_count; i++) {
        if (strcmp(survey->warnings[i], warning) == 0) {
            return;
        }
    }
    if (*warning != '\0' && survey->warning_count < WARNINGS_SHOWN) {
        snprintf(survey->warnings[survey->warning_count++], PL_MESSAGE_SIZE, "%s", warning);
    }
}

static void say_warnings(const struct survey *survey)
{
    const char *unused_keys = pl_sweep_warnings(survey->agenda->sweep);
    if (*unused_keys != '\0') {
        pl_say("warning: %s", unused_keys);
    }
    for (size_t i = 0; i < survey->warning_count; i++) {
        pl_say("warning: %s", survey->warnings[i]);
    }
    if (survey->warning_count == WARNINGS_SHOWN) {
        pl_say("any further warnings are in the column 'message'");
    }
}

/* A run that a larger machine has finished need not fit, and a dry run may be for such a one. */
static bool check_memory(const struct survey *survey, const struct pl_id *id,
                         const struct pl_settings *settings, double bytes, struct pl_error *error)
{
    const struct pl_arguments *arguments = survey->agenda->arguments;
    if (pl_solver_fits(settings, bytes, survey->memory, error) || arguments->dry_run) {
        return true;
    }
    struct pl_lines record;
    const enum pl_run_state state = pl_record_read(arguments->folder, id, arguments->task, &record);
    pl_lines_free(&record);
    return state == PL_RUN_FINISHED && !arguments->fresh;
}

static bool check_fresh(const struct pl_arguments *arguments, const struct pl_settings *settings,
                        struct pl_error *error)
{
    for (size_t i = 0; arguments->fresh && i < settings->file_count; i++) {
        PL_REQUIRE_KEY(!pl_store_holds(arguments->folder, settings->files[i]), error, "coarse_file",
                       "--fresh would remove '%s', which this sweep reads; copy it out of the "
                       "results folder first",
                       settings->files[i]);
    }
    return true;
}

static bool visit(void *context, size_t index, const struct pl_settings *settings,
                  bool *check_coarse, struct pl_error *error)
{
    struct survey *survey = context;
    const struct pl_agenda *agenda = survey->agenda;
    const bool solve = agenda->arguments->task == PL_TASK_RUN;
    struct pl_entry *entry = &agenda->entries[index];
    entry->timeout = settings->timeout;
    entry->work = fixed_work + (double)settings->problem.nx * (double)settings->problem.nt;
    note_warning(survey, settings->warnings);
    survey->agenda->checked = index + 1;
    struct pl_id id;
    const bool ok =
        (solve || pl_solver_can_analyze(settings, error)) &&
        pl_id_make(settings, &survey->digests, &id, error) &&
        pl_solver_bytes(settings, solve, pl_ranks_count(agenda->ranks), &entry->bytes, error) &&
        check_memory(survey, &id, settings, entry->bytes, error) &&
        check_fresh(agenda->arguments, settings, error) &&
        pl_roster_add(survey->roster, &id, settings, error);
    *check_coarse = entry->bytes <= survey->memory ||
                    check_bytes * (double)settings->problem.nx <= survey->memory;
    return ok;
}

static struct pl_sweep *read_sweep(const struct pl_arguments *arguments, struct pl_error *error)
{
    const char *results[PL_COLUMN_COUNT];
    for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
        results[i] = pl_columns[i].name;
    }
    const struct pl_sweep_source source = {
        .path = arguments->file,
        .overrides = {arguments->override_count, arguments->overrides},
        .results = {PL_COLUMN_COUNT, results},
    };
    return pl_sweep_create(&source, error);
}

/* Each rank reads the files for itself. */
static bool check_same_as_first_rank(const struct pl_agenda *agenda, struct pl_error *error)
{
    uint64_t hash = 0;
    for (size_t row = 0; agenda->ranks != NULL && row < agenda->manifest.count; row++) {
        hash = pl_hash_text(hash, pl_manifest_id(&agenda->manifest, row).text);
    }
    uint64_t first = hash;
    pl_ranks_broadcast(agenda->ranks, 0, &first, sizeof first);
    PL_REQUIRE(hash == first, error,
               "rank %zu has another experiment, plugin or operator file than rank 0; give all "
               "nodes the same files",
               pl_ranks_rank(agenda->ranks));
    return true;
}

bool pl_agenda_make(const struct pl_arguments *arguments, struct pl_ranks *ranks,
                    struct pl_agenda *agenda, struct pl_error *error)
{
    *agenda = (struct pl_agenda){
        .arguments = arguments, .ranks = ranks, .machine = pl_machine_describe()};
    struct survey survey = {.agenda = agenda, .memory = pl_memory_limit()};
    bool ok = (agenda->sweep = read_sweep(arguments, error)) != NULL &&
              (survey.roster = pl_roster_create(error)) != NULL &&
              (agenda->entries = pl_allocate(pl_sweep_count(agenda->sweep), sizeof *agenda->entries,
                                             error)) != NULL &&
              pl_sweep_validate(agenda->sweep, visit, &survey, error) &&
              pl_roster_finish(survey.roster, agenda->sweep, arguments->task, &agenda->machine,
                               &agenda->manifest, error);
    pl_roster_destroy(survey.roster);
    pl_digests_free(&survey.digests);
    ok = pl_ranks_agree(ranks, ok, error) &&
         pl_ranks_agree(ranks, check_same_as_first_rank(agenda, error), error);
    if (ok && pl_ranks_rank(ranks) == 0) {
        say_warnings(&survey);
    }
    return ok;
}

void pl_agenda_free(struct pl_agenda *agenda)
{
    pl_sweep_destroy(agenda->sweep);
    pl_manifest_free(&agenda->manifest);
    free(agenda->entries);
    free(agenda->queue);
    *agenda = (struct pl_agenda){0};
}

struct pl_slot pl_agenda_slot(const struct pl_agenda *agenda, size_t row)
{
    return (struct pl_slot){.folder = agenda->arguments->folder,
                            .manifest = &agenda->manifest,
                            .row = row,
                            .task = agenda->arguments->task,
                            .machine = &agenda->machine};
}
