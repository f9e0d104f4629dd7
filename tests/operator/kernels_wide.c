/* The AVX-512 kernels' shape in the compiler's own vectors, so that any machine can test it. */
#include "operator/sets.h"

#define KERNELS test_kernels_wide
#define NAME "wide"
#define LANES 8
#define REGISTERS 32
#define BLOCK 16
#define TAPS 10
#define FMA(a, b, c) ((a) * (b) + (c))
#define PIN(x) ((void)0)

#include "operator/kernels/kernel_body.h"
