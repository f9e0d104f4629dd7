#include "experiment/keys.h"

#include "base/nearest.h"
#include "mgrit/grid.h"

#include <float.h>

#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define WHOLE(least, most) .range = {least, most, .whole = true}
#define ANY .range = {.least = -DBL_MAX, .most = DBL_MAX}
#define NOT_NEGATIVE .range = {.least = 0, .most = DBL_MAX}
#define POSITIVE .range = {0, DBL_MAX, .above_least = true}

/* The words of a choice are in the order of the enum that they stand for. */
static const struct pl_key keys[PL_KEY_COUNT] = {
    [PL_KEY_SCHEME] = {"scheme", PL_KIND_TEXT, .default_note = "required",
                       .help = "the discretization: a plugin's name or path, or custom"},
    [PL_KEY_NX] = {"nx", PL_KIND_NUMBER, "256", WHOLE(1, 0x1p30), .help = "grid points"},
    [PL_KEY_NT] = {"nt", PL_KIND_NUMBER, "nx", WHOLE(1, 0x1p40), .help = "time steps"},
    [PL_KEY_CFL] = {"cfl", PL_KIND_NUMBER, POSITIVE, .default_note = "the plugin's",
                    .help = "sets dt = cfl dx / abs(speed)"},
    [PL_KEY_FINAL_TIME] = {"final_time", PL_KIND_NUMBER, POSITIVE, .default_note = "from cfl",
                           .help = "sets dt = final_time / nt, in place of cfl"},
    [PL_KEY_SPEED] = {"speed", PL_KIND_NUMBER, "1", ANY,
                      .help = "the coefficient of u_x, of either sign"},
    [PL_KEY_DIFFUSION] = {"diffusion", PL_KIND_NUMBER, "0", NOT_NEGATIVE,
                          .help = "the coefficient of u_xx"},
    [PL_KEY_REACTION] = {"reaction", PL_KIND_NUMBER, "0", ANY, .help = "the rate of decay"},
    [PL_KEY_INITIAL] = {"initial", PL_KIND_FORMULA, "sin(pi*x)^4", WORDS("x"),
                        .help = "the initial value, in x; a plugin may have another default"},
    [PL_KEY_BOUNDARY] = {"boundary", PL_KIND_CHOICE, "periodic", WORDS("periodic", "inflow"),
                         .help = "periodic or inflow"},
    [PL_KEY_INFLOW] = {"inflow", PL_KIND_FORMULA, "0", WORDS("t"),
                       .help = "the value at an inflow boundary, in t"},
    [PL_KEY_TIME_PERIODIC] = {"time_periodic", PL_KIND_CHOICE, "false", WORDS("false", "true"),
                              .help = "u(0) = u(T) in place of an initial value"},
    [PL_KEY_TABLEAU] = {"tableau", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: a Butcher tableau, {a: [rows], b: [weights]}"},
    [PL_KEY_STENCIL] = {"stencil", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: dx u_x, as {offset: coefficient, ...}"},
    [PL_KEY_M] = {"m", PL_KIND_NUMBER, "2", WHOLE(2, 0x1p40),
                  .help = "the coarsening factor; [[16, 4]] gives one for each level"},
    [PL_KEY_LEVELS] = {"levels", PL_KIND_NUMBER, "2", WHOLE(1, PL_MAX_LEVELS), WORDS("max"),
                       .help = "time grids: 1 steps sequentially, and max takes all that fit"},
    [PL_KEY_RELAXATION] = {"relaxation", PL_KIND_TEXT, "FCF",
                           .help = "F (Parareal), FCF, FCFCF and so on"},
    [PL_KEY_RELAXATION_WEIGHT] = {"relaxation_weight", PL_KIND_NUMBER, "1", POSITIVE,
                                  .help = "the weight of a C-relaxation"},
    [PL_KEY_CYCLE] = {"cycle", PL_KIND_CHOICE, "V", WORDS("V", "F"), .help = "V or F"},
    [PL_KEY_GUESS] = {"guess", PL_KIND_CHOICE, "random", WORDS("random", "zero", "nested"),
                      .help = "the first iterate: random, zero or nested"},
    [PL_KEY_SEED] = {"seed", PL_KIND_NUMBER, "0", WHOLE(0, 1e15 - 1),
                     .help = "selects the random guess"},
    [PL_KEY_TOLERANCE] = {"tolerance", PL_KIND_NUMBER, "1e-10", NOT_NEGATIVE,
                          .help = "stop at this fraction of the guess's residual"},
    [PL_KEY_ABSOLUTE_TOLERANCE] = {"absolute_tolerance", PL_KIND_NUMBER, "0", NOT_NEGATIVE,
                                   .help = "stop at this residual, if that comes first"},
    [PL_KEY_MAX_ITERATIONS] = {"max_iterations", PL_KIND_NUMBER, "50", WHOLE(0, 1e9),
                               .help = "give up after this many cycles"},
    [PL_KEY_COARSE] = {"coarse", PL_KIND_TEXT,
                       .default_note = "auto if Phi is circulant, else rediscretize",
                       .help = "how Psi is chosen: rediscretize, ideal, truncate, linear-fit, "
                               "nonlinear-fit, auto or file"},
    [PL_KEY_PATTERN] = {"pattern", PL_KIND_STRUCTURE, "fine", WORDS("fine", "characteristic"),
                        .help = "a fit's offsets: fine, characteristic, or "
                                "{explicit: [offsets], implicit: [offsets]}"},
    [PL_KEY_WIDTH] = {"width", PL_KIND_NUMBER, WHOLE(1, 0x1p30), .default_note = "none",
                      .help = "the points in a characteristic pattern"},
    [PL_KEY_WEIGHT] = {"weight", PL_KIND_FORMULA, "1/(1 - abs_lambda + 1e-6)^2",
                       WORDS("abs_lambda", "theta", "m"),
                       .help = "for linear-fit: a mode's weight, in abs_lambda, theta and m"},
    [PL_KEY_TARGET_BOUND] = {"target_bound", PL_KIND_NUMBER, "0.02", POSITIVE,
                             .help = "for auto: the convergence bound to reach"},
    [PL_KEY_COARSE_SCHEME] = {"coarse_scheme", PL_KIND_TEXT, .default_note = "as scheme",
                              .help = "for rediscretize: the plugin on the coarse levels"},
    [PL_KEY_COARSE_FILE] = {"coarse_file", PL_KIND_TEXT, .default_note = "none",
                            .help = "for file: the path of an operator file"},
    [PL_KEY_THREADS] = {"threads", PL_KIND_NUMBER, WHOLE(1, 4096), .default_note = "OpenMP's",
                        .help = "the threads of one run"},
    [PL_KEY_SAVE] = {"save", PL_KIND_CHOICE, "none", WORDS("none", "final", "all"),
                     .help = "the time points to keep in solution.npy: none, final or all"},
    [PL_KEY_TIMEOUT] = {"timeout", PL_KIND_NUMBER, "none", .range = {0, 1e9, .above_least = true},
                        WORDS("none"), .help = "the seconds that one run may take"},
    [PL_KEY_LABEL] = {"label", PL_KIND_TEXT, .default_note = "none",
                      .help = "free text, carried into the results"},
};

const struct pl_key *pl_key_at(enum pl_key_id id)
{
    return &keys[id];
}

enum pl_key_id pl_key_find(const char *name)
{
    enum pl_key_id id = PL_KEY_SCHEME;
    while (id < PL_KEY_COUNT && !pl_name_equal(keys[id].name, name)) {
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
