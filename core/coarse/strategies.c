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
    ROW(pl_file)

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
