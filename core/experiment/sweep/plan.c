/* From the file and the overrides to axes. */
#include "experiment/sweep/plan.h"

#include "base/memory.h"
#include "base/names.h"
#include "input/mapping.h"
#include "input/ranges.h"

#include <string.h>

enum { MAX_TEXT_BYTES = 1 << 14 };

static const char cases_key[] = "cases";

const char *pl_option_name(const char *key)
{
    for (const char *prefix = PL_OPTION_PREFIX; *prefix != '\0'; prefix++, key++) {
        if (pl_name_fold(*key) != *prefix) {
            return NULL;
        }
    }
    return *key != '\0' ? key : NULL;
}

size_t pl_plan_find(const struct pl_plan *plan, const char *name)
{
    return pl_name_find(name, plan->names, plan->key_count);
}

size_t pl_plan_find_option(const struct pl_plan *plan, const char *name)
{
    size_t id = pl_key_count();
    while (id < plan->key_count && !pl_name_equal(pl_option_name(plan->names[id]), name)) {
        id++;
    }
    return id;
}

static bool holds_keys(const struct pl_node *node)
{
    const char *first = node->kind == PL_NODE_MAPPING && node->count > 0 ? node->keys[0]->text : "";
    return pl_key_find(first) != pl_key_count() || pl_option_name(first) != NULL;
}

/* An unknown key is allowed if it only holds a YAML anchor that aliases use; `anchored` is its
 * value then. So that no misspelt key passes, it must resemble no known key, or its value must be a
 * mapping of keys. */
static bool check_unknown(const struct pl_plan *plan, const struct pl_node *key,
                          const struct pl_node *anchored, struct pl_error *error)
{
    const char *names[PL_MAX_KEYS + 2 + PL_REPORT_KEY_COUNT];
    size_t count = pl_key_count();
    memcpy(names, plan->names, count * sizeof *names);
    names[count++] = PL_OPTION_PREFIX "NAME";
    names[count++] = cases_key;
    memcpy(names + count, pl_report_keys, sizeof pl_report_keys);
    count += anchored != NULL ? PL_REPORT_DERIVED : PL_REPORT_KEY_COUNT; /* see read_top */
    if (anchored != NULL && (holds_keys(anchored) || pl_nearest(key->text, names, count) == NULL)) {
        return true;
    }
    PL_REQUIRE_AT(strpbrk(key->text, ":=") == NULL, key, error,
                  "unknown key '%.100s'; write 'key: value', with a space after the colon",
                  key->text);
    const char *advice = pl_key_advice(key->text);
    PL_REQUIRE_AT(advice == NULL, key, error, "unknown key '%s'; %s", key->text, advice);
    return pl_node_unknown_key(key, names, count, error);
}

static bool add_option(struct pl_plan *plan, const struct pl_node *key, struct pl_error *error)
{
    PL_REQUIRE_AT(plan->key_count < pl_key_count() + PL_MAX_OPTIONS, key, error,
                  "there are too many options; the limit is %d", PL_MAX_OPTIONS);
    plan->names[plan->key_count] =
        pl_arena_format(&plan->arena, error, PL_OPTION_PREFIX "%s", pl_option_name(key->text));
    return plan->names[plan->key_count++] != NULL;
}

static bool make_axis(struct pl_plan *plan, size_t id, const struct pl_node *key,
                      const struct pl_node *written, struct pl_swept_key *axis,
                      struct pl_error *error)
{
    const char *name = plan->names[id];
    const struct pl_key *row = pl_key_at(id); /* NULL for an option */
    if (written->kind == PL_NODE_LIST &&
        !pl_node_check_list(written, name, row != NULL && row->range.whole, error)) {
        return false;
    }
    const struct pl_node **value =
        pl_arena_allocate(&plan->arena, 1, sizeof(const struct pl_node *), error);
    if (value == NULL) {
        return false;
    }
    *value = row != NULL && row->kind == PL_KIND_TEXT
                 ? written
                 : pl_ranges_expand(written, name, &plan->range_room, &plan->arena, error);
    if (*value == NULL) {
        return false;
    }
    const struct pl_items items = pl_node_items(value);
    *axis = (struct pl_swept_key){id, key, written, items.count, items.nodes};
    for (size_t i = 0; i < axis->count; i++) {
        const struct pl_node *item = axis->values[i];
        PL_REQUIRE_AT(!item->plain || item->text[0] != '\0' || id == pl_key_find("label"), key,
                      error, "%s has no value; give it one, or remove the key", name);
        PL_REQUIRE_AT(strlen(item->text) <= MAX_TEXT_BYTES, item, error,
                      "%s is too long; the limit is %d bytes", name, MAX_TEXT_BYTES);
    }
    return true;
}

