/* `pintlab run` and `pintlab analyze`: validate, open the folder, perform, report. */
#include "cli/commands.h"
#include "cli/mishap.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "mgrit/mpi.h"
#include "store/store.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* What is left to do once the plugins are unloaded and MPI has ended. */
struct ending {
    int status;
    struct pl_store *store; /* on rank 0, once the sweep has begun */
    bool complete;
};

/* A shard leaves the runs of the others alone, since they may be under way. */
static bool start_over(const struct pl_agenda *agenda, struct pl_error *error)
{
    const struct pl_arguments *arguments = agenda->arguments;
    if (arguments->shards == 1) {
        return pl_report_remove(arguments->folder, error) &&
               pl_store_remove_runs(arguments->folder, arguments->task, error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < agenda->queue_count; i++) {
        const struct pl_id id = pl_manifest_id(&agenda->manifest, agenda->queue[i]);
        ok = pl_store_remove_run(arguments->folder, &id, arguments->task, error);
    }
    return ok;
}

static bool open_folder(struct pl_agenda *agenda, struct pl_store **store, struct pl_error *error)
{
    const struct pl_arguments *arguments = agenda->arguments;
    if (arguments->dry_run) {
        return pl_store_check(arguments->folder, error) && pl_agenda_queue(agenda, error);
    }
    char *experiment = pl_sweep_yaml(agenda->sweep, error);
    const bool alone = arguments->fresh && arguments->shards == 1;
    const bool ok =
        experiment != NULL && (*store = pl_store_open(arguments->folder, alone, error)) != NULL &&
        pl_agenda_queue(agenda, error) && (!arguments->fresh || start_over(agenda, error)) &&
        pl_store_begin(*store, &agenda->manifest, experiment, error);
    free(experiment);
    if (!ok) {
        pl_store_close(*store);
        *store = NULL;
    }
    return ok;
}

static int on_early_mishap(void *context, struct pl_mishap mishap)
{
    const struct pl_agenda *agenda = context;
    const struct pl_error cause = pl_mishap_describe(mishap);
    if (mishap.kind == PL_MISHAP_STOP) {
        pl_say("%s before any run. To resume, run the same command again.", cause.message);
    } else {
        pl_say("nothing ran: while row %zu was checked, %s", agenda->checked + 1, cause.message);
    }
    return PL_EXIT_BAD_INPUT;
}

/* Guarded, since it loads the plugins and asks them to describe their schemes. Collective. */
static bool prepare(const struct pl_arguments *arguments, struct pl_ranks *ranks,
                    struct pl_agenda *agenda, struct pl_store **store, struct pl_error *error)
{
    const size_t rank = pl_ranks_rank(ranks);
    if (!arguments->dry_run) {
        pl_stop_catch();
    }
    const bool ok =
        pl_ranks_agree(ranks, pl_guard_start(rank, on_early_mishap, agenda, error), error) &&
        pl_agenda_make(arguments, ranks, agenda, error) &&
        pl_ranks_agree(ranks, rank > 0 || open_folder(agenda, store, error), error);
    pl_guard_stop();
    return ok;
}

static void perform(const struct pl_agenda *agenda, struct ending *ending)
{
    struct pl_error error;
    struct pl_progress progress = pl_progress_begin(agenda);
    const bool ok = agenda->ranks != NULL ? pl_perform_together(agenda, &progress, &error)
                                          : pl_perform_in_workers(agenda, &progress, &error);
    if (pl_ranks_rank(agenda->ranks) > 0) {
        return;
    }
    pl_progress_clear(&progress);
    ending->complete = ok && pl_stop_signal() == 0;
    ending->status = ending->complete && progress.failed == 0 ? PL_EXIT_OK : PL_EXIT_FAILED;
    if (!ending->complete) {
        const struct pl_mishap stop = {.kind = PL_MISHAP_STOP, .code = pl_stop_signal()};
        pl_progress_interrupt(&progress, ok ? pl_mishap_describe(stop).message : error.message);
    } else if (progress.failed > 0) {
        pl_say("%zu of %zu runs failed; the same command tries them again", progress.failed,
               agenda->own_count);
    }
}

/* Points standard output at standard error, so that what plugins print stays out of the results.
 * Returns what `restore_output` takes. */
static int divert_output(void)
{
    const int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    return saved;
}

static void restore_output(int saved)
{
    fflush(stdout);
    clearerr(stdout);
    if (saved >= 0) {
        (void)dup2(saved, STDOUT_FILENO);
        close(saved);
    }
}

static struct ending sweep(const struct pl_arguments *arguments, struct pl_ranks *ranks)
{
    const bool first = pl_ranks_rank(ranks) == 0;
    struct ending ending = {.status = PL_EXIT_OK};
    struct pl_error error;
    struct pl_agenda agenda = {0};
    int output = divert_output();
    if (!prepare(arguments, ranks, &agenda, &ending.store, &error)) {
        ending.status = first ? pl_complain(PL_EXIT_BAD_INPUT, &error) : PL_EXIT_OK;
    } else if (!arguments->dry_run) {
        perform(&agenda, &ending);
    } else if (first) {
        restore_output(output);
        pl_agenda_print(&agenda);
        output = divert_output();
    }
    pl_agenda_free(&agenda);
    restore_output(output);
    return ending;
}

static int finish(const struct pl_arguments *arguments, struct ending ending)
{
    if (ending.store == NULL) {
        return ending.status;
    }
    pl_stop_release();
    if (ending.complete) {
        const struct pl_report_options report = {.no_plots = arguments->no_plots};
        if (pl_report_show(arguments->folder, report) != PL_EXIT_OK) {
            pl_say("the runs are safe in '%s', and 'pintlab report' makes their report",
                   arguments->folder);
            ending.status = PL_EXIT_FAILED;
        }
    } else {
        pl_tabulate_so_far(arguments);
    }
    pl_store_close(ending.store);
    return ending.status;
}

static bool check_jobs(const struct pl_arguments *arguments, const struct pl_ranks *ranks,
                       struct pl_error *error)
{
    PL_REQUIRE(ranks == NULL || arguments->jobs == 1, error,
               "--jobs does not go with MPI, where all ranks share each run; start several "
               "mpirun with --shard instead");
    return true;
}

/* Under MPI the other ranks end with status 0, so the launcher returns that of rank 0. */
static int command(enum pl_task task, int argc, char **argv)
{
    struct pl_error error;
    struct pl_ranks *ranks = NULL;
    if (!pl_mpi_start(&ranks, &error)) {
        return pl_complain(PL_EXIT_BAD_INPUT, &error);
    }
    const bool first = pl_ranks_rank(ranks) == 0;
    struct pl_arguments arguments = {0};
    struct ending ending = {.status = PL_EXIT_OK};
    if (pl_wants_help(argc, argv)) {
        if (first) {
            pl_arguments_help(task);
        }
    } else if (pl_ranks_agree(ranks,
                              pl_arguments_parse(task, argc, argv, &arguments, &error) &&
                                  check_jobs(&arguments, ranks, &error),
                              &error)) {
        ending = sweep(&arguments, ranks);
    } else if (first) {
        ending.status = pl_misuse(argv[0], "%s", error.message);
    }
    pl_mpi_stop(ranks);
    const int status = finish(&arguments, ending);
    pl_arguments_free(&arguments);
    pl_stop_obey();
    return status;
}

int pl_command_run(int argc, char **argv)
{
    return command(PL_TASK_RUN, argc, argv);
}

int pl_command_analyze(int argc, char **argv)
{
    return command(PL_TASK_ANALYZE, argc, argv);
}
