/* Psi is the narrowest linear fit that is stable and whose bound meets target_bound. Its width,
 * the number of its entries, is found by doubling and bisection. In one dimension they are a window
 * near the departure point, and in two the largest entries of Phi^m. */
#include "coarse/spectral/narrowest.h"
#include "coarse/spectral/largest.h"
#include "coarse/spectral/windows.h"

#include "analysis/spectra.h"
#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A fit costs the cube of its width. Beyond MAX_FITTED the stepper uses FFTs, whose cost does not
 * depend on the width, so such a window just takes the entries of Phi^m. */
enum { FIRST_WIDTH = 24, MAX_FITTED = 384, MAX_PLANE_FITTED = 1536, NEARBY = 2 };

/* Below this target_bound only narrow windows are fitted: a wide fit takes longer than it saves. */
static const double tight_target = 1e-6;
enum { MAX_TIGHTLY_FITTED = 48 };

struct search {
    const struct pl_target *target;
    double goal;
    bool fitted;                /* or else Psi takes the entries of Phi^m */
    struct pl_largest *largest; /* in two dimensions; the next five serve one */
    double *weights, *entries;
    struct pl_windows *windows; /* while windows are fitted */
    struct pl_stencil ideal;    /* once they are not */
    ptrdiff_t shift;            /* from the centred window to the last best one */
    struct pl_operator psi;     /* the narrowest so far that meets the goal */
    double bound;
};

/* Fits the best window of this width, and returns its bound on the sampled modes. Dispersion
 * moves that window off the departure point, so this walks downhill, in ever shorter strides. */
static double fit_best_window(struct search *search, struct pl_stencil *window)
{
    const ptrdiff_t centred = window->shape.first[0];
    const ptrdiff_t width = (ptrdiff_t)window->shape.count[0];
    ptrdiff_t best = labs(search->shift) <= width / 4 ? search->shift : 0;
    window->shape.first[0] = centred + best;
    double least = pl_windows_fit(search->windows, window);
    for (ptrdiff_t stride = width / 16 + 1; stride > width / 48; stride /= 2) {
        const ptrdiff_t start = best;
        for (ptrdiff_t step = -stride; step <= stride; step += 2 * stride) {
            int misses = stride > 1 ? NEARBY - 1 : 0;
            for (ptrdiff_t shift = start + step; misses < NEARBY && labs(shift) <= width;
                 shift += step) {
                window->shape.first[0] = centred + shift;
                const double bound = pl_windows_fit(search->windows, window);
                misses += !(bound < least);
                best = bound < least ? shift : best;
                least = fmin(least, bound);
            }
        }
    }
    search->shift = best;
    window->shape.first[0] = centred + best;
    return pl_windows_fit(search->windows, window);
}

/* Leaves Psi empty where a sample of the modes shows that no window of this width will do. */
static bool window_psi(struct search *search, size_t width, struct pl_operator *psi,
                       struct pl_error *error)
{
    struct pl_stencil window = {pl_target_window(search->target, width), search->entries};
    if (search->windows == NULL) {
        window.weights =
            search->ideal.weights + (window.shape.first[0] - search->ideal.shape.first[0]);
    } else if (fit_best_window(search, &window) > search->goal) {
        return true;
    }
    return pl_operator_make(&window, NULL, psi, error);
}

/* Keeps a Psi of this width if it meets the goal on all modes. */
static bool try_width(struct search *search, size_t width, bool *met, struct pl_error *error)
{
    const struct pl_target *target = search->target;
    struct pl_operator psi = {0};
    struct pl_quality quality;
    *met = false;
    bool ok = search->largest != NULL
                  ? pl_largest_psi(search->largest, width, search->fitted, &psi, error)
                  : window_psi(search, width, &psi, error);
    if (!ok || psi.explicit_part.weights == NULL) {
        return ok;
    }
    ok = pl_target_judge(target, &psi, &quality, error);
    /* All the entries of Phi^m are as good as a Psi can be. */
    *met = ok && (quality.bound <= search->goal ||
                  (width == pl_grid_points(target->grid) && !search->fitted));
    if (*met) {
        pl_operator_free(&search->psi);
        search->psi = psi;
        search->bound = quality.bound;
    } else {
        pl_operator_free(&psi);
    }
    return ok;
}

/* Makes ready for windows up to this width. */
static bool prepare(struct search *search, size_t width, bool fitted, struct pl_error *error)
{
    search->fitted = fitted;
    if (search->largest != NULL) {
        return true;
    }
    pl_windows_destroy(search->windows);
    search->windows = NULL;
    if (fitted) {
        search->windows = pl_windows_create(search->target, search->weights, width, error);
        return search->windows != NULL;
    }
    return search->ideal.weights != NULL ||
           pl_target_entries(search->target, &search->ideal, error);
}

