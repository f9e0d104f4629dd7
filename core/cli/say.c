/* Messages on standard error. */
#include "cli/commands.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pl_say(const char *format, ...)
{
    char line[8 * PL_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c != '\0'; c++) {
        if (((unsigned char)*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7F) {
            *c = '?';
        }
    }
    fprintf(stderr, "pintlab: %s\n", line);
}

int pl_complain(enum pl_exit status, const struct pl_error *error)
{
    pl_say("%s", error->message);
    return (int)status;
}

int pl_misuse(const char *command, const char *format, ...)
{
    char mistake[PL_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(mistake, sizeof mistake, format, arguments);
    va_end(arguments);
    pl_say("%s\nSee 'pintlab %s --help'.", mistake, command);
    return PL_EXIT_BAD_INPUT;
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
