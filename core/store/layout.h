/* The names in a results folder, and the version of its format. doc/results.md describes both. */
#ifndef PINTLAB_STORE_LAYOUT_H
#define PINTLAB_STORE_LAYOUT_H

/* Rises only with a change that an older release would misread. New files, lines and columns
 * leave it as it is, since readers pass over what they do not know. */
enum { PL_FORMAT = 1 };

#define PL_MANIFEST_FILE "manifest.txt"
#define PL_EXPERIMENT_FILE "resolved.yaml"
#define PL_LOCK_FILE ".pintlab-lock"
#define PL_TURN_LOCK_FILE ".report.lock"
#define PL_TURN_FILE ".pintlab-turn"
#define PL_RUNS_FOLDER "runs"

/* In a record: the run's id, which the name of its folder need not be. */
#define PL_ID_LINE "id"

/* In runs/RUN, beside the records. */
#define PL_HISTORY_FILE "history.csv"
#define PL_OPERATOR_FILE "operator.yaml"
#define PL_MODES_FILE "modes.csv"
#define PL_ROWS_FILE "rows.csv"
#define PL_SOLUTION_FILE "solution.npy"
#define PL_RUN_FILES                                                                               \
    PL_HISTORY_FILE, PL_OPERATOR_FILE, PL_MODES_FILE, PL_ROWS_FILE, PL_SOLUTION_FILE

/* What is done with a run. Each task keeps its own record, so that neither undoes the other. */
enum pl_task { PL_TASK_RUN, PL_TASK_ANALYZE };

static inline const char *pl_task_command(enum pl_task task)
{
    return task == PL_TASK_RUN ? "run" : "analyze";
}

static inline const char *pl_task_record_file(enum pl_task task)
{
    return task == PL_TASK_RUN ? "run.txt" : "analysis.txt";
}

#endif
