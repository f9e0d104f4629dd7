#include "support/thread_ranks.h"

#include "support/support.h"

#include "mgrit/timeline.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

static struct member {
    struct pl_ranks ranks;
    pthread_t thread;
    struct port {
        const double *outgoing;
        double *incoming;
        size_t to, from, length;
        sem_t posted, taken;
    } ports[PL_MAX_LEVELS];
    const void *offer; /* to the others, in a collective call */
} members[MOST_THREAD_RANKS];
static pthread_barrier_t barrier;
static void (*common_work)(struct pl_ranks *ranks);

static void start_send(struct pl_ranks *ranks, size_t level, size_t to, const double *state,
                       size_t length)
{
    (void)length;
    struct port *port = &members[ranks->rank].ports[level];
    port->outgoing = state;
    port->to = to;
    sem_post(&port->posted);
}

static void finish_send(struct pl_ranks *ranks, size_t level)
{
    sem_wait(&members[ranks->rank].ports[level].taken);
}

static void start_receive(struct pl_ranks *ranks, size_t level, size_t from, double *state,
                          size_t length)
{
    struct port *port = &members[ranks->rank].ports[level];
    port->incoming = state;
    port->from = from;
    port->length = length;
}

static void finish_receive(struct pl_ranks *ranks, size_t level)
{
    const struct port *own = &members[ranks->rank].ports[level];
    struct port *sender = &members[own->from].ports[level];
    sem_wait(&sender->posted);
    ck_assert_uint_eq(sender->to, ranks->rank);
    memcpy(own->incoming, sender->outgoing, own->length * sizeof(double));
    sem_post(&sender->taken);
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
    for (size_t r = 0; r < ranks->count; r++) {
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
    for (size_t r = 0; r < ranks->count; r++) {
        const size_t theirs = *(const size_t *)members[r].offer;
        least = theirs < least ? theirs : least;
    }
    pthread_barrier_wait(&barrier);
    members[ranks->rank].offer = NULL;
    return least;
}

static void *be_rank(void *ranks)
{
    common_work(ranks);
    return NULL;
}

void on_thread_ranks(size_t count, void (*work)(struct pl_ranks *ranks))
{
    common_work = work;
    ck_assert_int_eq(pthread_barrier_init(&barrier, NULL, (unsigned)count), 0);
    for (size_t r = 0; r < count; r++) {
        members[r].ranks = (struct pl_ranks){
            .rank = r,
            .count = count,
            .threaded = true,
            .start_send = start_send,
            .finish_send = finish_send,
            .start_receive = start_receive,
            .finish_receive = finish_receive,
            .broadcast = broadcast,
            .sum = sum,
            .minimum = minimum,
        };
        for (size_t level = 0; level < PL_MAX_LEVELS; level++) {
            sem_init(&members[r].ports[level].posted, 0, 0);
            sem_init(&members[r].ports[level].taken, 0, 0);
        }
    }
    for (size_t r = 0; r < count; r++) {
        ck_assert_int_eq(pthread_create(&members[r].thread, NULL, be_rank, &members[r].ranks), 0);
    }
    for (size_t r = 0; r < count; r++) {
        ck_assert_int_eq(pthread_join(members[r].thread, NULL), 0);
    }
    pthread_barrier_destroy(&barrier);
}
