/* The benchmarks of doc/performance.md. Each figure is a ratio of measurements that alternate
 * within one run, since a machine's speed drifts. */
#ifndef PINTLAB_TESTS_BENCH_H
#define PINTLAB_TESTS_BENCH_H

#include <pintlab/pintlab.h>

void bench_kernels(void);
void bench_formulas(void);
void bench_plane(void);
void bench_solves(void);
void bench_model(void);

/* The seconds that plain loops take for SSP-RK3 with third-order upwinding, with dt = dx / 2 and
 * u = 1 + cos(2 pi x) at the start. `u` receives the final values. */
enum bench_case { BENCH_PRODUCT, BENCH_SOURCE, BENCH_WAVE };
double bench_by_hand(enum bench_case problem, size_t nx, size_t steps, double *u);

/* The same on a square of size x size points, with dt = dx and u = 2 + sin(pi (x + y)) at the
 * start. plane.c has the flows' formulas. */
enum bench_flow { BENCH_UNIFORM, BENCH_STEADY, BENCH_UNSTEADY };
double bench_plane_by_hand(enum bench_flow flow, size_t size, size_t steps, double *u);

/* The processor time that this thread has used, in seconds. */
double bench_thread_seconds(void);

_Noreturn void bench_fail(const char *message);

#define BENCH_REQUIRE(ok, message) ((ok) ? (void)0 : bench_fail(message))

/* The value that a fraction q of them lie below. Sorts them. */
double bench_quantile(double *values, size_t count, double q);

/* Flops a second of independent FMAs in registers, over a millisecond, on vectors of `lanes`
 * doubles. With 2 lanes, products and sums are separate instructions, as in the generic kernel. */
double bench_peak(size_t lanes);

/* A solver with its Psi built. `keys` is "key=value key=value ...", added to SSP-RK3+U3 at a CFL
 * number of 1.4 on 4096 points. */
struct pintlab_solver *bench_solver(const char *keys, size_t threads);

/* Solves, and returns solve_seconds. */
double bench_solve(struct pintlab_solver *solver);

#define BENCH_CASE_A "nt=4096 m=2 coarse=linear-fit weight=abs_lambda^20"
#define BENCH_CASE_B "nt=16384 m=16 coarse=auto"

#endif
