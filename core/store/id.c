/* Stored runs are found by their ids, so a later release must make the same ones. */
#include "store/id.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/random.h"
#include "experiment/sweep/plan.h"
#include "store/files/file.h"
#include "store/layout.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* One key's or option's term in the id. The terms are summed, so the id does not depend on how the
 * keys are arranged. */
static uint64_t key_term(const char *name, const char *value)
{
    return *value != '\0' ? pl_hash_text(pl_hash_text(0, name), value) : 0;
}

static uint64_t option_term(const char *name, const char *value)
{
    return pl_hash_text(pl_hash_text(pl_hash_text(0, PL_OPTION_PREFIX), name), value);
}

static struct pl_id id_of(uint64_t hash)
{
    struct pl_id id;
    snprintf(id.text, sizeof id.text, "%016" PRIx64, pl_random_mix(hash));
    return id;
}

struct pl_id pl_id_make(const struct pl_settings *settings)
{
    uint64_t hash = 0;
    for (size_t key = 0; key < pl_key_count(); key++) {
        hash += key_term(pl_key_at(key)->name, settings->identity[key]);
    }
    for (size_t i = 0; i < settings->problem.option_count; i++) {
        hash += option_term(settings->problem.options[i].name, settings->problem.options[i].value);
    }
    for (size_t i = 0; i < settings->file_count; i++) {
        hash = pl_random_mix(hash) + settings->file_hashes[i];
    }
    return id_of(hash);
}

static uint64_t stored_term(const char *name, const char *value)
{
    if (pl_option_name(name) != NULL) {
        return option_term(pl_option_name(name), value);
    }
    const struct pl_key *key = pl_key_at(pl_key_find(name));
    return key == NULL || key->counts != PL_COUNTS_NEVER ? key_term(name, value) : 0;
}

struct pl_id pl_id_of_keys(const struct pl_lines *record)
{
    uint64_t hash = 0;
    for (const struct pl_line *line = record->lines; line < record->lines + record->count; line++) {
        if (strcmp(line->tag, "key") == 0) {
            hash += stored_term(pl_names_at(line->fields, 0), pl_names_at(line->fields, 1));
        }
    }
    return id_of(hash);
}

struct pl_id pl_id_of_cells(struct pl_names keys, struct pl_names values)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < keys.count; i++) {
        const char *value = pl_names_at(values, i);
        hash += *value != '\0' ? stored_term(keys.names[i], value) : 0;
    }
    return id_of(hash);
}

struct pl_id pl_id_next(const struct pl_id *name)
{
    return id_of(pl_hash_text(0, name->text));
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

struct pl_id *pl_run_names(const char *folder, size_t *count, struct pl_error *error)
{
    char *path = pl_format(error, "%s/" PL_RUNS_FOLDER, folder);
    struct dirent **entries = NULL;
    const int found = path != NULL ? scandir(path, &entries, NULL, alphasort) : 0;
    const bool ok =
        path != NULL && (found >= 0 || errno == ENOENT || pl_file_blame("read", path, error));
    struct pl_id *names =
        ok ? pl_allocate(found > 0 ? (size_t)found : 1, sizeof *names, error) : NULL;
    *count = 0;
    for (int i = 0; i < found; i++) {
        *count += names != NULL && pl_id_parse(entries[i]->d_name, &names[*count]);
        free(entries[i]);
    }
    free(entries);
    free(path);
    return names;
}
