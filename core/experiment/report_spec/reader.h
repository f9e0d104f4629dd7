/* What the readers of a report's keys share: columns' names, and formulas in them. */
#ifndef PINTLAB_EXPERIMENT_REPORT_SPEC_READER_H
#define PINTLAB_EXPERIMENT_REPORT_SPEC_READER_H

#include "experiment/report_spec/report_spec.h"

struct pl_spec_reader {
    const struct pl_report_subject *subject;
    size_t count;
    const char **columns; /* the results, the keys, and the derived columns read so far */
    struct pl_arena **arena;
    struct pl_error *error;
};

/* What a name must be. */
enum pl_spec_need {
    PL_NEED_COLUMN,
    PL_NEED_NUMBER, /* a column of numbers, or "order(COLUMN)" of one */
    PL_NEED_VALUE   /* either */
};

/* These give names in their usual spelling. `what` is the key, for messages. */
bool pl_spec_name(const struct pl_spec_reader *reader, const struct pl_node *node, const char *what,
                  enum pl_spec_need need, const char **name);
bool pl_spec_names(const struct pl_spec_reader *reader, const struct pl_node *node,
                   const char *what, enum pl_spec_need need, struct pl_names *names);
bool pl_spec_formula(const struct pl_spec_reader *reader, const struct pl_node *node,
                     const char *what, struct pl_column_formula *formula);

bool pl_spec_is_text(const struct pl_spec_reader *reader, const char *column);

/* Fails if one of the names is "order(COLUMN)" and the table's rows have no numeric key to
 * refine. */
bool pl_spec_check_orders(const struct pl_spec_reader *reader, const struct pl_node *node,
                          struct pl_names names, struct pl_names rows);

/* Fails if the two lists share a name. */
bool pl_spec_check_apart(const struct pl_spec_reader *reader, const struct pl_node *node,
                         const char *what, struct pl_names first, struct pl_names second);

bool pl_spec_read_table(const struct pl_spec_reader *reader, const struct pl_node *node,
                        struct pl_table_spec *table);
bool pl_spec_read_plots(const struct pl_spec_reader *reader, const struct pl_node *node,
                        struct pl_report_spec *spec);

#endif
