/* Recursive descent, whose depth the limit on tokens bounds:
 *
 *   choice  = binary [ "?" choice ":" choice ]
 *   binary  = signed { operator signed }, by the levels in `operators`, from left to right
 *   signed  = [ "+" | "-" ] primary [ "^" signed ]     where -a^b is -(a^b)
 *   primary = number | name | "(" choice ")" | function "(" choice [ "," choice ] ")"
 *
 * Each rule appends its nodes to the tree, with its own value last. */
#include "formula/parse.h"

#include "base/memory.h"
#include "base/names.h"

#include <stdlib.h>
#include <string.h>

static const struct binary_operator {
    const char *symbol;
    enum pl_operation operation;
    int level; /* a higher one binds more tightly */
} operators[] = {
    {"||", PL_OR, 1},         {"&&", PL_AND, 2},     {"<", PL_LESS, 3},
    {"<=", PL_LESS_EQUAL, 3}, {">", PL_GREATER, 3},  {">=", PL_GREATER_EQUAL, 3},
    {"==", PL_EQUAL, 3},      {"!=", PL_UNEQUAL, 3}, {"+", PL_ADD, 4},
    {"-", PL_SUBTRACT, 4},    {"*", PL_MULTIPLY, 5}, {"/", PL_DIVIDE, 5},
};

struct parser {
    struct pl_tokenizer tokenizer;
    const char *const *names;
    size_t name_count;
    struct pl_tree *tree;
    struct pl_error *error;
};

static size_t variable_index(const struct parser *parser)
{
    return pl_name_find(parser->tokenizer.token.text, parser->names, parser->name_count);
}

static bool advance(struct parser *parser)
{
    const struct pl_token *token = &parser->tokenizer.token;
    return pl_token_next(&parser->tokenizer, parser->error) &&
           (token->kind != PL_TOKEN_VARIABLE || variable_index(parser) < parser->name_count ||
            pl_variable_fail(token->text, parser->names, parser->name_count, parser->error));
}

static bool is_at(const struct parser *parser, const char *symbol)
{
    return strcmp(parser->tokenizer.token.text, symbol) == 0;
}

/* Fails with the fault, unless a later token has one of its own, which says more. */
static bool refuse(struct parser *parser, const char *fault)
{
    while (parser->tokenizer.token.kind != PL_TOKEN_END) {
        if (!advance(parser)) {
            return false;
        }
    }
    return pl_expression_fail(parser->tokenizer.text, fault, parser->error);
}

/* Requires the symbol that must follow a complete operand; "" is the end of the text. */
static bool require(struct parser *parser, const char *symbol)
{
    if (is_at(parser, symbol)) {
        return true;
    }
    if (is_at(parser, ",")) {
        return refuse(parser, "it has a comma too many; write a decimal point as in 0.5, and at "
                              "most two arguments, as in max(a, max(b, c))");
    }
    return refuse(parser,
                  is_at(parser, ":") || symbol[0] == ':'
                      ? "'?' and ':' go together, as in x < 0 ? 1 : 2; a list is written [1, 2, 3]"
                      : "a function lacks its second argument");
}

static size_t last_node(const struct parser *parser)
{
    return parser->tree->count - 1;
}

static bool append(struct parser *parser, enum pl_operation operation, size_t a, size_t b, size_t c)
{
    const struct pl_tree_node node = {.operation = operation, .operands = {a, b, c}};
    return pl_tree_append(parser->tree, node, parser->error);
}

static bool parse_choice(struct parser *parser);

/* Passes the token that opens an operand, and reads the operand up to the symbol that closes it. */
static bool parse_until(struct parser *parser, const char *symbol)
{
    return advance(parser) && parse_choice(parser) && require(parser, symbol);
}

static bool parse_call(struct parser *parser)
{
    const enum pl_operation operation =
        (enum pl_operation)(parser->tokenizer.token.function - pl_builtins);
    const bool is_binary = pl_operand_count(operation) == 2;
    if (!advance(parser) || !parse_until(parser, is_binary ? "," : ")")) {
        return false;
    }
    const size_t first = last_node(parser);
    return (!is_binary || parse_until(parser, ")")) &&
           append(parser, operation, first, is_binary ? last_node(parser) : 0, 0);
}

/* Stops at the primary's last token. */
static bool parse_primary(struct parser *parser)
{
    const struct pl_token *token = &parser->tokenizer.token;
    if (token->kind == PL_TOKEN_FUNCTION) {
        return parse_call(parser);
    }
    if (token->kind == PL_TOKEN_SYMBOL) {
        return is_at(parser, "(")
                   ? parse_until(parser, ")")
                   : refuse(parser, "its operators and parentheses do not fit together");
    }
    struct pl_tree_node leaf = {.operation = PL_LITERAL, .value = token->value};
    if (token->kind == PL_TOKEN_VARIABLE) {
        leaf = (struct pl_tree_node){.operation = PL_VARIABLE, .variable = variable_index(parser)};
    }
    return pl_tree_append(parser->tree, leaf, parser->error);
}

static bool parse_signed(struct parser *parser)
{
    const bool is_negative = is_at(parser, "-");
    if (((is_negative || is_at(parser, "+")) && !advance(parser)) || !parse_primary(parser) ||
        !advance(parser)) {
        return false;
    }
    const size_t base = last_node(parser);
    if (is_at(parser, "^") && !(advance(parser) && parse_signed(parser) &&
                                append(parser, PL_POW, base, last_node(parser), 0))) {
        return false;
    }
    return !is_negative || append(parser, PL_NEGATE, last_node(parser), 0, 0);
}

/* The operator at the token, if its level is above `level`; or NULL. */
static const struct binary_operator *find_operator(const struct parser *parser, int level)
{
    for (size_t i = 0; i < PL_COUNT(operators); i++) {
        if (operators[i].level > level && is_at(parser, operators[i].symbol)) {
            return &operators[i];
        }
    }
    return NULL;
}

static bool parse_binary(struct parser *parser, int level)
{
    bool ok = parse_signed(parser);
    for (const struct binary_operator *found;
         ok && (found = find_operator(parser, level)) != NULL;) {
        const size_t left = last_node(parser);
        ok = advance(parser) && parse_binary(parser, found->level) &&
             append(parser, found->operation, left, last_node(parser), 0);
    }
    return ok;
}

static bool parse_choice(struct parser *parser)
{
    if (!parse_binary(parser, 0)) {
        return false;
    }
    if (!is_at(parser, "?")) {
        return true;
    }
    const size_t condition = last_node(parser);
    if (!parse_until(parser, ":")) {
        return false;
    }
    const size_t if_true = last_node(parser);
    return advance(parser) && parse_choice(parser) &&
           append(parser, PL_CHOOSE, condition, if_true, last_node(parser));
}

bool pl_parse(const char *text, const char *const *names, size_t count, struct pl_tree *tree,
              struct pl_error *error)
{
    struct parser parser = {{.text = text}, names, count, tree, error};
    *tree = (struct pl_tree){0};
    if (parse_until(&parser, "")) {
        return true;
    }
    free(tree->nodes);
    *tree = (struct pl_tree){0};
    return false;
}
