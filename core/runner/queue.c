/* Which runs to do, and in what order. */
#include "runner/queue.h"

#include "base/memory.h"

#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static int by_id(const void *left, const void *right)
{
    const struct pl_manifest_row *a = left, *b = right;
    return strcmp(a->fields.names[0], b->fields.names[0]);
}

static void keep_row(void *row)
{
    (void)row;
}

/* Equal runs are done once, with the longest of their timeouts. */
static bool find_duplicates(struct pl_queue *queue, struct pl_error *error)
{
    const struct pl_manifest *manifest = &queue->manifest;
    void *tree = NULL;
    size_t row = 0;
    for (struct pl_manifest_row **first;
         row < manifest->count && (first = tsearch(&manifest->rows[row], &tree, by_id)) != NULL;
         row++) {
        struct pl_queue_entry *entry = &queue->entries[row];
        entry->original = (size_t)(*first - manifest->rows);
        double *timeout = &queue->entries[entry->original].timeout;
        *timeout = fmin(*timeout, entry->timeout) > 0 ? fmax(*timeout, entry->timeout) : 0;
    }
    tdestroy(tree, keep_row);
    return row == manifest->count || PL_FAIL(error, "out of memory");
}

static void enqueue(struct pl_queue *queue, enum pl_run_state state)
{
    for (size_t row = 0; row < queue->manifest.count; row++) {
        if (queue->entries[row].own && queue->entries[row].state == state) {
            queue->rows[queue->count++] = row;
        }
    }
}

bool pl_queue_fill(struct pl_queue *queue, struct pl_error *error)
{
    const struct pl_sweep_request *request = queue->request;
    queue->rows = pl_allocate(queue->manifest.count, sizeof *queue->rows, error);
    if (queue->rows == NULL || !find_duplicates(queue, error)) {
        return false;
    }
    /* Dealt in turn, whatever is stored, so that shards agree without talking. */
    for (size_t row = 0, dealt = 0; row < queue->manifest.count; row++) {
        struct pl_queue_entry *entry = &queue->entries[row];
        entry->own = entry->original == row && dealt++ % request->shards == request->shard;
        if (entry->own) {
            const struct pl_record_location location = pl_queue_location(queue, row);
            entry->state = request->fresh ? PL_RUN_MISSING : pl_record_state(&location);
            queue->own_count++;
        }
    }
    /* A run that ends the whole job, as a crash under MPI does, must not keep back the others. */
    enqueue(queue, PL_RUN_MISSING);
    enqueue(queue, PL_RUN_FAILED);
    return true;
}

void pl_queue_free(struct pl_queue *queue)
{
    pl_sweep_destroy(queue->sweep);
    pl_manifest_free(&queue->manifest);
    free(queue->entries);
    free(queue->rows);
    *queue = (struct pl_queue){0};
}

struct pl_record_location pl_queue_location(const struct pl_queue *queue, size_t row)
{
    return (struct pl_record_location){queue->request->folder, &queue->manifest, row,
                                       queue->request->task};
}
