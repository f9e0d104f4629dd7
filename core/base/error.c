#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Appends to a message. One that is too long ends in "...", on a whole UTF-8 character. */
static void PL_PRINTF(2, 0) append(char *message, const char *format, va_list arguments)
{
    const size_t used = strlen(message);
    const int wanted = vsnprintf(message + used, PL_MESSAGE_SIZE - used, format, arguments);
    if (wanted > 0 && used + (size_t)wanted >= PL_MESSAGE_SIZE) {
        size_t end = PL_MESSAGE_SIZE - sizeof "...";
        while (end > 0 && ((unsigned char)message[end] & 0xC0) == 0x80) {
            end--;
        }
        memcpy(message + end, "...", sizeof "...");
    }
}

static void PL_PRINTF(2, 3) append_text(char *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(message, format, arguments);
    va_end(arguments);
}

void pl_error_vset(struct pl_error *error, const char *key, const char *format, va_list arguments)
{
    struct pl_error fresh = {.key = key}; /* an argument may point into the old message */
    append(fresh.message, format, arguments);
    *error = fresh;
}

void pl_error_set(struct pl_error *error, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    pl_error_vset(error, key, format, arguments);
    va_end(arguments);
}

void pl_error_prefix(struct pl_error *error, const char *format, ...)
{
    struct pl_error fresh = {.key = error->key, .option = error->option};
    va_list arguments;
    va_start(arguments, format);
    append(fresh.message, format, arguments);
    va_end(arguments);
    append_text(fresh.message, "%s", error->message);
    *error = fresh;
}

void pl_message_add(char *message, const char *format, ...)
{
    if (message[0] != '\0') {
        append_text(message, " ");
    }
    va_list arguments;
    va_start(arguments, format);
    append(message, format, arguments);
    va_end(arguments);
}
