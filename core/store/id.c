/* Stored runs are found by their ids, so a later release must make the same ones. */
#include "store/id.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/random.h"
#include "store/file.h"
#include "store/layout.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool hash_file(const char *path, uint64_t *hash, struct pl_error *error)
{
    FILE *stream = fopen(path, "re");
    if (stream == NULL) {
        return pl_file_blame("read", path, error);
    }
    char block[4096];
    size_t total = 0;
    for (size_t got; (got = fread(block, 1, sizeof block, stream)) > 0; total += got) {
        *hash = pl_hash_bytes(*hash, block, got);
    }
    const bool ok = !ferror(stream) || pl_file_blame("read", path, error);
    fclose(stream);
    PL_REQUIRE(!ok || total > 0, error,
               "'%s' cannot be read twice, so its runs cannot be told from others; use a file",
               path);
    return ok;
}

/* The list ends in a node without a path, which the next new file fills. */
static bool digest(struct pl_digests *node, const char *path, uint64_t *hash,
                   struct pl_error *error)
{
    while (node->path != NULL && strcmp(node->path, path) != 0) {
        node = node->next;
    }
    if (node->path == NULL) {
        if (!hash_file(path, &node->hash, error) ||
            (node->next = pl_allocate(1, sizeof *node, error)) == NULL ||
            (node->path = pl_copy_text(path, error)) == NULL) {
            return false;
        }
    }
    *hash = node->hash;
    return true;
}

void pl_digests_free(struct pl_digests *digests)
{
    free(digests->path);
    for (struct pl_digests *node = digests->next, *next; node != NULL; node = next) {
        next = node->next;
        free(node->path);
        free(node);
    }
    *digests = (struct pl_digests){0};
}

bool pl_id_make(const struct pl_settings *settings, struct pl_digests *digests, struct pl_id *id,
                struct pl_error *error)
{
    /* A sum over the keys, so that their order in the table does not matter. */
    uint64_t hash = 0;
    for (size_t key = 0; key < pl_key_count(); key++) {
        const char *value = settings->identity[key];
        if (*value != '\0') {
            hash += pl_hash_text(pl_hash_text(0, pl_key_at(key)->name), value);
        }
    }
    for (size_t i = 0; i < settings->problem.option_count; i++) {
        const struct pl_option *option = &settings->problem.options[i];
        hash += pl_hash_text(pl_hash_text(pl_hash_text(0, PL_OPTION_PREFIX), option->name),
                             option->value);
    }
    for (size_t i = 0; i < settings->file_count; i++) {
        uint64_t contents = 0;
        if (!digest(digests, settings->files[i], &contents, error)) {
            return false;
        }
        hash = pl_random_mix(hash) + contents;
    }
    snprintf(id->text, sizeof id->text, "%016" PRIx64, pl_random_mix(hash));
    return true;
}

bool pl_id_parse(const char *text, struct pl_id *id)
{
    if (strspn(text, "0123456789abcdef") != PL_ID_DIGITS || text[PL_ID_DIGITS] != '\0') {
        return false;
    }
    memcpy(id->text, text, sizeof id->text);
    return true;
}

char *pl_run_folder(const char *folder, const struct pl_id *id, struct pl_error *error)
{
    return pl_format(error, "%s/" PL_RUNS_FOLDER "/%s", folder, id->text);
}
