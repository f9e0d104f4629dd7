#include "runner/log.h"

#include <stdarg.h>
#include <stdio.h>

void pl_log(const char *format, ...)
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

enum pl_exit pl_log_error(enum pl_exit status, const struct pl_error *error)
{
    pl_log("%s", error->message);
    return status;
}
