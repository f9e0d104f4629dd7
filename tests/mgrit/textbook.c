#include "mgrit/textbook.h"

#include "base/random.h"

#include <math.h>

static const struct pl_timeline *grid_of(const struct textbook *book)
{
    return &book->model->system.timeline;
}

static double stepped(const struct textbook *book, size_t l, size_t n)
{
    return model_step(&book->model->steppers[l], n - 1, book->u[l][n - 1]) + book->g[l][n];
}

/* On a periodic axis, time 0 follows from the level's last point. */
static void wrap(struct textbook *book, size_t l)
{
    const struct pl_timeline *timeline = grid_of(book);
    if (book->model->system.periodic_solve != NULL) {
        book->u[l][0] = book->u[l][timeline->steps[l]];
        /* A linear level has the source of the steps that are left over in its g. */
        const bool is_linear = book->model->steppers[l].base.traits.linearity == PL_LINEAR;
        for (size_t k = l; k-- > 0;) {
            const struct model_stepper *finer = &book->model->steppers[k];
            for (size_t n = timeline->steps[k + 1] * timeline->m[k]; n < timeline->steps[k]; n++) {
                book->u[l][0] =
                    is_linear ? finer->factor * book->u[l][0] : model_step(finer, n, book->u[l][0]);
            }
        }
    }
}

/* Twice, so that the first interval sees the last one's result. */
static void f_relax(struct textbook *book, size_t l)
{
    for (size_t round = 0; round < 2; round++) {
        for (size_t n = 1; n <= grid_of(book)->steps[l]; n++) {
            book->u[l][n] = n % grid_of(book)->m[l] == 0 ? book->u[l][n] : stepped(book, l, n);
        }
        wrap(book, l);
    }
}

/* A damped periodic problem forgets its start if it goes around often enough. */
static void solve(struct textbook *book, size_t l)
{
    for (size_t round = 0; round < 500; round++) {
        for (size_t n = 1; n <= grid_of(book)->steps[l]; n++) {
            book->u[l][n] = stepped(book, l, n);
        }
        wrap(book, l);
    }
}

static void interpolate(struct textbook *book, size_t l)
{
    for (size_t i = 1; i <= grid_of(book)->steps[l + 1]; i++) {
        book->u[l][i * grid_of(book)->m[l]] = book->u[l + 1][i];
    }
    f_relax(book, l);
}

static void cycle(struct textbook *book, size_t l, enum pl_cycle kind)
{
    const struct pl_timeline *timeline = grid_of(book);
    if (l + 1 == timeline->levels) {
        solve(book, l);
        return;
    }
    const size_t m = timeline->m[l];
    f_relax(book, l);
    const struct pl_relaxation relaxation = pl_method_relaxation(book->method, l);
    for (size_t k = 0; k < relaxation.c_relaxations; k++) {
        for (size_t n = m; n <= timeline->steps[l]; n += m) {
            book->u[l][n] += relaxation.weight * (stepped(book, l, n) - book->u[l][n]);
        }
        f_relax(book, l);
    }
    for (size_t i = 0; i <= timeline->steps[l + 1]; i++) {
        book->u[l + 1][i] = book->u[l][i * m];
    }
    wrap(book, l + 1);
    for (size_t i = 1; i <= timeline->steps[l + 1]; i++) {
        book->g[l + 1][i] = 0;
        book->g[l + 1][i] = stepped(book, l, i * m) - stepped(book, l + 1, i);
    }
    cycle(book, l + 1, kind);
    if (kind == PL_CYCLE_F) {
        cycle(book, l + 1, PL_CYCLE_V);
    }
    interpolate(book, l);
}

static double residual(const struct textbook *book)
{
    double sum = 0;
    for (size_t n = 1; n <= grid_of(book)->steps[0]; n++) {
        sum += pow(stepped(book, 0, n) - book->u[0][n], 2);
    }
    return sqrt(sum);
}

double textbook_guess(struct textbook *book)
{
    const struct pl_timeline *timeline = grid_of(book);
    for (size_t l = 0; l < timeline->levels; l++) {
        book->u[l][0] = book->model->initial[0];
    }
    for (size_t n = 1; book->method->guess == PL_GUESS_RANDOM && n <= timeline->steps[0]; n++) {
        book->u[0][n] = pl_random_uniform(pl_random_key(book->method->seed, n), 0);
    }
    wrap(book, 0);
    /* Each linear level's source is what the finer level's steps make of zero. */
    for (size_t l = 1; book->method->guess == PL_GUESS_NESTED && l < timeline->levels; l++) {
        if (book->model->steppers[l].base.traits.linearity == PL_LINEAR) {
            book->u[l - 1][0] = 0;
            f_relax(book, l - 1);
            for (size_t i = 1; i <= timeline->steps[l]; i++) {
                book->g[l][i] = stepped(book, l - 1, i * timeline->m[l - 1]);
            }
            book->u[l - 1][0] = book->model->initial[0];
        }
    }
    for (size_t l = timeline->levels; book->method->guess == PL_GUESS_NESTED && l-- > 0;) {
        if (l + 1 < timeline->levels) {
            interpolate(book, l);
        }
        if (l > 0 || timeline->levels == 1) {
            cycle(book, l, PL_CYCLE_V);
        }
    }
    return residual(book);
}

double textbook_iterate(struct textbook *book)
{
    cycle(book, 0, book->method->cycle);
    return residual(book);
}
