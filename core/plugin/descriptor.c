#include "plugin/descriptor.h"

#include "base/names.h"

#include <math.h>
#include <string.h>

enum {
    LARGEST_DESCRIPTOR = 1 << 20,
    FARTHEST_OFFSET = 1 << 30,
    HIGHEST_ORDER = 32,
    MOST_COMPONENTS = 1024
};

static bool all_zero(const void *memory, size_t size)
{
    const unsigned char *bytes = memory;
    size_t i = 0;
    while (i < size && bytes[i] == 0) {
        i++;
    }
    return i == size;
}

bool pl_tableau_validate(const struct pintlab_tableau *tableau, struct pl_error *error)
{
    const size_t stages = tableau->stages;
    PL_REQUIRE_KEY(stages >= 1 && stages <= PINTLAB_MAX_STAGES, error, "tableau",
                   "the tableau has %zu stages; give it 1 to %d", stages, PINTLAB_MAX_STAGES);
    for (size_t i = 0; i < stages; i++) {
        PL_REQUIRE_KEY(isfinite(tableau->b[i]), error, "tableau",
                       "the tableau's b[%zu] is NaN or infinite; give a finite number", i);
        for (size_t j = 0; j < stages; j++) {
            PL_REQUIRE_KEY(isfinite(tableau->a[i][j]), error, "tableau",
                           "the tableau's a[%zu][%zu] is NaN or infinite; give a finite number", i,
                           j);
        }
    }
    return true;
}

bool pl_weights_validate(const struct pintlab_stencil *stencil, const char *what,
                         struct pl_error *error)
{
    PL_REQUIRE_KEY(stencil->count > 0, error, "stencil", "%s is empty; give its count and weights",
                   what);
    PL_REQUIRE_KEY(stencil->count <= PINTLAB_MAX_WEIGHTS, error, "stencil",
                   "%s spans %zu points; keep it within %d", what, stencil->count,
                   PINTLAB_MAX_WEIGHTS);
    PL_REQUIRE_KEY(stencil->first_offset >= -FARTHEST_OFFSET &&
                       stencil->first_offset <= FARTHEST_OFFSET,
                   error, "stencil", "%s starts at the offset %td; keep it within 2^30 of 0", what,
                   stencil->first_offset);
    for (size_t k = 0; k < stencil->count; k++) {
        PL_REQUIRE_KEY(isfinite(stencil->weights[k]), error, "stencil",
                       "%s is NaN or infinite at the offset %td; give a finite weight", what,
                       stencil->first_offset + (ptrdiff_t)k);
    }
    return true;
}

enum pl_form pl_descriptor_form(const struct pintlab_plugin *plugin)
{
    if (plugin->step != NULL) {
        return PL_FORM_STEP;
    }
    return plugin->phi != NULL ? PL_FORM_PHI : PL_FORM_TABLEAU;
}

size_t pl_descriptor_option_count(const struct pintlab_plugin *plugin)
{
    size_t count = 0;
    while (count < PINTLAB_MAX_OPTIONS && plugin->options[count].name != NULL) {
        count++;
    }
    return count;
}

static bool check_form(const struct pintlab_plugin *plugin, struct pl_error *error)
{
    const bool has_tableau =
        plugin->tableau.stages > 0 || plugin->derivative.count > 0 || plugin->describe != NULL;
    const int forms = has_tableau + (plugin->phi != NULL) + (plugin->step != NULL);
    PL_REQUIRE(forms == 1, error,
               "the descriptor gives %s; set either .tableau and .derivative, or .phi, or .step",
               forms == 0 ? "no method" : "more than one method");
    const bool has_extras =
        plugin->state_size != NULL || plugin->initial != NULL || plugin->exact != NULL ||
        plugin->setup != NULL || plugin->teardown != NULL || plugin->scratch_states > 0 ||
        plugin->cfl_limit > 0 || plugin->components > 1 || plugin->jacobian != NULL ||
        plugin->guess != NULL || plugin->validate != NULL;
    PL_REQUIRE(plugin->step != NULL || !has_extras, error,
               ".cfl_limit, .scratch_states, .state_size, .initial, .exact, .setup, .teardown, "
               ".components, .jacobian, .guess and .validate belong to a plugin with a .step; "
               "remove them");
    PL_REQUIRE(plugin->step != NULL || (plugin->flags & PINTLAB_SERVES_2D) == 0, error,
               "PINTLAB_SERVES_2D and PINTLAB_NEEDS_2D belong to a plugin with a .step; remove "
               "them. A tableau and a stencil serve 2-D without a flag");
    PL_REQUIRE((plugin->restriction == NULL) == (plugin->interpolation == NULL), error,
               "the descriptor has only one of .restriction and .interpolation; give both");
    return !has_tableau || plugin->describe != NULL ||
           (pl_tableau_validate(&plugin->tableau, error) &&
            pl_weights_validate(&plugin->derivative, "the stencil", error));
}

