#include "store/join_manifest.h"

#include "base/buffer.h"
#include "base/hash.h"
#include "base/memory.h"
#include "input/node.h"

#include <stdlib.h>
#include <string.h>

const char *pl_joined_cell(const struct pl_joined_row *row, const char *key)
{
    const size_t index = pl_names_index(row->keys, key);
    return index < row->keys.count ? pl_names_at(row->values, index) : "";
}

static const char *heading_of(const struct pl_joined_row *row, const char *key)
{
    for (size_t i = 0; i + 1 < row->headings.count; i += 2) {
        if (strcmp(row->headings.names[i], key) == 0) {
            return row->headings.names[i + 1];
        }
    }
    return pl_joined_cell(row, key);
}

/* Writes a key as swept if it separates rows that the earlier keys did not. `hashes` holds each
 * row's hash of the earlier keys, followed by as much scratch space. */
static void try_swept(const struct pl_joined_rows *joined, const char *key, uint64_t *hashes,
                      size_t *different, FILE *stream)
{
    uint64_t *sorted = hashes + joined->count;
    for (size_t i = 0; i < joined->count; i++) {
        sorted[i] = hashes[i] = pl_hash_text(hashes[i], heading_of(&joined->rows[i], key));
    }
    const size_t count = pl_hashes_distinct(sorted, joined->count);
    if (count > *different) {
        *different = count;
        pl_field_write(stream, key);
    }
}

static bool all_rows_use(const struct pl_joined_rows *joined, const char *key)
{
    size_t row = 0;
    while (row < joined->count && pl_joined_cell(&joined->rows[row], key)[0] != '\0') {
        row++;
    }
    return row == joined->count;
}

/* Writes the line `swept`. The candidates are the label, the first folder's swept keys, the keys
 * that all rows use, and then the rest. The rest come last since such a key may differ only because
 * another release lacked it. */
static bool write_swept(const struct pl_joined_rows *joined, const struct pl_manifest *first,
                        FILE *stream, struct pl_error *error)
{
    uint64_t *hashes = pl_allocate(2 * joined->count, sizeof *hashes, error);
    if (hashes == NULL) {
        return false;
    }
    size_t different = 1;
    fputs("swept", stream);
    try_swept(joined, "label", hashes, &different, stream);
    for (size_t i = 0; i < first->overview.swept.count; i++) {
        try_swept(joined, first->overview.swept.names[i], hashes, &different, stream);
    }
    for (size_t i = 0; i < joined->keys.count; i++) {
        if (all_rows_use(joined, joined->keys.names[i])) {
            try_swept(joined, joined->keys.names[i], hashes, &different, stream);
        }
    }
    for (size_t i = 0; i < joined->keys.count && different < joined->count; i++) {
        try_swept(joined, joined->keys.names[i], hashes, &different, stream);
    }
    fputc('\n', stream);
    free(hashes);
    return true;
}

static void write_row(const struct pl_joined_rows *joined, size_t index, FILE *stream)
{
    const struct pl_joined_row *row = &joined->rows[index];
    const struct pl_origin *origin = &joined->origins[index];
    fprintf(stream, "run\t%s", origin->new_name.text);
    for (size_t key = 0; key < joined->keys.count; key++) {
        pl_field_write(stream, pl_joined_cell(row, joined->keys.names[key]));
    }
    fputc('\n', stream);
    if (row->headings.count > 0) {
        pl_line_write_names(stream, "headings", row->headings);
    }
    if (strcmp(origin->id.text, origin->new_name.text) != 0) {
        pl_line_write(stream, PL_ID_LINE, origin->id.text);
    }
}

static bool write_manifest(const struct pl_joined_rows *joined, const struct pl_manifest *first,
                           FILE *stream, struct pl_error *error)
{
    static const char *const own_tags[] = {"swept",    "keys",   "run", "headings",
                                           PL_ID_LINE, "joined", "end"};
    pl_lines_begin(stream);
    for (size_t i = 1; i < first->lines.count; i++) {
        const struct pl_line *line = &first->lines.lines[i];
        if (!pl_names_have((struct pl_names){PL_COUNT(own_tags), own_tags}, line->tag)) {
            pl_line_write_names(stream, line->tag, line->fields);
        }
    }
    if (!joined->is_copy || first->overview.joined) {
        pl_line_write(stream, "joined", "yes");
    }
    if (joined->is_copy) {
        pl_line_write_names(stream, "swept", first->overview.swept);
    } else if (!write_swept(joined, first, stream, error)) {
        return false;
    }
    pl_line_write_names(stream, "keys", joined->keys);
    for (size_t i = 0; i < joined->count; i++) {
        write_row(joined, i, stream);
    }
    pl_lines_end(stream);
    return true;
}

bool pl_joined_manifest(const struct pl_joined_rows *joined, const struct pl_manifest *first,
                        struct pl_manifest *manifest, struct pl_error *error)
{
    struct pl_buffer buffer;
    FILE *stream = pl_buffer_open(&buffer, error) ? buffer.stream : NULL;
    const bool written = stream != NULL && write_manifest(joined, first, stream, error);
    if (pl_buffer_close(&buffer, error) == NULL || !written) {
        free(buffer.text);
        return false;
    }
    return pl_manifest_parse(buffer.text, manifest, error);
}
