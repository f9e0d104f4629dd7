#include "experiment/report_spec/reader.h"

#include "base/names.h"
#include "experiment/sweep/plan.h"
#include "formula/expression.h"
#include "formula/token.h"

#include <string.h>
#include <strings.h>

/* A label may well be a number. */
bool pl_spec_is_text(const struct pl_spec_reader *reader, const char *column)
{
    const struct pl_result_names *results = reader->subject->results;
    const size_t id = pl_key_find(column);
    if (id == pl_key_count() || pl_name_equal(column, "label")) {
        return results != NULL &&
               pl_names_have((struct pl_names){results->text_count, results->texts}, column);
    }
    return pl_key_at(id)->kind == PL_KIND_CHOICE || pl_key_at(id)->kind == PL_KIND_TEXT;
}

/* Returns the column's usual spelling, or NULL. */
static const char *find_column(const struct pl_spec_reader *reader, const char *text, bool number)
{
    const struct pl_report_subject *subject = reader->subject;
    const size_t index = pl_name_find(text, reader->columns, reader->count);
    if (index < reader->count && number && pl_spec_is_text(reader, text)) {
        pl_error_set(reader->error, NULL, "%s is text, and a number is needed here", text);
    } else if (index < reader->count) {
        return reader->columns[index];
    } else if (pl_option_name(text) != NULL ? subject->any_option : subject->results == NULL) {
        return pl_arena_format(reader->arena, reader->error, "%s", text);
    } else {
        const char *meant = pl_name_equal(text, "cycles") ? "iterations" : text;
        pl_error_set(reader->error, NULL, "'%.100s' is neither a key nor a result; %s", text,
                     pl_suggest(meant, reader->columns, reader->count).text);
    }
    return NULL;
}

bool pl_is_size(const char *key)
{
    return strcmp(key, "nx") == 0 || strcmp(key, "ny") == 0 || strcmp(key, "nt") == 0;
}

bool pl_is_order(const char *text)
{
    return strncasecmp(text, PL_ORDER_PREFIX, strlen(PL_ORDER_PREFIX)) == 0 &&
           text[strlen(text) - 1] == ')';
}

static const char *find_order(const struct pl_spec_reader *reader, const char *text)
{
    const char *start = text + strlen(PL_ORDER_PREFIX);
    start += strspn(start, " ");
    size_t length = strlen(start) - 1;
    while (length > 0 && start[length - 1] == ' ') {
        length--;
    }
    const char *inner = pl_arena_format(reader->arena, reader->error, "%.*s", (int)length, start);
    const char *column = inner != NULL ? find_column(reader, inner, true) : NULL;
    return column != NULL
               ? pl_arena_format(reader->arena, reader->error, PL_ORDER_PREFIX "%s)", column)
               : NULL;
}

bool pl_spec_name(const struct pl_spec_reader *reader, const struct pl_node *node, const char *what,
                  enum pl_spec_need need, const char **name)
{
    if (!pl_node_check_scalar(node, what, reader->error)) {
        return false;
    }
    *name = need != PL_NEED_COLUMN && pl_is_order(node->text)
                ? find_order(reader, node->text)
                : find_column(reader, node->text, need == PL_NEED_NUMBER);
    if (*name == NULL && strpbrk(node->text, "+*/^") != NULL) {
        pl_error_set(reader->error, NULL,
                     "'%.100s' is a formula; give it a name, as in derived: {NAME: %.100s}",
                     node->text, node->text);
    }
    return *name != NULL || pl_node_blame(node, what, reader->error);
}

bool pl_spec_check_apart(const struct pl_spec_reader *reader, const struct pl_node *node,
                         const char *what, struct pl_names first, struct pl_names second)
{
    for (size_t i = 0; i < second.count; i++) {
        PL_REQUIRE_AT(!pl_names_have(first, second.names[i]), node, reader->error,
                      "%s: '%.100s' is given twice; keep one of them", what, second.names[i]);
    }
    return true;
}

bool pl_spec_names(const struct pl_spec_reader *reader, const struct pl_node *node,
                   const char *what, enum pl_spec_need need, struct pl_names *names)
{
    const struct pl_items items = pl_node_items(&node);
    const char **read = pl_arena_allocate(reader->arena, items.count, sizeof *read, reader->error);
    *names = (struct pl_names){0, read};
    for (size_t i = 0; read != NULL && i < items.count; i++, names->count++) {
        const struct pl_node *item = items.nodes[i];
        PL_REQUIRE_AT(i < (need == PL_NEED_COLUMN ? PL_MAX_IDS : PL_MAX_SPEC_ITEMS), item,
                      reader->error, "%s: the limit is %zu names in a list", what, i);
        if (!pl_spec_name(reader, item, what, need, &read[i]) ||
            !pl_spec_check_apart(reader, item, what, *names, (struct pl_names){1, &read[i]})) {
            return false;
        }
    }
    return read != NULL;
}

bool pl_spec_check_orders(const struct pl_spec_reader *reader, const struct pl_node *node,
                          struct pl_names names, struct pl_names rows)
{
    bool numbers = false;
    for (size_t i = 0; i < rows.count; i++) {
        numbers = numbers || !pl_spec_is_text(reader, rows.names[i]);
    }
    for (size_t i = 0; i < names.count; i++) {
        PL_REQUIRE_AT(numbers || !pl_is_order(names.names[i]), node, reader->error,
                      "%s compares each row of the table with the one above; put the key that is "
                      "refined in the rows, as in table: {rows: [nx]}",
                      names.names[i]);
    }
    return true;
}

static bool find_columns(const struct pl_spec_reader *reader, struct pl_column_formula *formula)
{
    struct pl_tokenizer tokenizer = {.text = formula->text};
    struct pl_names *used = &formula->columns;
    const char **names = NULL;
    while (pl_token_next(&tokenizer, reader->error)) {
        const struct pl_token *token = &tokenizer.token;
        if (token->kind == PL_TOKEN_END) {
            return true;
        }
        if (token->kind == PL_TOKEN_VARIABLE && !pl_names_have(*used, token->text)) {
            PL_REQUIRE(used->count < PL_MAX_SPEC_ITEMS, reader->error,
                       "the limit is %d columns in a formula", PL_MAX_SPEC_ITEMS);
            names =
                pl_arena_extend(reader->arena, names, used->count, sizeof *names, reader->error);
            if (names == NULL ||
                (names[used->count] = find_column(reader, token->text, true)) == NULL) {
                return false;
            }
            *used = (struct pl_names){used->count + 1, names};
        }
    }
    return false;
}

bool pl_spec_formula(const struct pl_spec_reader *reader, const struct pl_node *node,
                     const char *what, struct pl_column_formula *formula)
{
    *formula = (struct pl_column_formula){.text = node->text};
    if (!pl_node_check_scalar(node, what, reader->error)) {
        return false;
    }
    struct pl_expression *expression =
        find_columns(reader, formula) ? pl_expression_create(node->text, formula->columns.names,
                                                             formula->columns.count, reader->error)
                                      : NULL;
    const bool valid = expression != NULL;
    pl_expression_destroy(expression);
    return valid || pl_node_blame(node, what, reader->error);
}
