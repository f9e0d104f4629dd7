#include "cli/worker.h"

#include "base/clock.h"

#include <errno.h>
#include <math.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* How long an idle worker may take to exit, which runs the plugins' destructors. */
enum { EXIT_MILLISECONDS = 2000 };

static int beat(void *context, size_t iteration, double residual)
{
    struct pl_pulse *pulse = context;
    pulse->iteration = iteration;
    pulse->residual = residual;
    return 0;
}

static bool receive_row(int socket, size_t *row)
{
    return TEMP_FAILURE_RETRY(recv(socket, row, sizeof *row, 0)) == sizeof *row;
}

static atomic_bool is_serving;

/* A plugin may call exit in several threads at once, which exit's own clean-up does not survive.
 * Each handler runs once, so this one puts itself back for the next thread. */
static void leave_at_once(int status, void *unused)
{
    if (is_serving) {
        (void)on_exit(leave_at_once, unused);
        fflush(stdout);
        _exit(status);
    }
}

static _Noreturn void serve(const struct pl_worker *worker, const struct pl_agenda *agenda,
                            int socket, pid_t parent)
{
    /* Dies with its parent, even one that is killed; that may have happened already. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
    pl_stop_release();
    is_serving = on_exit(leave_at_once, NULL) == 0;
    omp_set_num_threads(worker->threads);
    struct pl_error ignored; /* runs do without a cache, too */
    const struct pl_performer performer = {.agenda = agenda,
                                           .cache = pl_cache_create(PL_CACHE_BYTES, &ignored),
                                           .monitor = beat,
                                           .context = worker->pulse};
    for (size_t row = 0; receive_row(socket, &row);) {
        const struct pl_verdict verdict = pl_perform(&performer, row);
        fflush(stdout);
        (void)TEMP_FAILURE_RETRY(send(socket, &verdict, sizeof verdict, MSG_NOSIGNAL));
    }
    pl_cache_destroy(performer.cache);
    is_serving = false;
    exit(EXIT_SUCCESS);
}

static bool cannot_start(struct pl_error *error)
{
    return PL_FAIL(error, "cannot start a worker process: %s; try fewer --jobs", strerror(errno));
}

static bool start(struct pl_worker *worker, const struct pl_agenda *agenda, struct pl_error *error)
{
    if (worker->pulse == NULL) {
        void *shared = mmap(NULL, sizeof *worker->pulse, PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if ((intptr_t)shared == -1) {
            return cannot_start(error);
        }
        worker->pulse = shared;
    }
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        return cannot_start(error);
    }
#if __GNUC__ >= 9 /* in case a plugin used libgomp while it was loaded or described its scheme */
    (void)omp_pause_resource_all(omp_pause_soft);
#endif
    fflush(NULL); /* or the child would write the buffers again */
    const pid_t parent = getpid(), child = fork();
    if (child == 0) {
        close(ends[0]);
        serve(worker, agenda, ends[1], parent);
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

/* Kills the process if it still lives, and returns how it ended. */
static struct pl_mishap bury(struct pl_worker *worker)
{
    int status = 0;
    (void)kill(worker->process, SIGKILL);
    (void)TEMP_FAILURE_RETRY(waitpid(worker->process, &status, 0));
    close(worker->socket);
    worker->process = 0;
    return WIFSIGNALED(status)
               ? (struct pl_mishap){.kind = PL_MISHAP_CRASH, .code = WTERMSIG(status)}
               : (struct pl_mishap){.kind = PL_MISHAP_EXIT, .code = WEXITSTATUS(status)};
}

/* Its socket may stay open after that, in a process that the plugin forked. */
static bool has_ended(const struct pl_worker *worker)
{
    siginfo_t ending = {0};
    return waitid(P_PID, (id_t)worker->process, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ending.si_pid != 0;
}

bool pl_worker_assign(struct pl_worker *worker, const struct pl_agenda *agenda, size_t row,
                      struct pl_error *error)
{
    if (worker->process != 0 && has_ended(worker)) {
        (void)bury(worker); /* while it was idle, so this run is not to blame */
    }
    if (worker->process == 0 && !start(worker, agenda, error)) {
        return false;
    }
    const double timeout = agenda->entries[row].timeout;
    worker->busy = true;
    worker->row = row;
    worker->deadline = timeout > 0 ? pl_seconds() + timeout : 0;
    worker->pulse->residual = NAN;
    /* This fails only if the worker has died, which collecting finds. */
    (void)send(worker->socket, &row, sizeof row, MSG_NOSIGNAL);
    return true;
}

bool pl_worker_collect(struct pl_worker *worker, const struct pl_agenda *agenda,
                       struct pl_verdict *verdict)
{
    const bool ended = has_ended(worker);
    const ssize_t got = recv(worker->socket, verdict, sizeof *verdict, MSG_DONTWAIT);
    if (got == sizeof *verdict) {
        worker->busy = false;
        return true;
    }
    const bool gone = ended || got >= 0 || (errno != EAGAIN && errno != EINTR);
    const bool late = worker->deadline > 0 && pl_seconds() >= worker->deadline;
    if ((!gone && !late) || pl_stop_signal() != 0) { /* the same signal may have reached both */
        return false;
    }
    struct pl_mishap mishap = bury(worker);
    if (!gone) {
        mishap = (struct pl_mishap){.kind = PL_MISHAP_TIMEOUT,
                                    .seconds = agenda->entries[worker->row].timeout};
    }
    worker->busy = false;
    const struct pl_slot slot = pl_agenda_slot(agenda, worker->row);
    *verdict = pl_slot_state(&slot) == PL_RUN_FINISHED
                   ? (struct pl_verdict){.stored = true, .summary = "finished"}
                   : pl_perform_failure(agenda, worker->row, pl_mishap_describe(mishap).message);
    return true;
}

void pl_worker_dismiss(struct pl_worker *worker, const struct pl_agenda *agenda)
{
    if (worker->process != 0) {
        if (!worker->busy && pl_stop_signal() == 0 && shutdown(worker->socket, SHUT_WR) == 0) {
            struct pollfd closing = {.fd = worker->socket, .events = POLLIN};
            (void)poll(&closing, 1, EXIT_MILLISECONDS);
        }
        (void)bury(worker);
    }
    if (worker->pulse != NULL) {
        const struct pl_slot slot = pl_agenda_slot(agenda, worker->row);
        pl_slot_tidy(&slot);
        (void)munmap(worker->pulse, sizeof *worker->pulse);
    }
    *worker = (struct pl_worker){0};
}
