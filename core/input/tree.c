/* An alias shares its anchor's node, so nothing is ever expanded. What the expansion would take is
 * counted all the same, since whoever walks the tree pays for it. */
#include "input/tree.h"

#include "input/document.h"
#include "input/mapping.h"

#include <search.h>
#include <stdint.h>
#include <string.h>

#define DIGITS "0123456789"

enum { LEAST_NODE_BYTES = 16, MERGED_BYTES = 8 };

struct anchor {
    const char *name;
    struct pl_node *node;
    size_t bytes, height;
};

struct builder {
    struct pl_events *events;
    struct pl_arena **arena;
    struct pl_error *error;
    void *anchors; /* a tsearch tree */
    size_t bytes, max_bytes;
    size_t deepest;     /* the greatest depth within the node that is being read */
    size_t after_digit; /* where a number's decimals would start, had it a decimal comma */
};

static bool build(struct builder *builder, size_t depth, const struct pl_node **result);

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct anchor *)a)->name, ((const struct anchor *)b)->name);
}

static void leave_to_arena(void *anchor)
{
    (void)anchor;
}

static bool spend(struct builder *builder, const struct pl_node *at, size_t bytes, size_t depth)
{
    builder->bytes += bytes;
    builder->deepest = depth > builder->deepest ? depth : builder->deepest;
    PL_REQUIRE_AT(depth <= PL_MAX_NESTING, at, builder->error,
                  "this is nested too deeply; the limit is %d levels", PL_MAX_NESTING);
    PL_REQUIRE_AT(builder->bytes <= builder->max_bytes, at, builder->error,
                  "this is too large; with all aliases expanded, the limit is %zu values and "
                  "%zu MiB",
                  builder->max_bytes / LEAST_NODE_BYTES, builder->max_bytes >> 20);
    return true;
}

static bool follow_alias(struct builder *builder, size_t depth, const struct pl_node **result)
{
    const struct pl_node at = {.place = pl_events_place(builder->events)};
    const struct anchor wanted = {.name = (const char *)builder->events->event.data.alias.anchor};
    struct anchor *const *found = tfind(&wanted, &builder->anchors, by_name);
    PL_REQUIRE_AT(found != NULL, &at, builder->error,
                  "the alias *%.100s has no anchor before it; put &%.100s on an earlier value, or "
                  "put this one in quotes",
                  wanted.name, wanted.name);
    (*found)->node->aliased = true;
    *result = (*found)->node;
    return spend(builder, &at, (*found)->bytes, depth + (*found)->height);
}

static bool set_anchor(struct builder *builder, const struct anchor *anchor)
{
    struct anchor *kept = pl_arena_allocate(builder->arena, 1, sizeof *kept, builder->error);
    if (kept == NULL) {
        return false;
    }
    *kept = *anchor;
    struct anchor *const *found = tsearch(kept, &builder->anchors, by_name);
    PL_REQUIRE(found != NULL, builder->error, "out of memory");
    **found = *anchor; /* a name that is used again stands for the later value */
    return true;
}

static bool read_scalar(struct builder *builder, struct pl_node *node)
{
    const yaml_event_t *event = &builder->events->event;
    const char *text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    PL_REQUIRE_AT(strlen(text) == length, node, builder->error,
                  "a text cannot hold a zero byte; write backslashes in single quotes");
    node->plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    const bool folded = node->plain && event->end_mark.line > event->start_mark.line;
    PL_REQUIRE_AT(!folded || strstr(text, " - ") == NULL, node, builder->error,
                  "'%.100s' runs on over lines, like a list that lacks its first '- '; start the "
                  "list on a new line, or put the value in quotes",
                  text);
    node->tight = event->start_mark.index == builder->after_digit && strspn(text, DIGITS) > 0;
    if (node->plain && length > 0 && strchr(DIGITS, text[length - 1]) != NULL) {
        builder->after_digit = event->end_mark.index + 1;
    }
    node->text = pl_arena_format(builder->arena, builder->error, "%s", text);
    return node->text != NULL &&
           spend(builder, node, length > LEAST_NODE_BYTES ? length - LEAST_NODE_BYTES : 0, 0);
}

/* Within [ ] and { }, a comma ends a value even inside parentheses. */
static bool check_whole(const struct pl_node *node, const struct pl_node *key,
                        struct pl_error *error)
{
    ptrdiff_t open = 0;
    for (const char *c = node->text; node->plain && *c != '\0'; c++) {
        open += (*c == '(') - (*c == ')');
    }
    PL_REQUIRE_AT(open <= 0, node, error,
                  "%.100s%s'%.100s' lacks its ')'; within [ ] or { }, put a value that has a "
                  "comma in quotes",
                  key != NULL ? key->text : "", key != NULL ? ": " : "", node->text);
    return true;
}

/* In { }, an entry without a value comes from a comma that has cut another entry in two. */
static bool check_entry(const struct pl_node *mapping, struct pl_error *error)
{
    const size_t last = mapping->count - 1;
    const struct pl_node *key = mapping->keys[last];
    const struct pl_node *value = mapping->items[last];
    if (!value->plain || value->text[0] != '\0') {
        return true;
    }
    if (key->tight && last > 0) {
        const struct pl_node *before = mapping->items[last - 1];
        const bool thousands = strspn(key->text, DIGITS) == 3 && before->text[0] != '0';
        return PL_FAIL_AT(before, error,
                          "%.100s: '%.100s,%.100s' has a comma; write %.100s.%.100s%s",
                          mapping->keys[last - 1]->text, before->text, key->text, before->text,
                          key->text, thousands ? ", or leave it out if it marks thousands" : "");
    }
    return PL_FAIL_AT(key, error,
                      "'%.100s' has no value; write 'key: value' with a space after the colon, and "
                      "within { } put a value that has a comma in quotes",
                      key->text);
}

