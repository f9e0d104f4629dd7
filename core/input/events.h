/* libyaml's events, with its errors put in the user's terms. */
#ifndef PINTLAB_INPUT_EVENTS_H
#define PINTLAB_INPUT_EVENTS_H

#include "input/node.h"

#include <yaml.h>

struct pl_events {
    const char *source;
    bool has_lines;
    const char *text;
    yaml_parser_t parser;
    yaml_event_t event; /* the current one */
};

/* Borrows `source` and `text`, and may blank out parts of the latter. Close it in any case. */
bool pl_events_open(struct pl_events *events, const char *source, bool has_lines, char *text,
                    struct pl_error *error);
void pl_events_close(struct pl_events *events);

bool pl_events_next(struct pl_events *events, struct pl_error *error);

/* Where the current event starts. */
struct pl_place pl_events_place(const struct pl_events *events);

#endif
