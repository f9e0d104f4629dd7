/* The compiler's own vectors of 2 doubles: SSE2, NEON, or plain arithmetic. */

#define KERNELS pl_kernels_generic
#define NAME "generic"
#define LANES 2
#define REGISTERS 15 /* of 16, as a product needs one */
#define BLOCK 8
#define TAPS 5
#define FMA(a, b, c) ((a) * (b) + (c))
#define PIN(x) ((void)0)

#include "operator/kernels/kernel_body.h"
