/* Keeps the workers of --jobs busy. */
#include "runner/execute.h"

#include "base/memory.h"
#include "mgrit/parallel/team.h"
#include "runner/log.h"
#include "runner/termination.h"

#include <omp.h>
#include <poll.h>
#include <stdlib.h>

enum { TICK_MILLISECONDS = 100 };

struct pool {
    const struct pl_queue *queue;
    struct pl_progress *progress;
    size_t count, busy;
    struct pl_worker *workers;
    struct pollfd *sockets;
    size_t next;        /* in the queue */
    double free_memory; /* beside the runs under way */
};

static int publish_cycle(void *context, size_t iteration, double residual)
{
    struct pl_worker_status *status = context;
    status->iteration = iteration;
    status->residual = residual;
    return 0;
}

static struct pl_reply execute(const struct pl_worker *worker)
{
    static struct pl_cache cache; /* of this worker process, for as long as it lives */
    const struct pool *pool = worker->context;
    return pl_execute(pool->queue, worker->index, &cache, publish_cycle, worker->status);
}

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
        const size_t row = pool->queue->rows[pool->next];
        if (pool->busy > 0 && pool->queue->entries[row].bytes > pool->free_memory) {
            break;
        }
        if (!pl_worker_assign(worker, row, pool->queue->entries[row].timeout, error)) {
            return PL_FAIL(error, "%s; try fewer --jobs", error->message);
        }
        pool->next++;
        pool->busy++;
        pool->free_memory -= pool->queue->entries[row].bytes;
    }
    return true;
}

/* Until a worker has news, a signal comes, or the progress is due. */
static void await(struct pool *pool)
{
    for (size_t i = 0; i < pool->count; i++) {
        const struct pl_worker *worker = &pool->workers[i];
        pool->sockets[i] =
            (struct pollfd){.fd = worker->busy ? worker->socket : -1, .events = POLLIN};
        if (worker->busy) {
            pl_progress_tick(pool->progress, worker->index, worker->status->iteration,
                             worker->status->residual);
        }
    }
    (void)poll(pool->sockets, pool->count, TICK_MILLISECONDS);
}

/* A worker may terminate after it has stored its run, which is then no failure. */
static struct pl_reply store_termination(const struct pl_queue *queue, size_t row,
                                         struct pl_termination termination)
{
    return pl_queue_state(queue, row) == PL_RUN_FINISHED
               ? (struct pl_reply){.code = PL_RUN_FINISHED, .summary = "finished"}
               : pl_execute_store_failure(queue, row, pl_termination_describe(termination).message);
}

static bool collect(struct pool *pool, struct pl_error *error)
{
    for (struct pl_worker *worker = pool->workers; worker < pool->workers + pool->count; worker++) {
        struct pl_reply reply;
        if (!worker->busy || !pl_worker_collect(worker, &reply)) {
            continue;
        }
        if (reply.termination.kind != PL_TERMINATION_NONE) {
            reply = store_termination(pool->queue, worker->index, reply.termination);
        }
        PL_REQUIRE(reply.code != PL_RUN_MISSING, error, "%s", reply.message);
        pool->busy--;
        pool->free_memory += pool->queue->entries[worker->index].bytes;
        pl_progress_count(pool->progress, worker->index, &reply);
    }
    return true;
}

static void stop_worker(const struct pool *pool, struct pl_worker *worker)
{
    const bool used = worker->status != NULL;
    const struct pl_record_location location = pl_queue_location(pool->queue, worker->index);
    pl_worker_stop(worker);
    if (used) {
        pl_record_tidy(&location);
    }
}

static void prepare_workers(struct pool *pool)
{
    const size_t threads = pl_threads_wanted(0);
    for (size_t i = 0; i < pool->count; i++) {
        const size_t share = (threads + pool->count - 1 - i) / pool->count;
        pool->workers[i] = (struct pl_worker){
            .task = execute, .context = pool, .threads = share > 0 ? (int)share : 1};
    }
    if (pool->count > 1 && omp_get_proc_bind() != omp_proc_bind_false) {
        pl_log("warning: OMP_PROC_BIND or OMP_PLACES binds all the jobs to the same cores; unset "
               "them for --jobs");
    }
}

bool pl_execute_in_workers(const struct pl_queue *queue, struct pl_progress *progress,
                           struct pl_error *error)
{
    const size_t jobs = queue->request->jobs;
    struct pool pool = {.queue = queue,
                        .progress = progress,
                        .count = jobs < queue->count ? jobs : queue->count,
                        .free_memory = pl_memory_limit()};
    pool.workers = pl_allocate(pool.count, sizeof *pool.workers, error);
    pool.sockets = pl_allocate(pool.count, sizeof *pool.sockets, error);
    bool ok = pool.workers != NULL && pool.sockets != NULL;
    if (ok) {
        prepare_workers(&pool);
        while (ok && pl_stop_signal() == 0 && (ok = assign(&pool, error)) && pool.busy > 0) {
            await(&pool);
            ok = collect(&pool, error);
        }
        for (size_t i = 0; i < pool.count; i++) {
            stop_worker(&pool, &pool.workers[i]);
        }
    }
    free(pool.workers);
    free(pool.sockets);
    return ok;
}
