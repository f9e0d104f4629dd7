#include "analysis/sample.h"

#include "base/memory.h"
#include "stencil/spectrum.h"

double pl_mode_multiplicity(size_t k, size_t nx)
{
    return k == 0 || 2 * k == nx ? 1 : 2;
}

static struct pl_bin bin_from(size_t first, const double *density, size_t nx)
{
    struct pl_bin bin = {first, first + 1, first, pl_mode_multiplicity(first, nx)};
    double filled = first == 0 ? 1 : density[first];
    for (; bin.end < pl_mode_count(nx) && filled < 1 && density[bin.end] < 1; bin.end++) {
        filled += density[bin.end];
        bin.multiplicity += pl_mode_multiplicity(bin.end, nx);
    }
    bin.mode = (first + bin.end) / 2;
    return bin;
}

bool pl_sample_make(const double *density, size_t nx, struct pl_sample *result,
                    struct pl_error *error)
{
    size_t count = 0;
    for (size_t k = 0; k < pl_mode_count(nx); k = bin_from(k, density, nx).end) {
        count++;
    }
    *result = (struct pl_sample){count, pl_allocate(count, sizeof *result->bins, error)};
    for (size_t i = 0; result->bins != NULL && i < count; i++) {
        result->bins[i] = bin_from(i == 0 ? 0 : result->bins[i - 1].end, density, nx);
    }
    return result->bins != NULL;
}
