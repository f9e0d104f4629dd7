/* The bytes of a plugin's file, read once, and made ready to be loaded. */
#ifndef PINTLAB_PLUGIN_IMAGE_H
#define PINTLAB_PLUGIN_IMAGE_H

#include "base/error.h"

#include <link.h>
#include <stddef.h>
#include <stdint.h>

struct pl_image {
    unsigned char *bytes; /* released with free(), after a failure too */
    size_t size;
    uint64_t hash; /* of the file, and of whether its own definitions hide the process's */
    ElfW(Shdr) symbols, names, dynamic; /* the sections .dynsym, .dynstr and .dynamic */
};

/* In the image, the plugin's references to what it defines itself are bound to those definitions.
 * The libraries that it links still see them. */
bool pl_image_read(const char *path, struct pl_image *image, struct pl_error *error);

/* The text at that offset in .dynstr; "" if it is beyond the end. */
const char *pl_image_name(const struct pl_image *image, size_t offset);

#endif
