/* The words of an expression. */
#ifndef PINTLAB_FORMULA_TOKEN_H
#define PINTLAB_FORMULA_TOKEN_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { PL_MAX_TOKENS = 2000 };

/* A function has one of `unary` and `binary`; a constant has neither. */
struct pl_builtin {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    double value;
};

enum { PL_BUILTIN_COUNT = 37 };

extern const struct pl_builtin pl_builtins[PL_BUILTIN_COUNT];

enum pl_token_kind {
    PL_TOKEN_END,
    PL_TOKEN_NUMBER,
    PL_TOKEN_CONSTANT,
    PL_TOKEN_VARIABLE,
    PL_TOKEN_FUNCTION,
    PL_TOKEN_SYMBOL
};

struct pl_token {
    enum pl_token_kind kind;
    char text[64]; /* in one spelling; a variable's as typed */
    double value;  /* of a number or constant */
    const struct pl_builtin *function;
    bool after_operand; /* tells a difference from a sign */
};

/* Starts as {.text = ...}. */
struct pl_tokenizer {
    const char *text;
    size_t position, count;
    ptrdiff_t depth;   /* of parentheses */
    uint64_t compared; /* bit d: the operand at depth d holds a comparison */
    struct pl_token token;
};

/* Moves on to the next token. Catches the slips that two tokens in a row can show. */
bool pl_token_next(struct pl_tokenizer *tokenizer, struct pl_error *error);

/* Fails with what is wrong in the expression `text`. */
bool pl_expression_fail(const char *text, const char *fault, struct pl_error *error);

/* Fails on an unknown variable, with the nearest of `names`. */
bool pl_variable_fail(const char *variable, const char *const *names, size_t count,
                      struct pl_error *error);

#endif
