/* The tableau has the declared order. */
#include "check/checks.h"

#include "base/minmax.h"
#include "scheme/tableau/runge_kutta.h"

enum pl_check_result pl_check_tableau(const struct pl_subject *subject, struct pl_error *finding)
{
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(subject->scheme);
    if (pl_descriptor_form(plugin) != PL_FORM_TABLEAU) {
        return PL_RESULT(PL_SKIPPED, finding, "it has none");
    }
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 64);
    struct pl_runge_kutta method;
    struct pl_tableau_order found;
    if (!pl_runge_kutta_describe(plugin, &problem, &method, finding) ||
        !pl_tableau_order(&method.tableau, PL_ORDER_TOLERANCE, &found, finding)) {
        return PL_FAILED;
    }
    if (found.order < pl_least(pl_subject_order(subject), PL_HIGHEST_ORDER)) {
        return PL_RESULT(PL_FAILED, finding,
                         "%s; mend .stages, .a and .b (in C, 1/2 is 0: write 1.0/2)%s",
                         found.obstacle, found.order > 0 ? ", or lower .order" : "");
    }
    return PL_RESULT(PL_PASSED, finding, "the conditions for order %zu hold (%zu in all)",
                     found.order, found.conditions);
}
