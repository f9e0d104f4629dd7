/* Sampling a formula costs many times a step's arithmetic. So its terms in x alone are tabulated
 * once, and those in t alone are evaluated once for each time. That changes no bit. */
#include "problem/coefficient.h"

#include "base/memory.h"
#include "base/names.h"
#include "formula/expression.h"
#include "formula/token.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { X, T, VARIABLES, MOST_TERMS = 8, MOST_DEPTH = 32 };

static const char *const names[VARIABLES + MOST_TERMS] = {"x",  "t",  "f0", "f1", "f2",
                                                          "f3", "f4", "f5", "f6", "f7"};

/* A call, or a pair of parentheses, in the formula's text. */
struct term {
    size_t begin, end;
    bool uses[VARIABLES];
    size_t earlier; /* the terms that were listed when it began */
};

struct pl_coefficient {
    const char *key;
    struct pl_axis axis;
    struct pl_expression *whole;
    struct pl_expression *outer; /* with a variable in place of each term */
    size_t count;
    struct pl_expression *terms[MOST_TERMS];
    double *tables[MOST_TERMS]; /* of the terms in x; NULL for the others */
};

/* Lists the largest terms that do not use both variables, in a formula that can be read. */
static size_t find_terms(const char *text, struct term *terms)
{
    struct term open[MOST_DEPTH] = {0};
    struct pl_tokenizer tokenizer = {.text = text};
    struct pl_error ignored;
    size_t count = 0;
    size_t begin = 0; /* of the token, or of the function's name before it */
    while (pl_token_next(&tokenizer, &ignored) && tokenizer.token.kind != PL_TOKEN_END &&
           tokenizer.depth + 1 < MOST_DEPTH) {
        const struct pl_token *token = &tokenizer.token;
        struct term *inner = &open[tokenizer.depth];
        if (token->kind == PL_TOKEN_VARIABLE) {
            inner->uses[pl_name_find(token->text, names, VARIABLES)] = true;
        } else if (token->text[0] == '(') {
            *inner = (struct term){.begin = begin, .earlier = count};
        } else if (token->text[0] == ')') {
            struct term closed = inner[1];
            closed.end = tokenizer.position;
            inner->uses[X] |= closed.uses[X];
            inner->uses[T] |= closed.uses[T];
            if (!(closed.uses[X] && closed.uses[T]) && closed.earlier < MOST_TERMS) {
                count = closed.earlier;
                terms[count++] = closed;
            }
        }
        begin = token->kind == PL_TOKEN_FUNCTION ? begin : tokenizer.position;
    }
    return count;
}

static bool add_term(struct pl_coefficient *coefficient, const char *text, struct term term,
                     struct pl_error *error)
{
    const size_t i = coefficient->count++;
    char *part = pl_format(error, "%.*s", (int)(term.end - term.begin), text + term.begin);
    coefficient->terms[i] =
        part != NULL ? pl_expression_create(part, names, VARIABLES, error) : NULL;
    free(part);
    if (coefficient->terms[i] == NULL || !term.uses[X]) {
        return coefficient->terms[i] != NULL;
    }
    coefficient->tables[i] = pl_allocate(coefficient->axis.size, sizeof(double), error);
    for (size_t j = 0; coefficient->tables[i] != NULL && j < coefficient->axis.size; j++) {
        const double point[VARIABLES] = {pl_axis_position(&coefficient->axis, j), 0};
        coefficient->tables[i][j] = pl_expression_evaluate(coefficient->terms[i], point);
    }
    return coefficient->tables[i] != NULL;
}

/* A term has three characters or more, so its variable takes no more room. */
static bool separate(struct pl_coefficient *coefficient, const char *text, struct pl_error *error)
{
    struct term terms[MOST_TERMS];
    const size_t count = find_terms(text, terms);
    char *outer = pl_copy_text(text, error);
    bool ok = outer != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_term(coefficient, text, terms[i], error);
        memset(outer + terms[i].begin, ' ', terms[i].end - terms[i].begin);
        memcpy(outer + terms[i].begin, names[VARIABLES + i], 2);
    }
    coefficient->outer = ok ? pl_expression_create(outer, names, VARIABLES + count, error) : NULL;
    free(outer);
    return coefficient->outer != NULL;
}

struct pl_coefficient *pl_coefficient_create(const char *key, const char *text,
                                             const struct pl_grid *grid, struct pl_error *error)
{
    struct pl_coefficient *coefficient = pl_allocate(1, sizeof *coefficient, error);
    if (coefficient == NULL) {
        return NULL;
    }
    coefficient->key = key;
    coefficient->axis = grid != NULL ? grid->axes[0] : (struct pl_axis){0};
    coefficient->whole = pl_expression_create(text, names, VARIABLES, error);
    if (coefficient->whole == NULL || (grid != NULL && !separate(coefficient, text, error))) {
        error->key = key;
        pl_coefficient_destroy(coefficient);
        return NULL;
    }
    return coefficient;
}

void pl_coefficient_destroy(struct pl_coefficient *coefficient)
{
    if (coefficient == NULL) {
        return;
    }
    for (size_t i = 0; i < coefficient->count; i++) {
        pl_expression_destroy(coefficient->terms[i]);
        free(coefficient->tables[i]);
    }
    pl_expression_destroy(coefficient->whole);
    pl_expression_destroy(coefficient->outer);
    free(coefficient);
}

bool pl_formula_is_steady(const char *text)
{
    return text == NULL || !pl_expression_names(text, names[T]);
}

double pl_coefficient_value(struct pl_coefficient *coefficient, double x, double t)
{
    return pl_expression_evaluate(coefficient->whole, (const double[]){x, t});
}

static bool refuse(const struct pl_coefficient *coefficient, double x, double t,
                   struct pl_error *error)
{
    return PL_FAIL_KEY(error, coefficient->key,
                       "'%s' is not finite at x = %g, t = %g; it must be on the whole domain until "
                       "the final time",
                       coefficient->key, x, t);
}

bool pl_coefficient_at(struct pl_coefficient *coefficient, double x, double t, double *value,
                       struct pl_error *error)
{
    *value = pl_coefficient_value(coefficient, x, t);
    return isfinite(*value) || refuse(coefficient, x, t, error);
}

bool pl_coefficient_sample(struct pl_coefficient *coefficient, double t, double *values,
                           struct pl_error *error)
{
    double variables[VARIABLES + MOST_TERMS] = {[T] = t};
    for (size_t i = 0; i < coefficient->count; i++) {
        if (coefficient->tables[i] == NULL) {
            variables[VARIABLES + i] = pl_expression_evaluate(coefficient->terms[i], variables);
        }
    }
    for (size_t j = 0; j < coefficient->axis.size; j++) {
        variables[X] = pl_axis_position(&coefficient->axis, j);
        for (size_t i = 0; i < coefficient->count; i++) {
            if (coefficient->tables[i] != NULL) {
                variables[VARIABLES + i] = coefficient->tables[i][j];
            }
        }
        values[j] = pl_expression_evaluate(coefficient->outer, variables);
        if (!isfinite(values[j])) {
            return refuse(coefficient, variables[X], t, error);
        }
    }
    return true;
}
