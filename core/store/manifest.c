#include "store/manifest.h"

#include "base/memory.h"
#include "store/files/file.h"

#include <stdlib.h>
#include <string.h>

static bool find_rows(struct pl_manifest *manifest, struct pl_error *error)
{
    const struct pl_lines *lines = &manifest->lines;
    manifest->rows = pl_allocate(lines->count, sizeof *manifest->rows, error);
    if (manifest->rows == NULL) {
        return false;
    }
    for (size_t i = 0; i < lines->count; i++) {
        const struct pl_line *line = &lines->lines[i];
        if (strcmp(line->tag, "run") == 0) {
            struct pl_id id;
            PL_REQUIRE(pl_id_parse(pl_names_at(line->fields, 0), &id), error,
                       "line %zu is damaged; run its sweep again", i + 1);
            manifest->rows[manifest->count++].fields = line->fields;
        } else if (strcmp(line->tag, "headings") == 0 && manifest->count > 0) {
            manifest->rows[manifest->count - 1].headings = line->fields;
        } else if (strcmp(line->tag, PL_ID_LINE) == 0 && manifest->count > 0) {
            manifest->rows[manifest->count - 1].id = line->fields;
        }
    }
    PL_REQUIRE(manifest->count > 0, error, "it lists no runs; run its sweep again");
    return true;
}

static bool adopt(struct pl_lines lines, struct pl_manifest *manifest, struct pl_error *error)
{
    *manifest = (struct pl_manifest){
        .lines = lines,
        .overview = {.command = pl_lines_text(&lines, "command"),
                     .joined = pl_lines_names(&lines, "joined").count > 0,
                     .swept = pl_lines_names(&lines, "swept")},
        .keys = pl_lines_names(&lines, "keys"),
    };
    if (!find_rows(manifest, error)) {
        pl_manifest_free(manifest);
        return false;
    }
    return true;
}

bool pl_manifest_parse(char *text, struct pl_manifest *manifest, struct pl_error *error)
{
    struct pl_lines lines;
    return pl_lines_parse(text, &lines, error) && adopt(lines, manifest, error);
}

bool pl_manifest_read(const char *folder, struct pl_manifest *manifest, struct pl_error *error)
{
    *manifest = (struct pl_manifest){0};
    PL_REQUIRE(pl_file_exists(folder, PL_MANIFEST_FILE), error,
               "'%s' is not a results folder: it has no " PL_MANIFEST_FILE
               "; give the folder that 'pintlab run' wrote",
               folder);
    struct pl_lines lines;
    if (!pl_lines_read(folder, PL_MANIFEST_FILE, &lines, error)) {
        return false;
    }
    if (!adopt(lines, manifest, error)) {
        pl_error_prefix(error, "cannot read '%s/" PL_MANIFEST_FILE "': ", folder);
        return false;
    }
    return true;
}

void pl_manifest_free(struct pl_manifest *manifest)
{
    pl_lines_free(&manifest->lines);
    free(manifest->rows);
    *manifest = (struct pl_manifest){0};
}

struct pl_id pl_manifest_id(const struct pl_manifest *manifest, size_t row)
{
    struct pl_id id;
    memcpy(id.text, manifest->rows[row].fields.names[0], sizeof id.text);
    return id;
}

const char *pl_manifest_cell(const struct pl_manifest *manifest, size_t row, size_t key)
{
    return key < manifest->keys.count ? pl_names_at(manifest->rows[row].fields, 1 + key) : "";
}

const char *pl_manifest_heading(const struct pl_manifest *manifest, size_t row, const char *key)
{
    const struct pl_names pairs = manifest->rows[row].headings;
    for (size_t i = 0; i + 1 < pairs.count; i += 2) {
        if (strcmp(pairs.names[i], key) == 0) {
            return pairs.names[i + 1];
        }
    }
    return NULL;
}

void pl_manifest_write(FILE *stream, const struct pl_manifest *manifest)
{
    for (size_t i = 0; i < manifest->lines.count; i++) {
        const struct pl_line *line = &manifest->lines.lines[i];
        pl_line_write_names(stream, line->tag, line->fields);
    }
}
