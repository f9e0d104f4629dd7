#include "plugin/image.h"

#include "base/hash.h"
#include "base/memory.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

static bool read_bytes(const char *path, struct pl_image *image, struct pl_error *error)
{
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    PL_REQUIRE(exists || errno != ENOENT, error,
               "there is no such file; check the path, or build it with make");
    PL_REQUIRE(!exists || S_ISREG(status.st_mode), error,
               "it is not a regular file; name the plugin's .so file");
    FILE *file = exists ? fopen(path, "rbe") : NULL;
    PL_REQUIRE(file != NULL, error, "it cannot be read: %s", strerror(errno));
    /* The zero after the last byte ends any name that a damaged file leaves open. */
    image->bytes = pl_allocate((size_t)status.st_size + 1, 1, error);
    image->size = image->bytes != NULL ? fread(image->bytes, 1, (size_t)status.st_size, file) : 0;
    fclose(file);
    return image->bytes != NULL;
}

static bool holds(const struct pl_image *image, size_t offset, size_t size)
{
    return offset <= image->size && size <= image->size - offset;
}

/* An empty one if it is not there, or reaches beyond the file. */
static ElfW(Shdr) section_at(const struct pl_image *image, const ElfW(Ehdr) * header, size_t index)
{
    ElfW(Shdr) section = {0};
    if (index < header->e_shnum) {
        memcpy(&section, image->bytes + header->e_shoff + index * sizeof section, sizeof section);
    }
    return holds(image, section.sh_offset, section.sh_size) ? section : (ElfW(Shdr)){0};
}

/* An empty one if there is none. */
static ElfW(Shdr)
    section_of_type(const struct pl_image *image, const ElfW(Ehdr) * header, ElfW(Word) type)
{
    size_t index = 0;
    while (index < header->e_shnum && section_at(image, header, index).sh_type != type) {
        index++;
    }
    return section_at(image, header, index);
}

const char *pl_image_name(const struct pl_image *image, size_t offset)
{
    return offset < image->names.sh_size
               ? (const char *)image->bytes + image->names.sh_offset + offset
               : "";
}

/* The loader looks a name up in the program and its libraries first, where `gamma`, `step` and
 * `y1` are taken, unless the symbol is protected. A "unique" one of C++ would be shared with other
 * plugins even so. Returns whether one of the plugin's names is taken. */
static bool protect_definitions(struct pl_image *image)
{
    const ElfW(Shdr) symbols = image->symbols;
    bool clashes = false;
    for (size_t i = 0; i < symbols.sh_size / sizeof(ElfW(Sym)); i++) {
        ElfW(Sym) symbol;
        unsigned char *place = image->bytes + symbols.sh_offset + i * sizeof symbol;
        memcpy(&symbol, place, sizeof symbol);
        if (symbol.st_shndx == SHN_UNDEF || ELF64_ST_VISIBILITY(symbol.st_other) != STV_DEFAULT) {
            continue;
        }
        const char *name = pl_image_name(image, symbol.st_name);
        clashes = clashes || (name[0] != '_' && dlsym(RTLD_DEFAULT, name) != NULL);
        symbol.st_other |= STV_PROTECTED;
        if (ELF64_ST_BIND(symbol.st_info) == STB_GNU_UNIQUE) {
            symbol.st_info = (unsigned char)ELF64_ST_INFO(STB_WEAK, ELF64_ST_TYPE(symbol.st_info));
        }
        memcpy(place, &symbol, sizeof symbol);
    }
    return clashes;
}

/* It names the common slips, for which dlopen has obscure words, or a bus error. */
bool pl_image_read(const char *path, struct pl_image *image, struct pl_error *error)
{
    *image = (struct pl_image){0};
    if (!read_bytes(path, image, error)) {
        return false;
    }
    ElfW(Ehdr) header = {0};
    memcpy(&header, image->bytes, holds(image, 0, sizeof header) ? sizeof header : 0);
    PL_REQUIRE(memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_type == ET_DYN, error,
               "it is not a shared object; compile the source with -shared -fPIC, and name "
               "the .so file");
    PL_REQUIRE(header.e_ehsize == sizeof header, error,
               "it is for another kind of processor; build it for this machine");
    PL_REQUIRE(holds(image, header.e_shoff, header.e_shnum * sizeof(ElfW(Shdr))), error,
               "the file is cut short; build or copy it again");
    PL_REQUIRE(holds(image, header.e_phoff, header.e_phnum * sizeof(ElfW(Phdr))), error,
               "the file is damaged; build or copy it again");
    image->symbols = section_of_type(image, &header, SHT_DYNSYM);
    image->dynamic = section_of_type(image, &header, SHT_DYNAMIC);
    PL_REQUIRE(image->symbols.sh_type == SHT_DYNSYM, error,
               "it lacks the section .dynsym, so its own functions could lose to the C library's "
               "of the same name; build it again, and keep its section headers");
    image->names = section_at(image, &header, image->symbols.sh_link);
    image->hash = pl_hash_bytes(0, image->bytes, image->size);
    if (protect_definitions(image)) {
        /* Release 1.0 ran other code for these bytes, so its stored runs must not be found. */
        image->hash = pl_hash_text(image->hash, "");
    }
    return true;
}
