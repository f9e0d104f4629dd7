/* Validating a sweep, and noting what is needed of each run. */
#include "runner/queue.h"

#include "base/clock.h"
#include "base/hash.h"
#include "base/memory.h"
#include "input/arena.h"
#include "runner/advice.h"
#include "runner/log.h"
#include "store/legacy/earlier.h"
#include "store/store.h"
#include "store/stored_spec.h"

#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

/* Seconds for which a dry run holds back its listing, so that bad input usually gives only an
 * error. After that it lists each row as soon as the row is checked. */
static const double listing_delay = 0.2;

/* A run's work counts as grid points times time steps, plus this for starting and storing it. */
static const double fixed_work = 1e5;

/* Ample room, for each point in space, for the spectra that check the coarse keys. */
static const double check_bytes = 64;

struct validation {
    struct pl_queue *queue;
    struct pl_manifest_builder builder;
    double memory, started;
    struct pl_earlier_runs earlier;
    struct pl_plugin_memo plugins;
    void *originals; /* a tree of the first entry with each id */
    size_t original_count;
    struct pl_advice warnings;
};

static void log_warnings(const struct validation *validation)
{
    const char *unused_keys = pl_sweep_warnings(validation->queue->sweep);
    if (*unused_keys != '\0') {
        pl_log("warning: %s", unused_keys);
    }
    pl_advice_log(&validation->warnings, "pintlab: warning:", validation->queue->manifest.count);
}

static bool make_label(struct pl_queue *queue, struct pl_queue_entry *entry,
                       const struct pl_settings *settings, struct pl_error *error)
{
    static const char *const scheme[] = {"scheme"};
    struct pl_names swept = pl_sweep_swept(queue->sweep);
    swept = swept.count > 0 ? swept : (struct pl_names){1, scheme};
    char label[PL_MESSAGE_SIZE] = "", keys[PL_MESSAGE_SIZE] = "";
    for (size_t i = 0; i < swept.count; i++) {
        const size_t key = pl_key_find(swept.names[i]);
        const char *value = key < pl_key_count() ? settings->heading[key]
                                                 : pl_settings_text(settings, swept.names[i]);
        if (*value == '\0') {
            continue;
        }
        char pair[PL_MESSAGE_SIZE] = "";
        pl_message_add(pair, "%s=%s", swept.names[i], value);
        for (char *c = pair; *c != '\0'; c++) {
            if ((unsigned char)*c < ' ') {
                *c = ' ';
            }
        }
        pl_message_add(label, "%s", pair);
        /* Long keys are left out, so that the cause and its cure have room after them. */
        if (strlen(keys) + strlen(pair) < PL_MESSAGE_SIZE / 4) {
            memcpy(stpcpy(keys + strlen(keys), pair), "\n", sizeof "\n");
        }
    }
    return (entry->label = pl_arena_format(&queue->labels, error, "%s", label)) != NULL &&
           (entry->keys = pl_arena_format(&queue->labels, error, "%s", keys)) != NULL;
}

static int by_id(const void *left, const void *right)
{
    const struct pl_queue_entry *a = left, *b = right;
    return strcmp(a->id.text, b->id.text);
}

static void keep_entry(void *entry)
{
    (void)entry;
}

/* Equal runs are done once, with the longest of their timeouts. Distinct runs go to the shards in
 * turn, whatever is stored, so that shards agree without talking. */
static bool share_out(struct validation *validation, struct pl_queue_entry *entry,
                      struct pl_error *error)
{
    struct pl_queue *queue = validation->queue;
    struct pl_queue_entry **found = tsearch(entry, &validation->originals, by_id);
    PL_REQUIRE(found != NULL, error, "out of memory");
    struct pl_queue_entry *original = *found;
    original->timeout =
        fmin(original->timeout, entry->timeout) > 0 ? fmax(original->timeout, entry->timeout) : 0;
    entry->original = (size_t)(original - queue->entries);
    entry->own = original == entry &&
                 validation->original_count++ % queue->request->shards == queue->request->shard;
    queue->own_count += entry->own;
    return true;
}

/* Finds the run's folder, and fails if the run does not fit in memory, unless it is finished or
 * this is a dry run. Ranks above 0 read the results folder only for a run that does not fit. */
