#include "runner/termination.h"

#include "base/memory.h"

#include <signal.h>
#include <string.h>

static const char *signal_name(int number)
{
    static const struct {
        int number;
        const char *name;
    } names[] = {{SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"},   {SIGFPE, "SIGFPE"},
                 {SIGILL, "SIGILL"},   {SIGABRT, "SIGABRT"}, {SIGKILL, "SIGKILL"},
                 {SIGINT, "SIGINT"},   {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}};
    for (size_t i = 0; i < PL_COUNT(names); i++) {
        if (names[i].number == number) {
            return names[i].name;
        }
    }
    return "a signal";
}

struct pl_error pl_termination_describe(struct pl_termination termination)
{
    struct pl_error cause;
    if (termination.kind == PL_TERMINATION_TIMEOUT) {
        pl_error_set(&cause, NULL, "the run passed its timeout of %g s, and was ended",
                     termination.seconds);
    } else if (termination.kind == PL_TERMINATION_NO_THREAD) {
        pl_error_set(
            &cause, NULL,
            "the system refused to start a thread; lower threads, --jobs or OMP_STACKSIZE, "
            "or raise the limits on processes and memory (ulimit -u, ulimit -v)");
    } else if (termination.kind == PL_TERMINATION_STACK_OVERFLOW) {
        pl_error_set(&cause, NULL,
                     "crashed with SIGSEGV, as a thread's stack overflowed; keep large arrays in "
                     "the plugin's scratch states, or raise OMP_STACKSIZE (say to 64M) and, for "
                     "the first thread, ulimit -s");
    } else if (termination.kind == PL_TERMINATION_EXIT) {
        pl_error_set(&cause, NULL,
                     "the plugin exited with status %d; it should return an error instead",
                     termination.code);
    } else if (termination.kind == PL_TERMINATION_STOP || termination.code == SIGINT ||
               termination.code == SIGTERM) {
        pl_error_set(&cause, NULL, "stopped by %s", signal_name(termination.code));
    } else if (termination.code == SIGKILL) {
        pl_error_set(&cause, NULL, "the run was killed by SIGKILL, perhaps for lack of memory");
    } else {
        pl_error_set(&cause, NULL, "crashed with %s (%s); try 'pintlab plugin check' on the plugin",
                     signal_name(termination.code), strsignal(termination.code));
    }
    return cause;
}

struct pl_error pl_termination_advise(struct pl_termination termination)
{
    struct pl_error cause = pl_termination_describe(termination);
    if (termination.kind == PL_TERMINATION_EXIT) {
        pl_error_set(&cause, NULL,
                     "the plugin ended the process, with status %d; return pintlab_fail(context, "
                     "...) instead of calling exit",
                     termination.code);
    } else if (termination.kind == PL_TERMINATION_TIMEOUT) {
        pl_error_set(
            &cause, NULL,
            "the plugin did not finish in %g s; look for an endless loop, or raise --timeout",
            termination.seconds);
    } else if (termination.kind == PL_TERMINATION_CRASH) {
        pl_error_set(&cause, NULL,
                     "the plugin crashed (%s); look for a null pointer, an index out of range or a "
                     "failed assertion, or build it with -g and run it under valgrind",
                     strsignal(termination.code));
    }
    return cause;
}
