#include "store/stored_spec.h"

#include "base/buffer.h"
#include "solver/columns.h"

#include <stdlib.h>
#include <string.h>

_Static_assert((int)PL_COLUMN_COUNT <= (int)PL_MAX_RESULTS, "raise PL_MAX_RESULTS");

const struct pl_result_names *pl_result_names(void)
{
    static struct pl_result_names names;
    for (; names.count < PL_COLUMN_COUNT; names.count++) {
        names.all[names.count] = names.texts[names.text_count] = pl_columns[names.count].name;
        names.text_count += pl_columns[names.count].kind == PL_CELL_TEXT;
    }
    return &names;
}

char *pl_stored_spec_yaml(const struct pl_report_spec *spec, struct pl_error *error)
{
    struct pl_buffer buffer;
    if (pl_buffer_open(&buffer, error)) {
        pl_report_spec_write(buffer.stream, spec);
    }
    return pl_buffer_close(&buffer, error);
}

void pl_stored_spec_write(FILE *stream, const struct pl_report_spec *spec, const char *yaml)
{
    pl_line_write(stream, "title", spec->title);
    pl_line_write_names(stream, "rows", spec->table.rows);
    pl_line_write_names(stream, "columns", spec->table.columns);
    pl_line_write(stream, "value", pl_names_at(spec->table.values, 0));
    pl_line_write(stream, "report", yaml);
}

static struct pl_document *parse_stored(const struct pl_lines *lines, struct pl_error *error)
{
    const char *value = pl_lines_text(lines, "value"), *yaml = pl_lines_text(lines, "report");
    const struct pl_report_spec released = {.title = pl_lines_text(lines, "title"),
                                            .table = {pl_lines_names(lines, "rows"),
                                                      pl_lines_names(lines, "columns"),
                                                      {value[0] != '\0', &value}}};
    char *made = NULL;
    if (yaml[0] == '\0' && (yaml = made = pl_stored_spec_yaml(&released, error)) == NULL) {
        return NULL;
    }
    struct pl_document *document = pl_document_parse("the stored report", yaml, strlen(yaml),
                                                     8 * (size_t)PL_MAX_DOCUMENT_BYTES, error);
    free(made);
    return document;
}

static bool read_override(const char *assignment, struct pl_stored_spec *stored,
                          const struct pl_node **nodes, struct pl_error *error)
{
    struct pl_document *document = pl_document_assignment(assignment, error);
    if (document == NULL) {
        return false;
    }
    const struct pl_node *entry = pl_document_root(document), *name = entry->keys[0];
    const size_t key = pl_name_find(name->text, pl_report_keys, PL_REPORT_KEY_COUNT);
    if (key < PL_REPORT_KEY_COUNT && stored->given[key] == NULL) {
        stored->given[key] = document;
        nodes[key] = entry->items[0];
        return true;
    }
    if (key < PL_REPORT_KEY_COUNT) {
        pl_error_set(error, NULL, "%s is given twice; keep one of them", pl_report_keys[key]);
    } else {
        pl_error_set(error, NULL, "a report solves nothing, and has no key '%.100s'; %s",
                     name->text, pl_suggest(name->text, pl_report_keys, PL_REPORT_KEY_COUNT).text);
    }
    pl_document_destroy(document);
    return false;
}

static const char *heading_of(const struct pl_manifest *manifest, size_t row, size_t key)
{
    const char *heading = pl_manifest_heading(manifest, row, pl_names_at(manifest->keys, key));
    return heading != NULL ? heading : pl_manifest_cell(manifest, row, key);
}

static bool has_value(const void *context, const char *text)
{
    const struct pl_manifest *manifest = context;
    for (size_t row = 0; row < manifest->count; row++) {
        if (pl_names_have(manifest->rows[row].fields, text) ||
            pl_names_have(manifest->rows[row].headings, text)) {
            return true;
        }
    }
    return false;
}

/* Counts a key's different values, but only as far as the choice of a table's default layout
 * needs. */
static size_t count_values(const struct pl_manifest *manifest, const char *name)
{
    const size_t key = pl_names_index(manifest->keys, name);
    const char *values[PL_MAX_SPEC_ITEMS] = {0};
    size_t count = 0;
    for (size_t row = 0; row < manifest->count && count < PL_MAX_SPEC_ITEMS; row++) {
        values[count] = heading_of(manifest, row, key);
        count += pl_names_index((struct pl_names){count, values}, values[count]) == count;
    }
    return count;
}

/* The stored specification was checked when it was given, perhaps against other runs or by a
 * release with other columns. So only what the overrides may have broken is checked again. */
bool pl_stored_spec_read(const struct pl_manifest *manifest, struct pl_names overrides,
                         struct pl_stored_spec *stored, struct pl_error *error)
{
    *stored = (struct pl_stored_spec){.stored = parse_stored(&manifest->lines, error)};
    const struct pl_names swept = manifest->overview.swept;
    size_t *counts = pl_arena_allocate(&stored->arena, swept.count, sizeof *counts, error);
    if (stored->stored == NULL || counts == NULL) {
        return false;
    }
    for (size_t i = 0; i < swept.count; i++) {
        counts[i] = count_values(manifest, swept.names[i]);
    }
    const struct pl_node *nodes[PL_REPORT_KEY_COUNT];
    for (size_t key = 0; key < PL_REPORT_KEY_COUNT; key++) {
        nodes[key] = pl_node_find(pl_document_root(stored->stored), pl_report_keys[key]);
    }
    for (size_t i = 0; i < overrides.count; i++) {
        if (!read_override(overrides.names[i], stored, nodes, error)) {
            return false;
        }
    }
    const struct pl_node *names = nodes[PL_REPORT_NAMES];
    const bool new_names = stored->given[PL_REPORT_NAMES] != NULL, changed = overrides.count > 0;
    nodes[PL_REPORT_NAMES] = changed && !new_names ? NULL : names;
    const struct pl_report_subject subject = {
        manifest->keys, changed ? pl_result_names() : NULL,
        !changed,       swept,
        counts,         new_names || stored->given[PL_REPORT_PLOTS] != NULL ? has_value : NULL,
        manifest};
    const bool ok = pl_report_spec_read(nodes, &subject, &stored->arena, &stored->spec, error);
    stored->spec.names = names != NULL && names->kind == PL_NODE_MAPPING ? names : NULL;
    return ok;
}

void pl_stored_spec_free(struct pl_stored_spec *stored)
{
    pl_document_destroy(stored->stored);
    for (size_t key = 0; key < PL_REPORT_KEY_COUNT; key++) {
        pl_document_destroy(stored->given[key]);
    }
    pl_arena_destroy(stored->arena);
}
