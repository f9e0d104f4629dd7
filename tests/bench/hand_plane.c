/* What a user would write in place of pintlab's step in 2-D: plain loops over arrays with ghost
 * cells, one stage after another. */
#include "bench/bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LINE = 8, GHOSTS = 2 }; /* doubles in a cache line; and the stencil's reach */

struct square {
    enum bench_flow flow;
    ptrdiff_t n, pitch;
    double *a, *b; /* the CFL numbers along x and y, without ghost cells */
};

static double *zeros(size_t count)
{
    const size_t bytes = (count / LINE + 1) * LINE * sizeof(double);
    double *values = aligned_alloc(LINE * sizeof *values, bytes);
    BENCH_REQUIRE(values != NULL, "out of memory");
    return memset(values, 0, bytes);
}

/* The difference for a flow towards u[step]. */
static double difference(const double *u, ptrdiff_t step)
{
    return (1.0 / 6) * u[-2 * step] - u[-step] + 0.5 * u[0] + (1.0 / 3) * u[step];
}

static double advected(double cfl, const double *u, ptrdiff_t step)
{
    return fmax(cfl, 0) * difference(u, step) - fmin(cfl, 0) * difference(u, -step);
}

static void fill_ghosts(const struct square *square, double *u)
{
    const ptrdiff_t n = square->n, pitch = square->pitch;
    for (double *line = u; line < u + n * pitch; line += pitch) {
        memcpy(line - GHOSTS, line + n - GHOSTS, GHOSTS * sizeof *u);
        memcpy(line + n, line, GHOSTS * sizeof *u);
    }
    for (ptrdiff_t k = 0; k < GHOSTS; k++) {
        memcpy(u + (k - GHOSTS) * pitch, u + (n + k - GHOSTS) * pitch, (size_t)n * sizeof *u);
        memcpy(u + (n + k) * pitch, u + k * pitch, (size_t)n * sizeof *u);
    }
}

/* One stage of SSP-RK3: next = share old + (1 - share) (u + dt F(u)), with the flow times `scale`.
 */
static void take_stage(const struct square *square, double share, double scale,
                       const double *restrict old, const double *restrict u, double *restrict next)
{
    const ptrdiff_t n = square->n, pitch = square->pitch;
    for (ptrdiff_t k = 0; k < n; k++, old += pitch, u += pitch, next += pitch) {
        const double *restrict a = square->a + k * n, *restrict b = square->b + k * n;
        if (square->flow == BENCH_UNIFORM) {
#pragma omp simd
            for (ptrdiff_t j = 0; j < n; j++) {
                const double change = 0.6 * difference(u + j, 1) + 0.4 * difference(u + j, pitch);
                next[j] = share * old[j] + (1 - share) * (u[j] - change);
            }
        } else {
#pragma omp simd
            for (ptrdiff_t j = 0; j < n; j++) {
                const double change =
                    advected(scale * a[j], u + j, 1) + advected(scale * b[j], u + j, pitch);
                next[j] = share * old[j] + (1 - share) * (u[j] - change);
            }
        }
    }
}

double bench_plane_by_hand(enum bench_flow flow, size_t size, size_t steps, double *u)
{
    static const double old_shares[] = {0, 0.75, 1.0 / 3};
    static const double nodes[] = {0, 1, 0.5};
    enum { VALUES = 4 };
    const size_t pitch = (size / LINE + 2) * LINE;
    const double dx = 2 / (double)size;
    const struct square square = {flow, (ptrdiff_t)size, (ptrdiff_t)pitch, zeros(size * size),
                                  zeros(size * size)};
    double *blocks[VALUES], *values[VALUES];
    for (size_t i = 0; i < VALUES; i++) {
        blocks[i] = zeros((size + GHOSTS + GHOSTS) * pitch);
        values[i] = blocks[i] + GHOSTS * pitch + LINE;
    }
    for (size_t k = 0; k < size; k++) {
        for (size_t j = 0; j < size; j++) {
            const double x = M_PI * ((double)j * dx - 1), y = M_PI * ((double)k * dx - 1);
            square.a[k * size + j] = sin(x) * cos(y);
            square.b[k * size + j] = -cos(x) * sin(y);
            values[0][k * pitch + j] = 2 + sin(x + y);
        }
    }
    const double start = bench_thread_seconds();
    for (size_t n = 0; n < steps; n++) {
        for (size_t i = 0; i + 1 < VALUES; i++) {
            const double scale = flow == BENCH_UNSTEADY ? cos(((double)n + nodes[i]) * dx) : 1;
            fill_ghosts(&square, values[i]);
            take_stage(&square, old_shares[i], scale, values[0], values[i], values[i + 1]);
        }
        double *newest = values[VALUES - 1];
        values[VALUES - 1] = values[0];
        values[0] = newest;
    }
    const double seconds = bench_thread_seconds() - start;
    for (size_t k = 0; k < size; k++) {
        memcpy(u + k * size, values[0] + k * pitch, size * sizeof *u);
    }
    for (size_t i = 0; i < VALUES; i++) {
        free(blocks[i]);
    }
    free(square.a);
    free(square.b);
    return seconds;
}
