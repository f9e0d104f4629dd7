/* option.NAME: a run has the options that its schemes declare, and ignores the others. */
#include "experiment/resolver.h"

#include "base/nearest.h"

static size_t count_of(const struct pl_item *item)
{
    return item != NULL ? pl_scheme_option_count(item->scheme) : 0;
}

/* The scheme's options come first, and then the coarse scheme's. */
static struct pl_declared_option declared_at(const struct pl_resolver *resolver, size_t index)
{
    const size_t own = count_of(resolver->scheme);
    return index < own ? pl_scheme_option(resolver->scheme->scheme, index)
                       : pl_scheme_option(resolver->coarse_scheme->scheme, index - own);
}

bool pl_resolver_declared(const struct pl_resolver *resolver, const char *name,
                          struct pl_declared_option *option)
{
    for (size_t i = 0; i < count_of(resolver->scheme) + count_of(resolver->coarse_scheme); i++) {
        *option = declared_at(resolver, i);
        if (pl_name_equal(option->name, name)) {
            return true;
        }
    }
    return false;
}

/* NULL on failure. */
static const char *value_of(struct pl_resolver *resolver, struct pl_declared_option option)
{
    const struct pl_plan *plan = resolver->plan;
    size_t slot = PL_KEY_COUNT;
    while (slot < plan->slot_count &&
           !pl_name_equal(pl_option_name(plan->names[slot]), option.name)) {
        slot++;
    }
    const struct pl_node *node = slot < plan->slot_count ? resolver->given[slot] : NULL;
    if (node == NULL) {
        return option.default_value;
    }
    resolver->used[slot] = true;
    if (!option.is_number) {
        return pl_node_check_scalar(node, plan->names[slot], resolver->error) ? node->text : NULL;
    }
    double number;
    return pl_resolve_quantity(resolver, slot, &number) ? pl_number_text(resolver, number) : NULL;
}

bool pl_resolve_options(struct pl_resolver *resolver, struct pl_problem *problem)
{
    const size_t declared = count_of(resolver->scheme) + count_of(resolver->coarse_scheme);
    struct pl_option *options =
        pl_arena_allocate(&resolver->settings->arena, declared, sizeof *options, resolver->error);
    size_t count = 0;
    for (size_t i = 0; options != NULL && i < declared; i++) {
        const struct pl_declared_option option = declared_at(resolver, i);
        size_t same = 0;
        while (same < count && !pl_name_equal(options[same].name, option.name)) {
            same++;
        }
        if (same == count) {
            options[count] = (struct pl_option){option.name, value_of(resolver, option)};
            if (options[count++].value == NULL) {
                return false;
            }
        }
    }
    problem->option_count = count;
    problem->options = options;
    return options != NULL;
}
