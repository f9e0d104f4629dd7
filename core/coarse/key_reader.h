/* What a strategy's key gets, whose `read` makes an object of its value: a mapping, a file or a
 * scheme. */
#ifndef PINTLAB_COARSE_KEY_READER_H
#define PINTLAB_COARSE_KEY_READER_H

#include "base/messages.h"
#include "coarse/coarse.h"
#include "input/arena.h"
#include "input/value.h"

struct pl_key_reader {
    const struct pl_node *node; /* as given, or else the key's default; without either, NULL */
    const struct pl_evaluator *evaluator; /* for numbers that name other keys */
    /* A key that names a plugin is read first, so for it these two are not yet filled in. */
    const struct pl_problem *problem;
    const struct pl_timeline *timeline;
    struct pl_arena **arena; /* lasts as long as the run's settings */
    struct pl_messages *warnings;
    struct pl_error *error;

    /* These set the error when they fail. */

    /* Which of the key's `words` the node is. */
    bool (*choice)(const struct pl_key_reader *reader, size_t *index);
    /* The path of the file that the node names, whose contents then count in the run's id.
     * `example` is such a file's usual name, for the error. */
    const char *(*file)(const struct pl_key_reader *reader, const char *example);
    /* The plugin that the node names, whose options the run then has. Without a node, or where
     * the node names the run's own scheme, it is that scheme. */
    const struct pl_scheme *(*scheme)(const struct pl_key_reader *reader);
    /* An object of `size` bytes, zero at first, that the sweep's runs share where they give this
     * key the same `name`. `release` is called on it when the sweep ends. */
    void *(*shared)(const struct pl_key_reader *reader, const char *name, size_t size,
                    void (*release)(void *object));
};

#endif
