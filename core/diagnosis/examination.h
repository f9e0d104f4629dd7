/* Inside the diagnosis: tables whose rows each test for one thing and, if it applies, add its
 * sentence to the message and choose its cures. Row 0 stands for none. */
#ifndef PINTLAB_DIAGNOSIS_EXAMINATION_H
#define PINTLAB_DIAGNOSIS_EXAMINATION_H

#include "analysis/spectra.h"
#include "diagnosis/diagnosis.h"

enum { PL_MANY_CYCLES = 20 };
#define PL_POOR_BOUND 0.1

struct pl_examination {
    const struct pl_evidence *run;
    struct pl_spectra spectra; /* only for the causes, and only of circulant levels */
    struct pl_diagnosis *result;
    char *message; /* the text so far, with room for PL_MESSAGE_SIZE bytes */
};

typedef bool pl_examination_row(const struct pl_examination *exam);

extern pl_examination_row *const pl_symptoms[PL_SYMPTOM_COUNT];
extern pl_examination_row *const pl_causes[PL_CAUSE_COUNT];
extern pl_examination_row *const pl_inaccuracies[PL_INACCURACY_COUNT];

/* Adds the sentence if the condition holds, and is that condition. */
#define PL_REPORT_IF(exam, condition, ...)                                                         \
    ((condition) && (pl_message_add((exam)->message, __VA_ARGS__), true))

#endif
