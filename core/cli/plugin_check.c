/* pintlab plugin check: each check in a process of its own, so that it survives the plugin. */
#include "cli/commands.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"
#include "check/check.h"
#include "experiment/plan.h"
#include "plugin/search.h"
#include "runner/worker.h"

#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BAD_KEY = -2 }; /* beside the results of a check, and the -1 of pl_worker_call */

struct request {
    const char *plugin;
    double seconds;
    struct pl_names assignments;
    const struct pl_check *check;
};

/* A subject with the texts that it borrows. */
struct subject {
    struct pl_subject subject;
    struct pl_option options[PINTLAB_MAX_OPTIONS];
    struct pl_arena *arena;
};

static bool read_key(struct pl_sweep *sweep, const char *assignment, struct subject *read,
                     struct pl_error *error)
{
    struct pl_subject *subject = &read->subject;
    const char *key =
        pl_arena_format(&read->arena, error, "%.*s", (int)strcspn(assignment, "="), assignment);
    if (key == NULL) {
        return false;
    }
    static const char *const keys[] = {"nx", "cfl", "diffusion", "reaction"};
    const size_t index = pl_name_find(key, keys, PL_COUNT(keys));
    const char *option = pl_option_name(key);
    PL_REQUIRE(index < PL_COUNT(keys) || option != NULL, error,
               "the checker takes nx, cfl, diffusion, reaction and option.NAME, not '%s'", key);
    const char *text = pl_arena_keep(&read->arena, pl_sweep_value(sweep, key, error), error);
    if (text == NULL || *text == '\0') {
        return text != NULL;
    }
    if (option != NULL) {
        PL_REQUIRE(subject->option_count < PINTLAB_MAX_OPTIONS, error,
                   "a plugin has at most %d options", PINTLAB_MAX_OPTIONS);
        read->options[subject->option_count++] = (struct pl_option){option, text};
        return true;
    }
    double nx = (double)subject->nx;
    double *const numbers[] = {&nx, &subject->cfl, &subject->diffusion, &subject->reaction};
    PL_REQUIRE(pl_number_parse(text, numbers[index]), error, "%s takes one number, not '%s'", key,
               text);
    PL_REQUIRE(nx >= 4 && nx <= 4096, error,
               "nx is the coarsest grid; give a whole number from 4 to 4096");
    subject->nx = (size_t)nx;
    return true;
}

/* The keys are read as those of an experiment, but only the given ones are evaluated: a fault of
 * the plugin is left for its check to find. */
static bool read_keys(struct pl_names assignments, struct subject *read, struct pl_error *error)
{
    const struct pl_sweep_source source = {.overrides = assignments,
                                           .plugin = pl_scheme_descriptor(read->subject.scheme)};
    struct pl_sweep *sweep = pl_sweep_create(&source, error);
    bool ok =
        sweep != NULL && (pl_sweep_count(sweep) == 1 ||
                          PL_FAIL(error, "the checker takes one value for each key, not a list"));
    for (size_t i = 0; ok && i < assignments.count; i++) {
        ok = read_key(sweep, assignments.names[i], read, error);
    }
    pl_sweep_destroy(sweep);
    return ok;
}

static int run_check(const void *argument, struct pl_error *finding)
{
    const struct request *request = argument;
    struct pl_scheme *scheme = pl_scheme_load(request->plugin, finding);
    if (scheme == NULL) {
        return PL_FAILED;
    }
    struct subject read = {.subject = {.scheme = scheme,
                                       .options = read.options,
                                       .nx = 64,
                                       .cfl = NAN,
                                       .diffusion = NAN,
                                       .reaction = NAN}};
    const int result = read_keys(request->assignments, &read, finding)
                           ? (int)request->check->run(&read.subject, finding)
                           : BAD_KEY;
    pl_arena_destroy(read.arena);
    pl_scheme_destroy(scheme);
    return result;
}

