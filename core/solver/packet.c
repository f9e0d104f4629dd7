#include "solver/packet.h"

#include "base/memory.h"

#include <string.h>

static struct pl_packed_stencil pack(const struct pl_stencil *stencil, double *weights,
                                     size_t *used)
{
    const struct pl_packed_stencil packed = {stencil->first, stencil->count, *used};
    for (size_t k = 0; k < stencil->count; k++) {
        weights[(*used)++] = stencil->weights[k];
    }
    return packed;
}

struct pl_packet *pl_packet_create(const struct pl_operators *operators, double seconds,
                                   struct pl_error *error)
{
    size_t bytes = sizeof(struct pl_packet);
    for (size_t l = 0; l < operators->count; l++) {
        const struct pl_operator *op = &operators->levels[l];
        bytes += (op->explicit_part.count + op->implicit_part.count) * sizeof(double);
    }
    struct pl_packet *packet = pl_allocate(1, bytes, error);
    if (packet == NULL) {
        return NULL;
    }
    packet->bytes = bytes;
    packet->seconds = seconds;
    packet->levels = operators->count;
    memcpy(packet->message, operators->message, sizeof packet->message);
    size_t used = 0;
    for (size_t l = 0; l < operators->count; l++) {
        const struct pl_operator *op = &operators->levels[l];
        packet->explicit_parts[l] = pack(&op->explicit_part, packet->weights, &used);
        packet->implicit_parts[l] = pack(&op->implicit_part, packet->weights, &used);
    }
    return packet;
}

struct pl_packet *pl_packet_copy(const struct pl_packet *packet, struct pl_error *error)
{
    struct pl_packet *copy = pl_allocate(1, packet->bytes, error);
    return copy == NULL ? NULL : memcpy(copy, packet, packet->bytes);
}

bool pl_packet_broadcast(struct pl_ranks *ranks, struct pl_packet **packet, struct pl_error *error)
{
    const bool sends = pl_ranks_rank(ranks) == 0;
    size_t bytes = sends ? (*packet)->bytes : 0;
    pl_ranks_broadcast(ranks, 0, &bytes, sizeof bytes);
    if (!sends) {
        *packet = pl_allocate(1, bytes, error);
    }
    if (!pl_ranks_agree(ranks, *packet != NULL, error)) {
        return false;
    }
    pl_ranks_broadcast(ranks, 0, *packet, bytes);
    return true;
}

static struct pl_stencil view(struct pl_packet *packet, struct pl_packed_stencil packed)
{
    return (struct pl_stencil){packed.first, packed.count, packet->weights + packed.start};
}

void pl_packet_view(struct pl_packet *packet, struct pl_operators *result)
{
    result->count = packet->levels;
    memcpy(result->message, packet->message, sizeof result->message);
    for (size_t l = 0; l < packet->levels; l++) {
        result->levels[l].explicit_part = view(packet, packet->explicit_parts[l]);
        result->levels[l].implicit_part = view(packet, packet->implicit_parts[l]);
    }
}