static bool find_and_check_memory(struct validation *validation, size_t row,
                                  const struct pl_settings *settings, struct pl_error *error)
{
    struct pl_queue *queue = validation->queue;
    const struct pl_sweep_request *request = queue->request;
    struct pl_queue_entry *entry = &queue->entries[row];
    const bool fits = pl_solver_fits(settings, entry->bytes, validation->memory, error);
    const bool all_removed = request->fresh && request->shards == 1 && request->task == PL_TASK_RUN;
    entry->name = all_removed || (fits && pl_ranks_rank(queue->ranks) > 0)
                      ? entry->id
                      : pl_earlier_runs_find(&validation->earlier, &entry->id);
    return fits || request->dry_run || pl_queue_read_state(queue, row) == PL_RUN_FINISHED;
}

static bool check_fresh(const struct pl_sweep_request *request, const struct pl_settings *settings,
                        struct pl_error *error)
{
    for (size_t i = 0; request->fresh && i < settings->file_count; i++) {
        PL_REQUIRE_KEY(!pl_store_holds(request->folder, settings->files[i]), error,
                       settings->file_keys[i],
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
    struct pl_queue *queue = validation->queue;
    if (queue->listing != NULL && pl_seconds() > validation->started + listing_delay) {
        pl_queue_list_rows(queue, index);
        fflush(queue->listing);
    }
    const bool solve = queue->request->task == PL_TASK_RUN;
    struct pl_queue_entry *entry = &queue->entries[index];
    const double points = (double)pl_grid_points(&settings->problem.grid);
    entry->timeout = settings->timeout;
    entry->work = fixed_work + points * (double)settings->problem.nt;
    entry->bytes = pl_solver_bytes(settings, fine, solve, pl_ranks_count(queue->ranks));
    entry->id = pl_id_make(settings);
    entry->plugins = pl_plugin_facts_of(settings, &validation->plugins);
    const bool ok = (solve || pl_solver_can_analyze(settings, error)) &&
                    find_and_check_memory(validation, index, settings, error) &&
                    share_out(validation, entry, error) &&
                    make_label(queue, entry, settings, error) &&
                    pl_advice_add(&validation->warnings, entry->keys, &settings->messages, error) &&
                    check_fresh(queue->request, settings, error) &&
                    pl_manifest_builder_add(&validation->builder, &entry->name, settings, error);
    *check_coarse =
        entry->bytes <= validation->memory || check_bytes * points <= validation->memory;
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
        hash = pl_hash_text(hash, queue->entries[row].id.text);
    }
    uint64_t first = hash;
    pl_ranks_broadcast(queue->ranks, 0, &first, sizeof first);
    PL_REQUIRE(hash == first, error,
               "rank %zu has another experiment, plugin or operator file than rank 0; give all "
               "nodes the same files",
               pl_ranks_rank(queue->ranks));
    return true;
}

bool pl_queue_validate(struct pl_queue *queue, struct pl_error *error)
{
    const struct pl_sweep_request *request = queue->request;
    struct pl_ranks *ranks = queue->ranks;
    struct validation validation = {.queue = queue,
                                    .memory = pl_memory_limit(),
                                    .started = pl_seconds(),
                                    .earlier.folder = request->folder};
    bool ok = (queue->sweep = read_sweep(request, error)) != NULL &&
              (queue->entries = pl_allocate(pl_sweep_count(queue->sweep), sizeof *queue->entries,
                                            error)) != NULL &&
              pl_sweep_validate(queue->sweep, visit, &validation, error) &&
              pl_manifest_builder_finish(&validation.builder, queue->sweep, request->task,
                                         &queue->manifest, error);
    pl_manifest_builder_free(&validation.builder);
    pl_earlier_runs_free(&validation.earlier);
    tdestroy(validation.originals, keep_entry);
    ok = pl_ranks_agree(ranks, ok, error) &&
         pl_ranks_agree(ranks, check_same_as_first_rank(queue, error), error);
    if (ok && pl_ranks_rank(ranks) == 0) {
        log_warnings(&validation);
    }
    pl_advice_free(&validation.warnings);
    return ok;
}
