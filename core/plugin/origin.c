#include "plugin/origin.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The length of the $ORIGIN or ${ORIGIN} that the text begins with; or 0. */
static size_t origin_length(const char *text)
{
    if (strncmp(text, "$ORIGIN", 7) == 0) {
        return 7;
    }
    return strncmp(text, "${ORIGIN}", 9) == 0 ? 9 : 0;
}

/* The text of an entry of .dynamic, if it has $ORIGIN; or NULL. */
static const char *text_with_origin(const struct pl_image *image, ElfW(Dyn) entry)
{
    if (entry.d_tag != DT_RUNPATH && entry.d_tag != DT_RPATH && entry.d_tag != DT_NEEDED) {
        return NULL;
    }
    const char *text = pl_image_name(image, entry.d_un.d_val);
    return strstr(text, "$ORIGIN") != NULL || strstr(text, "${ORIGIN}") != NULL ? text : NULL;
}

/* The loader would misread a name with ':' or '$', so such a folder goes by a file descriptor. That
 * stays open, since the loader remembers search paths until the process ends. */
static bool name_folder(const char *path, char folder[PATH_MAX], struct pl_error *error)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    PL_REQUIRE(realpath(dirname(copy), folder) != NULL, error, "its folder cannot be read: %s",
               strerror(errno));
    if (strpbrk(folder, ":$") != NULL) {
        snprintf(folder, PATH_MAX, "/proc/self/fd/%d", open(folder, O_PATH | O_CLOEXEC));
    }
    return true;
}

/* Writes each text with $ORIGIN to the stream, expanded, and points its entry there. The stream's
 * first byte will be loaded at `address`. */
static bool move_texts(struct pl_image *image, const char *path, size_t address, FILE *stream,
                       struct pl_error *error)
{
    char folder[PATH_MAX] = "";
    for (size_t i = 0; i < image->dynamic.sh_size / sizeof(ElfW(Dyn)); i++) {
        ElfW(Dyn) entry;
        unsigned char *place = image->bytes + image->dynamic.sh_offset + i * sizeof entry;
        memcpy(&entry, place, sizeof entry);
        const char *text = text_with_origin(image, entry);
        if (text == NULL) {
            continue;
        }
        if (folder[0] == '\0' && !name_folder(path, folder, error)) {
            return false;
        }
        entry.d_un.d_val = address + (size_t)ftell(stream) - image->names.sh_addr;
        memcpy(place, &entry, sizeof entry);
        while (*text != '\0') {
            const size_t length = origin_length(text);
            fprintf(stream, "%.*s", length > 0 ? PATH_MAX : 1, length > 0 ? folder : text);
            text += length > 0 ? length : 1;
        }
        fputc('\0', stream);
    }
    return true;
}

static size_t whole_pages(size_t size)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return (size + page - 1) / page * page;
}

static ElfW(Phdr) segment_at(const struct pl_image *image, const ElfW(Ehdr) * header, size_t index)
{
    ElfW(Phdr) segment;
    memcpy(&segment, image->bytes + header->e_phoff + index * sizeof segment, sizeof segment);
    return segment;
}

/* Appends a segment at `address`, which holds a table of segments with one more row, and then the
 * texts. A row PT_PHDR would lead the loader back to the shorter table. */
static bool append_segment(struct pl_image *image, ElfW(Ehdr) header, size_t address,
                           const char *texts, size_t texts_size, struct pl_error *error)
{
    const size_t offset = whole_pages(image->size);
    const size_t table_size = (header.e_phnum + 1U) * sizeof(ElfW(Phdr));
    const size_t size = table_size + texts_size;
    unsigned char *bytes = pl_allocate(offset + size, 1, error);
    if (bytes == NULL) {
        return false;
    }
    const ElfW(Phdr) added = {.p_type = PT_LOAD,
                              .p_flags = PF_R,
                              .p_offset = offset,
                              .p_vaddr = address,
                              .p_paddr = address,
                              .p_filesz = size,
                              .p_memsz = size,
                              .p_align = whole_pages(1)};
    memcpy(bytes, image->bytes, image->size);
    for (size_t i = 0; i <= header.e_phnum; i++) {
        ElfW(Phdr) segment = i < header.e_phnum ? segment_at(image, &header, i) : added;
        segment.p_type = segment.p_type == PT_PHDR ? PT_NULL : segment.p_type;
        memcpy(bytes + offset + i * sizeof segment, &segment, sizeof segment);
    }
    memcpy(bytes + offset + table_size, texts, texts_size);
    header.e_phoff = offset;
    header.e_phnum++;
    memcpy(bytes, &header, sizeof header);
    free(image->bytes);
    image->bytes = bytes;
    image->size = offset + size;
    return true;
}

/* The expanded texts are too long for their places in .dynstr, so they get a segment of their own.
 */
bool pl_origin_expand(struct pl_image *image, const char *path, struct pl_error *error)
{
    ElfW(Ehdr) header;
    memcpy(&header, image->bytes, sizeof header);
    size_t address = 0;
    for (size_t i = 0; i < header.e_phnum; i++) {
        const ElfW(Phdr) segment = segment_at(image, &header, i);
        address = pl_most(address, whole_pages(segment.p_vaddr + segment.p_memsz));
    }
    char *texts = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&texts, &size);
    PL_REQUIRE(stream != NULL, error, "out of memory");
    const size_t texts_address = address + (header.e_phnum + 1U) * sizeof(ElfW(Phdr));
    bool ok = move_texts(image, path, texts_address, stream, error);
    ok = (fclose(stream) == 0 || PL_FAIL(error, "out of memory")) && ok &&
         (size == 0 || append_segment(image, header, address, texts, size, error));
    free(texts);
    return ok;
}
