/* A run's operators in one block without pointers, to be cached or sent to other ranks. */
#ifndef PINTLAB_SOLVER_PACKET_H
#define PINTLAB_SOLVER_PACKET_H

#include "coarse/coarse.h"

/* Released with free(). */
struct pl_packet {
    size_t bytes;   /* of all this */
    double seconds; /* that building the operators took */
    size_t levels;
    char message[PL_MESSAGE_SIZE];
    struct pl_packed_stencil {
        ptrdiff_t first;
        size_t count, start; /* its weights begin at weights[start] */
    } explicit_parts[PL_MAX_LEVELS], implicit_parts[PL_MAX_LEVELS];
    double weights[];
};

struct pl_packet *pl_packet_create(const struct pl_operators *operators, double seconds,
                                   struct pl_error *error);
struct pl_packet *pl_packet_copy(const struct pl_packet *packet, struct pl_error *error);

/* Collective. Gives the other ranks a copy of rank 0's packet. */
bool pl_packet_broadcast(struct pl_ranks *ranks, struct pl_packet **packet, struct pl_error *error);

/* Operators that point into the packet, and so are not freed. */
void pl_packet_view(struct pl_packet *packet, struct pl_operators *result);

#endif
