/* A scheme: a loaded plugin, a descriptor from the caller, or a tableau and stencil typed in. */
#ifndef PINTLAB_SCHEME_SCHEME_H
#define PINTLAB_SCHEME_SCHEME_H

#include "problem/problem.h"

enum { PL_NOTE_SIZE = 160 };

struct pl_scheme;

/* By name, from the plugin folders, or by a path (with a '/'). */
struct pl_scheme *pl_scheme_load(const char *name_or_path, struct pl_error *error);
struct pl_scheme *pl_scheme_adopt(const struct pintlab_plugin *plugin, struct pl_error *error);
struct pl_scheme *pl_scheme_adopt_with_note(const struct pintlab_plugin *plugin, const char *note,
                                            struct pl_error *error);
struct pl_scheme *pl_scheme_custom(const struct pl_tableau *tableau,
                                   const struct pl_stencil *derivative, struct pl_error *error);
void pl_scheme_destroy(struct pl_scheme *scheme); /* takes NULL */

const struct pintlab_plugin *pl_scheme_descriptor(const struct pl_scheme *scheme);
const char *pl_scheme_name(const struct pl_scheme *scheme);
const char *pl_scheme_path(const struct pl_scheme *scheme); /* of its file; or NULL */
uint64_t pl_scheme_hash(const struct pl_scheme *scheme); /* of the bytes that were loaded; or 0 */
bool pl_scheme_is_shipped(const struct pl_scheme *scheme);
const char *pl_scheme_note(const struct pl_scheme *scheme); /* what each run of it states; or "" */
double pl_scheme_default_cfl(const struct pl_scheme *scheme);
bool pl_scheme_has_initial(const struct pl_scheme *scheme);

/* Pure advection at speed 1 and the default CFL number, with default options. */
struct pl_problem pl_scheme_default_problem(const struct pl_scheme *scheme, size_t nx, size_t nt);

/* The options that it declares. */
struct pl_declared_option {
    const char *name, *default_value, *help;
    bool is_number;
};
size_t pl_scheme_option_count(const struct pl_scheme *scheme);
struct pl_declared_option pl_scheme_option(const struct pl_scheme *scheme, size_t index);

/* Whether Phi is a circulant matrix on this problem, or (with inflow) one but for its ends.
 * Only then can Psi be fitted. Otherwise `reason` says why not. */
bool pl_scheme_is_circulant(const struct pl_scheme *scheme, struct pl_error *reason);

/* Whether it has a step of its own, which the solver must not take to be linear. */
bool pl_scheme_is_stepping(const struct pl_scheme *scheme);

/* The largest stable CFL number: INFINITY if all are, NaN if unknown or the speed is 0.
 * Ignores dt and cfl. */
bool pl_scheme_cfl_limit(const struct pl_scheme *scheme, const struct pl_problem *problem,
                         double *limit, struct pl_error *error);

#endif
