/* Psi is what coarse_file holds, to the bit. */
#include "coarse/strategy.h"

#include "coarse/key_reader.h"
#include "coarse/operator_file.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>

static void release(void *operators)
{
    pl_operators_free(operators);
}

/* An operator may be tried on another grid, but with another m it stands for another step. */
static bool read_file(const struct pl_key_reader *reader, struct pl_key_value *value)
{
    const char *path = reader->file(reader, "operator.yaml");
    struct pl_operators *file =
        path != NULL ? reader->shared(reader, path, sizeof *file, release) : NULL;
    if (file == NULL || (file->count == 0 && !pl_operator_file_load(path, file, reader->error))) {
        return pl_node_blame(reader->node, "coarse_file", reader->error);
    }
    const struct pl_timeline *timeline = reader->timeline;
    for (size_t l = 0; l + 1 < timeline->levels && l + 1 < file->count; l++) {
        PL_REQUIRE_AT(
            file->m[l] == 0 || file->m[l] == timeline->m[l], reader->node, reader->error,
            "coarse_file: level %zu of '%s' was made for m = %zu, not %zu; set m to match", l + 1,
            path, file->m[l], timeline->m[l]);
    }
    const struct pl_grid *grid = &reader->problem->grid;
    PL_REQUIRE_AT((file->grid.dimensions > 1) == (grid->dimensions > 1), reader->node,
                  reader->error, "coarse_file: '%s' is for %s", path,
                  grid->dimensions > 1
                      ? "one dimension, but the run has ny; give a file with format: 3"
                      : "two dimensions, but the run has no ny; set ny, or give another file");
    for (size_t a = 0; a < file->grid.dimensions; a++) {
        const size_t size = file->grid.axes[a].size;
        if (size > 0 && size != grid->axes[a].size) {
            pl_messages_add(
                reader->warnings, (struct pl_message){.code = a == 0 ? "other-nx" : "other-ny"},
                "The operators of coarse_file were made for %s = %zu.", a == 0 ? "nx" : "ny", size);
        }
    }
    value->object = file;
    return true;
}

static const struct pl_key coarse_file_key = {
    "coarse_file",
    PL_KIND_TEXT,
    .default_note = "none",
    .path = PL_PATH_FILE,
    .read = read_file,
    .help = "for file: the path of an operator file",
    .missing = "coarse: file needs coarse_file, the path of an operator.yaml"};

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_operators *file = pl_coarse_value(request, &coarse_file_key).object;
    const size_t levels = request->timeline->levels;
    if (!pl_require_circulant(request, error)) {
        return false;
    }
    PL_REQUIRE_KEY(file->count > 1, error, "coarse_file", "%s", coarse_file_key.missing);
    PL_REQUIRE_KEY(file->count >= levels, error, "coarse_file",
                   "the run has %zu coarse levels, but coarse_file holds a Psi for only %zu; add "
                   "the others, or set levels: %zu",
                   levels - 1, file->count - 1, file->count);
    for (size_t level = 1; level < levels; level++) {
        const struct pl_operator *psi = &file->levels[level];
        double complex *mu =
            pl_operator_spectrum(psi, &pl_discretization_space(request->fine)->grid, error);
        PL_REQUIRE_KEY(mu != NULL, error, "coarse_file", "Psi on level %zu of coarse_file: %s",
                       level, error->message);
        free(mu);
    }
    return true;
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    const struct pl_operators *file = pl_coarse_value(step->request, &coarse_file_key).object;
    const struct pl_operator *psi = &file->levels[step->level];
    (void)finer;
    return pl_discretization_fitted_stepper(step->request->fine, psi, error);
}

const struct pl_strategy pl_file = {
    .name = "file",
    .keys = {&coarse_file_key},
    .validate = validate,
    .coarsen = coarsen,
    .cuts_off = true,
};
