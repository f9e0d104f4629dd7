#include "mgrit/parallel/link.h"

#include <sched.h>
#include <time.h>

/* Most waits last microseconds. A longer one gives way, since threads may outnumber cores. */
void pl_wait_until(const atomic_size_t *counter, size_t least)
{
    enum { SPINS = 1000, YIELDS = 5000, NAP_NANOSECONDS = 50000 };
    for (size_t tries = 0; atomic_load_explicit(counter, memory_order_acquire) < least; tries++) {
        if (tries > SPINS + YIELDS) {
            (void)nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
        } else if (tries > SPINS) {
            (void)sched_yield();
        }
    }
}

static double *state_at(const struct pl_link *link, size_t number)
{
    return link->buffer + number % link->capacity * link->length;
}

double *pl_link_outbox(struct pl_link *link)
{
    const size_t sent = atomic_load_explicit(&link->sent, memory_order_relaxed);
    if (link->ranks == NULL && sent >= link->capacity) {
        /* The state to be overwritten is in use until the one after it has been received. */
        pl_wait_until(&link->received, sent - link->capacity + 2);
    }
    return state_at(link, sent);
}

void pl_link_send(struct pl_link *link)
{
    if (link->ranks != NULL) {
        link->ranks->start_send(link->ranks, link->level, link->peer, link->buffer, link->length);
    } else {
        atomic_fetch_add_explicit(&link->sent, 1, memory_order_release);
    }
}

void pl_link_flush(struct pl_link *link)
{
    if (link->ranks != NULL) {
        link->ranks->finish_send(link->ranks, link->level);
    }
}

void pl_link_expect(struct pl_link *link)
{
    if (link->ranks != NULL) {
        link->ranks->start_receive(link->ranks, link->level, link->peer, link->buffer,
                                   link->length);
    }
}

const double *pl_link_receive(struct pl_link *link)
{
    if (link->ranks != NULL) {
        link->ranks->finish_receive(link->ranks, link->level);
        return link->buffer;
    }
    const size_t number = atomic_load_explicit(&link->received, memory_order_relaxed);
    pl_wait_until(&link->sent, number + 1);
    atomic_store_explicit(&link->received, number + 1, memory_order_release);
    return state_at(link, number);
}
