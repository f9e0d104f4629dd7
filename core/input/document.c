#include "input/document.h"

#include "base/memory.h"
#include "input/encoding.h"
#include "input/tree.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define BLANK " \t\n"

struct pl_document {
    struct pl_arena *arena;
    const struct pl_node *root;
    struct pl_node whole; /* stands for the source, in messages */
};

static bool too_large(size_t max_bytes, struct pl_error *error)
{
    return PL_FAIL(error, "this is too large; the limit is %zu MiB", max_bytes >> 20);
}

/* Reads one byte past the limit at most. The caller frees `bytes` in any case. */
static bool read_all(FILE *file, size_t max_bytes, char **bytes, size_t *size,
                     struct pl_error *error)
{
    struct stat status;
    const bool sized = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
    if (sized && (size_t)status.st_size > max_bytes) {
        return too_large(max_bytes, error);
    }
    const size_t room = (sized && status.st_size > 0 ? (size_t)status.st_size : max_bytes) + 1;
    *bytes = malloc(room);
    PL_REQUIRE(*bytes != NULL, error, "out of memory");
    *size = fread(*bytes, 1, room, file);
    PL_REQUIRE(!ferror(file), error, "cannot read it: %s", strerror(errno));
    PL_REQUIRE(*size < room || *size > max_bytes, error, "it is still being written; try again");
    return true;
}

struct pl_document *pl_document_load(const char *path, size_t max_bytes, struct pl_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        pl_error_set(error, NULL, "%s: cannot open it: %s", path, strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    size_t size = 0;
    struct pl_document *document = NULL;
    if (read_all(file, max_bytes, &bytes, &size, error)) {
        document = pl_document_parse(path, bytes, size, max_bytes, error);
    } else {
        pl_error_prefix(error, "%s: ", path);
    }
    free(bytes);
    fclose(file);
    return document;
}

static bool read_yaml(struct pl_document *document, bool has_lines, char *text, size_t max_bytes,
                      struct pl_error *error)
{
    struct pl_events events;
    const bool read =
        pl_events_open(&events, document->whole.place.source, has_lines, text, error) &&
        pl_tree_build(&events, max_bytes, &document->arena, &document->root, error);
    pl_events_close(&events);
    const struct pl_node start = {.place = {document->whole.place.source, has_lines, 1}};
    PL_REQUIRE_AT(!read || document->root != NULL, &start, error,
                  "this is empty; write one 'key: value' a line");
    return read;
}

static char *trim(char *text)
{
    text += strspn(text, BLANK);
    for (char *end = text + strlen(text); end > text && strchr(BLANK, end[-1]) != NULL; end--) {
        end[-1] = '\0';
    }
    return text;
}

/* The shell has taken the quotes off, so a value that is no list, mapping or quoted text stands
 * as it is: YAML would cut it at " #", and split it at ": ". */
static bool read_assignment(struct pl_document *document, char *text, struct pl_error *error)
{
    char *value = strchr(text, '=');
    PL_REQUIRE_AT(value != NULL, &document->whole, error, "write this as key=value");
    *value = '\0';
    value = trim(value + 1);
    struct assignment {
        struct pl_node mapping, key, value;
        const struct pl_node *entry[2];
    } *nodes = pl_arena_allocate(&document->arena, 1, sizeof *nodes, error);
    if (nodes == NULL) {
        return false;
    }
    const struct pl_place place = document->whole.place;
    *nodes = (struct assignment){
        {PL_NODE_MAPPING, .place = place, .text = "", .count = 1, .keys = &nodes->entry[0],
         .items = &nodes->entry[1]},
        {.place = place, .text = pl_arena_format(&document->arena, error, "%s", trim(text))},
        {.plain = true,
         .place = place,
         .text = pl_arena_format(&document->arena, error, "%s", value)},
        {&nodes->key, &nodes->value}};
    if (strspn(value, "[{\"'") > 0 || strchr(value, '\n') != NULL) {
        if (!read_yaml(document, false, value, PL_MAX_DOCUMENT_BYTES, error)) {
            return false;
        }
        nodes->entry[1] = document->root;
    }
    document->root = &nodes->mapping;
    return nodes->key.text != NULL && nodes->value.text != NULL;
}

static struct pl_document *create(const char *source, bool is_file, const char *bytes, size_t size,
                                  size_t max_bytes, struct pl_error *error)
{
    struct pl_document *document = pl_allocate(1, sizeof *document, error);
    if (document == NULL) {
        return NULL;
    }
    document->whole.place.source = pl_arena_format(&document->arena, error, "%s", source);
    char *text = NULL;
    if (document->whole.place.source != NULL &&
        (size <= max_bytes || too_large(max_bytes, error))) {
        text = pl_decode(bytes, size, error);
    }
    if (text == NULL) {
        pl_error_prefix(error, "%s: ", source);
    }
    if (text == NULL || !(is_file ? read_yaml(document, true, text, max_bytes, error)
                                  : read_assignment(document, text, error))) {
        pl_document_destroy(document);
        document = NULL;
    }
    free(text);
    return document;
}

struct pl_document *pl_document_parse(const char *source, const char *bytes, size_t size,
                                      size_t max_bytes, struct pl_error *error)
{
    return create(source, true, bytes, size, max_bytes, error);
}

struct pl_document *pl_document_assignment(const char *assignment, struct pl_error *error)
{
    char source[64];
    const size_t size = strlen(assignment);
    const size_t shown = size < sizeof source ? size : strcspn(assignment, "=") + 1;
    snprintf(source, sizeof source, "%.*s%s", (int)(shown < sizeof source ? shown : sizeof source),
             assignment, shown < size ? "..." : "");
    return create(source, false, assignment, size, PL_MAX_DOCUMENT_BYTES, error);
}

void pl_document_destroy(struct pl_document *document)
{
    if (document != NULL) {
        pl_arena_destroy(document->arena);
        free(document);
    }
}

const struct pl_node *pl_document_root(const struct pl_document *document)
{
    return document->root;
}
