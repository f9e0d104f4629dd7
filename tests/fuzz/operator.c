#include "fuzz/readers.h"

#include "coarse/operator_file.h"
#include "input/document.h"

#include <stdlib.h>
#include <string.h>

enum { NARROW = 4096 };

static bool same_bits(const struct pl_stencil *a, const struct pl_stencil *b)
{
    return memcmp(&a->shape, &b->shape, sizeof a->shape) == 0 &&
           memcmp((const void *)a->weights, (const void *)b->weights,
                  pl_shape_size(&a->shape) * sizeof(double)) == 0;
}

static bool parse(const char *bytes, size_t size, struct pl_operators *result,
                  struct pl_error *error)
{
    return pl_operator_file_read(
        pl_document_parse("fuzz.yaml", bytes, size, PL_MAX_OPERATOR_FILE_BYTES, error), result,
        error);
}

/* Writes the last operator, as both Phi and Psi, and reads it again. */
static void require_round_trip(const struct pl_operator *op)
{
    const struct pl_operators operators = {
        .grid = pl_grid_line(1, 1), .count = 2, .m = {2}, .levels = {*op, *op}};
    struct pl_error error;
    struct pl_operators again = {0};
    char *text = pl_operator_file_text(&operators, &error);
    const bool read = text != NULL && parse(text, strlen(text), &again, &error);
    fuzz_require(read && same_bits(&op->explicit_part, &again.levels[1].explicit_part) &&
                     same_bits(&op->implicit_part, &again.levels[1].implicit_part),
                 "an operator reads back to the bit");
    pl_operators_free(&again);
    free(text);
}

bool fuzz_operator(const char *bytes, size_t size, struct pl_error *error)
{
    struct pl_operators file;
    if (!parse(bytes, size, &file, error)) {
        return false;
    }
    const struct pl_operator *last = &file.levels[file.count - 1];
    /* In two dimensions the writer drops zeros, so the shapes may change. */
    if (file.grid.dimensions < 2 && last->explicit_part.shape.count[0] > 0 &&
        last->explicit_part.shape.count[0] + last->implicit_part.shape.count[0] < NARROW) {
        require_round_trip(last);
    }
    pl_operators_free(&file);
    return true;
}
