/* Errors. The library neither prints nor exits: a function that can fail returns false or NULL
 * and leaves a whole sentence in its last argument. */
#ifndef PINTLAB_BASE_ERROR_H
#define PINTLAB_BASE_ERROR_H

#include <stdarg.h>
#include <stdbool.h>

#define PL_PRINTF(format_index, first_index)                                                       \
    __attribute__((format(printf, format_index, first_index)))

enum { PL_MESSAGE_SIZE = 1024 };

struct pl_error {
    const char *key;    /* the experiment key at fault, a static string; or NULL */
    const char *option; /* the plugin's option at fault, as the plugin names it; or NULL */
    char message[PL_MESSAGE_SIZE];
};

void pl_error_set(struct pl_error *error, const char *key, const char *format, ...) PL_PRINTF(3, 4);
void pl_error_vset(struct pl_error *error, const char *key, const char *format, va_list arguments)
    PL_PRINTF(3, 0);

/* Puts context in front of the message. */
void pl_error_prefix(struct pl_error *error, const char *format, ...) PL_PRINTF(2, 3);

/* Adds a sentence to the warnings in `message`, which has room for PL_MESSAGE_SIZE bytes. */
void pl_message_add(char *message, const char *format, ...) PL_PRINTF(2, 3);

/* Expressions that set the error and are false: `return PL_FAIL(error, "...")`. */
#define PL_FAIL_KEY(error, key, ...) (pl_error_set(error, key, __VA_ARGS__), false)
#define PL_FAIL(error, ...) PL_FAIL_KEY(error, (const char *)0, __VA_ARGS__)

/* Statements that return false with the message unless the condition holds. */
#define PL_REQUIRE_KEY(condition, error, key, ...)                                                 \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            return PL_FAIL_KEY(error, key, __VA_ARGS__);                                           \
        }                                                                                          \
    } while (0)
#define PL_REQUIRE(condition, error, ...)                                                          \
    PL_REQUIRE_KEY(condition, error, (const char *)0, __VA_ARGS__)

#endif
