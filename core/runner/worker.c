#include "runner/worker.h"

#include "mgrit/parallel/team.h"
#include "runner/guard.h"
#include "runner/termination.h"

#include <errno.h>
#include <math.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long an idle worker may take to exit, which runs the plugins' destructors. */
enum { EXIT_MILLISECONDS = 2000 };

struct assignment {
    size_t index;
    double timeout;
};

/* A crash goes on by its own signal, so that it leaves a core file where those are wanted. */
static int leave_cause(void *context, struct pl_termination termination)
{
    struct pl_worker_status *status = context;
    status->termination = termination;
    if (termination.kind == PL_TERMINATION_CRASH) {
        signal(termination.code, SIG_DFL);
        raise(termination.code);
    }
    return EXIT_FAILURE;
}

static _Noreturn void serve(struct pl_worker *worker, int socket, pid_t parent)
{
    /* Dies with its parent, even one that is killed; that may have happened already. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
    pl_stop_release();
    omp_set_num_threads(worker->threads);
    struct pl_error error;
    const bool guarded = pl_guard_start(0, leave_cause, worker->status, &error);
    for (struct assignment next;
         TEMP_FAILURE_RETRY(recv(socket, &next, sizeof next, 0)) == sizeof next;) {
        worker->index = next.index;
        pl_guard_set_timeout(next.timeout);
        const struct pl_reply reply =
            guarded ? worker->task(worker)
                    : (struct pl_reply){.termination.kind = PL_TERMINATION_NO_THREAD};
        pl_guard_set_timeout(0);
        fflush(stdout);
        (void)TEMP_FAILURE_RETRY(send(socket, &reply, sizeof reply, MSG_NOSIGNAL));
    }
    pl_guard_stop();
    exit(EXIT_SUCCESS);
}

static bool cannot_start(struct pl_error *error)
{
    return PL_FAIL(error, "cannot start a worker process: %s", strerror(errno));
}

static bool start(struct pl_worker *worker, struct pl_error *error)
{
    if (worker->status == NULL) {
        void *shared = mmap(NULL, sizeof *worker->status, PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if ((intptr_t)shared == -1) {
            return cannot_start(error);
        }
        worker->status = shared;
    }
    worker->status->termination = (struct pl_termination){0};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        return cannot_start(error);
    }
    signal(SIGCHLD, SIG_DFL); /* if it is inherited as ignored, the child's status is lost */
    fflush(NULL);             /* or the child would write the buffers again */
    const pid_t parent = getpid(), child = fork();
    if (child == 0) {
        close(ends[0]);
        serve(worker, ends[1], parent);
    }
    const bool ok = child > 0 || cannot_start(error);
    close(ends[1]);
    if (ok) {
        worker->process = child;
        worker->socket = ends[0];
    } else {
        close(ends[0]);
    }
    return ok;
}

/* Kills the process if it still lives, and returns how it ended. The guard cannot see SIGKILL or
 * _exit, which the wait status tells. */
static struct pl_termination reap(struct pl_worker *worker)
{
    int status = 0;
    (void)kill(worker->process, SIGKILL);
    (void)TEMP_FAILURE_RETRY(waitpid(worker->process, &status, 0));
    close(worker->socket);
    worker->process = 0;
    if (worker->status->termination.kind != PL_TERMINATION_NONE) {
        return worker->status->termination;
    }
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV) { /* no stack was left for a handler */
        return (struct pl_termination){.kind = PL_TERMINATION_STACK_OVERFLOW};
    }
    return WIFSIGNALED(status)
               ? (struct pl_termination){.kind = PL_TERMINATION_CRASH, .code = WTERMSIG(status)}
               : (struct pl_termination){.kind = PL_TERMINATION_EXIT, .code = WEXITSTATUS(status)};
}

/* A dead worker's socket may stay open, in a process that the plugin forked, so ask the system. */
static bool has_ended(const struct pl_worker *worker)
{
    siginfo_t ending = {0};
    return waitid(P_PID, (id_t)worker->process, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ending.si_pid != 0;
}

bool pl_worker_assign(struct pl_worker *worker, size_t index, double timeout,
                      struct pl_error *error)
{
    if (worker->process != 0 &&
        (has_ended(worker) || worker->status->termination.kind != PL_TERMINATION_NONE)) {
        (void)reap(worker); /* it ended after its last reply, so this task is not to blame */
    }
    if (worker->process == 0 && !start(worker, error)) {
        return false;
    }
    worker->busy = true;
    worker->index = index;
    worker->status->residual = NAN;
    /* This fails only if the worker has died, which collecting finds. */
    const struct assignment assignment = {index, timeout};
    (void)send(worker->socket, &assignment, sizeof assignment, MSG_NOSIGNAL);
    return true;
}

bool pl_worker_collect(struct pl_worker *worker, struct pl_reply *reply)
{
    const bool ended = has_ended(worker);
    const ssize_t got = recv(worker->socket, reply, sizeof *reply, MSG_DONTWAIT);
    if (got != sizeof *reply) {
        const bool gone = ended || got >= 0 || (errno != EAGAIN && errno != EINTR);
        if (!gone || pl_stop_signal() != 0) { /* a stop signal may have ended it too */
            return false;
        }
        *reply = (struct pl_reply){.termination = reap(worker)};
    }
    worker->busy = false;
    return true;
}

static void await(const struct pl_worker *worker)
{
    struct pollfd socket = {.fd = worker->socket, .events = POLLIN};
    (void)poll(&socket, 1, EXIT_MILLISECONDS);
}

void pl_worker_stop(struct pl_worker *worker)
{
    if (worker->process != 0) {
        if (!worker->busy && pl_stop_signal() == 0 && shutdown(worker->socket, SHUT_WR) == 0) {
            await(worker);
        }
        (void)reap(worker);
    }
    if (worker->status != NULL) {
        (void)munmap(worker->status, sizeof *worker->status);
    }
    *worker = (struct pl_worker){0};
}

struct call {
    pl_worker_function *function;
    const void *argument;
};

static struct pl_reply make_call(const struct pl_worker *worker)
{
    const struct call *call = worker->context;
    struct pl_error message = {0};
    struct pl_reply reply = {.code = call->function(call->argument, &message)};
    memcpy(reply.message, message.message, sizeof reply.message);
    return reply;
}

int pl_worker_call(pl_worker_function *function, const void *argument, double timeout,
                   struct pl_error *message)
{
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* crashes are expected here */
    const struct call call = {function, argument};
    struct pl_worker worker = {
        .task = make_call, .context = &call, .threads = (int)pl_threads_wanted(0)};
    struct pl_reply reply = {.code = -1};
    if (pl_worker_assign(&worker, 0, timeout, message)) {
        while (!pl_worker_collect(&worker, &reply)) {
            await(&worker);
        }
        if (reply.termination.kind == PL_TERMINATION_NONE) {
            pl_error_set(message, NULL, "%.*s", PL_MESSAGE_SIZE, reply.message);
        } else {
            *message = pl_termination_advise(reply.termination);
            reply.code = -1;
        }
    }
    pl_worker_stop(&worker);
    return reply.code;
}
