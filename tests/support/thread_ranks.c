#include "solver/thread_ranks.h"

#include "support/support.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static struct member {
    struct pl_ranks ranks;
    pthread_t thread;
    struct port {
        int pipes[THREAD_RANKS][2]; /* from each rank */
        size_t from, bytes;         /* of the state that is awaited */
        double *state;
    } ports[THREAD_RANK_LEVELS];
    const void *offer; /* to the others, in a collective call */
} members[THREAD_RANKS];
static pthread_barrier_t barrier;
static void (*common_work)(struct pl_ranks *ranks);

static struct port *port_of(size_t rank, size_t level)
{
    ck_assert_uint_lt(level, THREAD_RANK_LEVELS);
    return &members[rank].ports[level];
}

static void start_send(struct pl_ranks *ranks, size_t level, size_t to, const double *state,
                       size_t length)
{
    const size_t bytes = length * sizeof *state;
    ck_assert(write(port_of(to, level)->pipes[ranks->rank][1], state, bytes) == (ssize_t)bytes);
}

static void finish_send(struct pl_ranks *ranks, size_t level)
{
    (void)ranks, (void)level; /* the pipe has taken a copy */
}

static void start_receive(struct pl_ranks *ranks, size_t level, size_t from, double *state,
                          size_t length)
{
    struct port *port = port_of(ranks->rank, level);
    port->from = from;
    port->state = state;
    port->bytes = length * sizeof *state;
}

static void finish_receive(struct pl_ranks *ranks, size_t level)
{
    struct port *port = port_of(ranks->rank, level);
    ck_assert(read(port->pipes[port->from][0], port->state, port->bytes) == (ssize_t)port->bytes);
    port->bytes = 0;
}

static void offer(const struct pl_ranks *ranks, const void *data)
{
    members[ranks->rank].offer = data;
    pthread_barrier_wait(&barrier);
}

static void broadcast(struct pl_ranks *ranks, size_t root, void *data, size_t bytes)
{
    offer(ranks, data);
    if (ranks->rank != root) {
        memcpy(data, members[root].offer, bytes);
    }
    pthread_barrier_wait(&barrier);
}

static void sum(struct pl_ranks *ranks, double *values, size_t count)
{
    double *sums = calloc(count + 1, sizeof *sums);
    ck_assert_ptr_nonnull(sums);
    offer(ranks, values);
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        for (size_t i = 0; i < count; i++) {
            sums[i] += ((const double *)members[r].offer)[i];
        }
    }
    pthread_barrier_wait(&barrier);
    memcpy(values, sums, count * sizeof *sums);
    free(sums);
}

static size_t minimum(struct pl_ranks *ranks, size_t value)
{
    size_t least = value;
    offer(ranks, &value);
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        const size_t theirs = *(const size_t *)members[r].offer;
        least = theirs < least ? theirs : least;
    }
    pthread_barrier_wait(&barrier);
    members[ranks->rank].offer = NULL;
    return least;
}

static int close_pipe(int ends[2]) /* NOLINT(readability-non-const-parameter): as pipe() */
{
    return close(ends[0]) | close(ends[1]);
}

static void for_each_pipe(int (*act)(int ends[2]))
{
    for (size_t to = 0; to < THREAD_RANKS; to++) {
        for (size_t level = 0; level < THREAD_RANK_LEVELS; level++) {
            for (size_t from = 0; from < THREAD_RANKS; from++) {
                ck_assert_int_eq(act(port_of(to, level)->pipes[from]), 0);
            }
        }
    }
}

static void *be_rank(void *ranks)
{
    common_work(ranks);
    return NULL;
}

void on_thread_ranks(void (*work)(struct pl_ranks *ranks))
{
    common_work = work;
    ck_assert_int_eq(pthread_barrier_init(&barrier, NULL, THREAD_RANKS), 0);
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        members[r].ranks = (struct pl_ranks){
            .rank = r,
            .count = THREAD_RANKS,
            .threaded = true,
            .start_send = start_send,
            .finish_send = finish_send,
            .start_receive = start_receive,
            .finish_receive = finish_receive,
            .broadcast = broadcast,
            .sum = sum,
            .minimum = minimum,
        };
    }
    for_each_pipe(pipe);
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        ck_assert_int_eq(pthread_create(&members[r].thread, NULL, be_rank, &members[r].ranks), 0);
    }
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        ck_assert_int_eq(pthread_join(members[r].thread, NULL), 0);
    }
    for_each_pipe(close_pipe);
    pthread_barrier_destroy(&barrier);
}
