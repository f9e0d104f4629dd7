/* For each strategy that suits the problem, a descent in m, and then in the other keys. The guess
 * is always nested: it costs less than the first cycle that any other would need. */
#include "tune/search.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/minmax.h"
#include "coarse/strategy.h"

#include <math.h>

static const double budget_seconds = 1.6;
static const double least_gain = 0.99; /* a smaller one is noise */
static const double loosest_target = 0.01;
static const double exact_factor = 1e-6; /* by which a cycle with an exact Psi gains at least */

struct search {
    const struct pl_tune_request *request;
    size_t nt;
    double deadline;
    struct pl_candidates *candidates;
    struct pl_candidate best; /* of the strategy at hand */
    /* Its last trial, by which the next one's time is estimated. */
    size_t last_m;
    double last_seconds;
    bool failed;
    struct pl_error *error;
};

struct strategy {
    const struct pl_strategy *row;
    struct pl_tune_start start;
    size_t m; /* at first */
};

static bool was_tried(const struct pl_candidates *candidates, struct pl_choice choice)
{
    for (size_t i = 0; i < candidates->count; i++) {
        const struct pl_choice *tried = &candidates->all[i].choice;
        if (tried->strategy == choice.strategy && tried->target == choice.target &&
            tried->m == choice.m && tried->deeper_m == choice.deeper_m &&
            tried->relaxes_c == choice.relaxes_c) {
            return true;
        }
    }
    return false;
}

/* Whether the choice is the best so far. */
static bool try_choice(struct search *search, const struct strategy *strategy,
                       struct pl_choice choice)
{
    const double start = pl_seconds();
    const double expected =
        search->last_seconds *
        pow(fmax((double)choice.m / (double)search->last_m, 1), strategy->start.growth);
    if (search->failed || choice.m < 2 || choice.m > search->nt / 2 ||
        start + expected > search->deadline || search->candidates->count == PL_MAX_CANDIDATES ||
        was_tried(search->candidates, choice)) {
        return false;
    }
    struct pl_candidate candidate = {.choice = choice,
                                     .factor =
                                         strategy->start.is_exact ? exact_factor : choice.target,
                                     .is_exact = strategy->start.is_exact};
    search->failed = !pl_candidate_forecast(search->request, &candidate, false, search->error);
    search->candidates->all[search->candidates->count++] = candidate;
    const double seconds = pl_seconds() - start;
    if (choice.m <= search->last_m || seconds > search->last_seconds) { /* else it was not built */
        search->last_m = choice.m;
        search->last_seconds = seconds;
    }
    const bool is_better =
        pl_candidate_ratio(&candidate) < least_gain * pl_candidate_ratio(&search->best);
    search->best = is_better ? candidate : search->best;
    return is_better;
}

/* Multiplies or divides m by `step` while that gains. Until a run fits, it must rise. */
static void descend(struct search *search, const struct strategy *strategy, size_t step)
{
    struct pl_choice choice = search->best.choice;
    const size_t first = choice.m;
    do {
        choice.m *= step;
    } while (try_choice(search, strategy, choice) ||
             (isinf(search->best.forecast.seconds) && strategy->m > 4 && choice.m < search->nt));
    choice.m = first;
    while (search->best.choice.m == choice.m) {
        choice.m /= step;
        if (!try_choice(search, strategy, choice)) {
            break;
        }
    }
}

double pl_looser_target(double first, double target)
{
    const double targets[] = {100 * first, sqrt(first), loosest_target};
    for (size_t i = 0; first > 0 && i < PL_COUNT(targets); i++) {
        const double next = fmin(pow(10, round(log10(targets[i]))), loosest_target);
        if (next > 2 * target) {
            return next;
        }
    }
    return 0;
}

static void search_strategy(struct search *search, const struct strategy *strategy)
{
    const struct pl_choice first = {
        strategy->row, strategy->start.bound, strategy->m, 0, strategy->m <= 4, 0};
    search->best = (struct pl_candidate){.choice = first, .forecast = pl_no_forecast};
    search->last_m = first.m;
    search->last_seconds = 0.03;
    try_choice(search, strategy, first);
    descend(search, strategy, 4);
    if (isinf(search->best.forecast.seconds)) {
        return;
    }
    struct pl_choice choice = search->best.choice;
    if (search->best.forecast.coarse_seconds > 0.3 * search->best.forecast.seconds) {
        choice.deeper_m = 4;
        if (try_choice(search, strategy, choice)) {
            descend(search, strategy, 4);
        }
    }
    /* A looser target may still need no cycle, or on many cores be worth its cycles. */
    choice = search->best.choice;
    do {
        choice.target = pl_looser_target(strategy->start.bound, choice.target);
    } while (choice.target > 0 && try_choice(search, strategy, choice));
    choice = search->best.choice;
    choice.relaxes_c = !choice.relaxes_c;
    try_choice(search, strategy, choice);
    descend(search, strategy, 2);
}

static size_t power_of_two_below(double value)
{
    return value < 2 ? 2 : (size_t)exp2(floor(log2(value)));
}

/* An exact Psi promises most, and then one that meets a bound. */
enum promise { EXACT, BOUNDED, UNKNOWN, PROMISES };

/* Whether the strategy is to be tried in the turn of this promise, and from where. */
static bool find_start(const struct pl_tune_request *request, const struct pl_discretization *fine,
                       enum promise promise, struct strategy *strategy)
{
    const struct pl_tune_goal goal = {fine, request->error};
    struct pl_tune_start *start = &strategy->start;
    if (strategy->row->tune_start == NULL || !strategy->row->tune_start(&goal, start)) {
        return false;
    }
    const double most = (double)pl_discretization_problem(fine)->nt / (2 * (double)request->cores);
    strategy->m = power_of_two_below(start->is_small ? start->m : fmin(start->m, most));
    start->bound = fmin(start->bound, loosest_target);
    return promise == (start->is_exact ? EXACT : start->bound > 0 ? BOUNDED : UNKNOWN);
}

bool pl_tune_search(const struct pl_tune_request *request, const struct pl_discretization *fine,
                    struct pl_candidates *candidates, struct pl_error *error)
{
    struct search search = {request, pl_discretization_problem(fine)->nt,
                            pl_seconds() + budget_seconds, candidates, .error = error};
    candidates->count = 0;
    /* No solve does better than one traversal on all cores. */
    const double near_best = 1.05 / (double)request->cores;
    double ratio = INFINITY;
    for (enum promise promise = EXACT; promise < PROMISES; promise++) {
        for (size_t i = 0; i < pl_strategy_count() && ratio > near_best; i++) {
            struct strategy strategy = {.row = pl_strategy_at(i)};
            if (find_start(request, fine, promise, &strategy)) {
                search_strategy(&search, &strategy);
                ratio = fmin(ratio, pl_candidate_ratio(&search.best));
            }
        }
    }
    return !search.failed;
}
