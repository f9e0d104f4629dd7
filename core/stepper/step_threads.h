/* The threads that a step may use within itself, if this thread takes it. It is 1 unless the
 * solver has no other work for them. A step's bits must not depend on it. */
#ifndef PINTLAB_STEPPER_STEP_THREADS_H
#define PINTLAB_STEPPER_STEP_THREADS_H

#include <stddef.h>

size_t pl_step_threads(void);
void pl_set_step_threads(size_t threads);

#endif
