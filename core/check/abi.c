/* Loading has checked the descriptor. What is left is that it works with the options. */
#include "check/checks.h"

#include "base/names.h"
#include "scheme/discretization.h"

static bool options_are_declared(const struct pl_subject *subject, struct pl_error *finding)
{
    const char *names[PINTLAB_MAX_OPTIONS] = {0};
    const size_t count = pl_scheme_option_count(subject->scheme);
    for (size_t i = 0; i < count; i++) {
        names[i] = pl_scheme_option(subject->scheme, i).name;
    }
    for (size_t i = 0; i < subject->option_count; i++) {
        const char *name = subject->options[i].name;
        PL_REQUIRE(pl_name_find(name, names, count) < count, finding,
                   "the plugin declares no option '%s'; %s", name,
                   pl_suggest(name, names, count).text);
    }
    return true;
}

enum pl_check_result pl_check_abi(const struct pl_subject *subject, struct pl_error *finding)
{
    static const char *const forms[] = {[PL_FORM_TABLEAU] = "a tableau and a stencil",
                                        [PL_FORM_PHI] = "Phi_E and Phi_I",
                                        [PL_FORM_STEP] = "a step of its own"};
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(subject->scheme);
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 64);
    struct pl_discretization *discretization =
        options_are_declared(subject, finding)
            ? pl_discretization_create(subject->scheme, &problem, finding)
            : NULL;
    if (discretization == NULL) {
        return PL_FAILED;
    }
    pl_discretization_destroy(discretization);
    return PL_RESULT(PL_PASSED, finding, "version %d; '%s' gives %s", PINTLAB_ABI_VERSION,
                     plugin->name, forms[pl_descriptor_form(plugin)]);
}
