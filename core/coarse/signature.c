/* A signature is the strategy's name and a 128-bit hash of the bits that its Psi follows from. */
#include "coarse/coarse.h"

#include "base/memory.h"
#include "base/random.h"
#include "coarse/strategy.h"
#include "stencil/spectrum.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct hash {
    uint64_t low, high;
};

static void add(struct hash *hash, uint64_t word)
{
    hash->low = pl_random_mix(hash->low + word + 1);
    hash->high = pl_random_mix(hash->high ^ word) + hash->low;
}

static void add_number(struct hash *hash, double number)
{
    uint64_t word = 0;
    memcpy(&word, &number, sizeof word);
    add(hash, word);
}

static void add_stencil(struct hash *hash, const struct pl_stencil *stencil)
{
    add(hash, (uint64_t)stencil->first);
    add(hash, stencil->count);
    for (size_t k = 0; k < stencil->count; k++) {
        add_number(hash, stencil->weights[k]);
    }
}

static void add_keys(struct hash *hash, const struct pl_coarse_options *options)
{
    for (size_t i = 0; options->strategy->keys[i] != NULL; i++) {
        for (const char *c = options->values[i].text; *c != '\0'; c++) {
            add(hash, (unsigned char)*c);
        }
        add(hash, 0);
    }
}

static bool add_fit(struct hash *hash, const struct pl_coarse_request *request,
                    const struct pl_operators *operators, struct pl_error *error)
{
    const struct pl_analysis analysis = pl_coarse_analysis(request, operators);
    double complex *lambda = pl_level_spectrum(&analysis, 0, error);
    if (lambda == NULL) {
        return false;
    }
    for (size_t k = 0; k < pl_mode_count(analysis.nx); k++) {
        add_number(hash, creal(lambda[k]));
        add_number(hash, cimag(lambda[k]));
    }
    free(lambda);
    const struct pl_problem *problem = pl_discretization_problem(request->fine);
    add(hash, analysis.nx);
    add_number(hash, pl_drift(operators->levels, problem));
    for (size_t level = 0; level + 1 < request->grid->levels; level++) {
        const struct pl_two_level cycle = pl_two_level_make(&analysis, level);
        add(hash, cycle.m);
        if (request->options->strategy->source == PL_FROM_BOUND) {
            add(hash, cycle.c_relaxations);
            add_number(hash, cycle.relaxation_weight);
            add(hash, cycle.time_periodic);
            add(hash, cycle.steps / cycle.m); /* for the bound, and for the growth of a mode */
        }
    }
    add_keys(hash, request->options);
    return true;
}

char *pl_operators_signature(const struct pl_coarse_request *request, struct pl_error *error)
{
    /* Builds what is cheap to build: for a fit, Phi alone. */
    const bool fitted =
        request->options->strategy->source != PL_FROM_ELSEWHERE && request->grid->levels > 1;
    struct pl_time_grid grid = *request->grid;
    struct pl_coarse_request cheap = *request;
    grid.levels = fitted ? 1 : grid.levels;
    cheap.grid = &grid;
    struct pl_operators operators;
    if (!pl_operators_build(&cheap, &operators, error)) {
        return NULL;
    }
    struct hash hash = {0, 0};
    for (size_t level = 0; level < operators.count; level++) {
        add_stencil(&hash, &operators.levels[level].explicit_part);
        add_stencil(&hash, &operators.levels[level].implicit_part);
    }
    const bool ok = !fitted || operators.count == 0 || add_fit(&hash, request, &operators, error);
    pl_operators_free(&operators);
    if (!ok) {
        return NULL;
    }
    return pl_format(error, "%s-%zu-%016" PRIx64 "%016" PRIx64, request->options->strategy->name,
                     request->grid->levels, hash.high, hash.low);
}
