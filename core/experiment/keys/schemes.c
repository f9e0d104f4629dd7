/* The keys scheme, tableau and stencil, and the options that the run's schemes declare. */
#include "experiment/keys/resolver.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_STAGES = 256 }; /* only bounds the memory; the scheme has its own limit */

static bool read_row(struct pl_resolver *resolver, const struct pl_node *row, size_t stages,
                     double *values)
{
    struct pl_error *error = resolver->error;
    if (!pl_node_check_list(row, "a row of the tableau", false, error)) {
        return false;
    }
    PL_REQUIRE_AT(row->count == stages, row, error,
                  "tableau: a has %zu rows, so each row and b need %zu entries, not %zu; write out "
                  "the zeros, and decimals as in 0.5",
                  stages, stages, row->count);
    for (size_t j = 0; j < stages; j++) {
        if (!pl_node_number(row->items[j], "tableau", NULL, &resolver->evaluator, &values[j],
                            error)) {
            return false;
        }
    }
    return true;
}

/* The nodes follow from `a`, so any that are given must agree. `c` is room for them. */
static bool check_nodes(struct pl_resolver *resolver, const struct pl_node *node,
                        const struct pl_tableau *tableau, double *c)
{
    if (!read_row(resolver, node, tableau->stages, c)) {
        return false;
    }
    for (size_t i = 0; i < tableau->stages; i++) {
        double sum = 0;
        for (size_t j = 0; j < tableau->stages; j++) {
            sum += tableau->a[i * tableau->stages + j];
        }
        PL_REQUIRE_AT(fabs(sum - c[i]) <= 1e-8, node->items[i], resolver->error,
                      "tableau: this entry of c is not %s, the sum of its row of a; mend it, or "
                      "leave c out",
                      pl_number_format(sum).text);
    }
    return true;
}

static bool read_tableau(struct pl_resolver *resolver, FILE *text, struct pl_tableau *tableau)
{
    static const char *const parts[] = {"a", "b", "c"};
    const struct pl_node *node = resolver->given[PL_KEY_TABLEAU];
    struct pl_error *error = resolver->error;
    const struct pl_node *a = pl_node_find(node, "a");
    const struct pl_node *b = pl_node_find(node, "b");
    const struct pl_node *c = pl_node_find(node, "c");
    if (!pl_node_check_keys(node, "tableau", parts, PL_COUNT(parts), error)) {
        return false;
    }
    PL_REQUIRE_AT(a != NULL && b != NULL, node, error,
                  "tableau needs both a and b, as in {a: [[0, 0], [1, 0]], b: [1/2, 1/2]}");
    if (!pl_node_check_list(a, "the tableau's a", false, error)) {
        return false;
    }
    const size_t stages = a->count;
    PL_REQUIRE_AT(stages <= MAX_STAGES, a, error, "tableau: %zu stages are too many", stages);
    double *rows =
        pl_arena_allocate(&resolver->settings->arena, (stages + 2) * stages, sizeof *rows, error);
    for (size_t i = 0; rows != NULL && i <= stages; i++) {
        if (!read_row(resolver, i < stages ? a->items[i] : b, stages, rows + i * stages)) {
            return false;
        }
        const char *row =
            pl_numbers_text(&resolver->settings->arena, rows + i * stages, stages, resolver->error);
        if (row == NULL) {
            return false;
        }
        const char *joint = i < stages ? ", " : "], b: ";
        fprintf(text, "%s%s%s", i == 0 ? "{a: [" : joint, row, i == stages ? "}" : "");
    }
    if (rows == NULL) {
        return false;
    }
    *tableau = (struct pl_tableau){stages, rows, rows + stages * stages};
    return c == NULL || check_nodes(resolver, c, tableau, rows + (stages + 1) * stages);
}

static bool read_stencil(struct pl_resolver *resolver, FILE *text, struct pl_stencil *stencil)
{
    if (!pl_node_stencil(resolver->given[PL_KEY_STENCIL], "stencil", &resolver->evaluator, stencil,
                         resolver->error)) {
        return false;
    }
    pl_stencil_trim(stencil);
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        if (k == 0 || stencil->weights[k] != 0) {
            fprintf(text, "%s%td: %s", k == 0 ? "{" : ", ", stencil->shape.first[0] + (ptrdiff_t)k,
                    pl_number_format(stencil->weights[k]).text);
        }
    }
    fputc('}', text);
    return true;
}

