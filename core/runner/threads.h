/* Tells a stack overflow, and a thread that the system refuses, from a plugin's crash or exit. */
#ifndef PINTLAB_RUNNER_THREADS_H
#define PINTLAB_RUNNER_THREADS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Gives each thread of an OpenMP team of that size (0 for the default) a stack for signal handlers.
 * Without one, an overflow of its own stack ends the process with no handler called. */
void pl_signal_stacks_install(size_t threads);

/* The stack pointer at a signal, from the handler's third argument; 0 if not known. */
uintptr_t pl_interrupted_stack_pointer(const void *signal_context);

/* Whether a stack pointer has passed the end of that thread's stack. */
bool pl_stack_overflowed(pthread_t thread, uintptr_t stack_pointer);

/* In a handler of exit or abort: whether the OpenMP runtime called it, as it does where the system
 * refuses it a thread. The first call loads a library, so make it before any handler can. */
bool pl_ended_by_openmp(void);

#endif