static enum pl_exit run_checks(struct request *request)
{
    const char *obstacle = NULL;
    size_t failures = 0;
    for (size_t i = 0; (request->check = pl_check_at(i)) != NULL; i++) {
        const char *name = request->check->name;
        if (obstacle != NULL) {
            printf("skip  %-16s  mend %s first\n", name, obstacle);
            continue;
        }
        struct pl_error finding;
        const int result = pl_worker_call(run_check, request, request->seconds, &finding);
        if (result == BAD_KEY) {
            return pl_usage_error("plugin", &finding);
        }
        const char *word = result == PL_PASSED ? "ok" : "skip";
        if (result != PL_PASSED && result != PL_SKIPPED) {
            word = "FAIL";
            failures++;
            obstacle = request->check->is_vital ? name : NULL;
        }
        printf("%-4s  %-16s  %s\n", word, name, finding.message);
    }
    if (failures > 0) {
        printf("%s fails %zu check%s.\n", request->plugin, failures, failures > 1 ? "s" : "");
        return PL_EXIT_FAILED;
    }
    printf("%s passes.\n", request->plugin);
    return PL_EXIT_OK;
}

static bool read_request(const struct pl_arguments *arguments, struct request *request,
                         struct pl_error *error)
{
    const char *timeout = pl_arguments_value(arguments, 0);
    PL_REQUIRE(pl_number_parse(timeout != NULL ? timeout : "60", &request->seconds) &&
                   request->seconds >= 1 && request->seconds <= 1e6,
               error, "--timeout takes a number of seconds from 1 to 1e6");
    PL_REQUIRE(arguments->operands.count > 0, error, "name the plugin to check, or give its path");
    request->plugin = arguments->operands.names[0];
    request->assignments = arguments->assignments;
    PL_REQUIRE(!pl_name_equal(request->plugin, "custom"), error,
               "'custom' is no plugin; 'pintlab run' checks its tableau and stencil");
    return true;
}

/* The file's name with another ending; NULL if there is no such file. */
static char *sibling(const char *path, const char *ending, struct stat *status)
{
    const char *dot = strrchr(path, '.');
    const size_t stem =
        dot != NULL && strchr(dot, '/') == NULL ? (size_t)(dot - path) : strlen(path);
    struct pl_error ignored;
    char *name = pl_format(&ignored, "%.*s%s", (int)stem, path, ending);
    if (name != NULL && stat(name, status) != 0) {
        free(name);
        return NULL;
    }
    return name;
}

static void warn_if_stale(const char *path)
{
    static const char *const endings[] = {".c", ".cpp"};
    for (size_t i = 0; i < PL_COUNT(endings); i++) {
        struct stat built;
        struct stat edited;
        char *source = sibling(path, endings[i], &edited);
        if (source != NULL && stat(path, &built) == 0 && edited.st_mtime > built.st_mtime) {
            pl_log("warning: %s is newer than %s; build it again", source, path);
        }
        free(source);
    }
}

static enum pl_exit unknown_plugin(const char *name, struct pl_error *error)
{
    struct stat status;
    char *here = sibling(name, ".so", &status);
    if (here != NULL) {
        pl_error_set(error, NULL, "unknown scheme '%s'; for the plugin in this folder, say './%s'",
                     name, here);
    }
    free(here);
    return pl_log_error(PL_EXIT_BAD_INPUT, error);
}

static enum pl_exit check(const struct pl_arguments *arguments)
{
    struct request request = {0};
    struct pl_error error;
    if (!read_request(arguments, &request, &error)) {
        return pl_usage_error("plugin", &error);
    }
    char *path = pl_plugin_locate(request.plugin, &error);
    if (path == NULL) {
        return unknown_plugin(request.plugin, &error);
    }
    const bool exists = access(path, F_OK) == 0;
    const enum pl_exit status = exists ? run_checks(&request) : PL_EXIT_BAD_INPUT;
    if (exists) {
        fflush(stdout);
        warn_if_stale(path);
    } else {
        pl_scheme_destroy(pl_scheme_load(request.plugin, &error)); /* for its message */
        (void)pl_log_error(PL_EXIT_BAD_INPUT, &error);
    }
    free(path);
    return status;
}

enum pl_exit pl_command_plugin_check(int argc, char **argv)
{
    static const struct pl_syntax syntax = {
        .options = {{.name = "--timeout", .kind = PL_OPTION_REPEATED_VALUE}},
        .takes_keys = true,
        .max_operands = 1};
    return pl_arguments_apply("plugin", &syntax, argc, argv, check);
}
