/* muParser evaluates a program in which every number is a variable. That keeps its optimizer
 * from turning 3*x/10 into 0.3*x, which rounds differently. Its functions that return text use
 * static buffers, so they are not called. */
#include "formula/expression.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "formula/token.h"

#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 8 }; /* of a token in the program, such as "_v1999" */

struct pl_expression {
    muParserHandle_t parser;
    size_t count;
    double values[]; /* the variables, then the numbers */
};

/* muParser's EErrorCodes, which only its C++ header has. */
enum {
    UNEXPECTED_COMMA = 3,
    UNEXPECTED_ARGUMENT = 4,
    TOO_MANY_ARGUMENTS = 14,
    TOO_FEW_ARGUMENTS = 15,
    UNEXPECTED_CONDITIONAL = 32,
    MISSING_ELSE = 33,
    MISPLACED_COLON = 34
};

static const char *fault_of(int code)
{
    switch (code) {
    case UNEXPECTED_COMMA:
    case UNEXPECTED_ARGUMENT:
    case TOO_MANY_ARGUMENTS:
        return "it has a comma too many; write a decimal point as in 0.5, and at most two "
               "arguments, as in max(a, max(b, c))";
    case TOO_FEW_ARGUMENTS:
        return "a function lacks its second argument";
    case UNEXPECTED_CONDITIONAL:
    case MISSING_ELSE:
    case MISPLACED_COLON:
        return "'?' and ':' go together, as in x < 0 ? 1 : 2; a list is written [1, 2, 3]";
    default:
        return "its operators and parentheses do not fit together";
    }
}

/* Declares the tokenizer's token to muParser, and gives its word in the program. */
static bool translate(struct pl_expression *expression, const struct pl_tokenizer *tokenizer,
                      const char *const *names, char *word, struct pl_error *error)
{
    const struct pl_token *token = &tokenizer->token;
    if (token->kind == PL_TOKEN_SYMBOL) {
        snprintf(word, WORD_SIZE, "%.2s", token->text);
        return true;
    }
    snprintf(word, WORD_SIZE, "_v%hu", (unsigned short)tokenizer->count);
    if (token->kind == PL_TOKEN_FUNCTION && token->function->unary != NULL) {
        mupDefineFun1(expression->parser, word, token->function->unary, false);
    } else if (token->kind == PL_TOKEN_FUNCTION) {
        mupDefineFun2(expression->parser, word, token->function->binary, false);
    } else if (token->kind == PL_TOKEN_VARIABLE) {
        const size_t index = pl_name_find(token->text, names, expression->count);
        if (index == expression->count) {
            return pl_variable_fail(token->text, names, expression->count, error);
        }
        mupDefineVar(expression->parser, word, &expression->values[index]);
    } else {
        double *number = &expression->values[expression->count + tokenizer->count - 1];
        *number = token->value;
        mupDefineVar(expression->parser, word, number);
    }
    return true;
}

static bool compile(struct pl_expression *expression, const char *text, const char *const *names,
                    struct pl_error *error)
{
    char program[PL_MAX_TOKENS * WORD_SIZE + 1];
    char *end = program;
    struct pl_tokenizer tokenizer = {.text = text};
    for (;;) {
        if (!pl_token_next(&tokenizer, error)) {
            return false;
        }
        if (tokenizer.token.kind == PL_TOKEN_END) {
            break;
        }
        if (!translate(expression, &tokenizer, names, end, error)) {
            return false;
        }
        end += strlen(end);
    }
    mupSetExpr(expression->parser, program);
    (void)mupEval(expression->parser); /* the first evaluation parses */
    return !mupError(expression->parser) ||
           pl_expression_fail(text, fault_of(mupGetErrorCode(expression->parser)), error);
}

struct pl_expression *pl_expression_create(const char *text, const char *const *names, size_t count,
                                           struct pl_error *error)
{
    const size_t capacity = count + strnlen(text, PL_MAX_TOKENS);
    struct pl_expression *expression =
        pl_allocate(1, sizeof *expression + capacity * sizeof(double), error);
    if (expression == NULL) {
        return NULL;
    }
    expression->count = count;
    expression->parser = mupCreate(muBASETYPE_FLOAT);
    if (!compile(expression, text, names, error)) {
        pl_expression_destroy(expression);
        return NULL;
    }
    return expression;
}

void pl_expression_destroy(struct pl_expression *expression)
{
    if (expression != NULL) {
        mupRelease(expression->parser);
        free(expression);
    }
}

double pl_expression_evaluate(struct pl_expression *expression, const double *values)
{
    for (size_t i = 0; i < expression->count; i++) {
        expression->values[i] = values[i];
    }
    return mupEval(expression->parser);
}

bool pl_expression_constant(const char *text, double *value, struct pl_error *error)
{
    if (pl_number_parse(text, value)) {
        return true;
    }
    struct pl_expression *expression = pl_expression_create(text, NULL, 0, error);
    if (expression == NULL) {
        return false;
    }
    *value = mupEval(expression->parser);
    pl_expression_destroy(expression);
    return true;
}
