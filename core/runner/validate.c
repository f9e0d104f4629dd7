/* Validating a sweep, and noting what is needed of each run. */
#include "runner/queue.h"

#include "base/hash.h"
#include "base/memory.h"
#include "runner/log.h"
#include "store/store.h"
#include "store/stored_spec.h"

#include <stdlib.h>
#include <string.h>

enum { WARNINGS_SHOWN = 8 };

/* What any run costs beyond its points in space and time, in such points. */
static const double fixed_work = 1e5;

/* Ample room, for each point in space, for the spectra that check the coarse keys. */
static const double check_bytes = 64;

struct validation {
    struct pl_queue *queue;
    struct pl_manifest_builder builder;
    double memory;
    size_t warning_count;
    char warnings[WARNINGS_SHOWN][PL_MESSAGE_SIZE];
};

static void note_warning(struct validation *validation, const char *warning)
{
    for (size_t i = 0; i < validation->warning_count; i++) {
        if (strcmp(validation->warnings[i], warning) == 0) {
            return;
        }
    }
    if (*warning != '\0' && validation->warning_count < WARNINGS_SHOWN) {
        snprintf(validation->warnings[validation->warning_count++], PL_MESSAGE_SIZE, "%s", warning);
    }
}

static void log_warnings(const struct validation *validation)
{
    const char *unused_keys = pl_sweep_warnings(validation->queue->sweep);
    if (*unused_keys != '\0') {
        pl_log("warning: %s", unused_keys);
    }
    for (size_t i = 0; i < validation->warning_count; i++) {
        pl_log("warning: %s", validation->warnings[i]);
    }
    if (validation->warning_count == WARNINGS_SHOWN) {
        pl_log("any further warnings are in the column 'message'");
    }
}

/* A run that a larger machine has finished need not fit, and a dry run may be for such a one. */
static bool check_memory(const struct validation *validation, const struct pl_id *id,
                         const struct pl_settings *settings, double bytes, struct pl_error *error)
{
    const struct pl_sweep_request *request = validation->queue->request;
    if (pl_solver_fits(settings, bytes, validation->memory, error) || request->dry_run) {
        return true;
    }
    struct pl_lines record;
    const enum pl_run_state state = pl_record_read(request->folder, id, request->task, &record);
    pl_lines_free(&record);
    return state == PL_RUN_FINISHED && !request->fresh;
}

static bool check_fresh(const struct pl_sweep_request *request, const struct pl_settings *settings,
                        struct pl_error *error)
{
    for (size_t i = 0; request->fresh && i < settings->file_count; i++) {
        PL_REQUIRE_KEY(!pl_store_holds(request->folder, settings->files[i]), error, "coarse_file",
                       "--fresh would remove '%s', which this sweep reads; copy it out of the "
                       "results folder first",
                       settings->files[i]);
    }
    return true;
}

static bool visit(void *context, size_t index, const struct pl_settings *settings,
                  const struct pl_discretization *fine, bool *check_coarse, struct pl_error *error)
{
    struct validation *validation = context;
    const struct pl_queue *queue = validation->queue;
    const bool solve = queue->request->task == PL_TASK_RUN;
    struct pl_queue_entry *entry = &queue->entries[index];
    entry->timeout = settings->timeout;
    entry->work = fixed_work + (double)settings->problem.nx * (double)settings->problem.nt;
    note_warning(validation, settings->warnings);
    validation->queue->checked = index + 1;
    entry->bytes = pl_solver_bytes(settings, fine, solve, pl_ranks_count(queue->ranks));
    const struct pl_id id = pl_id_make(settings);
    const bool ok = (solve || pl_solver_can_analyze(settings, error)) &&
                    check_memory(validation, &id, settings, entry->bytes, error) &&
                    check_fresh(queue->request, settings, error) &&
                    pl_manifest_builder_add(&validation->builder, &id, settings, error);
    *check_coarse = entry->bytes <= validation->memory ||
                    check_bytes * (double)settings->problem.nx <= validation->memory;
    return ok;
}

static struct pl_sweep *read_sweep(const struct pl_sweep_request *request, struct pl_error *error)
{
    const struct pl_sweep_source source = {
        .path = request->file,
        .overrides = request->overrides,
        .results = pl_result_names(),
    };
    return pl_sweep_create(&source, error);
}

/* Each rank reads the files for itself. */
static bool check_same_as_first_rank(const struct pl_queue *queue, struct pl_error *error)
{
    uint64_t hash = 0;
    for (size_t row = 0; queue->ranks != NULL && row < queue->manifest.count; row++) {
        hash = pl_hash_text(hash, pl_manifest_id(&queue->manifest, row).text);
    }
    uint64_t first = hash;
    pl_ranks_broadcast(queue->ranks, 0, &first, sizeof first);
    PL_REQUIRE(hash == first, error,
               "rank %zu has another experiment, plugin or operator file than rank 0; give all "
               "nodes the same files",
               pl_ranks_rank(queue->ranks));
    return true;
}

bool pl_queue_validate(const struct pl_sweep_request *request, struct pl_ranks *ranks,
                       struct pl_queue *queue, struct pl_error *error)
{
    *queue = (struct pl_queue){.request = request, .ranks = ranks};
    struct validation validation = {.queue = queue, .memory = pl_memory_limit()};
    bool ok = (queue->sweep = read_sweep(request, error)) != NULL &&
              (queue->entries = pl_allocate(pl_sweep_count(queue->sweep), sizeof *queue->entries,
                                            error)) != NULL &&
              pl_sweep_validate(queue->sweep, visit, &validation, error) &&
              pl_manifest_builder_finish(&validation.builder, queue->sweep, request->task,
                                         &queue->manifest, error);
    pl_manifest_builder_free(&validation.builder);
    ok = pl_ranks_agree(ranks, ok, error) &&
         pl_ranks_agree(ranks, check_same_as_first_rank(queue, error), error);
    if (ok && pl_ranks_rank(ranks) == 0) {
        log_warnings(&validation);
    }
    return ok;
}
