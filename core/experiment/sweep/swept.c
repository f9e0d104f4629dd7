/* The swept keys: as few of the cases' keys as tell the cases apart, and then the lists. */
#include "experiment/sweep/layout.h"

#include "base/hash.h"
#include "base/memory.h"

#include <stdlib.h>

static uint64_t hash_node(uint64_t hash, const struct pl_node *node)
{
    hash = pl_hash_text(hash + node->count, node->text);
    for (size_t i = 0; i < node->count; i++) {
        hash = node->kind == PL_NODE_MAPPING ? hash_node(hash, node->keys[i]) : hash;
        hash = hash_node(hash, node->items[i]);
    }
    return hash;
}

/* Adds a key's value to each case's hash, and returns the number of different hashes. `hashes`
 * holds one for each case, followed by as much scratch space. */
static size_t count_distinct(const struct pl_plan *plan, size_t id, uint64_t *hashes)
{
    uint64_t inherited = 0;
    for (size_t i = 0; i < plan->top.count; i++) {
        const struct pl_swept_key *axis = &plan->top.axes[i];
        inherited = axis->id == id ? hash_node(0, axis->values[0]) : inherited;
    }
    uint64_t *sorted = hashes + plan->case_count;
    for (size_t c = 0; c < plan->case_count; c++) {
        uint64_t value = inherited;
        for (size_t i = 0; i < plan->cases[c].count; i++) {
            const struct pl_swept_key *axis = &plan->cases[c].axes[i];
            value = axis->id == id ? hash_node(0, axis->values[0]) : value;
        }
        sorted[c] = hashes[c] = pl_hash_text(hashes[c], "") + value;
    }
    return pl_hashes_distinct(sorted, plan->case_count);
}

static void add_swept(const struct pl_plan *plan, size_t id, struct pl_layout *layout)
{
    if (!layout->is_swept[id]) {
        layout->is_swept[id] = true;
        layout->swept_names[layout->swept.count++] = plan->names[id];
    }
}

/* Marks as swept each single-valued key of the cases that separates cases not yet separated.
 * `label` is tried first. */
static void tell_cases_apart(const struct pl_plan *plan, uint64_t *hashes, struct pl_layout *layout)
{
    size_t candidates[PL_MAX_IDS] = {pl_key_find("label")};
    bool listed[PL_MAX_IDS] = {false};
    listed[candidates[0]] = true;
    size_t count = 1;
    for (size_t c = 0; c < plan->case_count; c++) {
        for (size_t i = 0; i < plan->cases[c].count; i++) {
            const size_t id = plan->cases[c].axes[i].id;
            if (!listed[id]) {
                listed[id] = true;
                candidates[count++] = id;
            }
        }
    }
    size_t different = 1;
    for (size_t i = 0; i < count && different < plan->case_count; i++) {
        const size_t now = layout->most_values[candidates[i]] > 1
                               ? 0
                               : count_distinct(plan, candidates[i], hashes);
        if (now > different) {
            different = now;
            layout->most_values[candidates[i]] = now;
            add_swept(plan, candidates[i], layout);
        }
    }
}

bool pl_layout_find_swept(const struct pl_plan *plan, struct pl_layout *layout,
                          struct pl_error *error)
{
    *layout = (struct pl_layout){.swept.names = layout->swept_names};
    size_t lists[PL_MAX_IDS];
    size_t list_count = 0;
    for (size_t c = 0; c < plan->case_count; c++) {
        const struct pl_swept_key *axes[PL_MAX_IDS];
        const size_t count = pl_plan_axes(plan, c, axes);
        for (size_t i = 0; i < count; i++) {
            size_t *most = &layout->most_values[axes[i]->id];
            if (*most <= 1 && axes[i]->count > 1) {
                lists[list_count++] = axes[i]->id;
            }
            *most = axes[i]->count > *most ? axes[i]->count : *most;
        }
    }
    uint64_t *hashes = pl_allocate(2 * plan->case_count, sizeof *hashes, error);
    if (hashes == NULL) {
        return false;
    }
    tell_cases_apart(plan, hashes, layout);
    free(hashes);
    for (size_t i = 0; i < list_count; i++) {
        add_swept(plan, lists[i], layout);
    }
    return true;
}
