/* What a report shows: the keys title, table, derived, names and plots. None counts in a run's id.
 * They are read twice: before a sweep runs, to find mistakes, and by each report. */
#ifndef PINTLAB_EXPERIMENT_REPORT_SPEC_REPORT_SPEC_H
#define PINTLAB_EXPERIMENT_REPORT_SPEC_REPORT_SPEC_H

#include "base/names.h"
#include "input/arena.h"
#include "input/node.h"

enum pl_report_key {
    PL_REPORT_TITLE,
    PL_REPORT_TABLE,
    PL_REPORT_DERIVED,
    PL_REPORT_NAMES,
    PL_REPORT_PLOTS,
    PL_REPORT_KEY_COUNT
};
static const char *const pl_report_keys[PL_REPORT_KEY_COUNT] = {"title", "table", "derived",
                                                                "names", "plots"};

enum { PL_MAX_RESULTS = 48 };
enum { PL_MAX_SPEC_ITEMS = 32 }; /* in a list: plots, derived columns, values of a table, ... */

/* A column is a key, an option as "option.NAME", a result or a derived column. */
struct pl_column_formula {
    const char *text; /* NULL for none */
    struct pl_names columns;
};

struct pl_derived {
    const char *name;
    struct pl_column_formula formula;
};

struct pl_table_spec {
    struct pl_names rows, columns; /* either may be empty */
    struct pl_names values;        /* columns, or "order(COLUMN)"; none leaves it to the report */
};

#define PL_ORDER_PREFIX "order("
bool pl_is_order(const char *column);
bool pl_is_size(const char *key); /* nx, ny or nt */

enum { PL_MAX_PLOT_COLUMNS = 4 }; /* in its y */
enum pl_plot_kind { PL_PLOT_CURVES, PL_PLOT_RESIDUALS, PL_PLOT_SCALING };
enum pl_log_axes { PL_LOG_NONE, PL_LOG_X, PL_LOG_Y, PL_LOG_XY, PL_LOG_AUTO }; /* X and Y are bits */

struct pl_plot_spec {
    const char *name;
    const char *title; /* NULL for the settings that its runs share */
    enum pl_plot_kind kind;
    enum pl_log_axes log;
    const char *x; /* NULL for residuals, which have no y either */
    struct pl_names y, by, panels;
    size_t slope_count;
    const double *slopes;

    /* `where` is a formula, or a mapping from columns to a value or a list of them, or neither. */
    struct pl_column_formula where;
    const struct pl_node *where_values;
};

struct pl_report_spec {
    const char *title; /* "" for none */
    struct pl_table_spec table;
    size_t derived_count;
    struct pl_derived *derived;  /* each may use those before it */
    const struct pl_node *names; /* from a column, a value or "KEY=VALUE" to a text; or NULL */
    size_t plot_count;
    struct pl_plot_spec *plots;                      /* NULL leaves them to the report */
    const struct pl_node *derived_node, *plots_node; /* as they were given; or NULL */
};

/* The columns that a run adds to its keys. */
struct pl_result_names {
    size_t count, text_count;
    const char *all[PL_MAX_RESULTS], *texts[PL_MAX_RESULTS];
};

/* The sweep that a specification is checked against. */
struct pl_report_subject {
    struct pl_names keys;
    const struct pl_result_names *results; /* NULL takes any name for one */
    bool any_option;                       /* the plugins' options are not among `keys` yet */
    struct pl_names swept;
    const size_t *value_counts; /* of each swept key */

    /* Whether some key may have this value. NULL takes any. */
    bool (*has_value)(const void *context, const char *text);
    const void *context;
};

/* A key whose node is NULL takes its default. `spec` borrows the nodes, the names and the arena. */
bool pl_report_spec_read(const struct pl_node *const nodes[PL_REPORT_KEY_COUNT],
                         const struct pl_report_subject *subject, struct pl_arena **arena,
                         struct pl_report_spec *spec, struct pl_error *error);

/* The five keys as lines of an experiment file, which read back as the same specification. */
void pl_report_spec_write(FILE *stream, const struct pl_report_spec *spec);

#endif
