#include "experiment/keys/keys.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "coarse/strategy.h"
#include "formula/expression.h"
#include "mgrit/timeline.h"

#include <pthread.h>
#include <string.h>

static char coarse_help[PL_MESSAGE_SIZE] = "how Psi is chosen:";

/* The words of a choice are in the order of the enum that they stand for. A new key leaves out
 * `counts`. */
static const struct pl_key first_keys[] = {
    [PL_KEY_SCHEME] = {"scheme", PL_KIND_TEXT, .default_note = "required",
                       .counts = PL_COUNTS_ALWAYS, .path = PL_PATH_PLUGIN,
                       .help = "the discretization: a plugin's name or path, or custom"},
    [PL_KEY_NX] = {"nx", PL_KIND_NUMBER, "256", PL_WHOLE(1, 0x1p30), .counts = PL_COUNTS_ALWAYS,
                   .help = "grid points in x"},
    [PL_KEY_NY] = {"ny", PL_KIND_NUMBER, "none", PL_WHOLE(1, 0x1p30), PL_WORDS("none"),
                   .help = "grid points in y, for two dimensions"},
    [PL_KEY_NT] = {"nt", PL_KIND_NUMBER, "nx", PL_WHOLE(1, 0x1p40), .counts = PL_COUNTS_ALWAYS,
                   .help = "time steps"},
    [PL_KEY_CFL] = {"cfl", PL_KIND_NUMBER, PL_POSITIVE, .default_note = "the plugin's",
                    .counts = PL_COUNTS_ALWAYS, .help = "sets dt = cfl dx / abs(speed)"},
    [PL_KEY_FINAL_TIME] = {"final_time", PL_KIND_NUMBER, PL_ANY, .default_note = "from cfl",
                           .counts = PL_COUNTS_ALWAYS,
                           .help = "the time at the end; sets dt, in place of cfl"},
    [PL_KEY_START_TIME] = {"start_time", PL_KIND_NUMBER, "0", PL_ANY,
                           .help = "the time of the initial value"},
    [PL_KEY_TIME_MAP] = {"time_map", PL_KIND_FORMULA, "s", PL_WORDS("s"),
                         .help = "uneven steps: the fraction of the time at s = n/nt"},
    [PL_KEY_SPEED] = {"speed", PL_KIND_NUMBER, "1", PL_ANY, PL_WORDS("x", "y", "t"),
                      .counts = PL_COUNTS_ALWAYS,
                      .help = "the coefficient a of u_x: a number, or a formula in x, y and t"},
    [PL_KEY_SPEED_Y] = {"speed_y", PL_KIND_NUMBER, "0", PL_ANY, PL_WORDS("x", "y", "t"),
                        .help = "with ny, the coefficient b of u_y: a number, or a formula"},
    [PL_KEY_FORM] = {"form", PL_KIND_CHOICE, "advective", PL_WORDS("advective", "conservative"),
                     .help = "advective, a u_x, or conservative, (a u)_x"},
    [PL_KEY_DIFFUSION] = {"diffusion", PL_KIND_NUMBER, "0", PL_NOT_NEGATIVE,
                          .counts = PL_COUNTS_ALWAYS, .help = "the coefficient of u_xx"},
    [PL_KEY_REACTION] = {"reaction", PL_KIND_NUMBER, "0", PL_ANY, .counts = PL_COUNTS_ALWAYS,
                         .help = "the rate of decay"},
    [PL_KEY_SOURCE] = {"source", PL_KIND_FORMULA, "0", PL_WORDS("x", "y", "t"),
                       .help = "a term on the right-hand side, in x, y and t"},
    [PL_KEY_INITIAL] = {"initial", PL_KIND_FORMULA, "sin(pi*x)^4", PL_WORDS("x", "y"),
                        .counts = PL_COUNTS_ALWAYS,
                        .help = "the initial value, in x and y; a plugin may have another default"},
    [PL_KEY_INITIAL_FILE] = {"initial_file", PL_KIND_TEXT, .default_note = "none",
                             .path = PL_PATH_FILE,
                             .help = "a .npy file whose last state is the initial value"},
    [PL_KEY_BOUNDARY] = {"boundary", PL_KIND_CHOICE, "periodic", PL_WORDS("periodic", "inflow"),
                         .counts = PL_COUNTS_ALWAYS, .help = "periodic or inflow"},
    [PL_KEY_INFLOW] = {"inflow", PL_KIND_FORMULA, "0", PL_WORDS("t"), .counts = PL_COUNTS_ALWAYS,
                       .help = "the value at an inflow boundary, in t"},
    [PL_KEY_TIME_PERIODIC] = {"time_periodic", PL_KIND_CHOICE, "false", PL_WORDS("false", "true"),
                              .counts = PL_COUNTS_ALWAYS,
                              .help = "u(0) = u(T) in place of an initial value"},
    [PL_KEY_TABLEAU] = {"tableau", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: a Butcher tableau, {a: [rows], b: [weights]}"},
    [PL_KEY_STENCIL] = {"stencil", PL_KIND_STRUCTURE, .default_note = "none",
                        .help = "for custom: dx u_x, as {offset: coefficient, ...}"},
    [PL_KEY_M] = {"m", PL_KIND_NUMBER, "2", PL_WHOLE(2, 0x1p40), .counts = PL_COUNTS_ALWAYS,
                  .help = "the coarsening factor; [[16, 4]] gives one for each level"},
    [PL_KEY_LEVELS] = {"levels", PL_KIND_NUMBER, "2", PL_WHOLE(1, PL_MAX_LEVELS), PL_WORDS("max"),
                       .counts = PL_COUNTS_ALWAYS,
                       .help = "time grids: 1 steps sequentially, and max takes all that fit"},
    [PL_KEY_SPACE_COARSENING] = {"space_coarsening", PL_KIND_NUMBER, "1", PL_WHOLE(1, 0x1p30),
                                 .help = "for rediscretize: the factor in nx from level to level"},
    [PL_KEY_RELAXATION] = {"relaxation", PL_KIND_TEXT, "FCF", .counts = PL_COUNTS_ALWAYS,
                           .help = "F (Parareal), FCF, FCFCF, ...; [[FCF, F]] for each level"},
    [PL_KEY_RELAXATION_WEIGHT] = {"relaxation_weight", PL_KIND_NUMBER, "1", PL_POSITIVE,
                                  .counts = PL_COUNTS_ALWAYS,
                                  .help = "the weight of a C-relaxation; or one for each level"},
    [PL_KEY_CYCLE] = {"cycle", PL_KIND_CHOICE, "V", PL_WORDS("V", "F"), .counts = PL_COUNTS_ALWAYS,
                      .help = "V or F"},
    [PL_KEY_GUESS] =
        {"guess", PL_KIND_CHOICE, "random",
         PL_WORDS("random", "zero", "nested", "sequential", "plugin", "file", "coarse-grid"),
         .counts = PL_COUNTS_ALWAYS,
         .help =
             "the first iterate: random, zero, nested, sequential, plugin, file or coarse-grid"},
    [PL_KEY_GUESS_FILE] = {"guess_file", PL_KIND_TEXT, .default_note = "none", .path = PL_PATH_FILE,
                           .help = "for guess: file, a .npy file with every time point"},
    [PL_KEY_SEED] = {"seed", PL_KIND_NUMBER, "0", PL_WHOLE(0, 1e15 - 1), .counts = PL_COUNTS_ALWAYS,
                     .help = "selects the random guess"},
    [PL_KEY_STOP] = {"stop", PL_KIND_CHOICE, "residual", PL_WORDS("residual", "jump"),
                     .help = "what the tolerances apply to: the residual, or a cycle's jump"},
    [PL_KEY_TOLERANCE] = {"tolerance", PL_KIND_NUMBER, "1e-10", PL_NOT_NEGATIVE,
                          .counts = PL_COUNTS_ALWAYS,
                          .help = "stop at this fraction of the guess's residual"},
    [PL_KEY_ABSOLUTE_TOLERANCE] = {"absolute_tolerance", PL_KIND_NUMBER, "0", PL_NOT_NEGATIVE,
                                   .counts = PL_COUNTS_ALWAYS,
                                   .help = "stop at this residual, if that comes first"},
    [PL_KEY_MAX_ITERATIONS] = {"max_iterations", PL_KIND_NUMBER, "50", PL_WHOLE(0, 1e9),
                               .counts = PL_COUNTS_ALWAYS,
                               .help = "give up after this many cycles"},
    [PL_KEY_COARSE] = {"coarse", PL_KIND_TEXT,
                       .default_note = "auto; rediscretize for a .step that is not circulant",
                       .counts = PL_COUNTS_ALWAYS, .help = coarse_help},
};

static const struct pl_key last_keys[] = {
    {"threads", PL_KIND_NUMBER, PL_WHOLE(1, 4096), .default_note = "the cores",
     .help = "the threads of one run"},
    {"save", PL_KIND_CHOICE, "none", PL_WORDS("none", "final", "all"), .counts = PL_COUNTS_ALWAYS,
     .help = "the time points to keep in solution.npy: none, final or all"},
    {"compare", PL_KIND_CHOICE, "true", PL_WORDS("false", "true"),
     .help = "false leaves out sequential stepping, the exact solution and the estimates"},
    {"track_error", PL_KIND_CHOICE, "false", PL_WORDS("false", "true"),
     .help = "adds each iterate's error to history.csv"},
    {"timeout", PL_KIND_NUMBER, "none", .range = {0, 1e9, .above_least = true}, PL_WORDS("none"),
     .counts = PL_COUNTS_NEVER, .help = "the seconds that one run may take"},
    {"label", PL_KIND_TEXT, .default_note = "none", .counts = PL_COUNTS_NEVER,
     .help = "free text, carried into the results"},
};

static const struct pl_key *keys[PL_MAX_KEYS];
static size_t key_count;

/* Strategies may share a key. */
static void add(const struct pl_key *key)
{
    size_t id = 0;
    while (id < key_count && keys[id] != key) {
        id++;
    }
    if (id == key_count && id < PL_MAX_KEYS) {
        keys[key_count++] = key;
    }
}

static void collect_keys(void)
{
    for (size_t i = 0; i < PL_COUNT(first_keys); i++) {
        add(&first_keys[i]);
    }
    for (size_t i = 0, count = pl_strategy_count(); i < count; i++) {
        const struct pl_strategy *strategy = pl_strategy_at(i);
        pl_message_add(coarse_help, "%s%s%s", i + 1 == count ? "or " : "", strategy->name,
                       i + 2 < count ? "," : "");
        for (size_t k = 0; strategy->keys[k] != NULL; k++) {
            add(strategy->keys[k]);
        }
    }
    for (size_t i = 0; i < PL_COUNT(last_keys); i++) {
        add(&last_keys[i]);
    }
}

size_t pl_key_count(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, collect_keys);
    return key_count;
}

