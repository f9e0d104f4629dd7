#include "runner/threads.h"

#include "mgrit/parallel/team.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

enum {
    SIGNAL_STACK_BYTES = 1 << 17,
    FRAME_SLACK = 4096, /* a function may write below its stack pointer */
    FRAMES = 16
};

static void install_signal_stack(void)
{
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
        stack = (stack_t){.ss_sp = mmap(NULL, SIGNAL_STACK_BYTES, PROT_READ | PROT_WRITE,
                                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0),
                          .ss_size = SIGNAL_STACK_BYTES};
        if ((intptr_t)stack.ss_sp != -1) {
            (void)sigaltstack(&stack, NULL);
        }
    }
}

void pl_signal_stacks_install(size_t threads)
{
#pragma omp parallel num_threads((int)pl_threads_wanted(threads))
    install_signal_stack();
}

uintptr_t pl_interrupted_stack_pointer(const void *signal_context)
{
    const mcontext_t *registers = &((const ucontext_t *)signal_context)->uc_mcontext;
#if defined(__x86_64__)
    return (uintptr_t)registers->gregs[REG_RSP];
#elif defined(__aarch64__)
    return (uintptr_t)registers->sp;
#else
    (void)registers;
    return 0;
#endif
}

bool pl_stack_overflowed(pthread_t thread, uintptr_t stack_pointer)
{
    pthread_attr_t attributes;
    if (stack_pointer == 0 || pthread_getattr_np(thread, &attributes) != 0) {
        return false;
    }
    void *lowest = NULL;
    size_t size = 0;
    (void)pthread_attr_getstack(&attributes, &lowest, &size);
    (void)pthread_attr_destroy(&attributes);
    return stack_pointer < (uintptr_t)lowest + FRAME_SLACK;
}

/* From the top, the calls are this program's handler, the C library's, and then the caller's. */
bool pl_ended_by_openmp(void)
{
    void *frames[FRAMES];
    const int count = backtrace(frames, FRAMES);
    bool past_handler = false;
    for (int i = 0; i < count; i++) {
        Dl_info object;
        const char *name = dladdr(frames[i], &object) != 0 ? basename(object.dli_fname) : "";
        if (strstr(name, "libc.so") == name) {
            past_handler = true;
        } else if (past_handler) {
            return strstr(name, "libgomp") == name || strstr(name, "libomp") == name;
        }
    }
    return false;
}