static bool find_narrowest(struct search *search, struct pl_error *error)
{
    const size_t points = pl_grid_points(search->target->grid);
    size_t first_width = FIRST_WIDTH;
    const size_t most_fitted = search->largest != NULL ? MAX_PLANE_FITTED : MAX_FITTED;
    while (search->largest == NULL && search->target->level > 1 &&
           first_width < search->target->above->explicit_part.shape.count[0]) {
        first_width *= 2; /* a Psi is rarely narrower than the one above it */
    }
    size_t failed = 0;
    size_t enough = 0;
    bool met = false;
    for (size_t width = first_width; !met; width *= 2) {
        failed = enough < points ? enough : 0;
        const bool fitted =
            width <= (search->goal < tight_target ? MAX_TIGHTLY_FITTED : most_fitted) &&
            enough < points;
        enough = width < points ? width : points;
        if (!prepare(search, enough, fitted, error) || !try_width(search, enough, &met, error)) {
            return false;
        }
    }
    while (enough - failed > 1 + enough / 24) {
        const size_t width = (failed + enough) / 2;
        if (!try_width(search, width, &met, error)) {
            return false;
        }
        *(met ? &enough : &failed) = width;
    }
    return true;
}

/* The bound that rounding alone in Psi's entries leaves. */
static double rounding_bound(const struct pl_target *target)
{
    const double largest = cabs(target->ideal[pl_largest_mode(target->ideal, target->grid)]);
    return pl_bound(&target->cycle, largest, largest * (1 - 1e-14));
}

static size_t width_of(const struct pl_target *target, const struct pl_operator *psi)
{
    return target->grid->dimensions > 1 ? pl_operator_nonzeros(psi, target->grid)
                                        : psi->explicit_part.shape.count[0];
}

/* Psi need not match the modes that m steps wipe out, so it is wide if there are none. A narrow
 * Psi is cheap whatever it stands for. */
static void warn_of_cost(const struct pl_target *target, const struct pl_operator *psi)
{
    double least_kept = 1; /* of a mode, by Phi^m */
    for (size_t k = 0; k < pl_mode_count(target->grid); k++) {
        least_kept = fmin(least_kept, cabs(target->ideal[k]));
    }
    const size_t width = width_of(target, psi);
    const size_t points = pl_grid_points(target->grid);
    if (target->grid->dimensions > 1 && target->level == 1 && width > MAX_PLANE_FITTED) {
        pl_messages_add(target->messages,
                        (struct pl_message){.code = "no-narrow-psi",
                                            .summary = "No narrow Psi meets target_bound."},
                        "No narrow Psi meets target_bound: it has %zu entries, of the grid's %zu. "
                        "FFTs apply it, so its steps take no longer for that.",
                        width, points);
        return;
    }
    const double entries = (double)pl_operator_nonzeros(target->phi, target->grid);
    const double share = (double)width / ((double)target->cycle.m * entries);
    const bool keeps_all = least_kept > 0.5;
    if (target->level > 1 || width < FIRST_WIDTH || (!keeps_all && share < 1)) {
        return;
    }
    char reason[PL_MESSAGE_SIZE] = "";
    if (keeps_all) {
        snprintf(reason, sizeof reason,
                 " They leave at least %.0f%% of every mode, so Psi has to match them all.",
                 floor(100 * least_kept + 1e-6));
    }
    pl_messages_add(
        target->messages,
        (struct pl_message){
            .code = "costly-psi",
            .summary = "Psi is wide, and costs much beside the fine steps that it stands for."},
        "Psi has %zu points, and costs %.2g times as much as the %zu fine steps that it "
        "stands for.%s",
        width, share, target->cycle.m, reason);
}

/* Windows are fitted with the default weight of linear-fit. */
static bool start_windows(struct search *search, struct pl_error *error)
{
    const size_t modes = pl_mode_count(search->target->grid);
    search->weights = pl_allocate(modes + MAX_FITTED, sizeof(double), error);
    if (search->weights == NULL) {
        return false;
    }
    search->entries = search->weights + modes;
    for (size_t k = 0; k < modes; k++) {
        const double gap = fmax(1 - cabs(search->target->lambda[k]), 0) + 1e-6;
        search->weights[k] = 1 / (gap * gap);
    }
    return true;
}

double pl_narrowest_bytes(const struct pl_coarse_request *request)
{
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    const double fitted = fmin(MAX_PLANE_FITTED, (double)pl_grid_points(grid));
    return pl_spectral_bytes(request, 1) +
           (grid->dimensions > 1 ? fitted * fitted * sizeof(double) : 0);
}

bool pl_narrowest_window(const struct pl_target *target, double wanted, struct pl_operator *psi,
                         struct pl_error *error)
{
    struct search search = {.target = target, .goal = fmax(wanted, rounding_bound(target))};
    if (target->grid->dimensions > 1) {
        search.largest = pl_largest_create(target, error);
    }
    const bool started =
        target->grid->dimensions > 1 ? search.largest != NULL : start_windows(&search, error);
    const bool ok = started && find_narrowest(&search, error);
    if (ok && search.bound > wanted) {
        pl_messages_add(
            target->messages,
            (struct pl_message){.code = "bound-missed", .summary = "No window meets target_bound."},
            "No window meets target_bound = %g on level %zu, since %s; Psi has %zu "
            "points and the bound %.3g.",
            wanted, target->level,
            search.goal > 1 ? "the level above grows too fast" : "rounding leaves more",
            width_of(target, &search.psi), search.bound);
    }
    if (ok) {
        warn_of_cost(target, &search.psi);
    } else {
        pl_operator_free(&search.psi);
    }
    *psi = search.psi;
    pl_windows_destroy(search.windows);
    pl_largest_destroy(search.largest);
    pl_stencil_free(&search.ideal);
    free(search.weights);
    return ok;
}
