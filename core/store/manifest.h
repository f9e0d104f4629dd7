/* manifest.txt: the sweep that was last started in a folder, with each run's id and keys. */
#ifndef PINTLAB_STORE_MANIFEST_H
#define PINTLAB_STORE_MANIFEST_H

#include "base/buffer.h"
#include "store/id.h"
#include "store/layout.h"
#include "store/lines.h"
#include "store/provenance.h"
#include "store/results.h"

struct pl_manifest_row {
    struct pl_names fields;   /* the id, and then the keys' values */
    struct pl_names headings; /* pairs of a key and its heading, where that is not its value */
    struct pl_names id;       /* in a joined folder, the id where fields[0] is another name */
};

struct pl_manifest {
    struct pl_lines lines;
    struct pl_overview overview; /* without the provenance */
    struct pl_names keys;
    size_t count;
    struct pl_manifest_row *rows;
};

/* Both leave nothing to free when they fail. pl_manifest_parse takes over `text`, which comes from
 * malloc. */
bool pl_manifest_read(const char *folder, struct pl_manifest *manifest, struct pl_error *error);
bool pl_manifest_parse(char *text, struct pl_manifest *manifest, struct pl_error *error);
void pl_manifest_free(struct pl_manifest *manifest);

struct pl_id pl_manifest_id(const struct pl_manifest *manifest, size_t row);
const char *pl_manifest_cell(const struct pl_manifest *manifest, size_t row, size_t key);

/* NULL where the value is its own heading. */
const char *pl_manifest_heading(const struct pl_manifest *manifest, size_t row, const char *key);

void pl_manifest_write(FILE *stream, const struct pl_manifest *manifest);

/* Makes a manifest from a sweep's runs, which are added in order. Starts zeroed. */
struct pl_manifest_builder {
    struct pl_buffer rows;
    size_t option_count;
    const char **options; /* each "option.NAME" */
    struct pl_arena *arena;
};
bool pl_manifest_builder_add(struct pl_manifest_builder *builder, const struct pl_id *id,
                             const struct pl_settings *settings, struct pl_error *error);
bool pl_manifest_builder_finish(struct pl_manifest_builder *builder, const struct pl_sweep *sweep,
                                enum pl_task task, struct pl_manifest *manifest,
                                struct pl_error *error);
void pl_manifest_builder_free(struct pl_manifest_builder *builder);

#endif