static struct pl_swept_key *find_axis(const struct pl_block *block, size_t id)
{
    for (size_t i = 0; i < block->count; i++) {
        if (block->axes[i].id == id) {
            return &block->axes[i];
        }
    }
    return NULL;
}

/* Adds entry i of a mapping to a block, unless an override has taken its key. */
static bool add_entry(struct pl_plan *plan, struct pl_block *block,
                      const struct pl_block *overrides, const struct pl_node *mapping, size_t i,
                      struct pl_error *error)
{
    const struct pl_node *key = mapping->keys[i];
    const size_t id = pl_plan_find(plan, key->text);
    if (id == plan->key_count && pl_option_name(key->text) == NULL) {
        const bool anchors = block == &plan->top && mapping->items[i]->aliased;
        return check_unknown(plan, key, anchors ? mapping->items[i] : NULL, error);
    }
    if (id == plan->key_count && !add_option(plan, key, error)) {
        return false;
    }
    if (plan->first_key[id] == NULL) {
        plan->first_key[id] = key;
    }
    const struct pl_swept_key *earlier = find_axis(block, id);
    if (earlier != NULL) {
        return pl_key_given_twice(earlier->key, key, error);
    }
    block->axes =
        pl_arena_extend(&plan->arena, block->axes, block->count, sizeof *block->axes, error);
    if (block->axes == NULL) {
        return false;
    }
    const struct pl_swept_key *override = find_axis(overrides, id);
    struct pl_swept_key *axis = &block->axes[block->count++];
    if (override != NULL) {
        *axis = *override;
        return true;
    }
    return make_axis(plan, id, key, mapping->items[i], axis, error);
}

/* The plan's field for a key that belongs to the whole experiment, such as `cases` or `title`; NULL
 * for any other key. */
static const struct pl_node **section_of(struct pl_plan *plan, const struct pl_node *key)
{
    const size_t index = pl_name_find(key->text, pl_report_keys, PL_REPORT_KEY_COUNT);
    if (index < PL_REPORT_KEY_COUNT) {
        return &plan->report[index];
    }
    return pl_name_equal(key->text, cases_key) ? &plan->case_list : NULL;
}

/* Takes over a document, which may be NULL, and gives its root. */
static const struct pl_node *adopt(struct pl_plan *plan, struct pl_document *document)
{
    if (document == NULL) {
        return NULL;
    }
    plan->documents[plan->document_count++] = document;
    return pl_document_root(document);
}

static bool read_override(struct pl_plan *plan, const char *assignment, struct pl_block *overrides,
                          struct pl_error *error)
{
    const struct pl_node *entry = adopt(plan, pl_document_assignment(assignment, error));
    if (entry == NULL) {
        return false;
    }
    const struct pl_node **section = section_of(plan, entry->keys[0]);
    if (section == NULL) {
        return add_entry(plan, overrides, &(struct pl_block){0}, entry, 0, error);
    }
    if (*section != NULL) {
        return pl_key_given_twice(*section, entry->keys[0], error);
    }
    *section = entry->items[0];
    return true;
}

