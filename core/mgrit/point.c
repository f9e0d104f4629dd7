#include "mgrit/point.h"

#include <math.h>

void pl_advance(struct pl_thread *thread, const struct pl_stepper *stepper, size_t work,
                size_t first, size_t count, const double *from, double *to)
{
    if (thread->mixes_spaces) {
        pl_state_clear_padding(&stepper->space, to);
    }
    if (!thread->failed && !(thread->forgives && isnan(from[0])) &&
        stepper->methods->advance(stepper, thread->work[work], first, count, from, to,
                                  &thread->error)) {
        return;
    }
    thread->failed = thread->failed || !thread->forgives;
    for (size_t j = 0; thread->forgives && j < stepper->space.size; j++) {
        to[pl_space_index(&stepper->space, j)] = NAN;
    }
}

void pl_step(const struct pl_level *level, size_t first, size_t count, const double *from,
             double *to)
{
    if (count == 0) {
        pl_state_copy(level->space, from, to);
    } else {
        pl_advance(level->thread, level->stepper, level->index, first, count, from, to);
    }
}

double pl_scaled_square(const struct pl_level *level, const double *x, const double *y)
{
    const double scale = level->thread->scale;
    if (scale == 1) {
        return level->space->distance_squared(level->space, x, y);
    }
    double sum = 0;
    for (size_t j = 0; j < level->space->length; j++) {
        const double difference = scale * (x[j] - y[j]);
        sum += difference * difference;
    }
    return sum;
}

double pl_step_fused(const struct pl_level *level, size_t first, size_t count, const double *from,
                     struct pl_fused fused, double *to)
{
    const struct pl_thread *thread = level->thread;
    const struct pl_stepper *stepper = level->stepper;
    const struct pl_space *space = level->space;
    if (stepper->methods->advance_fused != NULL && count > 0 && thread->scale == 1) {
        if (thread->mixes_spaces) {
            pl_state_clear_padding(space, to);
        }
        return stepper->methods->advance_fused(stepper, thread->work[level->index], count, from,
                                               fused, to);
    }
    pl_step(level, first, count, from, to);
    if (fused.addend != NULL) {
        space->add(space, fused.factor, fused.addend, to);
    }
    if (fused.total != NULL) {
        space->add(space, 1, to, fused.total);
    }
    return fused.other != NULL ? pl_scaled_square(level, to, fused.other) : 0;
}

void pl_subtract_iterate(struct pl_level *level, size_t i)
{
    const struct pl_space *space = level->space;
    space->add(space, -1, pl_level_state(level, level->u, i), pl_level_state(level, level->w, i));
}

void pl_measure_c_point(struct pl_level *level, size_t i)
{
    level->squares[i] = pl_scaled_square(level, pl_level_state(level, level->w, i),
                                         pl_level_state(level, level->u, i));
}

void pl_add_to_finer(struct pl_level *level, size_t n, const double *x)
{
    level->space->add(level->space, 1, x, pl_level_finer_iterate(level, n));
}
