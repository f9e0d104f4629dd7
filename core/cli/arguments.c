#include "cli/arguments.h"

#include "base/memory.h"
#include "base/names.h"
#include "store/files/file.h"
#include "store/layout.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Finds the option that an argument names, and the value that is joined to it, if any. */
static bool identify(const struct pl_syntax *syntax, const char *argument, size_t *option,
                     const char **value, struct pl_error *error)
{
    const size_t length = strcspn(argument, "=");
    const char *names[PL_MAX_COMMAND_OPTIONS];
    for (*option = 0; *option < PL_COUNT(names) && syntax->options[*option].name != NULL;
         ++*option) {
        const char *name = names[*option] = syntax->options[*option].name;
        if (length == strlen(name) && strncmp(argument, name, length) == 0) {
            *value = argument[length] == '=' ? argument + length + 1 : NULL;
            return true;
        }
        /* Without this check, -output would read as -o with the folder "utput". */
        PL_REQUIRE(length + 1 != strlen(name) || strncmp(argument, name + 1, length) != 0, error,
                   "'%.*s' lacks a dash; write %s", (int)length, argument, name);
        if (argument[1] == syntax->options[*option].letter) {
            *value = argument[2] != '\0' ? argument + 2 + (argument[2] == '=') : NULL;
            return true;
        }
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, argument);
    const char *word = name + strspn(name, "-");
    PL_REQUIRE(!syntax->takes_keys || pl_key_find(word) == pl_key_count(), error,
               "'%s' is a key, not an option; write %s=VALUE", word, word);
    return PL_FAIL(error, "unknown option '%s'; %s", name, pl_suggest(name, names, *option).text);
}

static bool is_option(const struct pl_syntax *syntax, const char *argument)
{
    if (argument[0] != '-' || argument[1] == '\0') {
        return false;
    }
    bool known = argument[1] == '-';
    for (size_t i = 0; i < PL_MAX_COMMAND_OPTIONS; i++) {
        known = known || argument[1] == syntax->options[i].letter;
    }
    return known;
}

/* Each list is a part of the storage, with room for all arguments. */
static void append(struct pl_arguments *arguments, struct pl_names *list, const char *text)
{
    arguments->storage[(size_t)(list->names - arguments->storage) + list->count++] = text;
}

/* Reads the option at argv[*i], and moves on past its value. */
static bool read_option(const struct pl_syntax *syntax, char **argv, int *i,
                        struct pl_arguments *arguments, struct pl_error *error)
{
    size_t option = 0;
    const char *argument = argv[*i], *value = NULL;
    if (!identify(syntax, argument, &option, &value, error)) {
        return false;
    }
    const char *name = syntax->options[option].name;
    const enum pl_option_kind kind = syntax->options[option].kind;
    PL_REQUIRE(kind != PL_OPTION_FLAG || value == NULL, error, "%s takes no value", name);
    PL_REQUIRE(kind != PL_OPTION_VALUE || arguments->values[option].count == 0, error,
               "%s is given twice; keep one", name);
    if (value == NULL) {
        value = kind == PL_OPTION_FLAG ? "" : argv[++*i];
        PL_REQUIRE(value != NULL && !is_option(syntax, value), error, "%s needs a value", argument);
    }
    append(arguments, &arguments->values[option], value);
    return true;
}

/* Whether an argument is key=value. An operand may hold '=' too: a results folder named m=4, or as
 * the first operand an experiment file named m=4.yaml. */
static bool is_assignment(const char *argument, bool takes_folders, bool has_operand)
{
    struct stat status;
    return argument[strcspn(argument, "=/")] == '=' &&
           !(takes_folders && pl_file_exists(argument, PL_MANIFEST_FILE)) &&
           (has_operand || stat(argument, &status) != 0 || !S_ISREG(status.st_mode) ||
            strstr(argument, ".y") == NULL);
}

bool pl_arguments_parse(const struct pl_syntax *syntax, int argc, char **argv,
                        struct pl_arguments *arguments, struct pl_error *error)
{
    const size_t room = (size_t)argc;
    const char **storage = pl_allocate((2 + PL_MAX_COMMAND_OPTIONS) * room, sizeof *storage, error);
    *arguments = (struct pl_arguments){.storage = storage};
    if (storage == NULL) {
        return false;
    }
    arguments->operands.names = storage;
    arguments->assignments.names = storage + room;
    for (size_t i = 0; i < PL_MAX_COMMAND_OPTIONS; i++) {
        arguments->values[i].names = storage + (2 + i) * room;
    }
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        if (options_ended || argv[i][0] != '-' || argv[i][1] == '\0') {
            const bool assigns = syntax->takes_keys && is_assignment(argv[i], syntax->takes_folders,
                                                                     arguments->operands.count > 0);
            append(arguments, assigns ? &arguments->assignments : &arguments->operands, argv[i]);
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
        } else if (!read_option(syntax, argv, &i, arguments, error)) {
            return false;
        }
    }
    PL_REQUIRE(arguments->operands.count <= syntax->max_operands, error, "unexpected argument '%s'",
               arguments->operands.names[syntax->max_operands]);
    return true;
}

void pl_arguments_free(struct pl_arguments *arguments)
{
    free(arguments->storage);
}

const char *pl_arguments_value(const struct pl_arguments *arguments, size_t option)
{
    const struct pl_names values = arguments->values[option];
    return values.count > 0 ? values.names[values.count - 1] : NULL;
}

char *pl_output_folder(const char *value, struct pl_error *error)
{
    size_t length = strlen(value);
    if (length == 0) {
        pl_error_set(error, NULL, "-o needs a folder's name, and got an empty one");
        return NULL;
    }
    while (length > 1 && value[length - 1] == '/') {
        length--;
    }
    return pl_format(error, "%.*s", (int)length, value);
}

bool pl_wants_help(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            return true;
        }
    }
    return false;
}

enum pl_exit pl_usage_error(const char *command, const char *format, ...)
{
    struct pl_error error;
    va_list arguments;
    va_start(arguments, format);
    pl_error_vset(&error, NULL, format, arguments);
    va_end(arguments);
    pl_log("%s\nSee 'pintlab %s --help'.", error.message, command);
    return PL_EXIT_BAD_INPUT;
}

enum pl_exit pl_arguments_apply(const char *command, const struct pl_syntax *syntax, int argc,
                                char **argv,
                                enum pl_exit (*action)(const struct pl_arguments *arguments))
{
    struct pl_arguments arguments;
    struct pl_error error;
    const enum pl_exit status = pl_arguments_parse(syntax, argc, argv, &arguments, &error)
                                    ? action(&arguments)
                                    : pl_usage_error(command, "%s", error.message);
    pl_arguments_free(&arguments);
    return status;
}
