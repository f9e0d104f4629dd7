#include "mgrit/slabs.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

struct pl_thread {
    struct pl_link inbox;  /* from the thread or rank before */
    struct pl_link outbox; /* to the next rank, from the last thread */
    struct pl_worker worker;
    size_t opened;      /* steppers that have their workspace */
    size_t failed_slab; /* where worker.failed was set */
    double *pages;      /* all its states, which it is the first to write */
    size_t bytes;
};

enum { WORKER_STATES = 4 }; /* two for scratch, the start, and the outbox */

static struct pl_level *finest_of(const struct pl_slabs *slabs, size_t slab)
{
    return slabs->levels + slab * slabs->partition.grid.levels;
}

/* The threads that OpenMP grants: fewer than asked for inside a caller's parallel region, or
 * under a limit. Slabs wait for each other, so each needs its thread. */
static size_t team_size(size_t wanted)
{
    size_t size = 1;
#pragma omp parallel num_threads((int)wanted)
#pragma omp single
    size = (size_t)omp_get_num_threads();
    return size;
}

typedef void thread_task(struct pl_slabs *slabs, size_t thread, pl_pass *pass);

/* Runs a task on each thread, and reports the failure that is earliest in time. */
static bool run_team(struct pl_slabs *slabs, thread_task *task, pl_pass *pass,
                     struct pl_error *error)
{
    const size_t threads = slabs->partition.threads;
    const int dynamic = omp_get_dynamic();
    omp_set_dynamic(0);
    size_t granted = 0;
#pragma omp parallel num_threads((int)threads) reduction(+ : granted)
    {
        granted++;
        if ((size_t)omp_get_num_threads() == threads) {
            task(slabs, (size_t)omp_get_thread_num(), pass);
        }
    }
    omp_set_dynamic(dynamic);
    PL_REQUIRE(granted == threads, error, "OpenMP gave %zu threads to a solve that began with %zu",
               granted, threads);
    const struct pl_thread *failed = NULL;
    for (const struct pl_thread *t = slabs->threads; t < slabs->threads + threads; t++) {
        if (t->worker.failed && (failed == NULL || t->failed_slab < failed->failed_slab)) {
            failed = t;
            *error = t->worker.error;
        }
    }
    return failed == NULL;
}

static const struct pl_stepper *stepper_at(const struct pl_system *system, size_t index)
{
    return index < system->grid.levels    ? system->steppers[index]
           : index == system->grid.levels ? system->closure
                                          : NULL;
}

/* Lays out a thread's slabs in pages of its own. */
static bool place(struct pl_slabs *slabs, size_t index)
{
    const struct pl_partition *partition = &slabs->partition;
    struct pl_thread *thread = &slabs->threads[index];
    struct pl_worker *worker = &thread->worker;
    const size_t length = worker->space->length;
    size_t states = WORKER_STATES + partition->queue;
    for (size_t slab = index; slab < partition->slabs; slab += partition->threads) {
        states += 2 * pl_partition_levels(partition, slab, finest_of(slabs, slab));
    }
    PL_REQUIRE(!__builtin_mul_overflow(states, length * sizeof(double), &thread->bytes),
               &worker->error, "out of memory: %zu states are more than can be addressed", states);
    thread->pages = pl_pages_map(thread->bytes, &worker->error);
    if (thread->pages == NULL) {
        return false;
    }
    worker->scratch[0] = thread->pages;
    worker->scratch[1] = thread->pages + length;
    worker->start = thread->pages + 2 * length;
    thread->outbox.slots = thread->pages + 3 * length;
    thread->inbox.slots = thread->pages + WORKER_STATES * length;
    double *next = thread->inbox.slots + partition->queue * length;
    for (size_t slab = index; slab < partition->slabs; slab += partition->threads) {
        struct pl_level *finest = finest_of(slabs, slab);
        finest->squares = slabs->squares + finest->first_c - 1;
        for (struct pl_level *level = finest; level != NULL; level = level->coarser) {
            level->worker = worker;
            level->u = next;
            level->w = next + level->count * length;
            next += 2 * level->count * length;
        }
    }
    return true;
}

static void set_up(struct pl_slabs *slabs, size_t index, pl_pass *unused)
{
    (void)unused;
    struct pl_thread *thread = &slabs->threads[index];
    struct pl_worker *worker = &thread->worker;
    worker->failed = !place(slabs, index);
    while (!worker->failed && stepper_at(worker->system, thread->opened) != NULL) {
        worker->failed = !pl_stepper_open(stepper_at(worker->system, thread->opened),
                                          &worker->work[thread->opened], &worker->error);
        thread->opened += !worker->failed;
    }
}

static void tear_down(struct pl_slabs *slabs, size_t index, pl_pass *unused)
{
    (void)unused;
    struct pl_thread *thread = &slabs->threads[index];
    while (thread->opened > 0) {
        thread->opened--;
        pl_stepper_close(stepper_at(thread->worker.system, thread->opened),
                         thread->worker.work[thread->opened]);
    }
    pl_pages_unmap(thread->pages, thread->bytes);
    thread->pages = NULL;
}

/* Threads form a ring, which passes through the other ranks if there are any. */
static void connect(struct pl_slabs *slabs, const struct pl_worker *model)
{
    const size_t count = slabs->partition.threads;
    const size_t length = model->space->length;
    for (size_t t = 0; t < count; t++) {
        struct pl_thread *thread = &slabs->threads[t];
        thread->inbox.ranks = t == 0 ? slabs->ranks : NULL;
        thread->inbox.capacity = slabs->partition.queue;
        thread->outbox.ranks = slabs->ranks;
        thread->outbox.capacity = 1;
        thread->inbox.length = thread->outbox.length = length;
        thread->worker = *model;
        thread->worker.left = &thread->inbox;
        const bool leaves = t + 1 == count && slabs->ranks != NULL;
        thread->worker.right = leaves ? &thread->outbox : &slabs->threads[(t + 1) % count].inbox;
    }
}

