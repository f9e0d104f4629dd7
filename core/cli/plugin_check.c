/* pintlab plugin check: each check in a process of its own, so that it survives the plugin. */
#include "cli/commands.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "check/check.h"
#include "experiment/sweep/plan.h"
#include "plugin/search.h"
#include "runner/worker.h"

#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BAD_KEY = -2 }; /* differs from each check's result, and from pl_worker_call's -1 */

struct request {
    const char *plugin; /* NULL for a custom scheme */
    double seconds;
    struct pl_names assignments;
    const struct pl_check *check;
};

/* The keys that it takes besides options: the numbers, and then those that give the scheme. */
enum key {
    NX,
    NY,
    NT,
    CFL,
    FINAL_TIME,
    DIFFUSION,
    REACTION,
    NUMBERS,
    SCHEME = NUMBERS,
    KEYS = NUMBERS + 3
};
static const char *const keys[KEYS] = {"nx",        "ny",       "nt",     "cfl",     "final_time",
                                       "diffusion", "reaction", "scheme", "tableau", "stencil"};

/* The values of the keys, with the texts that a subject borrows. */
struct values {
    double numbers[NUMBERS]; /* NaN where none is given */
    size_t option_count;
    struct pl_option options[PINTLAB_MAX_OPTIONS];
    struct pl_arena *arena;
};

static bool read_key(struct pl_sweep *sweep, const char *assignment, bool is_custom,
                     struct values *values, struct pl_error *error)
{
    const char *key =
        pl_arena_format(&values->arena, error, "%.*s", (int)strcspn(assignment, "="), assignment);
    if (key == NULL) {
        return false;
    }
    const size_t index = pl_name_find(key, keys, KEYS);
    const char *option = pl_option_name(key);
    PL_REQUIRE(
        index < KEYS || option != NULL, error,
        "the checker takes nx, ny, nt, cfl, final_time, diffusion, reaction and option.NAME, "
        "not '%s'",
        key);
    if (option == NULL && index >= NUMBERS) {
        PL_REQUIRE(index == SCHEME || is_custom, error, "%s belongs to scheme=custom", key);
        return true;
    }
    const char *text = pl_arena_keep(&values->arena, pl_sweep_value(sweep, key, error), error);
    if (text == NULL || *text == '\0') {
        return text != NULL;
    }
    if (option != NULL) {
        PL_REQUIRE(values->option_count < PINTLAB_MAX_OPTIONS, error,
                   "a plugin has at most %d options", PINTLAB_MAX_OPTIONS);
        values->options[values->option_count++] = (struct pl_option){option, text};
        return true;
    }
    PL_REQUIRE(pl_number_parse(text, &values->numbers[index]), error,
               "%s takes one number, not '%s'", key, text);
    return true;
}

/* As in an experiment, final_time sets dt = final_time / nt, where nt is nx unless it is given. */
static bool make_subject(const struct values *values, size_t dimensions, struct pl_subject *subject,
                         struct pl_error *error)
{
    const double *numbers = values->numbers;
    const double nx = isnan(numbers[NX]) ? 64.0 / (double)dimensions : numbers[NX];
    const double ny = isnan(numbers[NY]) ? fmax(4, floor(0.75 * nx)) : numbers[NY];
    PL_REQUIRE(nx >= 4 && nx <= 4096, error,
               "nx is the coarsest grid; give a whole number from 4 to 4096");
    PL_REQUIRE(dimensions == 1 || (ny >= 4 && nx * ny <= 65536), error,
               "nx by ny is the coarsest grid; give an ny of 4 or more, and at most 65536 points");
    subject->option_count = values->option_count;
    subject->options = values->options;
    subject->nx = (size_t)nx;
    subject->ny = dimensions == 2 ? (size_t)ny : 0;
    subject->nt = isnan(numbers[NT]) ? 0 : (size_t)numbers[NT];
    subject->cfl = numbers[CFL];
    subject->diffusion = numbers[DIFFUSION];
    subject->reaction = numbers[REACTION];
    if (!isnan(numbers[FINAL_TIME])) {
        PL_REQUIRE(isnan(subject->cfl), error, "cfl and final_time both set dt; give one of them");
        subject->nt = subject->nt > 0 ? subject->nt : subject->nx;
        subject->cfl = numbers[FINAL_TIME] / (double)subject->nt / pl_subject_unit_step(subject);
    }
    return true;
}

/* Runs the check in 1-D and then in 2-D, on those of the two that the plugin serves. With `ny`, it
 * runs only in 2-D. */
