/* A sweep: an experiment file and key=value overrides, as a numbered series of runs.
 *
 * One sweep serves one thread at a time, and starts none. Its errors are bad input, and begin
 * with the file, line and column where there are any. */
#ifndef PINTLAB_EXPERIMENT_SWEEP_SWEEP_H
#define PINTLAB_EXPERIMENT_SWEEP_SWEEP_H

#include "experiment/report_spec/report_spec.h"
#include "experiment/settings.h"

enum { PL_MAX_RUNS = 1000000 };

/* All of it is optional. Only `plugin` and `results` must outlive the call. */
struct pl_sweep_source {
    const char *path;  /* the experiment file */
    const char *bytes; /* its contents, where they are already in memory */
    size_t size;
    struct pl_names overrides;             /* each "key=value", and no key twice */
    const struct pintlab_plugin *plugin;   /* the scheme of runs that name none */
    const struct pl_result_names *results; /* what a report may show besides keys; NULL: anything */
    bool confined;                         /* refuse values that are paths */
    bool needs_no_ids; /* no run is stored, so the files that runs read are not hashed */
};

struct pl_sweep;

/* Reads the experiment and checks its keys and shape. It loads no plugin and evaluates nothing. */
struct pl_sweep *pl_sweep_create(const struct pl_sweep_source *source, struct pl_error *error);
void pl_sweep_destroy(struct pl_sweep *sweep); /* takes NULL */

size_t pl_sweep_count(const struct pl_sweep *sweep); /* of runs: at least 1 */

/* The keys that tell the runs apart, the slowest to vary first. */
struct pl_names pl_sweep_swept(const struct pl_sweep *sweep);

const struct pl_report_spec *pl_sweep_report(const struct pl_sweep *sweep);

/* The experiment with its overrides and merges applied, and its table, as an experiment file.
 * After validation, the paths that its runs read are absolute. Released with free(). */
char *pl_sweep_yaml(const struct pl_sweep *sweep, struct pl_error *error);

/* Resolves one run, without going through those before it. Two runs are
 * equal where they differ only in keys that they do not use. */
struct pl_settings *pl_sweep_settings(struct pl_sweep *sweep, size_t index, struct pl_error *error);

/* The text of a number key or of "option.NAME" in the first run; "" if it is not given. Evaluates
 * only what that value names. Released with free(). */
char *pl_sweep_value(struct pl_sweep *sweep, const char *key, struct pl_error *error);

/* Sees each run in turn with its discretization, and may refuse it, best with the error's key
 * set. It comes before the check of the coarse keys, which takes memory in proportion to nx. For a
 * run that will not be done here, it may spare that check by clearing `check_coarse`. */
typedef bool pl_run_visitor(void *context, size_t index, const struct pl_settings *settings,
                            const struct pl_discretization *fine, bool *check_coarse,
                            struct pl_error *error);

/* Finds all the bad input that can be found without solving. `visit` may be NULL. */
bool pl_sweep_validate(struct pl_sweep *sweep, pl_run_visitor *visit, void *context,
                       struct pl_error *error);

/* The index of the run that validation has last begun, for another thread that reports a crash. */
size_t pl_sweep_run_in_validation(const struct pl_sweep *sweep);

/* Validates the sweep and gives its first run, which is resolved only once for both. */
struct pl_settings *pl_sweep_valid_settings(struct pl_sweep *sweep, struct pl_error *error);

/* After validation: sentences on keys that were given, but that no run uses; or "". */
const char *pl_sweep_warnings(const struct pl_sweep *sweep);

#endif