/* Reads the next node onto the end of an array. */
static bool append(struct builder *builder, size_t depth, const struct pl_node ***nodes,
                   size_t count)
{
    *nodes = pl_arena_extend(builder->arena, *nodes, count, sizeof(const struct pl_node *),
                             builder->error);
    return *nodes != NULL && build(builder, depth, &(*nodes)[count]);
}

static bool read_collection(struct builder *builder, size_t depth, struct pl_node *node)
{
    const yaml_event_t *event = &builder->events->event;
    struct pl_error *error = builder->error;
    const bool mapping = event->type == YAML_MAPPING_START_EVENT;
    const bool flow = mapping ? event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                              : event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    node->kind = mapping ? PL_NODE_MAPPING : PL_NODE_LIST;
    const struct pl_node **keys = NULL;
    const struct pl_node **items = NULL;
    for (size_t i = 0; pl_events_next(builder->events, error); i++) {
        if (event->type == YAML_MAPPING_END_EVENT || event->type == YAML_SEQUENCE_END_EVENT) {
            /* Merged entries are sorted again in each mapping, so they cost a little more. */
            return !mapping || (pl_mapping_settle(node, builder->arena, error) &&
                                spend(builder, node,
                                      node->count > i ? MERGED_BYTES * (node->count - i) : 0, 0));
        }
        if (mapping &&
            !(append(builder, depth + 1, &keys, i) && pl_events_next(builder->events, error))) {
            return false;
        }
        PL_REQUIRE_AT(!mapping || keys[i]->kind == PL_NODE_SCALAR, keys[i], error,
                      "a key must be one word; write 'key: value'");
        if (!append(builder, depth + 1, &items, i)) {
            return false;
        }
        node->keys = keys;
        node->items = items;
        node->count = i + 1;
        if (flow && !(check_whole(items[i], mapping ? keys[i] : NULL, error) &&
                      (!mapping || check_entry(node, error)))) {
            return false;
        }
    }
    return false;
}

static void find_properties(const yaml_event_t *event, const char **anchor, const char **tag)
{
    if (event->type == YAML_SCALAR_EVENT) {
        *anchor = (const char *)event->data.scalar.anchor;
        *tag = (const char *)event->data.scalar.tag;
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        *anchor = (const char *)event->data.sequence_start.anchor;
        *tag = (const char *)event->data.sequence_start.tag;
    } else {
        *anchor = (const char *)event->data.mapping_start.anchor;
        *tag = (const char *)event->data.mapping_start.tag;
    }
}

/* Reads the node that the current event starts. */
static bool build(struct builder *builder, size_t depth, const struct pl_node **result)
{
    static const char standard_tags[] = "tag:yaml.org,2002:";
    const yaml_event_t *event = &builder->events->event;
    if (event->type == YAML_ALIAS_EVENT) {
        return follow_alias(builder, depth, result);
    }
    struct pl_node *node = pl_arena_allocate(builder->arena, 1, sizeof *node, builder->error);
    if (node == NULL) {
        return false;
    }
    *node = (struct pl_node){.place = pl_events_place(builder->events), .text = ""};
    *result = node;
    const char *name;
    const char *tag;
    find_properties(event, &name, &tag);
    PL_REQUIRE_AT(tag == NULL || strncmp(tag, standard_tags, sizeof standard_tags - 1) == 0, node,
                  builder->error, "the tag '%.100s' has no meaning here; put the value in quotes",
                  tag);
    if (name != NULL) {
        name = pl_arena_format(builder->arena, builder->error, "%s", name);
        if (name == NULL) {
            return false;
        }
    }
    const size_t bytes = builder->bytes;
    const size_t deepest = builder->deepest;
    builder->deepest = 0;
    if (!spend(builder, node, LEAST_NODE_BYTES, depth) ||
        !(event->type == YAML_SCALAR_EVENT ? read_scalar(builder, node)
                                           : read_collection(builder, depth, node))) {
        return false;
    }
    const struct anchor anchor = {name, node, builder->bytes - bytes, builder->deepest - depth};
    return spend(builder, node, 0, deepest) && (name == NULL || set_anchor(builder, &anchor));
}

/* Empty documents, as a stray --- makes them, do not count. */
static bool read_stream(struct builder *builder, const struct pl_node **root)
{
    struct pl_events *events = builder->events;
    while (pl_events_next(events, builder->error)) {
        if (events->event.type == YAML_STREAM_END_EVENT) {
            return true;
        }
        if (events->event.type != YAML_DOCUMENT_START_EVENT) {
            continue;
        }
        const struct pl_node start = {.place = pl_events_place(events)};
        const struct pl_node *node;
        if (!pl_events_next(events, builder->error) || !build(builder, 1, &node)) {
            return false;
        }
        if (!node->plain || node->text[0] != '\0') {
            PL_REQUIRE_AT(*root == NULL, &start, builder->error,
                          "a second document starts here; remove the '---', or move what follows "
                          "to a file of its own");
            *root = node;
        }
    }
    return false;
}

bool pl_tree_build(struct pl_events *events, size_t max_bytes, struct pl_arena **arena,
                   const struct pl_node **root, struct pl_error *error)
{
    struct builder builder = {events, arena, error, .max_bytes = max_bytes,
                              .after_digit = SIZE_MAX};
    *root = NULL;
    const bool built = read_stream(&builder, root);
    tdestroy(builder.anchors, leave_to_arena);
    return built;
}
