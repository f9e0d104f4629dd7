#include "coarse/strategy.h"

#include "base/memory.h"

/* The keys' columns in results.csv come in this order. */
static const struct pl_strategy *const strategies[] = {
    &pl_truncate,     &pl_linear_fit, &pl_nonlinear_fit, &pl_auto,
    &pl_rediscretize, &pl_ideal,      &pl_file,
};

size_t pl_strategy_count(void)
{
    return PL_COUNT(strategies);
}

const struct pl_strategy *pl_strategy_at(size_t index)
{
    return strategies[index];
}

const char *pl_strategy_name(const struct pl_strategy *strategy)
{
    return strategy->name;
}
