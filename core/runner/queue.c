/* Which runs to do, and in what order. */
#include "runner/queue.h"

#include "base/memory.h"
#include "input/arena.h"

#include <stdlib.h>

enum pl_run_state pl_queue_state(const struct pl_queue *queue, size_t row)
{
    return pl_record_state(queue->request->folder, &queue->entries[row].name, queue->request->task,
                           queue->entries[row].plugins);
}

enum pl_run_state pl_queue_read_state(struct pl_queue *queue, size_t row)
{
    queue->entries[row].state = queue->request->fresh ? PL_RUN_MISSING : pl_queue_state(queue, row);
    return queue->entries[row].state;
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
    queue->rows = pl_allocate(queue->own_count, sizeof *queue->rows, error);
    if (queue->rows == NULL) {
        return false;
    }
    for (size_t row = 0; row < queue->manifest.count; row++) {
        if (queue->entries[row].own) {
            (void)pl_queue_read_state(queue, row);
        }
    }
    /* A run that ends the whole job, as a crash under MPI does, must not keep back the others. */
    enqueue(queue, PL_RUN_MISSING);
    enqueue(queue, PL_RUN_OUTDATED);
    enqueue(queue, PL_RUN_FAILED);
    return true;
}

void pl_queue_free(struct pl_queue *queue)
{
    pl_sweep_destroy(queue->sweep);
    pl_manifest_free(&queue->manifest);
    if (queue->listing != NULL) {
        fclose(queue->listing);
    }
    pl_arena_destroy(queue->labels);
    free(queue->entries);
    free(queue->rows);
    *queue = (struct pl_queue){0};
}

struct pl_record_location pl_queue_location(const struct pl_queue *queue, size_t row)
{
    return (struct pl_record_location){
        queue->request->folder, &queue->manifest,       row,
        queue->request->task,   queue->entries[row].id, queue->entries[row].plugins};
}
