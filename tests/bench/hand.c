/* What a user would write in place of pintlab's step: plain loops over arrays with ghost cells. */
#include "bench/bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LINE = 8 }; /* doubles in a cache line */

/* One stage of SSP-RK3: next = old_share old + (1 - old_share) (u + dt F(t, u)). */
struct stage {
    enum bench_case problem;
    ptrdiff_t nx;
    double t, old_share;
    const double *x, *cosine; /* cos(2 pi x) */
};

static double from_left(const double *u)
{
    return (1.0 / 6) * u[-2] - u[-1] + 0.5 * u[0] + (1.0 / 3) * u[1];
}

static double from_right(const double *u)
{
    return -(1.0 / 6) * u[2] + u[1] - 0.5 * u[0] - (1.0 / 3) * u[-1];
}

/* The CFL number at point j is scale * speed[j]. */
static void advect(const struct stage *stage, double scale, const double *restrict speed,
                   const double *restrict old, const double *restrict u, double *restrict next)
{
    const double share = stage->old_share;
    for (ptrdiff_t j = 0; j < stage->nx; j++) {
        const double cfl = scale * speed[j];
        const double change = fmax(cfl, 0) * from_left(u + j) + fmin(cfl, 0) * from_right(u + j);
        next[j] = share * old[j] + (1 - share) * (u[j] - change);
    }
}

static void take_stage(const struct stage *stage, const double *restrict old,
                       const double *restrict u, double *restrict next, double *restrict speed)
{
    const ptrdiff_t nx = stage->nx;
    const double t = stage->t;
    if (stage->problem == BENCH_PRODUCT) {
        advect(stage, 0.5 * cos(2 * M_PI * t), stage->cosine, old, u, next);
    } else if (stage->problem == BENCH_WAVE) {
        for (ptrdiff_t j = 0; j < nx; j++) {
            speed[j] = 1 + 0.5 * sin(M_PI * (stage->x[j] - t));
        }
        advect(stage, 0.5, speed, old, u, next);
    } else {
        const double share = stage->old_share;
        const double strength = cos(2 * M_PI * t) / (double)nx;
        for (ptrdiff_t j = 0; j < nx; j++) {
            const double change = strength * stage->cosine[j] - 0.5 * from_left(u + j);
            next[j] = share * old[j] + (1 - share) * (u[j] + change);
        }
    }
}

double bench_by_hand(enum bench_case problem, size_t nx, size_t steps, double *u)
{
    static const double old_shares[] = {0, 0.75, 1.0 / 3};
    static const double nodes[] = {0, 1, 0.5};
    enum { VALUES = 4, ARRAYS = VALUES + 3 };
    const size_t pitch = (nx / LINE + 3) * LINE; /* with a line of ghost cells at each end */
    double *block = aligned_alloc(LINE * sizeof *block, ARRAYS * pitch * sizeof *block);
    BENCH_REQUIRE(block != NULL, "out of memory");
    memset(block, 0, ARRAYS * pitch * sizeof *block);
    double *values[VALUES];
    for (size_t i = 0; i < VALUES; i++) {
        values[i] = block + i * pitch + LINE;
    }
    double *x = block + VALUES * pitch;
    double *cosine = x + pitch;
    for (size_t j = 0; j < nx; j++) {
        x[j] = 2 * (double)j / (double)nx - 1;
        cosine[j] = cos(2 * M_PI * x[j]);
        values[0][j] = 1 + cosine[j];
    }
    const double start = bench_thread_seconds();
    for (size_t n = 0; n < steps; n++) {
        for (size_t i = 0; i + 1 < VALUES; i++) {
            const double t = ((double)n + nodes[i]) / (double)nx;
            const struct stage stage = {problem, (ptrdiff_t)nx, t, old_shares[i], x, cosine};
            memcpy(values[i] - 2, values[i] + nx - 2, 2 * sizeof *block);
            memcpy(values[i] + nx, values[i], 2 * sizeof *block);
            take_stage(&stage, values[0], values[i], values[i + 1], cosine + pitch);
        }
        double *newest = values[VALUES - 1];
        values[VALUES - 1] = values[0];
        values[0] = newest;
    }
    const double seconds = bench_thread_seconds() - start;
    memcpy(u, values[0], nx * sizeof *u);
    free(block);
    return seconds;
}
