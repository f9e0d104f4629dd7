/* An experiment as pintlab understood it. With the defaults written out, it keeps its meaning
 * even where a later release has others. */
#include "experiment/sweep/object.h"

#include "base/buffer.h"

#include <stdlib.h>

/* The file goes to another folder than the experiment's, so its paths are written in full. */
static void write_value(FILE *stream, const struct pl_sweep *sweep, size_t id,
                        const struct pl_node *value)
{
    const enum pl_key_path kind = id < pl_key_count() ? pl_key_at(id)->path : PL_PATH_NONE;
    char *path = kind != PL_PATH_NONE
                     ? pl_catalog_full_path(&sweep->catalog, value, kind == PL_PATH_PLUGIN)
                     : NULL;
    if (path != NULL) {
        pl_scalar_write(stream, path);
    } else {
        pl_node_write(stream, value);
    }
    free(path);
}

static void write_axis(FILE *stream, const struct pl_sweep *sweep, const struct pl_swept_key *axis)
{
    const struct pl_node *written = axis->written;
    const bool listed = written->kind == PL_NODE_LIST;
    pl_scalar_write(stream, sweep->plan.names[axis->id]);
    fputs(listed ? ": [" : ": ", stream);
    const struct pl_items items = pl_node_items(&written);
    for (size_t i = 0; i < items.count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        write_value(stream, sweep, axis->id, items.nodes[i]);
    }
    fputs(listed ? "]" : "", stream);
}

static void write_cases(FILE *stream, const struct pl_sweep *sweep)
{
    const struct pl_plan *plan = &sweep->plan;
    fputs("cases:\n", stream);
    for (size_t c = 0; c < plan->case_count; c++) {
        fputs("  - {", stream);
        for (size_t i = 0; i < plan->cases[c].count; i++) {
            fputs(i > 0 ? ", " : "", stream);
            write_axis(stream, sweep, &plan->cases[c].axes[i]);
        }
        fputs("}\n", stream);
    }
}

static void write_text(FILE *stream, const char *key, const char *text)
{
    if (text != NULL && text[0] != '\0') {
        fprintf(stream, "%s: ", key);
        pl_scalar_write(stream, text);
        fputc('\n', stream);
    }
}

/* Writes the report's keys. Entries of `names` for values that overrides have removed are left out,
 * since they would be refused as unknown when the file is read. */
static void write_report(FILE *stream, const struct pl_sweep *sweep)
{
    struct pl_report_spec spec = sweep->report;
    const struct pl_node *names = spec.names;
    spec.names = NULL;
    pl_report_spec_write(stream, &spec);
    const char *opening = "names:\n";
    for (size_t i = 0; names != NULL && i < names->count; i++) {
        if (!pl_sweep_overrides_value(sweep, names->keys[i]->text)) {
            fprintf(stream, "%s  ", opening);
            pl_scalar_write(stream, names->keys[i]->text);
            fputs(": ", stream);
            pl_scalar_write(stream, names->items[i]->text);
            fputc('\n', stream);
            opening = "";
        }
    }
}

static void write_sweep(FILE *stream, const struct pl_sweep *sweep)
{
    const struct pl_plan *plan = &sweep->plan;
    bool at_top[PL_MAX_IDS] = {[PL_KEY_INITIAL] = true}; /* its default may be the plugin's */
    for (size_t t = 0; t <= plan->top.count; t++) {
        if (t == plan->before_cases && plan->case_list != NULL) {
            write_cases(stream, sweep);
        }
        if (t < plan->top.count) {
            write_axis(stream, sweep, &plan->top.axes[t]);
            fputc('\n', stream);
            at_top[plan->top.axes[t].id] = true;
        }
    }
    write_report(stream, sweep);
    fputs("\n# Defaults\n", stream);
    for (size_t id = 0; id < pl_key_count(); id++) {
        write_text(stream, plan->names[id], at_top[id] ? NULL : pl_key_at(id)->default_value);
    }
}

char *pl_sweep_yaml(const struct pl_sweep *sweep, struct pl_error *error)
{
    struct pl_buffer buffer;
    if (pl_buffer_open(&buffer, error)) {
        write_sweep(buffer.stream, sweep);
    }
    return pl_buffer_close(&buffer, error);
}