static bool check_options(const struct pintlab_plugin *plugin, struct pl_error *error)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    for (size_t i = 0; i < pl_descriptor_option_count(plugin); i++) {
        const char *name = plugin->options[i].name;
        PL_REQUIRE(name[0] != '\0' && name[strspn(name, letters)] == '\0', error,
                   "the option '%s' cannot be typed as a key; name it in letters, digits and _",
                   name);
        PL_REQUIRE(isfinite(plugin->options[i].default_value), error,
                   "the default of the option '%s' is NaN or infinite; give a finite number", name);
        for (size_t k = 0; k < i; k++) {
            PL_REQUIRE(!pl_name_equal(name, plugin->options[k].name), error,
                       "the option '%s' is declared twice; remove one", name);
        }
    }
    return true;
}

/* Whether it sets nothing that only a later release knows. */
static bool is_understood(const struct pintlab_plugin *foreign, const struct pintlab_plugin *copy)
{
    const uint64_t known_flags = PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT | PINTLAB_USES_DIFFUSION |
                                 PINTLAB_USES_REACTION | PINTLAB_AFFINE | PINTLAB_TIME_INVARIANT |
                                 PINTLAB_UNEVEN_STEPS | PINTLAB_USES_START_TIME | PINTLAB_OFF_GRID |
                                 PINTLAB_SERVES_2D | PINTLAB_NEEDS_2D;
    const size_t size = foreign->abi.size;
    bool known = (size <= sizeof *copy || all_zero(foreign + 1, size - sizeof *copy)) &&
                 (copy->flags & ~known_flags) == 0 &&
                 all_zero(copy->tableau.reserved, sizeof copy->tableau.reserved) &&
                 all_zero(copy->derivative.reserved, sizeof copy->derivative.reserved);
    for (size_t i = 0; i < PINTLAB_MAX_OPTIONS; i++) {
        known = known && all_zero(copy->options[i].reserved, sizeof copy->options[i].reserved);
    }
    return known;
}

bool pl_descriptor_read(const struct pintlab_plugin *foreign, struct pintlab_plugin *result,
                        struct pl_error *error)
{
    const struct pintlab_abi abi = foreign->abi;
    PL_REQUIRE(abi.version != 0, error, "the descriptor states no ABI; add .abi = PINTLAB_ABI");
    PL_REQUIRE(abi.version == PINTLAB_ABI_VERSION, error,
               "it was built for ABI version %lu, and this pintlab has version %d; rebuild it "
               "against this pintlab's plugin.h",
               (unsigned long)abi.version, PINTLAB_ABI_VERSION);
    PL_REQUIRE(abi.size >= offsetof(struct pintlab_plugin, describe) &&
                   abi.size <= LARGEST_DESCRIPTOR && abi.size % sizeof(void *) == 0,
               error, "the descriptor claims a size of %lu bytes; write .abi = PINTLAB_ABI",
               (unsigned long)abi.size);
    memset(result, 0, sizeof *result);
    memcpy(result, foreign, abi.size < sizeof *result ? abi.size : sizeof *result);
    PL_REQUIRE(is_understood(foreign, result), error,
               "it uses fields or flags of a later release; update pintlab, or leave them zero");
    PL_REQUIRE(result->name != NULL && result->name[0] != '\0', error,
               "the descriptor has no name; set .name");
    PL_REQUIRE(result->order <= HIGHEST_ORDER, error, ".order is %zu; give at most %d",
               result->order, HIGHEST_ORDER);
    PL_REQUIRE(result->components <= MOST_COMPONENTS, error, ".components is %zu; give at most %d",
               result->components, MOST_COMPONENTS);
    result->components = result->components > 0 ? result->components : 1;
    result->flags |= (result->flags & PINTLAB_NEEDS_2D) != 0 ? PINTLAB_SERVES_2D : 0;
    PL_REQUIRE((result->flags & PINTLAB_OFF_GRID) == 0 ||
                   (result->components == 1 && (result->flags & PINTLAB_SHIFT_INVARIANT) == 0),
               error,
               ".components and PINTLAB_SHIFT_INVARIANT need a state on the grid; remove them, or "
               "PINTLAB_OFF_GRID");
    PL_REQUIRE(isfinite(result->default_cfl) && result->default_cfl >= 0, error,
               ".default_cfl is NaN, infinite or negative; give a positive number");
    PL_REQUIRE(
        result->cfl_limit >= 0, error,
        ".cfl_limit is NaN or negative; give a positive number or INFINITY, or leave it out");
    return check_options(result, error) && check_form(result, error);
}
