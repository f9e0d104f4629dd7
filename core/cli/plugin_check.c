/* pintlab plugin check: each check in a process of its own, so that it survives the plugin. */
#include "cli/plugin.h"

#include "base/number.h"
#include "check/check.h"
#include "scheme/search.h"

#include <pintlab/plugin.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct request {
    const char *plugin;
    double seconds;
    size_t option_count;
    struct pl_option options[PINTLAB_MAX_OPTIONS];
    const struct pl_check *check;
};

static int run_check(const void *argument, struct pl_error *finding)
{
    const struct request *request = argument;
    struct pl_scheme *scheme = pl_scheme_load(request->plugin, finding);
    const struct pl_subject subject = {scheme, request->option_count, request->options};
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
        } else {
            PL_REQUIRE(argv[i][0] != '-' && request->plugin == NULL, error,
                       "unexpected argument '%s'", argv[i]);
            request->plugin = argv[i];
        }
    }
    PL_REQUIRE(request->plugin != NULL, error, "name the plugin to check, or give its path");
    return true;
}

int pl_plugin_check(int argc, char **argv)
{
    struct request request = {.seconds = 60};
    struct pl_error error;
    if (!parse(argc, argv, &request, &error)) {
        return pl_misuse("plugin", "%s", error.message);
    }
    char *path = pl_plugin_locate(request.plugin, &error);
    const bool is_found = path != NULL;
    const bool exists = is_found && access(path, F_OK) == 0;
    free(path);
    if (is_found && !exists) {
        pl_scheme_destroy(pl_scheme_load(request.plugin, &error)); /* for its message */
    }
    return exists ? run_checks(&request) : pl_complain(PL_EXIT_BAD_INPUT, &error);
}
