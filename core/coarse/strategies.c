#include "coarse/strategy.h"

#include "base/memory.h"

/* Their keys' columns in results.csv come in this order. */
#define STRATEGIES(ROW)                                                                            \
    ROW(pl_truncate)                                                                               \
    ROW(pl_linear_fit)                                                                             \
    ROW(pl_nonlinear_fit)                                                                          \
    ROW(pl_auto)                                                                                   \
    ROW(pl_rediscretize)                                                                           \
    ROW(pl_ideal)                                                                                  \
    ROW(pl_file)                                                                                   \
    ROW(pl_newton)

#define DECLARATION(name) extern const struct pl_strategy name;
#define ADDRESS(name) &(name),
STRATEGIES(DECLARATION)
static const struct pl_strategy *const strategies[] = {STRATEGIES(ADDRESS)};

size_t pl_strategy_count(void)
{
    return PL_COUNT(strategies);
}

const struct pl_strategy *pl_strategy_at(size_t index)
{
    return strategies[index];
}

const struct pl_strategy *pl_recommended_strategy(const struct pl_coarse_request *request)
{
    for (size_t i = 0; i < PL_COUNT(strategies); i++) {
        struct pl_error refusal;
        struct pl_coarse_request trial = *request;
        struct pl_method method = *request->method;
        method.guess = strategies[i]->follows_iterate ? PL_GUESS_COARSE_GRID : method.guess;
        trial.method = &method;
        trial.options = &(struct pl_coarse_options){.strategy = strategies[i]};
        if (strategies[i]->is_recommended && strategies[i]->validate(&trial, &refusal)) {
            return strategies[i];
        }
    }
    return NULL;
}
