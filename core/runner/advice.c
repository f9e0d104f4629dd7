#include "runner/advice.h"

#include "base/memory.h"
#include "runner/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The runs that have one cause, and a cure in common. */
struct pl_paragraph {
    struct pl_messages first; /* only the entry of the first of them */
    size_t runs;
    bool texts_differ;
    char keys[PL_MESSAGE_SIZE], choices[PL_MESSAGE_SIZE]; /* the lines that all the runs have */
};

/* Whether `lines` has the one that starts at `line`. Every line ends in '\n'. */
static bool has_line(const char *lines, const char *line)
{
    for (; *lines != '\0'; lines += pl_line_size(lines)) {
        if (strncmp(lines, line, pl_line_size(line)) == 0) {
            return true;
        }
    }
    return false;
}

/* Removes the lines that `others` lacks, and says whether any are left. */
static bool keep_shared(char *lines, const char *others)
{
    char *end = lines;
    for (const char *line = lines; *line != '\0';) {
        const size_t size = pl_line_size(line);
        if (has_line(others, line)) {
            memmove(end, line, size);
            end += size;
        }
        line += size;
    }
    *end = '\0';
    return end > lines;
}

static bool belongs(const struct pl_paragraph *paragraph, struct pl_message message)
{
    const struct pl_message first = pl_messages_at(&paragraph->first, 0);
    char choices[PL_MESSAGE_SIZE];
    memcpy(choices, paragraph->choices, sizeof choices);
    return strcmp(first.code, message.code) == 0 && strcmp(first.summary, message.summary) == 0 &&
           (*first.summary != '\0' || strcmp(first.text, message.text) == 0) &&
           (strcmp(first.cure, message.cure) == 0 || keep_shared(choices, message.choices));
}

/* Finds the message's paragraph, or starts one. `found` is `count` if there is no room. */
static bool find_paragraph(struct pl_advice *advice, const char *keys, struct pl_message message,
                           size_t *found, struct pl_error *error)
{
    for (*found = 0; *found < advice->count; ++*found) {
        if (belongs(advice->paragraphs[*found], message)) {
            return true;
        }
    }
    if (advice->count == PL_MAX_PARAGRAPHS) {
        return true;
    }
    struct pl_paragraph *paragraph = pl_allocate(1, sizeof *paragraph, error);
    if (paragraph == NULL) {
        return false;
    }
    pl_messages_put(&paragraph->first, message);
    snprintf(paragraph->keys, sizeof paragraph->keys, "%s", keys);
    snprintf(paragraph->choices, sizeof paragraph->choices, "%s", message.choices);
    advice->paragraphs[advice->count++] = paragraph;
    return true;
}

bool pl_advice_add(struct pl_advice *advice, const char *keys, const struct pl_messages *messages,
                   struct pl_error *error)
{
    /* A run may have one cause on several levels, and counts once. */
    bool counted[PL_MAX_PARAGRAPHS] = {false};
    for (size_t i = 0; i < messages->count; i++) {
        const struct pl_message message = pl_messages_at(messages, i);
        size_t found = 0;
        if (!find_paragraph(advice, keys, message, &found, error)) {
            return false;
        }
        if (found < advice->count) {
            struct pl_paragraph *paragraph = advice->paragraphs[found];
            paragraph->runs += !counted[found];
            counted[found] = true;
            paragraph->texts_differ |=
                strcmp(pl_messages_at(&paragraph->first, 0).text, message.text) != 0;
            (void)keep_shared(paragraph->keys, keys);
            (void)keep_shared(paragraph->choices, message.choices);
        }
    }
    return true;
}

/* "coarse=rediscretize m=4, 5 runs:" */
static void name_runs(const struct pl_paragraph *paragraph, size_t total, char *text)
{
    if (paragraph->runs == total) {
        pl_message_add(text, "all %zu runs:", total);
        return;
    }
    for (const char *key = paragraph->keys; *key != '\0'; key += pl_line_size(key)) {
        const size_t size = pl_line_size(key);
        pl_message_add(text, "%.*s%s", (int)size - 1, key, key[size] == '\0' ? "," : "");
    }
    pl_message_add(text, "%zu run%s:", paragraph->runs, paragraph->runs == 1 ? "" : "s");
}

void pl_advice_log(const struct pl_advice *advice, const char *opening, size_t total)
{
    for (size_t i = 0; i < advice->count; i++) {
        const struct pl_paragraph *paragraph = advice->paragraphs[i];
        struct pl_message message = pl_messages_at(&paragraph->first, 0);
        message.text = paragraph->texts_differ ? message.summary : message.text;
        message.choices = paragraph->choices;
        struct pl_messages shared = {0};
        if (total > 1) {
            name_runs(paragraph, total, shared.joined);
        }
        pl_messages_put(&shared, message);
        pl_log_wrapped(opening, shared.joined);
    }
}

void pl_advice_free(struct pl_advice *advice)
{
    for (size_t i = 0; i < advice->count; i++) {
        free(advice->paragraphs[i]);
    }
    *advice = (struct pl_advice){0};
}
