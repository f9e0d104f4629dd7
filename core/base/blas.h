#ifndef PINTLAB_BASE_BLAS_H
#define PINTLAB_BASE_BLAS_H

struct pl_blas_hold {
    int openmp_threads;
};

/* Put these two around a call of LAPACK. A threaded BLAS fights OpenMP for the cores and its last
 * bits depend on the thread count, so between them OpenBLAS, MKL and FlexiBLAS have one thread, and
 * so has OpenMP's default on the calling thread. Holds nest, and may overlap on several threads. */
struct pl_blas_hold pl_blas_hold(void);
void pl_blas_release(struct pl_blas_hold hold);

#endif
