/* The arguments of a command: options, key=value assignments and operands, in any order. */
#ifndef PINTLAB_CLI_ARGUMENTS_H
#define PINTLAB_CLI_ARGUMENTS_H

#include "experiment/sweep/sweep.h"
#include "runner/log.h"

enum { PL_MAX_COMMAND_OPTIONS = 8 };

enum pl_option_kind { PL_OPTION_FLAG, PL_OPTION_VALUE, PL_OPTION_REPEATED_VALUE };

struct pl_syntax {
    struct {
        const char *name; /* with its dashes; NULL past the last */
        enum pl_option_kind kind;
        char letter; /* or 0 */
    } options[PL_MAX_COMMAND_OPTIONS];
    bool takes_keys;
    bool takes_folders;  /* its operands are results folders */
    size_t max_operands; /* SIZE_MAX where the command counts them itself */
};

/* Borrows its texts from argv. */
struct pl_arguments {
    struct pl_names operands, assignments;
    struct pl_names values[PL_MAX_COMMAND_OPTIONS]; /* of each option, one each time it is given */
    const char **storage;
};

/* argv[0] is the command's name. Call pl_arguments_free even if it fails. */
bool pl_arguments_parse(const struct pl_syntax *syntax, int argc, char **argv,
                        struct pl_arguments *arguments, struct pl_error *error);
void pl_arguments_free(struct pl_arguments *arguments);

/* The last value of an option; NULL if it is not given, and "" for a flag that is. */
const char *pl_arguments_value(const struct pl_arguments *arguments, size_t option);

/* The value of -o without slashes at its end, released with free(). */
char *pl_output_folder(const char *value, struct pl_error *error);

/* Whether --help or -h is among the arguments. */
bool pl_wants_help(int argc, char **argv);

/* Logs the message, points to `pintlab COMMAND --help`, and returns PL_EXIT_BAD_INPUT. */
enum pl_exit pl_usage_error(const char *command, const char *format, ...) PL_PRINTF(2, 3);

/* Parses the arguments and hands them to `action`; or gives the usage error of `command`. */
enum pl_exit pl_arguments_apply(const char *command, const struct pl_syntax *syntax, int argc,
                                char **argv,
                                enum pl_exit (*action)(const struct pl_arguments *arguments));

#endif
