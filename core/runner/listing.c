/* The runs of a queue, as text. */
#include "runner/queue.h"

#include "base/memory.h"
#include "base/number.h"
#include "runner/log.h"

#include <math.h>

struct pl_queue_label pl_queue_label(const struct pl_queue *queue, size_t row)
{
    static const char *const scheme[] = {"scheme"};
    const struct pl_manifest *manifest = &queue->manifest;
    const struct pl_names swept = manifest->overview.swept.count > 0 ? manifest->overview.swept
                                                                     : (struct pl_names){1, scheme};
    struct pl_queue_label label = {""};
    for (size_t i = 0; i < swept.count; i++) {
        const size_t key = pl_names_index(manifest->keys, swept.names[i]);
        const char *heading = pl_manifest_heading(manifest, row, swept.names[i]);
        const char *value = heading != NULL ? heading : pl_manifest_cell(manifest, row, key);
        if (*value != '\0') {
            pl_message_add(label.text, "%s=%s", swept.names[i], value);
        }
    }
    for (char *c = label.text; *c != '\0'; c++) {
        if ((unsigned char)*c < ' ') {
            *c = ' ';
        }
    }
    return label;
}

void pl_queue_print(const struct pl_queue *queue)
{
    static const char *const states[] = {
        [PL_RUN_MISSING] = "to do", [PL_RUN_FAILED] = "failed", [PL_RUN_FINISHED] = "stored"};
    printf("%7s  %-*s  %-6s  %10s  %s\n", "row", PL_ID_DIGITS, "run", "state", "memory", "keys");
    double most = 0;
    for (size_t row = 0; row < queue->manifest.count; row++) {
        const struct pl_queue_entry *entry = &queue->entries[queue->entries[row].original];
        if (entry->own) {
            printf("%7zu  %s  %-6s  %10s  %s\n", row + 1,
                   pl_manifest_id(&queue->manifest, row).text,
                   queue->entries[row].own ? states[entry->state] : "same",
                   pl_bytes_text(entry->bytes).text, pl_queue_label(queue, row).text);
            most = entry->state == PL_RUN_FINISHED ? most : fmax(most, entry->bytes);
        }
    }
    if (queue->count == 0) {
        pl_log("all %zu runs are stored, in '%s'", queue->own_count, queue->request->folder);
        return;
    }
    pl_log("%zu of %zu runs to do, in '%s'. The largest needs %s%s, and there is %s%s.",
           queue->count, queue->own_count, queue->request->folder, pl_bytes_text(most).text,
           queue->ranks != NULL ? " on each rank" : "", pl_bytes_text(pl_memory_limit()).text,
           most > pl_memory_limit() ? ", so it does not fit here" : "");
}
