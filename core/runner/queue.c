/* Which runs to do, and in what order. */
#include "runner/queue.h"

#include "base/memory.h"
#include "base/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct sorted_row {
    struct pl_id id;
    size_t row;
};

static int by_id_and_row(const void *left, const void *right)
{
    const struct sorted_row *a = left, *b = right;
    const int order = strcmp(a->id.text, b->id.text);
    return order != 0 ? order : pl_compare_sizes(a->row, b->row);
}

/* Equal runs are done once, with the longest of their timeouts. */
static bool find_duplicates(struct pl_queue *queue, struct pl_error *error)
{
    const size_t count = queue->manifest.count;
    struct sorted_row *rows = pl_allocate(count, sizeof *rows, error);
    if (rows == NULL) {
        return false;
    }
    for (size_t row = 0; row < count; row++) {
        rows[row] = (struct sorted_row){pl_manifest_id(&queue->manifest, row), row};
    }
    qsort(rows, count, sizeof *rows, by_id_and_row);
    for (size_t i = 0, first = 0; i < count; i++) {
        first = strcmp(rows[i].id.text, rows[first].id.text) == 0 ? first : i;
        struct pl_queue_entry *entry = &queue->entries[rows[i].row];
        struct pl_queue_entry *original = &queue->entries[rows[first].row];
        entry->original = rows[first].row;
        original->timeout = fmin(original->timeout, entry->timeout) > 0
                                ? fmax(original->timeout, entry->timeout)
                                : 0;
    }
    free(rows);
    return true;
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
    return (struct pl_record_location){.folder = queue->request->folder,
                                       .manifest = &queue->manifest,
                                       .row = row,
                                       .task = queue->request->task,
                                       .machine = &queue->machine};
}
