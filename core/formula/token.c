#include "formula/token.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

/* Longer spellings first. The last few come with formulas that are copied from a paper. */
static const struct {
    const char *typed, *meant;
} symbols[] = {
    {"**", "^"},  {"<=", "<="},    {">=", ">="},    {"==", "=="},    {"!=", "!="}, {"&&", "&&"},
    {"||", "||"}, {"+", "+"},      {"-", "-"},      {"*", "*"},      {"/", "/"},   {"^", "^"},
    {"<", "<"},   {">", ">"},      {"?", "?"},      {":", ":"},      {"(", "("},   {")", ")"},
    {",", ","},   {"\u2212", "-"}, {"\u00d7", "*"}, {"\u00b7", "*"},
};

bool pl_expression_fail(const char *text, const char *fault, struct pl_error *error)
{
    size_t shown = strnlen(text, 200);
    while (shown > 0 && ((unsigned char)text[shown] & 0xC0) == 0x80) {
        shown--;
    }
    return PL_FAIL(error, "cannot read '%.*s%s': %s", (int)shown, text, text[shown] ? "..." : "",
                   fault);
}

bool pl_variable_fail(const char *variable, const char *const *names, size_t count,
                      struct pl_error *error)
{
    return PL_FAIL(error, "unknown variable '%s'; %s", variable,
                   count > 0 ? pl_suggest(variable, names, count).text : "write a number");
}

static const char *skip_spaces(const char *text)
{
    text += strspn(text, " \t\r\n");
    while (strncmp(text, "\u00a0", 2) == 0) {
        text += 2 + strspn(text + 2, " \t\r\n");
    }
    return text;
}

/* Sorts a name into constant, function or variable. */
static bool classify(struct pl_token *token, bool called, struct pl_error *error)
{
    const char *functions[PL_BUILTIN_COUNT];
    size_t count = 0;
    token->kind = PL_TOKEN_VARIABLE;
    for (const struct pl_builtin *b = pl_builtins; b < pl_builtins + PL_BUILTIN_COUNT; b++) {
        const bool is_function = b->unary != NULL || b->binary != NULL;
        if (pl_name_equal(token->text, b->name)) {
            PL_REQUIRE(called || !is_function, error, "%s is a function; write %s(...)", b->name,
                       b->name);
            token->kind = is_function ? PL_TOKEN_FUNCTION : PL_TOKEN_CONSTANT;
            token->function = b;
            token->value = b->value;
            snprintf(token->text, sizeof token->text, "%s", b->name);
            return true;
        }
        functions[count] = b->name;
        count += is_function;
    }
    PL_REQUIRE(!called, error, "unknown function '%s'; %s", token->text,
               pl_suggest(token->text, functions, count).text);
    return true;
}

/* Reads the token at `text`, which takes `length` bytes. */
static bool scan(const char *text, struct pl_token *token, size_t *length, struct pl_error *error)
{
    *length = pl_number_scan(text, &token->value);
    if (*length > 0) {
        PL_REQUIRE(isfinite(token->value), error, "a number is too large; the most is 1.7e308");
        token->kind = PL_TOKEN_NUMBER;
        snprintf(token->text, sizeof token->text, "%s", pl_number_format(token->value).text);
        return true;
    }
    if (strspn(text, LETTERS) > 0) {
        *length = strspn(text, LETTERS "0123456789.");
        PL_REQUIRE(*length < sizeof token->text, error, "a name is too long");
        memcpy(token->text, text, *length);
        return classify(token, *skip_spaces(text + *length) == '(', error);
    }
    for (size_t i = 0; i < PL_COUNT(symbols); i++) {
        *length = strlen(symbols[i].typed);
        if (strncmp(text, symbols[i].typed, *length) == 0) {
            token->kind = PL_TOKEN_SYMBOL;
            snprintf(token->text, sizeof token->text, "%s", symbols[i].meant);
            return true;
        }
    }
    int bytes = 1;
    while (bytes < 4 && ((unsigned char)text[bytes] & 0xC0) == 0x80) {
        bytes++;
    }
    return PL_FAIL(error,
                   "'%.*s' has no meaning here; the operators are + - * / ^ < <= > >= == "
                   "!= && || and ?:",
                   bytes, text);
}

static bool is_operand(const struct pl_token *token)
{
    return token->kind == PL_TOKEN_NUMBER || token->kind == PL_TOKEN_CONSTANT ||
           token->kind == PL_TOKEN_VARIABLE;
}

/* a < x < b would compare the 0 or 1 of a < x with b. */
static bool chains_comparisons(struct pl_tokenizer *tokenizer)
{
    const char first = tokenizer->token.text[0];
    const uint64_t bit = tokenizer->depth < 64 ? UINT64_C(1) << tokenizer->depth : 0;
    const bool compares = strchr("<>=!", first) != NULL;
    const bool chained = compares && (tokenizer->compared & bit) != 0;
    if (compares) {
        tokenizer->compared |= bit;
    } else if (strchr("&|?:,(", first) != NULL) {
        tokenizer->compared &= ~bit;
    }
    return chained;
}

static bool advance(struct pl_tokenizer *tokenizer, struct pl_error *error)
{
    const struct pl_token last = tokenizer->token;
    struct pl_token *token = &tokenizer->token;
    *token = (struct pl_token){.after_operand = is_operand(&last) || last.text[0] == ')'};
    const char *text = skip_spaces(tokenizer->text + tokenizer->position);
    if (*text == '\0') {
        PL_REQUIRE(tokenizer->count > 0, error, "it is empty; write a number or a formula");
        PL_REQUIRE(token->after_operand, error, "something must follow the last '%s'", last.text);
        PL_REQUIRE(tokenizer->depth == 0, error, "a ')' is missing");
        return true;
    }
    PL_REQUIRE(++tokenizer->count <= PL_MAX_TOKENS, error,
               "it is too long; the limit is %d numbers, names and operators", PL_MAX_TOKENS);
    size_t length;
    if (!scan(text, token, &length, error)) {
        return false;
    }
    tokenizer->position = (size_t)(text - tokenizer->text) + length;
    const char first = token->text[0];
    PL_REQUIRE(last.kind != PL_TOKEN_NUMBER || token->kind != PL_TOKEN_NUMBER, error,
               "an operator or a comma is missing between two numbers; write one number without "
               "spaces, as in 16384, and a list as in [1, 2]");
    PL_REQUIRE(first != ':' || strchr(tokenizer->text, '?') != NULL, error,
               "a number has no ':'; a list is written [1, 2, 3] or range(1, 4)");
    PL_REQUIRE(!token->after_operand || (token->kind == PL_TOKEN_SYMBOL && first != '('), error,
               "an operator such as * is missing between '%s' and '%s'", last.text, token->text);
    PL_REQUIRE(token->after_operand || token->kind != PL_TOKEN_SYMBOL || strchr("(+-", first),
               error, "a number or a name is missing before '%s'", token->text);
    tokenizer->depth += (first == '(') - (first == ')');
    PL_REQUIRE(tokenizer->depth >= 0, error, "a '(' is missing");
    PL_REQUIRE(first != ',' || tokenizer->depth > 0, error,
               "it has a comma; write a decimal point as in 0.5, thousands as in 16384, and a list "
               "as in [1, 2]");
    PL_REQUIRE(!chains_comparisons(tokenizer), error,
               "comparisons do not chain; write a < x && x < b");
    return true;
}

bool pl_token_next(struct pl_tokenizer *tokenizer, struct pl_error *error)
{
    return advance(tokenizer, error) || pl_expression_fail(tokenizer->text, error->message, error);
}
