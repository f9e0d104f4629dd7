#include "experiment/keys.h"

#include "base/nearest.h"
#include "coarse/strategy.h"
#include "mgrit/grid.h"

#include <pthread.h>

/* The words of a choice are in the order of the enum that they stand for. */
static struct pl_key keys[PL_KEY_COUNT] = {
    [PL_KEY_SCHEME] = {"scheme", PL_KIND_TEXT, .default_note = "required",
                       .help = "the discretization: a plugin's name or path, or custom"},
    [PL_KEY_NX] = {"nx", PL_KIND_NUMBER, "256", PL_WHOLE(1, 0x1p30), .help = "grid points"},
    [PL_KEY_NT] = {"nt", PL_KIND_NUMBER, "nx", PL_WHOLE(1, 0x1p40), .help = "time steps"},
    [PL_KEY_CFL] = {"cfl", PL_KIND_NUMBER, PL_POSITIVE, .default_note = "the plugin's",
                    .help = "sets dt = cfl dx / abs(speed)"},
    [PL_KEY_FINAL_TIME] = {"final_time", PL_KIND_NUMBER, PL_POSITIVE, .default_note = "from cfl",
                           .help = "sets dt = final_time / nt, in place of cfl"},
    [PL_KEY_SPEED] = {"speed", PL_KIND_NUMBER, "1", PL_ANY,
                      .help = "the coefficient of u_x, of either sign"},
    [PL_KEY_DIFFUSION] = {"diffusion", PL_KIND_NUMBER, "0", PL_NOT_NEGATIVE,
                          .help = "the coefficient of u_xx"},
    [PL_KEY_REACTION] = {"reaction", PL_KIND_NUMBER, "0", PL_ANY, .help = "the rate of decay"},
    [PL_KEY_INITIAL] = {"initial", PL_KIND_FORMULA, "sin(pi*x)^4", PL_WORDS("x"),
                        .help = "the initial value, in x; a plugin may have another default"},
    [PL_KEY_BOUNDARY] = {"boundary", PL_KIND_CHOICE, "periodic", PL_WORDS("periodic", "inflow"),
                         .help = "periodic or inflow"},
    [PL_KEY_INFLOW] = {"inflow", PL_KIND_FORMULA, "0", PL_WORDS("t"),
                       .help = "the value at an inflow boundary, in t"},
    [PL_KEY_TIME_PERIODIC] = {"time_periodic", PL_KIND_CHOICE, "false", PL_WORDS("false", "true"),
                              .help = "u(0) = u(T) in place of an initial value"},
    [PL_KEY_TABLEAU] = {"tableau", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: a Butcher tableau, {a: [rows], b: [weights]}"},
    [PL_KEY_STENCIL] = {"stencil", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: dx u_x, as {offset: coefficient, ...}"},
    [PL_KEY_M] = {"m", PL_KIND_NUMBER, "2", PL_WHOLE(2, 0x1p40),
                  .help = "the coarsening factor; [[16, 4]] gives one for each level"},
    [PL_KEY_LEVELS] = {"levels", PL_KIND_NUMBER, "2", PL_WHOLE(1, PL_MAX_LEVELS), PL_WORDS("max"),
                       .help = "time grids: 1 steps sequentially, and max takes all that fit"},
    [PL_KEY_RELAXATION] = {"relaxation", PL_KIND_TEXT, "FCF",
                           .help = "F (Parareal), FCF, FCFCF and so on"},
    [PL_KEY_RELAXATION_WEIGHT] = {"relaxation_weight", PL_KIND_NUMBER, "1", PL_POSITIVE,
                                  .help = "the weight of a C-relaxation"},
    [PL_KEY_CYCLE] = {"cycle", PL_KIND_CHOICE, "V", PL_WORDS("V", "F"), .help = "V or F"},
    [PL_KEY_GUESS] = {"guess", PL_KIND_CHOICE, "random", PL_WORDS("random", "zero", "nested"),
                      .help = "the first iterate: random, zero or nested"},
    [PL_KEY_SEED] = {"seed", PL_KIND_NUMBER, "0", PL_WHOLE(0, 1e15 - 1),
                     .help = "selects the random guess"},
    [PL_KEY_TOLERANCE] = {"tolerance", PL_KIND_NUMBER, "1e-10", PL_NOT_NEGATIVE,
                          .help = "stop at this fraction of the guess's residual"},
    [PL_KEY_ABSOLUTE_TOLERANCE] = {"absolute_tolerance", PL_KIND_NUMBER, "0", PL_NOT_NEGATIVE,
                                   .help = "stop at this residual, if that comes first"},
    [PL_KEY_MAX_ITERATIONS] = {"max_iterations", PL_KIND_NUMBER, "50", PL_WHOLE(0, 1e9),
                               .help = "give up after this many cycles"},
    [PL_KEY_COARSE] = {"coarse", PL_KIND_TEXT,
                       .default_note = "auto if Phi is circulant, else rediscretize",
                       .help = "how Psi is chosen: rediscretize, ideal, truncate, linear-fit, "
                               "nonlinear-fit, auto or file"},
    [PL_KEY_THREADS] = {"threads", PL_KIND_NUMBER, PL_WHOLE(1, 4096), .default_note = "OpenMP's",
                        .help = "the threads of one run"},
    [PL_KEY_SAVE] = {"save", PL_KIND_CHOICE, "none", PL_WORDS("none", "final", "all"),
                     .help = "the time points to keep in solution.npy: none, final or all"},
    [PL_KEY_TIMEOUT] = {"timeout", PL_KIND_NUMBER, "none", .range = {0, 1e9, .above_least = true},
                        PL_WORDS("none"), .help = "the seconds that one run may take"},
    [PL_KEY_LABEL] = {"label", PL_KIND_TEXT, .default_note = "none",
                      .help = "free text, carried into the results"},
};

static void add_strategy_keys(void)
{
    keys[PL_KEY_PATTERN] = pl_key_pattern;
    keys[PL_KEY_WIDTH] = pl_key_width;
    keys[PL_KEY_WEIGHT] = pl_key_weight;
    keys[PL_KEY_TARGET_BOUND] = pl_key_target_bound;
    keys[PL_KEY_COARSE_SCHEME] = pl_key_coarse_scheme;
    keys[PL_KEY_COARSE_FILE] = pl_key_coarse_file;
}

const struct pl_key *pl_key_at(enum pl_key_id id)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, add_strategy_keys);
    return &keys[id];
}

enum pl_key_id pl_key_find(const char *name)
{
    enum pl_key_id id = PL_KEY_SCHEME;
    while (id < PL_KEY_COUNT && !pl_name_equal(pl_key_at(id)->name, name)) {
        id++;
    }
    return id;
}

size_t pl_key_word_count(const struct pl_key *key)
{
    size_t count = 0;
    while (key->words != NULL && key->words[count] != NULL) {
        count++;
    }
    return count;
}

const char *pl_key_default(const struct pl_key *key)
{
    return key->default_value != NULL ? key->default_value : key->default_note;
}
