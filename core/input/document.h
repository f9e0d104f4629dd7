/* YAML documents, read as people write them: in any common encoding, with anchors and merge keys,
 * and within limits. Every error starts with the file, line and column. */
#ifndef PINTLAB_INPUT_DOCUMENT_H
#define PINTLAB_INPUT_DOCUMENT_H

#include "input/node.h"

enum {
    PL_MAX_DOCUMENT_BYTES = 1 << 22, /* the usual `max_bytes` */
    PL_MAX_NESTING = 32
};

struct pl_document;

/* A file, or a pipe. It may have `max_bytes`, also once its aliases are expanded. */
struct pl_document *pl_document_load(const char *path, size_t max_bytes, struct pl_error *error);

/* Bytes in memory, which messages call `source`. */
struct pl_document *pl_document_parse(const char *source, const char *bytes, size_t size,
                                      size_t max_bytes, struct pl_error *error);

/* "key=value", as the mapping with that one entry. */
struct pl_document *pl_document_assignment(const char *assignment, struct pl_error *error);

void pl_document_destroy(struct pl_document *document); /* takes NULL; ends its nodes' lives */

/* Never NULL: an empty document is an error. */
const struct pl_node *pl_document_root(const struct pl_document *document);

#endif
