#include "stepper/step_threads.h"

static _Thread_local size_t step_threads = 1;

size_t pl_step_threads(void)
{
    return step_threads;
}

void pl_set_step_threads(size_t threads)
{
    step_threads = threads;
}
