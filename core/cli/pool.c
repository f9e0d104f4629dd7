/* Keeps the workers of --jobs busy. */
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/worker.h"

#include "base/clock.h"
#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>

static const double tick_seconds = 0.1;

struct pool {
    const struct pl_agenda *agenda;
    struct pl_progress *progress;
    size_t count, busy;
    struct pl_worker *workers;
    struct pollfd *sockets;
    size_t next;        /* in the queue */
    double free_memory; /* beside the runs under way */
};

/* A run waits until it fits beside those under way. */
static bool assign(struct pool *pool, struct pl_error *error)
{
    for (struct pl_worker *worker = pool->workers; worker < pool->workers + pool->count; worker++) {
        if (worker->busy) {
            continue;
        }
        if (!pl_progress_find_next(pool->progress, &pool->next)) {
            break;
        }
        const size_t row = pool->agenda->queue[pool->next];
        if (pool->busy > 0 && pool->agenda->entries[row].bytes > pool->free_memory) {
            break;
        }
        if (!pl_worker_assign(worker, pool->agenda, row, error)) {
            return false;
        }
        pool->next++;
        pool->busy++;
        pool->free_memory -= pool->agenda->entries[row].bytes;
    }
    return true;
}

/* Until a worker has news, a deadline or a signal comes, or the progress is due. */
static void await(struct pool *pool)
{
    double seconds = tick_seconds;
    for (size_t i = 0; i < pool->count; i++) {
        const struct pl_worker *worker = &pool->workers[i];
        pool->sockets[i] =
            (struct pollfd){.fd = worker->busy ? worker->socket : -1, .events = POLLIN};
        if (worker->busy) {
            pl_progress_tick(pool->progress, worker->row, worker->pulse->iteration,
                             worker->pulse->residual);
        }
        if (worker->busy && worker->deadline > 0) {
            seconds = fmin(seconds, fmax(0, worker->deadline - pl_seconds()));
        }
    }
    (void)poll(pool->sockets, pool->count, (int)ceil(1000 * seconds));
}

static bool collect(struct pool *pool, struct pl_error *error)
{
    for (struct pl_worker *worker = pool->workers; worker < pool->workers + pool->count; worker++) {
        struct pl_verdict verdict;
        if (worker->busy && pl_worker_collect(worker, pool->agenda, &verdict)) {
            PL_REQUIRE(verdict.stored, error, "%s", verdict.message);
            pool->busy--;
            pool->free_memory += pool->agenda->entries[worker->row].bytes;
            pl_progress_count(pool->progress, worker->row, &verdict);
        }
    }
    return true;
}

static void share_out_threads(struct pool *pool)
{
    const size_t threads = (size_t)omp_get_max_threads();
    for (size_t i = 0; i < pool->count; i++) {
        const size_t share = (threads + pool->count - 1 - i) / pool->count;
        pool->workers[i].threads = share > 0 ? (int)share : 1;
    }
    if (pool->count > 1 && omp_get_proc_bind() != omp_proc_bind_false) {
        pl_say("warning: OMP_PROC_BIND or OMP_PLACES binds all the jobs to the same cores; unset "
               "them for --jobs");
    }
}

bool pl_perform_in_workers(const struct pl_agenda *agenda, struct pl_progress *progress,
                           struct pl_error *error)
{
    const size_t jobs = agenda->arguments->jobs;
    struct pool pool = {.agenda = agenda,
                        .progress = progress,
                        .count = jobs < agenda->queue_count ? jobs : agenda->queue_count,
                        .free_memory = pl_memory_limit()};
    pool.workers = pl_allocate(pool.count, sizeof *pool.workers, error);
    pool.sockets = pl_allocate(pool.count, sizeof *pool.sockets, error);
    bool ok = pool.workers != NULL && pool.sockets != NULL;
    if (ok) {
        signal(SIGCHLD, SIG_DFL); /* if it is inherited as ignored, a worker's status is lost */
        share_out_threads(&pool);
        while (ok && pl_stop_signal() == 0 && (ok = assign(&pool, error)) && pool.busy > 0) {
            await(&pool);
            ok = collect(&pool, error);
        }
        for (size_t i = 0; i < pool.count; i++) {
            pl_worker_dismiss(&pool.workers[i], agenda);
        }
    }
    free(pool.workers);
    free(pool.sockets);
    return ok;
}
