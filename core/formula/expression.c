#include "formula/expression.h"

#include "base/memory.h"
#include "base/number.h"
#include "formula/parse.h"

#include <stdlib.h>

struct pl_expression {
    struct pl_tree tree;
};

struct pl_expression *pl_expression_create(const char *text, const char *const *names, size_t count,
                                           struct pl_error *error)
{
    struct pl_expression *expression = pl_allocate(1, sizeof *expression, error);
    if (expression != NULL && !pl_parse(text, names, count, &expression->tree, error)) {
        free(expression);
        return NULL;
    }
    return expression;
}

void pl_expression_destroy(struct pl_expression *expression)
{
    if (expression != NULL) {
        free(expression->tree.nodes);
        free(expression);
    }
}

double pl_expression_evaluate(const struct pl_expression *expression, const double *values)
{
    double results[PL_MAX_TOKENS];
    pl_tree_evaluate(&expression->tree, PL_MIXED, values, results);
    return results[expression->tree.count - 1];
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
    *value = pl_expression_evaluate(expression, NULL);
    pl_expression_destroy(expression);
    return true;
}