const struct pl_key *pl_key_at(size_t id)
{
    return id < pl_key_count() ? keys[id] : NULL;
}

size_t pl_key_find(const char *name)
{
    const size_t count = pl_key_count();
    size_t id = 0;
    while (id < count && !pl_name_equal(keys[id]->name, name)) {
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

static bool is_default(const struct pl_key *key, const char *text)
{
    struct pl_error ignored;
    double number;
    double usual;
    return key->default_value != NULL &&
           (strcmp(text, key->default_value) == 0 ||
            (pl_number_parse(text, &number) &&
             pl_expression_constant(key->default_value, &usual, &ignored) && number == usual));
}

bool pl_key_counts_in_id(const struct pl_key *key, bool given, const char *text)
{
    return key->counts == PL_COUNTS_ALWAYS ||
           (key->counts == PL_COUNTS_UNLESS_DEFAULT && given && !is_default(key, text));
}

const char *pl_key_advice(const char *name)
{
    const struct {
        const char *const *words;
        const char *advice;
    } others[] = {
        {PL_WORDS("dt", "delta_t", "time_step", "timestep", "step_size"),
         .advice =
             "set the time step by final_time, which is 0.001*nt for a step of 0.001, or by cfl"},
        {PL_WORDS("dx", "h", "delta_x"), .advice = "the spacing is 2/nx, so set nx"},
        {PL_WORDS("dy", "delta_y"), .advice = "the spacing in y is 2/ny, so set ny"},
        {PL_WORDS("T", "tf", "t_final", "tfinal", "t_end", "tend", "t_max", "tmax", "t_stop",
                  "tstop", "end_time", "time"),
         .advice = "the time at the end is final_time"},
        {PL_WORDS("t0", "t_0", "t_start", "tstart", "initial_time"),
         .advice = "the time of the initial value is start_time"},
        {PL_WORDS("N", "steps", "ntime", "points"),
         .advice = "nx counts the grid points, and nt the time steps"},
        {PL_WORDS("a", "c", "velocity", "speed_x"), .advice = "the coefficient of u_x is speed"},
        {PL_WORDS("b"), .advice = "the coefficient of u_y is speed_y"},
        {PL_WORDS("nu", "viscosity"), .advice = "the coefficient of u_xx is diffusion"},
        {PL_WORDS("cf", "cfactor", "coarsening", "coarsening_factor"),
         .advice = "the coarsening factor is m"},
        {PL_WORDS("max_levels", "nlevels"), .advice = "the number of time grids is levels"},
        {PL_WORDS("atol", "abs_tol"), .advice = "the residual to stop at is absolute_tolerance"},
        {PL_WORDS("cfl_max"),
         .advice = "cfl_max follows from the scheme; set cfl, which may be 0.8*cfl_max"},
    };
    for (size_t i = 0; i < PL_COUNT(others); i++) {
        for (const char *const *word = others[i].words; *word != NULL; word++) {
            if (pl_name_equal(name, *word)) {
                return others[i].advice;
            }
        }
    }
    return NULL;
}
