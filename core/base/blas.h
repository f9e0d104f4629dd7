#ifndef PINTLAB_BASE_BLAS_H
#define PINTLAB_BASE_BLAS_H

/* Call before LAPACK. A threaded BLAS fights OpenMP for the cores and its last bits depend on
 * the thread count, so this holds OpenBLAS, MKL and FlexiBLAS to one thread. */
void pl_blas_use_one_thread(void);

#endif