/* One text covers the scheme: the tableau's, a line break, and the stencil's. */
static bool load_custom(struct pl_resolver *resolver)
{
    struct pl_error *error = resolver->error;
    const struct pl_node *scheme = resolver->given[PL_KEY_SCHEME];
    PL_REQUIRE_AT(resolver->given[PL_KEY_TABLEAU] != NULL, scheme, error,
                  "scheme: custom needs a tableau, such as {a: [[0, 0], [1, 0]], b: [1/2, 1/2]}");
    PL_REQUIRE_AT(resolver->given[PL_KEY_STENCIL] != NULL, scheme, error,
                  "scheme: custom needs a stencil, such as {-1: -1, 0: 1}");
    PL_REQUIRE_AT(!resolver->used[PL_KEY_TABLEAU], resolver->given[PL_KEY_TABLEAU], error,
                  "tableau and stencil cannot name what follows from the scheme that they define");
    resolver->used[PL_KEY_TABLEAU] = resolver->used[PL_KEY_STENCIL] = true;
    struct pl_tableau tableau;
    struct pl_stencil stencil = {0};
    struct pl_buffer buffer;
    FILE *stream = pl_buffer_open(&buffer, error) ? buffer.stream : NULL;
    const bool read = stream != NULL && read_tableau(resolver, stream, &tableau) &&
                      fputc('\n', stream) != EOF && read_stencil(resolver, stream, &stencil);
    char *text = pl_arena_keep(&resolver->settings->arena, pl_buffer_close(&buffer, error), error);
    struct pl_item *item =
        read && text != NULL ? pl_catalog_item(resolver->catalog, "custom", text, error) : NULL;
    if (item != NULL && item->scheme == NULL) {
        item->scheme = pl_scheme_custom(&tableau, &stencil, error);
    }
    pl_stencil_free(&stencil);
    if (item == NULL || item->scheme == NULL) {
        return item != NULL && pl_resolver_blame(resolver, PL_KEY_TABLEAU);
    }
    item->name = "custom";
    resolver->scheme = item;
    resolver->settings->text[PL_KEY_TABLEAU] = strsep(&text, "\n");
    resolver->settings->text[PL_KEY_STENCIL] = text;
    return true;
}

static bool load(struct pl_resolver *resolver)
{
    const struct pl_node *node = resolver->given[PL_KEY_SCHEME];
    struct pl_error *error = resolver->error;
    const char *name;
    if (!pl_resolve_text(resolver, PL_KEY_SCHEME, &name)) {
        return false;
    }
    if (pl_name_equal(name, "custom")) {
        return load_custom(resolver);
    }
    if (node != NULL) {
        resolver->scheme = pl_catalog_plugin(resolver->catalog, node, error);
    } else if (resolver->catalog->plugin != NULL) {
        struct pl_item *item = pl_catalog_item(resolver->catalog, "own", "", error);
        if (item != NULL && item->scheme == NULL) {
            item->scheme = pl_scheme_adopt(resolver->catalog->plugin, error);
        }
        if (item != NULL && item->scheme != NULL) {
            item->name = pl_scheme_name(item->scheme);
            resolver->scheme = item;
        }
    } else {
        pl_error_set(
            error, NULL,
            "the key 'scheme' is missing; name one that 'pintlab plugins' lists, or custom");
    }
    return resolver->scheme != NULL || pl_resolver_blame(resolver, PL_KEY_SCHEME);
}

bool pl_resolve_scheme(struct pl_resolver *resolver)
{
    if (resolver->scheme == NULL && !load(resolver)) {
        return false;
    }
    resolver->settings->scheme = resolver->scheme->scheme;
    resolver->settings->text[PL_KEY_SCHEME] = resolver->scheme->name;
    return true;
}

bool pl_resolver_option(const struct pl_resolver *resolver, size_t index,
                        struct pl_declared_option *option)
{
    const struct pl_item *const items[] = {resolver->scheme, resolver->second_scheme};
    for (size_t i = 0; i < PL_COUNT(items) && items[i] != NULL; i++) {
        const size_t count = pl_scheme_option_count(items[i]->scheme);
        if (index < count) {
            *option = pl_scheme_option(items[i]->scheme, index);
            return true;
        }
        index -= count;
    }
    return false;
}

const char *pl_resolver_number_default(const struct pl_resolver *resolver, const char *name)
{
    struct pl_declared_option option;
    for (size_t i = 0; pl_resolver_option(resolver, i, &option); i++) {
        if (pl_name_equal(option.name, name)) {
            return option.is_number ? option.default_value : NULL;
        }
    }
    return NULL;
}
