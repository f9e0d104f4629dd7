#include "cli/arguments.h"

#include "base/memory.h"
#include "base/nearest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_JOBS = 1000 }; /* each takes a descriptor, of which 1024 is the usual limit */

/* Those up to SHARD take a value. */
enum option { OUTPUT, JOBS, SHARD, DRY_RUN, FRESH, NO_PLOTS, QUIET, OPTION_COUNT };
static const char *const long_names[OPTION_COUNT] = {
    "--output", "--jobs", "--shard", "--dry-run", "--fresh", "--no-plots", "--quiet"};
static const char letters[OPTION_COUNT] = {[OUTPUT] = 'o', [JOBS] = 'j', [QUIET] = 'q'};

/* Reads up to nine digits, and returns what follows them; NULL if there are none or more. */
static const char *read_count(const char *text, size_t *count)
{
    const size_t digits = strspn(text, "0123456789");
    *count = strtoul(text, NULL, 10);
    return digits >= 1 && digits <= 9 ? text + digits : NULL;
}

static bool set_value(struct pl_arguments *arguments, enum option option, const char *value,
                      struct pl_error *error)
{
    if (option == OUTPUT) {
        size_t length = strlen(value);
        PL_REQUIRE(length > 0, error, "-o needs a folder's name, and got an empty one");
        while (length > 1 && value[length - 1] == '/') {
            length--;
        }
        arguments->folder = pl_format(error, "%.*s", (int)length, value);
        return arguments->folder != NULL;
    }
    if (option == JOBS) {
        const char *rest = read_count(value, &arguments->jobs);
        PL_REQUIRE(rest != NULL && *rest == '\0' && arguments->jobs >= 1 &&
                       arguments->jobs <= MAX_JOBS,
                   error, "--jobs needs a whole number from 1 to %d, not '%s'", MAX_JOBS, value);
        return true;
    }
    const char *rest = read_count(value, &arguments->shard);
    rest = rest != NULL && *rest == '/' ? read_count(rest + 1, &arguments->shards) : NULL;
    PL_REQUIRE(rest != NULL && *rest == '\0' && arguments->shard < arguments->shards, error,
               "--shard needs I/N with I from 0 to N - 1, such as 0/4, not '%s'", value);
    return true;
}

/* Finds the option that an argument names, and the value that is joined to it, if any. */
static bool identify(const char *argument, enum option *option, const char **value,
                     struct pl_error *error)
{
    const size_t length = strcspn(argument, "=");
    for (*option = 0; *option < OPTION_COUNT; ++*option) {
        if (length == strlen(long_names[*option]) &&
            strncmp(argument, long_names[*option], length) == 0) {
            *value = argument[length] == '=' ? argument + length + 1 : NULL;
            return true;
        }
        /* Else -output would be -o with the folder "utput". */
        PL_REQUIRE(length + 1 != strlen(long_names[*option]) ||
                       strncmp(argument, long_names[*option] + 1, length) != 0,
                   error, "'%.*s' lacks a dash; write %s", (int)length, argument,
                   long_names[*option]);
        if (argument[1] == letters[*option]) {
            *value = argument[2] != '\0' ? argument + 2 + (argument[2] == '=') : NULL;
            return true;
        }
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, argument);
    const char *word = name + strspn(name, "-");
    PL_REQUIRE(pl_key_find(word) == PL_KEY_COUNT, error,
               "'%s' is a key, not an option; write %s=VALUE", word, word);
    return PL_FAIL(error, "unknown option '%s'; %s", name,
                   pl_suggest(name, long_names, OPTION_COUNT).text);
}

static bool is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' &&
           (argument[1] == '-' || memchr(letters, argument[1], sizeof letters) != NULL);
}

/* Reads the option at argv[*i], and moves on past its value. */
static bool read_option(struct pl_arguments *arguments, char **argv, int *i, bool *seen,
                        struct pl_error *error)
{
    enum option option = OPTION_COUNT;
    const char *argument = argv[*i], *value = NULL;
    if (!identify(argument, &option, &value, error)) {
        return false;
    }
    const bool again = seen[option];
    seen[option] = true;
    if (option > SHARD) {
        PL_REQUIRE(value == NULL, error, "%s takes no value", long_names[option]);
        return true;
    }
    PL_REQUIRE(!again, error, "%s is given twice; keep one", long_names[option]);
    if (value == NULL) {
        value = argv[++*i];
        PL_REQUIRE(value != NULL && !is_option(value), error, "%s needs a value", argument);
    }
    return set_value(arguments, option, value, error);
}

static bool read_operand(struct pl_arguments *arguments, const char *argument,
                         struct pl_error *error)
{
    struct stat status;
    const bool assigns = argument[strcspn(argument, "=/")] == '=';
    if (assigns && (arguments->file != NULL || stat(argument, &status) != 0 ||
                    !S_ISREG(status.st_mode) || strstr(argument, ".y") == NULL)) {
        arguments->overrides[arguments->override_count++] = argument;
        return true;
    }
    PL_REQUIRE(arguments->file == NULL, error,
               "'%s' and '%s' are not key=value, and only one can be the experiment file; quote a "
               "value that has spaces, as in 'nx=[64, 128]'",
               arguments->file, argument);
    arguments->file = argument;
    return true;
}

/* results/STEM */
static char *default_folder(const char *file, struct pl_error *error)
{
    const char *name = file == NULL ? "" : basename(file);
    const char *dot = strrchr(name, '.');
    const size_t length = dot != NULL && dot > name ? (size_t)(dot - name) : strlen(name);
    if (strspn(name, ".") >= length) {
        return pl_copy_text("results/command-line", error);
    }
    return pl_format(error, "results/%.*s", (int)length, name);
}

bool pl_arguments_parse(enum pl_task task, int argc, char **argv, struct pl_arguments *arguments,
                        struct pl_error *error)
{
    *arguments = (struct pl_arguments){.task = task, .jobs = 1, .shards = 1};
    arguments->overrides = pl_allocate((size_t)argc, sizeof *arguments->overrides, error);
    bool ok = arguments->overrides != NULL, only_operands = false;
    bool seen[OPTION_COUNT] = {false};
    for (int i = 1; ok && i < argc; i++) {
        if (only_operands || argv[i][0] != '-' || argv[i][1] == '\0') {
            ok = read_operand(arguments, argv[i], error);
        } else if (strcmp(argv[i], "--") == 0) {
            only_operands = true;
        } else {
            ok = read_option(arguments, argv, &i, seen, error);
        }
    }
    arguments->dry_run = seen[DRY_RUN];
    arguments->fresh = seen[FRESH];
    arguments->no_plots = seen[NO_PLOTS];
    arguments->quiet = seen[QUIET];
    if (ok && arguments->folder == NULL) {
        arguments->folder = default_folder(arguments->file, error);
    }
    return ok && arguments->folder != NULL;
}

void pl_arguments_free(struct pl_arguments *arguments)
{
    free(arguments->overrides);
    free(arguments->folder);
}
