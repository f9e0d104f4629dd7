/* A link carries states, in order, from one time slab to the next: through a queue in memory from
 * one thread to another, or through `ranks` to another process. It takes no lock. */
#ifndef PINTLAB_MGRIT_PARALLEL_LINK_H
#define PINTLAB_MGRIT_PARALLEL_LINK_H

#include "base/memory.h"
#include "mgrit/parallel/ranks.h"

#include <stdatomic.h>

struct pl_link {
    _Alignas(PL_ALIGNMENT) atomic_size_t sent; /* the two counters have a cache line each */
    struct pl_ranks *ranks;                    /* NULL between threads */
    size_t level, peer; /* for `ranks`: the level that it serves, and the rank at its other end */
    double *buffer;     /* `capacity` states; one is enough between ranks */
    size_t capacity, length;
    _Alignas(PL_ALIGNMENT) atomic_size_t received;
};

/* Waits until another thread has raised the counter to at least the given value. What that thread
 * wrote before is then visible. */
void pl_wait_until(const atomic_size_t *counter, size_t least);

/* The sender fills the outbox, sends it, and flushes once it has nothing else to do. */
double *pl_link_outbox(struct pl_link *link);
void pl_link_send(struct pl_link *link);
void pl_link_flush(struct pl_link *link);

/* The receiver calls pl_link_expect before it receives. That releases the state that it received
 * last. */
void pl_link_expect(struct pl_link *link);
const double *pl_link_receive(struct pl_link *link);

#endif
