/* pintlab tune */
#include "cli/commands.h"

#include "formula/expression.h"
#include "mgrit/parallel/team.h"
#include "runner/guard.h"
#include "tune/tune.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_CORES = 1 << 24 };

enum { CORES, ERROR, TRIAL_SECONDS };
static const struct pl_syntax syntax = {
    .options = {[CORES] = {.name = "--cores", .kind = PL_OPTION_VALUE},
                [ERROR] = {.name = "--error", .kind = PL_OPTION_VALUE},
                [TRIAL_SECONDS] = {.name = "--trial-seconds", .kind = PL_OPTION_VALUE}},
    .takes_keys = true,
    .max_operands = 1,
};

static const char help[] =
    "Usage: pintlab tune [FILE] [key=value ...] [OPTION ...]\n\n"
    "Prints, as an experiment file, one problem with the solver's keys that come within an\n"
    "error of sequential stepping soonest, set-up included. The keys are those of 'pintlab "
    "run'.\n\n"
    "Options:\n"
    "  --cores P           the cores to tune for; by default those that it may use here\n"
    "  --error E           the largest difference from sequential stepping; by default 1e-8\n"
    "  --trial-seconds S   the time for checking solves on the whole run; by default 5\n"
    "  --help              show this\n\n"
    "Example: pintlab tune scheme=ssprk3-u3 nx=4096 nt=2^18 >fast.yaml && pintlab run fast.yaml\n";

/* NaN unless it is a number; `otherwise` if the option is not given. */
static double number_of(const struct pl_arguments *arguments, size_t option, double otherwise)
{
    const char *text = pl_arguments_value(arguments, option);
    struct pl_error ignored;
    return text == NULL || pl_expression_constant(text, &otherwise, &ignored) ? otherwise : NAN;
}

static bool read_request(const struct pl_arguments *arguments, struct pl_tune_request *request,
                         struct pl_error *error)
{
    request->source.path = arguments->operands.count > 0 ? arguments->operands.names[0] : NULL;
    request->source.overrides = arguments->assignments;
    request->own_cores = pl_cores_available();
    request->error = number_of(arguments, ERROR, 1e-8);
    request->trial_seconds = number_of(arguments, TRIAL_SECONDS, 5);
    const double cores = number_of(arguments, CORES, (double)request->own_cores);
    PL_REQUIRE(cores >= 1 && cores <= MOST_CORES && cores == floor(cores), error,
               "--cores needs a whole number from 1 to %d, not '%s'", MOST_CORES,
               pl_arguments_value(arguments, CORES));
    PL_REQUIRE(request->error > 0 && isfinite(request->error), error,
               "--error needs a number above 0, such as 1e-8, not '%s'",
               pl_arguments_value(arguments, ERROR));
    PL_REQUIRE(request->trial_seconds >= 0, error,
               "--trial-seconds needs a number that is not negative, not '%s'",
               pl_arguments_value(arguments, TRIAL_SECONDS));
    request->cores = (size_t)cores;
    return true;
}

static int on_termination(void *context, struct pl_termination termination)
{
    (void)context;
    pl_log("while tuning: %s", pl_termination_describe(termination).message);
    return PL_EXIT_FAILED;
}

/* What a plugin prints goes to standard error, and not into the experiment file. */
static char *tune_guarded(const struct pl_tune_request *request, struct pl_error *error)
{
    const int output = pl_output_divert();
    if (output < 0) {
        pl_error_set(error, NULL, "cannot keep standard output for the experiment file");
        return NULL;
    }
    char *text = pl_guard_start(0, on_termination, NULL, error) ? pl_tune(request, error) : NULL;
    pl_guard_stop();
    pl_output_restore(output);
    return text;
}

static enum pl_exit tune(const struct pl_arguments *arguments)
{
    struct pl_error error;
    struct pl_tune_request request = {0};
    if (!read_request(arguments, &request, &error)) {
        return pl_usage_error("tune", "%s", error.message);
    }
    char *text = tune_guarded(&request, &error);
    if (text == NULL) {
        return pl_log_error(PL_EXIT_BAD_INPUT, &error);
    }
    fputs(text, stdout);
    free(text);
    return PL_EXIT_OK;
}

enum pl_exit pl_command_tune(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    return pl_arguments_apply("tune", &syntax, argc, argv, tune);
}
