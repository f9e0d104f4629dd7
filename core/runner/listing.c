/* What --dry-run prints. */
#include "runner/queue.h"

#include "base/memory.h"
#include "base/number.h"
#include "runner/log.h"

#include <math.h>

void pl_queue_list_rows(struct pl_queue *queue, size_t end)
{
    static const char *const states[] = {[PL_RUN_MISSING] = "to do",
                                         [PL_RUN_FAILED] = "failed",
                                         [PL_RUN_OUTDATED] = "redo",
                                         [PL_RUN_FINISHED] = "stored"};
    for (; queue->listed < end; queue->listed++) {
        const size_t row = queue->listed;
        const struct pl_queue_entry *entry = &queue->entries[row];
        if (row == 0) {
            fprintf(queue->listing, "%7s  %-*s  %-6s  %10s  %s\n", "row", PL_ID_DIGITS, "run",
                    "state", "memory", "keys");
        }
        if (queue->entries[entry->original].own) {
            fprintf(queue->listing, "%7zu  %s  %-6s  %10s  %s\n", row + 1, entry->name.text,
                    entry->own ? states[pl_queue_read_state(queue, row)] : "same",
                    pl_bytes_text(entry->bytes).text, entry->label);
        }
    }
}

static void log_summary(const struct pl_queue *queue)
{
    size_t count = 0;
    double most = 0;
    for (size_t row = 0; row < queue->manifest.count; row++) {
        const struct pl_queue_entry *entry = &queue->entries[row];
        if (entry->own && entry->state != PL_RUN_FINISHED) {
            count++;
            most = fmax(most, entry->bytes);
        }
    }
    if (count == 0) {
        pl_log("all %zu runs are stored, in '%s'", queue->own_count, queue->request->folder);
        return;
    }
    pl_log("%zu of %zu runs to do, in '%s'. The largest needs %s%s, and there is %s%s.", count,
           queue->own_count, queue->request->folder, pl_bytes_text(most).text,
           queue->ranks != NULL ? " on each rank" : "", pl_bytes_text(pl_memory_limit()).text,
           most > pl_memory_limit() ? ", so it does not fit here" : "");
}

bool pl_queue_list(struct pl_queue *queue, struct pl_error *error)
{
    if (queue->listing != NULL) {
        pl_queue_list_rows(queue, queue->manifest.count);
    }
    PL_REQUIRE(queue->listing != NULL && fflush(queue->listing) == 0 && !ferror(queue->listing),
               error, "could not write all of the standard output");
    log_summary(queue);
    return true;
}
