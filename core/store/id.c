/* Stored runs are found by their ids, so a later release must make the same ones. */
#include "store/id.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/random.h"
#include "store/layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

struct pl_id pl_id_make(const struct pl_settings *settings)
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
        hash = pl_random_mix(hash) + settings->file_hashes[i];
    }
    struct pl_id id;
    snprintf(id.text, sizeof id.text, "%016" PRIx64, pl_random_mix(hash));
    return id;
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
