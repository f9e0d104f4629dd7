#include "coarse/strategy.h"

#include "base/memory.h"

#include <string.h>

static const struct pl_strategy *const strategies[] = {
    &pl_rediscretize,  &pl_ideal, &pl_truncate, &pl_linear_fit,
    &pl_nonlinear_fit, &pl_auto,  &pl_file,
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

bool pl_strategy_uses(const struct pl_strategy *strategy, const char *key)
{
    for (size_t i = 0; i < PL_MAX_STRATEGY_KEYS && strategy->keys[i] != NULL; i++) {
        if (strcmp(strategy->keys[i], key) == 0) {
            return true;
        }
    }
    return false;
}
