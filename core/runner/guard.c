/* The guard's thread. A signal handler may do next to nothing, so the thread that crashes or exits
 * only reports to this one, and waits for the end. */
#include "runner/guard.h"

#include "base/clock.h"
#include "base/memory.h"
#include "runner/threads.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    TICK_MILLISECONDS = 20,
    LAUNCHER_SECONDS = 2, /* mpirun takes one to pass the end of a rank on to the others */
    HANDLER_SECONDS = 30
};

static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

static struct {
    size_t rank;
    pl_guard_handler *handler;
    void *context;
    pthread_t thread;
    int pipe[2];
    _Atomic pid_t process; /* that is guarded; 0 if none is */
    _Atomic double timeout, deadline;
    struct sigaction before[PL_COUNT(crash_signals)];
} guard;

/* From the thread that crashes or exits. */
struct report {
    struct pl_termination termination;
    pthread_t thread;
    uintptr_t stack_pointer; /* at a SIGSEGV; else 0 */
};

static void send_report(enum pl_termination_kind kind, int code, uintptr_t stack_pointer)
{
    const struct report report = {{.kind = kind, .code = code}, pthread_self(), stack_pointer};
    if (guard.process == getpid() && write(guard.pipe[1], &report, sizeof report) > 0) {
        for (;;) {
            pause();
        }
    }
}

static void on_crash(int number, siginfo_t *info, void *context)
{
    (void)info;
    const bool refused = number == SIGABRT && pl_ended_by_openmp();
    send_report(refused ? PL_TERMINATION_NO_THREAD : PL_TERMINATION_CRASH, number,
                number == SIGSEGV ? pl_interrupted_stack_pointer(context) : 0);
    signal(number, SIG_DFL);
    raise(number);
}

/* A plugin may call exit in several threads at once, which exit's own clean-up does not survive.
 * Each handler runs once, so this one puts itself back for the next thread. */
static void on_early_exit(int status, void *unused)
{
    if (guard.process == getpid()) {
        (void)on_exit(on_early_exit, unused);
        fflush(stdout);
        send_report(pl_ended_by_openmp() ? PL_TERMINATION_NO_THREAD : PL_TERMINATION_EXIT, status,
                    0);
    }
}

/* False once the guard is stopped. */
static bool await_termination(struct pl_termination *termination)
{
    for (;;) {
        struct pollfd reports = {.fd = guard.pipe[0], .events = POLLIN};
        if (poll(&reports, 1, TICK_MILLISECONDS) > 0) {
            struct report report = {0};
            const bool reported = read(guard.pipe[0], &report, sizeof report) == sizeof report;
            *termination = report.termination;
            if (pl_stack_overflowed(report.thread, report.stack_pointer)) {
                termination->kind = PL_TERMINATION_STACK_OVERFLOW;
            }
            return reported;
        }
        if (pl_stop_signal() != 0) {
            *termination =
                (struct pl_termination){.kind = PL_TERMINATION_STOP, .code = pl_stop_signal()};
            return true;
        }
        const double deadline = guard.deadline;
        if (deadline > 0 && pl_seconds() > deadline) {
            *termination =
                (struct pl_termination){.kind = PL_TERMINATION_TIMEOUT, .seconds = guard.timeout};
            return true;
        }
    }
}

/* Where rank 0 terminates too, it gives the cause and the launcher stops the other ranks. They
 * wait for that signal, so that the cause is given once. */
static bool first_rank_ends_job(struct pl_termination termination)
{
    const double end = pl_seconds() + LAUNCHER_SECONDS;
    while (pl_seconds() < end) {
        if (termination.kind != PL_TERMINATION_STOP && pl_stop_signal() != 0) {
            return true;
        }
        (void)poll(NULL, 0, TICK_MILLISECONDS);
    }
    return false;
}

static void *watch(void *unused)
{
    struct pl_termination termination;
    if (await_termination(&termination)) {
        alarm(HANDLER_SECONDS); /* the thread that crashed may hold a lock that the handler needs */
        const int status = guard.rank > 0 && first_rank_ends_job(termination)
                               ? EXIT_FAILURE
                               : guard.handler(guard.context, termination);
        if (termination.kind == PL_TERMINATION_STOP) {
            pl_stop_obey();
        }
        _exit(status);
    }
    return unused;
}

bool pl_guard_start(size_t rank, pl_guard_handler *handler, void *context, struct pl_error *error)
{
    guard.rank = rank;
    guard.handler = handler;
    guard.context = context;
    PL_REQUIRE(on_exit(on_early_exit, NULL) == 0 && pipe2(guard.pipe, O_CLOEXEC) == 0, error,
               "cannot make a pipe; raise the limit on open files");
    if (pthread_create(&guard.thread, NULL, watch, NULL) != 0) {
        close(guard.pipe[0]);
        close(guard.pipe[1]);
        *error = pl_termination_describe((struct pl_termination){.kind = PL_TERMINATION_NO_THREAD});
        return false;
    }
    (void)pl_ended_by_openmp();
    pl_signal_stacks_install(1);
    guard.process = getpid();
    for (size_t i = 0; i < PL_COUNT(crash_signals); i++) {
        const struct sigaction action = {.sa_sigaction = on_crash,
                                         .sa_flags = SA_SIGINFO | SA_ONSTACK};
        (void)sigaction(crash_signals[i], &action, &guard.before[i]);
    }
    return true;
}

void pl_guard_set_timeout(double seconds)
{
    guard.timeout = seconds;
    guard.deadline = seconds > 0 ? pl_seconds() + seconds : 0;
}

void pl_guard_stop(void)
{
    if (guard.process == 0) {
        return;
    }
    guard.process = 0;
    for (size_t i = 0; i < PL_COUNT(crash_signals); i++) {
        (void)sigaction(crash_signals[i], &guard.before[i], NULL);
    }
    close(guard.pipe[1]);
    (void)pthread_join(guard.thread, NULL);
    close(guard.pipe[0]);
}
