#include "base/messages.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { STRINGS = 5 }; /* of an entry */

size_t pl_line_size(const char *lines)
{
    const size_t length = strcspn(lines, "\n");
    return length + (lines[length] == '\n');
}

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

/* "Try a, b, or c." */
static void word_choices(const char *choices, char *cure)
{
    pl_message_add(cure, "Try");
    for (const char *choice = choices; *choice != '\0'; choice += pl_line_size(choice)) {
        const size_t size = pl_line_size(choice);
        const bool is_last = choice[size] == '\0';
        pl_message_add(cure, "%s%.*s%s", is_last && choice > choices ? "or " : "", (int)size - 1,
                       choice, is_last ? "." : ",");
    }
}

void pl_messages_put(struct pl_messages *list, struct pl_message message)
{
    const char *choices = or_empty(message.choices);
    char worded[PL_MESSAGE_SIZE] = "";
    word_choices(choices, worded);
    const char *cure = *choices != '\0' ? worded : or_empty(message.cure);
    const char *const strings[STRINGS] = {message.code, or_empty(message.summary), message.text,
                                          cure, choices};
    size_t used = list->used;
    for (size_t i = 0; i < STRINGS; i++) {
        const size_t size = strlen(strings[i]) + 1;
        if (size > sizeof list->strings - used) {
            return;
        }
        memcpy(list->strings + used, strings[i], size);
        used += size;
    }
    list->used = used;
    list->count++;
    pl_message_add(list->joined, "%s%s%s", message.text, *cure != '\0' ? " " : "", cure);
}

void pl_messages_add(struct pl_messages *list, struct pl_message message, const char *format, ...)
{
    char text[PL_MESSAGE_SIZE + 1]; /* one more, so that pl_message_add marks where it cuts */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message.text = text;
    pl_messages_put(list, message);
}

void pl_messages_append(struct pl_messages *list, const struct pl_messages *more)
{
    for (size_t i = 0; i < more->count; i++) {
        pl_messages_put(list, pl_messages_at(more, i));
    }
}

struct pl_message pl_messages_at(const struct pl_messages *list, size_t index)
{
    const char *strings[STRINGS] = {NULL};
    const char *next = list->strings;
    for (size_t i = 0; i < STRINGS * (index + 1); i++) {
        strings[i % STRINGS] = next;
        next += strlen(next) + 1;
    }
    return (struct pl_message){strings[0], strings[1], strings[2], strings[3], strings[4]};
}
