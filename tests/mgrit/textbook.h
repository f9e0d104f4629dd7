/* MGRIT as the papers write it, for one point of a model: every time point stored, no slabs, and
 * always the full approximation scheme. */
#ifndef PINTLAB_TESTS_MGRIT_TEXTBOOK_H
#define PINTLAB_TESTS_MGRIT_TEXTBOOK_H

#include "mgrit/model.h"

enum { TEXTBOOK_STEPS = 200, TEXTBOOK_LEVELS = 8 };

struct textbook {
    const struct model *model;
    const struct pl_method *method;
    double u[TEXTBOOK_LEVELS][TEXTBOOK_STEPS + 1], g[TEXTBOOK_LEVELS][TEXTBOOK_STEPS + 1];
};

/* These return the residual. */
double textbook_guess(struct textbook *book);
double textbook_iterate(struct textbook *book);

#endif