static int check_on_grids(const struct pl_check *check, const struct pl_scheme *scheme,
                          const struct values *values, struct pl_error *finding)
{
    const uint64_t flags = pl_scheme_descriptor(scheme)->flags;
    const bool has_ny = !isnan(values->numbers[NY]);
    const size_t first = has_ny || (flags & PINTLAB_NEEDS_2D) != 0 ? 2 : 1;
    const size_t last = (flags & PINTLAB_SERVES_2D) != 0 ? 2 : 1;
    if (first > last) {
        pl_error_set(finding, NULL,
                     "the checker takes ny only for a stepping plugin that has the flag "
                     "PINTLAB_SERVES_2D; remove 'ny'");
        return BAD_KEY;
    }
    enum pl_check_result result = PL_PASSED;
    for (size_t dimensions = first; dimensions <= last && result != PL_FAILED; dimensions++) {
        struct pl_subject subject = {.scheme = scheme};
        if (!make_subject(values, dimensions, &subject, finding)) {
            return BAD_KEY;
        }
        result = check->run(&subject, finding);
        if (dimensions == 2 && result != PL_SKIPPED) {
            pl_error_set(finding, NULL, "%s (in %s)", finding->message,
                         first == 1 && result == PL_PASSED ? "2-D, after 1-D" : "2-D");
        }
    }
    return (int)result;
}

/* The keys are read as those of an experiment, but of a plugin's only the given ones are evaluated:
 * a fault of the plugin is left for its check to find. */
static int check_with_keys(const struct request *request, const struct pl_scheme *scheme,
                           struct pl_error *finding)
{
    static const char custom[] = "scheme: custom";
    const bool is_custom = scheme == NULL;
    const struct pl_sweep_source source = {.bytes = is_custom ? custom : NULL,
                                           .size = is_custom ? strlen(custom) : 0,
                                           .overrides = request->assignments,
                                           .plugin =
                                               is_custom ? NULL : pl_scheme_descriptor(scheme)};
    struct pl_sweep *sweep = pl_sweep_create(&source, finding);
    struct values values = {.numbers = {NAN, NAN, NAN, NAN, NAN, NAN, NAN}};
    bool ok =
        sweep != NULL && (pl_sweep_count(sweep) == 1 ||
                          PL_FAIL(finding, "the checker takes one value for each key, not a list"));
    for (size_t i = 0; ok && i < request->assignments.count; i++) {
        ok = read_key(sweep, request->assignments.names[i], is_custom, &values, finding);
    }
    struct pl_settings *settings = ok && is_custom ? pl_sweep_settings(sweep, 0, finding) : NULL;
    scheme = settings != NULL ? settings->scheme : scheme;
    const int result =
        ok && scheme != NULL ? check_on_grids(request->check, scheme, &values, finding) : BAD_KEY;
    pl_settings_destroy(settings);
    pl_arena_destroy(values.arena);
    pl_sweep_destroy(sweep);
    return result;
}

static int run_check(const void *argument, struct pl_error *finding)
{
    const struct request *request = argument;
    if (request->plugin == NULL) {
        return check_with_keys(request, NULL, finding);
    }
    struct pl_scheme *scheme = pl_scheme_load(request->plugin, finding);
    const int result = scheme != NULL ? check_with_keys(request, scheme, finding) : PL_FAILED;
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
            return pl_usage_error("plugin", "%s", finding.message);
        }
        const char *word = result == PL_PASSED ? "ok" : "skip";
        if (result != PL_PASSED && result != PL_SKIPPED) {
            word = "FAIL";
            failures++;
            obstacle = request->check->is_vital ? name : NULL;
        }
        printf("%-4s  %-16s  %s\n", word, name, finding.message);
    }
    const char *name = request->plugin != NULL ? request->plugin : "custom";
    if (failures > 0) {
        printf("%s fails %zu check%s.\n", name, failures, failures > 1 ? "s" : "");
        return PL_EXIT_FAILED;
    }
    printf("%s passes.\n", name);
    return PL_EXIT_OK;
}

static bool read_request(const struct pl_arguments *arguments, struct request *request,
                         struct pl_error *error)
{
    const char *timeout = pl_arguments_value(arguments, 0);
    PL_REQUIRE(pl_number_parse(timeout != NULL ? timeout : "60", &request->seconds) &&
                   request->seconds >= 1 && request->seconds <= 1e6,
               error, "--timeout takes a number of seconds from 1 to 1e6");
    request->assignments = arguments->assignments;
    const char *name = arguments->operands.count > 0 ? arguments->operands.names[0] : NULL;
    for (size_t i = 0; i < request->assignments.count; i++) {
        static const char scheme[] = "scheme=";
        if (strncasecmp(request->assignments.names[i], scheme, strlen(scheme)) == 0) {
            PL_REQUIRE(name == NULL, error, "the scheme is named twice; check one at a time");
            name = request->assignments.names[i] + strlen(scheme);
        }
    }
    PL_REQUIRE(name != NULL, error, "name the plugin to check, or give its path");
    request->plugin = pl_name_equal(name, "custom") ? NULL : name;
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
        return pl_usage_error("plugin", "%s", error.message);
    }
    if (request.plugin == NULL) {
        return run_checks(&request);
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