static struct pl_partition partition_for(const struct pl_system *system, struct pl_method method,
                                         const struct pl_ranks *ranks)
{
    const size_t length = system->steppers[0]->space.length;
    const bool periodic = system->closure != NULL;
    const size_t rank = pl_ranks_rank(ranks);
    const size_t count = pl_ranks_count(ranks);
    method.threads =
        team_size(pl_partition_make(&system->grid, &method, length, periodic, rank, count).threads);
    return pl_partition_make(&system->grid, &method, length, periodic, rank, count);
}

static bool make_own(const struct pl_system *system, const struct pl_method *method,
                     struct pl_slabs *slabs, struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    const struct pl_partition *partition = &slabs->partition;
    PL_REQUIRE_KEY(slabs->ranks == NULL || slabs->ranks->threaded || partition->threads == 1, error,
                   "threads", "this MPI library does not support threads; set threads to 1");
    slabs->levels =
        pl_allocate(partition->slabs, system->grid.levels * sizeof *slabs->levels, error);
    slabs->threads = pl_allocate(partition->threads, sizeof *slabs->threads, error);
    slabs->initial = pl_states_create(space, 2, error);
    slabs->squares = pl_allocate(partition->intervals + 1, sizeof *slabs->squares, error);
    if (!slabs->levels || !slabs->threads || !slabs->initial || !slabs->squares) {
        return false;
    }
    if (system->closure == NULL) {
        pl_state_pack(space, system->initial, slabs->initial);
    }
    connect(slabs, &(struct pl_worker){.system = system,
                                       .method = method,
                                       .space = space,
                                       .initial = slabs->initial,
                                       .zero = slabs->initial + space->length});
    return run_team(slabs, set_up, NULL, error);
}

bool pl_slabs_make(const struct pl_system *system, const struct pl_method *method,
                   struct pl_ranks *ranks, struct pl_slabs *slabs, struct pl_error *error)
{
    *slabs = (struct pl_slabs){.partition = partition_for(system, *method, ranks),
                               .ranks = pl_ranks_count(ranks) > 1 ? ranks : NULL};
    return pl_ranks_agree(slabs->ranks, make_own(system, method, slabs, error), error);
}

void pl_slabs_free(struct pl_slabs *slabs)
{
    struct pl_error ignored;
    if (slabs->threads != NULL && !run_team(slabs, tear_down, NULL, &ignored)) {
        for (size_t t = 0; t < slabs->partition.threads; t++) {
            tear_down(slabs, t, NULL); /* for any thread that OpenMP withheld */
        }
    }
    free(slabs->levels);
    free(slabs->threads);
    free(slabs->initial);
    free(slabs->squares);
}

static void run_pass(struct pl_slabs *slabs, size_t index, pl_pass *pass)
{
    struct pl_thread *thread = &slabs->threads[index];
    for (size_t slab = index; slab < slabs->partition.slabs; slab += slabs->partition.threads) {
        thread->failed_slab = thread->worker.failed ? thread->failed_slab : slab;
        pass(finest_of(slabs, slab));
    }
}

bool pl_slabs_run(struct pl_slabs *slabs, pl_pass *pass, double *residual, struct pl_error *error)
{
    const size_t count = slabs->partition.intervals + 1;
    memset(slabs->squares, 0, count * sizeof *slabs->squares);
    if (!pl_ranks_agree(slabs->ranks, run_team(slabs, run_pass, pass, error), error)) {
        return false;
    }
    /* One rank has each term and the others zero, and the terms are added in order of time: the
     * bits do not depend on the partition. */
    if (slabs->ranks != NULL) {
        slabs->ranks->sum(slabs->ranks, slabs->squares, count);
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += slabs->squares[i];
    }
    *residual = sqrt(sum);
    return true;
}

void pl_slabs_fetch(const struct pl_slabs *slabs, size_t c, double *state)
{
    const struct pl_partition *partition = &slabs->partition;
    const struct pl_space *space = slabs->threads[0].worker.space;
    size_t owner = 0;
    while (pl_partition_rank_begin(partition, owner + 1) < c) {
        owner++;
    }
    if (owner == partition->rank) {
        size_t low = 0; /* bisects for the last slab that begins before c */
        for (size_t high = partition->slabs; high - low > 1;) {
            const size_t middle = (low + high) / 2;
            *(finest_of(slabs, middle)->first_c <= c ? &low : &high) = middle;
        }
        const struct pl_level *level = finest_of(slabs, low);
        pl_state_copy(space, pl_level_state(level, level->u, c - level->first_c), state);
    }
    pl_ranks_broadcast(slabs->ranks, owner, state, space->length * sizeof *state);
}

double pl_slabs_bytes(const struct pl_partition *partition, size_t length)
{
    const struct pl_time_grid *grid = &partition->grid;
    /* A stepper's workspace is up to two states, and the closure has one too. */
    const size_t per_thread = WORKER_STATES + partition->queue + 2 * (grid->levels + 1);
    double states = 2 + (double)partition->threads * (double)per_thread;
    for (size_t l = 0; l == 0 || l + 1 < grid->levels; l++) {
        const size_t c_points = l == 0 ? partition->intervals : grid->steps[l + 1];
        states += 2 * ceil((double)c_points / (double)partition->ranks);
    }
    return sizeof(double) * (states * (double)length + (double)partition->intervals) +
           sizeof(struct pl_level) * (double)partition->slabs * (double)grid->levels;
}
