/* pintlab run, and pintlab analyze */
#include "cli/commands.h"

#include "base/memory.h"
#include "mgrit/parallel/mpi.h"
#include "runner/progress.h"
#include "runner/runner.h"
#include "runner/termination.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_JOBS = 1000 }; /* each job takes a descriptor, and 1024 is the usual limit */

enum { OUTPUT, JOBS, SHARD, DRY_RUN, FRESH, NO_PLOTS, QUIET };
static const struct pl_syntax syntax = {
    .options = {[OUTPUT] = {"--output", PL_OPTION_VALUE, 'o'},
                [JOBS] = {"--jobs", PL_OPTION_VALUE, 'j'},
                [SHARD] = {.name = "--shard", .kind = PL_OPTION_VALUE},
                [DRY_RUN] = {.name = "--dry-run"},
                [FRESH] = {.name = "--fresh"},
                [NO_PLOTS] = {.name = "--no-plots"},
                [QUIET] = {"--quiet", PL_OPTION_FLAG, 'q'}},
    .takes_keys = true,
    .max_operands = SIZE_MAX,
};

/* Reads up to nine digits, and returns what follows them; NULL if there are none or more. */
static const char *read_count(const char *text, size_t *count)
{
    const size_t digits = strspn(text, "0123456789");
    *count = strtoul(text, NULL, 10);
    return digits >= 1 && digits <= 9 ? text + digits : NULL;
}

static bool read_jobs(const char *text, struct pl_sweep_request *request, struct pl_error *error)
{
    const char *rest = read_count(text, &request->jobs);
    PL_REQUIRE(rest != NULL && *rest == '\0' && request->jobs >= 1 && request->jobs <= MAX_JOBS,
               error, "--jobs needs a whole number from 1 to %d, not '%s'", MAX_JOBS, text);
    return true;
}

static bool read_shard(const char *text, struct pl_sweep_request *request, struct pl_error *error)
{
    const char *rest = read_count(text, &request->shard);
    rest = rest != NULL && *rest == '/' ? read_count(rest + 1, &request->shards) : NULL;
    PL_REQUIRE(rest != NULL && *rest == '\0' && request->shard < request->shards, error,
               "--shard needs I/N with I from 0 to N - 1, such as 0/4, not '%s'", text);
    return true;
}

/* The folder after -o, or else results/STEM. */
static char *name_folder(const char *output, const char *file, struct pl_error *error)
{
    if (output != NULL) {
        return pl_output_folder(output, error);
    }
    const char *name = file == NULL ? "" : basename(file);
    const char *dot = strrchr(name, '.');
    const size_t length = dot != NULL && dot > name ? (size_t)(dot - name) : strlen(name);
    if (strspn(name, ".") >= length) {
        return pl_copy_text("results/command-line", error);
    }
    return pl_format(error, "results/%.*s", (int)length, name);
}

static bool read_request(const struct pl_arguments *arguments, struct pl_sweep_request *request,
                         struct pl_error *error)
{
    const struct pl_names files = arguments->operands;
    PL_REQUIRE(files.count <= 1, error,
               "'%s' and '%s' are not key=value, and only one can be the experiment file; quote a "
               "value that has spaces, as in 'nx=[64, 128]'",
               files.names[0], files.names[1]);
    request->file = files.count > 0 ? files.names[0] : NULL;
    request->overrides = arguments->assignments;
    request->dry_run = arguments->values[DRY_RUN].count > 0;
    request->fresh = arguments->values[FRESH].count > 0;
    request->no_plots = arguments->values[NO_PLOTS].count > 0;
    request->quiet = arguments->values[QUIET].count > 0;
    const char *jobs = pl_arguments_value(arguments, JOBS);
    const char *shard = pl_arguments_value(arguments, SHARD);
    if (!read_jobs(jobs != NULL ? jobs : "1", request, error) ||
        !read_shard(shard != NULL ? shard : "0/1", request, error)) {
        return false;
    }
    request->folder = name_folder(pl_arguments_value(arguments, OUTPUT), request->file, error);
    return request->folder != NULL;
}

static bool check_jobs(const struct pl_sweep_request *request, const struct pl_ranks *ranks,
                       struct pl_error *error)
{
    PL_REQUIRE(ranks == NULL || request->jobs == 1, error,
               "--jobs does not go with MPI, where all ranks share each run; give each process "
               "its own --shard instead");
    return true;
}

/* Last comes what the user is to read or do next. */
static enum pl_exit report(const struct pl_sweep_request *request, const struct pl_sweep_end *end)
{
    pl_stop_release();
    if (!end->complete) {
        pl_write_partial_results(request);
        return end->status;
    }
    const struct pl_report_options options = {
        .no_plots = request->no_plots, .manifest = &end->manifest, .experiment = end->experiment};
    const bool reported = pl_report_show(request->folder, options) == PL_EXIT_OK;
    if (!request->quiet) {
        pl_advice_log(&end->advice, "pintlab:", end->run_count);
    }
    if (end->failed > 0 && end->run_count > 1) {
        pl_log("%zu of %zu runs failed; the same command tries them again", end->failed,
               end->run_count);
    }
    if (!reported) {
        pl_log("the runs are safe in '%s', and 'pintlab report' makes their report",
               request->folder);
    } else if (!request->quiet) {
        pl_log_page(request->folder);
    }
    return reported ? end->status : PL_EXIT_FAILED;
}

static enum pl_exit command(enum pl_task task, int argc, char **argv)
{
    struct pl_error error, launch_error;
    struct pl_arguments arguments = {0};
    struct pl_sweep_request request = {.task = task, .shards = 1};
    const bool help = pl_wants_help(argc, argv);
    const bool valid = !help && pl_arguments_parse(&syntax, argc, argv, &arguments, &error) &&
                       read_request(&arguments, &request, &error);
    struct pl_ranks *ranks = NULL;
    const bool launched = pl_mpi_start(request.shard, request.shards, &ranks, &launch_error);
    const bool first = pl_ranks_rank(ranks) == 0;
    struct pl_sweep_end end = {.status = PL_EXIT_OK, .lock = -1};
    if (help) {
        if (first) {
            pl_print_sweep_help(task);
        }
    } else if (valid && !launched) {
        end.status = pl_log_error(PL_EXIT_BAD_INPUT, &launch_error);
    } else if (pl_ranks_agree(ranks, valid && check_jobs(&request, ranks, &error), &error)) {
        end = pl_run_sweep(&request, ranks);
    } else if (first) {
        end.status = pl_usage_error(argv[0], "%s", error.message);
    }
    pl_mpi_stop(ranks);
    const enum pl_exit status = end.begun ? report(&request, &end) : end.status;
    pl_sweep_end_free(&end);
    free(request.folder);
    pl_arguments_free(&arguments);
    pl_stop_obey();
    return status;
}

enum pl_exit pl_command_run(int argc, char **argv)
{
    return command(PL_TASK_RUN, argc, argv);
}

enum pl_exit pl_command_analyze(int argc, char **argv)
{
    return command(PL_TASK_ANALYZE, argc, argv);
}