static bool read_top(struct pl_plan *plan, const struct pl_sweep_source *source,
                     const struct pl_block *overrides, struct pl_error *error)
{
    const char *name = source->path != NULL ? source->path : "experiment";
    const struct pl_node *root =
        adopt(plan, source->bytes != NULL ? pl_document_parse(name, source->bytes, source->size,
                                                              PL_MAX_DOCUMENT_BYTES, error)
                                          : pl_document_load(name, PL_MAX_DOCUMENT_BYTES, error));
    if (root == NULL) {
        return false;
    }
    plan->path = root->place.source;
    PL_REQUIRE_AT(root->kind == PL_NODE_MAPPING, root, error,
                  "an experiment is a mapping; write one 'key: value' a line, with a space after "
                  "the colon");
    for (size_t i = 0; i < root->count; i++) {
        const struct pl_node **section = section_of(plan, root->keys[i]);
        /* Files of release 1.0 may hold an anchor under derived, names or plots, as under any
         * unknown key. */
        for (size_t key = PL_REPORT_DERIVED; root->items[i]->aliased && key < PL_REPORT_KEY_COUNT;
             key++) {
            section = section == &plan->report[key] ? NULL : section;
        }
        if (section == NULL && !add_entry(plan, &plan->top, overrides, root, i, error)) {
            return false;
        }
        if (section != NULL && *section == NULL) {
            *section = root->items[i];
        }
        plan->before_cases = section == &plan->case_list ? plan->top.count : plan->before_cases;
    }
    return true;
}

static bool read_cases(struct pl_plan *plan, const struct pl_block *overrides,
                       struct pl_error *error)
{
    const struct pl_node *list = plan->case_list;
    PL_REQUIRE_AT(list == NULL || list->kind == PL_NODE_LIST, list, error,
                  "cases must be a list; start each case with '- ', as in - {m: 4, nt: 64}");
    if (list != NULL && !pl_node_check_list(list, "cases", true, error)) {
        return false;
    }
    plan->case_count = list != NULL ? list->count : 1;
    plan->cases = pl_arena_allocate(&plan->arena, plan->case_count, sizeof *plan->cases, error);
    for (size_t c = 0; plan->cases != NULL && list != NULL && c < list->count; c++) {
        const struct pl_node *item = list->items[c];
        PL_REQUIRE_AT(item->kind == PL_NODE_MAPPING, item, error,
                      "each of the cases must be a mapping, as in - {m: 4, nt: 64}");
        for (size_t i = 0; i < item->count; i++) {
            PL_REQUIRE_AT(section_of(plan, item->keys[i]) == NULL, item->keys[i], error,
                          "%s belongs to the whole experiment; move it out of the case",
                          item->keys[i]->text);
            if (!add_entry(plan, &plan->cases[c], overrides, item, i, error)) {
                return false;
            }
        }
    }
    return plan->cases != NULL;
}

/* Those that the top level lacks go at its end. */
static bool append_overrides(struct pl_plan *plan, const struct pl_block *overrides,
                             struct pl_error *error)
{
    struct pl_block *top = &plan->top;
    for (size_t i = 0; i < overrides->count; i++) {
        if (find_axis(top, overrides->axes[i].id) == NULL) {
            top->axes =
                pl_arena_extend(&plan->arena, top->axes, top->count, sizeof *top->axes, error);
            if (top->axes == NULL) {
                return false;
            }
            top->axes[top->count++] = overrides->axes[i];
        }
    }
    return true;
}

bool pl_plan_read(const struct pl_sweep_source *source, struct pl_plan *plan,
                  struct pl_error *error)
{
    *plan = (struct pl_plan){.range_room = PL_MAX_RANGE_BYTES, .key_count = pl_key_count()};
    for (size_t id = 0; id < pl_key_count(); id++) {
        plan->names[id] = pl_key_at(id)->name;
    }
    plan->documents = pl_arena_allocate(&plan->arena, source->overrides.count + 1,
                                        sizeof(struct pl_document *), error);
    struct pl_block overrides = {0};
    bool read = plan->documents != NULL;
    for (size_t i = 0; read && i < source->overrides.count; i++) {
        read = read_override(plan, source->overrides.names[i], &overrides, error);
    }
    const bool has_file = source->path != NULL || source->bytes != NULL;
    return read && (!has_file || read_top(plan, source, &overrides, error)) &&
           append_overrides(plan, &overrides, error) && read_cases(plan, &overrides, error) &&
           pl_plan_count(plan, error);
}

void pl_plan_free(struct pl_plan *plan)
{
    for (size_t i = 0; i < plan->document_count; i++) {
        pl_document_destroy(plan->documents[i]);
    }
    pl_arena_destroy(plan->arena);
}
