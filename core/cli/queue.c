/* Which runs to do, and in what order. */
#include "cli/agenda.h"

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
static bool find_originals(struct pl_agenda *agenda, struct pl_error *error)
{
    const size_t count = agenda->manifest.count;
    struct sorted_row *rows = pl_allocate(count, sizeof *rows, error);
    if (rows == NULL) {
        return false;
    }
    for (size_t row = 0; row < count; row++) {
        rows[row] = (struct sorted_row){pl_manifest_id(&agenda->manifest, row), row};
    }
    qsort(rows, count, sizeof *rows, by_id_and_row);
    for (size_t i = 0, first = 0; i < count; i++) {
        first = strcmp(rows[i].id.text, rows[first].id.text) == 0 ? first : i;
        struct pl_entry *entry = &agenda->entries[rows[i].row];
        struct pl_entry *original = &agenda->entries[rows[first].row];
        entry->original = rows[first].row;
        original->timeout = fmin(original->timeout, entry->timeout) > 0
                                ? fmax(original->timeout, entry->timeout)
                                : 0;
    }
    free(rows);
    return true;
}

static void enqueue(struct pl_agenda *agenda, enum pl_run_state state)
{
    for (size_t row = 0; row < agenda->manifest.count; row++) {
        if (agenda->entries[row].own && agenda->entries[row].state == state) {
            agenda->queue[agenda->queue_count++] = row;
        }
    }
}

bool pl_agenda_queue(struct pl_agenda *agenda, struct pl_error *error)
{
    const struct pl_arguments *arguments = agenda->arguments;
    agenda->queue = pl_allocate(agenda->manifest.count, sizeof *agenda->queue, error);
    if (agenda->queue == NULL || !find_originals(agenda, error)) {
        return false;
    }
    /* Dealt in turn, whatever is stored, so that shards agree without talking. */
    for (size_t row = 0, dealt = 0; row < agenda->manifest.count; row++) {
        struct pl_entry *entry = &agenda->entries[row];
        entry->own = entry->original == row && dealt++ % arguments->shards == arguments->shard;
        if (entry->own) {
            const struct pl_slot slot = pl_agenda_slot(agenda, row);
            entry->state = arguments->fresh ? PL_RUN_MISSING : pl_slot_state(&slot);
            agenda->own_count++;
        }
    }
    /* A run that ends the whole job, as a crash under MPI does, must not keep back the others. */
    enqueue(agenda, PL_RUN_MISSING);
    enqueue(agenda, PL_RUN_FAILED);
    return true;
}
