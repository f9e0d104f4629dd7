/* What all work on a run shares: clearing it, and agreeing on how a step ended. */
#include "solver/object.h"

#include <stdlib.h>
#include <string.h>

void pl_run_clear(struct pl_run *run)
{
    pl_mgrit_destroy(run->mgrit);
    pl_work_clear(&run->work);
    pl_estimates_free(&run->estimates);
    free(run->initial);
    pl_stepper_destroy(run->guess);
    free(run->errors);
    pl_hierarchy_destroy(run->hierarchy);
    pl_discretization_destroy(run->fine);
    memset(run, 0, sizeof *run);
}

enum pintlab_code pl_solver_conclude(struct pintlab_solver *solver, enum pintlab_code code)
{
    if (code == PINTLAB_OK) {
        solver->error.message[0] = '\0';
    } else if (code != PINTLAB_STOPPED) {
        struct pl_record *record = &solver->run.record;
        pl_record_set_status(record, PL_STATUS_FAILED);
        record->messages = (struct pl_messages){0};
        pl_messages_add(&record->messages, (struct pl_message){.code = "failed"}, "%s",
                        solver->error.message);
    }
    return code;
}

bool pl_solver_agree(struct pintlab_solver *solver, bool ok)
{
    return pl_ranks_agree(solver->ranks, ok, &solver->error) && ok;
}

bool pl_solver_leads(const struct pintlab_solver *solver)
{
    return pl_ranks_rank(solver->ranks) == 0;
}
