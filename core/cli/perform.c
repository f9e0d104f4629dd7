/* One run, from its row to its stored record. */
#include "cli/perform.h"

#include <string.h>

struct pl_verdict pl_perform_failure(const struct pl_agenda *agenda, size_t row,
                                     const char *message)
{
    const struct pl_slot slot = pl_agenda_slot(agenda, row);
    struct pl_error error;
    struct pl_verdict verdict = {.failed = true};
    verdict.stored = pl_slot_store_failure(&slot, message, &error);
    snprintf(verdict.message, sizeof verdict.message, "%s",
             verdict.stored ? message : error.message);
    return verdict;
}

static const char *cell(const struct pintlab_solver *solver, enum pl_column column)
{
    return pintlab_result(solver, pl_columns[column].name);
}

static struct pl_verdict summarize(const struct pintlab_solver *solver,
                                   const struct pl_settings *settings)
{
    struct pl_verdict verdict = {.stored = true};
    const char *status = cell(solver, PL_COLUMN_STATUS);
    const char *cycles = cell(solver, PL_COLUMN_ITERATIONS);
    if (*cycles != '\0') {
        snprintf(verdict.summary, sizeof verdict.summary,
                 "%s after %s cycle%s, residual ratio %.1e", status, cycles,
                 strcmp(cycles, "1") == 0 ? "" : "s",
                 pintlab_result_number(solver, pl_columns[PL_COLUMN_RESIDUAL_RATIO].name));
    } else {
        snprintf(verdict.summary, sizeof verdict.summary, "%s", status);
    }
    /* The settings' own warnings were said before the sweep began. */
    const char *message = cell(solver, PL_COLUMN_MESSAGE);
    const size_t said = strlen(settings->warnings);
    message += strncmp(message, settings->warnings, said) == 0 ? said : 0;
    snprintf(verdict.message, sizeof verdict.message, "%s", message + strspn(message, " "));
    return verdict;
}

static bool work(struct pintlab_solver *solver, enum pl_task task, struct pl_error *error)
{
    const bool ok = task == PL_TASK_ANALYZE ? pintlab_analyze(solver) == PINTLAB_OK
                                            : pintlab_solve(solver) == PINTLAB_OK &&
                                                  pintlab_compare(solver) == PINTLAB_OK;
    return ok || PL_FAIL(error, "%s", pintlab_error(solver));
}

struct pl_verdict pl_perform(const struct pl_performer *performer, size_t row)
{
    const struct pl_agenda *agenda = performer->agenda;
    const struct pl_slot slot = pl_agenda_slot(agenda, row);
    struct pl_error error;
    struct pl_verdict verdict = {0};
    struct pintlab_solver *solver = NULL;
    struct pl_settings *settings = pl_sweep_settings(agenda->sweep, row, &error);
    bool failed =
        !pl_ranks_agree(agenda->ranks, settings != NULL, &error) || settings == NULL ||
        (solver = pl_solver_create(settings, agenda->ranks, performer->cache, &error)) == NULL;
    if (!failed) {
        pintlab_set_monitor(solver, performer->monitor, performer->context);
        failed = !work(solver, slot.task, &error);
    }
    if (!failed && pl_slot_store(&slot, settings, solver, agenda->ranks, &failed, &error)) {
        verdict = summarize(solver, settings);
    } else if (failed && pl_ranks_rank(agenda->ranks) == 0) {
        verdict = pl_perform_failure(agenda, row, error.message);
    } else {
        memcpy(verdict.message, error.message, sizeof verdict.message);
    }
    pintlab_destroy(solver);
    pl_settings_destroy(settings);
    return verdict;
}
