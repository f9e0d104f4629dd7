#include "input/events.h"

#include "base/memory.h"

#include <string.h>

#define QUOTE "put the value in quotes"

/* By a part of libyaml's message. */
static const struct {
    const char *problem, *cure;
} cures[] = {
    {"mapping values are not allowed", "write one 'key: value' a line, lined up with its "
                                       "neighbours; if the value holds ': ', " QUOTE},
    {"could not find expected ':'", "write 'key: value', with a space after the colon"},
    {"expected ',' or ']'", "close the list with ']'; if an item holds one of [ ] { } : ?, " QUOTE},
    {"expected ',' or '}'", "close the mapping with '}', and put a comma between its entries"},
    {"expected key", "line up the keys that belong together, and put a list in [ ]"},
    {"expected '-' indicator", "line up the items of the list"},
    {"sequence entries are not allowed", "start a list on a new line, or write it as [a, b]"},
    {"expected node content", "remove the comma or bracket too many, or close the one left open"},
    {"end of stream", "close the quotes"},
    {"escape", "write a text with backslashes in single quotes"},
    {"hexdecimal", "write a text with backslashes in single quotes"},
    {"control characters", "remove it, and save the file as plain text"},
    {"<document start>", "line up the keys, and remove what follows the end of the document"},
};

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static struct pl_place place_of(const struct pl_events *events, yaml_mark_t mark)
{
    return (struct pl_place){events->source, events->has_lines ? (unsigned)mark.line + 1 : 0,
                             (unsigned)mark.column + 1};
}

struct pl_place pl_events_place(const struct pl_events *events)
{
    return place_of(events, events->event.start_mark);
}

bool pl_events_open(struct pl_events *events, const char *source, bool has_lines, char *text,
                    struct pl_error *error)
{
    *events = (struct pl_events){.source = source, .has_lines = has_lines, .text = text};
    yaml_mark_t mark = {0};
    for (char *line = text; *line != '\0'; line += next_line(line) - line, mark.line++) {
        const size_t blank = strspn(line, " \t");
        if (strchr("#\n", line[blank]) != NULL) { /* such tabs indent nothing */
            memset(line, ' ', blank);
        }
        if (strncmp(line, "```", 3) == 0) { /* a code fence, copied with an example */
            *line = '#';
        }
        if (strncmp(line, "%TAG", 4) == 0) { /* libyaml takes quadratic time over these */
            const struct pl_node at = {.place = place_of(events, mark)};
            return PL_FAIL_AT(&at, error, "tags have no meaning here; remove this line");
        }
    }
    PL_REQUIRE(yaml_parser_initialize(&events->parser), error, "out of memory");
    yaml_parser_set_encoding(&events->parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&events->parser, (const unsigned char *)text, strlen(text));
    return true;
}

void pl_events_close(struct pl_events *events)
{
    yaml_event_delete(&events->event);
    yaml_parser_delete(&events->parser);
}

/* Where the mistake is, which is not always where libyaml gave up. */
static yaml_mark_t mark_of_error(const struct pl_events *events)
{
    const yaml_parser_t *parser = &events->parser;
    if (parser->error == YAML_READER_ERROR) {
        yaml_mark_t mark = {0};
        for (size_t i = 0; i < parser->problem_offset && events->text[i] != '\0'; i++) {
            mark.line += events->text[i] == '\n';
            mark.column = events->text[i] == '\n' ? 0 : mark.column + 1;
        }
        return mark;
    }
    const char *context = parser->context != NULL ? parser->context : "";
    const bool left_open = strstr(context, "simple key") || strstr(context, "quoted scalar") ||
                           strstr(context, "flow sequence") || strstr(context, "flow mapping");
    return left_open ? parser->context_mark : parser->problem_mark;
}

static bool explain(const struct pl_events *events, struct pl_error *error)
{
    PL_REQUIRE(events->parser.error != YAML_MEMORY_ERROR, error, "out of memory");
    const yaml_mark_t mark = mark_of_error(events);
    const struct pl_node at = {.place = place_of(events, mark)};
    const char *line = events->text;
    for (size_t i = 0; i < mark.line; i++) {
        line = next_line(line);
    }
    line += strspn(line, " -");
    PL_REQUIRE_AT(*line != '\t', &at, error, "this line is indented with a tab; use spaces");

    const char *problem = events->parser.problem;
    const char *cure = "if the value starts with one of * & ! | > % @ `, " QUOTE;
    for (size_t i = 0; i < PL_COUNT(cures); i++) {
        cure = strstr(problem, cures[i].problem) != NULL ? cures[i].cure : cure;
    }
    size_t shown = 0;
    while (shown < 60 && line[shown] >= ' ' && line[shown] <= '~') {
        shown++;
    }
    return PL_FAIL_AT(&at, error, "cannot read '%.*s' as YAML (%s); %s", (int)shown, line, problem,
                      cure);
}

bool pl_events_next(struct pl_events *events, struct pl_error *error)
{
    yaml_event_delete(&events->event);
    return yaml_parser_parse(&events->parser, &events->event) || explain(events, error);
}
