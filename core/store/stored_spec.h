/* A report's specification in the manifest: the line `report`, which holds the five keys as YAML.
 * Release 1.0 wrote and reads only the lines title, rows, columns and value. */
#ifndef PINTLAB_STORE_STORED_SPEC_H
#define PINTLAB_STORE_STORED_SPEC_H

#include "input/document.h"
#include "store/manifest.h"

const struct pl_result_names *pl_result_names(void);

/* The text of the line `report`, released with free(); and all the lines, with that text. */
char *pl_stored_spec_yaml(const struct pl_report_spec *spec, struct pl_error *error);
void pl_stored_spec_write(FILE *stream, const struct pl_report_spec *spec, const char *yaml);

struct pl_stored_spec {
    struct pl_report_spec spec;
    struct pl_arena *arena;
    struct pl_document *stored, *given[PL_REPORT_KEY_COUNT];
};

/* The manifest's specification, in which each "key=value" of `overrides` replaces that key. It
 * borrows the manifest, and must be freed even where this fails. */
bool pl_stored_spec_read(const struct pl_manifest *manifest, struct pl_names overrides,
                         struct pl_stored_spec *stored, struct pl_error *error);
void pl_stored_spec_free(struct pl_stored_spec *stored);

#endif
