/* The compiler's own vectors of 2 doubles: SSE2, NEON, or plain arithmetic. */

#define KERNELS pl_kernels_generic
#define NAME "generic"
#define LANES 2
#define BLOCK 8
#define TAPS 5
#define FMA(a, b, c) ((a) * (b) + (c))

#include "stencil/kernel_body.h"
