/* pintlab plugin check: each check in a process of its own, so that it survives the plugin. */
#include "cli/plugin.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"
#include "check/check.h"
#include "scheme/search.h"

#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct request {
    const char *plugin;
    double seconds;
    double nx, cfl, diffusion, reaction;
    size_t option_count;
    struct pl_option options[PINTLAB_MAX_OPTIONS];
    const struct pl_check *check;
};

static int run_check(const void *argument, struct pl_error *finding)
{
    const struct request *request = argument;
    struct pl_scheme *scheme = pl_scheme_load(request->plugin, finding);
    const struct pl_subject subject = {.scheme = scheme,
                                       .option_count = request->option_count,
                                       .options = request->options,
                                       .nx = (size_t)request->nx,
                                       .cfl = request->cfl,
                                       .diffusion = request->diffusion,
                                       .reaction = request->reaction};
    const enum pl_verdict verdict = scheme ? request->check->run(&subject, finding) : PL_FAILED;
    pl_scheme_destroy(scheme);
    return (int)verdict;
}

static int run_checks(struct request *request)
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
        const int verdict = pl_isolate(run_check, request, (unsigned)request->seconds, &finding);
        const char *word = verdict == PL_PASSED ? "ok" : "skip";
        if (verdict != PL_PASSED && verdict != PL_SKIPPED) {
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

static bool parse_key(const char *key, const char *value, struct request *request,
                      struct pl_error *error)
{
    static const char *const keys[] = {"nx", "cfl", "diffusion", "reaction"};
    double *const numbers[] = {&request->nx, &request->cfl, &request->diffusion,
                               &request->reaction};
    const size_t i = pl_name_find(key, keys, PL_COUNT(keys));
    PL_REQUIRE(i < PL_COUNT(keys), error,
               "the checker takes nx, cfl, diffusion, reaction and option.NAME, not '%s'", key);
    PL_REQUIRE(pl_number_parse(value, numbers[i]) && isfinite(*numbers[i]), error,
               "%s takes one number, not '%s'", key, value);
    PL_REQUIRE(request->nx >= 4 && request->nx <= 4096 && request->nx == floor(request->nx), error,
               "nx is the coarsest grid; give a whole number from 4 to 4096");
    PL_REQUIRE(!(request->cfl <= 0), error, "cfl must be positive");
    PL_REQUIRE(!(request->diffusion < 0), error, "diffusion must be 0 or more");
    return true;
}

static bool parse(int argc, char **argv, struct request *request, struct pl_error *error)
{
    static const char option[] = "option.";
    static const char timeout[] = "--timeout=";
    for (int i = 0; i < argc; i++) {
        char *equals = strchr(argv[i], '=');
        const bool is_joined = strncmp(argv[i], timeout, strlen(timeout)) == 0;
        if (is_joined || strcmp(argv[i], "--timeout") == 0) {
            const char *value = is_joined ? argv[i] + strlen(timeout) : argv[++i];
            PL_REQUIRE(value != NULL && pl_number_parse(value, &request->seconds) &&
                           request->seconds >= 1 && request->seconds <= 1e6,
                       error, "--timeout takes a number of seconds from 1 to 1e6");
        } else if (equals != NULL && strncasecmp(argv[i], option, strlen(option)) == 0) {
            PL_REQUIRE(request->option_count < PINTLAB_MAX_OPTIONS, error,
                       "a plugin has at most %d options", PINTLAB_MAX_OPTIONS);
            *equals = '\0';
            request->options[request->option_count++] =
                (struct pl_option){argv[i] + strlen(option), equals + 1};
        } else if (equals != NULL && argv[i][0] != '-' &&
                   strcspn(argv[i], "/") > strcspn(argv[i], "=")) {
            *equals = '\0';
            if (!parse_key(argv[i], equals + 1, request, error)) {
                return false;
            }
        } else {
            PL_REQUIRE(argv[i][0] != '-' && request->plugin == NULL, error,
                       "unexpected argument '%s'", argv[i]);
            request->plugin = argv[i];
        }
    }
    PL_REQUIRE(request->plugin != NULL, error, "name the plugin to check, or give its path");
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
            fprintf(stderr, "pintlab: warning: %s is newer than %s; build it again\n", source,
                    path);
        }
        free(source);
    }
}

static int complain_of_name(const char *name, struct pl_error *error)
{
    struct stat status;
    char *here = sibling(name, ".so", &status);
    if (here != NULL) {
        pl_error_set(error, NULL, "unknown scheme '%s'; for the plugin in this folder, say './%s'",
                     name, here);
    }
    free(here);
    return pl_complain(PL_EXIT_BAD_INPUT, error);
}

int pl_plugin_check(int argc, char **argv)
{
    struct request request = {
        .seconds = 60, .nx = 64, .cfl = NAN, .diffusion = NAN, .reaction = NAN};
    struct pl_error error;
    if (!parse(argc, argv, &request, &error)) {
        return pl_misuse("plugin", "%s", error.message);
    }
    char *path = pl_plugin_locate(request.plugin, &error);
    if (path == NULL) {
        return complain_of_name(request.plugin, &error);
    }
    const bool exists = access(path, F_OK) == 0;
    const int status = exists ? run_checks(&request) : PL_EXIT_BAD_INPUT;
    if (exists) {
        fflush(stdout);
        warn_if_stale(path);
    } else {
        pl_scheme_destroy(pl_scheme_load(request.plugin, &error)); /* for its message */
        (void)pl_complain(PL_EXIT_BAD_INPUT, &error);
    }
    free(path);
    return status;
}
