/* The keys of a report as a whole, and among them `derived` and `names`. */
#include "experiment/report_spec/reader.h"

#include "base/names.h"
#include "base/number.h"
#include "experiment/sweep/plan.h"
#include "formula/token.h"

#include <string.h>

/* Whether a formula would read this text as one variable, and not as pi or a function. */
static bool is_variable(const char *text)
{
    struct pl_tokenizer tokenizer = {.text = text};
    return pl_token_next(&tokenizer, &(struct pl_error){0}) &&
           tokenizer.token.kind == PL_TOKEN_VARIABLE && strcmp(tokenizer.token.text, text) == 0 &&
           strchr(text, '.') == NULL;
}

static bool read_derived(struct pl_spec_reader *reader, const struct pl_node *node,
                         struct pl_report_spec *spec)
{
    struct pl_error *error = reader->error;
    PL_REQUIRE_AT(node->kind == PL_NODE_MAPPING, node, error,
                  "derived must be a mapping, such as {work: iterations*operator_complexity}");
    PL_REQUIRE_AT(node->count <= PL_MAX_SPEC_ITEMS, node, error, "derived: the limit is %d columns",
                  PL_MAX_SPEC_ITEMS);
    spec->derived = pl_arena_allocate(reader->arena, node->count, sizeof *spec->derived, error);
    for (size_t i = 0; spec->derived != NULL && i < node->count; i++, spec->derived_count++) {
        const char *name = spec->derived[i].name = node->keys[i]->text;
        PL_REQUIRE_AT(is_variable(name), node->keys[i], error,
                      "derived: '%.100s' cannot name a column; use letters, digits and '_', but "
                      "no function or constant, and put other text in names",
                      name);
        PL_REQUIRE_AT(pl_name_find(name, reader->columns, reader->count) == reader->count &&
                          !pl_name_equal(name, "run"),
                      node->keys[i], error,
                      "derived: %s is a column already; use it as it is, or choose another name",
                      name);
        if (!pl_spec_formula(reader, node->items[i], "derived", &spec->derived[i].formula)) {
            return false;
        }
        reader->columns[reader->count++] = name;
    }
    return spec->derived != NULL;
}

/* Whether it is a value, "COLUMN", "order(COLUMN)" or "COLUMN=VALUE". */
static bool can_be_named(const struct pl_spec_reader *reader, const char *name)
{
    const struct pl_report_subject *subject = reader->subject;
    const char *start = name + (pl_is_order(name) ? strlen(PL_ORDER_PREFIX) : 0);
    char column[128];
    snprintf(column, sizeof column, "%.*s", (int)strcspn(start, ")="), start);
    double number = 0;
    return subject->results == NULL || subject->has_value == NULL ||
           pl_number_parse(name, &number) ||
           pl_names_have((struct pl_names){reader->count, reader->columns}, column) ||
           (subject->any_option && pl_option_name(column) != NULL) ||
           subject->has_value(subject->context, name);
}

static bool read_names(const struct pl_spec_reader *reader, const struct pl_node *node)
{
    PL_REQUIRE_AT(node->kind == PL_NODE_MAPPING, node, reader->error,
                  "names must be a mapping, such as {iterations: Cycles}");
    for (size_t i = 0; i < node->count; i++) {
        const char *name = node->keys[i]->text;
        PL_REQUIRE_AT(can_be_named(reader, name), node->keys[i], reader->error,
                      "names: '%.100s' is no key or column, and no value in this sweep; %s", name,
                      pl_suggest(name, reader->columns, reader->count).text);
        if (!pl_node_check_scalar(node->items[i], "names", reader->error)) {
            return false;
        }
    }
    return true;
}

bool pl_report_spec_read(const struct pl_node *const nodes[PL_REPORT_KEY_COUNT],
                         const struct pl_report_subject *subject, struct pl_arena **arena,
                         struct pl_report_spec *spec, struct pl_error *error)
{
    const struct pl_names keys = subject->keys;
    const struct pl_names results =
        subject->results != NULL ? (struct pl_names){subject->results->count, subject->results->all}
                                 : (struct pl_names){0};
    const size_t count = results.count + keys.count;
    struct pl_spec_reader reader = {
        subject, count, pl_arena_allocate(arena, count + PL_MAX_SPEC_ITEMS, sizeof(char *), error),
        arena, error};
    if (reader.columns == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        reader.columns[i] = i < results.count ? results.names[i] : keys.names[i - results.count];
    }
    const struct pl_node *title = nodes[PL_REPORT_TITLE], *derived = nodes[PL_REPORT_DERIVED];
    const bool titled = title != NULL && !pl_node_is_null(title);
    *spec = (struct pl_report_spec){.title = titled ? title->text : "",
                                    .names = nodes[PL_REPORT_NAMES],
                                    .derived_node = derived,
                                    .plots_node = nodes[PL_REPORT_PLOTS]};
    return (!titled || pl_node_check_scalar(title, "title", error)) &&
           (derived == NULL || read_derived(&reader, derived, spec)) &&
           pl_spec_read_table(&reader, nodes[PL_REPORT_TABLE], &spec->table) &&
           (spec->names == NULL || read_names(&reader, spec->names)) &&
           pl_spec_read_plots(&reader, nodes[PL_REPORT_PLOTS], spec);
}

static void write_names(FILE *stream, const char *part, struct pl_names names)
{
    fprintf(stream, "  %s: [", part);
    for (size_t i = 0; i < names.count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        pl_scalar_write(stream, names.names[i]);
    }
    fputs("]\n", stream);
}

static void write_node(FILE *stream, enum pl_report_key key, const struct pl_node *node)
{
    if (node != NULL) {
        fprintf(stream, "%s: ", pl_report_keys[key]);
        pl_node_write(stream, node);
        fputc('\n', stream);
    }
}

void pl_report_spec_write(FILE *stream, const struct pl_report_spec *spec)
{
    write_node(stream, PL_REPORT_TITLE,
               spec->title[0] != '\0' ? &(struct pl_node){.text = spec->title} : NULL);
    fputs("table:\n", stream);
    write_names(stream, "rows", spec->table.rows);
    write_names(stream, "columns", spec->table.columns);
    if (spec->table.values.count > 0) {
        write_names(stream, "value", spec->table.values);
    }
    write_node(stream, PL_REPORT_DERIVED, spec->derived_node);
    write_node(stream, PL_REPORT_NAMES, spec->names);
    write_node(stream, PL_REPORT_PLOTS, spec->plots_node);
}
