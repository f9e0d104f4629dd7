#include "solver/thread_ranks.h"

#include "support/support.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static struct member {
    struct pl_ranks ranks;
    pthread_t thread;
    int inbox[2]; /* a pipe */
    double *destination;
    size_t length;
    const void *offer; /* to the others, in a collective call */
} members[THREAD_RANKS];
static pthread_barrier_t barrier;
static void (*common_work)(struct pl_ranks *ranks);

static void start_send(struct pl_ranks *ranks, const double *state, size_t length)
{
    const int next = members[(ranks->rank + 1) % THREAD_RANKS].inbox[1];
    ck_assert_int_eq(write(next, state, length * sizeof *state), (ssize_t)(length * sizeof *state));
}

static void finish_send(struct pl_ranks *ranks)
{
    (void)ranks;
}

static void start_receive(struct pl_ranks *ranks, double *state, size_t length)
{
    members[ranks->rank].destination = state;
    members[ranks->rank].length = length;
}

static void finish_receive(struct pl_ranks *ranks)
{
    struct member *self = &members[ranks->rank];
    const size_t bytes = self->length * sizeof(double);
    if (bytes > 0) {
        ck_assert_int_eq(read(self->inbox[0], self->destination, bytes), (ssize_t)bytes);
    }
    self->length = 0;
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
        ck_assert_int_eq(pipe(members[r].inbox), 0);
    }
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        ck_assert_int_eq(pthread_create(&members[r].thread, NULL, be_rank, &members[r].ranks), 0);
    }
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        ck_assert_int_eq(pthread_join(members[r].thread, NULL), 0);
    }
    for (size_t r = 0; r < THREAD_RANKS; r++) {
        close(members[r].inbox[0]);
        close(members[r].inbox[1]);
    }
    pthread_barrier_destroy(&barrier);
}
