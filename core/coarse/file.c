/* Psi is what coarse_file holds, to the bit. */
#include "coarse/probed/ends.h"

#include "operator/circulant/spectrum.h"

#include <stdlib.h>

static const struct pl_key coarse_file_key = {
    "coarse_file",
    PL_KIND_TEXT,
    .default_note = "none",
    .object = PL_OBJECT_OPERATORS,
    .help = "for file: the path of an operator file",
    .missing = "coarse: file needs coarse_file, the path of an operator.yaml"};

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_coarse_options *options = request->options;
    const size_t levels = request->timeline->levels;
    if (!pl_require_circulant(request, error)) {
        return false;
    }
    PL_REQUIRE_KEY(options->file_count > 0, error, "coarse_file", "%s", coarse_file_key.missing);
    PL_REQUIRE_KEY(options->file_count >= levels - 1, error, "coarse_file",
                   "the run has %zu coarse levels, but coarse_file holds a Psi for only %zu; add "
                   "the others, or set levels: %zu",
                   levels - 1, options->file_count, options->file_count + 1);
    for (size_t level = 1; level < levels; level++) {
        const struct pl_operator *psi = &options->file_operators[level - 1];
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
    const struct pl_operator *psi = &step->request->options->file_operators[step->level - 1];
    return pl_fitted_stepper(psi, finer, step, error);
}

const struct pl_strategy pl_file = {
    .name = "file",
    .keys = {&coarse_file_key},
    .validate = validate,
    .coarsen = coarsen,
    .bytes = pl_ends_bytes,
};
