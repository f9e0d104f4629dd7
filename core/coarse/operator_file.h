/* operator.yaml: Phi and each level's Psi, exact to the bit.
 *
 *     format: 1
 *     nx: 256
 *     phi: {explicit: {-1: 0.5, 0: 0.5}}
 *     psi:
 *       - {m: 2, explicit: {-2: 0.25, -1: 0.5, 0: 0.25}, implicit: {0: 1}}
 *
 * A stiff Psi also has z, p and q, of which it is p(z) / q(z), and its file has format 2.
 * One that is typed in needs no more than `explicit: {...}`.
 *
 * Format 3 is for two dimensions. It has ny, and its offsets are pairs "(x, y)". Its grid is read
 * with two dimensions, and with the size 0 where the file does not give nx or ny. */
#ifndef PINTLAB_COARSE_OPERATOR_FILE_H
#define PINTLAB_COARSE_OPERATOR_FILE_H

#include "coarse/coarse.h"

enum { PL_MAX_OPERATOR_FILE_BYTES = 1 << 26 };

/* The file's text, for operators->count >= 1 levels. Released with free(). */
char *pl_operator_file_text(const struct pl_operators *operators, struct pl_error *error);

/* These leave nothing to free when they fail. The first takes over the document, and fails on
 * NULL. */
struct pl_document;
bool pl_operator_file_read(struct pl_document *document, struct pl_operators *result,
                           struct pl_error *error);
bool pl_operator_file_load(const char *path, struct pl_operators *result, struct pl_error *error);

#endif
