/* Making a manifest. An option becomes a column when a run first has it, so the rows are kept
 * aside until all the columns are known, and the earlier ones are shorter. */
#include "store/manifest.h"

#include "base/buffer.h"
#include "input/arena.h"
#include "input/node.h"
#include "store/stored_spec.h"

#include <stdlib.h>
#include <string.h>

void pl_manifest_builder_free(struct pl_manifest_builder *builder)
{
    pl_buffer_free(&builder->rows);
    pl_arena_destroy(builder->arena);
}

static bool note_option(struct pl_manifest_builder *builder, const char *name,
                        struct pl_error *error)
{
    for (size_t i = 0; i < builder->option_count; i++) {
        if (strcmp(builder->options[i] + strlen(PL_OPTION_PREFIX), name) == 0) {
            return true;
        }
    }
    builder->options = pl_arena_extend(&builder->arena, builder->options, builder->option_count,
                                       sizeof *builder->options, error);
    return builder->options != NULL &&
           (builder->options[builder->option_count++] =
                pl_arena_format(&builder->arena, error, PL_OPTION_PREFIX "%s", name)) != NULL;
}

bool pl_manifest_builder_add(struct pl_manifest_builder *builder, const struct pl_id *id,
                             const struct pl_settings *settings, struct pl_error *error)
{
    if (builder->rows.stream == NULL && !pl_buffer_open(&builder->rows, error)) {
        return false;
    }
    FILE *rows = builder->rows.stream;
    for (size_t i = 0; i < settings->problem.option_count; i++) {
        if (!note_option(builder, settings->problem.options[i].name, error)) {
            return false;
        }
    }
    fprintf(rows, "run\t%s", id->text);
    for (size_t key = 0; key < pl_key_count(); key++) {
        pl_field_write(rows, settings->text[key]);
    }
    for (size_t i = 0; i < builder->option_count; i++) {
        pl_field_write(rows, pl_settings_text(settings, builder->options[i]));
    }
    const char *opening = "\nheadings";
    for (size_t key = 0; key < pl_key_count(); key++) {
        if (strcmp(settings->heading[key], settings->text[key]) != 0) {
            fprintf(rows, "%s\t%s", opening, pl_key_at(key)->name);
            pl_field_write(rows, settings->heading[key]);
            opening = "";
        }
    }
    fputc('\n', rows);
    return true;
}

bool pl_manifest_builder_finish(struct pl_manifest_builder *builder, const struct pl_sweep *sweep,
                                enum pl_task task, struct pl_manifest *manifest,
                                struct pl_error *error)
{
    FILE *rows = builder->rows.stream;
    PL_REQUIRE(fflush(rows) == 0 && !ferror(rows), error, "out of memory");
    char *yaml = pl_stored_spec_yaml(pl_sweep_report(sweep), error);
    struct pl_buffer buffer;
    if (yaml == NULL || !pl_buffer_open(&buffer, error)) {
        free(yaml);
        return false;
    }
    FILE *stream = buffer.stream;
    pl_lines_begin(stream);
    pl_line_write(stream, "command", pl_task_command(task));
    pl_stored_spec_write(stream, pl_sweep_report(sweep), yaml);
    free(yaml);
    pl_line_write_names(stream, "swept", pl_sweep_swept(sweep));
    pl_provenance_write(stream, 0);
    fputs("keys", stream);
    for (size_t key = 0; key < pl_key_count(); key++) {
        pl_field_write(stream, pl_key_at(key)->name);
    }
    for (size_t i = 0; i < builder->option_count; i++) {
        pl_field_write(stream, builder->options[i]);
    }
    fputc('\n', stream);
    fwrite(builder->rows.text, 1, builder->rows.size, stream);
    pl_lines_end(stream);
    return pl_buffer_close(&buffer, error) != NULL &&
           pl_manifest_parse(buffer.text, manifest, error);
}
