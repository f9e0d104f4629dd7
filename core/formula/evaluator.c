#include "formula/evaluator.h"

#include "base/memory.h"
#include "formula/program.h"
#include "formula/regroup.h"

#include <stdlib.h>

struct pl_evaluator {
    struct pl_regrouped formula;
    struct pl_program program; /* its arrays are the variables, and its numbers literals */
};

struct pl_evaluator *pl_evaluator_create(const char *text, const char *const *names, size_t count,
                                         struct pl_error *error)
{
    struct pl_evaluator *evaluator = pl_allocate(1, sizeof *evaluator, error);
    if (evaluator == NULL) {
        return NULL;
    }
    struct pl_regrouped *formula = &evaluator->formula;
    if (!pl_regroup(text, names, count, false, formula, error) ||
        !pl_program_compile(&formula->tree, formula->roots[0], &evaluator->program, error)) {
        pl_evaluator_destroy(evaluator);
        return NULL;
    }
    return evaluator;
}

void pl_evaluator_destroy(struct pl_evaluator *evaluator)
{
    if (evaluator != NULL) {
        free(evaluator->formula.tree.nodes);
        pl_program_release(&evaluator->program);
        free(evaluator);
    }
}

size_t pl_evaluator_scratch(const struct pl_evaluator *evaluator)
{
    return pl_program_scratch(&evaluator->program);
}

bool pl_evaluator_values(const struct pl_evaluator *evaluator, const double *const *variables,
                         size_t count, double *values, double *scratch)
{
    const struct pl_program *program = &evaluator->program;
    for (size_t i = 0; i < program->number_count; i++) {
        pl_program_set_number(i, evaluator->formula.tree.nodes[program->numbers[i]].value, scratch);
    }
    return pl_program_run(program, variables, 0, count, values, scratch);
}
