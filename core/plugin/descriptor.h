/* A plugin's descriptor, as this release of the ABI sees it. */
#ifndef PINTLAB_PLUGIN_DESCRIPTOR_H
#define PINTLAB_PLUGIN_DESCRIPTOR_H

#include "base/error.h"

#include <pintlab/plugin.h>

enum pl_form { PL_FORM_TABLEAU, PL_FORM_PHI, PL_FORM_STEP };

/* Copies the descriptor of a plugin built for this or another release, and checks it. The copy has
 * at least 1 component, and PINTLAB_SERVES_2D wherever it has PINTLAB_NEEDS_2D. */
bool pl_descriptor_read(const struct pintlab_plugin *foreign, struct pintlab_plugin *result,
                        struct pl_error *error);

enum pl_form pl_descriptor_form(const struct pintlab_plugin *plugin);
size_t pl_descriptor_option_count(const struct pintlab_plugin *plugin);

/* Sizes in range and entries finite. `what` names the stencil in the message. */
bool pl_tableau_validate(const struct pintlab_tableau *tableau, struct pl_error *error);
bool pl_weights_validate(const struct pintlab_stencil *stencil, const char *what,
                         struct pl_error *error);

#endif
