/* The key `plots`. */
#include "experiment/report_spec/reader.h"

#include "base/memory.h"
#include "base/names.h"
#include "formula/expression.h"
#include "input/value.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_NAME = 80 };

/* Leaves `choice` as it is where the plot lacks that part. */
static bool read_choice(const struct pl_node *plot, const char *part, struct pl_names words,
                        size_t *choice, struct pl_error *error)
{
    const struct pl_node *node = pl_node_find(plot, part);
    if (node == NULL) {
        return true;
    }
    *choice = pl_name_find(node->text, words.names, words.count);
    PL_REQUIRE_AT(*choice < words.count, node, error, "plots: %s cannot be '%.100s'; %s", part,
                  node->text, pl_suggest(node->text, words.names, words.count).text);
    return true;
}

static bool read_axes(const struct pl_spec_reader *reader, const struct pl_node *node,
                      struct pl_plot_spec *plot)
{
    static const char *const solve_seconds[] = {"solve_seconds"};
    static const char *const axis_parts[] = {"x", "y", "log", "slopes"};
    if (plot->kind == PL_PLOT_RESIDUALS) {
        for (size_t i = 0; i < PL_COUNT(axis_parts); i++) {
            const struct pl_node *part = pl_node_find(node, axis_parts[i]);
            PL_REQUIRE_AT(part == NULL, part, reader->error,
                          "plots: residuals have axes of their own; remove %s", axis_parts[i]);
        }
        return true;
    }
    const struct pl_node *x = pl_node_find(node, "x"), *y = pl_node_find(node, "y");
    if ((x != NULL && !pl_spec_name(reader, x, "plots: x", PL_NEED_COLUMN, &plot->x)) ||
        !pl_spec_names(reader, y, "plots: y", PL_NEED_NUMBER, &plot->y)) {
        return false;
    }
    if (plot->kind == PL_PLOT_SCALING) {
        plot->x = x != NULL ? plot->x : "threads";
        plot->y = y != NULL ? plot->y : (struct pl_names){1, solve_seconds};
    }
    PL_REQUIRE_AT(plot->x != NULL && plot->y.count > 0, node, reader->error,
                  "plots: a plot needs x and y, as in {x: m, y: iterations}, or kind: residuals");
    PL_REQUIRE_AT(plot->y.count <= PL_MAX_PLOT_COLUMNS, node, reader->error,
                  "plots: y takes at most %d columns; make another plot", PL_MAX_PLOT_COLUMNS);
    const bool logarithmic = (plot->log & PL_LOG_X) != 0 || plot->kind == PL_PLOT_SCALING;
    PL_REQUIRE_AT(!logarithmic || !pl_spec_is_text(reader, plot->x), node, reader->error,
                  "plots: %s is text, and this plot needs a number for x", plot->x);
    return true;
}

static bool read_slopes(const struct pl_spec_reader *reader, const struct pl_node *node,
                        struct pl_plot_spec *plot)
{
    const struct pl_items items = pl_node_items(&node);
    if (items.count == 0) {
        return true;
    }
    PL_REQUIRE_AT(plot->log == PL_LOG_XY || plot->log == PL_LOG_AUTO, node, reader->error,
                  "plots: slopes are straight only on logarithmic axes; write log: xy");
    PL_REQUIRE_AT(items.count <= PL_MAX_SPEC_ITEMS, node, reader->error,
                  "plots: the limit is %d slopes", PL_MAX_SPEC_ITEMS);
    double *slopes = pl_arena_allocate(reader->arena, items.count, sizeof *slopes, reader->error);
    bool ok = slopes != NULL;
    for (size_t i = 0; ok && i < items.count; i++) {
        ok = pl_node_number(items.nodes[i], "plots: slopes", NULL, NULL, &slopes[i], reader->error);
    }
    plot->log = PL_LOG_XY;
    plot->slope_count = items.count;
    plot->slopes = slopes;
    return ok;
}

static bool check_wanted_values(const struct pl_spec_reader *reader, const char *column,
                                const struct pl_node *node)
{
    const struct pl_report_subject *subject = reader->subject;
    const struct pl_items items = pl_node_items(&node);
    const bool is_key = pl_names_have(subject->keys, column);
    for (size_t i = 0; i < items.count; i++) {
        const char *text = items.nodes[i]->text;
        double number = 0;
        if (!pl_node_check_scalar(items.nodes[i], "plots: where", reader->error)) {
            return false;
        }
        PL_REQUIRE_AT(
            !is_key || subject->has_value == NULL || subject->has_value(subject->context, text) ||
                pl_expression_constant(text, &number, &(struct pl_error){0}),
            items.nodes[i], reader->error,
            "plots: where: no run has %s: %.100s; give a value of this sweep", column, text);
    }
    return true;
}

