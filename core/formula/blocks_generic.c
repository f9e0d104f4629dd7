/* The compiler's own vectors of 2 doubles, with the C library's functions. */

#define BLOCKS pl_blocks_generic
#define LANES 2

#include "formula/blocks_body.h"
