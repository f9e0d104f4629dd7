#include "experiment/settings.h"

#include "base/names.h"
#include "experiment/sweep/plan.h"

void pl_settings_destroy(struct pl_settings *settings)
{
    if (settings != NULL) {
        pl_arena_destroy(settings->arena);
    }
}

const char *pl_settings_text(const struct pl_settings *settings, const char *key)
{
    const char *option = pl_option_name(key);
    if (option == NULL) {
        const size_t id = pl_key_find(key);
        return id < pl_key_count() ? settings->text[id] : NULL;
    }
    for (size_t i = 0; i < settings->problem.option_count; i++) {
        if (pl_name_equal(settings->problem.options[i].name, option)) {
            return settings->problem.options[i].value;
        }
    }
    return "";
}

struct pl_coarse_request pl_settings_request(const struct pl_settings *settings,
                                             const struct pl_discretization *fine)
{
    return (struct pl_coarse_request){fine, &settings->timeline, &settings->method,
                                      &settings->coarse, .ranks = NULL};
}
