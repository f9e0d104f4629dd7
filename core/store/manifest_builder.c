/* Making a manifest. An option becomes a column when a run first has it, so the rows are kept
 * aside until all the columns are known, and the earlier ones are shorter. */
#include "store/manifest.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct pl_manifest_builder {
    FILE *rows;
    char *text;
    size_t size;
    size_t option_count;
    char **options; /* each "option.NAME" */
};

struct pl_manifest_builder *pl_manifest_builder_create(struct pl_error *error)
{
    struct pl_manifest_builder *builder = pl_allocate(1, sizeof *builder, error);
    if (builder != NULL &&
        (builder->rows = open_memstream(&builder->text, &builder->size)) == NULL) {
        pl_error_set(error, NULL, "out of memory");
        free(builder);
        return NULL;
    }
    return builder;
}

void pl_manifest_builder_destroy(struct pl_manifest_builder *builder)
{
    if (builder == NULL) {
        return;
    }
    fclose(builder->rows);
    free(builder->text);
    for (size_t i = 0; i < builder->option_count; i++) {
        free(builder->options[i]);
    }
    free(builder->options);
    free(builder);
}

static bool note_option(struct pl_manifest_builder *builder, const char *name,
                        struct pl_error *error)
{
    for (size_t i = 0; i < builder->option_count; i++) {
        if (strcmp(builder->options[i] + strlen(PL_OPTION_PREFIX), name) == 0) {
            return true;
        }
    }
    char **options = reallocarray(builder->options, builder->option_count + 1, sizeof *options);
    PL_REQUIRE(options != NULL, error, "out of memory");
    builder->options = options;
    options[builder->option_count] = pl_format(error, PL_OPTION_PREFIX "%s", name);
    return options[builder->option_count++] != NULL;
}

bool pl_manifest_builder_add(struct pl_manifest_builder *builder, const struct pl_id *id,
                             const struct pl_settings *settings, struct pl_error *error)
{
    for (size_t i = 0; i < settings->problem.option_count; i++) {
        if (!note_option(builder, settings->problem.options[i].name, error)) {
            return false;
        }
    }
    fprintf(builder->rows, "run\t%s", id->text);
    for (size_t key = 0; key < PL_KEY_COUNT; key++) {
        pl_field_write(builder->rows, settings->text[key]);
    }
    for (size_t i = 0; i < builder->option_count; i++) {
        pl_field_write(builder->rows, pl_settings_text(settings, builder->options[i]));
    }
    const char *opening = "\nheadings";
    for (enum pl_key_id key = 0; key < PL_KEY_COUNT; key++) {
        if (strcmp(settings->heading[key], settings->text[key]) != 0) {
            fprintf(builder->rows, "%s\t%s", opening, pl_key_at(key)->name);
            pl_field_write(builder->rows, settings->heading[key]);
            opening = "";
        }
    }
    fputc('\n', builder->rows);
    return true;
}

static void write_overview(FILE *stream, const struct pl_sweep *sweep, enum pl_task task)
{
    const struct pl_table_layout *table = pl_sweep_table(sweep);
    pl_line_write(stream, "command", pl_task_command(task));
    pl_line_write(stream, "title", pl_sweep_title(sweep));
    pl_line_write_names(stream, "rows", table->rows);
    pl_line_write_names(stream, "columns", table->columns);
    pl_line_write(stream, "value", table->value != NULL ? table->value : "");
    pl_line_write_names(stream, "swept", pl_sweep_swept(sweep));
}

bool pl_manifest_builder_finish(struct pl_manifest_builder *builder, const struct pl_sweep *sweep,
                                enum pl_task task, const struct pl_machine *machine,
                                struct pl_manifest *manifest, struct pl_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    PL_REQUIRE(stream != NULL, error, "out of memory");
    pl_lines_begin(stream);
    write_overview(stream, sweep, task);
    pl_provenance_write(stream, machine, 0);
    fputs("keys", stream);
    for (enum pl_key_id key = 0; key < PL_KEY_COUNT; key++) {
        pl_field_write(stream, pl_key_at(key)->name);
    }
    for (size_t i = 0; i < builder->option_count; i++) {
        pl_field_write(stream, builder->options[i]);
    }
    fputc('\n', stream);
    bool ok = fflush(builder->rows) == 0 && !ferror(builder->rows) &&
              fwrite(builder->text, 1, builder->size, stream) == builder->size;
    pl_lines_end(stream);
    ok = fclose(stream) == 0 && ok;
    if (!ok) {
        free(text);
        return PL_FAIL(error, "out of memory");
    }
    struct pl_lines lines;
    return pl_lines_parse(text, &lines, error) && pl_manifest_adopt(lines, manifest, error);
}
