#include "stepper/gmres.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <math.h>

enum { MOST = PL_GMRES_MOST_PRODUCTS };

struct pl_gmres {
    const struct pl_space *space;
    size_t most;
    double columns[MOST][MOST + 1]; /* of the Hessenberg matrix, which rotations make triangular */
    double cosines[MOST], sines[MOST];
    double y[MOST + 1]; /* the rotated right-hand side, and then the solution in the basis */
    _Alignas(PL_ALIGNMENT) double basis[];
};

struct pl_gmres *pl_gmres_create(const struct pl_space *space, struct pl_error *error)
{
    const size_t most = pl_least(space->size, MOST);
    struct pl_gmres *gmres =
        pl_allocate(1, sizeof *gmres + (most + 1) * space->length * sizeof(double), error);
    if (gmres != NULL) {
        gmres->space = space;
        gmres->most = most;
    }
    return gmres;
}

double pl_state_norm(const struct pl_space *space, const double *state)
{
    const double largest = pl_largest(state, space->length);
    double sum = 0;
    for (size_t j = 0; largest > 0 && j < space->length; j++) {
        sum += state[j] / largest * (state[j] / largest);
    }
    return largest * sqrt(sum);
}

/* Returns the norm that it had. */
static double normalize(const struct pl_space *space, double *v)
{
    const double norm = pl_state_norm(space, v);
    for (size_t j = 0; norm > 0 && j < space->length; j++) {
        v[j] /= norm;
    }
    return norm;
}

/* Modified Gram-Schmidt: makes state k + 1 of the basis orthonormal to those before it. */
static void orthonormalize(struct pl_gmres *gmres, size_t k)
{
    const struct pl_space *space = gmres->space;
    double *v = gmres->basis + (k + 1) * space->length;
    for (size_t i = 0; i <= k; i++) {
        const double *earlier = gmres->basis + i * space->length;
        double dot = 0;
        for (size_t j = 0; j < space->length; j++) {
            dot += earlier[j] * v[j];
        }
        space->add(space, -dot, earlier, v);
        gmres->columns[k][i] = dot;
    }
    gmres->columns[k][k + 1] = normalize(space, v);
}

static void rotate(const struct pl_gmres *gmres, size_t i, double *values)
{
    const double upper = values[i];
    values[i] = gmres->cosines[i] * upper + gmres->sines[i] * values[i + 1];
    values[i + 1] = gmres->cosines[i] * values[i + 1] - gmres->sines[i] * upper;
}

/* False if column k adds nothing, since A is singular. */
static bool triangulate(struct pl_gmres *gmres, size_t k)
{
    double *column = gmres->columns[k];
    for (size_t i = 0; i < k; i++) {
        rotate(gmres, i, column);
    }
    const double length = hypot(column[k], column[k + 1]);
    if (length == 0) {
        return false;
    }
    gmres->cosines[k] = column[k] / length;
    gmres->sines[k] = column[k + 1] / length;
    column[k] = length;
    gmres->y[k + 1] = 0;
    rotate(gmres, k, gmres->y);
    return true;
}

bool pl_gmres_solve(struct pl_gmres *gmres, pl_product *apply, void *context, double tolerance,
                    const double *b, double *x, double *left, struct pl_error *error)
{
    const struct pl_space *space = gmres->space;
    double *y = gmres->y;
    pl_state_copy(space, b, gmres->basis);
    const double norm = normalize(space, gmres->basis);
    y[0] = norm > 0 ? 1 : norm;
    size_t k = 0;
    for (; k < gmres->most && fabs(y[k]) > tolerance; k++) {
        double *v = gmres->basis + k * space->length;
        if (!apply(context, v, v + space->length, error)) {
            return false;
        }
        orthonormalize(gmres, k);
        if (!triangulate(gmres, k)) {
            break;
        }
    }
    *left = fabs(y[k]);
    pl_state_clear(space, x);
    for (size_t i = k; i-- > 0;) {
        for (size_t later = i + 1; later < k; later++) {
            y[i] -= gmres->columns[later][i] * y[later];
        }
        y[i] /= gmres->columns[i][i];
        space->add(space, norm * y[i], gmres->basis + i * space->length, x);
    }
    return true;
}
