/* The keys pattern and width, which say where a fitted Psi has entries. */
#ifndef PINTLAB_COARSE_SPECTRAL_PATTERN_H
#define PINTLAB_COARSE_SPECTRAL_PATTERN_H

#include "base/key.h"
#include "grid/shape.h"

extern const struct pl_key pl_key_pattern, pl_key_width;

enum pl_pattern_kind {
    PL_PATTERN_FINE,
    PL_PATTERN_CHARACTERISTIC,
    PL_PATTERN_LARGEST,
    PL_PATTERN_OFFSETS
};

struct pl_offsets {
    size_t count;
    const struct pl_offset *values; /* rising, with x varying fastest */
};

/* The object of the key pattern. */
struct pl_pattern {
    enum pl_pattern_kind kind;
    struct pl_offsets explicit_offsets, implicit_offsets; /* the latter may be empty */
};

#endif
