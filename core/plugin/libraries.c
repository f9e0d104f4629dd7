#include "plugin/libraries.h"

#include <argz.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* The library that an entry of .dynamic names; or NULL. */
static const char *library_at(const struct pl_image *image, size_t index)
{
    ElfW(Dyn) entry;
    memcpy(&entry, image->bytes + image->dynamic.sh_offset + index * sizeof entry, sizeof entry);
    return entry.d_tag == DT_NEEDED ? pl_image_name(image, entry.d_un.d_val) : NULL;
}

bool pl_libraries_missing(const struct pl_image *image, struct pl_libraries *missing,
                          struct pl_error *error)
{
    for (size_t i = 0; i < image->dynamic.sh_size / sizeof(ElfW(Dyn)); i++) {
        const char *name = library_at(image, i);
        PL_REQUIRE(name == NULL || *name == '\0' || pl_is_loaded(name) ||
                       argz_add(&missing->names, &missing->size, name) == 0,
                   error, "out of memory");
    }
    return true;
}

static bool links(const struct pl_image *image, const char *library)
{
    for (size_t i = 0; i < image->dynamic.sh_size / sizeof(ElfW(Dyn)); i++) {
        const char *name = library_at(image, i);
        if (name != NULL && strcmp(name, library) == 0) {
            return true;
        }
    }
    return false;
}

/* The address of the plugin's own definition, if its libraries find that one first; or NULL. */
static void *own_definition(void *plugin, const char *name)
{
    void *address = dlsym(RTLD_DEFAULT, name) == NULL ? dlsym(plugin, name) : NULL;
    Dl_info found;
    Dl_info own;
    return address != NULL && dladdr(address, &found) != 0 &&
                   dladdr(dlsym(plugin, "pintlab_descriptor"), &own) != 0 &&
                   found.dli_fbase == own.dli_fbase
               ? address
               : NULL;
}

/* The library finds `name` at that address of the earlier plugin. */
static bool share_name(const char *library, const char *name, const void *address,
                       struct pl_image *image, bool *shares, struct pl_error *error)
{
    for (size_t i = 0; i < image->symbols.sh_size / sizeof(ElfW(Sym)); i++) {
        ElfW(Sym) symbol;
        unsigned char *place = image->bytes + image->symbols.sh_offset + i * sizeof symbol;
        memcpy(&symbol, place, sizeof symbol);
        if (symbol.st_shndx == SHN_UNDEF ||
            strcmp(pl_image_name(image, symbol.st_name), name) != 0) {
            continue;
        }
        PL_REQUIRE(ELF64_ST_BIND(symbol.st_info) == STB_WEAK, error,
                   "its library %s would not see its '%s', since it uses that of a plugin loaded "
                   "before; run the two in separate processes, or link the library into each "
                   "statically",
                   library, name);
        if (ELF64_ST_TYPE(symbol.st_info) == STT_OBJECT) {
            symbol.st_shndx = SHN_ABS;
            symbol.st_value = (uintptr_t)address;
            memcpy(place, &symbol, sizeof symbol);
            *shares = true;
        }
    }
    return true;
}

/* What matters are the library's variables, and the names that it leaves to others to define. */
static bool share_library(const char *name, void *earlier, struct pl_image *image, bool *shares,
                          struct pl_error *error)
{
    void *handle = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    const struct link_map *map = NULL;
    struct pl_image library = {0};
    struct pl_error unreadable;
    const bool is_read = handle != NULL && dlinfo(handle, RTLD_DI_LINKMAP, (void *)&map) == 0 &&
                         pl_image_read(map->l_name, &library, &unreadable);
    bool ok = true;
    for (size_t i = 0; is_read && ok && i < library.symbols.sh_size / sizeof(ElfW(Sym)); i++) {
        ElfW(Sym) symbol;
        memcpy(&symbol, library.bytes + library.symbols.sh_offset + i * sizeof symbol,
               sizeof symbol);
        const char *symbol_name = pl_image_name(&library, symbol.st_name);
        const void *address =
            symbol.st_shndx == SHN_UNDEF || ELF64_ST_TYPE(symbol.st_info) == STT_OBJECT
                ? own_definition(earlier, symbol_name)
                : NULL;
        ok = address == NULL || share_name(name, symbol_name, address, image, shares, error);
    }
    free(library.bytes);
    if (handle != NULL) {
        (void)dlclose(handle);
    }
    return ok;
}

bool pl_libraries_share(const struct pl_libraries *brought, void *earlier, struct pl_image *image,
                        bool *shares, struct pl_error *error)
{
    for (const char *name = NULL;
         (name = argz_next(brought->names, brought->size, name)) != NULL;) {
        if (links(image, name) && !share_library(name, earlier, image, shares, error)) {
            return false;
        }
    }
    return true;
}

bool pl_is_loaded(const char *name)
{
    void *handle = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    return handle != NULL && dlclose(handle) == 0;
}
