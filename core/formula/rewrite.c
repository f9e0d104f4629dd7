/* One spelling for an expression, so that equal runs have equal texts. */
#include "formula/expression.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "formula/token.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static char *append_value(char *end, double value)
{
    if (isfinite(value) && !signbit(value)) {
        return stpcpy(end, pl_number_format(value).text);
    }
    const char *infinite = value > 0 ? "1/0" : "-1/0";
    end = stpcpy(end, "(");
    end = stpcpy(end, isinf(value) ? infinite : pl_number_format(value).text);
    return stpcpy(end, ")");
}

/* Spaces go around the operators that bind loosely, and after a comma. */
static char *append_token(char *end, const struct pl_token *token)
{
    const bool loose = token->after_operand && strchr("*/^),", token->text[0]) == NULL;
    end = stpcpy(stpcpy(end, loose ? " " : ""), token->text);
    return stpcpy(end, loose || token->text[0] == ',' ? " " : "");
}

bool pl_expression_names(const char *text, const char *variable)
{
    struct pl_tokenizer tokenizer = {.text = text};
    struct pl_error fault;
    while (pl_token_next(&tokenizer, &fault) && tokenizer.token.kind != PL_TOKEN_END) {
        if (tokenizer.token.kind == PL_TOKEN_VARIABLE &&
            pl_name_equal(tokenizer.token.text, variable)) {
            return true;
        }
    }
    return false;
}

char *pl_expression_rewrite(const char *text, const char *const *names, size_t count,
                            pl_name_lookup *lookup, void *context, struct pl_error *error)
{
    struct pl_tokenizer tokenizer = {.text = text};
    const struct pl_token *token = &tokenizer.token;
    char *result = pl_allocate(strnlen(text, PL_MAX_TOKENS) + 1, sizeof token->text, error);
    char *end = result;
    while (result != NULL && pl_token_next(&tokenizer, error)) {
        if (token->kind == PL_TOKEN_END) {
            return result;
        }
        const size_t index = pl_name_find(token->text, names, count);
        double value;
        if (token->kind != PL_TOKEN_VARIABLE) {
            end = append_token(end, token);
        } else if (index < count) {
            end = stpcpy(end, names[index]);
        } else if (lookup(context, token->text, &value, error)) {
            end = append_value(end, value);
        } else {
            break;
        }
    }
    free(result);
    return NULL;
}