static bool read_where(const struct pl_spec_reader *reader, const struct pl_node *node,
                       struct pl_plot_spec *plot)
{
    if (node == NULL) {
        return true;
    }
    if (node->kind != PL_NODE_MAPPING) {
        if (!pl_spec_formula(reader, node, "plots: where", &plot->where)) {
            pl_message_add(reader->error->message,
                           "(to choose by text, write where: {KEY: VALUE})");
            return false;
        }
        return true;
    }
    plot->where_values = node;
    for (size_t i = 0; i < node->count; i++) {
        const char *column = NULL;
        if (!pl_spec_name(reader, node->keys[i], "plots: where", PL_NEED_COLUMN, &column) ||
            !check_wanted_values(reader, column, node->items[i])) {
            return false;
        }
    }
    return true;
}

/* The name is that of the plot's files. Without one it is "Y-X", or the kind. */
static bool read_name(const struct pl_spec_reader *reader, const struct pl_node *node,
                      const char *kind, struct pl_plot_spec *plot)
{
    if (node == NULL) {
        plot->name = plot->kind != PL_PLOT_CURVES
                         ? kind
                         : pl_arena_format(reader->arena, reader->error, "%.39s-%.40s",
                                           plot->y.names[0], plot->x);
        return plot->name != NULL;
    }
    const char *name = plot->name = node->text;
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' ||
           (name[length] == '-' && length > 0)) {
        length++;
    }
    PL_REQUIRE_AT(length > 0 && length <= LONGEST_NAME && name[length] == '\0', node, reader->error,
                  "plots: '%.100s' cannot name a plot's files; use up to %d letters, digits, '_' "
                  "and '-', and put other text in title",
                  name, LONGEST_NAME);
    return true;
}

static bool read_plot(const struct pl_spec_reader *reader, const struct pl_node *node,
                      struct pl_names table_rows, struct pl_plot_spec *plot)
{
    static const char *const parts[] = {"x",      "y",     "name", "kind",   "by",
                                        "panels", "where", "log",  "slopes", "title"};
    static const char *const kinds[] = {"curves", "residuals", "scaling"};
    static const char *const logs[] = {"none", "x", "y", "xy"};
    struct pl_error *error = reader->error;
    size_t kind = PL_PLOT_CURVES, log = PL_LOG_AUTO;
    if (!pl_node_check_keys(node, "each of the plots", parts, PL_COUNT(parts), error) ||
        !read_choice(node, "kind", (struct pl_names){PL_COUNT(kinds), kinds}, &kind, error) ||
        !read_choice(node, "log", (struct pl_names){PL_COUNT(logs), logs}, &log, error)) {
        return false;
    }
    const struct pl_node *title = pl_node_find(node, "title");
    *plot = (struct pl_plot_spec){.title = title != NULL ? title->text : NULL,
                                  .kind = (enum pl_plot_kind)kind,
                                  .log = (enum pl_log_axes)log};
    if (!read_slopes(reader, pl_node_find(node, "slopes"), plot) ||
        !read_axes(reader, node, plot)) {
        return false;
    }
    const struct pl_names x = {plot->x != NULL, &plot->x};
    return (title == NULL || pl_node_check_scalar(title, "plots: title", error)) &&
           pl_spec_names(reader, pl_node_find(node, "by"), "plots: by", PL_NEED_COLUMN,
                         &plot->by) &&
           pl_spec_names(reader, pl_node_find(node, "panels"), "plots: panels", PL_NEED_COLUMN,
                         &plot->panels) &&
           pl_spec_check_apart(reader, node, "plots", plot->by, plot->panels) &&
           pl_spec_check_apart(reader, node, "plots", plot->by, x) &&
           pl_spec_check_apart(reader, node, "plots", plot->panels, x) &&
           pl_spec_check_orders(reader, node, plot->y, table_rows) &&
           read_where(reader, pl_node_find(node, "where"), plot) &&
           read_name(reader, pl_node_find(node, "name"), kinds[kind], plot);
}

bool pl_spec_read_plots(const struct pl_spec_reader *reader, const struct pl_node *node,
                        struct pl_report_spec *spec)
{
    if (node == NULL) {
        return true;
    }
    const struct pl_items items = pl_node_items(&node);
    PL_REQUIRE_AT(items.count <= PL_MAX_SPEC_ITEMS, node, reader->error,
                  "there are too many plots; the limit is %d", PL_MAX_SPEC_ITEMS);
    struct pl_plot_spec *plots = spec->plots =
        pl_arena_allocate(reader->arena, items.count, sizeof *plots, reader->error);
    for (size_t i = 0; plots != NULL && i < items.count; i++, spec->plot_count++) {
        if (!read_plot(reader, items.nodes[i], spec->table.rows, &plots[i])) {
            return false;
        }
        for (size_t j = 0; j < i; j++) {
            PL_REQUIRE_AT(!pl_name_equal(plots[j].name, plots[i].name), items.nodes[i],
                          reader->error, "two plots are called '%s'; give each a name of its own",
                          plots[i].name);
        }
    }
    return plots != NULL;
}
